package exact

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/bnc"
	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/internal/problem/oracle"
	"github.com/tourcut/tourcut/internal/run"
)

// randomProblem draws costs of one of several kinds, and perhaps absent and fixed edges.
func randomProblem(rng *rand.Rand, n int) *problem.Problem {
	p := &problem.Problem{N: n, Asymmetric: rng.IntN(3) == 0, Sparse: rng.IntN(3) == 0, Matrix: make([]int64, n*n)}
	x, y := make([]float64, n), make([]float64, n)
	for i := range n {
		x[i], y[i] = rng.Float64(), rng.Float64()
	}
	planar := func(i, j int) float64 { return math.Hypot(x[i]-x[j], y[i]-y[j]) }
	kinds := []func(i, j int) int64{
		func(_, _ int) int64 { return rng.Int64N(3) },
		func(_, _ int) int64 { return rng.Int64N(200) - 100 },
		func(_, _ int) int64 { return rng.Int64N(1e12) },
		func(_, _ int) int64 { return 1e12 - rng.Int64N(10) },
		func(_, _ int) int64 { return rng.Int64N(10) + 999_999_999_990*rng.Int64N(2) },
		func(i, j int) int64 { return int64(1000 * planar(i, j)) },
		func(i, j int) int64 { return int64(10*planar(i, j)) + 999_999_999_000*int64(min(1, i%3^j%3)) },
		func(i, j int) int64 { // three lines, which leave the LP a wide gap
			return int64(100*math.Hypot(float64(i/3-j/3), 1.2*float64(min(1, i%3^j%3)))) + rng.Int64N(5)
		},
	}
	cost := kinds[rng.IntN(len(kinds))]
	for i := range n {
		for j := range n {
			switch {
			case j < i && !p.Asymmetric:
				p.Matrix[i*n+j] = p.Matrix[j*n+i]
			case p.Sparse && rng.IntN(n) >= 4:
				p.Matrix[i*n+j] = problem.Absent
			default:
				p.Matrix[i*n+j] = cost(i, j)
			}
		}
	}
	for range rng.IntN(2) * rng.IntN(5) {
		u, v := rng.Int32N(int32(n)), rng.Int32N(int32(n))
		if !p.Asymmetric {
			u, v = min(u, v), max(u, v)
		}
		if u != v && !slices.Contains(p.Fixed, problem.Edge{U: u, V: v}) {
			p.Fixed = append(p.Fixed, problem.Edge{U: u, V: v})
		}
	}
	return p
}

// shortest returns the optimum by dynamic programming, or run.NoTour.
func shortest(p *problem.Problem) int64 {
	if tour, cost := oracle.Solve(p); tour != nil {
		return cost
	}
	return run.NoTour
}

func requireSolved(t *testing.T, p *problem.Problem, out run.Outcome, want int64, seed uint64) {
	t.Helper()
	require.Equal(t, want == run.NoTour, out.Infeasible, "seed %d", seed)
	if want != run.NoTour {
		length, feasible := p.Length(out.Tour)
		require.True(t, feasible, "seed %d", seed)
		require.Equal(t, [2]int64{want, want}, [2]int64{length, out.Bound}, "seed %d", seed)
	}
}

func solve(t *testing.T, p *problem.Problem, o Options, s run.Settings) run.Outcome {
	t.Helper()
	out, err := Solve(t.Context(), p, o, s)
	require.NoError(t, err)
	return out
}

func TestAgreesWithDynamicProgramming(t *testing.T) {
	var branched, infeasible int
	seeds := uint64(2500)
	if testing.Short() {
		seeds = 400
	}
	for seed := range seeds {
		rng := rand.New(rand.NewPCG(seed, 0))
		p := randomProblem(rng, 1+rng.IntN(12))
		want := shortest(p)
		for _, off := range []bool{false, true} {
			out := solve(t, p, Options{NoFirstTour: off}, run.Settings{Seed: seed, Threads: 1 + int(seed%8/7)})
			requireSolved(t, p, out, want, seed)
			require.Less(t, out.Counters["nodes"], int64(500), "seed %d: the duals are too coarse", seed)
			branched += min(1, int(out.Counters["nodes"])/2)
		}
		if want == run.NoTour {
			infeasible++
		}
	}
	require.Greater(t, branched, int(seeds/200))
	require.Greater(t, infeasible, int(seeds/25))
}

// gridLines puts cities along the lines of a small grid. Parity at the crossings
// leaves a gap that needs every kind of cut, and a tree.
func gridLines(rng *rand.Rand, lines, spacing int) *problem.Problem {
	p := &problem.Problem{Rounded: true, CostAtLeast: func(d float64) int64 { return int64(d) }}
	for x := range (lines-1)*spacing + 1 {
		for y := range (lines-1)*spacing + 1 {
			if x%spacing == 0 || y%spacing == 0 {
				p.Points = append(p.Points, problem.Point{X: float64(100*x + rng.IntN(12)), Y: float64(100*y + rng.IntN(12))})
			}
		}
	}
	p.N = len(p.Points)
	return p
}

// asMatrix renumbers the cities and hides their positions.
func asMatrix(p *problem.Problem, rng *rand.Rand) *problem.Problem {
	q, order := &problem.Problem{N: p.N, Asymmetric: p.Asymmetric}, rng.Perm(p.N)
	for _, i := range order {
		for _, j := range order {
			q.Matrix = append(q.Matrix, p.Cost(int32(i), int32(j)))
		}
	}
	return q
}

func TestNumberingSeedAndThreadsDoNotChangeTheLength(t *testing.T) {
	for seed := range uint64(4) {
		rng := rand.New(rand.NewPCG(seed, 1))
		p := gridLines(rng, 4, 4)
		first := solve(t, p, Options{}, run.Settings{Seed: seed, Threads: 1})
		requireSolved(t, p, first, first.Bound, seed)
		q := asMatrix(p, rng)
		other := solve(t, q, Options{NoFirstTour: seed%2 == 0}, run.Settings{Seed: seed + 9, Threads: 3})
		requireSolved(t, q, other, first.Bound, seed)
	}
}

func TestThreadsRepeatTheirSearch(t *testing.T) {
	p := treeProblem()
	first := solve(t, p, Options{}, run.Settings{Seed: 1, Threads: 3})
	require.Greater(t, first.Counters["nodes"], int64(3), "the tree should have kept several workers busy")
	for range 2 {
		require.Equal(t, first, solve(t, p, Options{}, run.Settings{Seed: 1, Threads: 3}))
	}
}

// In the plane the threads also share the dual's faces, the pool and the rows.
func TestThreadsRepeatTheirCuts(t *testing.T) {
	p := gridLines(rand.New(rand.NewPCG(1, 7)), 6, 4)
	for _, threads := range []int{2, 5} {
		settings := run.Settings{Seed: 1, Threads: threads}
		require.Equal(t, solve(t, p, Options{}, settings), solve(t, p, Options{}, settings))
	}
}

// treeProblem is a nearly symmetric matrix, which the doubled graph bounds weakly.
func treeProblem() *problem.Problem {
	rng := rand.New(rand.NewPCG(3, 2))
	p := asMatrix(gridLines(rng, 3, 3), rng)
	p.Asymmetric = true
	for k := range p.Matrix {
		p.Matrix[k] += rng.Int64N(9)
	}
	return p
}

func TestSlackEndsTheProofEarly(t *testing.T) {
	p := treeProblem()
	optimum := solve(t, p, Options{}, run.Settings{}).Bound
	out := solve(t, p, Options{NoFirstTour: true}, run.Settings{Slack: 150})
	length, _ := p.Length(out.Tour)
	require.Equal(t, length-150, out.Bound)
	require.LessOrEqual(t, out.Bound, optimum)
}

// With the LP out of the picture, the fallback alone must still settle every node.
func TestBlindBranchingIsComplete(t *testing.T) {
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 3))
		p := randomProblem(rng, 3+rng.IntN(3))
		s := &solver{p: p, settings: run.Settings{Threads: 1}, best: incumbent{length: run.NoTour}, nextID: 1}
		s.start(t.Context(), Options{NoFirstTour: true})
		bnc.Search(t.Context(), &s.open, []bnc.Worker[subproblem]{blindWorker{newWorker(s, 0)}}, nil)
		requireSolved(t, p, s.outcome(), shortest(p), seed)
	}
}

type blindWorker struct{ *worker }

func (w blindWorker) Solve(ctx context.Context, _ *bnc.Clock) {
	w.load()
	w.verdict = stuck
	w.branch(ctx)
}
