package separate

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/tourcut/tourcut/internal/buffer"
	"github.com/tourcut/tourcut/internal/ineq"
)

// maxCycles bounds the dimension of the elimination, whose time is cubic in it.
const maxCycles = 4096

// A combiner is the workspace of ModTwo.
type combiner struct {
	harvest
	tree []treeArc

	words   int      // in a vector with a bit for each fundamental cycle of the tree
	cycles  []uint64 // by edge: the cycles that hold it
	basis   []int32  // the terms that were independent of lighter ones
	rows    []uint64 // by pivot bit: a vector, then the members of basis that sum to it
	has     []bool   // by pivot bit
	flipped []bool   // by edge
	found   []cycle  // of terms
}

// ModTwo appends domino-parity cuts that it finds by Gaussian elimination modulo 2
// (after Caprara, Fischetti and Letchford, 2000). Terms whose edges sum to a border
// δ(H), and of which an odd number are dominoes, form a cut that is violated by 1
// less their weight. Unlike [Parity] it needs no planar graph, but it knows only
// the dominoes that it is given or can grow, and tries only one basis.
//
// It also teethes a known comb: it trades big teeth for edges and back.
func (f *Finder) ModTwo(dst []Violated, s *Support, known []*ineq.Cut, rng *rand.Rand) []Violated {
	c := &f.combiner
	if c.tree = s.spanningTree(c.tree[:0]); s.n < 6 || len(c.tree) < s.n-1 || len(s.edges)-s.n > maxCycles {
		return dst
	}
	c.gather(s, known, rng)
	f.Work, c.work = f.Work+c.work, 0
	c.markCycles(s)
	f.eliminate()
	for _, found := range shortestCycles(c.found, s.n/10+10) {
		dst = f.appendSum(dst, s, found.links)
	}
	return dst
}

func xor(dst, src []uint64) {
	for k, word := range src[:len(dst)] {
		dst[k] ^= word
	}
}

// markCycles finds which fundamental cycles of the tree hold each edge. A set of
// edges is a border δ(H) just if it meets each of them an even number of times.
func (c *combiner) markCycles(s *Support) {
	c.words = (len(s.edges)-len(c.tree))/64 + 1
	w := c.words
	c.cycles = buffer.Zeroed(c.cycles, w*(len(s.edges)+s.n))
	ends := c.cycles[w*len(s.edges):] // by node: the cycles that leave its subtree
	c.flipped = buffer.Zeroed(c.flipped, len(s.edges))
	for _, t := range c.tree {
		c.flipped[t.dart>>1] = true
	}
	next := 0
	for k, e := range s.edges {
		if !c.flipped[k] {
			bit := uint64(1) << (next & 63)
			c.cycles[w*k+next>>6] = bit
			ends[w*int(e.U)+next>>6] ^= bit
			ends[w*int(e.V)+next>>6] ^= bit
			next++
		}
	}
	clear(c.flipped)
	for _, t := range slices.Backward(c.tree) {
		below := ends[w*int(t.to):][:w]
		copy(c.cycles[w*int(t.dart>>1):], below)
		xor(ends[w*int(t.from):][:w], below)
	}
}

// eliminate takes the terms lightest first. One that depends on earlier ones sums
// with them to a border, and is a cut if the sum is odd.
func (f *Finder) eliminate() {
	c, w := &f.combiner, f.combiner.words
	c.rows, c.has = buffer.Sized(c.rows, 2*w*(64*w+1)), buffer.Zeroed(c.has, 64*w)
	c.basis, c.found, c.order = c.basis[:0], c.found[:0], c.order[:0]
	for k, t := range c.terms {
		c.order = append(c.order, sortKey(t.weight, k))
	}
	slices.Sort(c.order)
	f.Work += int64(100 * len(c.terms))
	row := c.rows[2*w*64*w:]
terms:
	for _, key := range c.order {
		k := uint32(key)
		t := &c.terms[k]
		clear(row)
		for _, e := range t.edges {
			xor(row[:w], c.cycles[w*int(e):])
		}
		for i := range w {
			for row[i] != 0 {
				pivot := 64*i + bits.TrailingZeros64(row[i])
				if !c.has[pivot] {
					row[w+len(c.basis)>>6] |= 1 << (len(c.basis) & 63)
					c.has[pivot], c.basis = true, append(c.basis, int32(k))
					copy(c.rows[2*w*pivot:], row)
					continue terms
				}
				xor(row[i:], c.rows[2*w*pivot+i:])
				f.Work += int64(6 + w)
			}
		}
		start, weight, odd, hash := len(c.arena), t.weight, t.odd, ineq.Mix(uint64(k)+1)
		c.arena = append(c.arena, int32(k))
		for i, word := range row[w:] {
			for ; word != 0 && weight < 1; word &= word - 1 {
				other := c.basis[64*i+bits.TrailingZeros64(word)]
				weight, odd, c.arena = weight+c.terms[other].weight, odd != c.terms[other].odd, append(c.arena, other)
				hash += ineq.Mix(uint64(other) + 1)
			}
		}
		f.Work += int64(50 + 5*(len(c.arena)-start))
		if odd && weight < 1 {
			c.found = append(c.found, cycle{links: c.arena[start:], length: int32(weight * unit), hash: hash})
		} else {
			c.arena = c.arena[:start]
		}
	}
}

// appendSum turns terms whose edges sum to a border into a cut.
func (f *Finder) appendSum(dst []Violated, s *Support, terms []int32) []Violated {
	c := &f.combiner
	f.begin(s)
	clear(c.flipped)
	for _, k := range terms {
		t := &c.terms[k]
		if t.odd {
			if f.dominoes == ineq.MaxDominoes {
				return dst
			}
			f.addDomino(t.halves[0], t.halves[1])
		}
		for _, e := range t.edges {
			c.flipped[e] = !c.flipped[e]
		}
	}
	if f.dominoes < 3 {
		return dst
	}
	f.Work += int64(8 * s.n)
	inside := 0
	for _, t := range c.tree {
		if c.side[t.to] = c.side[t.from]; c.flipped[t.dart>>1] {
			c.side[t.to] ^= 1
		}
		inside += int(c.side[t.to])
	}
	for v, side := range c.side {
		if (side == 1) == (2*inside <= s.n) {
			f.Add(int32(v), int32(v)+1, inHandle)
		}
	}
	clear(c.side)
	return f.appendParity(dst, s, f.violation(s))
}
