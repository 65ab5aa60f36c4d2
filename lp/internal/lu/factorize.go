package lu

import "math"

// A Factorizer is the workspace for computing Factors.
type Factorizer struct {
	f     *Factor
	a     *Sparse
	basis []int32 // the candidate columns of a; a "member" is an index into it

	rows               Sparse  // by row: the members' entries, without the rows of unit columns
	cols               Sparse  // its transpose
	rowCount, colCount []int32 // entries not yet eliminated
	memberSlot         []int32 // −1 until pivoted
	stack              []int32
	rejected           []int32
	sparse             markowitz
	work               int
}

// Factorize factorises the given columns of a, which has m rows and ends with
// the columns of −I. There may be too many or too few of them, or they may be
// dependent: it returns those left out, and fills up with columns of −I.
func (z *Factorizer) Factorize(f *Factor, a *Sparse, m int, basis []int32) (rejected []int32) {
	z.f, z.a, z.work = f, a, 0
	f.reset(m)
	f.uRows.Truncate(0)
	for i := range f.rowSlot {
		f.rowSlot[i] = -1
	}
	z.load(basis)
	z.columnSingletons()
	f.lFirst = len(f.Head)
	z.rowSingletons()
	z.sparse.eliminate(z)
	z.finish()
	f.factorWork = int64(z.work + 30*m + 4*len(z.rows.Index) + 4*(len(f.l.Index)+len(f.u.Index)))
	f.Work += f.factorWork
	return z.rejected
}

// load pivots on the unit columns and lists the others by row.
func (z *Factorizer) load(basis []int32) {
	f, a := z.f, z.a
	firstUnit := int32(len(a.Start) - 1 - f.m)
	z.basis = z.basis[:0]
	z.cols.Truncate(0)
	for _, j := range basis {
		if j < firstUnit {
			z.basis = append(z.basis, j)
			index, value := a.Vector(int(j))
			z.cols.pushAll(Packed{index, value})
		}
	}
	z.rows.Transpose(&z.cols, f.m)
	z.memberSlot, z.colCount = resized(z.memberSlot, len(z.basis)), resized(z.colCount, len(z.basis))
	for c := range z.basis {
		z.memberSlot[c], z.colCount[c] = -1, z.cols.Start[c+1]-z.cols.Start[c]
	}
	for _, j := range basis {
		if j < firstUnit {
			continue
		}
		members, values := z.rows.Vector(int(j - firstUnit))
		for _, c := range members {
			z.colCount[c]--
		}
		f.uRows.pushAll(Packed{members, values})
		f.l.Close()
		f.assign(j-firstUnit, j, -1)
	}
}

// assign gives the next slot to a row and a column.
func (f *Factor) assign(row, column int32, pivot float64) {
	f.rowSlot[row] = int32(len(f.Head))
	f.slotRow, f.Head = append(f.slotRow, row), append(f.Head, column)
	f.inverse = append(f.inverse, 1/pivot)
}

// pivot ends the column of L and the row of U being built, which are indexed
// by row and by member until finish.
func (z *Factorizer) pivot(row, member int32, pivot float64) {
	z.memberSlot[member] = int32(len(z.f.Head))
	z.f.assign(row, z.basis[member], pivot)
	z.f.l.Close()
	z.f.uRows.Close()
}

func (z *Factorizer) columnSingletons() {
	f, queue := z.f, z.stack[:0]
	for c, count := range z.colCount {
		if count == 1 {
			queue = append(queue, int32(c))
		}
	}
	for next := 0; next < len(queue); next++ {
		c := queue[next]
		if z.colCount[c] != 1 {
			continue
		}
		rows, values := z.cols.Vector(int(c))
		e := 0
		for f.rowSlot[rows[e]] >= 0 {
			e++
		}
		if math.Abs(values[e]) < singularTol {
			continue
		}
		members, entries := z.rows.Vector(int(rows[e]))
		for k, other := range members {
			if other != c && z.memberSlot[other] < 0 {
				f.uRows.Push(other, entries[k])
				if z.colCount[other]--; z.colCount[other] == 1 {
					queue = append(queue, other)
				}
			}
		}
		z.pivot(rows[e], c, values[e])
	}
	z.stack = queue
}

func (z *Factorizer) rowSingletons() {
	f, queue := z.f, z.stack[:0]
	// A row not yet pivoted has no entry in a column singleton.
	z.rowCount = resized(z.rowCount, f.m)
	for i, slot := range f.rowSlot {
		z.rowCount[i] = z.rows.Start[i+1] - z.rows.Start[i]
		if slot < 0 && z.rowCount[i] == 1 {
			queue = append(queue, int32(i))
		}
	}
	for next := 0; next < len(queue); next++ {
		i := queue[next]
		if z.rowCount[i] != 1 {
			continue
		}
		members, entries := z.rows.Vector(int(i))
		e := 0
		for z.memberSlot[members[e]] >= 0 {
			e++
		}
		if math.Abs(entries[e]) < singularTol {
			continue
		}
		rows, values := z.cols.Vector(int(members[e]))
		inverse := 1 / entries[e]
		for k, other := range rows {
			if other != i && f.rowSlot[other] < 0 {
				f.l.Push(other, values[k]*inverse)
				if z.rowCount[other]--; z.rowCount[other] == 1 {
					queue = append(queue, other)
				}
			}
		}
		z.pivot(i, members[e], entries[e])
	}
	z.stack = queue
}

// finish covers the rows that found no pivot by unit columns, renumbers the
// factors by slot and transposes them.
func (z *Factorizer) finish() {
	f := z.f
	firstUnit := len(z.a.Start) - 1 - f.m
	for i, slot := range f.rowSlot {
		if slot < 0 {
			f.assign(int32(i), int32(firstUnit+i), -1)
			f.l.Close()
			f.uRows.Close()
		}
	}
	z.rejected = z.rejected[:0]
	for c, slot := range z.memberSlot {
		if slot < 0 {
			z.rejected = append(z.rejected, z.basis[c])
		}
	}
	for e, i := range f.l.Index {
		f.l.Index[e] = f.rowSlot[i]
	}
	for e, c := range f.uRows.Index {
		f.uRows.Index[e] = z.memberSlot[c]
	}
	if len(z.rejected) > 0 {
		f.uRows.dropNegative()
	}
	f.lRows.Transpose(&f.l, f.m)
	f.u.Transpose(&f.uRows, f.m)
}

// dropNegative removes the entries with a negative index.
func (a *Sparse) dropNegative() {
	var from, kept int32
	for k, to := range a.Start {
		for ; from < to; from++ {
			if a.Index[from] >= 0 {
				a.Index[kept], a.Value[kept] = a.Index[from], a.Value[from]
				kept++
			}
		}
		a.Start[k] = kept
	}
	a.Index, a.Value = a.Index[:kept], a.Value[:kept]
}
