package separate

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/tourcut/tourcut/internal/buffer"
	"github.com/tourcut/tourcut/internal/planar"
)

// unit is x = 1 in the integer lengths of the dual graph.
const unit = 1 << 20

// A link crosses from one face to another.
type link struct {
	to, length int32
	id         int32 // the dart crossed; in a ParityGraph also ^k for domino k
}

// A dual is the planar dual of the shrunk graph, less the light edges that
// would cross. A cycle of faces is a cut of the nodes.
type dual struct {
	embedder planar.Embedder
	kept     []planar.Edge
	dropped  []Edge
	primal   graph   // the kept edges
	face     []int32 // by dart of primal
	faces    int
	first    []int32 // by face, into links
	links    []link
	tree     []treeArc // a spanning tree of primal, parents first
	work     int64
}

func (d *dual) out(face int32) []link { return d.links[d.first[face]:d.first[face+1]] }

// build reports false if the shrunk graph is not connected. Noise in the order
// of the edges makes successive calls give up different ones.
func (d *dual) build(s *Support, rng *rand.Rand, noise float64, rerouted bool) bool {
	type ranked struct {
		Edge
		key float64
	}
	order := make([]ranked, len(s.edges))
	for k, e := range s.edges {
		order[k] = ranked{e, e.X * (1 + noise*rng.Float64())}
	}
	slices.SortFunc(order, func(a, b ranked) int { return cmp.Compare(b.key, a.key) })
	edges := make([]Edge, len(order))
	for k, e := range order {
		edges[k] = e.Edge
	}
	d.kept, d.dropped, d.primal.edges = d.kept[:0], d.dropped[:0], d.primal.edges[:0]
	d.keepPlanar(s.n, edges, false)
	d.primal.index(s.n)
	if d.tree = d.primal.spanningTree(d.tree[:0]); len(d.tree) < s.n-1 {
		return false
	}
	if rerouted {
		d.reroute(rng)
	}
	d.embedder.Planar(s.n, d.kept)
	d.face, d.faces = d.embedder.Faces(d.face)

	d.first = buffer.Zeroed(d.first, d.faces+1)
	for _, face := range d.face {
		d.first[face]++
	}
	for face := range d.faces {
		d.first[face+1] += d.first[face]
	}
	d.links = buffer.Sized(d.links, len(d.face))
	for dart, face := range d.face {
		d.first[face]--
		d.links[d.first[face]] = link{d.face[dart^1], int32(d.primal.edges[dart>>1].X*unit) + 1, int32(dart)}
	}
	return true
}

// keepPlanar keeps each edge in turn unless it destroys planarity, testing
// whole runs of edges at once. It reports whether it kept them all; crossing
// says that this is known to be impossible.
func (d *dual) keepPlanar(n int, edges []Edge, crossing bool) bool {
	if !crossing {
		before := len(d.kept)
		for _, e := range edges {
			d.kept = append(d.kept, planar.Edge{U: e.U, V: e.V})
		}
		d.work += int64(90 * len(d.kept))
		if d.embedder.Planar(n, d.kept) {
			d.primal.edges = append(d.primal.edges, edges...)
			return true
		}
		d.kept = d.kept[:before]
	}
	if half := len(edges) / 2; half > 0 {
		d.keepPlanar(n, edges[half:], d.keepPlanar(n, edges[:half], false))
	} else {
		d.dropped = append(d.dropped, edges...)
	}
	return false
}

// reroute adds each dropped edge's value to a random shortest path between its
// ends. A cut's coefficients are a metric, so its left side cannot fall, and no
// cut looks violated only because an edge is missing.
func (d *dual) reroute(rng *rand.Rand) {
	g := &d.primal
	via := make([]int32, g.n) // the dart that reached a node, plus one
	var queue []int32
	for _, e := range d.dropped {
		via[e.U], queue = -1, append(queue[:0], e.U)
		for head := 0; via[e.V] == 0; head++ {
			out := g.out(queue[head])
			for k, turn := 0, rng.IntN(len(out)); k < len(out); k++ {
				if a := out[(k+turn)%len(out)]; via[a.to] == 0 {
					via[a.to], queue = a.dart+1, append(queue, a.to)
				}
			}
		}
		for v := e.V; v != e.U; v = g.tail(via[v] - 1) {
			g.edges[(via[v]-1)>>1].X += e.X
		}
		for _, v := range queue {
			via[v] = 0
		}
	}
}

// A heap holds faces by distance, each packed into one word.
type heap []uint64

func (h *heap) push(distance, item int32) {
	key := uint64(distance)<<32 | uint64(item)
	a := append(*h, key)
	k := len(a) - 1
	for k > 0 && a[(k-1)/2] > key {
		a[k], k = a[(k-1)/2], (k-1)/2
	}
	a[k], *h = key, a
}

func (h *heap) pop() (distance, item int32) {
	a := *h
	top, size := a[0], len(a)-1
	key, k := a[size], 0
	for child := 1; child < size; child = 2*k + 1 {
		if a[child+1] < a[child] { // a[size] still holds key, which stops the descent
			child++
		}
		if key <= a[child] {
			break
		}
		a[k], k = a[child], child
	}
	a[k], *h = key, a[:size]
	return int32(top >> 32), int32(uint32(top))
}
