package formulation

import (
	"math"

	"github.com/tourcut/tourcut/bnc"
	"github.com/tourcut/tourcut/cuts"
	"github.com/tourcut/tourcut/lp"
)

// subtours is the plug-in for x(E(S)) ≤ |S| − 1, where E(S) holds the edges
// with both ends in the set S (Dantzig, Fulkerson and Johnson, 1954).
type subtours struct {
	graph   *graph
	scratch []subtourScratch // by worker
}

type subtourScratch struct {
	finder  cuts.Finder
	support []cuts.Edge
	inside  []bool
}

// Enforce rejects an integral point with more than one cycle.
func (s *subtours) Enforce(dst []lp.Row, p *bnc.Point) []lp.Row {
	return s.scratch[p.Worker].rows(dst, s.graph, s.graph.cycles(p.X), 1, p.Upper)
}

// Separate cuts off a fractional point by its components, or if it is
// connected by its minimum cuts.
func (s *subtours) Separate(dst []lp.Row, p *bnc.Point) []lp.Row {
	w := &s.scratch[p.Worker]
	w.support = w.support[:0]
	for k, e := range s.graph.edges {
		if p.X[k] > 1e-9 {
			w.support = append(w.support, cuts.Edge{U: e.U, V: e.V, X: p.X[k]})
		}
	}
	support := cuts.Graph{N: s.graph.n, Edges: w.support}
	if components := w.finder.Components(support); components != nil {
		return w.rows(dst, s.graph, components, 1, p.Upper)
	}
	return w.rows(dst, s.graph, w.finder.Subtours(support), 0, p.Upper)
}

// rows appends the row of each set, unless there are no more than harmless.
func (w *subtourScratch) rows(dst []lp.Row, g *graph, sets [][]int32, harmless int, upper []float64) []lp.Row {
	if len(sets) > harmless {
		for _, set := range sets {
			dst = append(dst, w.sparsestRow(g, set, upper))
		}
	}
	return dst
}

// sparsestRow returns a set's constraint in the form with the fewer edges that
// are still usable: as row does, or by the edges that leave the set.
func (w *subtourScratch) sparsestRow(g *graph, set []int32, upper []float64) lp.Row {
	inner := w.row(g, set)
	usable := 0
	for _, k := range inner.Index {
		usable += int(upper[k])
	}
	if usable <= 30 { // too short to be worth the scan
		return inner
	}
	leaving := lp.Row{Lower: 2, Upper: math.Inf(1)}
	if g.directed {
		leaving.Lower = 1
	}
	for _, city := range set {
		w.inside[city] = true
	}
	defer clear(w.inside)
	for k, e := range g.edges {
		if w.inside[e.U] != w.inside[e.V] && (!g.directed || w.inside[e.U]) {
			if usable -= int(upper[k]); usable <= 0 {
				return inner
			}
			put(&leaving, int32(k), 1)
		}
	}
	return leaving
}

// row returns the constraint of a set. Given the degree equations, a set and
// its complement say the same, and the smaller has fewer nonzeros.
func (w *subtourScratch) row(g *graph, set []int32) lp.Row {
	if w.inside == nil {
		w.inside = make([]bool, g.n)
	}
	for _, city := range set {
		w.inside[city] = true
	}
	if 2*len(set) > g.n {
		set = make([]int32, 0, g.n-len(set))
		for city, inside := range w.inside {
			if w.inside[city] = !inside; !inside {
				set = append(set, int32(city))
			}
		}
	}
	r := lp.Row{Lower: math.Inf(-1), Upper: float64(len(set) - 1)}
	for _, city := range set {
		for k := g.first[city]; k < g.first[city+1]; k++ {
			if w.inside[g.edges[k].V] {
				put(&r, k, 1)
			}
		}
	}
	for _, city := range set {
		w.inside[city] = false
	}
	return r
}
