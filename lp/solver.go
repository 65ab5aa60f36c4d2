package lp

import (
	"errors"
	"fmt"
	"math"

	"github.com/tourcut/tourcut/lp/internal/kernel"
	"github.com/tourcut/tourcut/lp/internal/lu"
)

// A Solver holds a linear program and a basis, which it keeps through every
// change so that the next Solve starts warm. It is not safe for concurrent use.
// A zero Solver is good only as the receiver of CopyFrom.
//
// Its methods panic on an index out of range, a NaN, or an infinite cost or
// coefficient.
type Solver struct {
	n, m   int // columns and rows; variable n+i is the activity of row i
	a      matrix
	cost   []float64 // by variable, in the caller's units and sense
	scale  []float64 // by variable: the caller's value over the scaled one, a power of two
	sense  float64   // −1 to maximise
	offset float64
	point

	factor, spare *lu.Factor // spare keeps Save's factors once a trial has refactorised
	saved         snapshot

	iterations, work int64
	workspace
}

// point is everything, besides the factors, that a solve or a change of bounds
// alters. Slices are by variable and scaled.
type point struct {
	lower, upper []float64
	state        []State
	x            []float64
	c            []float64 // the costs in use, with any shifts
	d            []float64 // reduced costs for c; stale for fixed variables during a solve
	weight       []float64 // of a basic variable: ‖its row of B⁻¹‖², or 0 if unknown
	progress
}

// progress is the part of a point that is copied by value.
type progress struct {
	costScale  float64 // scaled objective over the caller's; 0 until chosen
	objective  float64 // scaled, without the offset
	random     uint64
	costsOK    bool // c and costScale take account of every cost
	factored   bool // the factors are those of state
	primalOK   bool // the basic values follow from the nonbasic ones
	dualOK     bool // d follows from c, but for the fixed variables
	fixedOK    bool // and for those too
	shifted    bool // c differs from the true costs
	infeasible bool // the last solve left a ray
}

// workspace carries nothing from one call to the next.
type workspace struct {
	factorizer lu.Factorizer
	direction  []float64 // by variable: +1 if it may rise from its bound, −1 if fall, else 0
	free       []int32   // the variables that were nonbasic and free at the last survey
	basics     kernel.Basics
	row        pivotRow
	priced     priced
	candidates []candidate
	flips      []int32
	devex      []float64
	dense      []float64
	list       []int32
	added      lu.Sparse
	realLower  []float64 // the bounds set aside during phase 1
	realUpper  []float64
	limit      int64 // the iteration count at which this solve stops

	values, activities, duals, reduced, ray, tableau []float64 // results, in the caller's units
}

// NewSolver returns a solver for a copy of the model, which may be empty,
// starting from the basis of all rows.
func NewSolver(m *Model) (*Solver, error) {
	if err := m.check(); err != nil {
		return nil, err
	}
	s := &Solver{sense: 1, offset: m.Offset, factor: new(lu.Factor), spare: new(lu.Factor)}
	if m.Maximize {
		s.sense = -1
	}
	s.a.rows = m.byRow()
	s.insertVariables(0, len(m.Cols)+len(m.Rows))
	s.n, s.m = len(m.Cols), len(m.Rows)
	s.scaleMatrix()
	for j := range m.Cols {
		s.initColumn(j, &m.Cols[j])
	}
	for i := range m.Rows {
		s.initRow(i, &m.Rows[i])
		s.weight[s.n+i] = 1
	}
	return s, nil
}

// check reports the first fault of the model.
func (m *Model) check() error {
	if !finite(m.Offset) {
		return fmt.Errorf("lp: the objective's offset is %v", m.Offset)
	}
	for j := range m.Cols {
		if err := m.Cols[j].check(len(m.Rows)); err != nil {
			return fmt.Errorf("lp: column %d %q: %w", j, m.Cols[j].Name, err)
		}
	}
	for i := range m.Rows {
		if err := m.Rows[i].check(len(m.Cols)); err != nil {
			return fmt.Errorf("lp: row %d %q: %w", i, m.Rows[i].Name, err)
		}
	}
	for k, ind := range m.Indicators {
		if ind.Col < 0 || int(ind.Col) >= len(m.Cols) {
			return fmt.Errorf("lp: indicator %d: there is no column %d", k, ind.Col)
		}
		if err := ind.Row.check(len(m.Cols)); err != nil {
			return fmt.Errorf("lp: indicator %d: %w", k, err)
		}
	}
	return nil
}

func (c *Column) check(rows int) error {
	if !finite(c.Cost) {
		return fmt.Errorf("the cost is %v", c.Cost)
	}
	return errors.Join(checkBounds(c.Lower, c.Upper), checkEntries(c.Index, c.Value, rows))
}

func (r *Row) check(cols int) error {
	return errors.Join(checkBounds(r.Lower, r.Upper), checkEntries(r.Index, r.Value, cols))
}

// checkBounds allows bounds that cross, which merely make the model infeasible.
func checkBounds(lower, upper float64) error {
	if lower < math.Inf(1) && upper > math.Inf(-1) {
		return nil
	}
	return fmt.Errorf("the bounds are %v and %v", lower, upper)
}

func checkEntries(index []int32, value []float64, size int) error {
	if len(index) != len(value) {
		return fmt.Errorf("%d indices but %d values", len(index), len(value))
	}
	for e, k := range index {
		if k < 0 || int(k) >= size {
			return fmt.Errorf("index %d is outside [0, %d)", k, size)
		}
		if !finite(value[e]) {
			return fmt.Errorf("the coefficient at index %d is %v", k, value[e])
		}
	}
	return nil
}

func finite(v float64) bool { return v-v == 0 }

// byRow returns all of the model's coefficients by row, merged.
func (m *Model) byRow() lu.Sparse {
	var a matrix
	var cols lu.Sparse
	a.rows.Truncate(0)
	cols.Truncate(0)
	sum := make([]float64, max(len(m.Cols), len(m.Rows)))
	for _, r := range m.Rows {
		appendMerged(&a.rows, r.Index, r.Value, sum)
	}
	for _, c := range m.Cols {
		appendMerged(&cols, c.Index, c.Value, sum)
	}
	overlap := len(a.rows.Entries) > 0 && len(cols.Entries) > 0
	a.appendColumns(cols.Entries, 0, make([]int32, len(m.Rows)))
	if !overlap {
		return a.rows
	}
	merged := lu.Sparse{Start: []int32{0}}
	for i := range m.Rows {
		addScaled(sum, a.rows.Vector(i), 1)
		for _, e := range a.rows.Vector(i) {
			moveSum(&merged, sum, e.At)
		}
		merged.Close()
	}
	return merged
}

// moveSum moves sum[k], unless it is zero, to the vector being built.
func moveSum(dst *lu.Sparse, sum []float64, k int32) {
	if sum[k] != 0 {
		dst.Push(k, sum[k])
		sum[k] = 0
	}
}

// appendMerged appends a vector to dst, adding up repeated indices and leaving
// out zeros. It needs sum to be zero and leaves it so.
func appendMerged(dst *lu.Sparse, index []int32, value, sum []float64) {
	for e, k := range index {
		sum[k] += value[e]
	}
	for _, k := range index {
		moveSum(dst, sum, k)
	}
	dst.Close()
}

// NumRows returns the number of rows.
func (s *Solver) NumRows() int { return s.m }

// NumCols returns the number of columns.
func (s *Solver) NumCols() int { return s.n }

// Iterations returns the number of pivots in all solves so far.
func (s *Solver) Iterations() int64 { return s.iterations }

// Work returns the effort of all calls so far. It is a repeatable count of
// operations, weighted to come near nanoseconds.
func (s *Solver) Work() int64 { return s.work + s.factor.Work + s.spare.Work }
