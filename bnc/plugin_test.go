package bnc

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/lp"
)

// hiddenRows enforces and separates rows that the model does not list.
type hiddenRows []lp.Row

func (h hiddenRows) Separate(dst []lp.Row, p *Point) []lp.Row { return h.Enforce(dst, p) }

func (h hiddenRows) Enforce(dst []lp.Row, p *Point) []lp.Row {
	for _, r := range h {
		if (&row{index: r.Index, value: r.Value, lower: r.Lower, upper: r.Upper}).violation(p.X) > 1e-6 {
			dst = append(dst, r)
		}
	}
	return dst
}

// hiddenColumns prices columns that the model does not list, one at a time.
type hiddenColumns struct{ waiting, priced []lp.Column }

func (h *hiddenColumns) Price(dst []lp.Column, weight float64, duals []float64) []lp.Column {
	for k, c := range h.waiting {
		if weight*c.Cost-(&row{index: c.Index, value: c.Value}).activity(duals) < -1e-9 {
			h.waiting, h.priced = slices.Delete(h.waiting, k, k+1), append(h.priced, c)
			return append(dst, c)
		}
	}
	return dst
}

type branchFunc func(*Point) [][]Range

func (f branchFunc) Branch(p *Point) [][]Range { return f(p) }

type proposeFunc func(*Point) []float64

func (f proposeFunc) Propose(p *Point) []float64 { return f(p) }

func requireOptimum(t *testing.T, got Result, want float64, feasible bool, seed uint64) {
	t.Helper()
	if !feasible {
		require.Equal(t, Infeasible, got.Status, "seed %d", seed)
		return
	}
	require.Equal(t, Optimal, got.Status, "seed %d", seed)
	require.InDelta(t, want, got.Objective, 1e-4, "seed %d", seed)
}

func TestLazyRowsGiveTheSameOptimum(t *testing.T) {
	for seed := range seeds {
		m := randomModel(rand.New(rand.NewPCG(seed, 3)), int(seed%2), 0, 1)
		want, feasible := enumerate(t, m)
		hidden := hiddenRows(m.Rows[1:])
		m.Rows = m.Rows[:1]
		opts := Options{Enforcer: hidden, Threads: 2, Start: make([]float64, len(m.Cols))}
		if seed%4 < 2 {
			opts.Separators = []Separator{hidden}
		}
		got, err := Solve(t.Context(), m, opts)
		require.NoError(t, err)
		requireOptimum(t, got, want, feasible, seed)
	}
}

func TestPricedColumnsGiveTheSameOptimum(t *testing.T) {
	for seed := range seeds {
		rng := rand.New(rand.NewPCG(seed, 4))
		m := &lp.Model{Maximize: seed%2 == 0}
		for range 4 {
			demand := float64(1 + rng.IntN(2))
			m.Rows = append(m.Rows, lp.Row{Lower: demand, Upper: demand + float64(rng.IntN(2))})
		}
		for range 9 {
			c := lp.Column{Cost: float64(rng.IntN(30) - 5), Upper: 1, Integer: true}
			for _, i := range rng.Perm(4)[:1+rng.IntN(3)] {
				c.Index, c.Value = append(c.Index, int32(i)), append(c.Value, 1)
			}
			m.Cols = append(m.Cols, c)
		}
		want, err := Solve(t.Context(), m, Options{})
		require.NoError(t, err)
		pricer := &hiddenColumns{waiting: m.Cols}
		m.Cols = nil
		got, err := Solve(t.Context(), m, Options{Pricer: pricer})
		require.NoError(t, err)
		requireOptimum(t, got, want.Objective, want.Status == Optimal, seed)
		if got.Status == Optimal {
			cost := 0.0
			for j, c := range pricer.priced {
				cost += c.Cost * got.Values[j]
			}
			require.Equal(t, want.Objective, cost)
		}
	}
}

func TestBrancherAndHeuristic(t *testing.T) {
	m, want := knapsacks(3, 12)
	branches := 0
	first := branchFunc(func(p *Point) [][]Range {
		branches++
		j := int32(slices.IndexFunc(p.X, func(v float64) bool { return math.Abs(v-math.Round(v)) > 1e-6 }))
		return [][]Range{{{j, 0, 0}}, {{j, 1, inf}}}
	})
	best, err := Solve(t.Context(), m, Options{Brancher: first, NoCuts: true})
	require.NoError(t, err)
	require.Equal(t, want, best.Objective)
	require.Positive(t, branches)

	got, err := Solve(t.Context(), m, Options{NodeLimit: 1, Heuristic: proposeFunc(func(*Point) []float64 { return best.Values })})
	require.NoError(t, err)
	require.Equal(t, want, got.Objective)

	everything := proposeFunc(func(p *Point) []float64 { return slices.Repeat([]float64{1}, len(p.X)) })
	got, err = Solve(t.Context(), m, Options{Heuristic: everything})
	require.NoError(t, err)
	require.Equal(t, want, got.Objective, "an infeasible proposal is ignored")
}

func TestFaultyPlugins(t *testing.T) {
	m, _ := knapsacks(3, 12)
	for want, opts := range map[string]Options{
		"it tightens no bound":          {Brancher: branchFunc(func(*Point) [][]Range { return [][]Range{nil} })},
		"is not a range of a column":    {Brancher: branchFunc(func(*Point) [][]Range { return [][]Range{{{Col: 99}}} })},
		"1 values for 12 columns":       {Heuristic: proposeFunc(func(*Point) []float64 { return []float64{1} })},
		"the bounds are +Inf and +Inf":  {Enforcer: hiddenRows{{Lower: inf, Upper: inf}}},
		"its bounds are 1 and 1, and t": {Pricer: &hiddenColumns{waiting: []lp.Column{{Cost: 1, Lower: 1, Upper: 1}}}},
	} {
		opts.NoCuts = true
		_, err := Solve(t.Context(), m, opts)
		require.ErrorContains(t, err, want)
	}
}
