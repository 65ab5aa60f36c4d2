package planar

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestKuratowskiGraphsAreRefused(t *testing.T) {
	var k5, k33 []Edge
	for u := range int32(5) {
		for v := range u {
			k5 = append(k5, Edge{u, v})
		}
	}
	for k := range int32(9) {
		k33 = append(k33, Edge{k / 3, 3 + k%3})
	}
	var p Embedder
	require.False(t, p.Planar(5, k5))
	require.False(t, p.Planar(6, k33))
	require.True(t, p.Planar(5, k5[1:]))
	require.True(t, p.Planar(6, k33[1:]))
}

// Adding every edge that keeps a graph planar must end in a triangulation, so
// no edge is refused wrongly; Euler's formula shows that none is taken wrongly.
func TestGreedyGrowthEndsInATriangulation(t *testing.T) {
	var p Embedder
	for seed := range uint64(100) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n := 3 + rng.IntN(22)
		var edges, rest []Edge
		for u := int32(1); int(u) < n; u++ {
			parent := rng.Int32N(u)
			edges = append(edges, Edge{u, parent})
			for v := range u {
				if v != parent {
					rest = append(rest, Edge{v, u})
				}
			}
		}
		rng.Shuffle(len(rest), func(i, j int) { rest[i], rest[j] = rest[j], rest[i] })
		for _, e := range rest {
			if p.Planar(n, append(edges, e)) {
				edges = append(edges, e)
				_, faces := p.Faces(nil)
				require.Equal(t, 2, n-len(edges)+faces, "seed %d", seed)
			}
		}
		require.Len(t, edges, 3*n-6, "seed %d", seed)
	}
}
