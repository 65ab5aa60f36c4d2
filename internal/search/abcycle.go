package search

// abCycles splits the edges that lie in just one of two tours, A and B, into
// cycles that take an edge from each by turns.
type abCycles struct {
	nodes  []int32 // the cycles end to end; each leaves its first node by an edge of A
	starts []int32 // of each cycle in nodes, and then the total

	state     []crossing // by node
	differing []int32
	walk      []int32
}

// A crossing holds a node's unused edges, and its places in the walk. Index 0
// is for A and for even places, which are left by an edge of A; 1 is for B.
type crossing struct {
	edges [2][2]int32 // the first of a pair is the last to go
	place [2]int32    // plus one; zero if the walk is not there
}

func (c *abCycles) count() int { return len(c.starts) - 1 }

func (c *abCycles) cycle(i int32) []int32 { return c.nodes[c.starts[i]:c.starts[i+1]] }

// onlyIn returns the neighbours in a that are not in b, where the two differ.
func onlyIn(a, b [2]int32) [2]int32 {
	if a[0] == b[0] || a[0] == b[1] {
		return [2]int32{a[1], noNode}
	}
	if a[1] == b[0] || a[1] == b[1] {
		a[1] = noNode
	}
	return a
}

// split draws one of the decompositions at random.
func (c *abCycles) split(a, b [][2]int32, rng *random) {
	if c.state == nil {
		c.state = make([]crossing, len(a))
	}
	c.nodes, c.starts, c.differing = c.nodes[:0], append(c.starts[:0], 0), c.differing[:0]
	b = b[:len(a)]
	for v := range a {
		if a[v] != b[v] {
			c.differing = append(c.differing, int32(v))
			c.state[v].edges = [2][2]int32{onlyIn(a[v], b[v]), onlyIn(b[v], a[v])}
		}
	}
	if len(c.differing) == 0 {
		return
	}
	offset := rng.below(len(c.differing))
	for _, part := range [2][]int32{c.differing[offset:], c.differing[:offset]} {
		for _, v := range part {
			if c.state[v].edges[0][0] != noNode {
				c.trace(v, rng)
			}
		}
	}
}

// trace walks from v until v has no edges left, and cuts off a cycle whenever
// the walk meets itself after an even number of steps.
func (c *abCycles) trace(v int32, rng *random) {
	state, walk := c.state, c.walk[:0]
	walk = append(walk, v)
	state[v].place[0] = 1
	for {
		side := (len(walk) - 1) & 1
		out := &state[v].edges[side]
		w := out[0]
		if w == noNode {
			break
		}
		if out[1] != noNode && rng.next()&1 == 0 {
			w = out[1]
		}
		*out = [2]int32{out[0] ^ out[1] ^ w, noNode}
		back := &state[w].edges[side]
		*back = [2]int32{back[0] ^ back[1] ^ v, noNode}
		v = w
		met := int(state[v].place[side^1])
		if met == 0 {
			walk = append(walk, v)
			state[v].place[side^1] = int32(len(walk))
			continue
		}
		if side == 1 {
			c.nodes = append(append(c.nodes, v), walk[met:]...)
		} else {
			c.nodes = append(append(c.nodes, walk[met:]...), v)
		}
		c.starts = append(c.starts, int32(len(c.nodes)))
		for i := met; i < len(walk); i++ {
			state[walk[i]].place[i&1] = 0
		}
		walk = walk[:met]
	}
	state[v].place[0] = 0
	c.walk = walk
}
