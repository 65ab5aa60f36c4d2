package lp

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

type netlibModel struct{ name, path, optimum string }

func netlibModels(t testing.TB) (models []netlibModel) {
	shared := os.Getenv("TOURCUT_SHARED")
	if shared == "" {
		t.Skip("TOURCUT_SHARED does not name the folder of public instances")
	}
	listing, err := os.ReadFile(filepath.Join(shared, "data", "mps.tsv"))
	require.NoError(t, err)
	for line := range strings.Lines(string(listing)) {
		if fields := strings.Fields(line); strings.HasPrefix(line, "netlib/") {
			models = append(models, netlibModel{filepath.Base(fields[0]), filepath.Join(shared, "data", fields[0]), fields[1]})
		}
	}
	require.NotEmpty(t, models)
	return models
}

func (n netlibModel) read(t testing.TB) *Model {
	text, err := os.ReadFile(n.path)
	require.NoError(t, err)
	m, err := ReadMPS(strings.NewReader(string(text)))
	require.NoError(t, err)
	return m
}

func TestNetlib(t *testing.T) {
	for _, n := range netlibModels(t) {
		t.Run(n.name, func(t *testing.T) {
			m := n.read(t)
			s, err := NewSolver(m)
			require.NoError(t, err)
			status := s.Solve(t.Context(), Limits{})
			require.NoError(t, certify(m, s, status))
			if n.optimum == "infeasible" {
				require.Equal(t, Infeasible, status)
				return
			}
			want, err := strconv.ParseFloat(n.optimum, 64)
			require.NoError(t, err)
			require.InDelta(t, want, s.Objective(), 1e-6*max(1, math.Abs(want)))
		})
	}
}

func BenchmarkNetlib(b *testing.B) {
	for _, n := range netlibModels(b) {
		b.Run(n.name, func(b *testing.B) {
			m := n.read(b)
			var s *Solver
			for b.Loop() {
				s, _ = NewSolver(m)
				s.Solve(b.Context(), Limits{})
			}
			b.ReportMetric(float64(s.Iterations()), "pivots")
			b.ReportMetric(float64(s.Work()), "work")
		})
	}
}
