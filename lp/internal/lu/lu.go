// Package lu keeps the factors of a simplex basis B and solves with them.
//
// Rows and basis columns are both renumbered by pivot order into slots, so
// that L and U are truly triangular and a solve is one sweep over a bit set of
// the slots touched. That costs time in proportion to the arithmetic, as the
// depth-first search of Hall and McKinnon (2005) does, without the search.
//
// A Forrest–Tomlin update gives the entering column a new last slot and kills
// the leaving one by setting its inverse pivot to zero. Nothing is moved or
// deleted, so undoing updates is a truncation. After t updates
//
//	B⁻¹ = U⁻¹ Rₜ … R₁ L⁻¹,
//
// where Rₖ forms the new row of U from the old rows.
package lu

import "slices"

const (
	// MaxUpdates is the most updates that one factorisation can take.
	MaxUpdates = 320

	dropTol        = 1e-14 // absolute: a computed entry below this is zero
	singularTol    = 1e-10 // absolute: the least pivot
	pivotThreshold = 0.1   // relative to the column's largest entry: stability against fill
)

// Sparse is a list of sparse vectors: vector k holds the entries from Start[k]
// up to Start[k+1].
type Sparse struct {
	Start []int32
	Index []int32
	Value []float64
}

// Vector returns the entries of vector k.
func (a *Sparse) Vector(k int) ([]int32, []float64) {
	from, to := a.Start[k], a.Start[k+1]
	return a.Index[from:to], a.Value[from:to]
}

// CopyFrom makes a equal to b, reusing its buffers.
func (a *Sparse) CopyFrom(b *Sparse) {
	a.Start = append(a.Start[:0], b.Start...)
	a.Index = append(a.Index[:0], b.Index...)
	a.Value = append(a.Value[:0], b.Value...)
}

// Truncate keeps the first k vectors.
func (a *Sparse) Truncate(k int) {
	if k == 0 {
		a.Start = append(a.Start[:0], 0)
	}
	a.Start = a.Start[:k+1]
	a.Index, a.Value = a.Index[:a.Start[k]], a.Value[:a.Start[k]]
}

// Push adds an entry to the vector being built.
func (a *Sparse) Push(i int32, v float64) {
	a.Index, a.Value = append(a.Index, i), append(a.Value, v)
}

// Close ends the vector being built.
func (a *Sparse) Close() { a.Start = append(a.Start, int32(len(a.Index))) }

// Transpose makes a the transpose of b, whose indices are below n.
func (a *Sparse) Transpose(b *Sparse, n int) {
	start := zeroed(a.Start, n+2)
	for _, i := range b.Index {
		start[i+2]++
	}
	for i := 2; i < len(start); i++ {
		start[i] += start[i-1]
	}
	index, value := resized(a.Index, len(b.Index)), resized(a.Value, len(b.Index))
	for k := range len(b.Start) - 1 {
		from, values := b.Vector(k)
		for e, i := range from {
			at := start[i+1]
			start[i+1]++
			index[at], value[at] = int32(k), values[e]
		}
	}
	a.Start, a.Index, a.Value = start[:n+1], index, value
}

// Lanes holds one entry of up to three right-hand sides, which [Factor.Solve]
// carries through the factors together. The fourth lane is padding.
type Lanes [4]float64

// A Factor is a factorised basis with its updates.
type Factor struct {
	// Head gives the matrix column in each slot, or −1 for a dead slot.
	Head []int32
	// X is, by slot, the right-hand side and then the result of Solve. The
	// caller zeroes the result after use.
	X []Lanes
	// Work counts the cost of all calls, in about nanoseconds. The caller may
	// reset it.
	Work int64

	m                int
	rowSlot, slotRow []int32
	lFirst           int       // the columns of L before this slot are empty
	l, lRows         Sparse    // without the unit diagonal
	u, uRows         Sparse    // without the diagonal; uRows omits the updates
	inverse          []float64 // by slot: 1/pivot, or 0 if dead
	etas             Sparse    // by update: the weights of the old rows in the new row
	killed           []victim  // by update

	factorWork, updateWork int64 // the last factorisation; the updates' share of solves since

	y       []float64 // by slot; zero between calls
	marks   []uint64  // the slots of X or y that may be nonzero
	slots   []int32   // result of Solve
	spike   Packed    // lane 0 of the last Solve, before U
	eta     Packed    // the last transposed solve, after U
	product Packed    // result of SolveTransposed
}

// victim records a dead slot, so that Rewind can revive it.
type victim struct {
	slot, column int32
	inverse      float64
}

// Packed is a sparse vector.
type Packed struct {
	Index []int32
	Value []float64
}

func (p *Packed) resize(n int) { p.Index, p.Value = resized(p.Index, n), resized(p.Value, n) }

// Updates returns the number of updates since the factorisation.
func (f *Factor) Updates() int { return len(f.killed) }

// Due reports whether to factorise afresh. Solves slow down about linearly
// with the updates, so the mean cost of a pivot is least when the time lost to
// them has grown to that of a factorisation plus the caller's overhead.
func (f *Factor) Due(overhead int64) bool {
	return len(f.killed) >= MaxUpdates || f.updateWork > f.factorWork+overhead
}

// Update replaces the column in the slot by the given one and returns its new
// slot. The last SolveTransposed must have been for the slot's unit vector,
// and lane 0 of the last Solve for the column, with pivot its result in the
// slot.
func (f *Factor) Update(slot int, column int32, pivot float64) int {
	f.killed = append(f.killed, victim{int32(slot), f.Head[slot], f.inverse[slot]})
	f.Head[slot], f.inverse[slot] = -1, 0
	f.Head, f.inverse = append(f.Head, column), append(f.inverse, 1/pivot)
	f.u.pushAll(f.spike)
	f.etas.pushAll(f.eta)
	return len(f.Head) - 1
}

func (a *Sparse) pushAll(p Packed) {
	a.Index, a.Value = append(a.Index, p.Index...), append(a.Value, p.Value...)
	a.Close()
}

// Rewind undoes all but the first keep updates.
func (f *Factor) Rewind(keep int) {
	for _, v := range f.killed[keep:] {
		f.Head[v.slot], f.inverse[v.slot] = v.column, v.inverse
	}
	f.killed = f.killed[:keep]
	f.Head, f.inverse = f.Head[:f.m+keep], f.inverse[:f.m+keep]
	f.u.Truncate(f.m + keep)
	f.etas.Truncate(keep)
	f.updateWork = 0
}

// CopyFrom makes f equal to g, reusing its buffers.
func (f *Factor) CopyFrom(g *Factor) {
	f.reset(g.m)
	f.Head = append(f.Head, g.Head...)
	f.inverse = append(f.inverse, g.inverse...)
	f.killed = append(f.killed, g.killed...)
	f.slotRow = append(f.slotRow, g.slotRow...)
	copy(f.rowSlot, g.rowSlot)
	f.l.CopyFrom(&g.l)
	f.lRows.CopyFrom(&g.lRows)
	f.u.CopyFrom(&g.u)
	f.uRows.CopyFrom(&g.uRows)
	f.etas.CopyFrom(&g.etas)
	f.lFirst, f.factorWork, f.updateWork = g.lFirst, g.factorWork, g.updateWork
}

// reset empties f and sizes it for m rows.
func (f *Factor) reset(m int) {
	slots := m + MaxUpdates
	f.m, f.updateWork = m, 0
	f.Head, f.inverse = slices.Grow(f.Head[:0], slots), slices.Grow(f.inverse[:0], slots)
	f.killed, f.slotRow = f.killed[:0], f.slotRow[:0]
	f.rowSlot = resized(f.rowSlot, m)
	f.l.Truncate(0)
	f.u.Truncate(0)
	f.etas.Truncate(0)
	f.X, f.y = resized(f.X, slots), resized(f.y, slots)
	f.marks = resized(f.marks, slots/64+1)
	f.slots = resized(f.slots, slots)
}

// resized returns s with length n. It keeps what s held, up to its capacity.
func resized[T any](s []T, n int) []T {
	if n > cap(s) {
		s = slices.Grow(s[:cap(s)], n+n/4-cap(s))
	}
	return s[:n]
}

func zeroed[T any](s []T, n int) []T {
	s = resized(s, n)
	clear(s)
	return s
}
