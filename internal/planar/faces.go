package planar

import "github.com/tourcut/tourcut/internal/buffer"

// Faces embeds the graph that Planar has just accepted. It returns the face on
// one fixed side of each dart, in dst's memory, and the number of faces.
func (p *Embedder) Faces(dst []int32) (face []int32, count int) {
	n, darts := len(p.height), 2*len(p.edges)
	for k := range p.arcs {
		p.arcs[k].nesting *= p.resolve(int32(k))
	}
	p.next, p.prev = buffer.Sized(p.next, darts), buffer.Sized(p.prev, darts)
	p.leftDart, p.rightDart = buffer.Sized(p.leftDart, n), buffer.Sized(p.rightDart, n)
	for v := range int32(n) {
		if p.parent[v] == none {
			p.embed(v)
		}
	}
	face = buffer.Filled(dst, darts, none)
	for start := range face {
		if face[start] == none {
			for d := int32(start); face[d] == none; d = p.next[d^1] {
				face[d] = int32(count)
			}
			count++
		}
	}
	return face, count
}

// resolve turns an arc's relative side into an absolute one.
func (p *Embedder) resolve(k int32) int32 {
	a := &p.arcs[k]
	if a.ref != none {
		a.side *= p.resolve(a.ref)
		a.ref = none
	}
	return a.side
}

// dart returns the dart that runs with arc k.
func (p *Embedder) dart(k int32) int32 {
	if p.arcs[k].from == p.edges[k].U {
		return 2 * k
	}
	return 2*k + 1
}

// embed builds the rotations of v's subtree: the parent, then the outgoing arcs
// from left to right, with each back arc beside the branch that it comes from.
func (p *Embedder) embed(v int32) {
	out := p.sortedOut(v)
	last := int32(none)
	if up := p.parent[v]; up != none {
		last = p.insertAfter(none, p.dart(up)^1)
	}
	for _, k := range out {
		last = p.insertAfter(last, p.dart(k))
	}
	for _, k := range out {
		switch d, w := p.dart(k), p.arcs[k].to; {
		case p.parent[w] == k:
			p.leftDart[v], p.rightDart[v] = d, d
			p.embed(w)
		case p.arcs[k].side > 0:
			p.insertAfter(p.rightDart[w], d^1)
		default:
			p.leftDart[w] = p.insertAfter(p.prev[p.leftDart[w]], d^1)
		}
	}
}

// insertAfter links d into the rotation of at, or starts one, and returns d.
func (p *Embedder) insertAfter(at, d int32) int32 {
	if at == none {
		p.next[d], p.prev[d] = d, d
		return d
	}
	after := p.next[at]
	p.next[at], p.prev[d], p.next[d], p.prev[after] = d, at, after, d
	return d
}
