package tsplib_test

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/tsplib"
)

// Every published optimal tour must measure its published length.
func TestPublishedTours(t *testing.T) {
	shared := os.Getenv("TOURCUT_SHARED")
	if shared == "" {
		t.Skip("TOURCUT_SHARED is not set")
	}
	table, err := os.ReadFile(filepath.Join(shared, "data", "optima.tsv"))
	require.NoError(t, err)
	optima := map[string][]string{}
	for line := range strings.Lines(string(table)) {
		fields := strings.Fields(line)
		optima[fields[0]] = fields[1:]
	}
	paths, err := filepath.Glob(filepath.Join(shared, "data", "*", "*.*tsp"))
	require.NoError(t, err)
	measured := 0
	for _, path := range paths {
		in, err := tsplib.ReadFile(path)
		require.NoError(t, err)
		require.Empty(t, in.Warnings, path)
		stem := strings.TrimSuffix(path, filepath.Ext(path))
		content, err := os.ReadFile(stem + ".opt.tour")
		if err != nil {
			continue
		}
		tour, err := tsplib.ReadTour(strings.NewReader(string(content)), in)
		require.NoError(t, err, path)
		length := 0.0
		for k, city := range tour {
			length += in.Distance(city, tour[(k+1)%len(tour)])
		}
		require.Contains(t, optima[filepath.Base(stem)], strconv.Itoa(int(length)), path)
		measured++
	}
	require.Positive(t, measured)
}
