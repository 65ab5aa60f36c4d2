package verify

import (
	"math"
	"math/bits"
	"slices"
)

const maxDominoes = 63

// A cut is a handle H and p dominoes (Aⱼ, Bⱼ). Its left side is
//
//	Σⱼ [x(δ(Aⱼ ∪ Bⱼ)) + x(E(Aⱼ:Bⱼ))] + x(F),
//
// where δ(S) holds the edges with one end in S, E(A:B) those between A and B,
// and F those in an odd number of δ(H), E(A₁:B₁), …, E(Aₚ:Bₚ).
//
// A tour crosses the border of a set an even number of times, and at least twice
// unless the set is empty or everything. For p = 0 that gives x(δ(H)) ≥ 2.
// Otherwise each bracket is half of x(δ(A)) + x(δ(B)) + x(δ(A ∪ B)), so at least
// 3, and the left side has the parity of x(δ(H)). For odd p it is therefore at
// least 3p + 1 (Letchford, 2000).
type cut struct {
	rhs     int64
	borders []border // by increasing position
	gaps    []uint8  // nil unless it is a path cut: 0, then each tooth's β
}

// A border is a position at which a set begins or ends. Set 0 is the handle,
// and 2j+1 and 2j+2 are the halves of domino j. In a path cut they are
// tooth j and handle j.
type border struct {
	at  int32
	set uint8
}

// A label says which sets of a cut hold a vertex; bit j is for domino j.
type label struct {
	a, b   uint64
	handle uint8
}

// coefficient returns how often the left side counts an edge with these ends.
// It is at most coefficient(u, label{}) + coefficient(v, label{}).
func (c *cut) coefficient(u, v label) int64 {
	if c.gaps != nil {
		return c.pathCoefficient(u, v)
	}
	crossed := bits.OnesCount64((u.a | u.b) ^ (v.a | v.b))
	between := bits.OnesCount64(u.a&v.b | u.b&v.a)
	return int64(crossed + between + (between+int(u.handle^v.handle))&1)
}

// A run is the positions lo to hi−1, which share a label.
type run struct {
	label
	lo, hi int32
}

// runs yields the positions that lie in some set of the cut.
func (c *cut) runs(yield func(run) bool) {
	var r run
	for _, b := range c.borders {
		if r.hi = b.at; r.lo < r.hi && r.label != (label{}) && !yield(r) {
			return
		}
		switch r.lo = b.at; {
		case b.set == 0:
			r.handle ^= 1
		case b.set%2 == 1:
			r.a ^= 1 << ((b.set - 1) / 2)
		default:
			r.b ^= 1 << ((b.set - 1) / 2)
		}
	}
}

// readCut accepts a cut only if its sets show that every tour satisfies it.
func (c *checker) readCut() {
	id := int64(len(c.cuts))
	c.number("the cut's number", id, id)
	rhs := c.number("the right-hand side", 0, math.MaxInt64)
	dominoes := c.number("the number of dominoes", 0, maxDominoes)
	valid := max(2, 3*dominoes+1)
	if dominoes > 0 && dominoes%2 == 0 {
		c.refuse("cut %d has an even number of dominoes", id)
	}
	if rhs != valid {
		c.refuse("cut %d has the right-hand side %d, but its sets prove %d", id, rhs, valid)
	}
	n := int64(len(c.vertex))
	if size := c.readSet(0); dominoes == 0 && (size == 0 || size == n) {
		c.refuse("the set of cut %d is empty or everything", id)
	}
	for j := range dominoes {
		if a, b := c.readSet(2*j+1), c.readSet(2*j+2); a == 0 || b == 0 || a+b >= n {
			c.refuse("a domino of cut %d has an empty half, or leaves out no vertex", id)
		}
	}
	k := c.addCut(rhs, nil)
	for r := range k.runs {
		if r.a&r.b != 0 {
			c.refuse("the halves of a domino of cut %d overlap", id)
		}
	}
}

// readSet adds a set's borders to those of the next cut, and returns its size.
func (c *checker) readSet(set int64) (size int64) {
	n, hi := int64(len(c.vertex)), int64(0)
	for range c.number("the number of intervals", 0, n) {
		lo := c.number("the start of an interval", hi, n-1)
		hi = c.number("the end of an interval", lo+1, n)
		size += hi - lo
		c.take(16)
		c.borders = append(c.borders, border{int32(lo), uint8(set)}, border{int32(hi), uint8(set)})
	}
	return size
}

func (c *checker) addCut(rhs int64, gaps []uint8) *cut {
	slices.SortFunc(c.borders, func(a, b border) int { return int(a.at - b.at) })
	c.take(64)
	c.cuts, c.borders = append(c.cuts, cut{rhs, slices.Clone(c.borders), gaps}), c.borders[:0]
	return &c.cuts[len(c.cuts)-1]
}
