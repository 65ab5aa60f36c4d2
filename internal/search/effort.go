package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/tourcut/tourcut/internal/problem"
)

// Effort sizes a search by work and not by time, so that it is repeatable.
type Effort struct {
	Seed       uint64
	Threads    int
	Kicks      int     // for Chained; zero stops at the first local optimum
	Population int     // for Evolve; zero picks 30
	Initial    []int32 // a permutation of the cities to start from, or nil
	// Candidates, best first, replace the neighbour lists.
	Candidates []problem.Edge
	// Target, if HasTarget is set, is a length at which the search may stop.
	Target    int64
	HasTarget bool
}

// Found is the result of a search.
type Found struct {
	Tour  []int32        // a permutation of the cities; it may be infeasible
	Edges []problem.Edge // of the last good tours, Tour among them; none is absent
	Work  int64          // about nanoseconds, summed over the threads
}

const workPerSetUpNode = 1500

var chainDepth = int(tune("CDEPTH", 8))

// Chained runs chained Lin–Kernighan.
func Chained(ctx context.Context, p *problem.Problem, e Effort) Found {
	s, found := start(ctx, p, e)
	if s == nil {
		return found
	}
	o := s.firstOptimum(ctx, chainDepth)
	const rounds = 8
	var links []link
	for round := 0; round < rounds && !s.reached(o.length); round++ {
		o.chain(ctx, e.Kicks*(round+1)/rounds-e.Kicks*round/rounds, &s.rng)
		if round%2 == 0 && e.Kicks > 0 {
			for v := range s.g.n {
				links = append(links, link{v, o.tour.beside(v, 1)})
			}
		}
	}
	return s.found(o.tour.appendTo(nil), links, o.work)
}

// Evolve runs the genetic algorithm with edge assembly crossover. The initial
// tour stays out of the population, which it would take over too soon, until
// the others have had their say; the result is never worse than it.
func Evolve(ctx context.Context, p *problem.Problem, e Effort) Found {
	s, found := start(ctx, p, e)
	if s == nil {
		return found
	}
	g := s.g
	pop := &population{g: g, rng: s.rng}
	size := max(2, cmp.Or(e.Population, 30))
	pop.recruit(ctx, s.matcher, size+size%2, s.threads)
	var links []link
	pop.evolve(ctx, s.threads, func() bool {
		if links == nil && pop.census.distinct <= int(g.n)+p.N*3/4 {
			links = pop.census.links()
		}
		return !s.reached(pop.best().length)
	})
	if links == nil && pop.census != nil {
		links = pop.census.links()
	}
	if e.Initial != nil || len(pop.members) == 0 {
		o := s.firstOptimum(ctx, chainDepth)
		pop.work += o.work
		pop.members = append(pop.members, newMember(o.tour.appendTo(nil), o.length))
	}
	return s.found(pop.best().order, links, pop.work)
}

// A session is what the searches on one problem share.
type session struct {
	Effort
	g       *graph
	matcher *matcher
	offset  int64
	threads int
	rng     random
}

// start prepares a search. It returns a result instead if the problem is small
// enough to enumerate, or if ctx ends first.
func start(ctx context.Context, p *problem.Problem, e Effort) (*session, Found) {
	if p.N <= enumerationLimit {
		tour := enumerate(p)
		return nil, Found{Tour: tour, Edges: usable(p, edgesOf(p, tour))}
	}
	s := &session{Effort: e, threads: max(1, e.Threads), rng: newRandom(e.Seed, 0)}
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
	return s, Found{}
}

func (s *session) reached(length int64) bool { return s.HasTarget && length-s.offset <= s.Target }

// firstOptimum descends from the initial tour, or else from a greedy one.
func (s *session) firstOptimum(ctx context.Context, depth int) *optimizer {
	var order []int32
	if s.Initial != nil {
		order = s.matcher.mend(s.g.order(s.Initial))
	} else {
		order = s.matcher.greedy(ctx, &s.rng, 0)
	}
	o := newOptimizer(s.g, order, depth)
	o.descend(ctx, &s.rng)
	return o
}

func (s *session) found(order []int32, links []link, work int64) Found {
	g := s.g
	tour := g.cities(order)
	edges := edgesOf(g.p, tour)
	for _, l := range links {
		edges = append(edges, g.edge(l.a, l.b))
	}
	return Found{Tour: tour, Edges: usable(g.p, edges), Work: work + workPerSetUpNode*int64(g.n)}
}

func edgesOf(p *problem.Problem, tour []int32) []problem.Edge {
	edges := make([]problem.Edge, len(tour))
	for i, u := range tour {
		v := tour[(i+1)%len(tour)]
		if !p.Asymmetric && u > v {
			u, v = v, u
		}
		edges[i] = problem.Edge{U: u, V: v}
	}
	return edges
}

// usable sorts edges and drops the repeats, the loops and the absent.
func usable(p *problem.Problem, edges []problem.Edge) []problem.Edge {
	keys := make([]uint64, 0, len(edges))
	for _, e := range edges {
		if e.U != e.V && (!p.Sparse || p.Cost(e.U, e.V) != problem.Absent) {
			keys = append(keys, uint64(e.U)<<32|uint64(e.V))
		}
	}
	slices.Sort(keys)
	edges = edges[:0]
	for _, key := range slices.Compact(keys) {
		edges = append(edges, problem.Edge{U: int32(key >> 32), V: int32(uint32(key))})
	}
	return edges
}
