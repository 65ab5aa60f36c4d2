package tsplib

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/tourcut/tourcut/internal/sphere"
	"github.com/tourcut/tourcut/internal/text"
)

// maxMagnitude bounds coordinates, so that no sum of distances overflows.
const maxMagnitude = 1e290

// A Point is a city's position. Z is zero in the plane. Under the metrics
// [Geo] and [Haversine], X is the latitude and Y the longitude, as in TSPLIB.
type Point struct{ X, Y, Z float64 }

// An Edge joins two cities. In an asymmetric instance it has a direction.
type Edge struct{ From, To int }

// An Instance is a set of cities and the distances between them. The exported
// fields are optional; set them before the instance is shared, after which it
// is safe for concurrent use.
type Instance struct {
	Name     string
	Comment  string
	Unit     string   // of distance, such as "km"
	Labels   []string // a name for each city
	Fixed    []Edge   // edges that every tour must use
	Display  []Point  // where to draw cities that have no coordinates, x to the right
	Warnings []string // what the reader found odd but could read

	n          int
	metric     Metric
	asymmetric bool
	fractional bool  // some distance may not be an integer
	incomplete bool  // some distance is +Inf
	ids        []int // a file's node numbers, unless they are 1..n in order

	// Distances come from one of these.
	points   []Point
	places   []sphere.Vector // beside points, for Geo and Haversine
	matrix   []float64       // row-major
	graph    *graph
	function func(i, j int) float64
}

// Size returns the number of cities.
func (in *Instance) Size() int { return in.n }

// Metric returns the rule behind the distances.
func (in *Instance) Metric() Metric { return in.metric }

// Symmetric reports whether every distance is the same in both directions.
func (in *Instance) Symmetric() bool { return !in.asymmetric }

// Integral reports whether every distance is an integer.
func (in *Instance) Integral() bool { return !in.fractional }

// Complete reports whether there is a road from every city to every other.
func (in *Instance) Complete() bool { return !in.incomplete }

// Points returns the cities' coordinates, which must not be changed, or nil
// when the metric is [Explicit].
func (in *Instance) Points() []Point { return in.points }

// LatLon returns the position of city i in decimal degrees, if the metric is
// [Geo] or [Haversine].
func (in *Instance) LatLon(i int) (lat, lon float64, ok bool) {
	switch in.metric {
	case Geo:
		return sphere.Degrees(in.points[i].X), sphere.Degrees(in.points[i].Y), true
	case Haversine:
		return in.points[i].X, in.points[i].Y, true
	default:
		return 0, 0, false
	}
}

// Label returns the name of city i: its entry in Labels, or else its number in
// the file, or else i+1.
func (in *Instance) Label(i int) string {
	switch {
	case i < len(in.Labels) && in.Labels[i] != "":
		return in.Labels[i]
	case in.ids != nil:
		return strconv.Itoa(in.ids[i])
	}
	return strconv.Itoa(i + 1)
}

// Distance returns the distance from city i to city j: zero when they are the
// same, and +Inf when there is no road.
func (in *Instance) Distance(i, j int) float64 {
	switch {
	case i == j:
		return 0
	case in.matrix != nil:
		return in.matrix[i*in.n+j]
	case in.points != nil:
		return in.between(i, j)
	case in.graph != nil:
		return in.graph.weight(i, j)
	}
	return in.function(i, j)
}

// FromPoints returns the instance on a copy of the points under a metric.
func FromPoints(points []Point, metric Metric) (*Instance, error) {
	in := &Instance{}
	if err := in.setPoints(slices.Clone(points), metric); err != nil {
		return nil, err
	}
	return in, nil
}

// WithMetric returns the same cities under another metric. Going from [Geo] to
// [Haversine] converts degrees and minutes to decimal degrees, and a metric of
// the plane drops Z.
func (in *Instance) WithMetric(metric Metric) (*Instance, error) {
	if metric == in.metric {
		return in, nil
	}
	if in.points == nil {
		return nil, fmt.Errorf("the metric %s needs coordinates, and the instance lists its distances", metric)
	}
	points := slices.Clone(in.points)
	for i := range points {
		if in.metric == Geo && metric == Haversine {
			points[i].X, points[i].Y, _ = in.LatLon(i)
		}
		if !metric.spatial() && metric != Euclidean {
			points[i].Z = 0
		}
	}
	out := *in
	out.Unit, out.places = "", nil
	if err := out.setPoints(points, metric); err != nil {
		return nil, err
	}
	return &out, nil
}

func (in *Instance) setPoints(points []Point, metric Metric) error {
	if metric == Explicit || int(metric) >= len(metricNames) {
		return fmt.Errorf("%s is not a metric for coordinates", metric)
	}
	if err := checkSize(len(points), text.MaxCities); err != nil {
		return err
	}
	in.n, in.points, in.metric = len(points), points, metric
	in.fractional = metric == Euclidean || metric == Haversine
	for i, p := range points {
		if err := checkPoint(p, metric); err != nil {
			return fmt.Errorf("city %s: %w", in.Label(i), err)
		}
	}
	if metric != Geo && metric != Haversine {
		return nil
	}
	in.Unit, in.places = "km", make([]sphere.Vector, in.n)
	for i, p := range points {
		if metric == Geo {
			in.places[i] = sphere.At(sphere.TSPLIBRadians(p.X), sphere.TSPLIBRadians(p.Y))
		} else {
			in.places[i] = sphere.AtDegrees(p.X, p.Y)
		}
	}
	return nil
}

func checkPoint(p Point, metric Metric) error {
	limit := 1e150 // squares stay finite
	switch metric {
	case Euclidean:
		limit = maxMagnitude
	case Geo:
		limit = 1000
	default:
	}
	for _, v := range [...]float64{p.X, p.Y, p.Z} {
		if !(math.Abs(v) <= limit) {
			return fmt.Errorf("the coordinate %v is not a number between %g and %g", v, -limit, limit)
		}
	}
	switch {
	case p.Z != 0 && !metric.spatial() && metric != Euclidean:
		return fmt.Errorf("a third coordinate, %v, which %s does not use", p.Z, metric)
	case metric == Haversine && math.Abs(p.X) > 90:
		return fmt.Errorf("the latitude %s is not between -90 and 90", text.FormatNumber(p.X))
	case metric == Haversine && (p.Y < -180 || p.Y > 360):
		return fmt.Errorf("the longitude %s is not between -180 and 360", text.FormatNumber(p.Y))
	}
	return nil
}

func checkSize(n, limit int) error {
	if n < 1 {
		return errors.New("there are no cities")
	}
	if n > limit {
		return fmt.Errorf("%d cities are more than the limit of %d", n, limit)
	}
	return nil
}

// FromMatrix returns the instance in which rows[i][j] is the distance from i to
// j, or +Inf for no road. It copies the rows and ignores the diagonal.
func FromMatrix[T ~int | ~int32 | ~int64 | ~float32 | ~float64](rows [][]T) (*Instance, error) {
	n := len(rows)
	if err := checkSize(n, text.MaxMatrixCities); err != nil {
		return nil, err
	}
	for i, row := range rows {
		if len(row) != n {
			return nil, fmt.Errorf("the matrix has %d rows, but row %d has %d entries", n, i, len(row))
		}
	}
	in := &Instance{n: n, matrix: make([]float64, 0, n*n)}
	for _, row := range rows {
		for _, d := range row {
			in.matrix = append(in.matrix, float64(d))
		}
	}
	if err := in.survey(); err != nil {
		return nil, err
	}
	return in, nil
}

// FromFunc returns the instance on n cities in which distance(i, j) is the
// distance from i to j, or +Inf for no road. It calls the function once for
// every ordered pair, to learn what kind of distances it gives, and stores none
// of them. The function must be pure and safe for concurrent use.
func FromFunc(n int, distance func(i, j int) float64) (*Instance, error) {
	if err := checkSize(n, text.MaxCities); err != nil {
		return nil, err
	}
	if distance == nil {
		return nil, errors.New("the distance function is nil")
	}
	in := &Instance{n: n, function: distance}
	if err := in.survey(); err != nil {
		return nil, err
	}
	return in, nil
}

// survey checks every distance of a matrix or function and records their kind.
func (in *Instance) survey() error {
	for i := range in.n {
		for j := range i {
			var there, back float64
			if in.matrix != nil {
				there, back = in.matrix[i*in.n+j], in.matrix[j*in.n+i]
			} else {
				there, back = in.function(i, j), in.function(j, i)
			}
			if !in.admit(there) {
				return badDistance(i, j, there)
			}
			if there != back {
				in.asymmetric = true
				if !in.admit(back) {
					return badDistance(j, i, back)
				}
			}
		}
	}
	return nil
}

// admit records the kind of one distance and reports whether it is valid.
func (in *Instance) admit(d float64) bool {
	if d > math.MaxFloat64 {
		in.incomplete = true
	} else if d != math.Floor(d) {
		in.fractional = true
	}
	return d >= -maxMagnitude
}

func badDistance(i, j int, d float64) error {
	return fmt.Errorf("the distance from city %d to city %d (counting from 0) is %v", i, j, d)
}
