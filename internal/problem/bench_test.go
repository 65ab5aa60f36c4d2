package problem_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/tsplib"
)

func BenchmarkNew(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	for name, inst := range map[string]*tsplib.Instance{
		"integer matrix": randomMatrix(b, rng, 1000, whole(0, 9999)),
		"real matrix":    randomMatrix(b, rng, 1000, upTo(1)),
		"GEO":            randomPoints(b, rng, 666, tsplib.Geo, 170),
		"haversine":      randomPoints(b, rng, 1000, tsplib.Haversine, 5),
		"EUC_2D":         randomPoints(b, rng, 1000, tsplib.Euc2D, 1e4),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_, err := problem.New(inst, problem.Closed())
				require.NoError(b, err)
			}
		})
	}
}
