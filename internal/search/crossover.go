package search

import (
	"math"
	"slices"
)

// A member is one tour of the population.
type member struct {
	arrayTour
	links  [][2]int32 // by node: its two neighbours, the lower first
	length int64
	// bridge is, by node, about the least cost of a 2-exchange between an edge
	// of the node and one far along the tour. It only guides a search, and is
	// renewed when enough has changed.
	bridge  []float32
	changed int // edges swapped since bridge was renewed
}

func newMember(order []int32, length int64) *member {
	n := len(order)
	m := &member{links: make([][2]int32, n), length: length, bridge: make([]float32, n), changed: n}
	m.set(order)
	before, v := order[n-2], order[n-1]
	for _, after := range order {
		m.links[v] = [2]int32{min(before, after), max(before, after)}
		before, v = v, after
	}
	return m
}

func (m *member) has(e link) bool { return m.links[e.a][0] == e.b || m.links[e.a][1] == e.b }

func (m *member) eachLink(visit func(link)) {
	for v, links := range m.links {
		for _, w := range links {
			if int32(v) < w {
				visit(link{int32(v), w})
			}
		}
	}
}

// relink replaces v's neighbour old.
func (m *member) relink(v, old, fresh int32) {
	kept := m.links[v][0] ^ m.links[v][1] ^ old
	m.links[v] = [2]int32{min(kept, fresh), max(kept, fresh)}
}

// A breeder improves one member, A, with edges from another, B, by edge
// assembly crossover (Nagata and Kobayashi, 2013): it swaps the edges of some
// AB-cycles, which may break A into subtours, and joins those by 2-exchanges.
//
// The paper breeds 30 children and keeps the best. Here every AB-cycle is tried
// in turn, and a child replaces A at once if it gains more length than the
// entropy that it costs the population is worth, at the going price. A child
// is only a list of changes and a hopeless one is dropped early, so that the
// work of a generation is linear in n.
type breeder struct {
	g      *graph
	census *census
	price  float64 // length per unit of entropy
	drift  bool    // whether to spend effort on children that tie with A
	rng    random
	work   int64
	a      *member

	cycles abCycles
	blocks blockFinder

	// The child: removed[i] and added[i] are edges of A lost and edges gained.
	removed, added []link
	gain           int64
	subtours       subtours
	undo           []savedLinks
	pieces         []piece
	buffer         []int32

	lost, gained    []link // by the children adopted, for the census
	tried, accepted int
}

type savedLinks struct {
	node  int32
	links [2]int32
}

// cross tries on a its AB-cycles with b: in groups, if blocks is set, and singly.
func (x *breeder) cross(a, b *member, blocks bool) {
	x.a = a
	x.cycles.split(a.links, b.links, &x.rng)
	x.work += int64(x.g.n) + 12*int64(len(x.cycles.nodes))
	if x.cycles.count() == 0 {
		return
	}
	if a.changed > int(x.g.n)/4 {
		x.renewBridges()
	}
	if blocks {
		x.crossBlocks()
	}
	for i := range int32(x.cycles.count()) {
		x.try([]int32{i})
	}
}

// try builds the child of a set of AB-cycles, and adopts it if it is no longer
// than A and gains more than its loss of entropy is worth.
func (x *breeder) try(set []int32) {
	const entropyOfJoins = 1 // about what joining subtours wins back, with rare edges
	if !x.collect(set) {
		return
	}
	x.tried++
	if x.work += 30 * int64(len(x.removed)); x.gain < 0 {
		return
	}
	loss := x.census.loss(x.removed, x.added)
	budget := x.gain - int64(x.price*max(0, loss-entropyOfJoins))
	if budget < 0 {
		return
	}
	x.work += 40 * int64(len(x.removed))
	x.subtours.find(x.a, x.removed, set, &x.cycles)
	broken := x.subtours.count > 1
	if broken && x.gain == 0 && !x.drift {
		return
	}
	if x.swapLinks(); broken {
		if !x.joinSubtours(budget) {
			x.restoreLinks()
			return
		}
		loss = x.census.loss(x.removed, x.added)
	}
	if len(x.removed) > 0 && float64(x.gain) > x.price*loss {
		x.adopt()
	} else {
		x.restoreLinks()
	}
}

// collect lists the edges of the cycles. It reports false if a child adopted
// earlier has swapped any of them already.
func (x *breeder) collect(set []int32) bool {
	x.removed, x.added, x.gain = x.removed[:0], x.added[:0], 0
	for _, index := range set {
		cycle := x.cycles.cycle(index)
		for i := 0; i < len(cycle); i += 2 {
			out, in := link{cycle[i], cycle[i+1]}, link{cycle[i+1], cycle[0]}
			if i+2 < len(cycle) {
				in.b = cycle[i+2]
			}
			if !x.a.has(out) || x.a.has(in) {
				return false
			}
			x.removed, x.added = append(x.removed, out), append(x.added, in)
			x.gain += x.g.cost(out.a, out.b) - x.g.cost(in.a, in.b)
		}
	}
	return true
}

func (x *breeder) relink(v, old, fresh int32) {
	x.undo = append(x.undo, savedLinks{v, x.a.links[v]})
	x.a.relink(v, old, fresh)
}

// swapLinks writes the child into A's links, but not yet into its order.
func (x *breeder) swapLinks() {
	x.undo = x.undo[:0]
	for _, e := range x.removed {
		x.relink(e.a, e.b, noNode)
		x.relink(e.b, e.a, noNode)
	}
	for _, e := range x.added {
		x.a.relink(e.a, noNode, e.b)
		x.a.relink(e.b, noNode, e.a)
	}
}

func (x *breeder) restoreLinks() {
	for _, saved := range slices.Backward(x.undo) {
		x.a.links[saved.node] = saved.links
	}
}

// note records that the child has swapped one more edge.
func note(list, opposite *[]link, e link) {
	for i, other := range *opposite {
		if other == e || other == (link{e.b, e.a}) {
			*opposite = slices.Delete(*opposite, i, i+1)
			return
		}
	}
	*list = append(*list, e)
}

// adopt brings A's order into line with its links.
func (x *breeder) adopt() {
	a, s := x.a, &x.subtours
	s.cutAt(a, x.removed)
	x.pieces = x.pieces[:0]
	begin, _ := s.bounds(0)
	v := a.order[begin]
	previous := a.links[v][0]
	if inner := a.order[wrap(begin+1-x.g.n, x.g.n)]; previous == inner && s.size(0) > 1 {
		previous = a.links[v][1]
	}
	for range x.removed {
		begin, end := s.bounds(s.segmentAt(a.slot[v]))
		p := piece{a.order[begin], a.order[end], v != a.order[begin]}
		x.pieces = append(x.pieces, p)
		switch {
		case begin == end:
		case p.reversed:
			previous, v = a.order[wrap(begin+1-x.g.n, x.g.n)], p.first
		default:
			previous, v = a.order[wrap(end-1, x.g.n)], p.last
		}
		previous, v = v, a.links[v][0]^a.links[v][1]^previous
	}
	if x.buffer == nil {
		x.buffer = make([]int32, x.g.n)
	}
	x.work += int64(a.rearrange(x.pieces, x.buffer)) + 100*int64(len(x.removed))
	for _, e := range x.removed {
		a.bridge[e.a], a.bridge[e.b] = x.bridgeAt(e.a), x.bridgeAt(e.b)
	}
	a.length -= x.gain
	a.changed += len(x.removed)
	x.lost, x.gained = append(x.lost, x.removed...), append(x.gained, x.added...)
	if x.gain > 0 || x.drift {
		x.accepted++
	}
}

// report passes the adopted changes on to the census.
func (x *breeder) report() {
	for i, e := range x.lost {
		x.census.remove(e)
		x.census.add(x.gained[i])
	}
	x.lost, x.gained = x.lost[:0], x.gained[:0]
}

func (x *breeder) renewBridges() {
	for v := range x.g.n {
		x.a.bridge[v] = x.bridgeAt(v)
	}
	x.a.changed = 0
}

// farAlong is how many nodes apart two must be to count as a bridge. A subtour
// no larger than this is searched in full.
const farAlong = 12

func (x *breeder) bridgeAt(v int32) float32 {
	a, n := x.a, x.g.n
	best := exchange{cost: math.MaxInt64}
	nodes, costs := x.g.candidates(v)
	for i, w := range nodes {
		if apart := wrap(a.slot[w]-a.slot[v], n); apart > farAlong && apart < n-farAlong {
			x.consider(&best, v, w, costs[i])
		}
	}
	x.work += 2 * int64(len(nodes))
	return float32(best.cost)
}
