package search

import (
	"math"
	"slices"
)

// subtours describes a child by the segments that its removed edges cut A's
// order into. Segment s ends at slot cuts[s] and begins after cuts[s−1];
// segment 0 wraps round. Its ends are numbered 2s (the first node) and 2s+1.
type subtours struct {
	n     int32
	cuts  []int32
	label []int32 // by segment: its subtour
	sizes []int32 // by subtour: its number of nodes, or zero once it is joined to another
	count int

	keys    []uint64
	ends    []int32 // by node of a removed edge, in order: its end
	partner []int32 // by end: the end across the added edge
}

// cutAt sorts the removed edges along the tour.
func (s *subtours) cutAt(a *member, removed []link) {
	s.n, s.keys, s.cuts = int32(len(a.order)), s.keys[:0], s.cuts[:0]
	for i, e := range removed {
		// The key's low word names the node that comes first.
		key := uint64(a.slot[e.a])<<32 | uint64(2*i)
		if wrap(a.slot[e.b]-a.slot[e.a], s.n) != 1 {
			key = uint64(a.slot[e.b])<<32 | uint64(2*i+1)
		}
		s.keys = append(s.keys, key)
	}
	slices.Sort(s.keys)
	for _, key := range s.keys {
		s.cuts = append(s.cuts, int32(key>>32))
	}
}

// bounds returns the first and last slots of a segment.
func (s *subtours) bounds(segment int32) (begin, end int32) {
	before := s.cuts[wrap(segment-1, int32(len(s.cuts)))]
	return wrap(before+1-s.n, s.n), s.cuts[segment]
}

func (s *subtours) size(segment int32) int32 {
	begin, end := s.bounds(segment)
	return wrap(end-begin, s.n) + 1
}

func (s *subtours) segmentAt(slot int32) int32 {
	cuts := s.cuts
	if slot > cuts[len(cuts)-1] {
		return 0
	}
	base := 0
	for size := len(cuts); size > 1; {
		half := size / 2
		base += half & int((cuts[base+half-1]-slot)>>31)
		size -= half
	}
	return int32(base)
}

func resized[T any](list []T, size int) []T { return slices.Grow(list[:0], size)[:size] }

// find labels the subtours that swapping a set of AB-cycles makes of A.
func (s *subtours) find(a *member, removed []link, set []int32, cycles *abCycles) {
	s.cutAt(a, removed)
	k := int32(len(removed))
	s.ends, s.partner, s.label = resized(s.ends, 2*len(removed)), resized(s.partner, 2*len(removed)), resized(s.label, len(removed))
	for segment, key := range s.keys {
		s.ends[uint32(key)] = 2*int32(segment) + 1
		s.ends[uint32(key)^1] = 2 * wrap(int32(segment)+1-k, k)
		s.label[segment] = -1
	}
	ends := s.ends
	for _, index := range set {
		size := len(cycles.cycle(index))
		from := ends[size-1]
		for i := 0; i < size; i += 2 {
			s.partner[from], s.partner[ends[i]] = ends[i], from
			from = ends[i+1]
		}
		ends = ends[size:]
	}
	s.sizes = s.sizes[:0]
	for segment := range k {
		size := int32(0)
		for end := 2 * segment; s.label[end/2] < 0; end = s.partner[end^1] {
			s.label[end/2] = int32(len(s.sizes))
			size += s.size(end / 2)
		}
		if size > 0 {
			s.sizes = append(s.sizes, size)
		}
	}
	s.count = len(s.sizes)
}

func (s *subtours) smallest() int32 {
	best, least := 0, int32(math.MaxInt32)
	for i, size := range s.sizes {
		if size > 0 && size < least {
			best, least = i, size
		}
	}
	return int32(best)
}

func (s *subtours) merge(from, into int32) {
	for segment, label := range s.label {
		if label == from {
			s.label[segment] = into
		}
	}
	s.sizes[into] += s.sizes[from]
	s.sizes[from] = 0
	s.count--
}

// An exchange replaces edges (v, v2) and (w, w2) with (v, w) and (v2, w2).
type exchange struct {
	v, v2, w, w2 int32
	cost         int64
}

// consider improves best with the exchanges that add (v, w) at the given cost.
func (x *breeder) consider(best *exchange, v, w int32, cost int64) {
	g, atV, atW := x.g, x.a.links[v], x.a.links[w]
	x.work += 25
	outV := [2]int64{g.cost(v, atV[0]), g.cost(v, atV[1])}
	outW := [2]int64{g.cost(w, atW[0]), g.cost(w, atW[1])}
	for i, v2 := range atV {
		for j, w2 := range atW {
			if outV[i] == -g.penalty || outW[j] == -g.penalty || v2 == w2 {
				continue
			}
			if total := cost - outV[i] - outW[j] + g.cost(v2, w2); total < best.cost {
				*best = exchange{v, v2, w, w2, total}
			}
		}
	}
}

// joinSubtours joins the smallest subtour to another until one is left. It
// gives up, reporting false, rather than spend more than the budget.
func (x *breeder) joinSubtours(budget int64) bool {
	s := &x.subtours
	for s.count > 1 {
		label := s.smallest()
		e := x.cheapestJoin(label, budget)
		if e.cost > budget {
			return false
		}
		budget -= e.cost
		x.gain -= e.cost
		x.relink(e.v, e.v2, e.w)
		x.relink(e.v2, e.v, e.w2)
		x.relink(e.w, e.w2, e.v)
		x.relink(e.w2, e.w, e.v2)
		note(&x.removed, &x.added, link{e.v, e.v2})
		note(&x.removed, &x.added, link{e.w, e.w2})
		note(&x.added, &x.removed, link{e.v, e.w})
		note(&x.added, &x.removed, link{e.v2, e.w2})
		s.merge(label, s.label[s.segmentAt(x.a.slot[e.w])])
	}
	return true
}

// cheapestJoin looks for the cheapest exchange between a subtour and the rest.
// In a long segment it looks only near the ends, and passes over the nodes
// whose bridges are too dear.
func (x *breeder) cheapestJoin(label int32, budget int64) exchange {
	s, a, n := &x.subtours, x.a, x.g.n
	const reach = 1000
	best := exchange{cost: budget + 1}
	ends := int32(2) // nodes at each end of a segment, whose edges the child has changed
	if s.sizes[label] <= farAlong {
		ends = farAlong
	}
	for segment := range int32(len(s.cuts)) {
		if s.label[segment] != label {
			continue
		}
		begin, _ := s.bounds(segment)
		size := s.size(segment)
		for i := int32(0); i < size; i++ {
			if i == reach {
				i = max(i, size-reach)
			}
			v := a.order[wrap(begin+i-n, n)]
			if a.bridge[v] >= float32(best.cost) && i >= ends && i < size-ends {
				continue
			}
			nodes, costs := x.g.candidates(v)
			x.work += 3 * int64(len(nodes))
			for j, w := range nodes {
				if slot := a.slot[w]; wrap(slot-begin, n) >= size && s.label[s.segmentAt(slot)] != label {
					x.consider(&best, v, w, costs[j])
				}
			}
		}
		x.work += int64(min(size, 2*reach))
	}
	return best
}
