package chunk

import (
	"math"
	"math/bits"
)

// maxTight bounds the list; a graph with more tight walks is given up.
const maxTight = 3000

// tightWalks lists the walks that are tight wherever the point is: they pass each
// node but 0 once and use each 1-edge once. A point inside the polyhedron is a
// mixture of these alone. Such a walk is a set of disjoint paths whose ends join
// node 0, so its inner edges describe it.
type tightWalks struct {
	g       Graph
	ones    uint64
	walks   []uint64 // the other inner edges of each
	choices []int    // the fractional inner edges
	outer   [MaxNodes]int
	needs   [MaxNodes]int8 // by node: the edges that it still lacks
	offers  [MaxNodes]int8 // and the most that it can still get
	farEnd  [MaxNodes]int  // by end of a path: the other end
	work    int64
}

// list reports false if there are too many walks.
func (t *tightWalks) list(g Graph) bool {
	t.g, t.ones, t.walks, t.choices = g, 0, t.walks[:0], t.choices[:0]
	for v := range g.Nodes {
		t.outer[v], t.needs[v], t.offers[v], t.farEnd[v] = -1, 2, 0, v
	}
	for k, e := range g.Edges {
		switch {
		case e.U == 0 || e.V == 0:
			t.outer[e.U+e.V] = k
			t.offers[e.U+e.V] += 2
		case e.X > 1-1e-7 && t.canJoin(e):
			t.join(e)
			t.ones |= 1 << k
		default:
			t.choices = append(t.choices, k)
			t.offers[e.U]++
			t.offers[e.V]++
		}
	}
	t.extend(0, 0)
	return len(t.walks) <= maxTight
}

func (t *tightWalks) canJoin(e Edge) bool {
	return t.needs[e.U] > 0 && t.needs[e.V] > 0 && t.farEnd[e.U] != e.V
}

// join adds an edge and returns the ends of the path that it makes.
func (t *tightWalks) join(e Edge) (a, b int) {
	t.needs[e.U]--
	t.needs[e.V]--
	a, b = t.farEnd[e.U], t.farEnd[e.V]
	t.farEnd[a], t.farEnd[b] = b, a
	return a, b
}

func (t *tightWalks) extend(depth int, chosen uint64) {
	if t.work += 25; len(t.walks) > maxTight {
		return
	}
	if depth == len(t.choices) {
		t.walks = append(t.walks, chosen)
		return
	}
	k := t.choices[depth]
	e := t.g.Edges[k]
	t.offers[e.U]--
	t.offers[e.V]--
	if t.canJoin(e) {
		a, b := t.join(e)
		t.extend(depth+1, chosen|1<<k)
		t.farEnd[a], t.farEnd[b] = e.U, e.V
		t.needs[e.U]++
		t.needs[e.V]++
	}
	if t.offers[e.U] >= t.needs[e.U] && t.offers[e.V] >= t.needs[e.V] {
		t.extend(depth+1, chosen)
	}
	t.offers[e.U]++
	t.offers[e.V]++
}

func (t *tightWalks) lightest(weights []float64, y *walk) float64 {
	// An inner edge saves its ends an edge to node 0 each.
	var toOuter [MaxNodes]float64
	var net [64]float64
	base := 0.0
	for v := 1; v < t.g.Nodes; v++ {
		if t.outer[v] >= 0 {
			toOuter[v] = weights[t.outer[v]]
			base += 2 * toOuter[v]
		}
	}
	for k, e := range t.g.Edges {
		net[k] = weights[k] - toOuter[e.U] - toOuter[e.V]
		base += float64(t.ones>>k&1) * net[k]
	}
	least, best := math.Inf(1), uint64(0)
	for _, edges := range t.walks {
		sum := 0.0
		for rest := edges; rest != 0; rest &= rest - 1 {
			sum += net[bits.TrailingZeros64(rest)&63]
		}
		if sum < least {
			least, best = sum, edges
		}
	}
	t.work += int64(14*len(t.walks) + 300)
	var degree [MaxNodes]uint8
	for k, e := range t.g.Edges {
		y[k] = uint8((best | t.ones) >> k & 1)
		degree[e.U] += y[k]
		degree[e.V] += y[k]
	}
	for v := 1; v < t.g.Nodes; v++ {
		if t.outer[v] >= 0 {
			y[t.outer[v]] = 2 - degree[v]
		}
	}
	return base + least
}
