package exact

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/internal/problem"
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
		if u, v := rng.Int32N(int32(n)), rng.Int32N(int32(n)); u != v {
			p.Fixed = append(p.Fixed, problem.Edge{U: u, V: v})
		}
	}
	return p
}

// shortest is Held and Karp's dynamic program. A fixed edge earns a bonus that
// outweighs any tour. It returns run.NoTour if there is no tour.
func shortest(p *problem.Problem) int64 {
	const bonus, none = 1 << 50, 1 << 61
	n := p.N
	if n <= 2 {
		if length, ok := p.Length([]int32{0, 1}[:n]); ok {
			return length
		}
		return run.NoTour
	}
	cost, due := slices.Clone(p.Matrix), int64(0)
	for _, e := range p.Fixed {
		if k := int(e.U)*n + int(e.V); cost[k] == p.Matrix[k] {
			cost[k], due = cost[k]-bonus, due+bonus
			if !p.Asymmetric {
				cost[int(e.V)*n+int(e.U)] = cost[k]
			}
		}
	}
	best := slices.Repeat([]int64{none}, n<<n)
	best[1*n] = 0
	for set := 1; set < 1<<n; set += 2 {
		for last := range n {
			for next := 1; next < n && best[set*n+last] != none; next++ {
				if k := (set|1<<next)*n + next; set>>next&1 == 0 {
					best[k] = min(best[k], best[set*n+last]+cost[last*n+next])
				}
			}
		}
	}
	least := int64(none)
	for last := 1; last < n; last++ {
		least = min(least, best[(1<<n-1)*n+last]+cost[last*n]+due)
	}
	if least > bonus/2 {
		return run.NoTour
	}
	return least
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

func TestAgreesWithDynamicProgramming(t *testing.T) {
	var branched, infeasible int
	for seed := range uint64(3000) {
		rng := rand.New(rand.NewPCG(seed, 0))
		p := randomProblem(rng, 1+rng.IntN(12))
		want := shortest(p)
		for _, off := range []bool{false, true} {
			out, err := Solve(context.Background(), p, Options{NoFirstTour: off}, run.Settings{Seed: seed, Threads: 1 + int(seed%2)})
			require.NoError(t, err)
			requireSolved(t, p, out, want, seed)
			branched += min(1, int(out.Counters["nodes"])/2)
		}
		if want == run.NoTour {
			infeasible++
		}
	}
	t.Log(branched, infeasible)
	require.Positive(t, infeasible)
}
