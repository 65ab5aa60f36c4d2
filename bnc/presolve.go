package bnc

import (
	"context"
	"math"
)

// A reduction is a program without its fixed columns and redundant rows. It
// drops no solution within the bounds that it was made from, so it stays valid
// under constraints that only an Enforcer knows.
type reduction struct {
	*program
	offset float64   // the cost of the fixed columns
	origin []int32   // by column: the original column
	place  []int32   // by original column: the column, or −1 if it is fixed
	fixed  []float64 // by original column: its value if it is fixed

	// rigorous says that bounds can be proved from the duals.
	rigorous bool
	// branchesAnywhere says that a Brancher may bound continuous columns.
	branchesAnywhere bool

	cliques *cliqueTable
	varying []variableBounds // by column
}

// unreduced wraps a program as it is.
func unreduced(p *program) *reduction {
	r := &reduction{program: p}
	r.adoptColumns()
	return r
}

// adoptColumns extends the maps of an unreduced program to new columns.
func (r *reduction) adoptColumns() {
	for j := int32(len(r.origin)); int(j) < len(r.cost); j++ {
		r.origin, r.place, r.fixed = append(r.origin, j), append(r.place, j), append(r.fixed, 0)
	}
}

// presolve reduces a program within the given bounds. It returns nil if it
// finds that they hold no solution, or if ctx ends first.
func presolve(ctx context.Context, p *program, lower, upper []float64) *reduction {
	d := newDomain(p, lower, upper)
	if !d.propagate() {
		return nil
	}
	r := &reduction{program: &program{}, place: make([]int32, len(p.cost)), fixed: make([]float64, len(p.cost))}
	for j := range int32(len(p.cost)) {
		if d.isFixed(j) {
			r.place[j], r.fixed[j] = -1, d.lower[j]
			continue
		}
		r.place[j] = int32(len(r.origin))
		r.origin = append(r.origin, j)
		r.cost, r.integer = append(r.cost, p.cost[j]), append(r.integer, p.integer[j])
		r.lower, r.upper = append(r.lower, d.lower[j]), append(r.upper, d.upper[j])
	}
	r.offset = p.objective(r.fixed)
	var guarded []*row
	for i, full := range p.rows {
		if ended(ctx, i) {
			return nil
		}
		if full.guard != 0 && d.holds(-full.guard) {
			continue
		}
		short := r.restrict(full)
		least, greatest := short.span(r.lower, r.upper)
		switch {
		case least >= short.lower-zeroTol && greatest <= short.upper+zeroTol:
		case !d.holds(full.guard):
			short.guard = literalOf(r.place[full.guard.col()], full.guard > 0)
			guarded = append(guarded, short.seal(r.integer))
		case short.lower > short.upper+feasibleTol:
			return nil
		case len(short.index) == 0:
			if !full.holdsAt(r.fixed) {
				return nil
			}
		default:
			r.tightenCoefficients(short, least, greatest)
			r.rows = append(r.rows, short.seal(r.integer))
		}
	}
	r.plain = len(r.rows)
	r.rows = append(r.rows, guarded...)
	r.columns = indexColumns(r.rows, len(r.cost))
	return r
}

// restrict moves a row's fixed columns into its sides. The result is not sealed.
func (r *reduction) restrict(full *row) *row {
	count := 0
	for _, j := range full.index {
		if r.place[j] >= 0 {
			count++
		}
	}
	short := &row{index: make([]int32, 0, count), value: make([]float64, 0, count)}
	constant := 0.0
	for k, j := range full.index {
		if r.place[j] >= 0 {
			short.index, short.value = append(short.index, r.place[j]), append(short.value, full.value[k])
		} else {
			constant += full.value[k] * r.fixed[j]
		}
	}
	short.lower, short.upper = full.lower-constant, full.upper-constant
	return short
}

// appendCut appends the restriction of a row. One whose sides cross becomes
// two, since only then can multipliers show that nothing satisfies it.
func (r *reduction) appendCut(dst []*row, full *row) []*row {
	cut := r.restrict(full)
	if cut.lower > cut.upper {
		below := *cut
		below.lower, cut.upper = math.Inf(-1), math.Inf(1)
		dst = append(dst, below.seal(r.integer))
	}
	return append(dst, cut.seal(r.integer))
}

// lift writes a row in the original columns.
func (r *reduction) lift(short *row) *row {
	full := &row{index: make([]int32, len(short.index)), value: short.value, lower: short.lower, upper: short.upper}
	for k, j := range short.index {
		full.index[k] = r.origin[j]
	}
	return full
}

// expand writes a vector in the original columns. dst is nil or the result of
// an earlier call.
func (r *reduction) expand(dst, x []float64) []float64 {
	if dst == nil || len(dst) != len(r.fixed) {
		dst = append([]float64{}, r.fixed...)
	}
	for j, v := range x {
		dst[r.origin[j]] = v
	}
	return dst
}

// tightenCoefficients shrinks, in a one-sided row, the coefficient of each
// integer column whose first step from its bound more than satisfies the row
// (Savelsbergh, 1994). The integer points stay the same.
func (r *reduction) tightenCoefficients(short *row, least, greatest float64) {
	sign, side, excess := 1.0, &short.upper, greatest-short.upper
	switch {
	case math.IsInf(short.upper, 1):
		sign, side, excess = -1, &short.lower, short.lower-least
	case !math.IsInf(short.lower, -1):
		return
	}
	if excess < 1e-3 {
		return
	}
	for k, j := range short.index {
		a := short.value[k]
		if !r.integer[j] || math.Abs(a) <= excess {
			continue
		}
		worst := r.lower[j]
		if sign*a > 0 {
			worst = r.upper[j]
		}
		short.value[k] = math.Copysign(excess, a)
		*side -= (a - short.value[k]) * worst
	}
}

// isBounded reports whether every column has two finite bounds.
func (p *program) isBounded() bool {
	for j := range p.cost {
		if !finite(p.upper[j] - p.lower[j]) {
			return false
		}
	}
	return true
}
