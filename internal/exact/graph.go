package exact

import (
	"slices"

	"github.com/tourcut/tourcut/internal/problem"
)

// An edge joins two cities of a graph, with u < v.
type edge struct{ u, v int32 }

func between(u, v int32) edge { return edge{min(u, v), max(u, v)} }

func (e edge) key() uint64 { return uint64(e.u)<<32 | uint64(e.v) }

// A graph is the symmetric problem that the solver works on, with its cities
// numbered along a good tour.
//
// An asymmetric problem is doubled (Jonker and Volgenant, 1983): its city i
// becomes the vertices 2i, where tours arrive, and 2i+1, where they leave,
// joined by a fixed edge of cost zero. The arc from i to j is the edge from
// 2i+1 to 2j, and no other edge exists.
type graph struct {
	p      *problem.Problem
	n      int
	vertex []int32 // by city: the problem's city, or the vertex if doubled
	city   []int32 // by vertex
	fixed  []edge
	boxes  *boxTree // nil without geometry
}

// newGraph numbers the cities along order, a permutation of the problem's.
func newGraph(p *problem.Problem, order []int32) *graph {
	g := &graph{p: p, vertex: slices.Clone(order)}
	if p.Asymmetric {
		g.vertex = g.vertex[:0]
		for _, i := range order {
			g.vertex = append(g.vertex, 2*i, 2*i+1)
		}
	}
	g.n = len(g.vertex)
	g.city = make([]int32, g.n)
	for city, v := range g.vertex {
		g.city[v] = int32(city)
	}
	for _, e := range p.Fixed {
		g.fixed = append(g.fixed, g.edgeOf(e.U, e.V))
	}
	if p.Asymmetric {
		for u := int32(0); int(u) < g.n; u += 2 {
			g.fixed = append(g.fixed, edge{u, u + 1})
		}
	} else if p.Points != nil {
		g.boxes = newBoxTree(p.Points, g.vertex)
	}
	g.fixed = g.distinct(g.fixed)
	return g
}

// cost returns the cost between two different cities, or problem.Absent.
func (g *graph) cost(u, v int32) int64 {
	a, b := g.vertex[u], g.vertex[v]
	switch {
	case !g.p.Asymmetric:
		return g.p.Cost(a, b)
	case a^b == 1:
		return 0
	case (a^b)&1 == 0:
		return problem.Absent
	case a&1 == 1:
		return g.p.Cost(a>>1, b>>1)
	}
	return g.p.Cost(b>>1, a>>1)
}

func (g *graph) isAbsent(e edge) bool { return g.cost(e.u, e.v) == problem.Absent }

// edgeOf returns the edge that stands for the problem's step from i to j.
func (g *graph) edgeOf(i, j int32) edge {
	if g.p.Asymmetric {
		i, j = 2*i+1, 2*j
	}
	return between(g.city[i], g.city[j])
}

// stepOf undoes edgeOf. It reports false for the edge inside a doubled city.
func (g *graph) stepOf(e edge) (problem.Edge, bool) {
	a, b := g.vertex[e.u], g.vertex[e.v]
	if !g.p.Asymmetric {
		return problem.Edge{U: a, V: b}, true
	}
	if a&1 == 0 {
		a, b = b, a
	}
	return problem.Edge{U: a >> 1, V: b >> 1}, a^b != 1
}

// tourOf returns the problem's tour that n edges form, or nil if they form none.
func (g *graph) tourOf(edges []edge) []int32 {
	if len(edges) != g.n {
		return nil
	}
	ends, degree := make([][2]int32, g.n), make([]int8, g.n)
	for _, e := range edges {
		if degree[e.u] == 2 || degree[e.v] == 2 {
			return nil
		}
		ends[e.u][degree[e.u]], ends[e.v][degree[e.v]] = e.v, e.u
		degree[e.u]++
		degree[e.v]++
	}
	cycle, before, at := []int32{0}, int32(0), min(ends[0][0], ends[0][1])
	for at != 0 {
		cycle = append(cycle, at)
		before, at = at, ends[at][0]^ends[at][1]^before
	}
	if len(cycle) != g.n {
		return nil
	}
	return g.citiesOf(cycle)
}

// citiesOf turns a cycle or path of the graph, which must hold both halves of
// each doubled city side by side, into the problem's cities in order of travel.
func (g *graph) citiesOf(walk []int32) []int32 {
	cities := make([]int32, 0, len(walk))
	for _, at := range walk {
		if !g.p.Asymmetric {
			cities = append(cities, g.vertex[at])
		} else if at&1 == 0 {
			cities = append(cities, g.vertex[at]>>1)
		}
	}
	// A forward walk passes from an even city to its other half, and from an odd
	// city to anything else.
	if g.p.Asymmetric && (walk[0]&1 == 0) != (walk[0]^walk[1] == 1) {
		slices.Reverse(cities)
	}
	return cities
}

// distinct sorts edges, in linear time, and drops repeats.
func (g *graph) distinct(edges []edge) []edge {
	first := make([]int32, g.n+1)
	pass := func(dst, src []edge, digit func(edge) int32) {
		clear(first)
		for _, e := range src {
			first[digit(e)+1]++
		}
		for v := range g.n {
			first[v+1] += first[v]
		}
		for _, e := range src {
			dst[first[digit(e)]] = e
			first[digit(e)]++
		}
	}
	byV := make([]edge, len(edges))
	pass(byV, edges, func(e edge) int32 { return e.v })
	pass(edges, byV, func(e edge) int32 { return e.u })
	return slices.Compact(edges)
}
