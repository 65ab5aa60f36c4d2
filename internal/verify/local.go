package verify

import (
	"math"
	"math/bits"
)

const maxParts = 16 // beside part 0, which is all other vertices

// weights are a local cut's coefficients, by the parts that hold an edge's ends.
// A tour is a closed walk through all the parts. Under the triangle inequality,
// skipping its repeated visits adds no weight, so it weighs at least as much as
// the lightest cycle that visits each part once.
type weights [maxParts + 1][maxParts + 1]uint8

func (c *checker) readLocal() {
	id := c.number("the cut's number", int64(len(c.cuts)), int64(len(c.cuts)))
	rhs := c.number("the right-hand side", 1, (maxParts+1)*math.MaxUint8)
	parts, rest, w := c.number("the number of parts", 2, maxParts), int64(len(c.vertex)), new(weights)
	for j := range parts {
		size := c.readSet(2*j + 1)
		if rest -= size; size == 0 || rest <= 0 {
			c.refuse("a part of cut %d is empty", id)
		}
	}
	c.take(len(w) * len(w))
	for r := range c.addCut(rhs, w).runs {
		if bits.OnesCount64(r.a) > 1 {
			c.refuse("the parts of cut %d overlap", id)
		}
	}
	for i := range parts + 1 {
		for j := range i {
			w[i][j] = uint8(c.number("a weight", 0, min(rhs, math.MaxUint8)))
			w[j][i] = w[i][j]
			for k := range j {
				if x, y, z := int(w[i][j]), int(w[j][k]), int(w[i][k]); 2*max(x, y, z) > x+y+z {
					c.refuse("parts %d, %d and %d of cut %d break the triangle inequality", k, j, i, id)
				}
			}
		}
	}
	if w.hasCycleBelow(uint16(rhs), int(parts)) {
		c.refuse("a cycle through the parts of cut %d weighs less than %d", id, rhs)
	}
}

// hasCycleBelow is Held and Karp's dynamic program over the paths from part 0.
// It drops a path that would reach the limit by going straight back, since no
// detour is lighter. Bit j of a set stands for part j+1.
func (w *weights) hasCycleBelow(limit uint16, parts int) bool {
	all := uint(1)<<parts - 1
	lightest := make([][maxParts]uint16, all+1) // by parts visited and the last of them
	ends := make([]uint16, all+1)               // by parts visited: the last parts of the paths kept
	extend := func(set uint, from int, weight uint16) {
		for rest := all &^ set; rest != 0; rest &= rest - 1 {
			j := bits.TrailingZeros(rest)
			if next, total := set|1<<j, weight+uint16(w[from][j+1]); total+uint16(w[j+1][0]) < limit {
				if ends[next]>>j&1 == 0 || total < lightest[next][j] {
					ends[next], lightest[next][j] = ends[next]|1<<j, total
				}
			}
		}
	}
	extend(0, 0, 0)
	for set := range all {
		for last := ends[set]; last != 0; last &= last - 1 {
			extend(set, bits.TrailingZeros16(last)+1, lightest[set][bits.TrailingZeros16(last)])
		}
	}
	return ends[all] != 0
}
