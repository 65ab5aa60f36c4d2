package tsplib

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestMetrics(t *testing.T) {
	for metric, want := range map[Metric]float64{Euc2D: 5, Man2D: 7, Max2D: 4, Ceil2D: 6, ATT: 2, Euc3D: 13, Man3D: 19, Max3D: 12} {
		far := Point{X: 3.1, Y: -4.2}
		if metric.spatial() {
			far.Z = 12
		}
		in, err := FromPoints([]Point{{}, far}, metric)
		require.NoError(t, err)
		require.InDelta(t, want, in.Distance(0, 1), 0, metric)
	}
	for _, size := range []float64{1e-250, 1, 1e250} {
		in, err := FromPoints([]Point{{}, {X: 3 * size, Y: 4 * size}}, Euclidean)
		require.NoError(t, err)
		require.InEpsilon(t, 5*size, in.Distance(0, 1), 1e-15)
	}
}

// The chord's shortcut must give what the defining formulas give.
func TestSphericalMetricsMatchTheirDefinitions(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, spread := range []float64{0.01, 1, 10, 180} {
		points := make([]Point, 300)
		for i := range points {
			points[i] = Point{X: 90 - spread*rng.Float64(), Y: 2*spread*rng.Float64() - 180}
		}
		geo, err := FromPoints(points, Geo)
		require.NoError(t, err)
		haversine, err := FromPoints(points, Haversine)
		require.NoError(t, err)
		for i, a := range points {
			for j, b := range points[:i] {
				const radian = math.Pi / 180
				north, east := math.Sin((a.X-b.X)*radian/2), math.Sin((a.Y-b.Y)*radian/2)
				want := 2 * 6371.0088 * math.Asin(math.Sqrt(north*north+math.Cos(a.X*radian)*math.Cos(b.X*radian)*east*east))
				if geo.Distance(i, j) != geoByDefinition(a, b) || math.Abs(haversine.Distance(i, j)-want) > 1e-11+1e-12*want {
					t.Fatalf("%v to %v: GEO %v, haversine %v, want %v", a, b, geo.Distance(i, j), haversine.Distance(i, j), want)
				}
			}
		}
	}
}

func TestWithMetricConvertsMinutes(t *testing.T) {
	geo, err := FromPoints([]Point{{X: 10.30, Y: -5.45}}, Geo)
	require.NoError(t, err)
	in, err := geo.WithMetric(Haversine)
	require.NoError(t, err)
	require.InDelta(t, 10.5, in.Points()[0].X, 1e-12)
	require.InDelta(t, -5.75, in.Points()[0].Y, 1e-12)
}

func TestFromEdges(t *testing.T) {
	edges := []WeightedEdge{{0, 1, 5}, {0, 1, 4}, {1, 2, 6}, {2, 1, 7}, {2, 2, 1}, {2, 3, 1}, {3, 2, math.Inf(1)}}
	inf := math.Inf(1)
	for directed, want := range map[bool][]float64{false: {4, 4, 6, 7, inf, inf}, true: {4, inf, 6, 7, inf, inf}} {
		in, err := FromEdges(4, edges, directed)
		require.NoError(t, err)
		require.Equal(t, want, []float64{in.Distance(0, 1), in.Distance(1, 0), in.Distance(1, 2), in.Distance(2, 1), in.Distance(3, 2), in.Distance(0, 3)})
		require.False(t, in.Symmetric() || in.Complete())
	}
}

func TestFromFuncLearnsTheKind(t *testing.T) {
	in, err := FromFunc(5, func(i, j int) float64 { return math.Abs(float64(i - j)) })
	require.NoError(t, err)
	require.True(t, in.Symmetric() && in.Integral() && in.Complete())
	in, err = FromFunc(5, func(i, j int) float64 { return float64(i) / float64(j) })
	require.NoError(t, err)
	require.False(t, in.Symmetric() || in.Integral() || in.Complete())
}

func TestBadValuesAreRefused(t *testing.T) {
	fails := func(_ *Instance, err error) error { return err }
	for cause, err := range map[string]error{
		"no cities":        fails(FromPoints(nil, Euc2D)),
		"not a metric":     fails(FromPoints([]Point{{}}, Explicit)),
		"coordinate NaN":   fails(FromPoints([]Point{{X: math.NaN()}}, Euc2D)),
		"latitude 91":      fails(FromPoints([]Point{{X: 91}}, Haversine)),
		"third coordinate": fails(FromPoints([]Point{{Z: 1}}, Euc2D)),
		"row 1 has 1":      fails(FromMatrix([][]int{{0, 1}, {1}})),
		"is NaN":           fails(FromMatrix([][]float64{{0, math.NaN()}, {1, 0}})),
		"is -Inf":          fails(FromFunc(2, func(int, int) float64 { return math.Inf(-1) })),
		"is nil":           fails(FromFunc(2, nil)),
		"not within":       fails(FromEdges(2, []WeightedEdge{{0, 2, 1}}, false)),
	} {
		require.ErrorContains(t, err, cause)
	}
}
