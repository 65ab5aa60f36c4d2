package separate

import (
	"cmp"
	"slices"

	"github.com/tourcut/tourcut/internal/buffer"
	"github.com/tourcut/tourcut/internal/ineq"
)

// A cycle of the parity graph is a list of links: edges of the primal, and ^k
// for domino k. With an odd number of dominoes it is a cut, violated by 1 less
// its length.
type cycle struct {
	links  []int32
	length int32
	start  int32 // the state that it was found from
	hash   uint64
}

type cycleSearch struct {
	states  []parityState // by 2·face + parity of the dominoes passed
	heap    heap
	visited []int32
	meets   []uint64
	found   []cycle

	step  []int8 // by dart: how crossing it changes a node's class
	class []int8 // by node
	parts [3][]int32
}

type parityState struct {
	distance int32
	from, id int32 // the state before, and the link from it
	branch   int32 // the first state after the source
}

const cyclesPerFace = 2

// cyclesThrough records the shortest odd cycles through a face and later ones;
// leaving out earlier faces keeps the cycles varied. Such a cycle is
// an even and an odd path to some other face, and neither needs to be followed
// past length ½.
func (f *Finder) cyclesThrough(g *Parity, source int32) {
	c := &f.cycles
	states := c.states
	start := 2 * source
	c.visited, c.heap = append(c.visited[:0], start), c.heap[:0]
	states[start] = parityState{branch: -1}
	c.heap.push(0, start)
	for len(c.heap) > 0 {
		distance, state := c.heap.pop()
		if distance > states[state].distance {
			continue
		}
		out := g.links[g.first[state>>1]:g.first[state>>1+1]]
		f.Work += int64(80 + 4*len(out))
		for _, l := range out {
			next, through := l.to^(state&1), distance+l.length
			if through >= unit {
				break
			}
			if through >= states[next].distance || next < start {
				continue
			}
			if states[next].distance == far {
				c.visited = append(c.visited, next)
			}
			branch := states[state].branch
			if state == start {
				branch = next
			}
			states[next] = parityState{through, state, l.id, branch}
			if 2*through < unit {
				c.heap.push(through, next)
			}
		}
	}
	c.meets = c.meets[:0]
	for _, state := range c.visited {
		even, odd := states[state], states[state^1]
		if state&1 == 0 && odd.distance != far && even.branch != odd.branch && even.distance+odd.distance < unit {
			c.meets = append(c.meets, uint64(even.distance+odd.distance)<<32|uint64(state))
		}
	}
	slices.Sort(c.meets)
	before := len(c.found)
	for _, meet := range c.meets[:min(len(c.meets), 8*cyclesPerFace)] {
		next := c.trace(start, int32(uint32(meet)), int32(meet>>32))
		if !slices.ContainsFunc(c.found[before:], func(old cycle) bool { return old.hash == next.hash }) {
			next.links = slices.Clone(next.links)
			if c.found = append(c.found, next); len(c.found) == before+cyclesPerFace {
				break
			}
		}
	}
	for _, state := range c.visited {
		states[state].distance = far
	}
}

// trace joins the even and the odd path to a face; links in both cancel.
func (c *cycleSearch) trace(start, meet, length int32) cycle {
	links := c.parts[0][:0]
	for _, state := range [2]int32{meet, meet ^ 1} {
		for ; state != start; state = c.states[state].from {
			links = toggle(links, c.states[state].id)
		}
	}
	c.parts[0] = links
	var hash uint64
	for _, id := range links {
		z := uint64(id) * 0x9e3779b97f4a7c15
		hash += (z ^ z>>29) * 0xbf58476d1ce4e5b9
	}
	return cycle{links, length, start, hash}
}

// shortestCycles returns up to limit different cycles, shortest first.
func shortestCycles(cycles []cycle, limit int) []cycle {
	slices.SortFunc(cycles, func(a, b cycle) int {
		return cmp.Or(cmp.Compare(a.length, b.length), cmp.Compare(a.hash, b.hash), cmp.Compare(a.start, b.start))
	})
	cycles = slices.CompactFunc(cycles, func(a, b cycle) bool { return a.hash == b.hash })
	return cycles[:min(len(cycles), limit)]
}

// appendCycle turns an odd cycle into a cut. The cycle's edges and the borders
// E(A:B) of its dominoes close up, modulo 2, into the border of the handle.
func (f *Finder) appendCycle(dst []Violated, s *Support, g *Parity, links []int32) []Violated {
	c, d := &f.cycles, &g.dual
	f.begin(s)
	var border []int32
	for _, id := range links {
		if id >= 0 {
			border = append(border, id)
			continue
		}
		if f.dominoes == ineq.MaxDominoes {
			return dst
		}
		darts := g.dominoes[^id].darts
		rest := f.classify(d, darts, 3)
		f.addDomino(c.parts[(rest+1)%3], c.parts[(rest+2)%3])
		for _, dart := range darts {
			if e := d.primal.edges[dart>>1]; c.class[e.U] != rest && c.class[e.V] != rest {
				border = append(border, dart>>1)
			}
		}
	}
	for k := range border {
		border[k] *= 2
	}
	outside := f.classify(d, border, 2)
	f.addNodes(c.parts[1-outside], inHandle)
	if f.dominoes < 3 {
		return dst
	}
	return f.appendParity(dst, s, f.violation(s))
}

// classify sorts the nodes into parts by how often, modulo the given number, a
// path from node 0 crosses the darts from left to right. That does not depend
// on the path if the darts' flow is conserved modulo the same number. It
// returns the largest class.
func (f *Finder) classify(d *dual, darts []int32, modulus int8) (largest int8) {
	c := &f.cycles
	for _, dart := range darts {
		c.step[dart] = (c.step[dart] + 1) % modulus
		c.step[dart^1] = (c.step[dart^1] + modulus - 1) % modulus
	}
	class := c.class
	var sizes [3]int
	class[0], sizes[0] = 0, 1
	for _, t := range d.tree {
		k := class[t.from] + c.step[t.dart]
		if k >= modulus {
			k -= modulus
		}
		class[t.to] = k
		sizes[k]++
	}
	for _, dart := range darts {
		c.step[dart], c.step[dart^1] = 0, 0
	}
	for k := range modulus {
		c.parts[k] = c.parts[k][:0]
		if sizes[k] > sizes[largest] {
			largest = k
		}
	}
	for v, k := range class {
		if k != largest {
			c.parts[k] = append(c.parts[k], int32(v))
		}
	}
	f.Work += int64(8 * len(class))
	return largest
}

func (c *cycleSearch) reset(d *dual) {
	c.states = buffer.Filled(c.states, 2*d.faces, parityState{distance: far})
	c.step = buffer.Zeroed(c.step, len(d.face))
	c.class = buffer.Sized(c.class, d.primal.n)
	c.found = c.found[:0]
}
