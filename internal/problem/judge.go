package problem

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/tourcut/tourcut/internal/text"
	"github.com/tourcut/tourcut/tsplib"
)

// A Value is a length in the instance's own unit.
type Value struct {
	Float float64 // always set
	Int   int64   // the same with every digit, if Exact
	Exact bool
}

func exactly(v int64) Value { return Value{Float: float64(v), Int: v, Exact: true} }

// String returns the value in full, as a JSON number.
func (v Value) String() string {
	if v.Exact {
		return strconv.FormatInt(v.Int, 10)
	}
	return text.FormatNumber(v.Float)
}

// MarshalJSON writes the value as a number.
func (v Value) MarshalJSON() ([]byte, error) { return []byte(v.String()), nil }

// A Sum adds up distances, exactly for as long as they are integers that fit.
// The zero Sum is empty.
type Sum struct {
	whole      int64
	real, lost float64 // Neumaier's compensated sum
	inexact    bool
}

// Add adds a finite distance. A total beyond float64 stays at its largest value.
func (s *Sum) Add(d float64) {
	if s.inexact = s.inexact || d != math.Floor(d) || math.Abs(d) > 1<<53 || math.Abs(s.real) > 1<<62; !s.inexact {
		s.whole += int64(d)
	}
	total := s.real + d
	switch {
	case total > math.MaxFloat64:
		total, s.lost = math.MaxFloat64, 0
	case math.Abs(s.real) >= math.Abs(d):
		s.lost += s.real - total + d
	default:
		s.lost += d - total + s.real
	}
	s.real = total
}

// Value returns the total so far.
func (s *Sum) Value() Value {
	if s.inexact {
		return Value{Float: min(s.real+s.lost, math.MaxFloat64)}
	}
	return exactly(s.whole)
}

func checkOrder(inst *tsplib.Instance, order []int) error {
	visited := make([]bool, inst.Size())
	for _, city := range order {
		if city < 0 || city >= len(visited) {
			return fmt.Errorf("the tour has city %d, which is not within 0 to %d", city, len(visited)-1)
		}
		if visited[city] {
			return fmt.Errorf("the tour visits city %q twice", inst.Label(city))
		}
		visited[city] = true
	}
	if missing := slices.Index(visited, false); missing >= 0 {
		return fmt.Errorf("the tour misses city %q", inst.Label(missing))
	}
	return nil
}

// Measure returns the length of a route from the instance's own distances. It
// fails, naming the cause, unless the order visits each city once, has the ends
// of a path where they belong, keeps to the roads and uses every fixed edge.
func (r *Reduction) Measure(order []int) (Value, error) {
	inst, n := r.Instance, r.Instance.Size()
	if err := checkOrder(inst, order); err != nil {
		return Value{}, err
	}
	legs := n
	if route := r.Route; route.Path {
		legs--
		if route.Start != Free && order[0] != route.Start {
			return Value{}, fmt.Errorf("the path starts at %q, not at %q", inst.Label(order[0]), inst.Label(route.Start))
		}
		if route.End != Free && order[n-1] != route.End {
			return Value{}, fmt.Errorf("the path ends at %q, not at %q", inst.Label(order[n-1]), inst.Label(route.End))
		}
	}
	var sum Sum
	next := make([]int32, n) // successor plus one
	for k, from := range order[:legs] {
		to := order[(k+1)%n]
		d := inst.Distance(from, to)
		if math.IsInf(d, 1) {
			return Value{}, fmt.Errorf("there is no road from %q to %q", inst.Label(from), inst.Label(to))
		}
		sum.Add(d)
		next[from] = int32(to) + 1
	}
	for _, e := range inst.Fixed {
		if int(next[e.From]) != e.To+1 && (!inst.Symmetric() || int(next[e.To]) != e.From+1) {
			return Value{}, fmt.Errorf("the tour does not use the fixed edge from %q to %q", inst.Label(e.From), inst.Label(e.To))
		}
	}
	length := sum.Value()
	if !inst.Integral() {
		length = Value{Float: length.Float}
	}
	return length, nil
}

// exact reports whether costs are the distances themselves, stand-ins apart.
func (r *Reduction) exact() bool { return r.factor == 1 && r.Instance.Integral() }

// standInsIn returns how many stand-ins a tour that costs this much must use.
func (r *Reduction) standInsIn(cost int64) int64 {
	excess, each := cost-int64(r.Problem.N)*r.highest, r.ceiling-r.highest
	if r.standIn == 0 || r.dropped || excess <= 0 || each <= 0 {
		return 0
	}
	return (excess + each - 1) / each
}

// Length turns a tour's cost into the instance's unit, for showing progress. It
// is as near as rounding allows; Measure gives the length itself.
func (r *Reduction) Length(cost int64) Value {
	standIns := r.standInsIn(cost)
	if standIns == 0 && r.exact() {
		return exactly(cost)
	}
	return Value{Float: min(float64(cost-standIns*r.ceiling)/r.factor+float64(standIns)*r.standIn, math.MaxFloat64)}
}

// Bound turns a lower bound on the Problem's tours into one on the routes of
// the instance, allowing for rounding and for stand-ins.
func (r *Reduction) Bound(cost int64) Value {
	n := float64(r.Problem.N)
	cost = max(cost, -1<<62) // no tour costs less, and a lower figure could overflow
	bound := r.Length(cost)
	if !bound.Exact {
		bound.Float -= r.roundedUp * n / r.factor
		if !r.decimal || r.standInsIn(cost) > 0 {
			bound.Float -= (1 - shrink) * math.Abs(bound.Float)
		}
	}
	if r.dropped && r.droppedBound() < bound.Float {
		bound = Value{Float: r.droppedBound()}
	}
	if !r.signed && bound.Float < 0 {
		return Value{Exact: bound.Exact}
	}
	return bound
}

// droppedBound is a lower bound on the routes that use a dropped stand-in.
func (r *Reduction) droppedBound() float64 {
	return r.standIn*shrink + float64(r.Problem.N)*float64(r.lowest-1)/r.factor
}

// A Verdict is a solver's outcome in the user's terms.
type Verdict struct {
	Order      []int // nil if there is no tour
	Length     Value // of Order
	Bound      Value // if HasBound; never above Length
	HasBound   bool
	Gap        float64 // (Length − Bound)/|Length|, given both; the divisor is |Bound| if Length is 0
	Optimal    bool
	Infeasible bool
}

// Judge decides what a solver has shown, given its tour (or nil), its lower
// bound (or math.MinInt64, which is run.NoBound) and whether it proved that the
// Problem has no tour. The length is measured anew, and is optimal if the bound
// reaches it: exactly for integers that fit a cost, and within Tolerance
// otherwise. An error means a fault in the solver.
func (r *Reduction) Judge(tour []int32, bound int64, infeasible bool) (Verdict, error) {
	var v Verdict
	if tour == nil && infeasible {
		if r.dropped { // only tours through a stand-in remain
			return Verdict{Bound: Value{Float: r.droppedBound()}, HasBound: true}, nil
		}
		return Verdict{Infeasible: true}, nil
	}
	if v.HasBound = bound != math.MinInt64; v.HasBound {
		v.Bound = r.Bound(bound)
	}
	if tour == nil {
		return v, nil
	}
	cost, feasible := r.Problem.Length(tour)
	if !feasible || infeasible || bound > cost {
		return Verdict{}, fmt.Errorf("internal error: a solver gave a tour (feasible: %t, cost %d) at odds with its proof (infeasible: %t, bound %d)",
			feasible, cost, infeasible, bound)
	}
	v.Order = r.Order(tour)
	var err error
	if v.Length, err = r.Measure(v.Order); err != nil {
		return Verdict{}, fmt.Errorf("internal error: %w", err)
	}
	if !v.HasBound {
		return v, nil
	}
	short, allowed := v.Length.Float-v.Bound.Float, Tolerance*math.Abs(v.Length.Float)
	switch {
	case v.Length.Exact && v.Bound.Exact:
		if allowed = 0; v.Bound.Int < v.Length.Int {
			short = max(short, 1) // the floats may be too coarse to differ
		}
	case r.decimal && bound == cost && r.standIn == 0:
		short = 0 // the costs are the decimals as written; only their binary sum is off
	}
	if v.Optimal = short <= allowed; short <= 0 {
		v.Bound = v.Length
	} else if v.Length.Float != 0 {
		v.Gap = min(short/math.Abs(v.Length.Float), math.MaxFloat64)
	} else {
		v.Gap = 1
	}
	return v, nil
}
