package search

import (
	"context"
	"slices"

	"github.com/tourcut/tourcut/internal/problem"
)

// Bounds on the nodes of a section: enough that most candidates lie within it,
// and few enough for an array tour that fits the cache.
const (
	smallestSection = 1000
	largestSection  = 12000
)

// chain gives the tour about so many kicks, on all threads.
//
// A large tour is cut into sections, which are improved apart and put back end
// to end. A small one is copied to each thread, and the best copy wins.
func (s *session) chain(ctx context.Context, o *optimizer, kicks int) {
	n, seed := int(s.g.n), s.rng.next()
	sections := 1
	if n >= smallestSection*s.threads && !s.g.p.Sparse && (s.threads > 1 || n > 8*largestSection) {
		sections = (n/largestSection/s.threads + 1) * s.threads
	}
	if sections == 1 && s.threads == 1 {
		s.counters["kicks"] += int64(o.chain(ctx, kicks, &s.rng))
		return
	}
	order, turn := o.tour.appendTo(nil), s.rng.below(n)
	order = slices.Concat(order[turn:], order[:turn])
	jobs := max(sections, s.threads)
	work, made := make([]int64, jobs), make([]int, jobs)
	results, lengths := make([][]int32, jobs), make([]int64, jobs)
	place := make([]int32, n)
	for i, v := range order {
		place[v] = int32(i)
	}
	inParallel(s.threads, jobs, func(_, i int) {
		if ctx.Err() != nil {
			return
		}
		rng := newRandom(seed, uint64(i))
		if sections == 1 {
			twin := newOptimizer(s.g, order, o.depth)
			made[i] = twin.chain(ctx, kicks, &rng)
			results[i], lengths[i], work[i] = twin.tour.appendTo(nil), twin.length-o.length, twin.work
			return
		}
		begin, end := n*i/sections, n*(i+1)/sections
		nodes := order[begin:end]
		part := newOptimizer(s.g.section(nodes, place, int32(begin)), identity(len(nodes)), o.depth)
		before := part.length
		made[i] = part.chain(ctx, kicks/sections+1, &rng)
		lengths[i], work[i] = part.length-before, part.work
		original, last := slices.Clone(nodes), int32(len(nodes)-1)
		step := int32(1)
		if part.tour.beside(0, 1) == last {
			step = -1
		}
		for k, v := 0, int32(0); k < len(nodes); k, v = k+1, part.tour.beside(v, step) {
			nodes[k] = original[v]
		}
	})
	change := int64(0)
	for i := range jobs {
		o.work += work[i]
		s.counters["kicks"] += int64(made[i])
		if sections > 1 {
			change += lengths[i]
		} else if results[i] != nil && (i == 0 || lengths[i] < change) {
			order, change = results[i], lengths[i]
		}
	}
	o.tour.set(order)
	o.length += change
}

// section returns the graph on a stretch of a tour, closed by a fixed edge.
// Node i of it is nodes[i], whose place in the tour is begin+i.
func (g *graph) section(nodes, place []int32, begin int32) *graph {
	n := int32(len(nodes))
	part := &graph{n: n, hub: n, penalty: g.penalty, planar: g.planar, first: make([]int32, 1, n+1),
		mates: slices.Repeat([][2]int32{{noNode, noNode}}, len(nodes))}
	part.p = &problem.Problem{N: len(nodes), Func: func(a, b int32) int64 { return g.cost(nodes[a], nodes[b]) }}
	part.city = identity(len(nodes))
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
