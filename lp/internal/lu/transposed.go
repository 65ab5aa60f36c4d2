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
	f.streamEtasTransposed()
	kernel.GatherBack(y, f.lBack)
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
	if cost := streamCost(f.lStream) + f.m/2; 2*visitCost*f.meanCount > cost {
		f.streamEtasTransposed()
		kernel.GatherBack(f.Y, f.lBack)
		weight, count = kernel.Clean(f.Y[:kernel.Padded(f.m)], f.X, dropTol)
		f.listed = false
		f.Work += int64(cost)
	} else {
		f.sweepEtasTransposed()
		weight, count = f.sweepLTransposed()
	}
	f.meanCount += (count - f.meanCount) / 4
	return weight, count
}

// Weigh sets weights[k], for each of the slots, to the squared norm of that row
// of B⁻¹, to about five digits.
func (f *Factor) Weigh(slots []int32, weights []float64) {
	var sum kernel.Octet
	cost := len(f.lStream) + len(f.uStream) + f.m
	for len(slots) > 0 {
		batch := slots[:min(len(slots), len(sum))]
		if len(f.killed) > 0 || cost > 2*visitCost*f.meanCount*len(batch) {
			weights[slots[0]], _ = f.InverseRow(int(slots[0]))
			f.DiscardRow()
			slots = slots[1:]
			continue
		}
		f.octets = resized(f.octets, f.m)
		for lane, k := range batch {
			f.octets[k][lane] = float32(f.Inverse[k])
		}
		kernel.GatherOctets(f.octets, f.uStream)
		kernel.GatherOctets(f.octets, f.lBack)
		kernel.SumSquares(&sum, f.octets)
		for lane, k := range batch {
			if weights[k] = float64(sum[lane]); !(sum[lane] > 0 && sum[lane] < math.MaxFloat32) {
				weights[k] = 1 // out of range; it is corrected when the slot is chosen
			}
		}
		slots = slots[len(batch):]
		f.Work += int64(cost)
	}
}

// Support returns the slots where Y is not zero.
func (f *Factor) Support() []int32 {
	if !f.listed {
		support, count := f.support[:f.m], 0
		for k, v := range f.Y[:f.m] {
			support[count] = int32(k)
			count += int((math.Float64bits(math.Abs(v)) + 1<<63 - 1) >> 63) // 1 unless zero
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
// the given slot on, which completes the eta.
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
}

func (f *Factor) streamEtasTransposed() {
	y, added, work := f.Y, f.Y[f.m:len(f.Head)], 0
	for t := len(added) - 1; t >= 0; t-- {
		if math.Abs(added[t]) > dropTol {
			eta := f.etas.Vector(t)
			kernel.Scatter(y, added, eta)
			work += streamCost(eta) + visitCost
		}
	}
	clear(added)
	clear(f.marks)
	f.updateWork += int64(work)
	f.Work += int64(work)
}

func (f *Factor) sweepEtasTransposed() {
	y, work := f.Y, 0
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
