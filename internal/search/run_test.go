package search

import (
	"context"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/internal/run"
)

var methods = []string{"greedy", "extra-mileage", "vns", "tabu", "lk", "genetic", "heuristic"}

// solve runs a method, and checks its tour and that progress ended at it.
func solve(ctx context.Context, t *testing.T, p *problem.Problem, method string, s run.Settings) ([]int32, int64) {
	t.Helper()
	reported := run.NoTour
	s.Progress = func(progress run.Progress) {
		require.Less(t, progress.Length, reported, method)
		reported = progress.Length
	}
	outcome, err := Run(ctx, p, method, Options{}, s)
	require.NoError(t, err)
	length, feasible := p.Length(outcome.Tour)
	require.True(t, feasible, method)
	require.Equal(t, length, reported, method)
	require.Equal(t, run.NoBound, outcome.Bound)
	return outcome.Tour, length
}

func TestMethodsAgainstDynamicProgramming(t *testing.T) {
	trials := 144
	if testing.Short() {
		trials = 24
	}
	optimal := map[string]int{}
	for trial := range trials {
		rng := rand.New(rand.NewPCG(1, uint64(trial)))
		p, _ := anyProblem(rng, 1+trial%12)
		want := optimum(p)
		for _, method := range methods {
			if _, length := solve(t.Context(), t, p, method, run.Settings{Threads: 1 + trial%2}); length == want {
				optimal[method]++
			}
		}
	}
	t.Log(optimal)
	for _, method := range methods[2:] {
		require.GreaterOrEqual(t, optimal[method], trials*98/100, method)
	}
	require.Equal(t, trials, optimal["heuristic"])
}

func TestMethodsAreFeasibleAndRepeatable(t *testing.T) {
	for trial := range 28 {
		rng := rand.New(rand.NewPCG(2, uint64(trial)))
		p, planted := anyProblem(rng, 13+rng.IntN(40))
		s := run.Settings{Seed: rng.Uint64(), Threads: 1 + trial%3, Initial: [][]int32{nil, planted, randomTour(rng, p.N)}[rng.IntN(3)]}
		method := methods[trial%len(methods)]
		tour, length := solve(t.Context(), t, p, method, s)
		again, _ := solve(t.Context(), t, p, method, s)
		require.Equal(t, tour, again, "trial %d", trial)
		if given, feasible := p.Length(s.Initial); feasible {
			require.LessOrEqual(t, length, given, "trial %d", trial)
		}
	}
}

func TestAnEndedContextStillGivesATour(t *testing.T) {
	for _, limit := range []time.Duration{0, 2 * time.Millisecond, 40 * time.Millisecond} {
		rng := rand.New(rand.NewPCG(3, 3))
		p := withHub(scatter(rng, 3000, 1000))
		p.Fixed = []problem.Edge{{U: 3000, V: 7}, {U: 5, V: 2000}, {U: 2000, V: 9}}
		for _, method := range methods {
			ctx, cancel := context.WithTimeout(t.Context(), limit)
			solve(ctx, t, p, method, run.Settings{Threads: 2})
			cancel()
		}
	}
}

func TestImpossibleProblemsGiveNoTour(t *testing.T) {
	if testing.Short() {
		t.Skip("slow, and on one thread")
	}
	for trial := range 8 {
		rng := rand.New(rand.NewPCG(4, uint64(trial)))
		p := anyMatrix(rng, randomTour(rng, 6+trial))
		switch inner := *p; trial % 4 {
		case 0:
			p.Fixed = []problem.Edge{{U: 0, V: 1}, {U: 1, V: 2}, {U: 2, V: 0}}
		case 1:
			p.Fixed = []problem.Edge{{U: 0, V: 1}, {U: 0, V: 2}, {U: 0, V: 3}, {U: 4, V: 3}}
		default: // one city, or every city, is cut off
			p.Sparse, p.Matrix, p.Func = true, nil, func(i, j int32) int64 {
				if min(i, j) == 0 || trial%4 == 3 {
					return problem.Absent
				}
				return inner.Cost(i, j)
			}
		}
		for _, method := range methods {
			outcome, err := Run(t.Context(), p, method, Options{Refine: twoOpt}, run.Settings{Threads: 1})
			require.NoError(t, err)
			require.Nil(t, outcome.Tour, "trial %d, %s", trial, method)
		}
		require.Equal(t, identity(p.N), slices.Sorted(slices.Values(Evolve(t.Context(), p, Effort{}).Tour)))
	}
}

func TestHamiltonianCyclesAreFound(t *testing.T) {
	const n = 500
	for _, asymmetric := range []bool{false, true} {
		rng := rand.New(rand.NewPCG(5, 5))
		p := &problem.Problem{N: n, Sparse: true, Asymmetric: asymmetric, Matrix: slices.Repeat([]int64{problem.Absent}, n*n)}
		planted := randomTour(rng, n)
		add := func(u, v int32) {
			if u != v && p.Cost(u, v) == problem.Absent {
				p.Edges, p.Matrix[u*n+v] = append(p.Edges, problem.Edge{U: u, V: v}), 1
				if !asymmetric {
					p.Matrix[v*n+u] = 1
				}
			}
		}
		for i, u := range planted {
			add(u, planted[(i+1)%n])
			if add(u, rng.Int32N(n)); asymmetric {
				add(u, rng.Int32N(n))
			}
		}
		for _, method := range []string{"lk", "heuristic"} {
			solve(t.Context(), t, p, method, run.Settings{Threads: 1})
		}
	}
}

func TestATourOfAWeightedGridIsFound(t *testing.T) {
	const side, n = 24, 24 * 24
	rng := rand.New(rand.NewPCG(9, 9))
	p := &problem.Problem{N: n, Sparse: true, Matrix: slices.Repeat([]int64{problem.Absent}, n*n)}
	for u := range n {
		for _, v := range []int{u + 1, u + side} {
			if v < n && (v%side > 0 || v == u+side) {
				cost := rng.Int64N(100)
				p.Matrix[u*n+v], p.Matrix[v*n+u] = cost, cost
			}
		}
	}
	solve(t.Context(), t, p, "extra-mileage", run.Settings{Threads: 1})
}

func TestAnOpenPathIsShorterThanTheClosedTour(t *testing.T) {
	if testing.Short() {
		t.Skip("slow, and on one thread")
	}
	p := scatter(rand.New(rand.NewPCG(10, 10)), 1000, 100_000)
	closed, _ := p.Length(Evolve(t.Context(), p, Effort{Population: 16}).Tour)
	open, _ := withHub(p).Length(Evolve(t.Context(), withHub(p), Effort{Population: 16}).Tour)
	require.Less(t, open, closed)
}

func TestEffortsReturnTheirTourAmongTheirEdges(t *testing.T) {
	for trial := range 120 {
		rng := rand.New(rand.NewPCG(6, uint64(trial)))
		p, planted := anyProblem(rng, 3+rng.IntN(60))
		e := Effort{Seed: rng.Uint64(), Threads: rng.IntN(3), Kicks: rng.IntN(40), Population: 1 + rng.IntN(12), Initial: planted}
		if trial%3 == 0 {
			e.Candidates = append(edgesOf(p, randomTour(rng, p.N)), edgesOf(p, randomTour(rng, p.N))[p.N/2:]...)
			for range rng.IntN(2) * len(e.Candidates) {
				e.Values = append(e.Values, min(1, 2*rng.Float64()))
			}
		}
		given, _ := p.Length(planted)
		for _, found := range []Found{Chained(t.Context(), p, e), Evolve(t.Context(), p, e)} {
			length, feasible := p.Length(found.Tour)
			require.True(t, feasible, "trial %d", trial)
			require.LessOrEqual(t, length, given, "trial %d", trial)
			require.Subset(t, found.Edges, edgesOf(p, found.Tour))
			for _, edge := range found.Edges {
				require.NotEqual(t, problem.Absent, p.Cost(edge.U, edge.V))
			}
		}
	}
}

func TestEvolveStopsAtItsTarget(t *testing.T) {
	p := scatter(rand.New(rand.NewPCG(7, 7)), 300, 10000)
	full := Evolve(t.Context(), p, Effort{})
	shortest, _ := p.Length(full.Tour)
	target := shortest + shortest/20
	early := Evolve(t.Context(), p, Effort{Target: target, HasTarget: true})
	length, _ := p.Length(early.Tour)
	require.LessOrEqual(t, length, target)
	require.Less(t, early.Work, full.Work/3)
}

// The mean of two poor tours and a good one stands in for an LP's solution.
func TestEvolveFollowsItsGuide(t *testing.T) {
	p := scatter(rand.New(rand.NewPCG(9, 9)), 400, 10000)
	good := Evolve(t.Context(), p, Effort{})
	value := map[problem.Edge]float64{}
	for seed, tour := range [][]int32{good.Tour, nil, nil} {
		if tour == nil {
			tour = Chained(t.Context(), p, Effort{Seed: uint64(seed), Depth: 2, Kicks: 5}).Tour
		}
		for _, edge := range edgesOf(p, tour) {
			value[edge] += 1.0 / 3
		}
	}
	plain := Effort{Population: 12, Candidates: usable(p, slices.Collect(maps.Keys(value)))}
	guided := plain
	for _, edge := range guided.Candidates {
		guided.Values = append(guided.Values, value[edge])
	}
	found := Evolve(t.Context(), p, guided)
	length, _ := p.Length(found.Tour)
	shortest, _ := p.Length(good.Tour)
	require.LessOrEqual(t, length, shortest+shortest/1000)
	require.Less(t, found.Work, Evolve(t.Context(), p, plain).Work*2/3)
}

func TestRepeatedPointsCostNothing(t *testing.T) {
	p := scatter(rand.New(rand.NewPCG(8, 8)), 40, 10000)
	_, want := solve(t.Context(), t, p, "heuristic", run.Settings{Threads: 1})
	p.N, p.Points = 50*p.N, slices.Repeat(p.Points, 50)
	_, got := solve(t.Context(), t, p, "heuristic", run.Settings{Threads: 1})
	require.Equal(t, want, got)
}
