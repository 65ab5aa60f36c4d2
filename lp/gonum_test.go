package lp

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	gonumlp "gonum.org/v1/gonum/optimize/convex/lp"
)

func TestSimplexAgreesWithGonum(t *testing.T) {
	seen := map[error]int{}
	for seed := range uint64(3000) {
		rng := rand.New(rand.NewPCG(seed, 2))
		draw := func(n int, zeros float64) []float64 {
			v := make([]float64, n)
			for k := range v {
				if rng.Float64() >= zeros {
					v[k] = rng.NormFloat64() + 0.3
				}
			}
			return v
		}
		m := 1 + rng.IntN(5)
		n := m + rng.IntN(8)
		c, a, b := draw(n, 0), mat.NewDense(m, n, draw(m*n, 0.15)), draw(m, 0.05)
		want, _, wantErr := gonumlp.Simplex(c, a, b, 1e-10, nil)
		got, x, err := Simplex(c, a, b, 1e-10, nil)
		if !slices.Contains([]error{nil, ErrInfeasible, ErrUnbounded, ErrZeroRow, ErrZeroColumn}, wantErr) {
			continue // gonum gave up
		}
		seen[wantErr]++
		require.Equal(t, wantErr, err, "seed %d", seed)
		if err != nil {
			require.Nil(t, x)
			require.True(t, math.IsNaN(got) != errors.Is(err, ErrUnbounded))
			continue
		}
		require.True(t, near(want, got), "seed %d", seed)
		var ax mat.VecDense
		ax.MulVec(a, mat.NewVecDense(n, x))
		require.InDeltaSlice(t, b, ax.RawVector().Data, 1e-6)
		warm, _, err := Simplex(c, a, b, 0, rng.Perm(n)[:m])
		require.NoError(t, err)
		require.True(t, near(want, warm), "seed %d", seed)
	}
	require.Len(t, seen, 5)
}

func TestSimplexSolvesDependentAndSparseRows(t *testing.T) {
	f, _, err := Simplex([]float64{1, 2}, mat.NewDense(3, 2, []float64{1, 1, 2, 2, 3, 3}), []float64{1, 2, 3}, 0, nil)
	require.NoError(t, err)
	require.Equal(t, 1.0, f)
	_, x, err := Simplex([]float64{1, 1}, mat.NewBandDense(2, 2, 0, 0, []float64{2, 4}), []float64{2, 2}, 0, nil)
	require.NoError(t, err)
	require.Equal(t, []float64{1, 0.5}, x)
}

// gonumOptimum solves a model with gonum, in the form Gx ≤ h.
func gonumOptimum(m *Model, sense float64) (float64, error) {
	n := len(m.Cols)
	var c, g, h []float64
	add := func(r Row) {
		for _, side := range [][2]float64{{-1, r.Lower}, {1, r.Upper}} {
			if finite(side[1]) {
				row := make([]float64, n)
				for e, j := range r.Index {
					row[j] += side[0] * r.Value[e]
				}
				// The slight slack keeps gonum, which has no tolerance, from cycling.
				g, h = append(g, row...), append(h, side[0]*side[1]+1e-9*math.Sqrt(float64(len(h)+2)))
			}
		}
	}
	for j, col := range m.Cols {
		c = append(c, sense*col.Cost)
		add(Row{Lower: max(col.Lower, -1e3), Upper: min(col.Upper, 1e3), Index: []int32{int32(j)}, Value: []float64{1}})
	}
	for _, r := range m.Rows {
		add(r)
	}
	cost, a, b := Convert(c, mat.NewDense(len(h), n, g), h, nil, nil)
	f, _, err := gonumlp.Simplex(cost, a, b, 1e-9, nil)
	return sense*f + m.Offset, err
}

func TestWarmSolvesAgreeWithGonum(t *testing.T) {
	compared := 0
	for seed := range uint64(120) {
		u := newSubject(t, 3*seed+1, 6)
		for range 8 {
			if u.Solve(t.Context(), Limits{}) == Optimal && u.NumCols() > 0 {
				if want, err := gonumOptimum(u.model, u.sense); err == nil {
					require.InDelta(t, want, u.Objective(), 1e-5, "seed %d", seed)
					compared++
				}
			}
			u.change()
		}
	}
	require.Greater(t, compared, 300)
}
