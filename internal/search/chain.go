package search

import (
	"context"
	"slices"
	"sync"

	"github.com/tourcut/tourcut/internal/parallel"
	"github.com/tourcut/tourcut/internal/problem"
)

// Bounds on the nodes of a section: enough that most candidates lie within it,
// and few enough for an array tour that fits the cache.
const (
	smallestSection = 1000
	largestSection  = 12000
)

// chain gives the tour about so many kicks, on all threads.
func (s *session) chain(ctx context.Context, o *optimizer, kicks int) {
	switch n := int(s.g.n); {
	case n >= smallestSection*s.threads && !s.g.p.Sparse && (s.threads > 1 || n > 8*largestSection):
		s.chainSections(ctx, o, kicks, (n/largestSection/s.threads+1)*s.threads)
	case s.threads > 1:
		s.chainCopies(ctx, o, kicks)
	default:
		s.counters["kicks"] += int64(o.chain(ctx, kicks, &s.rng))
	}
}

// chainCopies gives each thread a copy of the tour, and keeps the best.
func (s *session) chainCopies(ctx context.Context, o *optimizer, kicks int) {
	order, seed := o.tour.appendTo(nil), s.rng.next()
	copies, made := make([]*optimizer, s.threads), make([]int, s.threads)
	parallel.Each(s.threads, s.threads, func(_, i int) {
		rng := newRandom(seed, uint64(i))
		copies[i] = newOptimizer(s.g, order, o.depth)
		made[i] = copies[i].chain(ctx, kicks, &rng)
	})
	for i, c := range copies {
		o.work += c.work
		if s.counters["kicks"] += int64(made[i]); i == 0 || c.length < o.length {
			o.tour, o.length = c.tour, c.length
		}
	}
}

// chainSections cuts the tour into sections from a random place, improves them
// apart with their ends held, and puts them back end to end.
func (s *session) chainSections(ctx context.Context, o *optimizer, kicks, sections int) {
	n, seed := int(s.g.n), s.rng.next()
	order, turn := o.tour.appendTo(o.tour.buffer[:0]), s.rng.below(n)
	order = slices.Concat(order[turn:], order[:turn])
	place := make([]int32, n)
	for i, v := range order {
		place[v] = int32(i)
	}
	var mu sync.Mutex
	parallel.Each(s.threads, sections, func(_, i int) {
		if ctx.Err() != nil {
			return
		}
		begin, end, rng := n*i/sections, n*(i+1)/sections, newRandom(seed, uint64(i))
		nodes := slices.Clone(order[begin:end])
		part := newOptimizer(s.g.section(nodes, place, int32(begin)), identity(len(nodes)), o.depth)
		before := part.length
		made := part.chain(ctx, kicks/sections+1, &rng)
		step := int32(1)
		if int(part.tour.beside(0, 1)) == len(nodes)-1 {
			step = -1
		}
		for k, v := begin, int32(0); k < end; k, v = k+1, part.tour.beside(v, step) {
			order[k] = nodes[v]
		}
		mu.Lock()
		defer mu.Unlock()
		o.length, o.work = o.length+part.length-before, o.work+part.work
		s.counters["kicks"] += int64(made)
	})
	o.tour.set(order)
}

// section returns the graph on a stretch of a tour, closed by a fixed edge.
// Node i of it is nodes[i], whose place in the tour is begin+i.
func (g *graph) section(nodes, place []int32, begin int32) *graph {
	n := int32(len(nodes))
	part := &graph{n: n, hub: n, penalty: g.penalty, planar: g.planar, first: make([]int32, 1, n+1),
		mates: slices.Repeat([][2]int32{{noNode, noNode}}, len(nodes))}
	part.p = &problem.Problem{N: len(nodes), Func: func(a, b int32) int64 { return g.cost(nodes[a], nodes[b]) }}
	part.city = identity(len(nodes))
	part.near, part.nearCost = make([]int32, 0, candidateCount*n), make([]int64, 0, candidateCount*n)
	part.marry(0, n-1)
	for i, v := range nodes {
		if i > 0 && g.fixed(nodes[i-1], v) {
			part.marry(int32(i-1), int32(i))
		}
		if g.planar {
			part.points = append(part.points, g.points[v])
		}
	}
	for i, v := range nodes {
		others, costs := g.candidates(v)
		for j, w := range others {
			if k := place[w] - begin; uint32(k) < uint32(n) && w < g.hub && !part.fixed(int32(i), k) {
				part.near, part.nearCost = append(part.near, k), append(part.nearCost, costs[j])
			}
		}
		part.first = append(part.first, int32(len(part.near)))
	}
	return part
}
