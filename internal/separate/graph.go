// Package separate finds subtour, domino-parity and path inequalities that a
// fractional tour violates. It knows graphs and no simplex.
//
// A [Support] holds the point and its safely shrunk graph (support.go). A
// [Finder] searches that graph: subtours.go by components and maximum flows,
// blossoms.go by cut trees, dominoes.go and cycles.go in the planar dual
// (dual.go), modtwo.go by sums of the dominoes that harvest.go gathers, and
// tighten.go by moving nodes between the sets of a known cut. Those candidates
// pass through draft.go, which measures and expands them. On the cities
// themselves, stretch.go turns combs into path cuts and paths.go tightens those.
package separate

import "github.com/tourcut/tourcut/internal/buffer"

// Tolerances are absolute, in units of x.
const (
	zeroTol = 1e-9 // an edge or a residual capacity below this is not there
	tieTol  = 1e-7 // sums of x this close count as equal

	minSubtourViolation = 1e-6
	minParityViolation  = 4e-3
)

// An Edge of the support graph has the value X in the fractional tour.
type Edge struct {
	U, V int32
	X    float64
}

// An arc is one direction of an edge. Dart 2e leaves edge e's U, 2e+1 its V.
type arc struct {
	to, dart int32
	x        float64
}

type graph struct {
	n     int
	edges []Edge
	first []int32 // by node, into arcs
	arcs  []arc
}

func (g *graph) out(v int32) []arc { return g.arcs[g.first[v]:g.first[v+1]] }

// tail returns the node that a dart leaves.
func (g *graph) tail(dart int32) int32 {
	if dart&1 == 0 {
		return g.edges[dart>>1].U
	}
	return g.edges[dart>>1].V
}

// index builds the adjacency lists of g.edges on n nodes.
func (g *graph) index(n int) {
	g.n = n
	g.first = buffer.Zeroed(g.first, n+1)
	for _, e := range g.edges {
		g.first[e.U]++
		g.first[e.V]++
	}
	for v := range n {
		g.first[v+1] += g.first[v]
	}
	g.arcs = buffer.Sized(g.arcs, 2*len(g.edges))
	for k, e := range g.edges {
		g.first[e.U]--
		g.first[e.V]--
		g.arcs[g.first[e.U]] = arc{e.V, int32(2 * k), e.X}
		g.arcs[g.first[e.V]] = arc{e.U, int32(2*k + 1), e.X}
	}
}

// components calls visit with the nodes of each connected component of the
// edges with lo < x < hi, in breadth-first order. The slice is reused.
func (g *graph) components(lo, hi float64, visit func(nodes []int32)) {
	seen := make([]bool, g.n)
	queue := make([]int32, 0, g.n)
	for root := range int32(g.n) {
		if seen[root] {
			continue
		}
		seen[root], queue = true, append(queue[:0], root)
		for head := 0; head < len(queue); head++ {
			for _, a := range g.out(queue[head]) {
				if !seen[a.to] && lo < a.x && a.x < hi {
					seen[a.to], queue = true, append(queue, a.to)
				}
			}
		}
		visit(queue)
	}
}

// A treeArc leads from a node of a tree to its child.
type treeArc struct{ from, to, dart int32 }

// spanningTree appends a breadth-first tree of node 0's component, parents first.
func (g *graph) spanningTree(tree []treeArc) []treeArc {
	seen := make([]bool, g.n)
	grow := func(v int32) {
		for _, a := range g.out(v) {
			if !seen[a.to] {
				seen[a.to], tree = true, append(tree, treeArc{v, a.to, a.dart})
			}
		}
	}
	seen[0] = true
	grow(0)
	for head := 0; head < len(tree); head++ {
		grow(tree[head].to)
	}
	return tree
}
