package problem_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/internal/problem/oracle"
	"github.com/tourcut/tourcut/tsplib"
)

// routes returns the closed tour and the four kinds of path.
func routes(rng *rand.Rand, n int) []problem.Route {
	start, end := rng.IntN(n), rng.IntN(n)
	if n > 1 && start == end {
		end = (end + 1) % n
	}
	return []problem.Route{
		problem.Closed(),
		{Path: true, Start: problem.Free, End: problem.Free},
		{Path: true, Start: start, End: problem.Free},
		{Path: true, Start: problem.Free, End: end},
		{Path: true, Start: start, End: end},
	}
}

// shortest tries every order of the cities on the instance's own distances, and
// so knows nothing of hubs or scaling. It returns nil if no order is feasible.
func shortest(r *problem.Reduction) (best []int) {
	order := make([]int, r.Instance.Size())
	for k := range order {
		order[k] = k
	}
	least := math.Inf(1)
	var permute func(k int)
	permute = func(k int) {
		if k == len(order) {
			if length := plainLength(r, order); length < least {
				least, best = length, append(best[:0], order...)
			}
		}
		for i := k; i < len(order); i++ {
			order[k], order[i] = order[i], order[k]
			permute(k + 1)
			order[k], order[i] = order[i], order[k]
		}
	}
	permute(0)
	return best
}

func plainLength(r *problem.Reduction, order []int) (length float64) {
	inst, route, n, fixed := r.Instance, r.Route, len(order), 0
	if route.Path && (route.Start != problem.Free && order[0] != route.Start || route.End != problem.Free && order[n-1] != route.End) {
		return math.Inf(1)
	}
	for k, from := range order {
		if to := order[(k+1)%n]; k < n-1 || !route.Path {
			length += inst.Distance(from, to)
			for _, e := range inst.Fixed {
				if e == (tsplib.Edge{From: from, To: to}) || inst.Symmetric() && e == (tsplib.Edge{From: to, To: from}) {
					fixed++
				}
			}
		}
	}
	if fixed < len(inst.Fixed) {
		return math.Inf(1)
	}
	return length
}

// exactLength sums a route's distances with no rounding.
func exactLength(r *problem.Reduction, order []int) *big.Rat {
	sum := new(big.Rat)
	for k, from := range order {
		if k < len(order)-1 || !r.Route.Path {
			sum.Add(sum, new(big.Rat).SetFloat64(r.Instance.Distance(from, order[(k+1)%len(order)])))
		}
	}
	return sum
}

func randomMatrix(t testing.TB, rng *rand.Rand, n int, draw func(*rand.Rand) float64) *tsplib.Instance {
	symmetric, rows := rng.IntN(2) == 0, make([][]float64, n)
	for i := range rows {
		rows[i] = make([]float64, n)
		for j := range i {
			rows[i][j], rows[j][i] = draw(rng), draw(rng)
			if symmetric {
				rows[j][i] = rows[i][j]
			}
		}
	}
	inst, err := tsplib.FromMatrix(rows)
	require.NoError(t, err)
	return inst
}

func randomPoints(t testing.TB, rng *rand.Rand, n int, metric tsplib.Metric, size float64) *tsplib.Instance {
	points := make([]tsplib.Point, n)
	for i := range points {
		points[i] = tsplib.Point{X: size * rng.Float64(), Y: size * rng.Float64()}
		switch metric {
		case tsplib.Euc3D, tsplib.Man3D, tsplib.Max3D:
			points[i].Z = size * rng.Float64()
		case tsplib.Geo, tsplib.Haversine:
			points[i] = tsplib.Point{X: 89 - min(1, 178/size)*points[i].X, Y: 2*min(1, 178/size)*points[i].Y - 179}
		default:
		}
		if i > 0 && rng.IntN(10) == 0 {
			points[i] = points[rng.IntN(i)]
		}
	}
	inst, err := tsplib.FromPoints(points, metric)
	require.NoError(t, err)
	return inst
}

// judged solves a reduction as a solver may: the bound stops Slack short.
func judged(t *testing.T, r *problem.Reduction) problem.Verdict {
	tour, cost := oracle.Solve(r.Problem)
	verdict, err := r.Judge(tour, cost-r.Slack, tour == nil)
	require.NoError(t, err)
	return verdict
}

// agrees checks every kind of route on an instance against enumeration.
func agrees(t *testing.T, rng *rand.Rand, inst *tsplib.Instance, mustProve bool) {
	if n := inst.Size(); n > 2 && rng.IntN(4) == 0 {
		ends := rng.Perm(n)
		inst.Fixed = []tsplib.Edge{{From: ends[0], To: ends[1]}}
	}
	for _, route := range routes(rng, inst.Size()) {
		r, err := problem.New(inst, route)
		require.NoError(t, err)
		require.Equal(t, inst.Symmetric(), !r.Problem.Asymmetric)
		verdict, best := judged(t, r), shortest(r)
		if best == nil {
			require.Nil(t, verdict.Order, route)
			require.True(t, verdict.Infeasible || !mustProve, route)
			continue
		}
		least, _ := exactLength(r, best).Float64()
		require.False(t, verdict.Infeasible, route)
		require.LessOrEqual(t, verdict.Bound.Float, least+1e-13*max(math.Abs(least), verdict.Length.Float-least), route)
		require.True(t, verdict.Optimal || !mustProve, "%+v %+v", route, verdict)
		if !verdict.Optimal {
			continue
		}
		require.False(t, math.IsInf(plainLength(r, verdict.Order), 1), route)
		require.InDelta(t, least, verdict.Length.Float, problem.Tolerance*math.Abs(least)+1e-300, route)
		if verdict.Length.Exact && verdict.Bound.Exact {
			require.Equal(t, exactLength(r, best).RatString(), verdict.Length.String(), route)
		}
		again, err := r.Tour(verdict.Order)
		require.NoError(t, err)
		require.Equal(t, verdict.Order, r.Order(again), route)
	}
}

func sometimes(share float64, rare, usual func(*rand.Rand) float64) func(*rand.Rand) float64 {
	return func(rng *rand.Rand) float64 {
		if rng.Float64() < share {
			return rare(rng)
		}
		return usual(rng)
	}
}

func always(d float64) func(*rand.Rand) float64 { return func(*rand.Rand) float64 { return d } }

func whole(low, high int64) func(*rand.Rand) float64 {
	return func(rng *rand.Rand) float64 { return float64(low + rng.Int64N(high-low+1)) }
}

func upTo(size float64) func(*rand.Rand) float64 {
	return func(rng *rand.Rand) float64 { return size * rng.Float64() }
}

func TestListedDistancesAgreeWithEnumeration(t *testing.T) {
	for _, kind := range []struct {
		name      string
		draw      func(*rand.Rand) float64
		mustProve bool
	}{
		{"integers", whole(0, 1000), true},
		{"ties", whole(0, 2), true},
		{"negative integers", whole(-1e12, 1e12), true},
		{"no roads", sometimes(0.4, always(math.Inf(1)), whole(1, 99)), true},
		{"reals", upTo(1), true},
		{"tiny reals", upTo(1e-200), true},
		{"huge reals", upTo(1e200), true},
		{"integers past a cost", whole(0, 1e15), true},
		{"decimals", func(rng *rand.Rand) float64 { return float64(rng.IntN(3000)) / 1000 }, true},
		{"signed decimals", func(rng *rand.Rand) float64 { return float64(rng.IntN(21)-10) / 10 }, true},
		{"signed reals", func(rng *rand.Rand) float64 { return rng.NormFloat64() }, true},
		{"reals and zeros", sometimes(0.5, always(0), upTo(1)), true},
		{"reals and no roads", sometimes(0.4, always(math.Inf(1)), upTo(1e-3)), true},
		{"integers and 1e18", sometimes(0.4, always(1e18), whole(1, 999)), true},
		{"signed integers and 1e30", sometimes(0.4, always(1e30), whole(-99, 99)), true},
		{"reals and 1e9", sometimes(0.4, always(1e9), upTo(1)), true},
		{"reals and 1e30", sometimes(0.4, always(1e30), upTo(1)), true},
		{"reals and 1e300", sometimes(0.3, always(1e300), upTo(1)), false},
		{"large integers and 1e18", sometimes(0.3, always(1e18), whole(0, 1e12)), false},
		{"two stand-ins", sometimes(0.2, always(1e30), sometimes(0.2, always(1e18), whole(1, 99))), false},
		{"every magnitude", func(rng *rand.Rand) float64 { return math.Pow(10, 18*rng.Float64()-9) }, false},
	} {
		t.Run(kind.name, func(t *testing.T) {
			for seed := range uint64(100) {
				rng := rand.New(rand.NewPCG(seed, 1))
				agrees(t, rng, randomMatrix(t, rng, 1+rng.IntN(6), kind.draw), kind.mustProve)
			}
		})
	}
}

func TestCoordinatesAgreeWithEnumeration(t *testing.T) {
	for metric := tsplib.Euc2D; metric <= tsplib.Haversine; metric++ {
		for _, size := range []float64{1e-250, 1e-4, 3, 1000, 1e12, 1e100} {
			t.Run(fmt.Sprint(metric, size), func(t *testing.T) {
				for seed := range uint64(10) {
					rng := rand.New(rand.NewPCG(seed, 2))
					agrees(t, rng, randomPoints(t, rng, 1+rng.IntN(6), metric, size), true)
				}
			})
		}
	}
}

// A stand-in must give the same route as no road, and if it cannot be avoided,
// the rest of the route must still be the shortest.
func TestStandInsDoNoHarm(t *testing.T) {
	for _, usual := range []func(*rand.Rand) float64{whole(1, 999), whole(0, 1e12), upTo(1), upTo(1e-7)} {
		for _, standIn := range []float64{999999999999999999, 1e30, math.MaxFloat64} {
			for seed := range uint64(40) {
				build := func(gap float64) *problem.Reduction {
					rng := rand.New(rand.NewPCG(seed, 3))
					r, err := problem.New(randomMatrix(t, rng, 8, sometimes(0.4, always(gap), usual)), problem.Closed())
					require.NoError(t, err)
					return r
				}
				want, got := judged(t, build(math.Inf(1))), judged(t, build(standIn))
				if require.False(t, got.Infeasible); want.Optimal {
					require.True(t, got.Optimal, seed)
					require.InEpsilon(t, want.Length.Float, got.Length.Float, problem.Tolerance, seed)
					require.Equal(t, want.Length.Exact, got.Bound.Exact, seed)
				}
			}
		}
	}
	const h = 1e18 // city 4 has one road
	inst, err := tsplib.FromMatrix([][]float64{{0, 1, 9, 9, 1}, {1, 0, 9, 1, h}, {9, 9, 0, 1, h}, {9, 1, 1, 0, h}, {1, h, h, h, 0}})
	require.NoError(t, err)
	r, err := problem.New(inst, problem.Closed())
	require.NoError(t, err)
	verdict := judged(t, r)
	require.True(t, verdict.Optimal)
	require.Equal(t, []int{0, 1, 3, 2, 4}, verdict.Order)
}

func TestCostAtLeastIsValidAndTight(t *testing.T) {
	for metric := tsplib.Euc2D; metric <= tsplib.Haversine; metric++ {
		for _, size := range []float64{1e-6, 5, 170, 1e7, 1e14} {
			for _, n := range []int{60, 1600} {
				rng := rand.New(rand.NewPCG(uint64(n), 4))
				inst := randomPoints(t, rng, n, metric, size)
				r, err := problem.New(inst, problem.Route{Path: rng.IntN(2) == 0 || size == 5, Start: problem.Free, End: problem.Free})
				require.NoError(t, err)
				p := r.Problem
				require.Len(t, p.Points, n)
				loose := metric >= tsplib.Man2D && metric <= tsplib.Max3D
				for i := range int32(60) {
					for j := range i {
						a, b := p.Points[i], p.Points[j]
						cost, least := p.Cost(i, j), p.CostAtLeast(math.Hypot(math.Hypot(a.X-b.X, a.Y-b.Y), a.Z-b.Z))
						if least > cost || !loose && float64(cost-least) > 3+1e-6*float64(cost) && size > 1e-6 || cost > problem.MaxCost || cost != p.Cost(j, i) {
							t.Fatalf("%s at size %g: cost %d, at least %d", metric, size, cost, least)
						}
						if size <= 1e7 && inst.Integral() && float64(cost) != inst.Distance(int(i), int(j)) {
							t.Fatalf("%s at size %g: cost %d is not the distance", metric, size, cost)
						}
					}
				}
				require.GreaterOrEqual(t, p.CostAtLeast(math.Inf(1)), p.CostAtLeast(1))
			}
		}
	}
}

// On a lattice many distances are whole, which is where rounding up could err.
func TestCostAtLeastOnALattice(t *testing.T) {
	var points []tsplib.Point
	for k := range 400 {
		points = append(points, tsplib.Point{X: float64(k%20) / 2, Y: float64(k/20) / 2})
	}
	for metric := tsplib.Euc2D; metric <= tsplib.Haversine; metric++ {
		inst, err := tsplib.FromPoints(points, metric)
		require.NoError(t, err)
		r, err := problem.New(inst, problem.Closed())
		require.NoError(t, err)
		for j := int32(1); j < 400; j++ {
			a, b := r.Problem.Points[0], r.Problem.Points[j]
			d := math.Sqrt((a.X-b.X)*(a.X-b.X) + (a.Y-b.Y)*(a.Y-b.Y) + (a.Z-b.Z)*(a.Z-b.Z))
			require.LessOrEqual(t, r.Problem.CostAtLeast(d*(1+1e-15)), r.Problem.Cost(0, j), metric)
		}
	}
}

func TestCostsAreNoLargerThanNeeded(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	r, err := problem.New(randomPoints(t, rng, 1000, tsplib.Euclidean, 1), problem.Closed())
	require.NoError(t, err)
	require.True(t, r.Problem.Rounded)
	require.Positive(t, r.Slack)
	require.Less(t, r.Problem.CostAtLeast(r.Problem.Points[0].X/r.Instance.Points()[0].X*math.Sqrt2), int64(math.MaxInt32))

	prices, err := tsplib.FromMatrix([][]float64{{0, 1.25, 0.1}, {2, 0, 19.99}, {0.07, 3, 0}})
	require.NoError(t, err)
	r, err = problem.New(prices, problem.Closed())
	require.NoError(t, err)
	require.Equal(t, []int64{0, 125, 10, 200, 0, 1999, 7, 300, 0}, r.Problem.Matrix)
}

func TestLargeEdgeListStaysSparse(t *testing.T) {
	const n = 100_000
	ring := make([]tsplib.WeightedEdge, n)
	order := make([]int, n)
	for i := range ring {
		ring[i], order[i] = tsplib.WeightedEdge{From: i, To: (i + 1) % n, Weight: 0.5}, i
	}
	inst, err := tsplib.FromEdges(n, ring, false)
	require.NoError(t, err)
	r, err := problem.New(inst, problem.Route{Path: true, Start: problem.Free, End: problem.Free})
	require.NoError(t, err)
	require.Nil(t, r.Problem.Matrix)
	require.Len(t, r.Problem.Edges, 2*n)
	require.Equal(t, problem.Absent, r.Problem.Cost(0, 2))
	tour, err := r.Tour(order)
	require.NoError(t, err)
	cost, feasible := r.Problem.Length(tour)
	require.True(t, feasible)
	require.InDelta(t, 0.5*(n-1), r.Length(cost).Float, 0)
}

func TestJudge(t *testing.T) {
	inst, err := tsplib.FromMatrix([][]int64{{0, 1e12, 1e12}, {1e12, 0, 1e12}, {1e12, 1e12, 0}})
	require.NoError(t, err)
	r, err := problem.New(inst, problem.Closed())
	require.NoError(t, err)
	tour := []int32{1, 0, 2}

	verdict, err := r.Judge(tour, 3e12-1, false)
	require.NoError(t, err)
	require.False(t, verdict.Optimal, "integers get no tolerance")
	require.Equal(t, []int{0, 1, 2}, verdict.Order)
	require.Equal(t, "2999999999999", verdict.Bound.String())

	verdict, err = r.Judge(tour, math.MinInt64, false)
	require.NoError(t, err)
	require.False(t, verdict.HasBound || verdict.Optimal)

	verdict, err = r.Judge(tour, math.MinInt64+1, false)
	require.NoError(t, err)
	require.False(t, verdict.Optimal)

	signed, err := tsplib.FromMatrix([][]float64{{0, -1, 1e18}, {9, 0, 9}, {9, 9, 0}})
	require.NoError(t, err)
	withStandIn, err := problem.New(signed, problem.Closed())
	require.NoError(t, err)
	verdict, err = withStandIn.Judge([]int32{0, 1, 2}, math.MinInt64+1, false)
	require.NoError(t, err)
	require.False(t, verdict.Optimal, "the lowest bound must not wrap around")

	_, err = r.Judge(tour, 3e12+1, false)
	require.ErrorContains(t, err, "internal error")
	_, err = r.Judge([]int32{0, 0, 1}, 0, false)
	require.ErrorContains(t, err, "internal error")
}

func TestMeasureNamesTheFault(t *testing.T) {
	inst, err := tsplib.FromEdges(4, []tsplib.WeightedEdge{{From: 0, To: 1}, {From: 1, To: 2}, {From: 2, To: 3}, {From: 0, To: 2}, {From: 1, To: 3}}, false)
	require.NoError(t, err)
	inst.Fixed = []tsplib.Edge{{From: 1, To: 0}}
	r, err := problem.New(inst, problem.Route{Path: true, Start: 0, End: 3})
	require.NoError(t, err)
	for cause, order := range map[string][]int{
		"twice": {0, 1, 1, 3}, "misses": {0, 1, 3}, "not within": {0, 1, 2, 4},
		"starts at": {1, 0, 2, 3}, "ends at": {0, 1, 3, 2}, "fixed edge": {0, 2, 1, 3},
	} {
		_, err := r.Measure(order)
		require.ErrorContains(t, err, cause)
	}
	r, err = problem.New(inst, problem.Closed())
	require.NoError(t, err)
	_, err = r.Measure([]int{0, 1, 2, 3})
	require.ErrorContains(t, err, `no road from "4" to "1"`)
}
