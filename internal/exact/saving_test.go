package exact

import (
	"bytes"
	"context"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/internal/run"
)

// solveBriefly stops after that many reports of progress.
func solveBriefly(t *testing.T, p *problem.Problem, o Options, threads, reports int) run.Outcome {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	out, err := Solve(ctx, p, o, run.Settings{Threads: threads, Progress: func(run.Progress) {
		if reports--; reports == 0 {
			cancel()
		}
	}})
	require.NoError(t, err)
	return out
}

func TestResumingReachesTheOptimumAndNeverLowersTheBound(t *testing.T) {
	for _, p := range []*problem.Problem{treeProblem(), gridLines(rand.New(rand.NewPCG(1, 1)), 4, 4)} {
		optimum := solve(t, p, Options{}, run.Settings{}).Bound
		o, bound, runs := Options{Checkpoint: filepath.Join(t.TempDir(), "saved")}, run.NoBound, 0
		for ; bound < optimum; runs++ {
			out := solveBriefly(t, p, o, 1+runs%3, 1+3*runs)
			require.GreaterOrEqual(t, out.Bound, bound)
			bound = out.Bound
		}
		require.Greater(t, runs, 3)
		requireSolved(t, p, solve(t, p, o, run.Settings{}), optimum, 0)
	}
}

func TestBadCheckpointsAreRefusedAndLeftAlone(t *testing.T) {
	p, path := treeProblem(), filepath.Join(t.TempDir(), "saved")
	solveBriefly(t, p, Options{Checkpoint: path}, 1, 10)
	good, err := os.ReadFile(path)
	require.NoError(t, err)
	flipped := slices.Clone(good)
	flipped[len(good)/2] ^= 1
	other := treeProblem()
	other.Matrix[1]++
	for _, c := range []struct {
		p     *problem.Problem
		data  []byte
		cause string
	}{
		{p, flipped, "damaged"},
		{p, good[:len(good)-1], "damaged"},
		{p, nil, "not a tourcut checkpoint"},
		{p, bytes.Replace(good, []byte("checkpoint 1"), []byte("checkpoint 9"), 1), "format version"},
		{other, good, "another instance"},
	} {
		require.NoError(t, os.WriteFile(path, c.data, 0o600))
		_, err := Solve(t.Context(), c.p, Options{Checkpoint: path}, run.Settings{})
		require.ErrorContains(t, err, c.cause)
		after, err := os.ReadFile(path)
		require.NoError(t, err)
		require.True(t, bytes.Equal(c.data, after))
	}
}

func TestMemoryLimitStopsWithATourAndABound(t *testing.T) {
	p := gridLines(rand.New(rand.NewPCG(0, 1)), 10, 4)
	ballast := make([]byte, 8<<20)
	runtime.GC()
	out := solve(t, p, Options{}, run.Settings{MemoryLimit: 10 << 20})
	runtime.KeepAlive(ballast)
	length, feasible := p.Length(out.Tour)
	require.True(t, feasible)
	require.True(t, 0 < out.Bound && out.Bound < length)
	require.Equal(t, int64(1), out.Counters["memory_limit_reached"])
}
