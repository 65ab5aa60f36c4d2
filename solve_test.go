package tourcut_test

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut"
	"github.com/tourcut/tourcut/tsplib"
)

// shortest solves the route by dynamic programming over subsets (Held and
// Karp), straight from the definition of a path and with no added city.
func shortest(in *tsplib.Instance, o tourcut.Options) float64 {
	n, open := in.Size(), isPath(o)
	best := make([]float64, n<<n) // by set visited, then last city
	for i := range best {
		best[i] = math.Inf(1)
	}
	for city := range n {
		if !open && city == 0 || open && (o.Start == nil || *o.Start == city) {
			best[n<<city+city] = 0
		}
	}
	for set := range 1 << n {
		for last := range n {
			for next := range n {
				if at := n*(set|1<<next) + next; set>>next&1 == 0 {
					best[at] = min(best[at], best[n*set+last]+in.Distance(last, next))
				}
			}
		}
	}
	length := math.Inf(1)
	for last, path := range best[len(best)-n:] {
		if !open {
			length = min(length, path+in.Distance(last, 0))
		} else if o.End == nil || *o.End == last {
			length = min(length, path)
		}
	}
	return length
}

func isPath(o tourcut.Options) bool {
	if o.End != nil {
		return o.Start == nil || *o.Start != *o.End
	}
	return o.Path
}

func randomPoints(t *testing.T, random *rand.Rand, n int, metric tsplib.Metric) *tsplib.Instance {
	t.Helper()
	points := make([]tsplib.Point, n)
	for i := range points {
		points[i] = tsplib.Point{X: 80 * random.Float64(), Y: 170 * random.Float64()}
	}
	in, err := tsplib.FromPoints(points, metric)
	require.NoError(t, err)
	return in
}

var instanceKinds = []string{"rounded", "sphere", "symmetric", "asymmetric", "real", "sparse", "one-way"}

func randomInstance(t *testing.T, random *rand.Rand, kind string, n int) *tsplib.Instance {
	t.Helper()
	switch kind {
	case "rounded":
		return randomPoints(t, random, n, tsplib.Euc2D)
	case "sphere":
		return randomPoints(t, random, n, tsplib.Haversine)
	}
	rows := make([][]float64, n)
	for i := range rows {
		rows[i] = make([]float64, n)
		for j := range n {
			switch {
			case j < i && (kind == "symmetric" || kind == "sparse"):
				rows[i][j] = rows[j][i]
			case (kind == "sparse" || kind == "one-way") && random.IntN(2) == 0:
				rows[i][j] = math.Inf(1)
			case kind == "real":
				rows[i][j] = random.Float64()
			default:
				rows[i][j] = float64(random.IntN(60) - 10)
			}
		}
	}
	in, err := tsplib.FromMatrix(rows)
	require.NoError(t, err)
	return in
}

// checkRoute checks that the result's tour is the kind of route asked for, and has its length.
func checkRoute(t *testing.T, in *tsplib.Instance, o tourcut.Options, r tourcut.Result) {
	t.Helper()
	n := in.Size()
	require.Len(t, r.Tour, n)
	for i, city := range slices.Sorted(slices.Values(r.Tour)) {
		require.Equal(t, i, city)
	}
	require.Equal(t, isPath(o), r.Path)
	if o.Start != nil {
		require.Equal(t, *o.Start, r.Tour[0])
	}
	length := 0.0
	for k := 1; k < n; k++ {
		length += in.Distance(r.Tour[k-1], r.Tour[k])
	}
	if r.Path && o.End != nil {
		require.Equal(t, *o.End, r.Tour[n-1])
	} else if !r.Path {
		length += in.Distance(r.Tour[n-1], r.Tour[0])
		require.True(t, o.Start != nil || r.Tour[0] == 0)
		require.True(t, !in.Symmetric() || n < 3 || r.Tour[1] < r.Tour[n-1])
	}
	require.InDelta(t, length, r.Length, 1e-9*math.Abs(length))
}

func checkAgainstOptimum(t *testing.T, in *tsplib.Instance, o tourcut.Options) {
	t.Helper()
	r, err := tourcut.Solve(t.Context(), in, o)
	require.NoError(t, err)
	optimum := shortest(in, o)
	proves := slices.Contains([]tourcut.Method{
		tourcut.Exact, tourcut.Loop, tourcut.MTZ, tourcut.MTZLazy, tourcut.MTZIndicator, tourcut.GG, tourcut.Callback, tourcut.CallbackFractional,
	}, o.Method)
	if math.IsInf(optimum, 1) {
		require.Nil(t, r.Tour)
		require.True(t, !proves || r.Status == tourcut.Infeasible, "status %s", r.Status)
		return
	}
	noise := 1e-12 * math.Abs(optimum)
	require.NotEqual(t, tourcut.Infeasible, r.Status)
	require.LessOrEqual(t, r.LowerBound, optimum+noise)
	if r.Status == tourcut.Relaxation {
		require.Equal(t, tourcut.Degree, o.Method)
		require.Len(t, slices.Concat(r.Subtours...), in.Size())
		return
	}
	checkRoute(t, in, o, r)
	require.GreaterOrEqual(t, r.Length, optimum-noise)
	require.True(t, !proves || r.Status == tourcut.Optimal, "status %s", r.Status)
	thorough := slices.Contains([]tourcut.Method{tourcut.Heuristic, tourcut.LK, tourcut.Genetic, tourcut.VNS}, o.Method)
	if r.Status == tourcut.Optimal || thorough {
		require.InDelta(t, optimum, r.Length, 1e-6*math.Abs(optimum))
	}
}

func TestRoutesAgreeWithDynamicProgramming(t *testing.T) {
	sizes := []int{1, 2, 3, 4, 5, 7, 9}
	if testing.Short() {
		sizes = []int{2, 6}
	}
	for _, method := range tourcut.Methods() {
		t.Run(string(method), func(t *testing.T) {
			t.Parallel()
			random := rand.New(rand.NewPCG(1, 2))
			for _, kind := range instanceKinds {
				for _, n := range sizes {
					in, ends := randomInstance(t, random, kind, n), random.Perm(n)
					start, end := &ends[0], &ends[n-1]
					for k, o := range []tourcut.Options{
						{}, {Start: start}, {Path: true}, {Path: true, Start: start}, {End: end}, {Start: start, End: end},
					} {
						o.Method, o.Threads, o.NoFirstTour = method, 1+random.IntN(2), random.IntN(2) == 0
						t.Run(fmt.Sprintf("%s,%d,route%d", kind, n, k), func(t *testing.T) { checkAgainstOptimum(t, in, o) })
					}
				}
			}
		})
	}
}

func TestConcurrentCallsAgree(t *testing.T) {
	in := randomPoints(t, rand.New(rand.NewPCG(3, 4)), 60, tsplib.Euc2D)
	results := make([]tourcut.Result, 4)
	var calls sync.WaitGroup
	for k := range results {
		calls.Go(func() {
			var err error
			results[k], err = tourcut.Solve(t.Context(), in, tourcut.Options{Threads: 2, TimePhases: true})
			assert.NoError(t, err)
		})
	}
	calls.Wait()
	for _, r := range results {
		assert.Equal(t, tourcut.Optimal, r.Status)
		assert.Equal(t, results[0].Tour, r.Tour)
		assert.NotEmpty(t, r.Stats.Phases)
	}
}

func TestStoppedSolveKeepsTheInitialTour(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	in, initial := randomPoints(t, random, 40, tsplib.Euc2D), random.Perm(40)
	given := 0.0
	for k, city := range initial {
		given += in.Distance(city, initial[(k+1)%40])
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, method := range slices.DeleteFunc(tourcut.Methods(), func(m tourcut.Method) bool { return m == tourcut.Degree }) {
		t.Run(string(method), func(t *testing.T) {
			o := tourcut.Options{Method: method, InitialTour: initial, Refine: tourcut.TwoOpt}
			r, err := tourcut.Solve(ctx, in, o)
			require.NoError(t, err)
			checkRoute(t, in, o, r)
			assert.LessOrEqual(t, r.Length, given)
		})
	}
}

func TestProgressBracketsTheOptimum(t *testing.T) {
	in := randomPoints(t, rand.New(rand.NewPCG(7, 8)), 70, tsplib.Haversine)
	var events []tourcut.Progress
	r, err := tourcut.Solve(t.Context(), in, tourcut.Options{Progress: func(p tourcut.Progress) { events = append(events, p) }})
	require.NoError(t, err)
	require.Equal(t, tourcut.Optimal, r.Status)
	require.NotEmpty(t, events)
	for _, p := range events {
		assert.LessOrEqual(t, p.LowerBound, r.Length)
		assert.GreaterOrEqual(t, p.Length, r.Length*(1-2e-6))
		assert.GreaterOrEqual(t, p.Gap, 0.0)
	}
}

func TestGapStopsEarlyWithATrueBound(t *testing.T) {
	in := randomPoints(t, rand.New(rand.NewPCG(9, 10)), 150, tsplib.Euclidean)
	early, err := tourcut.Solve(t.Context(), in, tourcut.Options{Gap: 0.05})
	require.NoError(t, err)
	assert.Equal(t, tourcut.Feasible, early.Status)
	assert.LessOrEqual(t, early.Gap, 0.05)
	assert.InDelta(t, 1-early.LowerBound/early.Length, early.Gap, 1e-12)
}

func TestLengthBeyondFloat64(t *testing.T) {
	const n, weight = 9011, 999_999_999_999 // an odd total above 2⁵³
	var roads []tsplib.WeightedEdge
	for i := range n {
		roads = append(roads, tsplib.WeightedEdge{From: i, To: (i + 1) % n, Weight: weight})
	}
	in, err := tsplib.FromEdges(n, roads, false)
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	ring := make([]int, n)
	for i := range ring {
		ring[i] = i
	}
	r, err := tourcut.Solve(ctx, in, tourcut.Options{Method: tourcut.Greedy, InitialTour: ring, Refine: tourcut.TwoOpt})
	require.NoError(t, err)
	assert.Equal(t, fmt.Sprint(int64(n*weight)), r.LengthText())
	assert.Empty(t, r.LowerBoundText())
}

func TestBadArguments(t *testing.T) {
	in := randomPoints(t, rand.New(rand.NewPCG(1, 1)), 5, tsplib.Euc2D)
	for cause, o := range map[string]tourcut.Options{
		`method "best"`:         {Method: "best"},
		`refinement "4opt"`:     {Method: tourcut.Greedy, Refine: "4opt"},
		"needs an initial tour": {Refine: tourcut.TwoOpt},
		"only the method exact": {Method: tourcut.LK, Proof: io.Discard},
		"gap":                   {Gap: math.NaN()},
		"threads":               {Threads: -1},
		"memory":                {MemoryLimit: -1},
		"share":                 {FixShare: 90},
		"negative city":         {Start: new(-1)},
		"not within":            {End: new(5)},
		"twice":                 {InitialTour: []int{0, 1, 1, 3, 4}},
	} {
		_, err := tourcut.Solve(t.Context(), in, o)
		assert.ErrorContains(t, err, cause)
	}
	_, err := tourcut.Solve(t.Context(), nil, tourcut.Options{})
	assert.ErrorContains(t, err, "no cities")
}
