package verify

import (
	"math"
	"math/bits"
)

const maxTeeth, maxHandles = 63, 63

// readPath accepts a path cut: an odd number t ≥ 3 of disjoint teeth Tⱼ, and
// handles H₁ ⊇ … ⊇ Hₗ. A vertex's height is the number of handles that hold it.
// Each tooth must have vertices at the heights 0 and l, and βⱼ is the widest gap
// between its heights. Then (Cornuéjols, Fonlupt and Naddef, 1985)
//
//	Σᵢ x(δ(Hᵢ)) + Σⱼ βⱼ·x(δ(Tⱼ)) ≥ (t+1)·l + 2 Σⱼ βⱼ.
//
// A tour that passes through Tⱼ in k pieces has x(δ(Tⱼ)) = 2k. Between them the
// pieces leave at most k−1 gaps, so they cross all handles' borders but at most
// (k−1)·βⱼ. A border that r teeth miss is crossed at least t − r times, and an
// even number, so at least t + 1 − 2r. The teeth's 2kβⱼ make up for that loss.
func (c *checker) readPath() {
	id := c.number("the cut's number", int64(len(c.cuts)), int64(len(c.cuts)))
	rhs := c.number("the right-hand side", 0, math.MaxInt64)
	teeth, top := c.number("the number of teeth", 3, maxTeeth), c.number("the number of handles", 1, maxHandles)
	if teeth%2 == 0 {
		c.refuse("cut %d has an even number of teeth", id)
	}
	for j := range teeth {
		c.readSet(2*j + 1)
	}
	for i := range top {
		c.readSet(2*i + 2)
	}
	c.take(maxTeeth + 1)
	gaps := make([]uint8, teeth+1)
	var heights [maxTeeth + 1]uint64 // by tooth, from 1: a bit for each height in it
	for r := range c.addCut(rhs, gaps).runs {
		if r.a&(r.a-1) != 0 || r.b&(r.b+1) != 0 {
			c.refuse("the teeth of cut %d overlap, or its handles are not nested", id)
		}
		heights[bits.Len64(r.a)] |= 1 << bits.Len64(r.b)
	}
	valid := (teeth + 1) * top
	for j := int64(1); j <= teeth; j++ {
		if heights[j]&1 == 0 || heights[j]>>top == 0 {
			c.refuse("a tooth of cut %d has no vertex in all the handles, or none outside them", id)
		}
		for above := heights[j] >> 1; above != 0; {
			gap := bits.TrailingZeros64(above) + 1
			gaps[j], above = max(gaps[j], uint8(gap)), above>>gap
		}
		valid += 2 * int64(gaps[j])
	}
	if rhs != valid {
		c.refuse("cut %d has the right-hand side %d, but its sets prove %d", id, rhs, valid)
	}
}

func (c *cut) pathCoefficient(u, v label) int64 {
	crossed := int64(bits.OnesCount64(u.b ^ v.b))
	if u.a != v.a {
		crossed += int64(c.gaps[bits.Len64(u.a)]) + int64(c.gaps[bits.Len64(v.a)])
	}
	return crossed
}
