package models_test

import (
	"bytes"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/bnc"
	"github.com/tourcut/tourcut/lp"
	"github.com/tourcut/tourcut/models"
	"github.com/tourcut/tourcut/tsplib"
)

// realMatrix has real distances, a missing road and a fixed edge.
func realMatrix(t *testing.T, seed uint64) *tsplib.Instance {
	t.Helper()
	const n = 7
	rng := rand.New(rand.NewPCG(seed, 1))
	rows := make([][]float64, n)
	for i := range rows {
		rows[i] = make([]float64, n)
		for j := range i {
			rows[i][j], rows[j][i] = rng.Float64(), rng.Float64()
			if seed%2 == 0 {
				rows[j][i] = rows[i][j]
			}
		}
	}
	rows[1][2], rows[2][1] = math.Inf(1), math.Inf(1)
	instance, err := tsplib.FromMatrix(rows)
	require.NoError(t, err)
	instance.Fixed = []tsplib.Edge{{From: 4, To: 3}}
	return instance
}

func TestWrittenModelsHaveTheSameOptimum(t *testing.T) {
	for seed := range uint64(6) {
		instance := realMatrix(t, seed)
		want, err := models.Solve(t.Context(), instance, models.Exact, models.Options{})
		require.NoError(t, err)
		require.True(t, want.Optimal)
		for _, method := range []models.Method{models.MTZ, models.MTZIndicator, models.GG} {
			got, err := models.Solve(t.Context(), instance, method, models.Options{NoFirstTour: true})
			require.NoError(t, err)
			require.True(t, got.Optimal, method)
			require.InEpsilon(t, want.Length, got.Length, 1e-6, method)

			model, err := models.Build(instance, method)
			require.NoError(t, err)
			var file bytes.Buffer
			require.NoError(t, model.WriteMPS(&file))
			model, err = lp.ReadMPS(&file)
			require.NoError(t, err)
			read, err := bnc.Solve(t.Context(), model, bnc.Options{})
			require.NoError(t, err)
			require.InEpsilon(t, want.Length, read.Objective, 1e-5, method)
		}
	}
}

func TestBadArguments(t *testing.T) {
	instance := realMatrix(t, 0)
	_, err := models.Build(instance, models.Callback)
	require.ErrorContains(t, err, "adds its rows while it runs")
	_, err = models.Build(nil, models.MTZ)
	require.ErrorContains(t, err, "no cities")
	_, err = models.Solve(t.Context(), instance, "dfj", models.Options{})
	require.ErrorContains(t, err, `unknown formulation "dfj"`)
	_, err = models.Solve(t.Context(), instance, models.HardFixing, models.Options{FixShare: 90})
	require.ErrorContains(t, err, "from 0 to 1")
	_, err = models.Solve(t.Context(), instance, models.Loop, models.Options{InitialTour: []int{0, 0}})
	require.ErrorContains(t, err, "initial tour")
}
