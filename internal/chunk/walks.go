package chunk

import (
	"math"
	"math/bits"
	"slices"
)

// A diagram holds all closed walks through all nodes that use no edge more than
// twice. It decides the edges in turn, and merges partial walks that look alike
// from the frontier: the nodes that have both decided and undecided edges. A
// lightest walk is then a shortest path.
type diagram struct {
	order  []int      // the edges, as decided
	first  []int      // by position in order, into next
	next   [][3]int32 // by state and multiplicity
	weight []float32  // by state: its lightest completion

	states, following []frontier
	table             [tableSize]tableEntry
	stamp             int32
	work              int64
}

const (
	dead, complete = 0, 1 // the states in which a walk ends
	slots          = 8    // the widest frontier
	maxStates      = 30_000
	tableSize      = 1 << 13
)

// A frontier has a byte for each slot: the least slot of its node's component,
// and in oddBit the parity of the node's degree. An empty slot names itself.
type frontier uint64

const (
	oddBit        = 0x80
	emptyFrontier = frontier(0x0706050403020100)
	everyByte     = frontier(0x0101010101010101)
)

func (f frontier) component(slot int) frontier { return f >> (8 * slot) & 7 }

// members has a 1 in the byte of each slot of a component.
func (f frontier) members(component frontier) frontier {
	return ^((f&(7*everyByte) ^ component*everyByte) + 7*everyByte) >> 3 & everyByte
}

// release empties a slot. It reports false if that leaves its node with an odd
// degree, or cut off from the rest of the frontier.
func (f frontier) release(slot int) (frontier, bool) {
	own := f.component(slot)
	others := f.members(own) &^ (1 << (8 * slot))
	if others == 0 || f>>(8*slot)&oddBit != 0 {
		return f, false
	}
	least := frontier(bits.TrailingZeros64(uint64(others)) / 8)
	return f ^ others*(own^least) ^ (own^frontier(slot))<<(8*slot), true
}

type tableEntry struct {
	key          frontier
	state, stamp int32
}

// sweep orders the edges so that the frontier stays narrow: it keeps placing the
// node that closes most edges and opens fewest.
func (d *diagram) sweep(g Graph) {
	var placed [MaxNodes]bool
	placed[0], d.order = true, d.order[:0]
	for range g.Nodes - 1 {
		var score [MaxNodes]int
		for _, e := range g.Edges {
			for _, pair := range [2][2]int{{e.U, e.V}, {e.V, e.U}} {
				switch {
				case pair[1] == 0:
				case placed[pair[1]]:
					score[pair[0]] += 3
				default:
					score[pair[0]]--
				}
			}
		}
		v := -1
		for u := range g.Nodes {
			if !placed[u] && (v < 0 || score[u] > score[v]) {
				v = u
			}
		}
		for k, e := range slices.Backward(g.Edges) {
			if e.U == v && placed[e.V] || e.V == v && placed[e.U] {
				d.order = append(d.order, k)
			}
		}
		placed[v] = true
	}
}

// build reports false if the diagram would be too large.
func (d *diagram) build(g Graph) bool {
	d.sweep(g)
	var undecided, slotOf [MaxNodes]int
	for _, e := range g.Edges {
		undecided[e.U]++
		undecided[e.V]++
	}
	var entered [MaxNodes]bool
	var taken uint8
	d.first, d.next = d.first[:0], append(d.next[:0], [3]int32{}, [3]int32{})
	d.states = append(d.states[:0], emptyFrontier)
	for position, k := range d.order {
		var ends [2]int
		var leaving []int
		for side, v := range [2]int{g.Edges[k].U, g.Edges[k].V} {
			if !entered[v] {
				if entered[v], slotOf[v] = true, bits.TrailingZeros8(^taken); slotOf[v] == slots {
					return false
				}
				taken |= 1 << slotOf[v]
			}
			ends[side] = slotOf[v]
			if undecided[v]--; undecided[v] == 0 {
				leaving = append(leaving, slotOf[v])
			}
		}
		for _, slot := range leaving {
			taken &^= 1 << slot
		}
		if len(d.states) > tableSize/6 || len(d.next) > maxStates {
			return false
		}
		d.decide(ends, leaving, position == len(d.order)-1)
	}
	d.first = append(d.first, len(d.next))
	return true
}

// decide gives each of the present states its successors for an edge between two
// slots, after which the leaving slots are released.
func (d *diagram) decide(ends [2]int, leaving []int, last bool) {
	d.first = append(d.first, len(d.next))
	base := int32(len(d.next) + len(d.states))
	d.following = d.following[:0]
	d.stamp++
	successor := func(f frontier) int32 {
		for k, slot := range leaving {
			var ok bool
			if last && k == len(leaving)-1 {
				return complete // the only node left is even, as odd degrees come in pairs
			} else if f, ok = f.release(slot); !ok {
				return dead
			}
		}
		for at := uint64(f) * 0x9e3779b97f4a7c15 >> 51; ; at = (at + 1) % tableSize {
			entry := &d.table[at]
			if entry.stamp != d.stamp {
				*entry = tableEntry{f, base + int32(len(d.following)), d.stamp}
				d.following = append(d.following, f)
			}
			if entry.key == f {
				return entry.state
			}
		}
	}
	for _, f := range d.states {
		a, b := f.component(ends[0]), f.component(ends[1])
		joined := f ^ f.members(max(a, b))*(a^b)
		next := [3]int32{successor(f), successor(joined ^ oddBit<<(8*ends[0]) ^ oddBit<<(8*ends[1])), dead}
		if a != b { // a doubled edge is of use only to connect
			next[2] = successor(joined)
		}
		d.next = append(d.next, next)
	}
	d.work += int64(40 * len(d.states))
	d.states, d.following = d.following, d.states
}

// lightest needs weights that are not negative. Single precision is enough to
// choose the walk, and exact for small whole numbers.
func (d *diagram) lightest(weights []float64, y *walk) float64 {
	d.weight = slices.Grow(d.weight[:0], len(d.next))[:len(d.next)]
	weight := d.weight
	weight[dead], weight[complete] = math.MaxFloat32, 0
	for position, k := range slices.Backward(d.order) {
		w, lo := float32(max(weights[k], 0)), d.first[position]
		for i, next := range d.next[lo:d.first[position+1]] {
			// Floats that are not negative compare like their bits, with no branch.
			weight[lo+i] = math.Float32frombits(min(math.Float32bits(weight[next[0]]),
				math.Float32bits(weight[next[1]]+w), math.Float32bits(weight[next[2]]+2*w)))
		}
	}
	d.work += int64(3 * len(d.next))
	total, state := 0.0, int32(d.first[0])
	for _, k := range d.order {
		w, next := float32(max(weights[k], 0)), d.next[state]
		options := [3]float32{weight[next[0]], weight[next[1]] + w, weight[next[2]] + 2*w}
		times := slices.Index(options[:], slices.Min(options[:]))
		y[k], state, total = uint8(times), next[times], total+float64(times)*weights[k]
	}
	return total
}
