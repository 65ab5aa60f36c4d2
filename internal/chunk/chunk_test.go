package chunk

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// lightestCycle tries every order of the nodes under shortest-path distances.
func lightestCycle(g Graph, weights []float64) float64 {
	var d [MaxNodes][MaxNodes]float64
	for u := range g.Nodes {
		copy(d[u][:], slices.Repeat([]float64{1e9}, g.Nodes))
	}
	for k, e := range g.Edges {
		d[e.U][e.V], d[e.V][e.U] = weights[k], weights[k]
	}
	for via := range g.Nodes {
		for u := range g.Nodes {
			for v := range g.Nodes {
				d[u][v] = min(d[u][v], d[u][via]+d[via][v])
			}
		}
	}
	var extend func(at, seen int) float64
	extend = func(at, seen int) float64 {
		if seen == 1<<g.Nodes-1 {
			return d[at][0]
		}
		least := 1e18
		for v := range g.Nodes {
			if seen>>v&1 == 0 {
				least = min(least, d[at][v]+extend(v, seen|1<<v))
			}
		}
		return least
	}
	return extend(0, 1)
}

func TestDiagramAgreesWithEnumeration(t *testing.T) {
	var d diagram
	for seed := range uint64(500) {
		rng := rand.New(rand.NewPCG(seed, 0))
		g := Graph{Nodes: 2 + rng.IntN(6)}
		var weights []float64
		label := rng.Perm(g.Nodes)
		for v := 1; v < g.Nodes; v++ {
			for u, parent := 0, rng.IntN(v); u < v; u++ {
				if u == parent || rng.IntN(3) == 0 {
					g.Edges, weights = append(g.Edges, Edge{U: label[u], V: label[v]}), append(weights, float64(rng.IntN(9)))
				}
			}
		}
		require.True(t, d.build(g), "seed %d", seed)
		require.Equal(t, lightestCycle(g, weights), d.lightest(weights, new(walk)), "seed %d", seed)
	}
}

func TestSeparatesAPrismButNoMixtureOfTours(t *testing.T) {
	prism := func(rung float64) Graph {
		g := Graph{Nodes: 6}
		for v := range 3 {
			side := 1 - rung/2
			g.Edges = append(g.Edges, Edge{v, (v + 1) % 3, side}, Edge{3 + v, 3 + (v+1)%3, side}, Edge{v, 3 + v, rung})
		}
		return g
	}
	var s Separator
	g := prism(1)
	weights, least := s.Separate(g)
	require.NotNil(t, weights)
	value, real := 0.0, make([]float64, len(weights))
	for k, w := range weights {
		real[k] = float64(w)
		value += real[k] * g.Edges[k].X
	}
	require.Equal(t, float64(least), lightestCycle(g, real))
	require.InDelta(t, 0.9, value/float64(least), 1e-9, "the blossom inequality has 9 against 10")

	weights, _ = s.Separate(prism(2.0 / 3))
	require.Nil(t, weights)
}
