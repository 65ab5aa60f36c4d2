package tourcut_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut"
	"github.com/tourcut/tourcut/tsplib"
)

func ExampleVerify() {
	instance, err := tsplib.FromMatrix([][]int{{0, 3, 4, 5}, {3, 0, 5, 4}, {4, 5, 0, 3}, {5, 4, 3, 0}})
	if err != nil {
		log.Fatal(err)
	}
	var proof bytes.Buffer
	if _, err := tourcut.Solve(context.Background(), instance, tourcut.Options{Proof: &proof}); err != nil {
		log.Fatal(err)
	}
	proven, err := tourcut.Verify(context.Background(), instance, &proof, tourcut.Options{})
	fmt.Println(proven.Status, proven.Length, err)
	// Output: optimal 14 <nil>
}

// certify requires that a solve's certificate proves just what the solve reported.
func certify(ctx context.Context, t *testing.T, in *tsplib.Instance, o tourcut.Options) tourcut.Result {
	t.Helper()
	var proof bytes.Buffer
	o.Proof = &proof
	solved, err := tourcut.Solve(ctx, in, o)
	require.NoError(t, err, "seed %d", o.Seed)
	proven, err := tourcut.Verify(t.Context(), in, &proof, o)
	require.NoError(t, err, "seed %d", o.Seed)
	solved.Stats = proven.Stats
	require.Equal(t, solved, proven, "seed %d", o.Seed)
	return proven
}

// awkwardInstance has distances that strain the scaling: huge, tiny, of either
// sign, or standing for "no road".
func awkwardInstance(t *testing.T, random *rand.Rand, n int) *tsplib.Instance {
	draws := []func() float64{
		func() float64 { return float64(random.IntN(3)) },
		func() float64 { return float64(random.Int64N(2e12)) },
		func() float64 { return float64(random.Int64N(1e15)) },
		func() float64 { return 1e12 - float64(random.IntN(10)) },
		func() float64 { return float64(random.IntN(1000)) / 100 },
		func() float64 { return 1e-9 * random.NormFloat64() },
		func() float64 { return max(random.Float64(), 1e30*float64(random.IntN(2))) },
		func() float64 { return max(float64(random.Int64N(1e12)), 1e30*float64(random.IntN(2))) },
	}
	draw, symmetric, rows := draws[random.IntN(len(draws))], random.IntN(2) == 0, make([][]float64, n)
	for i := range rows {
		for j := range n {
			if rows[i] = append(rows[i], draw()); symmetric && j < i {
				rows[i][j] = rows[j][i]
			}
		}
	}
	in, err := tsplib.FromMatrix(rows)
	require.NoError(t, err)
	return in
}

// randomCase draws an instance of any kind, perhaps with fixed edges, and any route.
func randomCase(t *testing.T, random *rand.Rand, n int) (*tsplib.Instance, tourcut.Options) {
	var in *tsplib.Instance
	switch kind := random.IntN(len(instanceKinds) + 4); {
	case kind < len(instanceKinds):
		in = randomInstance(t, random, instanceKinds[kind], n)
	case kind == len(instanceKinds):
		in = randomPoints(t, random, n, tsplib.Euclidean)
	default:
		in = awkwardInstance(t, random, n)
	}
	for range random.IntN(2) * random.IntN(4) {
		if from, to := random.IntN(n), random.IntN(n); from != to {
			in.Fixed = append(in.Fixed, tsplib.Edge{From: from, To: to})
		}
	}
	o := tourcut.Options{Path: random.IntN(4) == 0, NoFirstTour: random.IntN(2) == 0, Threads: 1 + random.IntN(2)}
	if random.IntN(4) == 0 {
		o.Start = new(random.IntN(n))
	}
	if random.IntN(4) == 0 {
		o.End = new(random.IntN(n))
	}
	return in, o
}

func seeds(count uint64) uint64 {
	if testing.Short() {
		return count / 4
	}
	return count
}

func TestCertificatesOfSmallInstancesVerify(t *testing.T) {
	statuses := map[tourcut.Status]int{}
	for seed := range seeds(1200) {
		random := rand.New(rand.NewPCG(seed, 0))
		in, o := randomCase(t, random, 1+random.IntN(12))
		o.Seed = seed
		proven := certify(t.Context(), t, in, o)
		statuses[proven.Status]++
		if optimum := shortest(in, o); in.Fixed == nil && proven.Status == tourcut.Optimal {
			require.InDelta(t, optimum, proven.Length, 1e-6*math.Abs(optimum), "seed %d", seed)
		} else if in.Fixed == nil && proven.Status == tourcut.Infeasible {
			require.Equal(t, math.Inf(1), optimum, "seed %d", seed)
		}
	}
	t.Log(statuses)
	assert.Positive(t, statuses[tourcut.Optimal])
	assert.Positive(t, statuses[tourcut.Infeasible])
}

// lumpyInstance has one-way distances near those along a lattice of streets, which
// make the solver branch.
func lumpyInstance(t *testing.T, random *rand.Rand) *tsplib.Instance {
	var xs, ys []float64
	for k := range 49 {
		if x, y := k/7, k%7; x%3 == 0 || y%3 == 0 {
			xs, ys = append(xs, float64(100*x+random.IntN(12))), append(ys, float64(100*y+random.IntN(12)))
		}
	}
	rows := make([][]float64, len(xs))
	for i := range rows {
		for j := range rows {
			rows[i] = append(rows[i], math.Round(math.Hypot(xs[i]-xs[j], ys[i]-ys[j]))+float64(random.IntN(9)))
		}
	}
	in, err := tsplib.FromMatrix(rows)
	require.NoError(t, err)
	return in
}

func TestCertificatesOfTreesVerify(t *testing.T) {
	branched := 0
	for seed := range seeds(24) {
		random := rand.New(rand.NewPCG(seed, 1))
		in, o := randomCase(t, random, 40+random.IntN(41))
		if o.Seed = seed; seed%2 == 0 {
			in, o.Start, o.End = lumpyInstance(t, random), nil, nil
		}
		if certify(t.Context(), t, in, o).Stats.Counters["nodes"] > 1 {
			branched++
		}
	}
	t.Log(branched)
	assert.Positive(t, branched)
}

func TestCertificatesOfStoppedSolvesVerify(t *testing.T) {
	bounded, unbounded := 0, 0
	for seed := range seeds(48) {
		random := rand.New(rand.NewPCG(seed, 2))
		in := lumpyInstance(t, random)
		ctx, stop := context.WithCancel(t.Context())
		o, reports := tourcut.Options{Seed: seed, NoFirstTour: seed%3 == 0, Threads: 1 + random.IntN(2)}, 0
		switch seed % 4 {
		case 0:
			o.Gap = 0.03
		case 1:
			stop()
		default:
			last := 1 + random.IntN(30)
			o.Progress = func(p tourcut.Progress) {
				if reports++; seed%4 == 2 && reports == last || p.Nodes > 2 {
					stop()
				}
			}
		}
		if proven := certify(ctx, t, in, o); math.IsInf(proven.LowerBound, -1) {
			unbounded++
		} else if proven.Status != tourcut.Optimal {
			bounded++
		}
		stop()
	}
	t.Log(bounded, unbounded)
	assert.Positive(t, bounded)
	assert.Positive(t, unbounded)
}

// Past a thousand cities, a sparse instance is checked from its list of edges.
func TestCertificatesOfLargeSparseInstancesVerify(t *testing.T) {
	const n = 1100
	random := rand.New(rand.NewPCG(0, 3))
	var roads []tsplib.WeightedEdge
	for i := range n {
		roads = append(roads, tsplib.WeightedEdge{From: i, To: (i + 1) % n, Weight: float64(1 + random.IntN(99))})
		if i%20 == 0 {
			roads = append(roads, tsplib.WeightedEdge{From: i, To: random.IntN(n), Weight: 1})
		}
	}
	for _, directed := range []bool{false, true} {
		in, err := tsplib.FromEdges(n, roads, directed)
		require.NoError(t, err)
		assert.Equal(t, tourcut.Optimal, certify(t.Context(), t, in, tourcut.Options{Threads: 1}).Status)
	}
}

func TestVerifyHoldsTheCertificateToTheRoute(t *testing.T) {
	in := randomPoints(t, rand.New(rand.NewPCG(0, 4)), 8, tsplib.Euc2D)
	var proof strings.Builder
	_, err := tourcut.Solve(t.Context(), in, tourcut.Options{Path: true, Proof: &proof})
	require.NoError(t, err)
	_, err = tourcut.Verify(t.Context(), in, strings.NewReader(proof.String()), tourcut.Options{})
	assert.ErrorContains(t, err, "another route")
	_, err = tourcut.Verify(t.Context(), nil, strings.NewReader(proof.String()), tourcut.Options{})
	assert.ErrorContains(t, err, "nil")
}

type fullDisk struct{}

var errFullDisk = errors.New("no space left")

func (fullDisk) Write([]byte) (int, error) { return 0, errFullDisk }

func TestResultSurvivesAnUnwritableCertificate(t *testing.T) {
	in := randomPoints(t, rand.New(rand.NewPCG(0, 5)), 8, tsplib.Euc2D)
	result, err := tourcut.Solve(t.Context(), in, tourcut.Options{Proof: fullDisk{}})
	assert.ErrorIs(t, err, errFullDisk)
	assert.Equal(t, tourcut.Optimal, result.Status)
}

func TestCertificatesOfResumedSolvesVerify(t *testing.T) {
	resumed := 0
	for seed := range seeds(8) {
		in := lumpyInstance(t, rand.New(rand.NewPCG(seed, 6)))
		o := tourcut.Options{Seed: seed, Threads: 1 + int(seed%2), Checkpoint: filepath.Join(t.TempDir(), "search")}
		ctx, stop := context.WithCancel(t.Context())
		o.Progress = func(p tourcut.Progress) {
			if p.Nodes > int64(seed%3) {
				stop()
			}
		}
		if certify(ctx, t, in, o).Status != tourcut.Optimal {
			resumed++
		}
		stop()
		o.Progress = nil
		assert.Equal(t, tourcut.Optimal, certify(t.Context(), t, in, o).Status, "seed %d", seed)
	}
	assert.Positive(t, resumed)
}
