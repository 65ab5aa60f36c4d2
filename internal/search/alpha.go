package search

import (
	"context"
	"math"
	"slices"

	"github.com/tourcut/tourcut/internal/neighbor"
)

// The α-nearest edges are sought among the wide lists, and join the plain ones.
// Without the plain, clustered instances lose the edges between their clusters.
const (
	wideCount, widePerQuadrant   = 28, 4
	plainCount, plainPerQuadrant = 8, 2
	alphaCount                   = 7
	alphaLimit                   = 250_000 // nodes, for the wide lists' memory

	ascentSteps             = 30
	ascentFirst, ascentLast = 0.3, 0.02 // step sizes, in units of graph.scale
)

// A spanner finds minimum spanning forests of a sparse graph under the costs
// c(a,b) + π(a) + π(b), by Kruskal's method.
type spanner struct {
	edges  []link
	costs  []float32
	forced []link
	pi     []float32
	keys   []uint64
	spare  []uint64
	degree []int32
	// The union-find forest is not compressed: the dearest edge on the tree path
	// between two nodes is then the last union on the way to their meeting.
	parent []int32   // or, at a root, minus the size
	joined []float32 // by node: the weight of the union that gave it a parent
	rank   []int32   // by node: when that was
	unions int32
	root   []int32 // a compressed copy of parent
}

// newSpanner leaves out the hub, without which a tour is a spanning path.
func newSpanner(g *graph, wide neighbor.Lists) *spanner {
	n := int(g.hub)
	s := &spanner{pi: make([]float32, n), degree: make([]int32, n), parent: make([]int32, n),
		joined: make([]float32, n), root: make([]int32, n), rank: make([]int32, n)}
	least := slices.Min(g.nearCost)
	for v := range g.hub {
		for _, w := range wide.Of(v) {
			if w < g.hub && !g.fixed(v, w) && (v < w || !slices.Contains(wide.Of(w), v)) {
				s.edges, s.costs = append(s.edges, link{v, w}), append(s.costs, float32(g.cost(v, w)-least))
			}
		}
		if g.mates != nil {
			for _, w := range g.mates[v] {
				if v < w && w < g.hub {
					s.forced = append(s.forced, link{v, w})
				}
			}
		}
	}
	return s
}

// sortable maps floats to integers in the same order.
func sortable(x float32) uint64 {
	bits := math.Float32bits(x)
	return uint64(bits ^ (uint32(int32(bits)>>31) | 1<<31))
}

func (s *spanner) weight(i uint32) float32 {
	return s.costs[i] + s.pi[s.edges[i].a] + s.pi[s.edges[i].b]
}

func (s *spanner) find(v int32) int32 {
	for s.root[v] != v {
		s.root[v] = s.root[s.root[v]]
		v = s.root[v]
	}
	return v
}

func (s *spanner) unite(e link, a, b int32, weight float32) {
	if s.parent[a] < s.parent[b] {
		a, b = b, a
	}
	s.parent[b] += s.parent[a]
	s.parent[a], s.root[a], s.joined[a] = b, b, weight
	s.rank[a] = s.unions
	s.unions++
	s.degree[e.a]++
	s.degree[e.b]++
}

func (s *spanner) span() {
	for v := range s.parent {
		s.parent[v], s.root[v], s.degree[v], s.rank[v] = -1, int32(v), 0, math.MaxInt32
	}
	s.unions = 0
	for _, e := range s.forced {
		if a, b := s.find(e.a), s.find(e.b); a != b {
			s.unite(e, a, b, -math.MaxFloat32/4)
		}
	}
	s.keys = resized(s.keys, len(s.edges))
	for i := range s.keys {
		s.keys[i] = sortable(s.weight(uint32(i)))<<32 | uint64(i)
	}
	s.spare = sortByHighWord(s.keys, s.spare)
	for _, key := range s.keys {
		e := s.edges[uint32(key)]
		if a, b := s.find(e.a), s.find(e.b); a != b {
			s.unite(e, a, b, s.weight(uint32(key)))
		}
	}
}

// alpha returns how much dearer the forest becomes if it must hold an edge.
func (s *spanner) alpha(i uint32) float32 {
	a, b, dearest := s.edges[i].a, s.edges[i].b, float32(0)
	for a != b {
		if s.rank[b] < s.rank[a] {
			a, b = b, a
		}
		dearest, a = s.joined[a], s.parent[a]
	}
	return s.weight(i) - dearest
}

// ascend moves π by subgradient steps so that the forest becomes more like a
// path (Held and Karp, 1971).
func (s *spanner) ascend(ctx context.Context, scale float64) {
	previous := make([]int32, len(s.pi))
	step, decay := float32(ascentFirst*scale), float32(math.Pow(ascentLast/ascentFirst, 1/ascentSteps))
	for i := 0; i < ascentSteps && ctx.Err() == nil; i++ {
		s.span()
		for v, degree := range s.degree {
			s.pi[v] += float32(step * float32(7*(degree-2)+3*previous[v]) / 10)
			previous[v] = degree - 2
		}
		step *= decay
	}
	s.span()
}

// sharpen replaces the candidates with those of least α-nearness (Helsgaun,
// 2000) among many neighbours, and a few of the nearest. It returns its work.
func (g *graph) sharpen(ctx context.Context, threads int) int64 {
	p := g.p
	if g.points != nil {
		p = g.view()
	}
	wide, _ := neighbor.Build(ctx, p, neighbor.Request{K: wideCount, PerQuadrant: widePerQuadrant, Threads: threads, Tree: g.tree})
	plain, ok := neighbor.Build(ctx, p, neighbor.Request{K: plainCount, PerQuadrant: plainPerQuadrant, Threads: threads, Tree: g.tree})
	if !ok {
		return 0
	}
	s := newSpanner(g, wide)
	if s.ascend(ctx, g.scale()); ctx.Err() != nil {
		return 0
	}
	for i, key := range s.keys {
		s.keys[i] = sortable(s.alpha(uint32(key)))<<32 | uint64(uint32(key))
	}
	sortByHighWord(s.keys, s.spare)
	chosen, counts := make([]int32, g.hub*alphaCount), make([]int, g.hub)
	choose := func(v, w int32) {
		if counts[v] < alphaCount {
			chosen[int(v)*alphaCount+counts[v]] = w
			counts[v]++
		}
	}
	for _, key := range s.keys {
		e := s.edges[uint32(key)]
		choose(e.a, e.b)
		choose(e.b, e.a)
	}
	var list []int32
	g.setCandidates(context.WithoutCancel(ctx), len(g.near), func(v int32) []int32 {
		if list = append(list[:0], plain.Of(v)...); v < g.hub {
			for _, w := range chosen[int(v)*alphaCount:][:counts[v]] {
				if !slices.Contains(list, w) {
					list = append(list, w)
				}
			}
		}
		return list
	})
	return int64(len(s.edges)) * (ascentSteps + 10) * 15
}
