package lp

import (
	"math"

	"github.com/tourcut/tourcut/lp/internal/kernel"
	"github.com/tourcut/tourcut/lp/internal/lu"
)

// pivotRow is α = ρᵀ[A −I], where ρ is a row of B⁻¹. It is right for every
// variable with a direction; for the others it may be left zero.
type pivotRow struct {
	alpha  []float64 // by variable; zero between pivots
	listed bool      // few entries are nonzero, and list names them
	list   []int32
}

// priced is the part of [A −I] that a pivot row needs, as one stream from the
// rows' slots to the variables. Columns join it as they gain a direction, and
// leave only when new factors make it obsolete.
type priced struct {
	entries []lu.Entry
	long    lu.Sparse // the long rows, apart, so that those with ρ = 0 are skipped
	slots   []int32   // of the long rows
	has     []uint8   // by variable: 1 or 0
	built   int       // the entries that it began with
	valid   bool
}

// Costs in about nanoseconds, which choose how to form a pivot row.
const (
	rowCost     = 12 // starting on a row
	listingCost = 6  // for each product, in variables scanned, of listing the nonzeros
)

// longRow is the length from which a row is worth a branch of its own.
const longRow = 24

// computeRow forms the pivot row from the factors' ρ, which has count nonzeros.
func (s *Solver) computeRow(count int) {
	f, r, rows := s.factor, &s.row, &s.a.rows
	r.alpha, r.listed = resized(r.alpha, s.n+s.m), false
	alpha, stream := r.alpha, len(rows.Entries)/2
	if s.priced.valid {
		stream = len(s.priced.entries) + len(s.priced.long.Entries)/2
	}
	if count*(rowCost+len(rows.Entries)/s.m) > (stream+len(alpha))/2 {
		s.streamRow()
		return
	}
	support, products := f.Support(), count
	for _, k := range support {
		products += len(rows.Vector(int(f.SlotRow[k])))
	}
	if products*listingCost < len(alpha) {
		s.listRow(support, products)
		return
	}
	for _, k := range support {
		i := int(f.SlotRow[k])
		addScaled(alpha, rows.Vector(i), f.Y[k])
		alpha[s.n+i] = -f.Y[k]
	}
	s.work += int64(products + rowCost*count + len(alpha)/2)
}

// streamRow forms the pivot row from the priced columns.
func (s *Solver) streamRow() {
	p, alpha, y := &s.priced, s.row.alpha, s.factor.Y
	if !p.valid {
		s.buildPriced()
	}
	kernel.Scatter(alpha, y, p.entries)
	products := len(p.entries)
	for k, slot := range p.slots {
		if y[slot] != 0 {
			row := p.long.Vector(k)
			kernel.Scatter(alpha, y, row)
			products += len(row) + rowCost
		}
	}
	s.work += int64(products*2/3 + len(alpha)/2 + 2*len(p.slots))
}

// listRow forms the pivot row and lists its nonzeros.
func (s *Solver) listRow(support []int32, products int) {
	f, r := s.factor, &s.row
	alpha, list, count := r.alpha, resized(r.list, products), 0
	for _, k := range support {
		i, scale := f.SlotRow[k], f.Y[k]
		for _, e := range s.a.rows.Vector(int(i)) {
			old := alpha[e.At]
			list[count] = e.At
			if math.Float64bits(old) == 0 {
				count++
			}
			// The tiny term keeps a sum that cancels from being listed twice.
			alpha[e.At] = old + scale*e.Value + 1e-100
		}
		alpha[s.n+int(i)], list[count] = -scale, int32(s.n)+i
		count++
	}
	r.list, r.listed = list[:count], true
	s.work += int64(4*products + rowCost*len(support))
}

func (s *Solver) buildPriced() {
	p, rowSlot := &s.priced, s.factor.RowSlot
	p.has = resized(p.has, s.n+s.m)
	for v, direction := range s.direction {
		p.has[v] = uint8(direction * direction)
	}
	p.entries, p.slots = p.entries[:0], p.slots[:0]
	p.long.Truncate(0)
	rows, done := &s.a.rows, int32(0)
	for i, slot := range rowSlot {
		if row := rows.Vector(i); len(row) >= longRow {
			p.entries = p.appendMembers(p.entries, rows.Entries[done:rows.Start[i]], rowSlot)
			p.long.Entries = p.appendMembers(p.long.Entries, row, rowSlot)
			p.long.Close()
			p.slots, done = append(p.slots, slot), rows.Start[i+1]
		}
	}
	p.entries = p.appendMembers(p.entries, rows.Entries[done:], rowSlot)
	for i, slot := range rowSlot {
		if p.has[s.n+i] != 0 {
			p.entries = append(p.entries, lu.Entry{Of: slot, At: int32(s.n + i), Value: -1})
		}
	}
	p.built, p.valid = len(p.entries), true
	s.work += int64(len(rows.Entries) + s.n + 3*s.m)
}

// appendMembers appends those of some rows' entries that lie in priced columns.
func (p *priced) appendMembers(dst, entries []lu.Entry, rowSlot []int32) []lu.Entry {
	has, count := p.has, len(dst)
	dst = resized(dst, count+len(entries))
	for _, e := range entries {
		dst[count] = lu.Entry{Of: rowSlot[e.Of], At: e.At, Value: e.Value}
		count += int(has[e.At])
	}
	return dst[:count]
}

// price makes sure that pivot rows will cover the variable.
func (s *Solver) price(v int) {
	if p := &s.priced; p.valid && p.has[v] == 0 {
		p.has[v] = 1
		for _, e := range s.a.cols.Vector(v) {
			p.entries = append(p.entries, lu.Entry{Of: s.factor.RowSlot[e.At], At: e.Of, Value: e.Value})
		}
	}
}

// rewind drops the columns that joined later.
func (p *priced) rewind() {
	if p.valid {
		for _, e := range p.entries[p.built:] {
			p.has[e.At] = 0
		}
		p.entries = p.entries[:p.built]
	}
}

// subtractFrom takes step times the row from d, and clears the row.
func (r *pivotRow) subtractFrom(d []float64, step float64) {
	if !r.listed {
		kernel.Drain(d, r.alpha, step)
		return
	}
	for _, v := range r.list {
		d[v] -= step * r.alpha[v]
		r.alpha[v] = 0
	}
}

func (r *pivotRow) discard() { clear(r.alpha) }
