package bnc

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/lp"
)

var inf = math.Inf(1)

// randomModel has a few small integer columns, perhaps continuous ones, and
// rows of every kind that are mostly satisfied by one hidden point.
func randomModel(rng *rand.Rand, continuous, indicators int, costScale float64) *lp.Model {
	m := &lp.Model{Maximize: rng.IntN(2) == 0, Offset: float64(rng.IntN(9))}
	integers := 2 + rng.IntN(7-continuous)
	var hidden []float64
	for j := range integers + continuous {
		c := lp.Column{Cost: float64(rng.IntN(41)-20)*costScale + float64(rng.IntN(3)), Upper: 1, Integer: j < integers}
		if j >= 2 && rng.IntN(4) == 0 || !c.Integer {
			c.Lower = float64(-rng.IntN(3))
			c.Upper = c.Lower + float64(1+rng.IntN(3))
		}
		m.Cols, hidden = append(m.Cols, c), append(hidden, c.Lower+float64(rng.IntN(int(c.Upper-c.Lower)+1)))
	}
	randomRow := func() lp.Row {
		r, at := lp.Row{Lower: -inf, Upper: inf}, 0.0
		size, unit := 1+rng.IntN(9), []float64{1, 1, 0.25}[rng.IntN(3)]
		for _, j := range rng.Perm(len(m.Cols))[:2+rng.IntN(len(m.Cols)-1)] {
			a := float64(rng.IntN(2*size+1)-size) * unit
			r.Index, r.Value, at = append(r.Index, int32(j)), append(r.Value, a), at+a*hidden[j]
		}
		kind := rng.IntN(7)
		if kind < 4 {
			r.Upper = at + float64(rng.IntN(8)-1)/2
		}
		if kind > 2 {
			r.Lower = at - float64(rng.IntN(8))/2
		}
		if kind == 6 {
			r.Lower, r.Upper = at, at
		}
		return r
	}
	for range 1 + rng.IntN(6) {
		m.Rows = append(m.Rows, randomRow())
	}
	for j := integers; j < len(m.Cols); j++ {
		if rng.IntN(2) == 0 { // a variable bound
			m.Rows = append(m.Rows, lp.Row{Lower: -inf, Upper: hidden[j], Index: []int32{int32(j), int32(rng.IntN(2))}, Value: []float64{1, -2.5}})
		}
	}
	for range indicators {
		m.Indicators = append(m.Indicators, lp.Indicator{Col: int32(rng.IntN(2)), Active: rng.IntN(2) == 0, Row: randomRow()})
	}
	return m
}

// enumerate tries every value of the integer columns, which come first, and
// leaves the continuous ones to the simplex.
func enumerate(t *testing.T, m *lp.Model) (best float64, feasible bool) {
	t.Helper()
	cols := slices.Clone(m.Cols)
	var visit func(j int)
	visit = func(j int) {
		if j < len(cols) && cols[j].Integer {
			for v := m.Cols[j].Lower; v <= m.Cols[j].Upper; v++ {
				cols[j].Lower, cols[j].Upper = v, v
				visit(j + 1)
			}
			return
		}
		rows := slices.Clone(m.Rows)
		for _, ind := range m.Indicators {
			if (cols[ind.Col].Lower == 1) == ind.Active {
				rows = append(rows, ind.Row)
			}
		}
		for _, r := range rows {
			least, greatest := 0.0, 0.0
			for k, j := range r.Index {
				least += min(r.Value[k]*cols[j].Lower, r.Value[k]*cols[j].Upper)
				greatest += max(r.Value[k]*cols[j].Lower, r.Value[k]*cols[j].Upper)
			}
			if least > r.Upper || greatest < r.Lower {
				return
			}
		}
		value := m.Offset
		for _, c := range cols {
			value += c.Cost * c.Lower
		}
		if j < len(cols) {
			s, err := lp.NewSolver(&lp.Model{Maximize: m.Maximize, Offset: m.Offset, Cols: cols, Rows: rows})
			require.NoError(t, err)
			if s.Solve(t.Context(), lp.Limits{}) != lp.Optimal {
				return
			}
			value = s.Objective()
		}
		if !feasible || (value > best) == m.Maximize {
			best, feasible = value, true
		}
	}
	visit(0)
	return best, feasible
}

// seeds is the number of random models of each kind.
const seeds = uint64(150)

func TestSolveAgreesWithEnumeration(t *testing.T) {
	for _, kind := range []struct {
		continuous, indicators int
		costScale              float64
	}{{0, 0, 1}, {0, 3, 1}, {0, 0, 1e11}, {0, 0, 0.37}, {3, 0, 1}, {2, 3, 1}} {
		t.Run(fmt.Sprint(kind), func(t *testing.T) {
			for seed := range seeds {
				m := randomModel(rand.New(rand.NewPCG(seed, 1)), kind.continuous, kind.indicators, kind.costScale)
				want, feasible := enumerate(t, m)
				tolerance := 0.0
				if kind.continuous > 0 || kind.costScale < 1 {
					tolerance = 1e-4
				}
				opts := Options{Threads: 1 + int(seed%3), NoCuts: seed%5 == 0, Progress: func(p Progress) {
					if feasible && (p.Bound > want+tolerance && !m.Maximize || p.Bound < want-tolerance && m.Maximize) {
						t.Errorf("seed %d: the bound %v passes the optimum %v", seed, p.Bound, want)
					}
				}}
				got, err := Solve(t.Context(), m, opts)
				require.NoError(t, err)
				if !feasible {
					require.Equal(t, Infeasible, got.Status, "seed %d", seed)
					continue
				}
				require.Equal(t, Optimal, got.Status, "seed %d", seed)
				require.InDelta(t, want, got.Objective, tolerance, "seed %d", seed)
				require.InDelta(t, want, got.Bound, tolerance, "seed %d", seed)
			}
		})
	}
}

// knapsacks is a model that needs a real tree, with its optimum by enumeration.
func knapsacks(seed uint64, items int) (*lp.Model, float64) {
	rng := rand.New(rand.NewPCG(seed, 2))
	m := &lp.Model{Maximize: true, Rows: make([]lp.Row, 4)}
	for range items {
		c := lp.Column{Upper: 1, Integer: true, Cost: float64(rng.IntN(30))}
		for i := range m.Rows {
			weight := float64(1 + rng.IntN(99))
			c.Index, c.Value, c.Cost = append(c.Index, int32(i)), append(c.Value, weight), c.Cost+weight
			m.Rows[i].Upper += weight / 2
		}
		m.Cols = append(m.Cols, c)
	}
	var best func(j int, room [4]float64) float64
	best = func(j int, room [4]float64) float64 {
		if slices.Min(room[:]) < 0 {
			return -inf
		}
		if j == items {
			return 0
		}
		without := best(j+1, room)
		for i := range room {
			room[i] -= m.Cols[j].Value[i]
		}
		return max(without, m.Cols[j].Cost+best(j+1, room))
	}
	return m, best(0, [4]float64{m.Rows[0].Upper, m.Rows[1].Upper, m.Rows[2].Upper, m.Rows[3].Upper})
}

func TestThreadsAreRightAndRepeatable(t *testing.T) {
	for seed := range uint64(3) {
		m, want := knapsacks(seed, 16)
		first, err := Solve(t.Context(), m, Options{Threads: 3})
		require.NoError(t, err)
		require.Equal(t, Optimal, first.Status)
		require.Equal(t, want, first.Objective)
		again, err := Solve(t.Context(), m, Options{Threads: 3})
		require.NoError(t, err)
		require.Equal(t, first, again)
	}
}

func TestLimitsLeaveTrueBounds(t *testing.T) {
	m, want := knapsacks(1, 20)
	for name, opts := range map[string]Options{
		"nodes": {NodeLimit: 5}, "gap": {Gap: 0.05}, "memory": {MemoryLimit: 500}, "absolute gap": {AbsoluteGap: 100},
	} {
		got, err := Solve(t.Context(), m, opts)
		require.NoError(t, err)
		require.Equal(t, name == "absolute gap", got.Status == Optimal, name)
		require.LessOrEqual(t, got.Objective, want, name)
		require.Greater(t, got.Bound, want, name)
	}
	for calls := 0; calls < 300; calls += 7 { // cancel in every kind of phase
		ctx, cancel := context.WithCancel(t.Context())
		left := calls
		got, err := Solve(ctx, m, Options{Trace: func(string) func(int) {
			if left--; left < 0 {
				cancel()
			}
			return func(int) {}
		}})
		cancel()
		require.NoError(t, err)
		require.Contains(t, []Status{Unknown, Feasible}, got.Status)
		require.GreaterOrEqual(t, got.Bound, want)
	}
}

func TestUnboundedRelaxations(t *testing.T) {
	free := lp.Column{Cost: -1, Upper: inf}
	binary := lp.Column{Upper: 1, Integer: true}
	capped := func(active bool, at float64) lp.Indicator {
		return lp.Indicator{Col: 1, Active: active, Row: lp.Row{Lower: -inf, Upper: at, Index: []int32{0}, Value: []float64{1}}}
	}
	odd := lp.Row{Lower: 3, Upper: 3, Index: []int32{1, 2, 3}, Value: []float64{2, 2, 2}}
	for _, c := range []struct {
		model lp.Model
		want  Status
	}{
		{lp.Model{Cols: []lp.Column{free}}, Unbounded},
		{lp.Model{Cols: []lp.Column{free, binary, binary, binary}, Rows: []lp.Row{odd}}, Infeasible},
		{lp.Model{Cols: []lp.Column{free, binary}, Indicators: []lp.Indicator{capped(true, 5)}}, Unbounded},
		{lp.Model{Cols: []lp.Column{free, binary}, Indicators: []lp.Indicator{capped(true, 5), capped(false, 7)}}, Optimal},
		{lp.Model{}, Optimal},
	} {
		got, err := Solve(t.Context(), &c.model, Options{})
		require.NoError(t, err)
		require.Equal(t, c.want, got.Status, "%+v", c.model)
		if len(c.model.Indicators) == 2 {
			require.Equal(t, []float64{7, 0}, got.Values)
		}
	}
}

func TestMalformedModels(t *testing.T) {
	cols := []lp.Column{{Upper: 2, Integer: true}}
	for want, m := range map[string]lp.Model{
		"the cost is NaN":        {Cols: []lp.Column{{Cost: math.NaN()}}},
		"the bounds are":         {Cols: []lp.Column{{Lower: inf, Upper: inf}}},
		"index 1 is not below 1": {Cols: cols, Rows: []lp.Row{{Index: []int32{1}, Value: []float64{1}}}},
		"1 indices for 0 values": {Cols: cols, Rows: []lp.Row{{Index: []int32{0}}}},
		"not a binary column":    {Cols: cols, Indicators: []lp.Indicator{{}}},
	} {
		_, err := Solve(t.Context(), &m, Options{})
		require.ErrorContains(t, err, want)
	}
	_, err := Solve(t.Context(), &lp.Model{Cols: cols}, Options{Start: []float64{1, 2}})
	require.ErrorContains(t, err, "2 values for 1 columns")
}
