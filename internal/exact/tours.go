package exact

import (
	"context"

	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/internal/search"
)

// firstTour returns an order of the cities, along a good tour unless heuristics
// are off, and the edges of other good tours.
func (s *solver) firstTour(ctx context.Context, off bool) (order []int32, edges []problem.Edge) {
	order = make([]int32, s.p.N)
	for k := range order {
		order[k] = int32(k)
	}
	if s.p.N <= 2 {
		s.best.offer(s.p, order)
	} else if !off {
		phase := s.settings.Phases.Phase("heuristics")
		began := phase.Begin()
		effort := search.Effort{Seed: s.settings.Seed, Threads: 1, Initial: s.settings.Initial, Kicks: firstKicks(s.p), Depth: moveDepth}
		if s.best.tour != nil {
			effort.Initial = s.best.tour
		}
		found := search.Chained(ctx, s.p, effort)
		s.best.offer(s.p, found.Tour)
		order, edges = found.Tour, found.Edges
		phase.End(began, 1)
	}
	if s.best.tour != nil {
		order = s.best.tour
	}
	return order, edges
}

// firstKicks sizes the first search. It is short, since tours that follow the LP
// soon beat it.
func firstKicks(p *problem.Problem) int {
	if p.Asymmetric || p.N >= 300 {
		return min(p.N/12, 5000)
	}
	return p.N * p.N / 3600
}
