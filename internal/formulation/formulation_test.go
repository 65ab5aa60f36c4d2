package formulation

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/internal/exact"
	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/internal/run"
)

var forbiddingSubtours = []string{Loop, MTZ, MTZLazy, MTZIndicator, GG, Callback, CallbackFractional}

// costKinds draw the cost between two cities, which come in clusters of three.
var costKinds = []struct {
	name string
	draw func(rng *rand.Rand, near bool) int64
}{
	{"clustered", func(rng *rand.Rand, near bool) int64 { return rng.Int64N(100) + pick(near, 0, 100) }},
	{"tied", func(rng *rand.Rand, _ bool) int64 { return rng.Int64N(3) }},
	{"negative", func(rng *rand.Rand, near bool) int64 { return rng.Int64N(100) - pick(near, 150, 50) }},
	{"sparse", func(rng *rand.Rand, near bool) int64 {
		return pick(!near && rng.IntN(3) > 0, problem.Absent, rng.Int64N(100))
	}},
	{"huge", func(rng *rand.Rand, near bool) int64 { return rng.Int64N(1e12) / pick(near, 4, 1) }},
	{"huge and close", func(rng *rand.Rand, near bool) int64 { return 1e12 - rng.Int64N(4) - pick(near, 2, 0) }},
	{"stand-ins", func(rng *rand.Rand, near bool) int64 {
		return rng.Int64N(20) + pick(!near && rng.IntN(4) > 0, 1e12, 0)
	}},
}

func pick(first bool, a, b int64) int64 {
	if first {
		return a
	}
	return b
}

func randomProblem(rng *rand.Rand, n int, draw func(*rand.Rand, bool) int64) *problem.Problem {
	p := &problem.Problem{N: n, Asymmetric: rng.IntN(2) == 0, Matrix: make([]int64, n*n)}
	for i := range n {
		for k := range i {
			p.Matrix[i*n+k] = draw(rng, i/3 == k/3)
			p.Matrix[k*n+i] = pick(p.Asymmetric, draw(rng, i/3 == k/3), p.Matrix[i*n+k])
		}
	}
	p.Sparse = slices.Contains(p.Matrix, problem.Absent)
	for n > 1 && rng.IntN(4) == 0 {
		ends := rng.Perm(n)
		p.Fixed = append(p.Fixed, problem.Edge{U: int32(ends[0]), V: int32(ends[1])})
	}
	return p
}

// shortest tries every order of the cities.
func shortest(p *problem.Problem) int64 {
	tour, best := make([]int32, p.N), run.NoTour
	for k := range tour {
		tour[k] = int32(k)
	}
	var permute func(k int)
	permute = func(k int) {
		if k < p.N {
			for i := k; i < p.N; i++ {
				tour[k], tour[i] = tour[i], tour[k]
				permute(k + 1)
				tour[k], tour[i] = tour[i], tour[k]
			}
		} else if length, feasible := p.Length(tour); feasible {
			best = min(best, length)
		}
	}
	permute(1)
	return best
}

// checked returns settings that fail the test on progress that is not true.
func checked(t *testing.T, optimum int64, threads int) run.Settings {
	t.Helper()
	return run.Settings{Threads: threads, Progress: func(p run.Progress) {
		if p.Bound > optimum || p.Length < optimum {
			t.Errorf("progress %+v, but the optimum is %d", p, optimum)
		}
	}}
}

func requireProven(t *testing.T, p *problem.Problem, out run.Outcome, optimum int64, label string) {
	t.Helper()
	require.Equal(t, optimum == run.NoTour, out.Infeasible, label)
	if !out.Infeasible {
		length, feasible := p.Length(out.Tour)
		require.True(t, feasible, label)
		require.Equal(t, optimum, length, label)
		require.Equal(t, optimum, out.Bound, label)
	}
}

func TestFormulationsAgreeWithEnumeration(t *testing.T) {
	for _, kind := range costKinds {
		t.Run(kind.name, func(t *testing.T) {
			for seed := range uint64(pick(testing.Short(), 8, 32)) {
				p := randomProblem(rand.New(rand.NewPCG(seed, 1)), 1+int(seed%8), kind.draw)
				optimum := shortest(p)
				for _, method := range forbiddingSubtours {
					for _, off := range []bool{false, true} {
						out, err := Run(t.Context(), p, method, Options{NoFirstTour: off}, checked(t, optimum, 1+int(seed/8%2)))
						require.NoError(t, err)
						requireProven(t, p, out, optimum, fmt.Sprint(method, " seed ", seed, " no first tour ", off))
					}
				}
			}
		})
	}
}

func TestFormulationsAgreeWithExact(t *testing.T) {
	for _, kind := range costKinds {
		t.Run(kind.name, func(t *testing.T) {
			for seed := range uint64(pick(testing.Short(), 1, 4)) {
				p := randomProblem(rand.New(rand.NewPCG(seed, 2)), 9+int(seed%4), kind.draw)
				want, err := exact.Solve(t.Context(), p, exact.Options{}, run.Settings{Threads: 1})
				require.NoError(t, err)
				optimum := run.NoTour
				if !want.Infeasible {
					optimum, _ = p.Length(want.Tour)
					require.Equal(t, optimum, want.Bound)
				}
				for _, method := range forbiddingSubtours {
					for _, off := range []bool{false, true} {
						out, err := Run(t.Context(), p, method, Options{NoFirstTour: off}, checked(t, optimum, 1+int(seed%2)))
						require.NoError(t, err)
						requireProven(t, p, out, optimum, fmt.Sprint(method, " seed ", seed, " no first tour ", off))
					}
				}
			}
		})
	}
}

// triangles has groups of three cities, at 1 within a group and 10 between.
func triangles(groups int) *problem.Problem {
	return &problem.Problem{N: 3 * groups, Func: func(i, k int32) int64 { return pick(i/3 == k/3, 1, 10) }}
}

func TestDegreeReportsSubtours(t *testing.T) {
	out, err := Run(t.Context(), triangles(3), Degree, Options{}, run.Settings{})
	require.NoError(t, err)
	require.Nil(t, out.Tour)
	require.Equal(t, [][]int32{{0, 1, 2}, {3, 4, 5}, {6, 7, 8}}, out.Subtours)
	require.Equal(t, int64(9), out.Bound)
}

func TestLoopCountsItsWork(t *testing.T) {
	out, err := Run(t.Context(), triangles(3), Loop, Options{NoFirstTour: true}, run.Settings{})
	require.NoError(t, err)
	require.Equal(t, int64(36), out.Bound)
	require.Equal(t, int64(2), out.Counters["iterations"])
	require.Equal(t, int64(3), out.Counters["constraints_added"])
}

func TestStoppedLoopPatchesItsCycles(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	p := triangles(4)
	out, err := Run(ctx, p, Loop, Options{NoFirstTour: true}, run.Settings{Progress: func(p run.Progress) {
		if p.Bound != run.NoBound {
			cancel()
		}
	}})
	require.NoError(t, err)
	length, feasible := p.Length(out.Tour)
	require.True(t, feasible)
	require.Equal(t, int64(48), length)
	require.Equal(t, int64(12), out.Bound)
}

func TestLargeModelsAreRefused(t *testing.T) {
	p := &problem.Problem{N: 5000, Func: func(_, _ int32) int64 { panic("the refusal must need no cost") }}
	_, err := Run(t.Context(), p, MTZ, Options{}, run.Settings{})
	require.ErrorContains(t, err, "the limit for any model is 16.0 GiB: use the method exact")
	p.N = 500
	_, err = Run(t.Context(), p, GG, Options{}, run.Settings{MemoryLimit: 100 << 20})
	require.ErrorContains(t, err, "the memory limit is 100 MiB")
}

func TestMatheuristicsSolveSmallProblems(t *testing.T) {
	for _, kind := range costKinds {
		for seed := range uint64(16) {
			p := randomProblem(rand.New(rand.NewPCG(seed, 3)), 1+int(seed%8), kind.draw)
			optimum := shortest(p)
			for _, method := range []string{HardFixing, SoftFixing} {
				s := checked(t, optimum, 1)
				if seed >= 8 {
					s.Initial = []int32{0, 1, 2, 3, 4, 5, 6, 7}[:p.N]
				}
				out, err := Run(t.Context(), p, method, Options{Radius: 2, RadiusStep: 2}, s)
				require.NoError(t, err)
				requireProven(t, p, out, optimum, fmt.Sprint(method, " ", kind.name, " seed ", seed))
			}
		}
	}
}

func TestMatheuristicsImproveAndClaimNoBound(t *testing.T) {
	if testing.Short() {
		t.Skip("slow, and on one thread")
	}
	rng := rand.New(rand.NewPCG(5, 5))
	p := &problem.Problem{N: 90, Rounded: true, CostAtLeast: func(d float64) int64 { return int64(math.Floor(d)) }}
	var identity []int32
	for city := range int32(p.N) {
		p.Points, identity = append(p.Points, problem.Point{X: 1000 * rng.Float64(), Y: 1000 * rng.Float64()}), append(identity, city)
	}
	want, err := exact.Solve(t.Context(), p, exact.Options{}, run.Settings{Threads: 1})
	require.NoError(t, err)
	for _, method := range []string{HardFixing, SoftFixing} {
		for _, initial := range [][]int32{nil, identity} {
			out, err := Run(t.Context(), p, method, Options{}, run.Settings{Initial: initial})
			require.NoError(t, err)
			length, feasible := p.Length(out.Tour)
			require.True(t, feasible)
			require.InEpsilon(t, want.Bound, length, 0.01, method)
			require.Equal(t, run.NoBound, out.Bound, method)
		}
	}
}

func TestRepairsGiveTours(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 4))
		p := randomProblem(rng, 12, costKinds[0].draw)
		p.Fixed = []problem.Edge{{U: 0, V: 1}, {U: 4, V: 5}, {U: 5, V: 6}}
		_, feasible := p.Length(patch(p, [][]int32{{0, 1, 2}, {3, 4, 5, 6}, {7, 8, 9, 10, 11}}))
		require.True(t, feasible, "seed %d", seed)
		g := completeGraph(t.Context(), p, p.Asymmetric)
		x := make([]float64, len(g.edges))
		for k := range x {
			x[k] = max(0, rng.Float64()-0.9)
		}
		_, feasible = p.Length(roundToTour(p, nil, g, x))
		require.True(t, feasible, "seed %d", seed)
	}
}
