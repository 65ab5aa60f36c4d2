package bnc

import (
	"maps"
	"math"
	"slices"

	"github.com/tourcut/tourcut/lp"
)

// A relaxation is one worker's LP: the program's plain rows and then cuts.
type relaxation struct {
	*lp.Solver
	model        *reduction
	rows         []*row
	idle         []int32        // by row: solves since it was last tight
	position     map[uint64]int // of each cut, by hash
	lower, upper []float64      // the bounds that the simplex has

	basis lp.Basis
	batch []lp.Row
	drop  []bool
}

func newRelaxation(m *reduction) (*relaxation, error) {
	model := lp.Model{Offset: m.offset, Cols: make([]lp.Column, len(m.cost)), Rows: make([]lp.Row, m.plain)}
	for j := range model.Cols {
		model.Cols[j] = lp.Column{Cost: m.cost[j], Lower: m.lower[j], Upper: m.upper[j]}
	}
	for i := range model.Rows {
		model.Rows[i] = m.rows[i].forLP()
	}
	solver, err := lp.NewSolver(&model)
	if err != nil {
		return nil, err
	}
	return &relaxation{
		Solver: solver, model: m,
		rows: slices.Clone(m.rows[:m.plain]), idle: make([]int32, m.plain), position: map[uint64]int{},
		lower: slices.Clone(m.lower), upper: slices.Clone(m.upper),
	}, nil
}

func (r *relaxation) clone() (*relaxation, error) {
	solver, err := lp.NewSolver(&lp.Model{})
	if err != nil {
		return nil, err
	}
	solver.CopyFrom(r.Solver)
	return &relaxation{
		Solver: solver, model: r.model,
		rows: slices.Clone(r.rows), idle: slices.Clone(r.idle), position: maps.Clone(r.position),
		lower: slices.Clone(r.lower), upper: slices.Clone(r.upper),
	}, nil
}

// setBounds gives the simplex a domain's bounds. Those of a continuous column
// go only when they fix it: the rest follow from the rows and would add
// degenerate pivots.
func (r *relaxation) setBounds(d *domain) {
	m := r.model
	for j, lower := range d.lower {
		upper := d.upper[j]
		if !m.integer[j] && lower != upper && !m.branchesAnywhere {
			lower, upper = m.lower[j], m.upper[j]
		}
		if lower != r.lower[j] || upper != r.upper[j] {
			r.lower[j], r.upper[j] = lower, upper
			r.SetColBounds(j, lower, upper)
		}
	}
}

func (r *relaxation) has(cut *row) bool {
	_, found := r.position[cut.hash]
	return found
}

// add appends the cuts that are not there yet and returns their number.
func (r *relaxation) add(cuts []*row) int {
	r.batch = r.batch[:0]
	for _, cut := range cuts {
		if !r.has(cut) {
			r.position[cut.hash] = len(r.rows)
			r.rows, r.idle = append(r.rows, cut), append(r.idle, 0)
			r.batch = append(r.batch, cut.forLP())
		}
	}
	if len(r.batch) > 0 {
		r.AddRows(r.batch)
	}
	return len(r.batch)
}

// age counts one more solve for the cuts that are slack.
func (r *relaxation) age() {
	for i := r.model.plain; i < len(r.rows); i++ {
		if r.idle[i]++; !r.RowIsBasic(i) {
			r.idle[i] = 0
		}
	}
}

// purge removes the cuts that have been idle for more than maxIdle solves and
// the rows whose guards do not hold in the domain.
func (r *relaxation) purge(d *domain, maxIdle int32) {
	kept := r.model.plain
	r.drop = slices.Grow(r.drop[:0], len(r.rows))[:len(r.rows)]
	for i := kept; i < len(r.rows); i++ {
		cut := r.rows[i]
		if r.drop[i] = r.idle[i] > maxIdle && r.RowIsBasic(i) || !d.holds(cut.guard); r.drop[i] {
			delete(r.position, cut.hash)
			continue
		}
		if kept < i {
			r.rows[kept], r.idle[kept], r.position[cut.hash] = cut, r.idle[i], kept
		}
		kept++
	}
	if kept < len(r.rows) {
		r.DeleteRows(r.drop)
		r.rows, r.idle = r.rows[:kept], r.idle[:kept]
	}
}

// A warmStart is a basis in a form that any worker can load. It lists only
// what differs from columns at their lower bounds and basic rows.
type warmStart struct {
	cols, rows []placed
	cuts       []*row // the tight ones; in rows, cut k has the index plain+k
}

type placed struct {
	index  int32
	weight float32
	state  lp.State
}

func (s *warmStart) bytes() int { return 72 + 12*(len(s.cols)+len(s.rows)) + 8*len(s.cuts) }

func (r *relaxation) save() *warmStart {
	r.Basis(&r.basis)
	tight := 0
	for _, state := range r.basis.Rows {
		if state != lp.Basic {
			tight++
		}
	}
	s := &warmStart{rows: make([]placed, 0, tight), cols: make([]placed, 0, tight)}
	for j, state := range r.basis.Cols {
		if state == lp.Basic || state != lp.AtLower && r.lower[j] != r.upper[j] {
			p := placed{index: int32(j), state: state}
			if j < len(r.basis.ColWeights) {
				p.weight = r.basis.ColWeights[j]
			}
			s.cols = append(s.cols, p)
		}
	}
	for i, state := range r.basis.Rows {
		if state == lp.Basic {
			continue
		}
		p := placed{index: int32(i), state: state}
		if i >= r.model.plain {
			p.index = int32(r.model.plain + len(s.cuts))
			s.cuts = append(s.cuts, r.rows[i])
		}
		s.rows = append(s.rows, p)
	}
	return s
}

func (r *relaxation) load(s *warmStart) {
	r.add(s.cuts)
	b := &r.basis
	b.Cols, b.Rows = filled(b.Cols, len(r.lower), lp.AtLower), filled(b.Rows, len(r.rows), lp.Basic)
	b.ColWeights, b.RowWeights = filled(b.ColWeights, len(r.lower), 0), filled(b.RowWeights, len(r.rows), 0)
	for _, p := range s.cols {
		b.Cols[p.index], b.ColWeights[p.index] = p.state, p.weight
	}
	for _, p := range s.rows {
		i := int(p.index)
		if i >= r.model.plain {
			i = r.position[s.cuts[i-r.model.plain].hash]
		}
		b.Rows[i], r.idle[i] = p.state, 0
	}
	r.SetBasis(b)
}

// filled returns n copies of v, in the storage of s if that is large enough.
func filled[T any](s []T, n int, v T) []T {
	s = slices.Grow(s[:0], n)[:n]
	for i := range s {
		s[i] = v
	}
	return s
}

// cutoffFor returns limits that stop the simplex a little beyond target.
func cutoffFor(target float64) lp.Limits {
	if !finite(target) {
		return lp.Limits{}
	}
	return lp.Limits{Cutoff: target + simplexError(target), HasCutoff: true}
}

// simplexError is how far the simplex's objective is presumed to be off.
func simplexError(objective float64) float64 { return 1e-6 + 1e-11*math.Abs(objective) }
