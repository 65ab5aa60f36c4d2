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
		effort := search.Effort{Seed: s.settings.Seed, Threads: 1, Initial: s.settings.Initial, Kicks: min(int(T.Kicks*float64(s.p.N)), 5000)}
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

// A hunt is one run of the genetic search for a better tour.
type hunt struct {
	effort search.Effort
	work   int64
	edges  []problem.Edge // of its last generation
}

// A hunter keeps the search for tours in proportion to the proof: many roots
// close without help, and a long proof can afford a large population.
type hunter struct {
	off        bool
	running    bool
	seed       uint64
	population int
	spent      int64
	expected   int64 // the work of the next hunt
	candidates []problem.Edge
}

const maxPopulation = 400

func newHunter(cities int, seed uint64, off bool) hunter {
	return hunter{off: off || cities < 12, seed: seed, population: int(T.Pop), expected: int64(T.Pop) * int64(cities) * 5000}
}

// next returns a hunt if one is due after that much work on the proof, counted
// eagerness times, and otherwise nil.
func (h *hunter) next(proofWork int64, eagerness float64) *hunt {
	if h.off || h.running || float64(h.spent+h.expected) > eagerness*T.TourShare*float64(proofWork) {
		return nil
	}
	h.running = true
	h.seed += 0x9e3779b97f4a7c15
	return &hunt{effort: search.Effort{Seed: h.seed, Population: h.population, Candidates: h.candidates}}
}

func (h *hunter) finish(done *hunt) {
	if done == nil {
		return
	}
	h.running, h.spent = false, h.spent+done.work
	h.population, h.expected = min(2*h.population, maxPopulation), max(2*done.work, h.spent)
}

func (w *worker) runHunt(ctx context.Context, h *hunt, threads int) {
	began, before := w.phases.heuristics.Begin(), w.best.length
	h.effort.Threads, h.effort.Initial = threads, w.best.tour
	if w.node.id == 0 {
		h.effort.Target, h.effort.HasTarget = w.node.bound, true
	}
	found := search.Evolve(ctx, w.g.p, h.effort)
	h.work, h.edges = found.Work, found.Edges
	w.best.offer(w.g.p, found.Tour)
	if T.Log > 0 {
		println("hunt", h.effort.Population, h.work/1e6, "ms", before, w.best.length)
	}
	improved := 0
	if w.best.length < before {
		improved = 1
	}
	w.phases.heuristics.End(began, improved)
}
