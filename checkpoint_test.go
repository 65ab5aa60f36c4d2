package tourcut_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut"
	"github.com/tourcut/tourcut/internal/input"
)

// Every later release must resume these files, so never write them anew. The
// first stopped in mid-tree, the second in the root with path cuts; the third is a
// finished search on real distances.
func TestVersion1CheckpointsResume(t *testing.T) {
	for _, c := range []struct {
		instance, saved string
		length          float64
	}{
		{"checkpoints/lines.tsp", "lines", 9595},
		{"checkpoints/lines.tsp", "paths", 9595},
		{"cases/stops.csv", "stops", 4295.24642},
	} {
		doc, err := input.Load(filepath.Join("testdata", c.instance), input.Options{})
		require.NoError(t, err)
		data, err := os.ReadFile(filepath.Join("testdata", "checkpoints", c.saved+".v1.save"))
		require.NoError(t, err)
		o := tourcut.Options{Checkpoint: filepath.Join(t.TempDir(), "saved")}
		require.NoError(t, os.WriteFile(o.Checkpoint, data, 0o600))
		proven := certify(t.Context(), t, doc.Instance, o)
		require.Equal(t, tourcut.Optimal, proven.Status)
		require.InEpsilon(t, c.length, proven.Length, 1e-6)
	}
}
