package search

import (
	"context"
	"math"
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

var (
	candidateCount       = int(tune("K", 10))
	candidatePerQuadrant = int(tune("Q", 2))
)

// newGraph prepares p, with the given candidate edges or else near neighbours.
// If ctx ends first, the graph has no candidates and ok is false.
func newGraph(ctx context.Context, p *problem.Problem, candidates []problem.Edge, threads int) (g *graph, ok bool) {
	g = &graph{p: p, directed: p.Asymmetric}
	if p.Asymmetric && p.Matrix != nil && p.N <= assignmentLimit && tune("AP", 1) == 1 {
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

// penaltyFor returns the largest cost of which n can be summed with room to spare.
func penaltyFor(n int) int64 { return min(problem.Absent/2, (1<<61)/int64(n)) }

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

func (g *graph) cost(a, b int32) int64 {
	if g.fixed(a, b) {
		return -g.penalty
	}
	if g.planar {
		u, v := &g.points[a], &g.points[b]
		dx, dy := u.X-v.X, u.Y-v.Y
		return int64(math.Sqrt(float64(dx*dx)+float64(dy*dy)) + 0.5)
	}
	if g.directed {
		if (a^b)&1 == 0 {
			return 3 * g.penalty // two entries or two exits: worse than any absent edge
		}
		if a&1 == 0 {
			a, b = b, a
		}
	}
	if m := g.p.Matrix; m != nil {
		return min(m[int(g.city[a])*g.p.N+int(g.city[b])], g.penalty)
	}
	if g.memo != nil {
		return g.remembered(a, b)
	}
	return min(g.p.Cost(g.city[a], g.city[b]), g.penalty)
}

const (
	memoWays    = 32 // entries for each node
	memoTagBits = 16
	memoLimit   = 1 << 18 // nodes
)

// remembered caches a cost function, which may be slow. An entry packs the cost
// with a tag that names the higher node, so that threads can share the cache.
func (g *graph) remembered(a, b int32) int64 {
	const absent = problem.MaxCost + 1
	low, high := uint32(min(a, b)), uint32(max(a, b))
	entry, tag := &g.memo[low*memoWays+high%memoWays], int64(high/memoWays+1)
	packed := entry.Load()
	if packed&(1<<memoTagBits-1) != tag {
		packed = min(g.p.Cost(g.city[a], g.city[b]), absent)<<memoTagBits | tag
		entry.Store(packed)
	}
	if cost := packed >> memoTagBits; cost != absent {
		return cost
	}
	return g.penalty
}

// length returns the cost of a tour of the nodes, penalties included.
func (g *graph) length(order []int32) int64 {
	sum, previous := int64(0), order[len(order)-1]
	for _, v := range order {
		sum += g.cost(previous, v)
		previous = v
	}
	return sum
}

// offset is the part of a feasible tour's length that is due to fixed edges
// costing −penalty in place of their true cost, to the missing copies and to
// reduced costs.
func (g *graph) offset() int64 {
	sum := -g.constant
	for v, mates := range g.mates {
		for _, w := range mates {
			if a, b := int32(v), w; a < b {
				sum -= g.penalty
				if e := g.edge(a, b); e.U != e.V {
					sum -= min(g.p.Cost(e.U, e.V), g.penalty)
				}
			}
		}
	}
	for city, copies := range g.copies {
		sum -= int64(len(copies)) * g.p.Cost(city, copies[0])
	}
	return sum
}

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

func (g *graph) candidates(v int32) (nodes []int32, costs []int64) {
	begin, end := g.first[v], g.first[v+1]
	return g.near[begin:end], g.nearCost[begin:end]
}

// setCandidates keeps those of each node's list that a move could add.
func (g *graph) setCandidates(ctx context.Context, total int, listOf func(v int32) []int32) bool {
	g.first = make([]int32, g.n+1)
	g.near, g.nearCost = make([]int32, 0, total), make([]int64, 0, total)
	for v := range g.n {
		if v%4096 == 0 && ctx.Err() != nil {
			return false
		}
		for _, w := range listOf(v) {
			if w == v || g.saturated(v) || g.saturated(w) || g.fixed(v, w) {
				continue
			}
			if cost := g.cost(v, w); cost < g.penalty {
				g.near, g.nearCost = append(g.near, w), append(g.nearCost, cost)
				for i := len(g.near) - 1; i > int(g.first[v]) && g.nearCost[i-1] > cost; i-- {
					g.near[i], g.nearCost[i] = g.near[i-1], g.nearCost[i-1]
					g.near[i-1], g.nearCost[i-1] = w, cost
				}
			}
		}
		g.first[v+1] = int32(len(g.near))
	}
	return true
}

func (g *graph) findCandidates(ctx context.Context, threads int) bool {
	request := neighbor.Request{K: candidateCount, PerQuadrant: candidatePerQuadrant, Threads: threads, Tree: g.tree}
	total := int(g.n) * (candidateCount + 1)
	if !g.directed {
		p := g.p
		if g.points != nil {
			p = g.view()
		}
		lists, ok := neighbor.Build(ctx, p, request)
		return ok && g.setCandidates(ctx, total, lists.Of)
	}
	outgoing, _ := neighbor.Build(ctx, g.p, request)
	request.Incoming = true
	incoming, ok := neighbor.Build(ctx, g.p, request)
	var list []int32
	return ok && g.setCandidates(ctx, total, func(v int32) []int32 {
		cities := incoming.Of(v / 2)
		if v&1 == 1 {
			cities = outgoing.Of(v / 2)
		}
		list = list[:0]
		for _, city := range cities {
			list = append(list, 2*city+1-v&1)
		}
		return list
	})
}

// adopt gives each node the first of the edges that meet it.
func (g *graph) adopt(edges []problem.Edge) {
	node := g.nodes()
	store, lists := make([]int32, int(g.n)*candidateCount), make([][]int32, g.n)
	for v := range lists {
		lists[v] = store[v*candidateCount:][:0:candidateCount]
	}
	add := func(v, w int32) {
		if len(lists[v]) < candidateCount && !slices.Contains(lists[v], w) {
			lists[v] = append(lists[v], w)
		}
	}
	for _, e := range edges {
		if a, b := node[e.U], node[e.V]; a != noNode && b != noNode {
			add(g.exit(a), b)
			add(b, g.exit(a))
		}
	}
	g.setCandidates(context.Background(), len(store), func(v int32) []int32 { return lists[v] })
}
