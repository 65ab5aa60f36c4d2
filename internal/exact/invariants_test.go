package exact

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/internal/run"
)

func TestCheckRowsNoticesDamage(t *testing.T) {
	p := gridLines(rand.New(rand.NewPCG(1, 7)), 4, 4)
	w := rootOf(t, p, 1)
	require.Equal(t, undecided, w.cut(t.Context(), effort{rounds: 1, share: 1}, func() {}))
	w.best.tour = solve(t, p, Options{}, run.Settings{}).Tour
	require.NoError(t, w.checkRows())

	w.best.tour = w.best.tour[:2] // no tour, so some cut excludes it
	require.ErrorContains(t, w.checkRows(), "excludes a tour")

	w.best.tour = nil
	w.rows[0].shifts = append(slices.Clip(w.rows[0].shifts), shift{city: 0, times: 1})
	require.ErrorContains(t, w.checkRows(), "cut 0 has slack")
}
