package formulation

import (
	"cmp"
	"context"
	"slices"

	"github.com/tourcut/tourcut/internal/problem"
)

// A graph numbers the edges that a model has columns for, in order of their
// ends. An undirected edge has U < V.
type graph struct {
	n        int
	directed bool
	edges    []problem.Edge
	first    []int32 // by city: its first edge as U; one more entry ends the last
}

// newGraph takes edges in any order, with repeats. If it is directed and the
// problem is not, each edge becomes two arcs.
func newGraph(p *problem.Problem, directed bool, edges []problem.Edge) *graph {
	g := &graph{n: p.N, directed: directed}
	for _, e := range edges {
		if e.U == e.V || p.Cost(e.U, e.V) == problem.Absent {
			continue
		}
		g.edges = append(g.edges, g.orient(e))
		if directed && !p.Asymmetric {
			g.edges = append(g.edges, problem.Edge{U: e.V, V: e.U})
		}
	}
	slices.SortFunc(g.edges, compareEdges)
	g.edges = slices.Compact(g.edges)
	return g.index()
}

// completeGraph has every edge that exists. It is nil if ctx ends first.
func completeGraph(ctx context.Context, p *problem.Problem, directed bool) *graph {
	if p.Edges != nil {
		return newGraph(p, directed, p.Edges)
	}
	g := &graph{n: p.N, directed: directed}
	for u := range int32(p.N) {
		if ctx.Err() != nil {
			return nil
		}
		for v := range int32(p.N) {
			if (u < v || directed && u > v) && (!p.Sparse || p.Cost(u, v) != problem.Absent) {
				g.edges = append(g.edges, problem.Edge{U: u, V: v})
			}
		}
	}
	return g.index()
}

func compareEdges(a, b problem.Edge) int { return cmp.Or(cmp.Compare(a.U, b.U), cmp.Compare(a.V, b.V)) }

func (g *graph) index() *graph {
	g.first = make([]int32, g.n+1)
	for _, e := range g.edges {
		g.first[e.U+1]++
	}
	for u := range g.n {
		g.first[u+1] += g.first[u]
	}
	return g
}

func (g *graph) orient(e problem.Edge) problem.Edge {
	if !g.directed && e.U > e.V {
		return problem.Edge{U: e.V, V: e.U}
	}
	return e
}

// find returns the number of the edge from u to v, if the graph has it.
func (g *graph) find(u, v int32) (int32, bool) {
	e := g.orient(problem.Edge{U: u, V: v})
	k, found := slices.BinarySearchFunc(g.edges[g.first[e.U]:g.first[e.U+1]], e, compareEdges)
	return g.first[e.U] + int32(k), found
}

// cycles splits an integral solution of the degree equations into its cycles,
// each in order of travel. The first starts at city 0.
func (g *graph) cycles(x []float64) [][]int32 {
	links := make([][2]int32, g.n) // a directed graph uses only the first
	degree := make([]int8, g.n)
	link := func(u, v int32) {
		links[u][degree[u]] = v
		degree[u]++
	}
	for k, e := range g.edges {
		if x[k] > 0.5 {
			if link(e.U, e.V); !g.directed {
				link(e.V, e.U)
			}
		}
	}
	var cycles [][]int32
	seen := make([]bool, g.n)
	for start := range int32(g.n) {
		var cycle []int32
		for v := start; !seen[v]; {
			seen[v], cycle = true, append(cycle, v)
			if next := links[v]; g.directed || !seen[next[0]] {
				v = next[0]
			} else {
				v = next[1]
			}
		}
		if cycle != nil {
			cycles = append(cycles, cycle)
		}
	}
	return cycles
}

func edgesOf(tour []int32) []problem.Edge {
	edges := make([]problem.Edge, len(tour))
	for k, u := range tour {
		edges[k] = problem.Edge{U: u, V: tour[(k+1)%len(tour)]}
	}
	return edges
}
