package search

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/tourcut/tourcut/internal/neighbor"
	"github.com/tourcut/tourcut/internal/problem"
)

// noNode marks an empty place in a table of nodes.
const noNode int32 = -1

// A graph is a problem as Lin–Kernighan and the crossover see it: symmetric,
// complete, and numbered for the cache.
//
// An asymmetric problem is doubled (Jonker and Volgenant, 1983): city c is
// entered at node 2c and left at node 2c+1, and a fixed edge joins the two.
// A fixed edge costs −penalty and an absent one +penalty, so that the gain
// criterion alone keeps the first and drives out the second.
type graph struct {
	n        int32
	p        *problem.Problem
	city     []int32           // by node
	copies   map[int32][]int32 // by city: cities at the same point that have no node and follow it
	points   []problem.Point   // by node, or nil; the hub has none
	hub      int32             // the nodes from this one on belong to the hub
	tree     *neighbor.Tree    // over points
	mates    [][2]int32        // by node: its fixed neighbours; nil if no edge is fixed
	penalty  int64
	planar   bool // costs are the points' rounded distances
	directed bool
	// If p is in reduced costs, constant is what they take off every tour, and
	// assigned gives each city's successor in the assignment, or noNode.
	constant int64
	assigned []int32
	memo     []atomic.Int64 // recent values of a cost function; see remembered

	// The candidates of node v, best first, are near[first[v]:first[v+1]].
	first, near []int32
	nearCost    []int64
}

// newGraph prepares p, with the given candidate edges or else near neighbours.
// If ctx ends first, the graph has no candidates and ok is false.
func newGraph(ctx context.Context, p *problem.Problem, candidates []problem.Edge, threads int) (g *graph, ok bool) {
	g = &graph{p: p, directed: p.Asymmetric}
	if p.Asymmetric && p.Matrix != nil && p.N <= assignmentLimit {
		g.p, g.constant, g.assigned = reduce(ctx, p)
	}
	g.number()
	g.n = int32(len(g.city))
	g.penalty, g.hub = penaltyFor(int(g.n)), g.n
	for hub := hubOf(g.p); g.city[g.hub-1] == hub; {
		g.hub--
	}
	g.fix()
	if !g.planar && p.Matrix == nil && g.n <= memoLimit {
		g.memo = make([]atomic.Int64, memoWays*g.n)
	}
	if ctx.Err() != nil {
		return g, false
	}
	if g.points != nil {
		if g.tree = neighbor.NewTree(ctx, g.points); g.tree == nil {
			return g, false
		}
	}
	if len(candidates) > 0 {
		g.adopt(candidates)
		return g, true
	}
	return g, g.findCandidates(ctx, threads)
}

func (g *graph) number() {
	p := g.p
	switch {
	case g.directed:
		g.city = make([]int32, 2*p.N)
		for v := range g.city {
			g.city[v] = int32(v / 2)
		}
	case len(p.Points) == 0:
		g.city = identity(p.N)
	default:
		g.city, g.copies = withoutCopies(p, curveOrder(p.Points))
		g.points = make([]problem.Point, len(g.city))
		for v, city := range g.city {
			g.points[v] = p.Points[city]
		}
		if len(p.Points) < p.N {
			g.city = append(g.city, int32(p.N-1))
		}
		g.planar = p.Rounded && len(p.Points) == p.N && !p.Sparse
	}
}

// hubOf returns the last city if it is free to enter and leave, as the hub of
// an open path is, and otherwise noNode.
func hubOf(p *problem.Problem) int32 {
	last := int32(p.N - 1)
	if last < 2 || len(p.Points) == p.N {
		return noNode
	}
	for city := range last {
		if p.Cost(city, last) != 0 || p.Cost(last, city) != 0 {
			return noNode
		}
	}
	return last
}

func identity(n int) []int32 {
	order := make([]int32, n)
	for i := range order {
		order[i] = int32(i)
	}
	return order
}

// nodes maps each city to the node at which it is entered, or to noNode.
func (g *graph) nodes() []int32 {
	node := slices.Repeat([]int32{noNode}, g.p.N)
	for v := g.n - 1; v >= 0; v-- {
		node[g.city[v]] = v
	}
	return node
}

// exit returns the node at which the city entered at v is left.
func (g *graph) exit(v int32) int32 {
	if g.directed {
		return v | 1
	}
	return v
}

// fix records the fixed edges, except any that would be a node's third.
func (g *graph) fix() {
	if g.directed {
		for v := int32(0); v < g.n; v += 2 {
			g.marry(v, v+1)
		}
	}
	if len(g.p.Fixed) > 0 {
		node := g.nodes()
		for _, e := range g.p.Fixed {
			if e.U != e.V {
				g.marry(g.exit(node[e.U]), node[e.V])
			}
		}
	}
}

func (g *graph) marry(a, b int32) {
	if g.mates == nil {
		g.mates = slices.Repeat([][2]int32{{noNode, noNode}}, int(g.n))
	}
	if !g.fixed(a, b) && !g.saturated(a) && !g.saturated(b) {
		g.mates[a] = [2]int32{b, g.mates[a][0]}
		g.mates[b] = [2]int32{a, g.mates[b][0]}
	}
}

func (g *graph) fixed(a, b int32) bool {
	return g.mates != nil && (g.mates[a][0] == b || g.mates[a][1] == b)
}

// saturated reports whether both of a node's edges are fixed.
func (g *graph) saturated(v int32) bool { return g.mates != nil && g.mates[v][1] != noNode }

// edge returns the problem's edge between two nodes.
func (g *graph) edge(a, b int32) problem.Edge {
	u, v := g.city[a], g.city[b]
	if g.directed && a&1 == 0 || !g.directed && u > v {
		u, v = v, u
	}
	return problem.Edge{U: u, V: v}
}

// cities turns a tour of the nodes into a tour of the cities.
func (g *graph) cities(order []int32) []int32 {
	tour := make([]int32, 0, g.p.N)
	for _, v := range order {
		if g.exit(v) == v {
			tour = append(tour, g.city[v])
			if g.copies != nil {
				tour = append(tour, g.copies[g.city[v]]...)
			}
		}
	}
	if g.directed && (order[1] == order[0]^1) == (order[0]&1 == 1) {
		slices.Reverse(tour) // the nodes ran from exits to entries
	}
	return tour
}

// order turns a tour of the cities into a tour of the nodes.
func (g *graph) order(tour []int32) []int32 {
	node, order := g.nodes(), make([]int32, 0, g.n)
	for _, city := range tour {
		if v := node[city]; v != noNode {
			if order = append(order, v); g.directed {
				order = append(order, v+1)
			}
		}
	}
	return order
}

// view returns the graph as a problem on its nodes, for neighbour queries.
func (g *graph) view() *problem.Problem {
	return &problem.Problem{N: int(g.n), Points: g.points, CostAtLeast: g.p.CostAtLeast, Func: g.cost}
}
