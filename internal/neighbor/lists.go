// Package neighbor finds the cheap edges at each city: by a k-d tree where the
// cities have positions, and by scanning the costs where they have none.
package neighbor

import (
	"context"
	"slices"

	"github.com/tourcut/tourcut/internal/parallel"
	"github.com/tourcut/tourcut/internal/problem"
)

// Lists holds a few neighbours of each city, cheapest first, and never one
// across an absent edge.
type Lists struct {
	width  int
	counts []int32
	cities []int32 // width places for each city
}

// Of returns the neighbours of a city. The caller must not change them.
func (l Lists) Of(city int32) []int32 {
	begin := int(city) * l.width
	end := begin + int(l.counts[city])
	return l.cities[begin:end:end]
}

// A Request says which lists to build.
type Request struct {
	K int // neighbours per city; the hub of an open path comes on top
	// PerQuadrant of the K are the nearest in each quadrant, where the cities
	// have positions. They link clusters that the nearest would leave apart.
	PerQuadrant int
	Incoming    bool // rank by the cost of coming from the neighbour
	Threads     int
	Tree        *Tree // over the problem's points, if the caller has one already
}

// Nearest lists the k cheapest edges out of each city. Cities with positions
// are chosen by straight-line distance and then ordered by cost.
func Nearest(p *problem.Problem, k int) Lists {
	lists, _ := Build(context.Background(), p, Request{K: k})
	return lists
}

// Incoming is like Nearest for the edges into each city.
func Incoming(p *problem.Problem, k int) Lists {
	lists, _ := Build(context.Background(), p, Request{K: k, Incoming: true})
	return lists
}

// Quadrant is like Nearest, but takes k/4 neighbours from each quadrant.
func Quadrant(p *problem.Problem, k int) Lists {
	lists, _ := Build(context.Background(), p, Request{K: k, PerQuadrant: k / 4})
	return lists
}

// Build makes the lists, or reports false if ctx ends first.
func Build(ctx context.Context, p *problem.Problem, r Request) (Lists, bool) {
	r.K = max(0, min(r.K, p.N-1))
	r.PerQuadrant = min(r.PerQuadrant, r.K/4)
	l := Lists{width: r.K + 1, counts: make([]int32, p.N), cities: make([]int32, p.N*(r.K+1))}
	if r.K == 0 {
		return l, true
	}
	if p.Edges != nil {
		l.fillByEdges(p, r)
		return l, ctx.Err() == nil
	}
	tree := r.Tree
	if tree == nil && len(p.Points) > 0 {
		if tree = NewTree(ctx, p.Points); tree == nil {
			return l, false
		}
	}
	fill := func(begin, end int) {
		b := builder{Lists: l, Request: r, p: p, costs: make([]int64, l.width), query: query{Tree: tree},
			near: make([]hit, r.K), inQuadrant: make([]hit, r.PerQuadrant)}
		for i := begin; i < end && (i%16 != 0 || ctx.Err() == nil); i++ {
			if i < len(p.Points) {
				b.fillByPosition(int32(i))
			} else {
				b.fillByCost(int32(i))
			}
		}
	}
	parts := max(1, min(r.Threads, p.N/1024))
	parallel.Each(parts, parts, func(_, part int) { fill(p.N*part/parts, p.N*(part+1)/parts) })
	return l, ctx.Err() == nil
}

type builder struct {
	Lists
	Request
	p                        *problem.Problem
	costs                    []int64 // of the list being filled
	query                    query
	near, inQuadrant, chosen []hit
}

func (b *builder) cost(city, other int32) int64 {
	if b.Incoming {
		return b.p.Cost(other, city)
	}
	return b.p.Cost(city, other)
}

// insert adds other to the city's list, dropping the dearest beyond limit.
func (b *builder) insert(city, other int32, cost int64, limit int) {
	list, k := b.cities[int(city)*b.width:], int(b.counts[city])
	if cost == problem.Absent {
		return
	}
	if k == limit {
		k--
	} else {
		b.counts[city]++
	}
	for ; k > 0 && b.costs[k-1] > cost; k-- {
		list[k], b.costs[k] = list[k-1], b.costs[k-1]
	}
	list[k], b.costs[k] = other, cost
}

// fillByEdges serves a problem that lists its edges.
func (l Lists) fillByEdges(p *problem.Problem, r Request) {
	b, costs := builder{Lists: l, Request: r, p: p}, make([]int64, len(l.cities))
	offer := func(city, other int32) {
		b.costs = costs[int(city)*l.width:]
		if cost := b.cost(city, other); int(l.counts[city]) < r.K || cost < b.costs[r.K-1] {
			b.insert(city, other, cost, r.K)
		}
	}
	for _, e := range p.Edges {
		if !p.Asymmetric || !r.Incoming {
			offer(e.U, e.V)
		}
		if !p.Asymmetric || r.Incoming {
			offer(e.V, e.U)
		}
	}
}

// fillByCost scans onwards from the city, so that ties do not send every list
// to the same few cities.
func (b *builder) fillByCost(city int32) {
	n, dearest := int32(b.p.N), problem.Absent
	for step := int32(1); step < n; step++ {
		other := city + step
		if other >= n {
			other -= n
		}
		if cost := b.cost(city, other); cost < dearest {
			if b.insert(city, other, cost, b.K); int(b.counts[city]) == b.K {
				dearest = b.costs[b.K-1]
			}
		}
	}
}

func (b *builder) fillByPosition(self int32) {
	q := &b.query
	chosen := q.nearest(self, anyQuadrant, b.near)
	if b.PerQuadrant > 0 {
		chosen = b.balance(self, chosen)
	}
	city := q.sites[self].city
	for _, h := range chosen {
		other := q.sites[h.site].city
		b.insert(city, other, b.cost(city, other), b.width)
	}
	if hub := int32(len(b.p.Points)); int(hub) < b.p.N {
		b.insert(city, hub, b.cost(city, hub), b.width)
	}
}

// balance gives each quadrant its share, and the places left to the nearest.
func (b *builder) balance(self int32, near []hit) []hit {
	q, chosen := &b.query, b.chosen[:0]
	var counts [4]int
	spare := near[:0]
	for _, h := range near {
		if quadrant := q.quadrantOf(&q.sites[h.site].at); quadrant != anyQuadrant && counts[quadrant] < b.PerQuadrant {
			counts[quadrant]++
			chosen = append(chosen, h)
		} else {
			spare = append(spare, h)
		}
	}
	for quadrant, count := range counts {
		if count == b.PerQuadrant {
			continue
		}
		for _, h := range q.nearest(self, quadrant, b.inQuadrant) {
			if count < b.PerQuadrant && !slices.Contains(chosen, h) {
				chosen = append(chosen, h)
				count++
			}
		}
	}
	chosen = append(chosen, spare[:min(len(spare), b.K-len(chosen))]...)
	b.chosen = chosen
	return chosen
}
