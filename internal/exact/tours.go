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

// firstKicks sizes the first search. A small symmetric LP finds the optimal tour
// by itself in about the time that more kicks would take.
func firstKicks(p *problem.Problem) int {
	if p.Asymmetric || p.N >= 300 {
		return min(p.N/4, 5000)
	}
	return p.N * p.N / 1200
}

// A hunter runs the genetic search for better tours, in proportion to the proof:
// many roots close without help, and a long proof can afford a large population.
type hunter struct {
	off        bool
	seed       uint64
	population int
	spent      int64   // the work of all hunts
	expected   int64   // and of the next
	share      float64 // of the proof's work that hunts may take
	running    *hunt
}

// A hunt runs beside the proof when there are threads to spare. Its tour is taken
// once the proof has done a set amount of work, so timing changes nothing.
type hunt struct {
	due    int64
	cancel context.CancelFunc
	found  chan search.Found
}

func newHunter(cities int, seed uint64, off bool) hunter {
	return hunter{off: off || cities < 12, seed: seed, population: firstPopulation, expected: firstPopulation * int64(cities) * 8000, share: huntShare}
}

// tendHunts takes the tour of a hunt that is due and starts the next if the
// proof's work, counted eagerness times, allows it.
func (s *solver) tendHunts(ctx context.Context, eagerness float64, candidates func() []problem.Edge) {
	h, threads := &s.hunter, s.settings.Threads
	if h.running != nil && (s.work >= h.running.due || eagerness > 1 && h.spent == 0) {
		s.finishHunt()
	}
	if h.off || h.running != nil || float64(h.spent+h.expected) > eagerness*h.share*float64(s.work) {
		return
	}
	h.seed += 0x9e3779b97f4a7c15
	effort := search.Effort{Seed: h.seed, Threads: max(1, threads/2), Population: h.population, Depth: moveDepth, Initial: s.best.tour, Candidates: candidates()}
	effort.Target, effort.HasTarget = s.bound(), true
	ctx, cancel := context.WithCancel(ctx)
	next := &hunt{s.work + 2*h.expected, cancel, make(chan search.Found, 1)}
	phase := s.settings.Phases.Phase("heuristics")
	evolve := func() {
		began := phase.Begin()
		found := search.Evolve(ctx, s.p, effort)
		phase.End(began, 1)
		next.found <- found
	}
	if h.running = next; threads > 1 {
		go evolve()
		return
	}
	evolve()
	s.finishHunt()
}

func (s *solver) finishHunt() {
	h, before := &s.hunter, s.best.length
	found := <-h.running.found
	h.running.cancel()
	s.best.offer(s.p, found.Tour)
	// Each hunt in vain makes it likelier that the tour is optimal.
	if h.share = max(h.share*huntBackoff, huntShare/10); s.best.length < before {
		h.share = huntShare
	}
	h.running, h.spent, h.expected = nil, h.spent+found.Work, 2*found.Work
	h.population = min(2*h.population, maxPopulation)
}

// abandonHunt ends a running hunt. Its tour depends on timing, so it counts only
// if a limit has stopped the search.
func (s *solver) abandonHunt() {
	if h := s.hunter.running; h != nil {
		h.cancel()
		if found := <-h.found; s.open.Len() > 0 {
			s.best.offer(s.p, found.Tour)
		}
	}
}
