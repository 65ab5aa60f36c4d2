package search

import (
	"context"
	"math"
	"slices"

	"github.com/tourcut/tourcut/internal/neighbor"
)

// A link is an edge between two nodes.
type link struct{ a, b int32 }

// A matcher builds tours by greedy matching: it takes the candidate edges from
// the cheapest up, and then joins the paths by nearest neighbour.
type matcher struct {
	g     *graph
	edges []link // by cost; shared between clones
	pool  *neighbor.Pool

	links    [][2]int32 // by node; the first place fills first
	otherEnd []int32    // by node, valid at the end of a path
	skipped  []link
	order    []int32
}

// newMatcher returns nil if ctx ends first.
func newMatcher(ctx context.Context, g *graph) *matcher {
	m := &matcher{g: g}
	least := int64(0)
	if len(g.nearCost) > 0 {
		least = slices.Min(g.nearCost)
	}
	edges, keys := make([]link, 0, len(g.near)*2/3), make([]uint64, 0, len(g.near)*2/3)
	for v := range g.n {
		if v%4096 == 0 && ctx.Err() != nil {
			return nil
		}
		nodes, costs := g.candidates(v)
		for i, w := range nodes {
			if max(v, w) >= g.hub {
				continue // the ends of an open path are better chosen last
			}
			if others, _ := g.candidates(w); v < w || !slices.Contains(others, v) {
				// The bits of a positive float sort as it does.
				keys = append(keys, uint64(math.Float32bits(float32(costs[i]-least)))<<32|uint64(len(edges)))
				edges = append(edges, link{v, w})
			}
		}
	}
	if sortByHighWord(keys, nil); ctx.Err() != nil {
		return nil
	}
	m.edges = make([]link, 0, len(g.assigned)+len(edges))
	for city, next := range g.assigned {
		if next != noNode {
			m.edges = append(m.edges, link{2*int32(city) + 1, 2 * next})
		}
	}
	for _, key := range keys {
		m.edges = append(m.edges, edges[uint32(key)])
	}
	return m
}

func (m *matcher) clone() *matcher { return &matcher{g: m.g, edges: m.edges} }

// begin starts from the fixed edges alone.
func (m *matcher) begin() {
	if m.links == nil {
		m.links, m.otherEnd = make([][2]int32, m.g.n), make([]int32, m.g.n)
	}
	for v := range m.links {
		m.links[v], m.otherEnd[v] = [2]int32{noNode, noNode}, int32(v)
	}
	for v, mates := range m.g.mates {
		for _, w := range mates {
			if int32(v) < w {
				m.join(int32(v), w)
			}
		}
	}
}

func (m *matcher) open(v int32) bool { return m.links[v][1] == noNode }

// join adds an edge if it runs between the ends of two paths.
func (m *matcher) join(a, b int32) {
	if !m.open(a) || !m.open(b) || m.otherEnd[a] == b {
		return
	}
	m.links[a], m.links[b] = [2]int32{b, m.links[a][0]}, [2]int32{a, m.links[b][0]}
	u, v := m.otherEnd[a], m.otherEnd[b]
	m.otherEnd[u], m.otherEnd[v] = v, u
}

// greedy returns a tour, valid until the next call. Each edge is put off to a
// second pass with probability noise/256. A noisy tour also leaves the dearer
// edges to nearest neighbour from a random start, or all would share them.
func (m *matcher) greedy(ctx context.Context, rng *random, noise uint64) []int32 {
	m.begin()
	m.skipped = m.skipped[:0]
	edges := m.edges
	if noise > 0 {
		edges = edges[:len(edges)*3/10]
	}
	for i, e := range edges {
		if i%(1<<16) == 1<<16-1 && ctx.Err() != nil {
			break
		}
		if m.links[e.a][1]&m.links[e.b][1] != noNode {
			continue
		}
		if rng.next()&255 < noise {
			m.skipped = append(m.skipped, e)
		} else {
			m.join(e.a, e.b)
		}
	}
	for _, e := range m.skipped {
		m.join(e.a, e.b)
	}
	return m.connect(ctx, rng)
}

// mend returns a tour with the fixed edges and as much of order as fits them.
func (m *matcher) mend(order []int32) []int32 {
	if m.g.mates == nil {
		return order
	}
	m.begin()
	for i, v := range order {
		m.join(v, order[(i+1)%len(order)])
	}
	m.order = m.order[:0]
	taken := make([]bool, m.g.n)
	for _, v := range order {
		if m.open(v) && !taken[v] && (!m.g.directed || v&1 == 0) {
			taken[m.walk(v)] = true
		}
	}
	return m.order
}

// walk appends the path that starts at v to the order, and returns its end.
func (m *matcher) walk(v int32) int32 {
	for previous := noNode; ; {
		m.order = append(m.order, v)
		next := m.links[v][0] ^ m.links[v][1] ^ previous
		if next == noNode {
			return v
		}
		previous, v = v, next
	}
}

// connect goes from the end of each path to the nearest end of another, or,
// once ctx has ended, to the next by number.
func (m *matcher) connect(ctx context.Context, rng *random) []int32 {
	g := m.g
	if m.pool == nil {
		m.pool = neighbor.NewPool(g.view(), g.tree)
	}
	entrance := func(v int32) bool { return m.open(v) && (!g.directed || v&1 == 0) }
	m.pool.Fill(entrance)
	v, hurried := int32(rng.below(int(g.n))), g.p.Edges != nil // then nearly every join is absent
	if g.hub < g.n && m.open(g.hub) {
		v = g.hub
	}
	m.order = slices.Grow(m.order[:0], int(g.n))
	for paths := 1; ; paths++ {
		for !m.pool.Has(v) {
			v = (v + 1) % g.n
		}
		end := m.walk(v)
		if len(m.order) == int(g.n) {
			return m.order
		}
		m.pool.Remove(v)
		m.pool.Remove(end)
		if hurried = hurried || paths%64 == 0 && ctx.Err() != nil; !hurried {
			v = m.pool.Cheapest(end)
		}
	}
}
