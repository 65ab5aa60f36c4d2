// Package planar tests simple graphs for planarity and finds the faces of an
// embedding, by the left-right criterion of de Fraysseix and Rosenstiehl.
//
// Edge e has two darts: 2e leaves its end U and 2e+1 leaves its end V.
package planar

import "github.com/tourcut/tourcut/internal/buffer"

const none = -1

// An Edge joins two different vertices.
type Edge struct{ U, V int32 }

// An arc is an edge as the depth-first search oriented it.
type arc struct {
	from, to  int32
	low, low2 int32 // the two least heights that back arcs from here return to
	nesting   int32 // orders the arcs out of a vertex from outermost to innermost
	lowArc    int32 // a back arc that returns to low
	ref       int32 // the arc that side is relative to, or none
	side      int32 // +1: the same side as ref; −1: the other
}

// An interval is a chain of back arcs, linked by ref, that share a side.
type interval struct{ low, high int32 }

var empty = interval{none, none}

// A conflict is two intervals that must lie on opposite sides.
type conflict struct{ left, right interval }

// An Embedder holds the workspace of the test. The zero value is ready.
type Embedder struct {
	edges          []Edge
	arcs           []arc
	first, darts   []int32 // the darts leaving v are darts[first[v]:first[v+1]]
	out, outEnd    []int32 // the arcs leaving v are out[first[v]:outEnd[v]]
	height, parent []int32 // by vertex: depth, and the tree arc into it
	stack          []conflict

	next, prev          []int32 // by dart: the rotation around its tail
	leftDart, rightDart []int32 // by vertex: where returning back arcs go
}

// Planar reports whether the graph on n vertices can be drawn without crossings.
func (p *Embedder) Planar(n int, edges []Edge) bool {
	p.index(n, edges)
	for v := range int32(n) {
		if p.height[v] == none {
			p.height[v] = 0
			p.orient(v)
			p.stack = p.stack[:0]
			if !p.test(v) {
				return false
			}
		}
	}
	return true
}

func (p *Embedder) index(n int, edges []Edge) {
	p.edges = edges
	p.first = buffer.Zeroed(p.first, n+1)
	for _, e := range edges {
		p.first[e.U]++
		p.first[e.V]++
	}
	for v := range n {
		p.first[v+1] += p.first[v]
	}
	p.darts = buffer.Sized(p.darts, 2*len(edges))
	p.out = buffer.Sized(p.out, 2*len(edges))
	p.arcs = buffer.Sized(p.arcs, len(edges))
	for k, e := range edges {
		p.first[e.U]--
		p.first[e.V]--
		p.darts[p.first[e.U]], p.darts[p.first[e.V]] = int32(2*k), int32(2*k+1)
		p.arcs[k].from = none
	}
	p.outEnd = append(p.outEnd[:0], p.first...)
	p.height = buffer.Filled(p.height, n, none)
	p.parent = buffer.Filled(p.parent, n, none)
}

// orient directs the edges by depth-first search and computes their low points.
func (p *Embedder) orient(v int32) {
	height := p.height[v]
	for _, dart := range p.darts[p.first[v]:p.first[v+1]] {
		k := dart >> 1
		a := &p.arcs[k]
		if a.from != none {
			continue
		}
		w := p.edges[k].U ^ p.edges[k].V ^ v
		*a = arc{from: v, to: w, low: height, low2: height, ref: none, side: 1}
		p.out[p.outEnd[v]] = k
		p.outEnd[v]++
		if p.height[w] == none {
			p.parent[w], p.height[w] = k, height+1
			p.orient(w)
		} else {
			a.low = p.height[w]
		}
		a.nesting = 2 * a.low
		if a.low2 < height {
			a.nesting++
		}
		if p.parent[v] == none {
			continue
		}
		switch up := &p.arcs[p.parent[v]]; {
		case a.low < up.low:
			up.low, up.low2 = a.low, min(up.low, a.low2)
		case a.low > up.low:
			up.low2 = min(up.low2, a.low)
		default:
			up.low2 = min(up.low2, a.low2)
		}
	}
}

// sortedOut orders the arcs leaving v by nesting; degrees are small.
func (p *Embedder) sortedOut(v int32) []int32 {
	out := p.out[p.first[v]:p.outEnd[v]]
	for i := 1; i < len(out); i++ {
		for j := i; j > 0 && p.arcs[out[j]].nesting < p.arcs[out[j-1]].nesting; j-- {
			out[j], out[j-1] = out[j-1], out[j]
		}
	}
	return out
}

// test gives sides to the back arcs below v, or reports that none will do.
func (p *Embedder) test(v int32) bool {
	up := p.parent[v]
	for i, k := range p.sortedOut(v) {
		a, bottom := &p.arcs[k], len(p.stack)
		if p.parent[a.to] != k {
			a.lowArc = k
			p.stack = append(p.stack, conflict{empty, interval{k, k}})
		} else if !p.test(a.to) {
			return false
		}
		switch {
		case a.low >= p.height[v]:
		case i == 0:
			p.arcs[up].lowArc = a.lowArc
		case !p.constrain(k, up, bottom):
			return false
		}
	}
	if up != none {
		p.trim(up)
	}
	return true
}

// constrain puts the back arcs of arc k, which lie above bottom on the stack,
// on one side, and those of its elder siblings that they cross on the other.
func (p *Embedder) constrain(k, up int32, bottom int) bool {
	merged := conflict{empty, empty}
	for len(p.stack) > bottom {
		q := p.pop()
		if q.left != empty {
			q.left, q.right = q.right, q.left
		}
		if q.left != empty {
			return false
		}
		if p.arcs[q.right.low].low > p.arcs[up].low {
			p.extend(&merged.right, q.right)
		} else {
			p.arcs[q.right.low].ref = p.arcs[up].lowArc
		}
	}
	crosses := func(i interval) bool { return i != empty && p.arcs[i.high].low > p.arcs[k].low }
	for len(p.stack) > 0 {
		q := p.stack[len(p.stack)-1]
		if crosses(q.right) {
			q.left, q.right = q.right, q.left
		}
		if crosses(q.right) {
			return false
		}
		if !crosses(q.left) {
			break
		}
		p.pop()
		p.extend(&merged.right, q.right)
		p.extend(&merged.left, q.left)
	}
	if merged != (conflict{empty, empty}) {
		p.stack = append(p.stack, merged)
	}
	return true
}

func (p *Embedder) pop() conflict {
	top := p.stack[len(p.stack)-1]
	p.stack = p.stack[:len(p.stack)-1]
	return top
}

func (p *Embedder) extend(i *interval, below interval) {
	switch {
	case below == empty:
	case *i == empty:
		*i = below
	default:
		p.arcs[i.low].ref, i.low = below.high, below.low
	}
}

// trim drops the back arcs that end at the tail of the tree arc k, and ties
// k's side to its highest remaining back arc.
func (p *Embedder) trim(k int32) {
	a := &p.arcs[k]
	height := p.height[a.from]
	ends := func(i interval) bool { return i == empty || p.arcs[i.low].low == height }
	for len(p.stack) > 0 {
		top := &p.stack[len(p.stack)-1]
		if !ends(top.left) || !ends(top.right) {
			p.shorten(&top.left, top.right, a.from)
			p.shorten(&top.right, top.left, a.from)
			break
		}
		if top.left != empty {
			p.arcs[top.left.low].side = -1
		}
		p.pop()
	}
	if a.low < height {
		top := p.stack[len(p.stack)-1]
		a.ref = top.right.high
		if left := top.left.high; left != none && (a.ref == none || p.arcs[left].low > p.arcs[a.ref].low) {
			a.ref = left
		}
	}
}

func (p *Embedder) shorten(i *interval, other interval, v int32) {
	for i.high != none && p.arcs[i.high].to == v {
		i.high = p.arcs[i.high].ref
	}
	if i.high == none && i.low != none {
		p.arcs[i.low].ref, p.arcs[i.low].side = other.low, -1
		i.low = none
	}
}
