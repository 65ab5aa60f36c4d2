package search

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/internal/run"
)

// Options are the settings that only these methods have.
type Options struct {
	// Refine names a local search to run last: 2opt, 3opt, oropt, or none if empty.
	Refine string
}

var searches = map[string]func(*session, context.Context){
	"vns":       (*session).variableNeighborhood,
	"tabu":      (*session).tabu,
	"lk":        (*session).linKernighan,
	"genetic":   (*session).genetic,
	"heuristic": (*session).schedule,
}

// Run finds a tour by one of the methods greedy, extra-mileage, vns, tabu, lk,
// genetic and heuristic. It proves nothing: the outcome has no bound, and its
// tour is nil if no feasible one was found.
//
// A search goes on until the deadline of ctx, and stops by itself if there is
// none. The result is never worse than a feasible initial tour, which takes the
// place of a construction when there is a local search to run.
func Run(ctx context.Context, p *problem.Problem, method string, o Options, s run.Settings) (run.Outcome, error) {
	search := searches[method]
	if search == nil && method != "greedy" && method != "extra-mileage" {
		return run.Outcome{}, fmt.Errorf("unknown heuristic %q", method)
	}
	if o.Refine != "" && o.Refine != twoOpt && o.Refine != threeOpt && o.Refine != orOpt {
		return run.Outcome{}, fmt.Errorf("unknown local search %q: choose %s, %s or %s", o.Refine, twoOpt, threeOpt, orOpt)
	}
	j := &job{p: p, Settings: s, length: run.NoTour, announced: run.NoTour, counters: map[string]int64{}}
	j.Threads = max(1, s.Threads)
	j.keep(s.Initial)

	first, cancel := ctx, func() {}
	if deadline, ok := ctx.Deadline(); ok {
		reserve := time.Duration(p.N) * finishPerCity
		if o.Refine != "" {
			reserve += time.Until(deadline) * time.Duration(refineShare(search != nil)) / 100
		}
		first, cancel = context.WithDeadline(ctx, deadline.Add(-reserve))
	}
	defer cancel()
	if search != nil {
		j.search(first, search)
	} else {
		j.construct(first, method, o.Refine != "")
	}
	if o.Refine != "" && j.tour != nil {
		phase := s.Phases.Phase("local search")
		began := phase.Begin()
		tour, moves := refine(ctx, p, j.tour, o.Refine, j.Threads)
		phase.End(began, int(moves))
		j.counters["refining_moves"] = moves
		j.keep(tour)
	}
	return run.Outcome{Tour: j.tour, Bound: run.NoBound, Counters: j.counters}, nil
}

// finishPerCity is the time set aside to stop, and to copy and check the tour.
const finishPerCity = 300 * time.Nanosecond

// refineShare is the percentage of the time that is kept for the local search,
// which has little to do after a search and much after a construction.
func refineShare(afterSearch bool) int {
	if afterSearch {
		return 10
	}
	return 70
}

// A job is one call of Run.
type job struct {
	run.Settings
	p         *problem.Problem
	tour      []int32 // the best feasible one
	length    int64
	announced int64
	counters  map[string]int64
}

func (j *job) announce(length int64) {
	if length < j.announced {
		j.announced = length
		j.Report(run.Progress{Length: length, Bound: run.NoBound})
	}
}

// keep records a tour if it is feasible and no worse, and reports the former.
func (j *job) keep(tour []int32) bool {
	length, feasible := j.p.Length(tour)
	if feasible && length <= j.length {
		j.announce(length)
		j.tour, j.length = tour, length
	}
	return feasible
}

func (j *job) construct(ctx context.Context, method string, refining bool) {
	tour := j.Initial
	if tour == nil || !refining {
		phase := j.Phases.Phase("construction")
		began := phase.Begin()
		if method == "greedy" {
			tour, j.counters["starts"] = nearestNeighbor(ctx, j.p, j.Threads)
		} else {
			tour = extraMileage(ctx, j.p)
		}
		phase.End(began, 1)
	}
	if !j.keep(tour) && j.tour == nil {
		// A construction can run into a dead end where edges are absent.
		j.Initial, j.counters["repairs"] = tour, 1
		j.search(ctx, (*session).repair)
	}
}

func (j *job) search(ctx context.Context, method func(*session, context.Context)) {
	phase := j.Phases.Phase("neighbours")
	began := phase.Begin()
	s, found := start(ctx, j.p, Effort{Seed: j.Seed, Threads: j.Threads, Initial: j.Initial})
	phase.End(began, 0)
	if s == nil {
		j.keep(found.Tour)
		return
	}
	s.phases, s.counters, s.memory = j.Phases, j.counters, cmp.Or(j.MemoryLimit/2, defaultMemory)
	if j.Progress != nil {
		s.report = j.announce
	}
	s.deadline, s.timed = ctx.Deadline()
	method(s, ctx)
	j.keep(s.g.cities(s.best))
}
