package search

import (
	"math"
	"slices"
)

// A blockFinder groups AB-cycles as the paper's "block2" strategy does. Two
// cycles touch where they share a node or are joined by a path common to both
// parents. A group that few others touch tends to leave few subtours, so a
// tabu search looks for such a group around a given cycle.
type blockFinder struct {
	on       [][2]int32 // by node: the cycles through it
	touching [][]int32  // by cycle, once for each contact
	inside   []int32    // by cycle: its contacts with the group
	member   []bool
	tabu     []int32 // by cycle: the step until which it may not move
	listed   []bool
	reached  []int32 // the cycles that are or were in or beside the group
	best     []int32
	bySize   []int32
}

func (f *blockFinder) survey(c *abCycles, a *member) {
	if f.on == nil {
		f.on = slices.Repeat([][2]int32{{noNode, noNode}}, len(a.order))
	}
	count := c.count()
	f.touching = resized(f.touching, count)
	f.inside, f.tabu = resized(f.inside, count), resized(f.tabu, count)
	f.member, f.listed = resized(f.member, count), resized(f.listed, count)
	f.bySize = f.bySize[:0]
	for i := range int32(count) {
		f.touching[i], f.bySize = f.touching[i][:0], append(f.bySize, i)
		for _, v := range c.cycle(i) {
			f.on[v] = [2]int32{i, f.on[v][0]}
		}
	}
	slices.SortStableFunc(f.bySize, func(i, j int32) int { return len(c.cycle(j)) - len(c.cycle(i)) })
	touch := func(i, j int32) {
		if i != j {
			f.touching[i], f.touching[j] = append(f.touching[i], j), append(f.touching[j], i)
		}
	}
	// Start just after an edge that B lacks, so that common paths open and close in turn.
	n, open := int32(len(a.order)), noNode
	start := a.slot[c.nodes[0]]
	if other := a.slot[c.nodes[1]]; wrap(other-start, n) == 1 {
		start = other
	}
	for _, part := range [2][]int32{a.order[start:], a.order[:start]} {
		for _, v := range part {
			switch on := f.on[v]; {
			case on[0] == noNode:
				continue
			case on[1] != noNode:
				touch(on[0], on[1])
			case open == noNode:
				open = on[0]
			default:
				touch(open, on[0])
				open = noNode
			}
			f.on[v] = [2]int32{noNode, noNode}
		}
	}
}

// toggle moves a cycle into or out of the group, and returns the change in the
// number of contacts between the group and the rest.
func (f *blockFinder) toggle(i int32) int32 {
	change, step := f.change(i), int32(1)
	if f.member[i] {
		step = -1
	}
	f.member[i] = !f.member[i]
	for _, j := range f.touching[i] {
		if f.inside[j] += step; !f.listed[j] {
			f.listed[j], f.reached = true, append(f.reached, j)
		}
	}
	return change
}

func (f *blockFinder) change(i int32) int32 {
	change := int32(len(f.touching[i])) - 2*f.inside[i]
	if f.member[i] {
		return -change
	}
	return change
}

// around returns a group that holds the centre, valid until the next call.
func (f *blockFinder) around(centre int32, c *abCycles, rng *random) (group []int32, work int) {
	const maxTenure, patience = 10, 10
	f.listed[centre], f.reached = true, append(f.reached[:0], centre)
	contacts := f.toggle(centre)
	for _, i := range f.reached[1:] {
		if len(c.cycle(i)) < len(c.cycle(centre)) && rng.next()&1 == 0 {
			contacts += f.toggle(i)
		}
	}
	fewest := int32(math.MaxInt32)
	for step, lastGain := int32(1), int32(0); step-lastGain <= patience; step++ {
		if contacts < fewest {
			fewest, lastGain, f.best = contacts, step, f.best[:0]
			for _, i := range f.reached {
				if f.member[i] {
					f.best = append(f.best, i)
				}
			}
		}
		choice, least := noNode, int32(math.MaxInt32)
		for _, i := range f.reached[1:] {
			if change := f.change(i); change < least && (f.member[i] || f.inside[i] > 0) && (f.tabu[i] < step || contacts+change < fewest) {
				choice, least = i, change
			}
		}
		if work += 20 + 3*len(f.reached); choice == noNode || fewest == 0 {
			break
		}
		contacts += f.toggle(choice)
		f.tabu[choice] = step + 1 + int32(rng.below(maxTenure))
	}
	for _, i := range f.reached {
		f.inside[i], f.tabu[i], f.member[i], f.listed[i] = 0, 0, false, false
	}
	return f.best, work
}

// crossBlocks tries groups around the largest cycles.
func (x *breeder) crossBlocks() {
	f := &x.blocks
	f.survey(&x.cycles, x.a)
	x.work += int64(x.g.n) + 10*int64(len(x.cycles.nodes))
	count := len(f.bySize)
	for _, centre := range f.bySize[:max(min(count, 10), count*3/10)] {
		group, work := f.around(centre, &x.cycles, &x.rng)
		if x.work += int64(work); len(group) > 1 {
			x.try(group)
		}
	}
}
