package bench

import (
	"fmt"
	"math"
	"slices"

	"github.com/tourcut/tourcut/internal/figure"
)

// A Measure is what methods are compared by.
type Measure string

// The measures.
const (
	Time   Measure = "time"   // seconds to a proof; a run without one fails
	Length Measure = "length" // the tour's length; a run without a tour fails
)

// leastSeconds keeps ratios finite where a time was rounded to zero.
const leastSeconds = 1e-6

// solved reports whether the run finished its proof within its time limit.
func (r Record) solved() bool {
	finished := r.Status == "optimal" || r.Status == "infeasible" || r.Status == "relaxation"
	return finished && !math.IsNaN(r.Seconds) && (math.IsNaN(r.TimeLimit) || r.Seconds <= r.TimeLimit)
}

// value returns the run's measure, or +Inf if it failed.
func (r Record) value(m Measure) float64 {
	switch {
	case m == Time && r.solved():
		return max(r.Seconds, leastSeconds)
	case m == Length && !math.IsNaN(r.Length):
		return r.Length
	}
	return math.Inf(1)
}

// A Comparison holds the cases, each an instance with a seed, that every method has run.
type Comparison struct {
	Methods []string   // in order of appearance
	cases   [][]Record // by case, then method
	Partial int        // cases left out because some method has not run them
}

// Compare groups records by case.
func Compare(records []Record) *Comparison {
	c := &Comparison{}
	var order []Key
	byCase := map[Key][]Record{}
	for _, r := range records {
		if !slices.Contains(c.Methods, r.Method) {
			c.Methods = append(c.Methods, r.Method)
		}
		key := Key{Instance: r.Instance, Seed: r.Seed}
		if byCase[key] == nil {
			order = append(order, key)
		}
		byCase[key] = append(byCase[key], r)
	}
	for _, key := range order {
		runs := byCase[key]
		if len(runs) < len(c.Methods) {
			c.Partial++
			continue
		}
		slices.SortFunc(runs, func(a, b Record) int { return slices.Index(c.Methods, a.Method) - slices.Index(c.Methods, b.Method) })
		c.cases = append(c.cases, runs)
	}
	return c
}

// Cases returns the number of cases compared.
func (c *Comparison) Cases() int { return len(c.cases) }

// ratios returns, in ascending order, the method's measure over the best one
// of each case in which it did not fail. Written as 1 + (v − best)/|best|, the
// ratio also makes sense for negative lengths.
func (c *Comparison) ratios(method int, m Measure) []float64 {
	var ratios []float64
	for _, runs := range c.cases {
		v, best := runs[method].value(m), math.Inf(1)
		for _, r := range runs {
			best = min(best, r.value(m))
		}
		switch {
		case math.IsInf(v, 1):
		case v == best:
			ratios = append(ratios, 1)
		case best != 0:
			ratios = append(ratios, 1+(v-best)/math.Abs(best))
		}
	}
	slices.Sort(ratios)
	return ratios
}

// A Summary describes one method over all cases.
type Summary struct {
	Method        string
	Solved, Tours int
	// Seconds is exp(mean(ln(t + shift))) − shift. A run that an error or the
	// time limit cut short counts as the whole limit.
	Seconds float64
	// Excess is the mean share by which its tours exceed each case's best; NaN without tours.
	Excess float64
}

// Summaries returns a Summary for each method.
func (c *Comparison) Summaries(shift float64) []Summary {
	summaries := make([]Summary, len(c.Methods))
	for k, method := range c.Methods {
		s := Summary{Method: method}
		for _, runs := range c.cases {
			r := runs[k]
			seconds := r.Seconds
			if r.solved() {
				s.Solved++
			} else if !math.IsNaN(r.TimeLimit) && (r.Status != "feasible" || math.IsNaN(seconds) || seconds > r.TimeLimit) {
				seconds = r.TimeLimit
			}
			s.Seconds += math.Log(max(seconds, leastSeconds)+shift) / float64(len(c.cases))
		}
		s.Seconds = math.Exp(s.Seconds) - shift
		ratios := c.ratios(k, Length)
		for _, ratio := range ratios {
			s.Excess += ratio - 1
		}
		s.Tours = len(ratios)
		s.Excess /= float64(s.Tours)
		summaries[k] = s
	}
	return summaries
}

// Profile charts, for each method and factor τ, the share of cases in which
// its measure is at most τ times the best method's.
func (c *Comparison) Profile(m Measure) *figure.Chart {
	chart := &figure.Chart{
		Title:    "Performance profile: time to a proof",
		Subtitle: fmt.Sprintf("%d runs of each method", len(c.cases)),
		XLabel:   "time as a multiple of the fastest method's",
		YLabel:   "share of runs",
		LogX:     m == Time,
		YMax:     1,
	}
	end := 2.0
	if m == Length {
		chart.Title, chart.XLabel, end = "Performance profile: tour length", "length as a multiple of the shortest found", 1.001
	}
	for k, method := range c.Methods {
		points := []figure.Point{{X: 1}}
		for i, ratio := range c.ratios(k, m) {
			if points[len(points)-1].X < ratio {
				points = append(points, figure.Point{X: ratio})
			}
			points[len(points)-1].Y = float64(i+1) / float64(len(c.cases))
			end = max(end, math.Pow(ratio, 1.05))
		}
		chart.Series = append(chart.Series, figure.Series{Name: method, Points: points})
	}
	for k, s := range chart.Series {
		chart.Series[k].Points = append(chart.Series[k].Points, figure.Point{X: end, Y: s.Points[len(s.Points)-1].Y})
	}
	return chart
}

// Select returns the records of the given methods, in that order.
func Select(records []Record, methods []string) ([]Record, error) {
	var selected []Record
	for k, method := range methods {
		before := len(selected)
		for _, r := range records {
			if r.Method == method {
				selected = append(selected, r)
			}
		}
		if len(selected) == before {
			return nil, fmt.Errorf("no run has the method %q", method)
		}
		if slices.Index(methods, method) < k {
			return nil, fmt.Errorf("the method %q is listed twice", method)
		}
	}
	return selected, nil
}
