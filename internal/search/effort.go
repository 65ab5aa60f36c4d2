package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/tourcut/tourcut/internal/parallel"
	"github.com/tourcut/tourcut/internal/problem"
)

// Effort sizes a search by work and not by time, so that it is repeatable.
type Effort struct {
	Seed       uint64
	Threads    int
	Kicks      int     // for Chained; zero stops at the first local optimum
	Depth      int     // the most steps in a Lin–Kernighan move; zero picks moveDepth
	Population int     // for Evolve; zero picks 30
	Initial    []int32 // a permutation of the cities to start from, or nil
	// Candidates, best first, replace the neighbour lists.
	Candidates []problem.Edge
	// Values are an LP's for the first of the candidates. Evolve draws its
	// population from them.
	Values []float64
	// Gate, if not nil, can hold up Evolve between its steps.
	Gate *parallel.Gate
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

func (e *Effort) depth() int { return cmp.Or(e.Depth, moveDepth) }

// nanosecondsPerWork converts the searches' counts of their steps to time.
const nanosecondsPerWork = 2

// Chained runs chained Lin–Kernighan.
func Chained(ctx context.Context, p *problem.Problem, e Effort) Found {
	s, found := start(ctx, p, e)
	if s == nil {
		return found
	}
	if s.g.n < smallestSection*int32(s.threads) {
		s.threads = 1 // copies of a small tour would spend the work several times over
	}
	o := s.firstOptimum(ctx, s.depth())
	const rounds = 8
	var links []link
	for round := 0; round < rounds && e.Kicks > 0 && ctx.Err() == nil && !s.reached(); round++ {
		s.chain(ctx, o, e.Kicks*(round+1)/rounds-e.Kicks*round/rounds)
		if s.offerTour(o); round%2 == 0 {
			for v := range s.g.n {
				links = append(links, link{v, o.tour.beside(v, 1)})
			}
		}
	}
	s.work += o.work
	return s.found(links)
}

// Evolve runs the genetic algorithm with edge assembly crossover. The initial
// tour joins the population only when that has nearly converged, since it would
// take over a young one; the result is never worse than it.
func Evolve(ctx context.Context, p *problem.Problem, e Effort) Found {
	s, found := start(ctx, p, e)
	if s == nil {
		return found
	}
	if e.Initial != nil {
		s.work += s.firstOptimum(ctx, s.depth()).work
	}
	links := s.evolve(ctx, plan{members: cmp.Or(e.Population, 30), wantLinks: true})
	if s.best == nil {
		s.firstOptimum(ctx, s.depth())
	}
	return s.found(links)
}

func (s *session) found(links []link) Found {
	g := s.g
	tour := g.cities(s.best)
	edges := edgesOf(g.p, tour)
	for _, l := range links {
		edges = append(edges, g.edge(l.a, l.b))
	}
	return Found{Tour: tour, Edges: usable(g.p, edges), Work: nanosecondsPerWork * s.work}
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
