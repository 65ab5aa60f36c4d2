package bnc

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/lp"
)

// rootOf returns a worker that has solved the model's first LP, or nil if that
// leaves nothing to cut.
func rootOf(t *testing.T, m *lp.Model) *worker {
	t.Helper()
	p, err := newProgram(t.Context(), m)
	require.NoError(t, err)
	p.columns = indexColumns(p.rows, len(p.cost))
	s := newSolver(p, p.lower, p.upper, Options{})
	if !s.plant(t.Context()) {
		return nil
	}
	w := s.workers[0]
	w.Begin(Node[subproblem]{Bound: -inf})
	if w.ctx = t.Context(); !w.load() || w.relax() != undecided || len(w.fractional) == 0 {
		return nil
	}
	return w
}

// stableSets has a row for each edge of a random graph.
func stableSets(rng *rand.Rand) *lp.Model {
	m := &lp.Model{Maximize: true}
	for j := range int32(9) {
		m.Cols = append(m.Cols, lp.Column{Cost: float64(5 + rng.IntN(5)), Upper: 1, Integer: true})
		for k := range j {
			if sign := []float64{1, 1, 1, -1}[rng.IntN(4)]; rng.IntN(2) == 0 {
				m.Rows = append(m.Rows, lp.Row{Lower: -inf, Upper: max(sign, 0), Index: []int32{j, k}, Value: []float64{1, sign}})
			}
		}
	}
	return m
}

func TestNoCutRemovesASolution(t *testing.T) {
	checked := map[string]int{}
	for seed := range seeds {
		rng := rand.New(rand.NewPCG(seed, 5))
		m := randomModel(rng, int(seed%3), 0, 1)
		if seed%5 == 0 {
			m = stableSets(rng)
		}
		w := rootOf(t, m)
		if w == nil {
			continue
		}
		w.separation.rounder.prepare(w)
		for _, g := range generators {
			w.separation.found = nil
			g.generate(w)
			for _, cut := range w.separation.found[:min(2, len(w.separation.found))] {
				require.Positive(t, cut.violation(w.x))
				probe := lp.Model{Maximize: true, Cols: slices.Clone(m.Cols), Rows: m.Rows}
				for j := range probe.Cols {
					probe.Cols[j].Cost = 0
				}
				for k, j := range w.model.lift(cut).index {
					probe.Cols[j].Cost = cut.value[k]
				}
				if greatest, feasible := enumerate(t, &probe); feasible {
					require.LessOrEqual(t, greatest, cut.upper+1e-7, "%s, seed %d", g.name, seed)
					checked[g.name]++
				}
			}
		}
	}
	for _, g := range generators {
		require.Greater(t, checked[g.name], 10, g.name)
	}
}

// The bound must hold for any multipliers, and be exact but for its margin even
// where they cancel to 15 digits.
func TestDualBoundIsBelowItsExactValue(t *testing.T) {
	exactly := func(v float64) *big.Rat { return new(big.Rat).SetFloat64(v) }
	times := func(a *big.Rat, b float64) *big.Rat { return new(big.Rat).Mul(a, exactly(b)) }
	for seed := range seeds {
		rng := rand.New(rand.NewPCG(seed, 6))
		p, err := newProgram(t.Context(), randomModel(rng, 0, 0, 1e11))
		require.NoError(t, err)
		y, want := make([]float64, len(p.rows)), new(big.Rat)
		reduced := make([]*big.Rat, len(p.cost))
		for j, c := range p.cost {
			reduced[j] = exactly(c)
		}
		for i, r := range p.rows {
			y[i] = rng.NormFloat64() * 1e12
			side := r.lower
			if y[i] < 0 {
				side = r.upper
			}
			if finite(side) {
				want.Add(want, times(exactly(y[i]), side))
				for k, j := range r.index {
					reduced[j].Sub(reduced[j], times(exactly(y[i]), r.value[k]))
				}
			}
		}
		for j, d := range reduced {
			want.Add(want, times(d, []float64{p.lower[j], p.upper[j]}[side(d.Sign() < 0)]))
		}
		m := unreduced(p)
		near, _ := want.Float64()
		m.offset = -math.Round(near)
		rest, _ := want.Add(want, exactly(m.offset)).Float64()
		var b dualBound
		b.prove(m, newDomain(p, p.lower, p.upper), p.rows, y, 1)
		require.Less(t, b.value, rest)
		require.InDelta(t, rest, b.value, 1e-6)
	}
}
