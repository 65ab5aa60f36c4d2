package lu

import (
	"math"
	"slices"
)

// A Factorizer is the workspace for computing Factors.
type Factorizer struct {
	f     *Factor
	a     *Sparse
	basis []int32 // the candidates other than unit columns; a "member" is an index into it

	cols, rows         Sparse  // the members' entries, by member and by row
	rowCount, colCount []int32 // entries not yet eliminated
	memberSlot         []int32 // −1 until pivoted
	queue              []int32
	rejected           []int32
	ready, starts      []int32 // for schedule
	nucleus            markowitz
	work               int
}

// Factorize factorises the given columns of a, which has m rows and ends with
// the columns of −I. There may be too many or too few of them, or they may be
// dependent: it returns those left out, and fills up with columns of −I.
func (z *Factorizer) Factorize(f *Factor, a *Sparse, m int, basis []int32) (rejected []int32) {
	z.f, z.a, z.work = f, a, 0
	f.reset(m)
	for i := range f.RowSlot {
		f.RowSlot[i] = -1
	}
	z.load(basis)
	z.columnSingletons()
	f.lFirst = len(f.Head)
	z.rowSingletons()
	z.nucleus.eliminate(z)
	z.finish()
	f.factorWork = int64(z.work + 60*m + 8*len(z.rows.Entries) + 8*(len(f.lStream)+len(f.uStream)))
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
			z.cols.add(a.Vector(int(j)), 1)
		}
	}
	z.rows.Transpose(z.cols.Entries, f.m)
	z.memberSlot, z.colCount = resized(z.memberSlot, len(z.basis)), resized(z.colCount, len(z.basis))
	for c := range z.basis {
		z.memberSlot[c], z.colCount[c] = -1, z.cols.Start[c+1]-z.cols.Start[c]
	}
	for _, j := range basis {
		if j < firstUnit {
			continue
		}
		for _, e := range z.rows.Vector(int(j - firstUnit)) {
			z.colCount[e.At]--
			f.uRows.Push(e.At, e.Value)
		}
		f.assign(j-firstUnit, j, -1)
	}
}

// assign gives the next slot to a row and a column. It ends the column of L and
// the row of U being built, which are indexed by row and by member until finish.
func (f *Factor) assign(row, column int32, pivot float64) {
	f.RowSlot[row], f.Inverse[len(f.Head)] = int32(len(f.Head)), 1/pivot
	f.SlotRow, f.Head = append(f.SlotRow, row), append(f.Head, column)
	f.l.Close()
	f.uRows.Close()
}

func (z *Factorizer) pivot(row, member int32, pivot float64) {
	z.memberSlot[member] = int32(len(z.f.Head))
	z.f.assign(row, z.basis[member], pivot)
}

func (z *Factorizer) columnSingletons() {
	f, queue := z.f, z.queue[:0]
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
		column := z.cols.Vector(int(c))
		for f.RowSlot[column[0].At] >= 0 {
			column = column[1:]
		}
		pivot := column[0]
		if math.Abs(pivot.Value) < singularTol {
			continue
		}
		for _, e := range z.rows.Vector(int(pivot.At)) {
			if e.At != c && z.memberSlot[e.At] < 0 {
				f.uRows.Push(e.At, e.Value)
				if z.colCount[e.At]--; z.colCount[e.At] == 1 {
					queue = append(queue, e.At)
				}
			}
		}
		z.pivot(pivot.At, c, pivot.Value)
	}
	z.queue = queue
}

func (z *Factorizer) rowSingletons() {
	f, queue := z.f, z.queue[:0]
	// A row not yet pivoted has no entry in a column singleton.
	z.rowCount = resized(z.rowCount, f.m)
	for i, slot := range f.RowSlot {
		z.rowCount[i] = z.rows.Start[i+1] - z.rows.Start[i]
		if z.rowCount[i] == 1 && slot < 0 {
			queue = append(queue, int32(i))
		}
	}
	for next := 0; next < len(queue); next++ {
		i := queue[next]
		if z.rowCount[i] != 1 {
			continue
		}
		row := z.rows.Vector(int(i))
		for z.memberSlot[row[0].At] >= 0 {
			row = row[1:]
		}
		pivot := row[0]
		if math.Abs(pivot.Value) < singularTol {
			continue
		}
		scale := -1 / pivot.Value
		for _, e := range z.cols.Vector(int(pivot.At)) {
			if e.At != i && f.RowSlot[e.At] < 0 {
				f.l.Push(e.At, e.Value*scale)
				if z.rowCount[e.At]--; z.rowCount[e.At] == 1 {
					queue = append(queue, e.At)
				}
			}
		}
		z.pivot(i, pivot.At, pivot.Value)
	}
	z.queue = queue
}

// finish covers the rows that found no pivot by unit columns, renumbers the
// factors by slot and makes their other copies.
func (z *Factorizer) finish() {
	f := z.f
	firstUnit := len(z.a.Start) - 1 - f.m
	for i, slot := range f.RowSlot {
		if slot < 0 {
			f.assign(int32(i), int32(firstUnit+i), -1)
		}
	}
	z.rejected = z.rejected[:0]
	for c, slot := range z.memberSlot {
		if slot < 0 {
			z.rejected = append(z.rejected, z.basis[c])
		}
	}
	if len(z.rejected) > 0 {
		f.uRows.Entries = slices.DeleteFunc(f.uRows.Entries, func(e Entry) bool { return z.memberSlot[e.At] < 0 })
		f.uRows.Recount(f.m)
	}
	for k := range f.l.Entries {
		e := &f.l.Entries[k]
		e.At = f.RowSlot[e.At]
	}
	for k := range f.uRows.Entries {
		e := &f.uRows.Entries[k]
		e.At = z.memberSlot[e.At]
		e.Value *= -f.Inverse[e.At]
	}
	f.lRows.Transpose(f.l.Entries, f.m)
	f.u.Transpose(f.uRows.Entries, f.m)
	z.schedule(&f.lBack, f.lRows.Entries, len(f.l.Entries)-1, -1)
	slices.Reverse(f.lBack)
	for k := range f.lBack {
		e := &f.lBack[k]
		e.Of, e.At = e.At, e.Of
	}
	z.schedule(&f.lStream, f.l.Entries, 0, 1)
	z.schedule(&f.uStream, f.u.Entries, len(f.u.Entries)-1, -1)
}

// schedule reorders the entries, to be applied from first on in the given
// direction, into rounds within which none needs another's result. The processor
// can then overlap neighbours in the stream. It leaves their places in uPlace.
func (z *Factorizer) schedule(stream *[]Entry, entries []Entry, first, direction int) {
	ready, place := zeroed(z.ready, z.f.m), resized(z.f.uPlace, len(entries))
	starts := zeroed(z.starts, len(entries)+1)
	rounds := int32(0)
	for k := first; uint(k) < uint(len(entries)); k += direction {
		e := &entries[k]
		round := max(ready[e.Of], ready[e.At])
		place[k], ready[e.At] = round, round+1
		starts[round+1]++
		rounds = max(rounds, round+1)
	}
	accumulate(starts[:rounds])
	out := resized(*stream, len(entries))
	for k, e := range entries {
		next := &starts[place[k]]
		out[*next], place[k] = e, *next
		*next++
	}
	*stream, z.f.uPlace, z.ready, z.starts = out, place, ready, starts
}
