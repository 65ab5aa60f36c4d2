package search

import (
	"context"
	"time"
)

const (
	defaultMemory = 1 << 30
	memberBytes   = 20 // per node
	leastMembers  = 4
	mostMembers   = 400
	untimedNodes  = 120_000 // above this, a search with no deadline only kicks
	roundsPerLap  = 8       // rounds of kicks in which each node gets one
)

// kickUntil runs rounds of kicks until ctx ends or stop returns true.
func (s *session) kickUntil(ctx context.Context, o *optimizer, stop func(round int) bool) {
	phase := s.phases.Phase("kicks")
	began, before := phase.Begin(), s.counters["kicks"]
	for round := 0; ctx.Err() == nil && !s.reached() && !stop(round); round++ {
		s.chain(ctx, o, int(s.g.n)/roundsPerLap+10)
		s.offerTour(o)
	}
	phase.End(began, int(s.counters["kicks"]-before))
}

// finishByKicks spends the time left on kicks, or so many rounds if there is no
// deadline. It first lets go of what only builds tours, a third of the memory.
func (s *session) finishByKicks(ctx context.Context, o *optimizer, rounds int) {
	s.matcher, s.g.tree = nil, nil
	s.kickUntil(ctx, o, func(round int) bool { return !s.timed && round >= rounds })
}

// untimedRounds is how many rounds of kicks to make when there is no deadline:
// from ten kicks a node on small problems down to one on large ones.
func (s *session) untimedRounds() int {
	return roundsPerLap * max(1, min(10, 200_000/int(s.g.n)))
}

func (s *session) linKernighan(ctx context.Context) {
	s.finishByKicks(ctx, s.firstOptimum(ctx, moveDepth), s.untimedRounds())
}

// repair searches only until the tour is feasible.
func (s *session) repair(ctx context.Context) {
	s.kickUntil(ctx, s.firstOptimum(ctx, moveDepth), func(round int) bool {
		return s.feasible() || !s.timed && round >= 4*s.untimedRounds()
	})
}

func (s *session) genetic(ctx context.Context) {
	began := time.Now()
	s.firstOptimum(ctx, moveDepth)
	s.breed(ctx, time.Since(began))
}

// schedule is the method "heuristic". Crossover beats kicks as soon as there is
// time for a handful of tours to converge.
func (s *session) schedule(ctx context.Context) {
	began := time.Now()
	o := s.firstOptimum(ctx, moveDepth)
	descent := time.Since(began)
	if s.g.p.Sparse { // crossover needs feasible tours to choose from
		s.kickUntil(ctx, o, func(round int) bool { return s.feasible() || round >= s.untimedRounds() })
	}
	least := leastMembers
	if s.g.n > alphaLimit {
		least *= 4 // a few members would gain little for doubling the memory
	}
	if s.timed && s.affordable(descent, time.Until(s.deadline)) < least || !s.timed && (s.g.n > untimedNodes || s.room() < least) {
		s.finishByKicks(ctx, o, roundsPerLap/2)
	} else {
		s.breed(ctx, descent)
	}
}

// descentsPerMember is the time that a member takes from birth to convergence,
// over the time of the first descent.
const descentsPerMember = 1.6

// affordable returns how many members there is time and memory to breed.
func (s *session) affordable(descent, available time.Duration) int {
	members := float64(available) * float64(s.threads) / (descentsPerMember * float64(descent+1))
	return int(min(members, float64(s.room())))
}

// room returns how many members fit in memory.
func (s *session) room() int { return int(s.memory / memberBytes / int64(s.g.n)) }

// breed runs populations until the deadline, each larger than the last: a good
// tour is then at hand early, and most of the time goes to the last and best.
func (s *session) breed(ctx context.Context, descent time.Duration) {
	if !s.timed {
		size := max(30, min(150, 2*s.g.p.N, 300_000/int(s.g.n)))
		s.evolve(ctx, plan{members: min(size, s.room())})
		return
	}
	const growth = 4
	for size := 24; ctx.Err() == nil && !s.reached(); size = min(growth*size, mostMembers) {
		left := time.Until(s.deadline)
		pl := plan{members: size}
		if possible := s.affordable(descent, left); possible < min(growth+1, 1+mostMembers/size)*size {
			pl = plan{members: min(possible, mostMembers), end: s.deadline}
		}
		if pl.members < leastMembers && s.counters["populations"] > 0 {
			s.finishByKicks(ctx, newOptimizer(s.g, s.best, moveDepth), 0)
			return
		}
		if s.evolve(ctx, pl); ctx.Err() == nil && pl.end.IsZero() {
			descent = time.Duration(float64(left-time.Until(s.deadline)) * float64(s.threads) / descentsPerMember / float64(size))
		}
	}
}
