package search

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/internal/problem"
)

func sessionFor(t *testing.T, p *problem.Problem, e Effort) *session {
	t.Helper()
	s, _ := start(t.Context(), p, e)
	require.NotNil(t, s)
	return s
}

func TestToursAgreeWithAList(t *testing.T) {
	for trial := range 60 {
		rng := rand.New(rand.NewPCG(1, uint64(trial)))
		n := 8 + rng.IntN(120)
		tour := newTour(randomTour(rng, n), trial%3 > 0)
		for range 40 {
			order := tour.appendTo(nil)
			cuts := slices.Sorted(slices.Values(rng.Perm(n)[:2+rng.IntN(5)]))
			var pieces []piece
			var want []int32
			for _, i := range rng.Perm(len(cuts)) {
				nodes := slices.Concat(order, order)[cuts[i]:append(cuts, cuts[0]+n)[i+1]]
				p := piece{nodes[0], nodes[len(nodes)-1], rng.IntN(2) == 0}
				if p.reversed {
					slices.Reverse(nodes)
				}
				pieces, want = append(pieces, p), append(want, nodes...)
			}
			tour.move(pieces)
			order = tour.appendTo(nil)
			require.Equal(t, newMember(want, 0).links, newMember(order, 0).links, "trial %d", trial)
			for i, v := range order {
				next := order[(i+1)%n]
				if tour.beside(v, 1) != next || tour.beside(next, -1) != v || (tour.rank(v)+1)%int32(n) != tour.rank(next) {
					t.Fatalf("trial %d: %d and %d are out of step", trial, v, next)
				}
			}
		}
	}
}

func TestKicksKeepCountAndCanBeUndone(t *testing.T) {
	for trial := range 100 {
		rng := rand.New(rand.NewPCG(2, uint64(trial)))
		p, planted := anyProblem(rng, 8+rng.IntN(80))
		s := sessionFor(t, p, Effort{})
		order := s.g.order(planted)
		o := newOptimizer(s.g, order, 1+trial%8)
		o.tour = newTour(order, trial%2 == 0)
		for range 10 {
			before, length := newMember(o.tour.appendTo(nil), 0), o.length
			o.remember()
			o.kick(rng.Int32N(s.g.n), &s.rng)
			o.settle(t.Context())
			require.Equal(t, s.g.length(o.tour.appendTo(nil)), o.length, "trial %d", trial)
			if rng.IntN(2) == 0 {
				o.revert(length)
				require.Equal(t, before.links, newMember(o.tour.appendTo(nil), 0).links, "trial %d", trial)
			}
		}
	}
}

func TestSectionsFitBackTogether(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	points := scatter(rng, 3*smallestSection, 10000)
	hilly := &problem.Problem{N: smallestSection, Asymmetric: true, Func: func(i, j int32) int64 {
		return points.Cost(i, j) + max(0, int64(points.Points[i].Y-points.Points[j].Y))
	}}
	for _, p := range []*problem.Problem{points, withHub(points), hilly} {
		p.Fixed = []problem.Edge{{U: int32(p.N - 1), V: 0}, {U: 5, V: 6}}
		s := sessionFor(t, p, Effort{Threads: 2})
		o := s.firstOptimum(t.Context(), 3)
		before := o.length
		s.chain(t.Context(), o, 300)
		length, feasible := p.Length(s.g.cities(o.tour.appendTo(nil)))
		require.True(t, feasible)
		require.Equal(t, length, o.length-s.offset)
		require.Less(t, o.length, before)
	}
}

func TestCrossoverKeepsItsBooks(t *testing.T) {
	adopted := 0
	for trial := range 60 {
		rng := rand.New(rand.NewPCG(4, uint64(trial)))
		p, _ := anyProblem(rng, 8+rng.IntN(80))
		g := sessionFor(t, p, Effort{}).g
		pop := &population{g: g}
		for range 6 { // random tours make for many subtours
			order := (&matcher{g: g}).mend(g.order(randomTour(rng, p.N)))
			pop.members = append(pop.members, newMember(order, g.length(order)))
		}
		pop.prepare(1+trial%2, trial%3 == 0)
		for generation := range 8 {
			count, _ := pop.generation(t.Context(), 1, generation%2 == 0)
			adopted += count
		}
		for _, m := range pop.members {
			require.Equal(t, g.length(m.order), m.length, "trial %d", trial)
			require.Equal(t, newMember(m.order, 0).links, m.links, "trial %d", trial)
		}
		require.ElementsMatch(t, newCensus(g.n, pop.members).links(), pop.census.links(), "trial %d", trial)
	}
	require.Greater(t, adopted, 1000)
}

func TestAssignmentDualsAreOptimal(t *testing.T) {
	for trial := range 60 {
		rng := rand.New(rand.NewPCG(5, uint64(trial)))
		planted := randomTour(rng, 3+rng.IntN(40))
		p := anyMatrix(rng, planted)
		if p.Matrix == nil {
			continue
		}
		reduced, constant, next := reduce(t.Context(), p)
		require.Equal(t, identity(p.N), slices.Sorted(slices.Values(next)))
		sum := int64(0)
		for i, j := range next {
			sum += p.Cost(int32(i), j)
		}
		require.Equal(t, sum, constant, "trial %d", trial)
		for i, cost := range reduced.Matrix {
			require.True(t, cost >= 0 || i/p.N == i%p.N, "trial %d", trial)
		}
	}
}

func TestCurveStepsBetweenAdjacentCells(t *testing.T) {
	var points []problem.Point
	for i := range 256 {
		points = append(points, problem.Point{X: float64(i % 16), Y: float64(i / 16)})
	}
	p := &problem.Problem{N: len(points), Points: points, Rounded: true}
	length, _ := p.Length(curveOrder(points))
	require.EqualValues(t, 255+15, length)
}

// Timing decides which pair a thread crosses last, and so its random state.
func TestTheHarvestForgetsWhatItsThreadDidBefore(t *testing.T) {
	harvest := func(leftover uint64) []int32 {
		rng := rand.New(rand.NewPCG(5, 5))
		p := scatter(rng, 200, 1000)
		g := sessionFor(t, p, Effort{}).g
		pop := &population{g: g}
		for range 6 {
			order := g.order(randomTour(rng, p.N))
			pop.members = append(pop.members, newMember(order, g.length(order)))
		}
		pop.prepare(2, false)
		pop.breeders[0].rng = newRandom(leftover, 0)
		return pop.harvest(t.Context()).order
	}
	require.Equal(t, harvest(1), harvest(2))
}
