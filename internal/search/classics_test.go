package search

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/internal/problem"
)

// plainProblem has no fixed or absent edge, and no hub.
func plainProblem(rng *rand.Rand, n int, span int64) *problem.Problem {
	if rng.IntN(2) == 0 {
		return scatter(rng, n, int(span))
	}
	p := &problem.Problem{N: n, Asymmetric: true}
	for range n * n {
		p.Matrix = append(p.Matrix, 1+rng.Int64N(span))
	}
	return p
}

func TestNearestNeighborFollowsItsDefinition(t *testing.T) {
	for trial := range 60 {
		rng := rand.New(rand.NewPCG(1, uint64(trial)))
		p := plainProblem(rng, 2+rng.IntN(50), 2+rng.Int64N(30))
		var want []int32
		shortest := int64(math.MaxInt64)
		for start := range p.N {
			tour, rest := []int32{int32(start)}, slices.Delete(identity(p.N), start, start+1)
			for len(rest) > 0 {
				from := tour[len(tour)-1]
				next := slices.MinFunc(rest, func(a, b int32) int { return int(p.Cost(from, a) - p.Cost(from, b)) })
				tour, rest = append(tour, next), slices.DeleteFunc(rest, func(city int32) bool { return city == next })
			}
			if length, _ := p.Length(tour); length < shortest {
				want, shortest = tour, length
			}
		}
		got, starts := nearestNeighbor(t.Context(), p, 3)
		require.Equal(t, want, got, "trial %d", trial)
		require.EqualValues(t, p.N, starts)
	}
}

func TestExtraMileageFollowsItsDefinition(t *testing.T) {
	for trial := range 60 {
		rng := rand.New(rand.NewPCG(2, uint64(trial)))
		p := plainProblem(rng, 2+rng.IntN(50), 1<<30) // so that no two choices tie
		tour := []int32{0, 1}
		for i := range int32(p.N * p.N) {
			if u, v := i/int32(p.N), i%int32(p.N); u != v && p.Cost(u, v) > p.Cost(tour[0], tour[1]) {
				tour = []int32{u, v}
			}
		}
		for len(tour) < p.N {
			least, chosen, at := int64(math.MaxInt64), noNode, 0
			for city := range int32(p.N) {
				for i, u := range tour {
					v := tour[(i+1)%len(tour)]
					if extra := p.Cost(u, city) + p.Cost(city, v) - p.Cost(u, v); extra < least && !slices.Contains(tour, city) {
						least, chosen, at = extra, city, i+1
					}
				}
			}
			tour = slices.Insert(tour, at, chosen)
		}
		require.ElementsMatch(t, edgesOf(p, tour), edgesOf(p, extraMileage(t.Context(), p)), "trial %d", trial)
	}
}

func reversed(cities []int32) []int32 {
	cities = slices.Clone(cities)
	slices.Reverse(cities)
	return cities
}

// bestNeighbor returns the length of the best tour one move away.
func bestNeighbor(p *problem.Problem, tour []int32, name string) int64 {
	best := int64(math.MaxInt64)
	try := func(parts ...[]int32) {
		if length, feasible := p.Length(slices.Concat(parts...)); feasible {
			best = min(best, length)
		}
	}
	for turn := range tour {
		tour := slices.Concat(tour[turn:], tour[:turn])
		for i := 1; i < len(tour); i++ {
			a := tour[:i]
			if name != orOpt {
				try(a, reversed(tour[i:]))
			}
			for j := i + 1; j < len(tour) && (name == threeOpt || name == orOpt && i <= orOptSpan); j++ {
				b, c := tour[i:j], tour[j:]
				try(a, c, b)
				if try(reversed(a), c, b); name == threeOpt {
					try(a, reversed(b), reversed(c))
					try(a, reversed(c), reversed(b))
				}
			}
		}
	}
	return best
}

func TestRefinementsEndAtTrueLocalOptima(t *testing.T) {
	for trial := range 180 {
		rng := rand.New(rand.NewPCG(3, uint64(trial)))
		p, planted := anyProblem(rng, 3+rng.IntN(24))
		name := []string{twoOpt, threeOpt, orOpt}[trial%3]
		tour, _ := refine(t.Context(), p, planted, name, 1)
		length, feasible := p.Length(tour)
		require.True(t, feasible, "trial %d", trial)
		require.LessOrEqual(t, length, bestNeighbor(p, tour, name), "trial %d", trial)
	}
}

func TestTwoOptTakesTheBestMove(t *testing.T) {
	for trial := range 12 {
		rng := rand.New(rand.NewPCG(4, uint64(trial)))
		p := plainProblem(rng, 30, 1000)
		r := newRefiner(t.Context(), p, randomTour(rng, p.N), 1)
		for {
			want := bestNeighbor(p, r.order, twoOpt)
			if !r.make(r.bestTwoOpt(t.Context())) {
				break
			}
			got, _ := p.Length(r.order)
			require.Equal(t, want, got, "trial %d", trial)
		}
	}
}
