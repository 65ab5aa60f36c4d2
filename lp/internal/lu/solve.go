package lu

import (
	"math"
	"math/bits"
)

// Add adds scale times a vector, indexed by row, to a lane of the next Solve.
func (f *Factor) Add(lane int, rows []int32, values []float64, scale float64) {
	x, marks, rowSlot := f.X, f.marks, f.rowSlot
	values = values[:len(rows)]
	for e, i := range rows {
		k := rowSlot[i]
		x[k][lane&3] += scale * values[e]
		mark(marks, k)
	}
	f.Work += int64(len(rows))
}

func mark(marks []uint64, k int32) { marks[k>>6] |= 1 << (k & 63) }

// Solve overwrites X with B⁻¹X and returns the slots where that is not zero.
// The list is valid until the next Solve.
func (f *Factor) Solve() []int32 {
	work := f.solveL()
	f.solveEtas()
	f.keepSpike()
	count, entries := f.solveU()
	updates := int64(len(f.etas.Index)+len(f.u.Index)-len(f.uRows.Index)) / 2
	f.updateWork += updates
	f.Work += int64(work+entries+6*count+len(f.marks)) + updates
	return f.slots[:count]
}

func (x *Lanes) negligible() bool {
	return math.Abs(x[0])+math.Abs(x[1])+math.Abs(x[2]) < dropTol
}

// scatter subtracts v times a sparse vector from x.
func scatter(x []Lanes, marks []uint64, index []int32, value []float64, v *Lanes) {
	v0, v1, v2 := v[0], v[1], v[2]
	value = value[:len(index)]
	for e, i := range index {
		a, t := value[e], &x[i]
		t[0] -= a * v0
		t[1] -= a * v1
		t[2] -= a * v2
		mark(marks, i)
	}
}

func (f *Factor) solveL() (work int) {
	x, marks := f.X, f.marks
	for w := f.lFirst >> 6; w<<6 < f.m; w++ {
		for ahead := ^uint64(0); marks[w]&ahead != 0; {
			b := bits.TrailingZeros64(marks[w] & ahead)
			ahead = ^uint64(1) << b
			if k := w<<6 + b; !x[k].negligible() {
				index, value := f.l.Vector(k)
				scatter(x, marks, index, value, &x[k])
				work += len(index) + 4
			}
		}
	}
	return work
}

func (f *Factor) solveEtas() {
	x := f.X
	for t, dead := range f.killed {
		index, value := f.etas.Vector(t)
		var s0, s1, s2 float64
		for e, i := range index {
			a, v := value[e], &x[i]
			s0 += a * v[0]
			s1 += a * v[1]
			s2 += a * v[2]
		}
		x[dead.slot] = Lanes{}
		x[f.m+t] = Lanes{s0, s1, s2}
		mark(f.marks, int32(f.m+t))
	}
}

func (f *Factor) keepSpike() {
	f.spike.resize(len(f.X))
	x, index, value, count := f.X, f.spike.Index, f.spike.Value, 0
	for w, word := range f.marks {
		for ; word != 0; word &= word - 1 {
			k := w<<6 + bits.TrailingZeros64(word)
			index[count], value[count] = int32(k), x[k][0]
			if math.Abs(x[k][0]) > dropTol {
				count++
			}
		}
	}
	f.spike.resize(count)
}

func (f *Factor) solveU() (count, entries int) {
	x, marks := f.X, f.marks
	for w := len(marks) - 1; w >= 0; w-- {
		for marks[w] != 0 {
			b := bits.Len64(marks[w]) - 1
			marks[w] &^= 1 << b
			k := w<<6 + b
			v, inverse := &x[k], f.inverse[k]
			v[0], v[1], v[2] = v[0]*inverse, v[1]*inverse, v[2]*inverse
			if v.negligible() {
				*v = Lanes{}
				continue
			}
			f.slots[count] = int32(k)
			count++
			index, value := f.u.Vector(k)
			scatter(x, marks, index, value, v)
			entries += len(index)
		}
	}
	return count, entries
}

// Set sets an entry of the right-hand side of the next SolveTransposed.
func (f *Factor) Set(slot int, v float64) {
	f.y[slot] = v
	mark(f.marks, int32(slot))
}

// SolveTransposed returns, indexed by row, B⁻ᵀ times the vector given through
// Set. The result is valid until the next call.
func (f *Factor) SolveTransposed() Packed {
	work := f.solveUT()
	updates := f.solveUpdatesT()
	work += f.solveLT()
	f.updateWork += int64(updates)
	f.Work += int64(work + updates + len(f.marks))
	return f.product
}

func scatterOne(y []float64, marks []uint64, index []int32, value []float64, v float64) {
	value = value[:len(index)]
	for e, i := range index {
		y[i] -= value[e] * v
		mark(marks, i)
	}
}

// solveUT solves with the first m columns of U and starts the eta.
func (f *Factor) solveUT() (work int) {
	f.eta.resize(len(f.y))
	y, marks, count := f.y, f.marks, 0
	for w := 0; w<<6 < f.m; w++ {
		for ahead := ^uint64(0); marks[w]&ahead != 0; {
			b := bits.TrailingZeros64(marks[w] & ahead)
			ahead = ^uint64(1) << b
			k := w<<6 + b
			if k >= f.m {
				break
			}
			v := y[k] * f.inverse[k]
			if math.Abs(v) < dropTol {
				y[k] = 0
				continue
			}
			y[k] = v
			f.eta.Index[count], f.eta.Value[count] = int32(k), v
			count++
			index, value := f.uRows.Vector(k)
			scatterOne(y, marks, index, value, v)
			work += len(index) + 6
		}
	}
	f.eta.resize(count)
	return work
}

// solveUpdatesT solves with the columns that updates added to U, which
// completes the eta, and then with the earlier etas.
func (f *Factor) solveUpdatesT() (work int) {
	y := f.y
	for k := f.m; k < len(f.Head); k++ {
		v := 0.0
		if f.inverse[k] != 0 && (len(f.eta.Index) > 0 || y[k] != 0) {
			index, value := f.u.Vector(k)
			v = y[k]
			for e, i := range index {
				v -= value[e] * y[i]
			}
			v *= f.inverse[k]
			work += len(index)/2 + 4
		}
		y[k] = 0
		if math.Abs(v) >= dropTol {
			y[k] = v
			f.eta.Index, f.eta.Value = append(f.eta.Index, int32(k)), append(f.eta.Value, v)
		}
	}
	for k := len(f.Head) - 1; k >= f.m; k-- {
		v := y[k]
		y[k] = 0
		f.marks[k>>6] &^= 1 << (k & 63)
		if math.Abs(v) >= dropTol {
			index, value := f.etas.Vector(k - f.m)
			scatterOne(y, f.marks, index, value, -v)
			work += len(index)
		}
	}
	return work
}

func (f *Factor) solveLT() (work int) {
	f.product.resize(f.m)
	y, marks, count := f.y, f.marks, 0
	for w := f.m >> 6; w >= 0; w-- {
		for marks[w] != 0 {
			b := bits.Len64(marks[w]) - 1
			marks[w] &^= 1 << b
			k := w<<6 + b
			v := y[k]
			y[k] = 0
			if math.Abs(v) < dropTol {
				continue
			}
			f.product.Index[count], f.product.Value[count] = f.slotRow[k], v
			count++
			index, value := f.lRows.Vector(k)
			scatterOne(y, marks, index, value, v)
			work += len(index) + 6
		}
	}
	f.product.resize(count)
	return work
}
