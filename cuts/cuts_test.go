package cuts

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// randomPoint mixes a few random permutations' cycles, so degrees are 2.
func randomPoint(rng *rand.Rand, n int) Graph {
	g := Graph{N: n}
	parts := 1 + rng.IntN(4)
	order := rng.Perm(n)
	for range parts {
		for range 1 + rng.IntN(2) {
			i, j := rng.IntN(n), rng.IntN(n)
			slices.Reverse(order[min(i, j) : max(i, j)+1])
		}
		for rest := order; len(rest) > 0; {
			size := 3 + rng.IntN(n)
			if size > len(rest)-3 {
				size = len(rest)
			}
			for k, v := range rest[:size] {
				g.Edges = append(g.Edges, Edge{int32(v), int32(rest[(k+1)%size]), 1 / float64(parts)})
			}
			rest = rest[size:]
		}
	}
	return g
}

func crossing(g Graph, set uint) (sum float64) {
	for _, e := range g.Edges {
		sum += e.X * float64((set>>e.U^set>>e.V)&1)
	}
	return sum
}

func TestSubtoursAgreeWithEnumeration(t *testing.T) {
	var f Finder
	violated := 0
	for seed := range uint64(2000) {
		rng := rand.New(rand.NewPCG(seed, 1))
		g := randomPoint(rng, 4+rng.IntN(8))
		least := 2.0
		for set := uint(1); set < 1<<(g.N-1); set++ {
			least = min(least, crossing(g, set))
		}
		found := 2.0
		for _, cities := range f.Subtours(g) {
			var set uint
			for _, v := range cities {
				set |= 1 << v
			}
			require.True(t, set != 0 && len(cities) < g.N && crossing(g, set) < 2-1e-6, "seed %d", seed)
			found = min(found, crossing(g, set))
			violated++
		}
		require.InDelta(t, least, found, 1e-9, "seed %d", seed)
		require.Equal(t, least < 1e-9, f.Components(g) != nil, "seed %d", seed)
	}
	require.Greater(t, violated, 500)
}

// halfIntegralPoint joins cycles of ½-edges by a random matching of 1-edges.
func halfIntegralPoint(rng *rand.Rand, n int) Graph {
	g := Graph{N: n}
	split := 3 + rng.IntN(n-5)
	for v := range n {
		next := (v + 1) % split
		if v >= split {
			next = split + (v+1-split)%(n-split)
		}
		g.Edges = append(g.Edges, Edge{int32(v), int32(next), 0.5})
	}
	for pair := range slices.Chunk(rng.Perm(n), 2) {
		g.Edges = append(g.Edges, Edge{int32(pair[0]), int32(pair[1]), 1})
	}
	return g
}

// cheapestTour minimises a cut's left side over all tours by dynamic programming.
func cheapestTour(c Cut, n int) int {
	weight := make([]int, n*n)
	for k := range weight {
		weight[k] = c.Coefficient(int32(k/n), int32(k%n))
	}
	best := slices.Repeat([]int{1 << 20}, n<<n)
	best[1*n] = 0
	for set := 1; set < 1<<n; set += 2 {
		for last := range n {
			for next := range n {
				if k := (set|1<<next)*n + next; set>>next&1 == 0 {
					best[k] = min(best[k], best[set*n+last]+weight[last*n+next])
				}
			}
		}
	}
	least := 1 << 20
	for last := 1; last < n; last++ {
		least = min(least, best[(1<<n-1)*n+last]+weight[last*n])
	}
	return least
}

func TestCutsAreViolatedAndRemoveNoTour(t *testing.T) {
	var f Finder
	for name, separate := range map[string]func(Graph) []Cut{"blossoms": f.Blossoms, "dominoes": f.DominoParity} {
		count := 0
		for seed := range uint64(400) {
			rng := rand.New(rand.NewPCG(seed, 2))
			g := halfIntegralPoint(rng, 6+2*rng.IntN(3))
			if seed%2 == 0 {
				g = randomPoint(rng, 7+rng.IntN(4))
			}
			for _, c := range separate(g) {
				left := 0.0
				for _, e := range g.Edges {
					left += e.X * float64(c.Coefficient(e.U, e.V))
				}
				require.Less(t, left, float64(c.RHS())-1e-3, "%s, seed %d", name, seed)
				require.GreaterOrEqual(t, cheapestTour(c, g.N), c.RHS(), "%s, seed %d", name, seed)
				count++
			}
		}
		require.Greater(t, count, 50, name)
	}
}
