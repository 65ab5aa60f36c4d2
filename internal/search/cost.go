package search

import (
	"math"

	"github.com/tourcut/tourcut/internal/problem"
)

// penaltyFor returns the largest cost of which n can be summed with room to spare.
func penaltyFor(n int) int64 { return min(problem.Absent/2, (1<<61)/int64(n)) }

func (g *graph) cost(a, b int32) int64 {
	if g.fixed(a, b) {
		return -g.penalty
	}
	if g.planar {
		u, v := &g.points[a], &g.points[b]
		dx, dy := u.X-v.X, u.Y-v.Y
		return int64(math.Sqrt(float64(dx*dx)+float64(dy*dy)) + 0.5)
	}
	if g.directed {
		if (a^b)&1 == 0 {
			return 3 * g.penalty // two entries or two exits: worse than any absent edge
		}
		if a&1 == 0 {
			a, b = b, a
		}
	}
	if m := g.p.Matrix; m != nil {
		return min(m[int(g.city[a])*g.p.N+int(g.city[b])], g.penalty)
	}
	if g.memo != nil {
		return g.remembered(a, b)
	}
	return min(g.p.Cost(g.city[a], g.city[b]), g.penalty)
}

const (
	memoWays    = 32 // entries for each node
	memoTagBits = 16
	memoLimit   = 1 << 18 // nodes
)

// remembered caches a cost function, which may be slow. An entry packs the cost
// with a tag that names the higher node, so that threads can share the cache.
func (g *graph) remembered(a, b int32) int64 {
	const absent = problem.MaxCost + 1
	low, high := uint32(min(a, b)), uint32(max(a, b))
	entry, tag := &g.memo[low*memoWays+high%memoWays], int64(high/memoWays+1)
	packed := entry.Load()
	if packed&(1<<memoTagBits-1) != tag {
		packed = min(g.p.Cost(g.city[a], g.city[b]), absent)<<memoTagBits | tag
		entry.Store(packed)
	}
	if cost := packed >> memoTagBits; cost != absent {
		return cost
	}
	return g.penalty
}

// length returns the cost of a tour of the nodes, penalties included.
func (g *graph) length(order []int32) int64 {
	sum, previous := int64(0), order[len(order)-1]
	for _, v := range order {
		sum += g.cost(previous, v)
		previous = v
	}
	return sum
}

// offset is the part of a feasible tour's length that is due to fixed edges
// costing −penalty in place of their true cost, to the missing copies and to
// reduced costs.
func (g *graph) offset() int64 {
	sum := -g.constant
	for v, mates := range g.mates {
		for _, w := range mates {
			if a, b := int32(v), w; a < b {
				sum -= g.penalty
				if e := g.edge(a, b); e.U != e.V {
					sum -= min(g.p.Cost(e.U, e.V), g.penalty)
				}
			}
		}
	}
	for city, copies := range g.copies {
		sum -= int64(len(copies)) * g.p.Cost(city, copies[0])
	}
	return sum
}
