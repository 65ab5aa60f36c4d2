package lp

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func TestInvariantsNoticeDamage(t *testing.T) {
	s, err := NewSolver(&Model{
		Cols: []Column{{Cost: 1, Upper: 4}, {Cost: 2, Upper: 4}},
		Rows: []Row{{Lower: 5, Upper: 9, Index: []int32{0, 1}, Value: []float64{1, 1}}},
	})
	require.NoError(t, err)
	require.Equal(t, Optimal, s.Solve(t.Context(), Limits{}))
	require.NoError(t, s.checkScratch())
	require.NoError(t, s.checkResiduals())

	s.x[1] += 1e-3
	require.ErrorContains(t, s.checkResiduals(), "row 0")
	s.row.alpha[0] = 1
	require.ErrorContains(t, s.checkScratch(), "pivot row")
	s.factor.X[0][1] = 1
	require.ErrorContains(t, s.checkScratch(), "right-hand sides")
}
