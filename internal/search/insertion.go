package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/tourcut/tourcut/internal/problem"
)

// An inserter grows a cycle of strands by cheapest insertion.
//
// Each waiting strand remembers its best place. When an insertion takes that
// place, the remembered cost is still a lower bound for the older edges, so the
// cycle is searched again only if that bound comes to be the least of all.
// The time is therefore close to quadratic.
type inserter struct {
	*strands
	next    []int32 // by the exit of a placed strand: the entry that follows
	exits   []int32 // of the placed strands
	waiting []offer
}

// An offer is a way to insert a strand after a city.
type offer struct {
	extra        int64
	entry, after int32 // after is noNode if extra is only a lower bound
}

// extraMileage starts from the two farthest cities and always inserts the city
// that adds least. If ctx ends, the rest are placed in haste.
func extraMileage(ctx context.Context, p *problem.Problem) []int32 {
	s := newStrands(p)
	if len(s.paths) == 1 {
		return s.paths[0]
	}
	a, b := s.farthestPair(ctx)
	in := inserter{strands: s, next: make([]int32, p.N), exits: []int32{s.exit(a), s.exit(b)}}
	in.next[s.exit(a)], in.next[s.exit(b)] = b, a
	for strand, path := range s.paths {
		if int32(strand) != s.of[a] && int32(strand) != s.of[b] && ctx.Err() == nil {
			in.waiting = append(in.waiting, in.bestOffer(path[0]))
		}
	}
	for len(in.waiting) > 0 && ctx.Err() == nil {
		cheapest := 0
		for i := range in.waiting {
			if in.waiting[i].extra < in.waiting[cheapest].extra {
				cheapest = i
			}
		}
		if o := in.waiting[cheapest]; o.after == noNode {
			in.waiting[cheapest] = in.bestOffer(o.entry)
		} else {
			in.waiting = slices.Delete(in.waiting, cheapest, cheapest+1)
			in.insert(o)
		}
	}
	entries := make([]int32, 0, len(s.paths))
	for range in.exits {
		entries, a = append(entries, a), in.next[s.exit(a)]
	}
	return s.expand(s.complete(entries))
}

// improve tries the strand of o, both ways round, in the edge after a city.
func (in *inserter) improve(o *offer, after int32, edgeCost int64) {
	ahead, entry, exit := in.next[after], o.entry, in.exit(o.entry)
	for range 2 {
		extra := in.cost(after, entry) + in.cost(exit, ahead) - edgeCost
		if extra < o.extra || extra == o.extra && o.after == noNode {
			*o = offer{extra, entry, after}
		}
		if entry == exit || in.p.Asymmetric {
			return
		}
		entry, exit = exit, entry
	}
}

func (in *inserter) bestOffer(entry int32) offer {
	o := offer{extra: math.MaxInt64, entry: entry}
	for _, after := range in.exits {
		in.improve(&o, after, in.cost(after, in.next[after]))
	}
	return o
}

func (in *inserter) insert(chosen offer) {
	exit, ahead := in.exit(chosen.entry), in.next[chosen.after]
	in.next[chosen.after], in.next[exit] = chosen.entry, ahead
	in.exits = append(in.exits, exit)
	inward, outward := in.cost(chosen.after, chosen.entry), in.cost(exit, ahead)
	for i := range in.waiting {
		o := &in.waiting[i]
		if o.after == chosen.after {
			o.after = noNode
		}
		in.improve(o, chosen.after, inward)
		in.improve(o, exit, outward)
	}
}

// farthestPair returns the entries of two strands with the dearest edge between.
func (s *strands) farthestPair(ctx context.Context) (a, b int32) {
	p := s.p
	// Among points, no edge is longer than its ends' distances from the centre.
	reach, entries := make([]float64, p.N), make([]int32, len(s.paths))
	for i, path := range s.paths {
		entries[i] = path[0]
	}
	if p.Rounded {
		var x, y float64
		for _, at := range p.Points {
			x, y = x+at.X/float64(p.N), y+at.Y/float64(p.N)
		}
		keys := make([]uint64, len(entries))
		for i, city := range entries {
			rounded := float32(math.Hypot(p.Points[city].X-x, p.Points[city].Y-y))
			reach[city], keys[i] = float64(rounded)*(1+1e-6)+1, uint64(^math.Float32bits(rounded))<<32|uint64(city)
		}
		sortByHighWord(keys, nil)
		for i, key := range keys {
			entries[i] = int32(uint32(key))
		}
	}
	a, b = entries[0], entries[1]
	dearest := int64(math.MinInt64)
	for i, u := range entries {
		if ctx.Err() != nil {
			break
		}
		for _, v := range entries[i+1:] {
			if p.Rounded && reach[u]+reach[v] < float64(dearest) {
				break
			}
			cost := p.Cost(u, v)
			if p.Asymmetric {
				cost = max(cost, p.Cost(v, u))
			}
			low, high := min(u, v), max(u, v)
			if cost != problem.Absent && cmp.Or(cmp.Compare(cost, dearest), cmp.Compare(a, low), cmp.Compare(b, high)) > 0 {
				a, b, dearest = low, high, cost
			}
		}
	}
	return a, b
}
