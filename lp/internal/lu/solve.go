package lu

import (
	"math"
	"math/bits"

	"github.com/tourcut/tourcut/lp/internal/kernel"
)

// Costs in about nanoseconds, which choose between the two forms of a solve.
const (
	visitCost = 20 // a nonzero slot of a sparse solve
	loopCost  = 8  // starting on the entries of an update
)

func streamCost(entries []Entry) int { return len(entries) * 2 / 3 }

// Streams reports whether Solve beats SolveSparse on a result that is about as
// full as the solution for a row of B⁻¹ with the given number of nonzeros.
func (f *Factor) Streams(count int) bool {
	return 8*visitCost*count > streamCost(f.lStream)+streamCost(f.uStream)+2*f.m
}

// Add adds scale times a matrix column to the first half of X.
func (f *Factor) Add(column []Entry, scale float64) {
	for _, e := range column {
		k := f.RowSlot[e.At]
		f.X[k][0] += scale * e.Value
		mark(f.marks, k)
	}
	f.Work += int64(len(column))
}

func mark(marks []uint64, k int32) { marks[k>>6] |= 1 << (k & 63) }

// At returns the first half of a solve's result in the slot.
func (f *Factor) At(slot int) float64 { return f.X[slot][0] * f.Inverse[slot] }

// Solve applies B⁻¹ to X by streaming.
func (f *Factor) Solve() {
	x := f.X
	clear(f.marks)
	kernel.ScatterPairs(x, f.lStream)
	f.solveEtas()
	f.spike = kernel.Pack(f.spike, x[:f.Span()], dropTol)
	for k := len(f.Head) - 1; k >= f.m; k-- {
		if f.Inverse[k] != 0 {
			kernel.ScatterPairs(x, f.u.Vector(k))
		}
	}
	kernel.ScatterPairs(x, f.uStream)
	f.chargeUpdates(f.u.Entries[len(f.uStream):])
	f.Work += int64(streamCost(f.lStream) + streamCost(f.uStream) + f.m/2)
}

// chargeUpdates counts a pass over the given entries of all updates.
func (f *Factor) chargeUpdates(entries []Entry) {
	work := int64(streamCost(entries) + loopCost*len(f.killed))
	f.updateWork += work
	f.Work += work
}

func (f *Factor) solveEtas() {
	for t, dead := range f.killed {
		kernel.DotPairs(&f.X[f.m+t], f.X, f.etas.Vector(t))
		f.X[dead.slot] = kernel.Pair{}
	}
	f.chargeUpdates(f.etas.Entries)
}

// SolveSparse applies B⁻¹ to X, whose nonzeros Add and MarkRow have marked, and
// returns the slots of the nonzero results, valid until its next call.
func (f *Factor) SolveSparse() []int32 {
	f.sweepL()
	f.solveEtas()
	for k := f.m; k < len(f.Head); k++ {
		mark(f.marks, int32(k))
	}
	f.keepSpike()
	return f.sweepU()
}

func size(p *kernel.Pair) float64 { return math.Abs(p[0]) + math.Abs(p[1]) }

// spread adds v times a sparse vector to x.
func spread(x []kernel.Pair, marks []uint64, entries []Entry, v0, v1 float64) {
	for _, e := range entries {
		t := &x[e.At]
		t[0] += e.Value * v0
		t[1] += e.Value * v1
		mark(marks, e.At)
	}
}

func (f *Factor) sweepL() {
	x, marks, work := f.X, f.marks, 0
	for w := f.lFirst >> 6; w<<6 < f.m; w++ {
		for ahead := ^uint64(0); marks[w]&ahead != 0; {
			b := bits.TrailingZeros64(marks[w] & ahead)
			ahead = ^uint64(1) << b
			if k := w<<6 + b; size(&x[k]) > dropTol {
				column := f.l.Vector(k)
				spread(x, marks, column, x[k][0], x[k][1])
				work += len(column) + visitCost
			}
		}
	}
	f.Work += int64(work + 4*len(marks))
}

func (f *Factor) keepSpike() {
	x, spike, count := f.X, f.spike[:len(f.X)], 0
	for w, word := range f.marks {
		for ; word != 0; word &= word - 1 {
			k := w<<6 + bits.TrailingZeros64(word)
			if v := x[k][0]; math.Abs(v) > dropTol {
				spike[count] = Entry{At: int32(k), Value: v}
				count++
			}
		}
	}
	f.spike = spike[:count]
}

func (f *Factor) sweepU() []int32 {
	x, marks, count, work := f.X, f.marks, 0, 0
	for w := len(marks) - 1; w >= 0; w-- {
		for marks[w] != 0 {
			b := bits.Len64(marks[w]) - 1
			marks[w] &^= 1 << b
			k := w<<6 + b
			if !(size(&x[k])*math.Abs(f.Inverse[k]) > dropTol) {
				x[k] = kernel.Pair{}
				continue
			}
			f.slots[count] = int32(k)
			count++
			column := f.u.Vector(k)
			spread(x, marks, column, x[k][0], x[k][1])
			if work += len(column) + visitCost; k >= f.m {
				f.updateWork += int64(len(column))
			}
		}
	}
	f.Work += int64(work)
	return f.slots[:count]
}
