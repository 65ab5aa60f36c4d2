package neighbor

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/internal/problem"
)

// scatter draws n points of a small grid, so that ties and repeats are common.
func scatter(rng *rand.Rand, n, side int) *problem.Problem {
	p := &problem.Problem{N: n, Rounded: true, CostAtLeast: func(d float64) int64 { return int64(d) }}
	for range n {
		p.Points = append(p.Points, problem.Point{X: float64(rng.IntN(side)), Y: float64(rng.IntN(side))})
	}
	return p
}

func withHub(p *problem.Problem) *problem.Problem {
	return &problem.Problem{N: p.N + 1, Points: p.Points, CostAtLeast: p.CostAtLeast, Func: func(i, j int32) int64 {
		if int(max(i, j)) == p.N {
			return 0
		}
		return p.Cost(i, j)
	}}
}

func TestListsHoldTheCheapestEdges(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 200 {
		n, k := 1+rng.IntN(90), 1+rng.IntN(12)
		p, incoming := scatter(rng, n, 1+rng.IntN(60)), trial%4 == 3
		if trial%2 == 1 {
			p = &problem.Problem{N: n, Asymmetric: true, Sparse: true}
			for range n * n {
				p.Matrix = append(p.Matrix, []int64{problem.Absent, rng.Int64N(40) - 20}[rng.IntN(2)])
			}
		}
		for i := range int32(n * n) {
			if e := (problem.Edge{U: i / int32(n), V: i % int32(n)}); trial%8 > 4 && p.Sparse && e.U != e.V && p.Matrix[i] != problem.Absent {
				p.Edges = append(p.Edges, e)
			}
		}
		lists, cost := Nearest(p, k), p.Cost
		if incoming {
			lists, cost = Incoming(p, k), func(i, j int32) int64 { return p.Cost(j, i) }
		}
		for city := range int32(n) {
			want, got := []int64{}, []int64{}
			for other := range int32(n) {
				if other != city && cost(city, other) != problem.Absent {
					want = append(want, cost(city, other))
				}
			}
			slices.Sort(want)
			for _, other := range lists.Of(city) {
				got = append(got, cost(city, other))
			}
			require.Equal(t, want[:min(k, len(want))], got, "trial %d", trial)
		}
	}
}

func TestQuadrantListsAreDistinctAndReachTheHub(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 100 {
		n := 10 + rng.IntN(200)
		lists := Quadrant(withHub(scatter(rng, n, 1+rng.IntN(30))), 8)
		for city := range int32(n) {
			list := slices.Compact(slices.Sorted(slices.Values(lists.Of(city))))
			require.Len(t, list, 9)
			require.NotContains(t, list, city)
			require.Contains(t, list, int32(n))
		}
	}
}

func TestQuadrantListsLinkClusters(t *testing.T) {
	p := scatter(rand.New(rand.NewPCG(3, 3)), 100, 1)
	for i := range 50 {
		p.Points[i].X = 1000
	}
	require.Equal(t, int64(1000), p.Cost(0, Quadrant(p, 8).Of(0)[7]))
}

func TestPoolAgreesWithAScan(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for trial := range 90 {
		p := scatter(rng, 1+rng.IntN(150), 1+rng.IntN(50))
		tree := NewTree(context.Background(), p.Points)
		switch trial % 3 {
		case 1:
			p = withHub(p)
		case 2:
			tree = nil
		}
		pool := NewPool(p, tree)
		if trial%2 == 0 {
			pool = NewIndex(context.Background(), p, 1).NewPool()
		}
		for _, gone := range rng.Perm(p.N) {
			pool.Remove(int32(gone))
			from, want := rng.Int32N(int32(p.N)), int32(-1)
			for city := range int32(p.N) {
				if city != from && pool.Has(city) && (want < 0 || p.Cost(from, city) < p.Cost(from, want)) {
					want = city
				}
			}
			require.Equal(t, want, pool.Cheapest(from), "trial %d", trial)
		}
	}
}

func TestBuildStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	_, ok := Build(ctx, scatter(rand.New(rand.NewPCG(5, 5)), 5000, 1000), Request{K: 5})
	require.False(t, ok)
}

func TestCheaperAgreesWithAScan(t *testing.T) {
	if testing.Short() {
		t.Skip("slow, and on one thread")
	}
	rng := rand.New(rand.NewPCG(6, 6))
	for trial := range 90 {
		p := scatter(rng, 1+rng.IntN(150), 1+rng.IntN(50))
		switch trial % 3 {
		case 1:
			p = withHub(p)
		case 2:
			p = &problem.Problem{N: p.N, Func: p.Cost}
		}
		index := NewIndex(context.Background(), p, 1)
		for from := range int32(p.N) {
			bound, want := rng.Int64N(25), []int32{}
			for city := range int32(p.N) {
				if city != from && p.Cost(from, city) < bound {
					want = append(want, city)
				}
			}
			require.ElementsMatch(t, want, index.Cheaper(nil, from, bound), "trial %d", trial)
		}
	}
}
