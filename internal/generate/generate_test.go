package generate

import (
	"bytes"
	"io"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/tsplib"
)

func read(t *testing.T, s Spec) *tsplib.Instance {
	t.Helper()
	var file bytes.Buffer
	require.NoError(t, s.Write(&file))
	instance, err := tsplib.Read(&file)
	require.NoError(t, err)
	return instance
}

func TestKindsAndSeeds(t *testing.T) {
	for _, kind := range Kinds() {
		assert.Equal(t, 1, read(t, Spec{kind, 1, 1}).Size())
		a, same, other := read(t, Spec{kind, 30, 1}), read(t, Spec{kind, 30, 1}), read(t, Spec{kind, 30, 2})
		assert.Equal(t, 30, a.Size())
		assert.Equal(t, kind != Asymmetric, a.Symmetric())
		assert.Equal(t, a.Distance(28, 29), same.Distance(28, 29))
		assert.NotEqual(t, a.Distance(28, 29), other.Distance(28, 29))
	}
}

func TestClusteredCitiesHaveCloserNeighbours(t *testing.T) {
	meanNearest := func(kind string) (mean float64) {
		instance := read(t, Spec{kind, 500, 1})
		for i := range 500 {
			nearest := math.Inf(1)
			for _, d := range instance.Roads(i) {
				nearest = min(nearest, d)
			}
			mean += nearest / 500
		}
		return mean
	}
	assert.InEpsilon(t, side/2/math.Sqrt(500), meanNearest(Uniform), 0.1)
	assert.Less(t, meanNearest(Clustered), 0.7*meanNearest(Uniform))
}

func TestRefusals(t *testing.T) {
	assert.ErrorContains(t, Spec{"grid", 5, 1}.Write(io.Discard), "uniform")
	assert.ErrorContains(t, Spec{Uniform, 0, 1}.Write(io.Discard), "from 1 to")
	assert.ErrorContains(t, Spec{Asymmetric, 50_000, 1}.Write(io.Discard), "10000")
}
