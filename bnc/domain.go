package bnc

import (
	"math"
	"slices"
)

// A change sets one bound of a column.
type change struct {
	col   int32
	upper bool
	value float64
}

// opposite returns the other half of a split of an integer column.
func (c change) opposite() change {
	if c.upper {
		return change{c.col, false, c.value + 1}
	}
	return change{c.col, true, c.value - 1}
}

const (
	// minTightening is the share of its range that a column must lose for a
	// derived bound to count; smaller steps could go on without end.
	minTightening = 1e-3
	// maxDerivedBound keeps derived bounds from swamping sums that use them.
	maxDerivedBound = 1e9
	// visitsPerRow caps one propagation, in visits per row of the program.
	visitsPerRow = 20
)

// A domain holds the columns' bounds at a node and tightens them by what the
// rows imply (Achterberg, 2007, chapter 7).
type domain struct {
	program      *program
	lower, upper []float64
	trail        []change // the bounds that were replaced, oldest first
	rows         []rowState
	queue        []int32 // rows to visit
	work         int64
}

// A rowState tells cheaply when a row can imply nothing. Deductions never rest
// on it, so its drift is harmless.
type rowState struct {
	// The row is worth a visit once a margin is negative: its slack at the
	// bounds has fallen below the widest range of one of its terms. A margin
	// is NaN or −Inf if a term is unbounded, and +Inf for a missing side.
	toUpper, toLower float64
	queued           bool
}

// newDomain starts from the given bounds with every row due for a visit.
func newDomain(p *program, lower, upper []float64) *domain {
	d := &domain{program: p, lower: slices.Clone(lower), upper: slices.Clone(upper)}
	if p.columns.start == nil {
		return d
	}
	d.rows = make([]rowState, len(p.rows))
	for i, r := range p.rows {
		widest := 0.0
		for k, j := range r.index {
			widest = max(widest, math.Abs(r.value[k])*(upper[j]-lower[j]))
		}
		least, greatest := r.span(lower, upper)
		d.rows[i] = rowState{toUpper: r.upper - least - widest, toLower: greatest - r.lower - widest}
		d.enqueue(int32(i))
	}
	return d
}

func (d *domain) enqueue(i int32) {
	if !d.rows[i].queued {
		d.rows[i].queued = true
		d.queue = append(d.queue, i)
	}
}

func (d *domain) isFixed(j int32) bool { return d.lower[j] == d.upper[j] }

// holds reports whether the bounds make a literal true.
func (d *domain) holds(l literal) bool {
	return l == 0 || d.isFixed(l.col()) && l.at(d.lower) == 1
}

// tighten applies a change, unless it is weaker than the present bound. It
// returns false, and changes nothing, if no value would be left.
func (d *domain) tighten(c change) bool {
	lower, upper := d.lower[c.col], d.upper[c.col]
	tol := 0.0
	if !d.program.integer[c.col] {
		tol = feasibleTol * max(1, math.Abs(c.value))
	}
	old := c
	switch {
	case c.upper && c.value < upper:
		if c.value < lower-tol {
			return false
		}
		c.value, old.value = max(c.value, lower), upper
	case !c.upper && c.value > lower:
		if c.value > upper+tol {
			return false
		}
		c.value, old.value = min(c.value, upper), lower
	default:
		return true
	}
	d.trail = append(d.trail, old)
	d.move(c, true)
	return true
}

// move sets a bound and updates the margins of the column's rows.
func (d *domain) move(c change, wake bool) {
	bounds := d.lower
	if c.upper {
		bounds = d.upper
	}
	step := c.value - bounds[c.col]
	bounds[c.col] = c.value
	entries := d.program.columns.of(c.col)
	d.work += int64(len(entries))
	for _, e := range entries {
		state := &d.rows[e.row]
		var margin float64
		if (e.value > 0) == c.upper {
			state.toLower += e.value * step
			margin = state.toLower
		} else {
			state.toUpper -= e.value * step
			margin = state.toUpper
		}
		if wake && (!(margin >= 0) || e.value == 0) {
			d.enqueue(e.row)
		}
	}
}

// undo returns to the bounds that held when the trail had the given length.
func (d *domain) undo(length int) {
	for _, c := range slices.Backward(d.trail[length:]) {
		d.move(c, false)
	}
	d.trail = d.trail[:length]
	d.dropQueue(0)
}

func (d *domain) dropQueue(from int) {
	for _, i := range d.queue[from:] {
		d.rows[i].queued = false
	}
	d.queue = d.queue[:0]
}

// assume applies a change and all that follows from it.
func (d *domain) assume(c change) bool { return d.tighten(c) && d.propagate() }

// propagate derives bounds until none follows. It returns false if it finds
// that no solution lies within them.
func (d *domain) propagate() bool {
	feasible, next := true, 0
	for ; feasible && next < min(len(d.queue), 1000+visitsPerRow*len(d.rows)); next++ {
		i := d.queue[next]
		d.rows[i].queued = false
		feasible = d.visit(d.program.rows[i])
	}
	d.dropQueue(next)
	return feasible
}

func (d *domain) visit(r *row) bool {
	if r.guard != 0 && d.holds(-r.guard) {
		return true
	}
	binding := d.holds(r.guard)
	if (r.upper == math.Inf(1) || d.visitSide(r, 1, r.upper, binding)) &&
		(r.lower == math.Inf(-1) || d.visitSide(r, -1, -r.lower, binding)) {
		return true
	}
	return !binding && d.tighten((-r.guard).change())
}

// visitSide reports whether sign·activity ≤ rhs can hold and, if the row is
// binding, tightens each bound to what the other terms leave room for.
func (d *domain) visitSide(r *row, sign, rhs float64, binding bool) bool {
	d.work += int64(len(r.index))
	slack, magnitude, unbounded := rhs, math.Abs(rhs), -1
	for k, j := range r.index {
		a := sign * r.value[k]
		least := a * d.lower[j]
		if a < 0 {
			least = a * d.upper[j]
		}
		if least < -math.MaxFloat64 {
			if unbounded >= 0 {
				return true
			}
			unbounded = k
			continue
		}
		slack -= least
		magnitude += math.Abs(least)
	}
	noise := 1e-12 * magnitude
	if unbounded >= 0 {
		a := sign * r.value[unbounded]
		return !binding || d.derive(r.index[unbounded], a > 0, slack/a, noise/math.Abs(a))
	}
	if slack < -feasibleTol-noise {
		return false
	}
	if !binding {
		return true
	}
	slack = max(slack, 0)
	for k, j := range r.index {
		a := sign * r.value[k]
		if math.Abs(a)*(d.upper[j]-d.lower[j]) <= slack {
			continue
		}
		from := d.lower[j]
		if a < 0 {
			from = d.upper[j]
		}
		if !d.derive(j, a > 0, from+slack/a, noise/math.Abs(a)) {
			return false
		}
	}
	return true
}

// derive applies a bound known to within noise, if it is worth having.
func (d *domain) derive(j int32, upper bool, value, noise float64) bool {
	if math.Abs(value) > maxDerivedBound {
		return true
	}
	switch {
	case !d.program.integer[j]:
		if noise > feasibleTol {
			return true
		}
	case upper:
		value = math.Floor(value + integerTol + noise)
	default:
		value = math.Ceil(value-integerTol-noise) + 0
	}
	gain := value - d.lower[j]
	if upper {
		gain = d.upper[j] - value
	}
	width := d.upper[j] - d.lower[j]
	if math.IsInf(width, 1) {
		width = math.Abs(value)
	}
	if gain < minTightening*max(width, 1) {
		return true
	}
	return d.tighten(change{j, upper, value})
}
