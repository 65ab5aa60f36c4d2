// Package lu keeps the factors of a simplex basis B and solves with them.
//
// Rows and basis columns are both renumbered by pivot order into slots, so
// that L and U are truly triangular. A solve then takes one of two forms. With
// a sparse result it sweeps a bit set of the slots touched, in time
// proportional to the arithmetic, like the depth-first search of Hall and
// McKinnon (2005) without the search. Otherwise it streams through all entries
// of a factor with no branch at all, which is some ten times faster per entry.
//
// A Forrest–Tomlin update gives the entering column a new last slot and kills
// the leaving one by zeroing it. Nothing is moved or deleted, so undoing updates
// is little more than a truncation. After t updates
//
//	B⁻¹ = D⁻¹ U⁻¹ Rₜ … R₁ L⁻¹,
//
// where D holds the pivots, L and U have unit diagonals, and the eta Rₖ forms
// the new row of U from the old rows.
package lu

import (
	"slices"

	"github.com/tourcut/tourcut/lp/internal/kernel"
)

const (
	maxUpdates = 400

	dropTol        = 1e-13 // absolute: a computed entry below this is zero
	singularTol    = 1e-10 // absolute: the least pivot
	pivotThreshold = 0.1   // relative to the column's largest entry: stability against fill
)

// A Factor is a factorised basis with its updates.
type Factor struct {
	// Head gives the matrix column in each slot, or −1 for a dead slot.
	Head []int32
	// RowSlot and SlotRow map between the rows and the first slots.
	RowSlot, SlotRow []int32
	// Inverse is, by slot, the diagonal of D⁻¹, and zero if dead or unused.
	Inverse []float64
	// X holds, by slot, two right-hand sides, and after a solve D times the
	// results. The caller zeroes those after use.
	X []kernel.Pair
	// Y is, by the slot of each row, the result of a transposed solve.
	Y []float64
	// Work counts the cost of all calls, in about nanoseconds.
	Work int64

	m      int
	lFirst int // the columns of L before this slot are empty
	// The factors are kept negated and without their diagonals.
	l, lRows         Sparse
	u, uRows         Sparse  // uRows omits the updates
	lStream, uStream []Entry // l and u, without the updates, in an order fit for solving
	lBack            []Entry // l in an order fit for the transposed solve, which runs from the end
	uPlace           []int32 // by entry of u: its place in uStream
	etas             Sparse  // by update: the weights of the old rows in the new row
	killed           []victim

	factorWork, updateWork int64 // the last factorisation; the updates' share of solves since
	meanCount              int   // a running mean of the nonzeros in a row of B⁻¹

	marks   []uint64 // the slots that may be nonzero, during a sparse solve
	slots   []int32  // result of SolveSparse
	support []int32  // the nonzeros of Y, if listed
	listed  bool
	octets  []kernel.Octet // by slot; zero between calls
	spike   []Entry        // the first half of the last solve, before U
	eta     []Entry        // the last row of B⁻¹, before the etas and L
}

// victim records a dead slot, so that Rewind can revive it.
type victim struct {
	slot, column int32
	inverse      float64
}

// Updates returns the number of updates since the factorisation.
func (f *Factor) Updates() int { return len(f.killed) }

// Span returns the number of slots in use, padded for the kernels.
func (f *Factor) Span() int { return kernel.Padded(len(f.Head)) }

// Due reports whether to factorise afresh. Solves slow down about linearly
// with the updates, so the mean cost of a pivot is least when the time lost to
// them has grown to that of a factorisation plus the caller's overhead. That
// is won back only if the pivots left are at least half as many as the updates.
func (f *Factor) Due(overhead, pivotsLeft int64) bool {
	return len(f.killed) >= maxUpdates || f.updateWork > f.factorWork+overhead && pivotsLeft > int64(len(f.killed)/2)
}

// Update replaces the column in the slot by the given one and returns its new
// slot. The last InverseRow must have been for the slot, and the first half of
// the last solve for the column, with pivot its result in the slot.
func (f *Factor) Update(slot int, column int32, pivot float64) int {
	f.killed = append(f.killed, victim{int32(slot), f.Head[slot], f.Inverse[slot]})
	f.Head[slot], f.Inverse[slot] = -1, 0
	f.streamColumn(slot, 0)
	f.Inverse[len(f.Head)] = 1 / pivot
	f.Head = append(f.Head, column)
	f.u.add(f.spike, -1/pivot)
	f.etas.add(f.eta, 1)
	f.Work += int64(len(f.spike) + len(f.eta))
	return len(f.Head) - 1
}

// streamColumn switches a column of U off (0) or on (1) in the stream.
func (f *Factor) streamColumn(slot int, on float64) {
	if slot < f.m {
		for e := f.u.Start[slot]; e < f.u.Start[slot+1]; e++ {
			f.uStream[f.uPlace[e]].Value = on * f.u.Entries[e].Value
		}
	}
}

// Rewind undoes all but the first keep updates.
func (f *Factor) Rewind(keep int) {
	for _, v := range f.killed[keep:] {
		f.Head[v.slot], f.Inverse[v.slot] = v.column, v.inverse
		f.streamColumn(int(v.slot), 1)
	}
	clear(f.Inverse[f.m+keep : len(f.Head)])
	f.killed, f.Head = f.killed[:keep], f.Head[:f.m+keep]
	f.u.Truncate(f.m + keep)
	f.etas.Truncate(keep)
	f.updateWork = 0
}

// CopyFrom makes f equal to g, but for its Work, reusing its buffers.
func (f *Factor) CopyFrom(g *Factor) {
	f.reset(g.m)
	f.Head = append(f.Head, g.Head...)
	f.SlotRow = append(f.SlotRow, g.SlotRow...)
	f.killed = append(f.killed, g.killed...)
	f.lStream = append(f.lStream[:0], g.lStream...)
	f.lBack = append(f.lBack[:0], g.lBack...)
	f.uStream = append(f.uStream[:0], g.uStream...)
	f.uPlace = append(f.uPlace[:0], g.uPlace...)
	copy(f.Inverse, g.Inverse)
	copy(f.RowSlot, g.RowSlot)
	f.l.CopyFrom(&g.l)
	f.lRows.CopyFrom(&g.lRows)
	f.u.CopyFrom(&g.u)
	f.uRows.CopyFrom(&g.uRows)
	f.etas.CopyFrom(&g.etas)
	f.lFirst, f.factorWork, f.updateWork, f.meanCount = g.lFirst, g.factorWork, g.updateWork, g.meanCount
}

// reset empties f and sizes it for m rows.
func (f *Factor) reset(m int) {
	slots := kernel.Padded(m + maxUpdates)
	f.m, f.updateWork = m, 0
	f.Head, f.SlotRow, f.killed = slices.Grow(f.Head[:0], slots), f.SlotRow[:0], f.killed[:0]
	f.RowSlot, f.Inverse = resized(f.RowSlot, m), zeroed(f.Inverse, slots)
	f.l.Truncate(0)
	f.u.Truncate(0)
	f.uRows.Truncate(0)
	f.etas.Truncate(0)
	f.X, f.Y = resized(f.X, slots), zeroed(f.Y, slots)
	f.marks = resized(f.marks, slots/64+1)
	f.slots, f.support = resized(f.slots, slots), resized(f.support, slots)[:0]
	f.spike, f.eta, f.listed = resized(f.spike, slots), resized(f.eta, slots), true
}
