package formulation

import (
	"context"
	"math"
	"slices"

	"github.com/tourcut/tourcut/bnc"
	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/lp"
)

// A model is an integer program whose first columns are a graph's edges. The
// order columns or the flow columns, if any, follow.
type model struct {
	lp.Model
	*graph
	options  bnc.Options // its plug-ins
	subtours *subtours

	ordered, flowing bool
	relaxed          bool // its solutions may have subtours
	restricted       bool // it lacks some tours, so its bound is not the problem's
}

func isDirected(p *problem.Problem, method string) bool {
	return p.Asymmetric || method == MTZ || method == MTZLazy || method == MTZIndicator || method == GG
}

// build makes a method's model of a whole problem, or nil if ctx ends first.
func build(ctx context.Context, p *problem.Problem, method string, threads int) *model {
	g := completeGraph(ctx, p, isDirected(p, method))
	if g == nil {
		return nil
	}
	m := newModel(ctx, p, g, threads)
	if m == nil {
		return nil
	}
	m.Name = method
	switch method {
	case Degree, Loop:
		m.relaxed = true
	case MTZ, MTZLazy, MTZIndicator:
		m.addOrder(ctx, method)
	case GG:
		m.addFlow(ctx)
	default:
		m.forbidSubtours(method == CallbackFractional)
	}
	if ctx.Err() != nil { // rows may be missing
		return nil
	}
	return m
}

// ended polls ctx now and then in a long loop.
func ended(ctx context.Context, step int) bool { return step%4096 == 0 && ctx.Err() != nil }

// newModel has the degree equations and the problem's fixed edges. It is nil
// if ctx ends first.
func newModel(ctx context.Context, p *problem.Problem, g *graph, threads int) *model {
	m := &model{graph: g, subtours: &subtours{graph: g, scratch: make([]subtourScratch, threads)}}
	degree, incoming := 2.0, 0 // the offset of the rows for the edges' second ends
	if g.directed {
		degree, incoming = 1, g.n
	}
	m.Cols, m.Rows = make([]lp.Column, len(g.edges)), make([]lp.Row, g.n+incoming)
	for i := range m.Rows {
		m.Rows[i].Lower, m.Rows[i].Upper = degree, degree
	}
	for k, e := range g.edges {
		if ended(ctx, k) {
			return nil
		}
		m.Cols[k] = lp.Column{Cost: float64(p.Cost(e.U, e.V)), Upper: 1, Integer: true}
		put(&m.Rows[e.U], int32(k), 1)
		put(&m.Rows[incoming+int(e.V)], int32(k), 1)
	}
	if m.dearest() > largeCost {
		m.levelCosts(incoming)
	}
	for _, e := range p.Fixed {
		r := lp.Row{Lower: 1, Upper: 1}
		if k, found := g.find(e.U, e.V); found {
			put(&r, k, 1)
		}
		if k, found := g.find(e.V, e.U); found && g.directed && !p.Asymmetric {
			put(&r, k, 1)
		}
		m.Rows = append(m.Rows, r)
	}
	return m
}

func put(r *lp.Row, col int32, value float64) {
	r.Index, r.Value = append(r.Index, col), append(r.Value, value)
}

func (m *model) dearest() float64 {
	dearest := 0.0
	for _, c := range m.Cols {
		dearest = max(dearest, math.Abs(c.Cost))
	}
	return dearest
}

// isExact reports whether a float64 holds the cost of every solution exactly.
func (m *model) isExact() bool { return m.dearest()*float64(m.n)+math.Abs(m.Offset) <= 1<<52 }

// largeCost is the size from which the simplex may overlook a difference of 1.
const largeCost = 1e7

// levelCosts moves what the edges at a city have in common into the offset,
// which by the degree equations changes no solution's cost. Large costs that
// differ little become small ones. The last city may be a path's hub, whose
// costs are unlike the rest: it has no say at first, and is then levelled first.
func (m *model) levelCosts(incoming int) {
	last := int32(m.n - 1)
	cheapest := func(r *lp.Row, ignoreLast bool) float64 {
		least := math.Inf(1)
		for _, k := range r.Index {
			if e := m.edges[k]; !ignoreLast || e.U != last && e.V != last {
				least = min(least, m.Cols[k].Cost)
			}
		}
		return least
	}
	subtract := func(r *lp.Row, amount float64) {
		if !math.IsInf(amount, 1) {
			for _, k := range r.Index {
				m.Cols[k].Cost -= amount
			}
			m.Offset += amount * r.Lower
		}
	}
	halves := make([]float64, len(m.Rows))
	for i := range m.Rows {
		halves[i] = math.Floor(cheapest(&m.Rows[i], true) / 2)
	}
	for i, half := range halves {
		subtract(&m.Rows[i], half)
	}
	for city := m.n - 1; city >= 0; city-- {
		for _, r := range []*lp.Row{&m.Rows[city], &m.Rows[incoming+city]} {
			subtract(r, cheapest(r, false))
		}
	}
}

// order returns the column of u(city), for any city but 0.
func (m *model) order(city int32) int32 { return int32(len(m.edges)) + city - 1 }

// addOrder adds Miller, Tucker and Zemlin's positions 2 ≤ u ≤ n, which must
// grow along every arc that avoids city 0.
func (m *model) addOrder(ctx context.Context, method string) {
	m.ordered = true
	n := float64(m.n)
	m.Cols = slices.Grow(m.Cols, m.n-1)
	for range m.n - 1 {
		m.Cols = append(m.Cols, lp.Column{Lower: 2, Upper: n})
	}
	if method == MTZLazy {
		m.options.Enforcer, m.options.Separators = lazyOrder{m}, []bnc.Separator{lazyOrder{m}}
		return
	}
	if method == MTZ {
		m.Rows = slices.Grow(m.Rows, len(m.edges))
	}
	for k, e := range m.edges {
		switch {
		case ended(ctx, k):
			return
		case e.U == 0 || e.V == 0:
		case method == MTZ:
			m.Rows = append(m.Rows, m.orderRow(int32(k)))
		default:
			r := lp.Row{Lower: 1, Upper: math.Inf(1), Index: []int32{m.order(e.V), m.order(e.U)}, Value: []float64{1, -1}}
			m.Indicators = append(m.Indicators, lp.Indicator{Col: int32(k), Active: true, Row: r})
		}
	}
}

// orderRow is u(i) − u(j) + n·x(i,j) ≤ n − 1 for arc k.
func (m *model) orderRow(k int32) lp.Row {
	e, n := m.edges[k], float64(m.n)
	return lp.Row{Lower: math.Inf(-1), Upper: n - 1, Index: []int32{m.order(e.U), m.order(e.V), k}, Value: []float64{1, -1, n}}
}

// lazyOrder adds the rows of addOrder when a point violates them.
type lazyOrder struct{ *model }

func (l lazyOrder) Enforce(dst []lp.Row, p *bnc.Point) []lp.Row { return l.Separate(dst, p) }

func (l lazyOrder) Separate(dst []lp.Row, p *bnc.Point) []lp.Row {
	// Around a subtour the violations add up to its size, so one is at least 1.
	const tolerance = 1e-3
	n := float64(l.n)
	for k, e := range l.edges {
		if p.X[k] > 0 && e.U != 0 && e.V != 0 && p.X[l.order(e.U)]-p.X[l.order(e.V)]+n*p.X[k] > n-1+tolerance {
			dst = append(dst, l.orderRow(int32(k)))
		}
	}
	return dst
}

// flow returns the column of y on arc k.
func (m *model) flow(k int32) int32 { return int32(len(m.edges)) + k }

// addFlow adds Gavish and Graves's commodity: city 0 sends n − 1 units, every
// other city keeps one, and only arcs in use carry any.
func (m *model) addFlow(ctx context.Context) {
	m.flowing = true
	capacity := float64(m.n - 1)
	balance := make([]lp.Row, m.n) // inflow − outflow
	for city := range balance {
		balance[city].Lower, balance[city].Upper = 1, 1
	}
	balance[0].Lower, balance[0].Upper = -capacity, -capacity
	m.Cols, m.Rows = slices.Grow(m.Cols, len(m.edges)), slices.Grow(m.Rows, len(m.edges)+m.n)
	for k, e := range m.edges {
		if ended(ctx, k) {
			return
		}
		y := m.flow(int32(k))
		column := lp.Column{Upper: math.Inf(1)}
		if e.V == 0 { // nothing returns
			column.Upper = 0
		}
		m.Cols = append(m.Cols, column)
		m.Rows = append(m.Rows, lp.Row{Lower: math.Inf(-1), Index: []int32{y, int32(k)}, Value: []float64{1, -capacity}})
		put(&balance[e.V], y, 1)
		put(&balance[e.U], y, -1)
	}
	m.Rows = append(m.Rows, balance...)
}

func (m *model) forbidSubtours(fractional bool) {
	m.options.Enforcer = m.subtours
	if fractional {
		m.options.Separators = []bnc.Separator{m.subtours}
	}
}

// values returns the solution that stands for a tour, or nil if there is none.
func (m *model) values(tour []int32) []float64 {
	if tour == nil {
		return nil
	}
	x := make([]float64, len(m.Cols))
	depot := slices.Index(tour, 0)
	for step := range m.n {
		u, v := tour[(depot+step)%m.n], tour[(depot+step+1)%m.n]
		k, found := m.find(u, v)
		if !found {
			return nil
		}
		x[k] = 1
		switch {
		case m.ordered && u != 0:
			x[m.order(u)] = float64(step + 1)
		case m.flowing:
			x[m.flow(k)] = float64(m.n - 1 - step)
		}
	}
	return x
}
