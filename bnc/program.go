package bnc

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/tourcut/tourcut/lp"
)

// A literal is the claim that a binary column j is one (j+1) or zero (−j−1).
// The zero literal always holds.
type literal int32

func literalOf(col int32, one bool) literal {
	if one {
		return literal(col + 1)
	}
	return literal(-col - 1)
}

func (l literal) col() int32 { return int32(max(l, -l)) - 1 }

// at returns the truth of the literal at x, from 0 to 1.
func (l literal) at(x []float64) float64 {
	switch {
	case l > 0:
		return x[l-1]
	case l < 0:
		return 1 - x[-l-1]
	}
	return 1
}

// change returns the bound that makes the literal true.
func (l literal) change() change {
	if l > 0 {
		return change{col: l.col(), value: 1}
	}
	return change{col: l.col(), upper: true}
}

// A row is a constraint or a cut. Workers share it and none changes it.
type row struct {
	index        []int32
	value        []float64
	lower, upper float64
	guard        literal // the row binds only where this holds
	integral     bool    // its activity is an integer at every solution
	norm         float64
	hash         uint64
}

func (r *row) activity(x []float64) float64 {
	sum := 0.0
	value := r.value[:len(r.index)]
	for k, j := range r.index {
		sum += value[k] * x[j]
	}
	return sum
}

// violation is positive where x breaks the row, whatever its guard says.
func (r *row) violation(x []float64) float64 {
	a := r.activity(x)
	return max(r.lower-a, a-r.upper)
}

func (r *row) holdsAt(x []float64) bool {
	violation := r.violation(x)
	if violation <= feasibleTol {
		return true
	}
	if r.integral {
		return false
	}
	largest := 0.0
	for k, j := range r.index {
		largest = max(largest, math.Abs(r.value[k]*x[j]))
	}
	return violation <= feasibleTol*largest
}

// span returns the least and greatest activity within the bounds.
func (r *row) span(lower, upper []float64) (least, greatest float64) {
	for k, j := range r.index {
		if a := r.value[k]; a > 0 {
			least, greatest = least+a*lower[j], greatest+a*upper[j]
		} else {
			least, greatest = least+a*upper[j], greatest+a*lower[j]
		}
	}
	return least, greatest
}

// seal fills the fields that follow from the others. The hash does not depend
// on the order of the entries.
func (r *row) seal(integer []bool) *row {
	r.integral, r.norm = true, 0
	r.hash = mix(mix(math.Float64bits(r.lower+0)+uint64(r.guard)) + math.Float64bits(r.upper+0))
	for k, j := range r.index {
		a := r.value[k]
		r.integral = r.integral && integer[j] && a == math.Trunc(a)
		r.norm += a * a
		r.hash += mix(math.Float64bits(a) + uint64(j+1)*0x9e3779b97f4a7c15)
	}
	r.norm = max(math.Sqrt(r.norm), zeroTol)
	return r
}

func mix(h uint64) uint64 {
	h = (h ^ h>>31) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>29) * 0x94d049bb133111eb
	return h ^ h>>32
}

func (r *row) forLP() lp.Row {
	return lp.Row{Lower: r.lower, Upper: r.upper, Index: r.index, Value: r.value}
}

// A program is a minimisation with its coefficients by row, each pair once.
type program struct {
	cost, lower, upper []float64
	integer            []bool
	rows               []*row      // those with a guard last
	plain              int         // the number of rows with no guard
	columns            columnIndex // left empty to turn off presolve and propagation
}

// ended polls ctx now and then in a long loop, and never in a short one.
func ended(ctx context.Context, step int) bool { return step%4096 == 4095 && ctx.Err() != nil }

// newProgram checks a model and negates its costs if it maximises. It returns
// neither a program nor an error if ctx ends first.
func newProgram(ctx context.Context, m *lp.Model) (*program, error) {
	p := &program{plain: len(m.Rows)}
	p.reserve(len(m.Cols))
	if !finite(m.Offset) {
		return nil, fmt.Errorf("bnc: the objective's offset is %v", m.Offset)
	}
	rows := slices.Clone(m.Rows)
	for i, r := range rows {
		rows[i].Index, rows[i].Value = slices.Clip(r.Index), slices.Clip(r.Value)
	}
	for j, c := range m.Cols {
		if ended(ctx, j) {
			return nil, nil
		}
		if err := checkColumn(c, len(rows)); err != nil {
			return nil, fmt.Errorf("bnc: column %d %q: %w", j, c.Name, err)
		}
		p.addColumn(c, m.Maximize)
		for k, i := range c.Index {
			rows[i].Index, rows[i].Value = append(rows[i].Index, int32(j)), append(rows[i].Value, c.Value[k])
		}
	}
	var sum accumulator
	for i, r := range rows {
		if ended(ctx, i) {
			return nil, nil
		}
		clean, err := sum.clean(r, len(p.cost))
		if err != nil {
			return nil, fmt.Errorf("bnc: row %d %q: %w", i, r.Name, err)
		}
		p.rows = append(p.rows, clean.seal(p.integer))
	}
	for i, ind := range m.Indicators {
		if ended(ctx, i) {
			return nil, nil
		}
		clean, err := sum.clean(ind.Row, len(p.cost))
		if err != nil {
			return nil, fmt.Errorf("bnc: indicator %d %q: %w", i, ind.Row.Name, err)
		}
		if j := ind.Col; j < 0 || int(j) >= len(p.cost) || !p.integer[j] || p.lower[j] < 0 || p.upper[j] > 1 {
			return nil, fmt.Errorf("bnc: indicator %d %q: column %d is not a binary column", i, ind.Row.Name, j)
		}
		clean.guard = literalOf(ind.Col, ind.Active)
		p.rows = append(p.rows, clean.seal(p.integer))
	}
	return p, nil
}

func finite(v float64) bool { return v-v == 0 }

func checkEntries(index []int32, value []float64, size int, lower, upper float64) error {
	if !(lower < math.Inf(1) && upper > math.Inf(-1)) {
		return fmt.Errorf("the bounds are %v and %v", lower, upper)
	}
	if len(index) != len(value) {
		return fmt.Errorf("%d indices for %d values", len(index), len(value))
	}
	for k, i := range index {
		if i < 0 || int(i) >= size {
			return fmt.Errorf("index %d is not below %d", i, size)
		}
		if !finite(value[k]) {
			return fmt.Errorf("the coefficient at index %d is %v", i, value[k])
		}
	}
	return nil
}

func checkColumn(c lp.Column, rows int) error {
	if !finite(c.Cost) {
		return fmt.Errorf("the cost is %v", c.Cost)
	}
	return checkEntries(c.Index, c.Value, rows, c.Lower, c.Upper)
}

func (p *program) reserve(cols int) {
	p.cost, p.integer = make([]float64, 0, cols), make([]bool, 0, cols)
	p.lower, p.upper = make([]float64, 0, cols), make([]float64, 0, cols)
}

// addColumn appends a column without its coefficients.
func (p *program) addColumn(c lp.Column, maximize bool) {
	if maximize {
		c.Cost = -c.Cost
	}
	if c.Integer {
		c.Lower, c.Upper = math.Ceil(c.Lower-integerTol)+0, math.Floor(c.Upper+integerTol)
	}
	p.cost, p.integer = append(p.cost, c.Cost), append(p.integer, c.Integer)
	p.lower, p.upper = append(p.lower, c.Lower), append(p.upper, c.Upper)
}

func (p *program) isBinary(j int32) bool { return p.integer[j] && p.lower[j] == 0 && p.upper[j] == 1 }

func (p *program) objective(x []float64) float64 {
	var sum wide
	for j, c := range p.cost {
		if x[j] != 0 {
			sum.addProduct(c, x[j])
		}
	}
	return sum.hi + sum.lo
}

// admits rounds the integer columns of x and reports whether it is a solution.
func (p *program) admits(x []float64) bool {
	for j, v := range x {
		tol := feasibleTol * max(1, math.Abs(v))
		if p.integer[j] {
			if x[j], tol = math.Round(v)+0, 0; math.Abs(x[j]-v) > integerTol {
				return false
			}
		}
		if !finite(v) || x[j] < p.lower[j]-tol || x[j] > p.upper[j]+tol {
			return false
		}
	}
	return !slices.ContainsFunc(p.rows, func(r *row) bool { return r.guard.at(x) == 1 && !r.holdsAt(x) })
}

// objectiveStep returns a whole number that divides the cost of every
// solution, or zero if none is known.
func (p *program) objectiveStep() float64 {
	var step int64
	for j, c := range p.cost {
		if c == 0 {
			continue
		}
		if !p.integer[j] || c != math.Trunc(c) || math.Abs(c) > 1<<52 {
			return 0
		}
		for rest := int64(math.Abs(c)); rest != 0; {
			step, rest = rest, step%rest
		}
	}
	return float64(max(step, 1))
}

// A columnIndex lists the coefficients of a program by column. A guard counts
// as a zero coefficient in its row.
type columnIndex struct {
	start   []int32
	entries []entry
}

type entry struct {
	row   int32
	value float64
}

func (c *columnIndex) of(j int32) []entry {
	if int(j)+1 >= len(c.start) { // priced columns are not indexed
		return nil
	}
	return c.entries[c.start[j]:c.start[j+1]]
}

func indexColumns(rows []*row, cols int) columnIndex {
	start := make([]int32, cols+2)
	for _, r := range rows {
		for _, j := range r.index {
			start[j+2]++
		}
		if r.guard != 0 {
			start[r.guard.col()+2]++
		}
	}
	for j := range cols {
		start[j+2] += start[j+1]
	}
	entries := make([]entry, start[cols+1])
	put := func(j int32, e entry) {
		entries[start[j+1]] = e
		start[j+1]++
	}
	for i, r := range rows {
		for k, j := range r.index {
			put(j, entry{int32(i), r.value[k]})
		}
		if r.guard != 0 {
			put(r.guard.col(), entry{row: int32(i)})
		}
	}
	return columnIndex{start[:cols+1], entries}
}

// An accumulator is a sparse vector by column, for sums of rows.
type accumulator struct {
	value  []float64 // zero outside index
	listed []bool
	index  []int32
}

// reset makes it the zero vector of a size.
func (a *accumulator) reset(size int) {
	for _, j := range a.index {
		a.value[j], a.listed[j] = 0, false
	}
	a.index = a.index[:0]
	if len(a.value) < size {
		a.value, a.listed = make([]float64, size), make([]bool, size)
	}
}

func (a *accumulator) add(j int32, v float64) {
	if !a.listed[j] {
		a.listed[j] = true
		a.index = append(a.index, j)
	}
	a.value[j] += v
}

func (a *accumulator) addRow(r *row, times float64) {
	for k, j := range r.index {
		a.add(j, times*r.value[k])
	}
}

// row copies the nonzero entries into a row that is not sealed yet.
func (a *accumulator) row(lower, upper float64) *row {
	count := 0
	for _, j := range a.index {
		if a.value[j] != 0 {
			count++
		}
	}
	r := &row{index: make([]int32, 0, count), value: make([]float64, 0, count), lower: lower, upper: upper}
	for _, j := range a.index {
		if v := a.value[j]; v != 0 {
			r.index, r.value = append(r.index, j), append(r.value, v)
		}
	}
	return r
}

// clean checks a caller's row and copies it with repeated entries added up.
func (a *accumulator) clean(r lp.Row, cols int) (*row, error) {
	if err := checkEntries(r.Index, r.Value, cols, r.Lower, r.Upper); err != nil {
		return nil, err
	}
	a.reset(cols)
	a.addRow(&row{index: r.Index, value: r.Value}, 1)
	return a.row(r.Lower, r.Upper), nil
}
