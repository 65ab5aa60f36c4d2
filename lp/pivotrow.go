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
	has     []uint8 // by variable: 1 or 0
	built   int     // the entries that it began with
	valid   bool
}

// Costs in about nanoseconds, which choose how to form a pivot row.
const (
	rowCost     = 12 // starting on a row
	listingCost = 6  // for each product, in variables scanned, of listing the nonzeros
)

// computeRow forms the pivot row from the factors' ρ, which has count nonzeros.
func (s *Solver) computeRow(count int) {
	f, r, rows := s.factor, &s.row, &s.a.rows
	r.alpha, r.listed = resized(r.alpha, s.n+s.m), false
	alpha, stream := r.alpha, len(rows.Entries)/2
	if s.priced.valid {
		stream = len(s.priced.entries)
	}
	if count*(rowCost+len(rows.Entries)/s.m) > (stream+len(alpha))/2 {
		if !s.priced.valid {
			s.buildPriced()
		}
		kernel.Scatter(alpha, f.Y, s.priced.entries)
		s.work += int64(len(s.priced.entries)+len(alpha)) / 2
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
	has, out, count := p.has, resized(p.entries, len(s.a.cols.Entries)), 0
	for _, e := range s.a.rows.Entries {
		out[count] = lu.Entry{Of: rowSlot[e.Of], At: e.At, Value: e.Value}
		count += int(has[e.At])
	}
	for i, member := range has[s.n:] {
		out[count] = lu.Entry{Of: rowSlot[i], At: int32(s.n + i), Value: -1}
		count += int(member)
	}
	p.entries, p.built, p.valid = out[:count], count, true
	s.work += int64(len(out) + s.n)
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
