package heuristics

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/tsplib"
)

func TestBadArgumentsAreNamed(t *testing.T) {
	inst, err := tsplib.FromMatrix([][]int{{0, 1, 2}, {1, 0, 3}, {2, 3, 0}})
	require.NoError(t, err)
	for message, o := range map[string]Options{
		"threads":      {Threads: -1},
		"4opt":         {Refine: "4opt"},
		"initial tour": {InitialTour: []int{0, 1, 1}},
	} {
		_, err := Run(t.Context(), inst, LK, o)
		require.ErrorContains(t, err, message)
	}
	_, err = Run(t.Context(), inst, "annealing", Options{})
	require.ErrorContains(t, err, "annealing")
	_, err = Run(t.Context(), nil, LK, Options{})
	require.ErrorContains(t, err, "no cities")
	_, err = Refine(t.Context(), inst, nil, TwoOpt)
	require.ErrorContains(t, err, "needs a tour")
}

func TestNoTourIsAnError(t *testing.T) {
	inst, err := tsplib.FromMatrix([][]float64{{0, 1, 1}, {1, 0, math.Inf(1)}, {1, math.Inf(1), 0}})
	require.NoError(t, err)
	_, err = Run(t.Context(), inst, Greedy, Options{})
	require.ErrorIs(t, err, ErrNoTour)
}

func TestKroA200(t *testing.T) {
	if testing.Short() {
		t.Skip("slow, and on one thread")
	}
	shared := os.Getenv("TOURCUT_SHARED")
	if shared == "" {
		t.Skip("TOURCUT_SHARED is not set")
	}
	inst, err := tsplib.ReadFile(filepath.Join(shared, "data", "tsplib", "kroA200.tsp"))
	require.NoError(t, err)
	length := func(method Method, by Refinement) float64 {
		tour, err := Run(t.Context(), inst, method, Options{Refine: by, Threads: 1})
		require.NoError(t, err)
		return tour.Length
	}
	require.Equal(t, 34543.0, length(Greedy, ""))
	require.LessOrEqual(t, length(Greedy, TwoOpt), 30189.0)
	require.LessOrEqual(t, length(Greedy, ThreeOpt), length(Greedy, TwoOpt))
	for _, method := range []Method{VNS, Tabu, LK, Genetic, Heuristic} {
		require.LessOrEqual(t, length(method, ""), 1.01*29368, method)
	}
}
