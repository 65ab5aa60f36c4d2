package separate

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/tourcut/tourcut/internal/buffer"
	"github.com/tourcut/tourcut/internal/chunk"
	"github.com/tourcut/tourcut/internal/ineq"
)

// Locals separates local cuts: it takes a few adjacent nodes, merges all others
// into one, and asks whether what is left is a mixture of tours. It finds the
// inequalities that have no template. The zero value is ready.
type Locals struct {
	tried  map[uint64]bool // chunks, by their cities and values
	chunks []localChunk
	pull   []float64 // by node: its weight on the chunk being grown
	place  []int     // by node: its number in that chunk
}

type localChunk struct {
	nodes []int32 // the graph's nodes 1 and up
	graph chunk.Graph
}

// Separate tries up to count chunks of up to size nodes, none of them seen before.
func (l *Locals) Separate(ctx context.Context, dst []Violated, s *Support, team Team, rng *rand.Rand, size, count int) []Violated {
	if l.tried == nil || len(l.tried) > 1<<17 {
		l.tried = map[uint64]bool{}
	}
	l.pull, l.place = buffer.Zeroed(l.pull, s.n), buffer.Zeroed(l.place, s.n)
	l.chunks = l.chunks[:0]
	for range count {
		c := l.grow(s, rng.Int32N(int32(s.n)), min(size, s.n-1), rng)
		team[0].Work += 15000
		if key := c.key(s); c.worthTrying() && !l.tried[key] {
			l.tried[key], l.chunks = true, append(l.chunks, c)
		}
	}
	return team.Collect(ctx, dst, len(l.chunks), func(f *Finder, dst []Violated, k int) []Violated {
		return f.appendLocal(dst, s, l.chunks[k])
	})
}

// ball lists nodes around a seed: always the one most attached to those before,
// with a random margin for having been met earlier.
func (l *Locals) ball(s *Support, seed int32, size int, rng *rand.Rand) (nodes []int32) {
	fringe := []int32{seed}
	for len(nodes) < size && len(fringe) > 0 {
		best := 0
		for k, v := range fringe {
			if l.pull[v] > l.pull[fringe[best]] {
				best = k
			}
		}
		v := fringe[best]
		fringe, nodes = slices.Delete(fringe, best, best+1), append(nodes, v)
		l.place[v] = 1
		for _, u := range fringe {
			l.pull[u] += 0.6 * rng.Float64()
		}
		for _, a := range s.out(v) {
			if l.place[a.to] == 0 {
				if l.pull[a.to] == 0 {
					fringe = append(fringe, a.to)
				}
				l.pull[a.to] += a.x
			}
		}
	}
	for _, v := range slices.Concat(nodes, fringe) {
		l.place[v], l.pull[v] = 0, 0
	}
	return nodes
}

// trimmed returns the nodes that lie on or between cycles, and their partners
// along 1-edges, which can be teeth. Other loose ends rarely matter to a cut.
// It also counts the edges among the former.
func (l *Locals) trimmed(s *Support, nodes []int32) (kept []int32, edges int) {
	for _, v := range nodes {
		l.place[v] = 1
	}
	for changed := true; changed; {
		changed, edges = false, 0
		for _, v := range nodes {
			degree := 0
			for _, a := range s.out(v) {
				degree += l.place[v] * l.place[a.to]
			}
			if edges += degree; l.place[v] == 1 && degree < 2 {
				l.place[v], changed = 0, true
			}
		}
	}
	for _, v := range nodes {
		if l.place[v] == 0 {
			continue
		}
		kept = append(kept, v)
		for _, a := range s.out(v) {
			if isOne(a.x) && l.place[a.to] == 0 && !slices.Contains(kept, a.to) {
				kept = append(kept, a.to)
			}
		}
	}
	for _, v := range nodes {
		l.place[v] = 0
	}
	return kept, edges / 2
}

// grow returns the largest trimmed ball around a seed that has at most size
// nodes and is sparse enough for its walks to be listed.
func (l *Locals) grow(s *Support, seed int32, size int, rng *rand.Rand) localChunk {
	ball := l.ball(s, seed, 2*size, rng)
	count := sort.Search(len(ball), func(k int) bool {
		nodes, edges := l.trimmed(s, ball[:k+1])
		return len(nodes) > size || 2*edges > 3*size
	})
	var c localChunk
	c.nodes, _ = l.trimmed(s, ball[:count])
	for k, v := range c.nodes {
		l.place[v] = k + 1
	}
	c.graph.Nodes = len(c.nodes) + 1
	for _, v := range c.nodes {
		outside := 0.0
		for _, a := range s.out(v) {
			if other := l.place[a.to]; other == 0 {
				outside += a.x
			} else if other < l.place[v] {
				c.graph.Edges = append(c.graph.Edges, chunk.Edge{U: other, V: l.place[v], X: a.x})
			}
		}
		if outside > 0 {
			c.graph.Edges = append(c.graph.Edges, chunk.Edge{U: 0, V: l.place[v], X: outside})
		}
	}
	for _, v := range c.nodes {
		l.place[v] = 0
	}
	return c
}

// worthTrying needs room for more than subtours, and a link to the other nodes.
func (c *localChunk) worthTrying() bool {
	return len(c.nodes) >= 6 && len(c.graph.Edges) <= chunk.MaxEdges &&
		slices.ContainsFunc(c.graph.Edges, func(e chunk.Edge) bool { return e.U == 0 })
}

func (c *localChunk) key(s *Support) (key uint64) {
	name := func(v int) uint64 {
		if v == 0 {
			return 0
		}
		node := c.nodes[v-1]
		return ineq.Mix(uint64(s.rep[node])<<32 + uint64(s.size[node]))
	}
	for _, e := range c.graph.Edges {
		key += ineq.Mix(name(e.U) + name(e.V) + uint64(math.Round(e.X*997)))
	}
	return key
}

// appendLocal separates a chunk. A pair of nodes with no edge in it gets the
// weight of a shortest path, and nodes at distance zero share a part.
func (f *Finder) appendLocal(dst []Violated, s *Support, c localChunk) []Violated {
	weights, least := f.chunks.Separate(c.graph)
	f.Work, f.chunks.Work = f.Work+f.chunks.Work, 0
	if weights == nil {
		return dst
	}
	n := c.graph.Nodes
	var distance [chunk.MaxNodes][chunk.MaxNodes]int
	for u := range n {
		for v := range n {
			distance[u][v] = math.MaxUint8 * min(u^v, 1)
		}
	}
	for k, e := range c.graph.Edges {
		distance[e.U][e.V], distance[e.V][e.U] = weights[k], weights[k]
	}
	for via := range n {
		for u := range n {
			for v := range n {
				distance[u][v] = min(distance[u][v], distance[u][via]+distance[via][v])
			}
		}
	}
	f.begin(s)
	table, heads := new(ineq.Table), []int{0} // heads holds a node of each part
	for v := 1; v < n; v++ {
		part := slices.IndexFunc(heads, func(head int) bool { return distance[head][v] == 0 })
		if part < 0 {
			if part, heads = len(heads), append(heads, v); part > ineq.MaxParts {
				return dst
			}
			for other, head := range heads {
				table[part][other], table[other][part] = uint8(distance[head][v]), uint8(distance[head][v])
			}
		}
		if part > 0 {
			f.addNodes(c.nodes[v-1:v], ineq.PartLabel(part))
		}
	}
	if len(heads) < 3 {
		return dst
	}
	f.Table = table
	return f.appendMoved(dst, s, &ineq.Local{Parts: make([]ineq.Set, len(heads)-1), Weights: table, Least: least})
}

// revisitLocal is Revisit for one local cut.
func (f *Finder) revisitLocal(dst []Violated, s *Support, cut *ineq.Cut, maxSlack float64) []Violated {
	f.begin(s)
	f.Table = cut.Local.Weights
	for k, part := range cut.Local.Parts {
		before := len(f.Touched)
		for _, span := range part {
			f.Add(s.rank[span.Lo], s.rank[span.Hi], ineq.PartLabel(k+1))
		}
		if len(f.Touched) == before {
			return dst
		}
	}
	f.Work += int64(35*len(f.Touched) + 100)
	violation := float64(cut.RHS()) - leftSide(&s.graph, &f.Canvas)
	if by, kept := f.stillViolated(s, cut, violation); kept {
		return append(dst, Violated{Cut: cut, By: by})
	}
	if violation < -maxSlack || len(f.Touched) == s.n {
		return dst
	}
	return f.appendMoved(dst, s, cut.Local)
}

// appendMoved moves nodes between the parts of the draft, a local cut with the
// model's weights, while that lowers its left side. It appends it if it is violated.
func (f *Finder) appendMoved(dst []Violated, s *Support, model *ineq.Local) []Violated {
	var members [ineq.MaxParts + 1]int
	members[0] = s.n - len(f.Touched)
	for _, v := range f.Touched {
		members[f.Label[v].A]++
	}
	f.tighten(s, func(v int32) (best ineq.Label, saving float64) {
		own, out := f.Label[v], s.out(v)
		saving = -1
		for _, candidate := range out {
			if l := f.Label[candidate.to]; l != own && members[own.A] > 1 {
				gain := 0.0
				for _, a := range out {
					gain += a.x * float64(f.Coefficient(own, f.Label[a.to])-f.Coefficient(l, f.Label[a.to]))
				}
				if gain > saving+tieTol {
					best, saving = l, gain
				}
			}
		}
		return best, saving
	}, func(v int32, l ineq.Label) {
		members[f.Label[v].A]--
		members[l.A]++
	})
	violation := float64(model.Least) - leftSide(&s.graph, &f.Canvas)
	if violation < minParityViolation {
		return dst
	}
	parts := make([]ineq.Set, len(model.Parts))
	for span, l := range f.spans(s) {
		parts[l.A-1] = parts[l.A-1].Append(span)
	}
	return append(dst, Violated{Cut: ineq.NewLocal(ineq.Local{Parts: parts, Weights: model.Weights, Least: model.Least}), By: violation})
}
