package search

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/internal/run"
)

// A session is what the searches on one problem share.
type session struct {
	Effort
	g         *graph
	matcher   *matcher
	offset    int64 // a feasible tour's length on the graph, less its true length
	threads   int
	rng       random
	work      int64
	sharpened bool

	best   []int32 // a tour of the nodes
	length int64   // of best, on the graph

	timed     bool
	deadline  time.Time
	memory    int64              // bytes that a population may take
	report    func(length int64) // or nil
	nextOffer time.Time
	phases    *run.Phases
	counters  map[string]int64
}

// start prepares a search. It returns a result instead if the problem is small
// enough to enumerate, or if ctx ends first.
func start(ctx context.Context, p *problem.Problem, e Effort) (*session, Found) {
	if p.N <= enumerationLimit {
		tour := enumerate(p)
		return nil, Found{Tour: tour, Edges: usable(p, edgesOf(p, tour))}
	}
	s := &session{Effort: e, threads: max(1, e.Threads), rng: newRandom(e.Seed, 0), length: math.MaxInt64,
		counters: map[string]int64{}}
	g, ok := newGraph(ctx, p, e.Candidates, s.threads)
	if s.g, s.offset = g, g.offset(); ok {
		s.matcher = newMatcher(ctx, g)
	}
	if s.matcher == nil {
		order := identity(int(g.n))
		if e.Initial != nil {
			order = g.order(e.Initial)
		}
		return nil, Found{Tour: g.cities((&matcher{g: g}).mend(order))}
	}
	s.raiseTarget()
	s.work = workPerSetUpNode * int64(g.n)
	return s, Found{}
}

const workPerSetUpNode = 1000

// reached reports whether the best tour is as short as was asked for, or as can be.
func (s *session) reached() bool {
	return s.HasTarget && s.best != nil && s.length-s.offset <= s.Target && s.feasible()
}

// raiseTarget makes the search stop at a length that no tour can beat, where
// one comes free: the assignment bound, or n times the cheapest edge, which
// settles a search for a Hamiltonian cycle.
func (s *session) raiseTarget() {
	g := s.g
	if len(g.p.Points) > 0 || len(g.p.Fixed) > 0 || len(s.Candidates) > 0 || len(g.nearCost) == 0 {
		return
	}
	floor := g.constant + int64(g.p.N)*slices.Min(g.nearCost)
	if g.hub < g.n && g.constant == 0 { // a path has n−2 edges besides the hub's
		least := problem.MaxCost
		for v := range g.hub {
			for i, w := range g.near[g.first[v]:g.first[v+1]] {
				if w < g.hub {
					least = min(least, g.nearCost[int(g.first[v])+i])
				}
			}
		}
		floor = int64(g.p.N-2) * least
	}
	if !s.HasTarget || s.Target < floor {
		s.Target, s.HasTarget = floor, true
	}
}

func (s *session) feasible() bool {
	if p := s.g.p; p.Sparse || len(p.Fixed) > 0 {
		_, feasible := p.Length(s.g.cities(s.best))
		return feasible
	}
	return true
}

// offer records a tour if it is the best yet.
func (s *session) offer(order []int32, length int64) {
	if length < s.length {
		s.best, s.length = append(s.best[:0], order...), length
		if s.report != nil && s.feasible() {
			s.report(length - s.offset)
		}
	}
}

func (s *session) offerTour(o *optimizer) {
	if o.length < s.length {
		s.offer(o.tour.appendTo(o.tour.buffer[:0]), o.length)
	}
}

// offerNowAndThen shows progress without copying the tour after every gain.
func (s *session) offerNowAndThen(o *optimizer) {
	if s.report != nil && time.Now().After(s.nextOffer) {
		s.offerTour(o)
		s.nextOffer = time.Now().Add(time.Duration(s.g.n) * time.Microsecond)
	}
}

// firstOptimum descends from the initial tour, or else from a greedy one, by
// moves of the given depth.
func (s *session) firstOptimum(ctx context.Context, depth int) *optimizer {
	phase := s.phases.Phase("first descent")
	began := phase.Begin()
	var order []int32
	if s.Initial != nil {
		order = s.matcher.mend(s.g.order(s.Initial))
	} else {
		order = s.matcher.greedy(ctx, &s.rng, 0)
	}
	o := newOptimizer(s.g, order, depth)
	s.offer(order, o.length)
	o.descend(ctx, &s.rng)
	s.offerTour(o)
	phase.End(began, 1)
	return o
}
