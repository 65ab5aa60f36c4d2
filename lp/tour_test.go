package lp

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// tourModel returns the degree equations over near neighbours of n random
// cities, and as many rows of the form x(δ(S)) ≥ 2.5 for discs S, which bind
// as cuts do. Lengths are whole multiples of unit up to about steps.
func tourModel(seed uint64, n int, steps, unit float64) (degree *Model, cuts []Row) {
	rng := rand.New(rand.NewPCG(seed, 3))
	x, y := make([]float64, n), make([]float64, n)
	for i := range n {
		x[i], y[i] = rng.Float64(), rng.Float64()
	}
	length := func(a, b int) float64 { return math.Hypot(x[a]-x[b], y[a]-y[b]) }
	nearest := make([][]int, n)
	degree = &Model{Rows: make([]Row, n)}
	var ends [][2]int
	for a := range n {
		nearest[a] = rng.Perm(n)
		from := make([]float64, n)
		for b := range from {
			from[b] = length(a, b)
		}
		reach := 9 / math.Sqrt(float64(n)) // holds about 60 cities even in a corner
		nearest[a] = slices.DeleteFunc(nearest[a], func(b int) bool { return from[b] > reach })
		slices.SortFunc(nearest[a], func(b, c int) int { return cmp.Compare(from[b], from[c]) })
		degree.Rows[a] = Row{Lower: 2, Upper: 2}
		for _, b := range nearest[a][1:9] {
			if b > a || !slices.Contains(nearest[b][:9], a) {
				ends = append(ends, [2]int{a, b})
				degree.Cols = append(degree.Cols, Column{
					Cost: unit * math.Round(steps*length(a, b)), Upper: 1,
					Index: []int32{int32(a), int32(b)}, Value: []float64{1, 1},
				})
			}
		}
	}
	for a := range n {
		set, cut := nearest[a][:3+rng.IntN(30)], Row{Lower: 2.5, Upper: inf}
		inside := make([]bool, n)
		for _, b := range set {
			inside[b] = true
		}
		for j, e := range ends {
			if inside[e[0]] != inside[e[1]] {
				cut.Index, cut.Value = append(cut.Index, int32(j)), append(cut.Value, 1)
			}
		}
		if len(cut.Index) > 5 {
			cuts = append(cuts, cut)
		}
	}
	return degree, cuts
}

func solvedTourModel(t testing.TB, n int) *Solver {
	m, cuts := tourModel(1, n, 1000, 1)
	s, err := NewSolver(m)
	require.NoError(t, err)
	s.AddRows(cuts)
	require.Equal(t, Optimal, s.Solve(t.Context(), Limits{}))
	return s
}

// branchOnMany forbids every third edge in use, which takes many pivots to mend.
func branchOnMany(s *Solver) {
	for j, x := range s.Values() {
		if x > 0 && x < 1 && j%3 == 0 {
			s.SetColBounds(j, 0, 0)
		}
	}
}

func TestCutLoopKeepsDualsFeasibleAtAnyMagnitude(t *testing.T) {
	for seed, c := range [][2]float64{{1000, 1}, {20, 1}, {1, 1}, {1e12, 1}, {20, 1e10}, {1000, 1e-12}, {20, 1e25}} {
		m, cuts := tourModel(uint64(seed), 400, c[0], c[1])
		s, err := NewSolver(m)
		require.NoError(t, err)
		for batch := range slices.Chunk(cuts, 80) {
			s.AddRows(batch)
			m.Rows = append(m.Rows, batch...)
			require.Equal(t, Optimal, s.Solve(t.Context(), Limits{}))
			_, d := lagrangian(m, s.Duals(), 1, 1)
			tolerance := 1e-9 * c[0] * c[1]
			for j, x := range s.Values() {
				require.False(t, x > 1e-6 && d[j] > tolerance || x < 1-1e-6 && d[j] < -tolerance, "column %d", j)
			}
			drop := make([]bool, len(m.Rows))
			x, y := s.Values(), s.Duals()
			for i, r := range m.Rows[400:] {
				require.GreaterOrEqual(t, y[400+i], -tolerance)
				require.GreaterOrEqual(t, activity(r, x), r.Lower-1e-6)
				drop[400+i] = s.RowIsBasic(400 + i)
			}
			s.DeleteRows(drop)
			m.Rows = deleteMarked(m.Rows, 0, drop)
			pivots := s.Iterations()
			require.Equal(t, Optimal, s.Solve(t.Context(), Limits{}))
			require.Equal(t, pivots, s.Iterations())
		}
	}
}

func TestOneUnitCountsAmongHugeCosts(t *testing.T) {
	m, cuts := tourModel(1, 300, 20, 1)
	m.Rows = append(m.Rows, cuts...)
	var reference *Solver
	for _, added := range []float64{0, 1e12} { // The degree equations make this a constant.
		for j := range m.Cols {
			m.Cols[j].Cost += added
		}
		s, err := NewSolver(m)
		require.NoError(t, err)
		require.Equal(t, Optimal, s.Solve(t.Context(), Limits{}))
		reference = cmp.Or(reference, s)
		length := 0.0
		for j, x := range s.Values() {
			length += reference.cost[j] * x
		}
		require.InDelta(t, reference.Objective(), length, 0.01)
	}
}

func TestWarmPivotsAllocateNothing(t *testing.T) {
	base, s, ctx := solvedTourModel(t, 500), new(Solver), t.Context()
	_, cuts := tourModel(1, 500, 1000, 1)
	drop := make([]bool, base.NumRows()+20)
	for k := range 20 {
		cuts[k].Lower, drop[base.NumRows()+k] = 3, true
	}
	for name, run := range map[string]func(){
		"dual": func() {
			s.Save()
			branchOnMany(s)
			s.Solve(ctx, Limits{})
			s.Restore()
		},
		"primal": func() {
			for j := range s.NumCols() {
				s.SetColBounds(j, 0, map[bool]float64{true: 1, false: inf}[s.x[j] == 1])
				s.SetCost(j, s.cost[j]*(1+float64(j%2)*(s.x[j]-1)/2))
			}
			s.Solve(ctx, Limits{})
		},
		"rows": func() {
			s.AddRows(cuts[:20])
			s.Solve(ctx, Limits{})
			s.DeleteRows(drop)
			s.Solve(ctx, Limits{})
			s.Duals()
		},
	} {
		cycle := func() {
			s.CopyFrom(base)
			run()
		}
		cycle()
		cycle()
		before := s.Iterations()
		cycle()
		require.Greater(t, s.Iterations()-before, int64(10), name)
		require.Zero(t, testing.AllocsPerRun(3, cycle), name)
	}
}

func TestCopiesTakeTheSamePathSideBySide(t *testing.T) {
	base := solvedTourModel(t, 300)
	type outcome struct {
		objective    float64
		pivots, work int64
	}
	outcomes := make(chan outcome)
	for _, s := range []*Solver{new(Solver), solvedTourModel(t, 100)} {
		go func() {
			s.CopyFrom(base)
			pivots, work := s.Iterations(), s.Work()
			branchOnMany(s)
			s.Solve(t.Context(), Limits{})
			outcomes <- outcome{s.Objective(), s.Iterations() - pivots, s.Work() - work}
		}()
	}
	first := <-outcomes
	require.Equal(t, first, <-outcomes)
	require.Greater(t, first.objective, base.Objective())
}

func TestLimitsStopASolveThatCanGoOn(t *testing.T) {
	s := solvedTourModel(t, 300)
	root := s.Objective()
	branchOnMany(s)
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	require.Equal(t, Stopped, s.Solve(stopped, Limits{}))
	before := s.Iterations()
	require.Equal(t, IterationLimit, s.Solve(t.Context(), Limits{Iterations: 7}))
	require.Equal(t, before+7, s.Iterations())
	reached := s.Objective()
	require.Equal(t, Optimal, s.Solve(t.Context(), Limits{}))
	require.Less(t, root, reached)
	require.Less(t, reached, s.Objective())
}

func TestWeightsStayExact(t *testing.T) {
	s := solvedTourModel(t, 200)
	for slot, v := range s.factor.Head {
		if v >= 0 {
			want, _ := s.factor.InverseRow(slot)
			require.InEpsilon(t, want, s.weight[v], 1e-3)
		}
	}
}

func TestFaultyModelsAreRefused(t *testing.T) {
	for want, m := range map[string]*Model{
		"offset is NaN":          {Offset: math.NaN()},
		"cost is +Inf":           {Cols: []Column{{Cost: inf}}},
		"bounds are +Inf":        {Rows: []Row{{Lower: inf, Upper: inf}}},
		"1 indices but 0 values": {Rows: []Row{{Index: []int32{0}}}},
		"index 0 is outside":     {Cols: []Column{{Index: []int32{0}, Value: []float64{1}}}},
		"there is no column 0":   {Indicators: []Indicator{{}}},
	} {
		_, err := NewSolver(m)
		require.ErrorContains(t, err, want)
	}
	s, err := NewSolver(&Model{Cols: []Column{{Lower: 1}}})
	require.NoError(t, err)
	require.Equal(t, Infeasible, s.Solve(t.Context(), Limits{}))
	require.Panics(t, s.Restore)
	require.Panics(t, func() { s.SetRowBounds(0, 0, 1) })
}

func BenchmarkStrongBranching(b *testing.B) {
	s := solvedTourModel(b, 1000)
	s.Save()
	before := s.Iterations()
	for b.Loop() {
		branchOnMany(s)
		s.Solve(b.Context(), Limits{Iterations: 100})
		s.Restore()
	}
	b.ReportMetric(float64(b.Elapsed())/float64(s.Iterations()-before), "ns/pivot")
}
