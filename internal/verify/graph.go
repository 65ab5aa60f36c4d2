package verify

import (
	"cmp"
	"slices"

	"github.com/tourcut/tourcut/internal/problem"
)

// An edge joins two positions, with u < v.
type edge struct{ u, v int32 }

func joining(u, v int32) edge { return edge{min(u, v), max(u, v)} }

// A graph is undirected, and has for each tour of a problem of three or more
// cities a Hamiltonian cycle of the same cost that uses every fixed edge.
//
// Its vertices are the cities, unless the problem is asymmetric. Then city i is
// the vertices 2i (arrive) and 2i+1 (leave), joined by a fixed edge of no cost,
// and the arc from i to j is the edge between 2i+1 and 2j.
type graph struct {
	problem  *problem.Problem
	vertex   []int32 // by position
	position []int32 // by vertex
}

func (c *checker) readOrder() {
	p := c.problem
	if c.vertex != nil {
		c.refuse("the order is given twice")
	}
	size := p.N
	if p.Asymmetric {
		size *= 2
	}
	c.vertex, c.position = c.permutation("a vertex", size), make([]int32, size)
	for at, v := range c.vertex {
		c.position[v] = int32(at)
	}
	c.duals = duals{vertices: make([]vertex, size), sides: map[int32]side{}, used: map[edge]side{}}
	live := c.open[0].live
	live.forced, live.all = c.edgesOf(p.Fixed), p.Edges == nil
	if live.free = c.edgesOf(p.Edges); p.Asymmetric {
		for v := 0; v < size; v += 2 {
			live.forced = append(live.forced, joining(c.position[v], c.position[v+1]))
		}
	}
	c.take(live.bytes())
}

// edgesOf converts those of the problem's edges that exist, and sorts them.
func (g *graph) edgesOf(steps []problem.Edge) []edge {
	var edges []edge
	for _, step := range steps {
		from, to := step.U, step.V
		if g.problem.Asymmetric {
			from, to = 2*from+1, 2*to
		}
		if g.problem.Cost(step.U, step.V) != problem.Absent {
			edges = append(edges, joining(g.position[from], g.position[to]))
		}
	}
	slices.SortFunc(edges, func(e, f edge) int { return cmp.Or(cmp.Compare(e.u, f.u), cmp.Compare(e.v, f.v)) })
	return slices.Compact(edges)
}

// cost returns problem.Absent for an edge that the graph lacks.
func (g *graph) cost(e edge) int64 {
	from, to := g.vertex[e.u], g.vertex[e.v]
	if !g.problem.Asymmetric {
		return g.problem.Cost(from, to)
	}
	if from&1 == to&1 {
		return problem.Absent
	}
	if from&1 == 0 {
		from, to = to, from
	}
	if from>>1 == to>>1 {
		return 0
	}
	return g.problem.Cost(from>>1, to>>1)
}

// evidentBound returns the bound that needs no step: a fixed edge that does not
// exist leaves no tour, and one or two cities leave at most one.
func evidentBound(p *problem.Problem) int64 {
	if slices.ContainsFunc(p.Fixed, func(e problem.Edge) bool { return p.Cost(e.U, e.V) == problem.Absent }) {
		return noTour
	}
	if p.N > 2 {
		return noBound
	}
	if cost, feasible := p.Length([]int32{0, 1}[:p.N]); feasible {
		return cost
	}
	return noTour
}
