package bnc

import (
	"cmp"
	"math"
	"slices"
)

const (
	// The right-hand side's fraction must lie this far inside (0, 1); nearer
	// the ends, rounding errors would grow by more than its inverse.
	minFraction = 0.01
	// maxDynamism is the greatest ratio between two coefficients of a cut.
	maxDynamism = 1e5
	// maxDivisors caps the scalings tried on one sum of rows.
	maxDivisors = 6
	// cutMargin relaxes a cut, relative to the size of the terms that went
	// into it: some thousand times their rounding error.
	cutMargin = 1e-13
)

// A variableBound is y ≤ slope·z + constant, or ≥, for a binary z.
type variableBound struct {
	col             int32
	slope, constant float64
	valid           bool
}

type variableBounds struct{ lower, upper variableBound }

// findVariableBounds reads them off the rows of one continuous and one binary
// column.
func findVariableBounds(m *reduction) []variableBounds {
	var bounds []variableBounds
	for _, r := range m.rows[:m.plain] {
		if !m.isVariableBound(r) {
			continue
		}
		if bounds == nil {
			bounds = make([]variableBounds, len(m.cost))
		}
		y := side(m.integer[r.index[0]])
		b, a := &bounds[r.index[y]], r.value[y]
		below, above := r.lower/a, r.upper/a
		if a < 0 {
			below, above = above, below
		}
		if finite(below) && !b.lower.valid {
			b.lower = variableBound{r.index[1-y], -r.value[1-y] / a, below, true}
		}
		if finite(above) && !b.upper.valid {
			b.upper = variableBound{r.index[1-y], -r.value[1-y] / a, above, true}
		}
	}
	return bounds
}

func (m *reduction) isVariableBound(r *row) bool {
	return len(r.index) == 2 &&
		(m.isBinary(r.index[0]) && !m.integer[r.index[1]] || m.isBinary(r.index[1]) && !m.integer[r.index[0]])
}

// A multiple is a row of the LP with a factor.
type multiple struct {
	row    int32
	factor float64
}

// A term is coefficient·t for some t ≥ 0 that measures a column, or a row's
// activity, from one of its bounds: t = direction·(that − bound).
type term struct {
	coefficient float64
	at          float64 // t at the LP's point
	width       float64 // the most that t can be
	integer     bool

	col, row  int32 // one of them is −1
	direction float64
	bound     variableBound // a constant unless valid
}

// A rounder makes mixed-integer rounding cuts (Marchand and Wolsey, 2001). A
// sum of rows is written as Σ a·t ≤ b over terms t ≥ 0. With f the fraction of
// b, and that of a written g, every solution has
//
//	Σ integer (⌊a⌋ + max(0, g − f)/(1 − f))·t + Σ other min(0, a)/(1 − f)·t ≤ ⌊b⌋.
//
// The sum is formed here from the rows themselves and only global bounds are
// used, so a cut holds at every node whatever the errors in the factors.
type rounder struct {
	model        *reduction
	rows         []*row
	x, activity  []float64
	lower, upper []float64
	work         int64

	sum       accumulator // Σ factor·row, by column
	multiples []multiple

	integers  accumulator
	terms     []term
	rhs       float64
	magnitude float64 // of all that went into the terms and rhs
	divisors  []float64
	cut       accumulator
}

func (r *rounder) prepare(w *worker) {
	r.model, r.rows, r.x, r.lower, r.upper, r.work = w.model, w.lp.rows, w.x, w.globalLower, w.globalUpper, 0
	r.activity = append(r.activity[:0], w.lp.Activities()...)
}

func (r *rounder) reset() {
	r.sum.reset(len(r.x))
	r.multiples = r.multiples[:0]
}

func (r *rounder) add(i int32, factor float64) {
	r.sum.addRow(r.rows[i], factor)
	r.multiples = append(r.multiples, multiple{i, factor})
	r.work += 3 * int64(len(r.rows[i].index))
}

// roundPlainly returns a violated cut from the sum as it is, or nil. Taking
// the sum away from the rounded inequality gives Gomory's form of the same cut,
// in which the terms with whole coefficients vanish. The shorter is returned.
func (r *rounder) roundPlainly(maxLength int) *row {
	if !r.transform(1) || r.efficacy(1) == 0 {
		return nil
	}
	cut := r.build(1, false, maxLength)
	if cut != nil {
		maxLength = len(cut.index) - 1
	}
	return cmp.Or(r.build(1, true, maxLength), cut)
}

// round returns a violated cut from sign times the sum, or nil. It tries
// dividing the sum by each of several of its coefficients.
func (r *rounder) round(sign float64, maxLength int) *row {
	if !r.transform(sign) {
		return nil
	}
	divisor, best := 1.0, r.efficacy(1)
	try := func(d float64) {
		if e := r.efficacy(d); e > best*1.001 {
			divisor, best = d, e
		}
	}
	r.divisors = r.divisors[:0]
	for k := range r.terms {
		t := &r.terms[k]
		a := math.Abs(t.coefficient)
		if t.integer && t.at > integerTol && a > 1e-4 && len(r.divisors) < maxDivisors && !slices.Contains(r.divisors, a) {
			r.divisors = append(r.divisors, a)
			try(a)
		}
	}
	if best == 0 {
		return nil
	}
	for _, d := range [...]float64{divisor / 2, divisor / 4, divisor / 8} {
		try(d)
	}
	for k := range r.terms {
		if t := &r.terms[k]; t.integer && t.col >= 0 && t.at > integerTol && finite(t.width) {
			r.complement(t)
			if e := r.efficacy(divisor); e > best*1.001 {
				best = e
			} else {
				r.complement(t)
			}
		}
	}
	if best <= minEfficacy {
		return nil
	}
	return r.build(divisor, false, maxLength)
}

// transform writes sign·Σ factor·(row·x − activity) ≤ 0 over terms. It fails
// if a column has no bound to measure it from.
func (r *rounder) transform(sign float64) bool {
	r.terms, r.rhs, r.magnitude = r.terms[:0], 0, 0
	r.integers.reset(len(r.x))
	r.work += 20 * int64(len(r.sum.index))
	for _, m := range r.multiples {
		source, activity := r.rows[m.row], r.activity[m.row]
		t := term{col: -1, row: m.row, direction: 1, bound: variableBound{constant: source.lower}, width: source.upper - source.lower}
		if source.upper-activity < activity-source.lower {
			t.direction, t.bound.constant = -1, source.upper
		}
		t.integer = source.integral && t.bound.constant == math.Trunc(t.bound.constant)
		r.magnitude += math.Abs(m.factor) * source.norm
		r.push(t, -sign*m.factor, activity)
	}
	for _, j := range r.sum.index {
		switch a := sign * r.sum.value[j]; {
		case a == 0:
		case r.model.integer[j]:
			r.integers.add(j, a)
		default:
			t := r.nearestBound(j, a)
			if t.bound.valid {
				r.integers.add(t.bound.col, a*t.bound.slope)
			}
			r.push(t, a, r.x[j])
		}
	}
	for _, j := range r.integers.index {
		t := term{col: j, row: -1, integer: true, direction: 1, bound: variableBound{constant: r.lower[j]}, width: r.upper[j] - r.lower[j]}
		if r.upper[j]-r.x[j] < r.x[j]-r.lower[j] {
			t.direction, t.bound.constant = -1, r.upper[j]
		}
		if a := r.integers.value[j]; a != 0 {
			r.push(t, a, r.x[j])
		}
	}
	return finite(r.rhs)
}

// push adds the term for a times a column or activity with the given value.
func (r *rounder) push(t term, a, value float64) {
	r.rhs -= a * t.bound.constant
	r.magnitude += math.Abs(a) * (1 + math.Abs(t.bound.constant))
	if t.width > 0 {
		t.coefficient, t.at = a*t.direction, max(0, t.direction*(value-r.boundAt(t.bound)))
		r.terms = append(r.terms, t)
	}
}

func (r *rounder) boundAt(b variableBound) float64 {
	if b.valid {
		return b.constant + b.slope*r.x[b.col]
	}
	return b.constant
}

// nearestBound measures a continuous column from the bound nearest to its
// value. On a tie it takes the side from which the term drops out of the cut.
func (r *rounder) nearestBound(j int32, a float64) term {
	below, above := r.tightestBounds(j)
	t := term{col: j, row: -1, direction: 1, bound: below, width: math.Inf(1)}
	toLower, toUpper := r.x[j]-r.boundAt(below), r.boundAt(above)-r.x[j]
	if toUpper < toLower-feasibleTol || toUpper <= toLower+feasibleTol && a < 0 {
		t.direction, t.bound = -1, above
	}
	if !t.bound.valid {
		t.width = r.upper[j] - r.lower[j]
	}
	return t
}

func (r *rounder) tightestBounds(j int32) (below, above variableBound) {
	below.constant, above.constant = r.lower[j], r.upper[j]
	if r.model.varying != nil && r.lower[j] < r.upper[j] {
		v := &r.model.varying[j]
		if v.lower.valid && r.boundAt(v.lower) >= below.constant-feasibleTol {
			below = v.lower
		}
		if v.upper.valid && r.boundAt(v.upper) <= above.constant+feasibleTol {
			above = v.upper
		}
	}
	return below, above
}

// complement measures an integer column from its other bound.
func (r *rounder) complement(t *term) {
	r.rhs -= t.coefficient * t.width
	r.magnitude += math.Abs(t.coefficient) * t.width
	t.bound.constant += t.direction * t.width
	t.coefficient, t.direction, t.at = -t.coefficient, -t.direction, t.width-t.at
}

// rounded returns a term's coefficient in the cut, for the fraction f.
func (t *term) rounded(divisor, f float64) float64 {
	a := t.coefficient / divisor
	if !t.integer {
		return min(a, 0) / (1 - f)
	}
	floor := math.Floor(a)
	return floor + max(0, a-floor-f)/(1-f)
}

// efficacy estimates how deep the cut for a divisor is, or returns zero.
func (r *rounder) efficacy(divisor float64) float64 {
	b := r.rhs / divisor
	f := b - math.Floor(b)
	if f < minFraction || f > 1-minFraction || r.magnitude > 1e9*divisor {
		return 0
	}
	r.work += int64(len(r.terms))
	violation, squares := f-b, 0.0
	for k := range r.terms {
		if t := &r.terms[k]; t.at > 0 {
			violation += t.rounded(divisor, f) * t.at
		}
	}
	if violation < 1e-3 {
		return 0
	}
	r.work += 4 * int64(len(r.terms))
	for k := range r.terms {
		a := r.terms[k].rounded(divisor, f)
		squares += a * a
	}
	return violation / math.Sqrt(squares+zeroTol)
}

// build writes the cut for a divisor in the columns again.
func (r *rounder) build(divisor float64, gomory bool, maxLength int) *row {
	rhs := math.Floor(r.rhs / divisor)
	f := r.rhs/divisor - rhs
	magnitude := r.magnitude / divisor / (1 - f)
	if gomory {
		rhs, magnitude = -1, magnitude/f
	}
	r.cut.reset(len(r.x))
	for k := range r.terms {
		t := &r.terms[k]
		a := t.rounded(divisor, f)
		if gomory {
			a = (a - t.coefficient/divisor) / f
		}
		if a *= t.direction; a == 0 {
			continue
		}
		rhs += a * t.bound.constant
		if t.bound.valid {
			r.cut.add(t.bound.col, -a*t.bound.slope)
		}
		if t.col >= 0 {
			r.cut.add(t.col, a)
		} else {
			r.cut.addRow(r.rows[t.row], a)
		}
	}
	r.work += 20 * int64(len(r.cut.index)+len(r.terms))
	return r.finish(rhs, magnitude, maxLength)
}

// finish makes cut·x ≤ rhs safe to use: it moves tiny coefficients into the
// right-hand side and relaxes that by the rounding errors made so far.
func (r *rounder) finish(rhs, magnitude float64, maxLength int) *row {
	largest, reach := 0.0, 1.0
	for _, j := range r.cut.index {
		if r.lower[j] < r.upper[j] {
			largest = max(largest, math.Abs(r.cut.value[j]))
		}
	}
	for _, j := range r.sum.index {
		if width := r.upper[j] - r.lower[j]; finite(width) {
			reach = max(reach, width)
		}
	}
	length, integral := 0, true
	for _, j := range r.cut.index {
		a := r.cut.value[j]
		kept := a
		if math.Abs(a)*maxDynamism < largest || r.lower[j] == r.upper[j] {
			kept = 0
		} else if math.Abs(a-math.Round(a)) < zeroTol && finite(r.upper[j]-r.lower[j]) {
			kept = math.Round(a)
		}
		if kept != a {
			rhs -= min((a-kept)*r.lower[j], (a-kept)*r.upper[j])
		}
		if r.cut.value[j] = kept; kept != 0 {
			length++
			integral = integral && r.model.integer[j] && kept == math.Trunc(kept)
		}
	}
	rhs += cutMargin * magnitude * min(reach, 1e4)
	if integral {
		rhs = math.Floor(rhs + integerTol)
	}
	if !finite(rhs) || length == 0 || length > maxLength {
		return nil
	}
	cut := r.cut.row(math.Inf(-1), rhs).seal(r.model.integer)
	if cut.violation(r.x) <= minEfficacy*cut.norm {
		return nil
	}
	return cut
}
