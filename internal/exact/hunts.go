package exact

import (
	"context"
	"time"

	"github.com/tourcut/tourcut/internal/parallel"
	"github.com/tourcut/tourcut/internal/search"
)

// A hunter runs the genetic search for better tours, in proportion to the proof:
// many roots close without help, and a long proof can afford a large population.
//
// With threads, a hunt runs beside the proof. Its tour is taken once the proof
// has done a set amount of work, so timing changes nothing.
type hunter struct {
	off        bool
	seed       uint64
	population int
	spent      int64   // the work of all hunts,
	charged    int64   // of those that took time from the proof,
	expected   int64   // and of the next
	share      float64 // of the proof's work that hunts may be charged
	running    *hunt

	gate   parallel.Gate // closed while the root has work for every thread
	inVain int64         // free hunts since the last that found a better tour
	lpDue  int64         // the root LP's work at which a free hunt ends, or the next may start
}

type hunt struct {
	free   bool  // it runs while the root's simplex leaves threads idle
	due    int64 // the proof's work at which it ends, unless it is free and the root still open
	cancel context.CancelFunc
	found  chan search.Found
}

func newHunter(cities int, seed uint64, off bool) hunter {
	expected := firstPopulation * int64(cities) * huntWorkPerCity
	return hunter{off: off || cities < 12, seed: seed, population: firstPopulation, expected: expected, share: huntShare}
}

// tendHunts takes the tour of a hunt that is due and starts the next if the
// proof's work, counted eagerness times, allows it.
func (s *solver) tendHunts(ctx context.Context, eagerness float64, advice func() guidance) {
	h := &s.hunter
	if h.running != nil && s.work >= h.running.due {
		s.finishHunt()
	}
	if h.off || h.running != nil || float64(h.charged+h.expected) > eagerness*h.share*float64(s.work) {
		return
	}
	if s.startHunt(ctx, advice()); s.settings.Threads == 1 {
		s.finishHunt()
	}
}

// tendFreeHunts does the same for a root with several threads, whose simplex has
// done lpWork. One hunt may take the given share of the proof's work so far. Each
// in vain lengthens the rest before the next, because a core that looks idle may
// be half of one that the simplex is using.
func (s *solver) tendFreeHunts(ctx context.Context, lpWork int64, share float64, advice func() guidance) {
	h := &s.hunter
	if h.off || lpWork < h.lpDue {
		return
	}
	if h.running != nil {
		if h.inVain++; s.finishHunt() {
			h.inVain = 0
		}
		h.lpDue = lpWork + h.inVain*h.expected/freeHuntRests
	}
	if lpWork >= h.lpDue && float64(h.expected) <= share*float64(s.work) {
		s.startHunt(ctx, advice())
		// A unit of the simplex's work takes longer than one of a hunt's.
		h.running.free, h.lpDue = true, lpWork+h.expected*4/5
	}
}

// endFreeHunts is for the root's end, after which no thread is idle. If the last
// free hunt was in vain, the running one seldom repays what is left of it, and is
// dropped with whatever it has found, which depends on timing.
func (h *hunter) endFreeHunts() {
	if h.running != nil && h.running.free && h.inVain > 0 {
		h.running.cancel()
		<-h.running.found
		h.running = nil
		h.backOff()
	}
}

// backOff follows a hunt in vain, which makes it likelier that the tour is optimal.
func (h *hunter) backOff() { h.share = max(h.share*huntBackoff, huntShare/10) }

func (s *solver) startHunt(ctx context.Context, advice guidance) {
	h, threads := &s.hunter, s.settings.Threads
	h.seed += 0x9e3779b97f4a7c15
	effort := search.Effort{
		Seed: h.seed, Threads: max(1, threads/2), Population: h.population, Depth: huntDepth, Gate: &h.gate,
		Initial: s.best.tour, Candidates: advice.edges, Values: advice.values, Target: s.bound(), HasTarget: true,
	}
	ctx, cancel := context.WithCancel(ctx)
	next := &hunt{due: s.work + 2*h.expected, cancel: cancel, found: make(chan search.Found, 1)}
	phase := s.settings.Phases.Phase("heuristics")
	evolve := func() {
		began := phase.Begin()
		found := search.Evolve(ctx, s.p, effort)
		phase.End(began.Add(h.gate.TakeWaited()/time.Duration(effort.Threads)), 1)
		next.found <- found
	}
	if h.running = next; threads > 1 {
		go evolve()
	} else {
		evolve()
	}
}

// finishHunt waits for the running hunt and reports whether it found a better tour.
func (s *solver) finishHunt() (improved bool) {
	h, before := &s.hunter, s.best.length
	found := <-h.running.found
	h.running.cancel()
	s.best.offer(s.p, found.Tour)
	if !h.running.free {
		h.charged += found.Work
		h.backOff()
	}
	if improved = s.best.length < before; improved {
		h.share = huntShare
	}
	next := min(int(huntGrowth*float64(h.population)), maxPopulation)
	h.spent, h.expected = h.spent+found.Work, found.Work*int64(next)/int64(h.population)
	h.running, h.population = nil, next
	return improved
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
