package lu

import (
	"math"
	"math/bits"

	"github.com/tourcut/tourcut/lp/internal/kernel"
)

// SolveTransposed sets Y to B⁻ᵀ times the elements of c that the basis picks.
func (f *Factor) SolveTransposed(c []float64) {
	f.clearY()
	y := f.Y
	for k, j := range f.Head {
		if j >= 0 {
			y[k] = c[j] * f.Inverse[k]
		}
	}
	kernel.GatherBack(y, f.uStream)
	f.eta = f.eta[:0]
	f.solveUpdatesTransposed(f.m)
	clear(f.marks)
	kernel.GatherBack(y, f.lStream)
	f.listed = false
	f.Work += int64(streamCost(f.lStream) + streamCost(f.uStream) + 2*f.m)
}

// InverseRow sets Y to the slot's row of B⁻¹, and the second half of X to the
// same. It returns the squared norm and the number of nonzeros.
func (f *Factor) InverseRow(slot int) (weight float64, count int) {
	f.clearY()
	f.Y[slot] = f.Inverse[slot]
	f.eta = f.eta[:0]
	if slot < f.m {
		f.sweepUTransposed(slot)
	}
	f.solveUpdatesTransposed(max(slot, f.m))
	if cost := streamCost(f.lStream) + f.m/2; visitCost*f.meanCount > cost {
		clear(f.marks)
		kernel.GatherBack(f.Y, f.lStream)
		weight, count = kernel.Clean(f.Y[:kernel.Padded(f.m)], f.X, dropTol)
		f.listed = false
		f.Work += int64(cost)
	} else {
		weight, count = f.sweepLTransposed()
	}
	f.meanCount += (count - f.meanCount) / 4
	return weight, count
}

// Support returns the slots where Y is not zero.
func (f *Factor) Support() []int32 {
	if !f.listed {
		support, count := f.support[:f.m], 0
		for k, v := range f.Y[:f.m] {
			support[count] = int32(k)
			if math.Float64bits(v)<<1 != 0 {
				count++
			}
		}
		f.support, f.listed = support[:count], true
		f.Work += int64(f.m / 2)
	}
	return f.support
}

// MarkRow readies the row that InverseRow left in X for SolveSparse.
func (f *Factor) MarkRow() {
	for _, k := range f.Support() {
		mark(f.marks, k)
	}
}

// DiscardRow removes the row that InverseRow left in X.
func (f *Factor) DiscardRow() {
	if !f.listed {
		clear(f.X[:f.m])
		return
	}
	for _, k := range f.support {
		f.X[k] = kernel.Pair{}
	}
}

func (f *Factor) clearY() {
	if f.listed {
		for _, k := range f.support {
			f.Y[k] = 0
		}
	} else {
		clear(f.Y[:f.m])
	}
}

func spreadOne(y []float64, marks []uint64, entries []Entry, v float64) {
	for _, e := range entries {
		y[e.At] += e.Value * v
		mark(marks, e.At)
	}
}

// sweepUTransposed solves with the first m columns of U and starts the eta.
func (f *Factor) sweepUTransposed(slot int) {
	y, marks, work := f.Y, f.marks, 0
	mark(marks, int32(slot))
	for w := slot >> 6; w<<6 < f.m; w++ {
		for ahead := ^uint64(0); marks[w]&ahead != 0; {
			b := bits.TrailingZeros64(marks[w] & ahead)
			ahead = ^uint64(1) << b
			k := w<<6 + b
			if !(math.Abs(y[k]) > dropTol) || f.Inverse[k] == 0 {
				y[k] = 0
				continue
			}
			f.eta = append(f.eta, Entry{At: int32(k), Value: y[k]})
			row := f.uRows.Vector(k)
			spreadOne(y, marks, row, y[k])
			work += len(row) + visitCost
		}
	}
	f.Work += int64(work + 2*len(marks))
}

// solveUpdatesTransposed solves with the columns that updates added to U, from
// the given slot on, which completes the eta, and then with the earlier etas.
func (f *Factor) solveUpdatesTransposed(first int) {
	y := f.Y
	for k := first; k < len(f.Head); k++ {
		if f.Inverse[k] == 0 {
			continue
		}
		v := y[k] + kernel.Dot(y, f.u.Vector(k))
		if y[k] = 0; math.Abs(v) > dropTol {
			y[k] = v
			f.eta = append(f.eta, Entry{At: int32(k), Value: v})
		}
	}
	f.chargeUpdates(f.u.Entries[f.u.Start[first]:])
	work := 0
	for k := len(f.Head) - 1; k >= f.m; k-- {
		v := y[k]
		y[k] = 0
		f.marks[k>>6] &^= 1 << (k & 63)
		if math.Abs(v) > dropTol {
			eta := f.etas.Vector(k - f.m)
			spreadOne(y, f.marks, eta, v)
			work += len(eta) + visitCost
		}
	}
	f.updateWork += int64(work)
	f.Work += int64(work)
}

func (f *Factor) sweepLTransposed() (weight float64, count int) {
	y, marks, support, work := f.Y, f.marks, f.support[:f.m], 0
	for w := f.m >> 6; w >= 0; w-- {
		for marks[w] != 0 {
			b := bits.Len64(marks[w]) - 1
			marks[w] &^= 1 << b
			k := w<<6 + b
			v := y[k]
			if !(math.Abs(v) > dropTol) {
				y[k] = 0
				continue
			}
			support[count], f.X[k][1] = int32(k), v
			count++
			weight += v * v
			row := f.lRows.Vector(k)
			spreadOne(y, marks, row, v)
			work += len(row) + visitCost
		}
	}
	f.support, f.listed = support[:count], true
	f.Work += int64(work)
	return weight, count
}
