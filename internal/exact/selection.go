package exact

import (
	"cmp"
	"math"
	"slices"

	"github.com/tourcut/tourcut/internal/buffer"
	"github.com/tourcut/tourcut/internal/ineq"
	"github.com/tourcut/tourcut/internal/invariant"
	"github.com/tourcut/tourcut/internal/separate"
	"github.com/tourcut/tourcut/lp"
)

// A selector picks the cuts that enter the LP.
type selector struct {
	seen     map[uint64]bool
	head     []int32 // by column: its last entry in a chosen row, or −1
	entries  []chosenEntry
	products []float64 // by chosen row
}

type chosenEntry struct {
	next, row int32
	value     float64 // divided by the row's norm
}

// distinct drops repeats and cuts that are in the LP already.
func (s *selector) distinct(r *relaxation, found []separate.Violated) []separate.Violated {
	if s.seen == nil {
		s.seen = map[uint64]bool{}
	}
	clear(s.seen)
	return slices.DeleteFunc(found, func(v separate.Violated) bool {
		known := s.seen[v.Cut.Hash] || r.present[v.Cut.Hash]
		s.seen[v.Cut.Hash] = true
		return known
	})
}

// add puts up to limit of the cuts into the LP and appends the others to rest.
// It prefers those that cut deepest, by violation over norm, and passes over any
// that is nearly parallel to one it has taken.
func (s *selector) add(r *relaxation, found []separate.Violated, limit int, rest []*ineq.Cut) []*ineq.Cut {
	type candidate struct {
		row         row
		form        lp.Row
		norm, depth float64
	}
	slices.SortStableFunc(found, func(a, b separate.Violated) int { return cmp.Compare(roughDepth(b), roughDepth(a)) })
	laid := make([]row, min(len(found), cutsCompared*limit))
	for k := range laid {
		invariant.Hold(found[k].Cut.Check(r.g.n))
		laid[k] = row{cut: found[k].Cut, source: found[k].Source, violation: float32(found[k].By)}
	}
	candidates, order := make([]candidate, len(laid)), make([]*candidate, len(laid))
	for k, form := range r.lpRows(laid) {
		c := &candidates[k]
		c.row, c.form = laid[k], form
		for _, value := range c.form.Value {
			c.norm += value * value
		}
		c.norm = math.Sqrt(c.norm)
		c.depth, order[k] = found[k].By/(c.norm+1), c
	}
	slices.SortStableFunc(order, func(a, b *candidate) int { return cmp.Compare(b.depth, a.depth) })

	s.head, s.entries = buffer.Filled(s.head, len(r.cols), -1), s.entries[:0]
	var rows []row
	var forms []lp.Row
	for _, c := range order {
		if len(rows) == limit || s.overlap(r, c.form, len(rows)) > maxCosine*c.norm {
			rest = append(rest, c.row.cut)
			continue
		}
		for k, j := range c.form.Index {
			s.entries = append(s.entries, chosenEntry{s.head[j], int32(len(rows)), c.form.Value[k] / c.norm})
			s.head[j] = int32(len(s.entries) - 1)
		}
		rows, forms = append(rows, c.row), append(forms, c.form)
	}
	r.addRows(rows, forms)
	for _, v := range found[len(candidates):] {
		rest = append(rest, v.Cut)
	}
	return rest
}

// roughDepth guesses the square of a cut's violation over its norm. A path cut's
// levels repeat one comb's entries, so they count twice.
func roughDepth(v separate.Violated) float64 {
	square := v.Cut.RHS()
	if v.Cut.Path != nil {
		square *= v.Cut.Path.Top
	}
	return v.By * v.By / float64(square)
}

// overlap returns the greatest product of a row with a chosen one of norm 1.
func (s *selector) overlap(r *relaxation, form lp.Row, chosen int) (greatest float64) {
	s.products = buffer.Zeroed(s.products, chosen)
	for k, j := range form.Index {
		for at := s.head[j]; at >= 0; at = s.entries[at].next {
			s.products[s.entries[at].row] += s.entries[at].value * form.Value[k]
			r.work += 2
		}
	}
	for _, product := range s.products {
		if product > greatest {
			greatest = product
		}
	}
	return greatest
}
