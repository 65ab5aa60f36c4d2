package tsplib

import (
	"fmt"
	"math"
	"strings"

	"github.com/tourcut/tourcut/internal/sphere"
	"github.com/tourcut/tourcut/internal/text"
)

// A Metric is a rule that gives the distance between two cities.
type Metric uint8

// The metrics. All but the first and the last two give integers, as in TSPLIB.
const (
	Explicit  Metric = iota // a matrix, an edge list or a function
	Euc2D                   // Euclidean, rounded to nearest
	Euc3D                   // the same in space
	Man2D                   // Manhattan, rounded to nearest
	Man3D                   // the same in space
	Max2D                   // the largest difference in a coordinate, rounded to nearest
	Max3D                   // the same in space
	Ceil2D                  // Euclidean, rounded up
	ATT                     // Euclidean over √10, rounded up
	Geo                     // whole kilometres between places written as DDD.MM
	Euclidean               // unrounded, in the plane or in space
	Haversine               // unrounded kilometres between places in decimal degrees
)

var metricNames = [...]string{
	"EXPLICIT", "EUC_2D", "EUC_3D", "MAN_2D", "MAN_3D", "MAX_2D", "MAX_3D",
	"CEIL_2D", "ATT", "GEO", "EUCLIDEAN", "HAVERSINE",
}

// String returns the metric's name as an EDGE_WEIGHT_TYPE.
func (m Metric) String() string {
	if int(m) >= len(metricNames) {
		return fmt.Sprintf("Metric(%d)", m)
	}
	return metricNames[m]
}

// ParseMetric returns the metric with the given name, in any letter case.
func ParseMetric(name string) (Metric, error) {
	for m, known := range metricNames {
		if strings.EqualFold(strings.ReplaceAll(name, "-", "_"), known) {
			return Metric(m), nil
		}
	}
	return 0, fmt.Errorf("unknown metric %s: the metrics are %s",
		text.Quote(name), strings.ToLower(strings.Join(metricNames[1:], ", ")))
}

func (m Metric) spatial() bool { return m == Euc3D || m == Man3D || m == Max3D }

// between applies the instance's metric. The conversions around products
// forbid a fused multiply-add, which could change a rounded distance.
func (in *Instance) between(i, j int) float64 {
	switch in.metric {
	case Haversine:
		return sphere.MeanRadius * sphere.Angle(sphere.Chord(in.places[i], in.places[j]))
	case Geo:
		return in.geo(i, j)
	default:
	}
	a, b := &in.points[i], &in.points[j]
	dx, dy, dz := a.X-b.X, a.Y-b.Y, a.Z-b.Z
	squared := float64(dx*dx) + float64(dy*dy) + float64(dz*dz)
	switch in.metric {
	case Euc2D, Euc3D:
		return math.Floor(math.Sqrt(squared) + 0.5)
	case Man2D, Man3D:
		return math.Floor(math.Abs(dx) + math.Abs(dy) + math.Abs(dz) + 0.5)
	case Max2D, Max3D:
		return math.Floor(max(math.Abs(dx), math.Abs(dy), math.Abs(dz)) + 0.5)
	case Ceil2D:
		return math.Ceil(math.Sqrt(squared))
	case ATT:
		return math.Ceil(math.Sqrt(squared / 10))
	default:
		if squared < 1e-280 || squared > 1e280 { // the squares may have left float64's range
			return math.Hypot(math.Hypot(dx, dy), dz)
		}
		return math.Sqrt(squared)
	}
}

// geo is TSPLIB's GEO distance. The chord gives the same arc several times
// faster, so the defining formula decides only what lies close to an integer.
func (in *Instance) geo(i, j int) float64 {
	const doubt = 1e-5 // km; the two ways differ by under 10⁻⁷ wherever an integer is near
	arc := sphere.TSPLIBRadius * sphere.Angle(sphere.Chord(in.places[i], in.places[j]))
	if whole := math.Floor(arc); arc-whole > doubt && arc-whole < 1-doubt {
		return whole + 1
	}
	return geoByDefinition(in.points[i], in.points[j])
}

func geoByDefinition(a, b Point) float64 {
	latA, latB := sphere.TSPLIBRadians(a.X), sphere.TSPLIBRadians(b.X)
	q1 := math.Cos(sphere.TSPLIBRadians(a.Y) - sphere.TSPLIBRadians(b.Y))
	q2, q3 := math.Cos(latA-latB), math.Cos(latA+latB)
	cosine := 0.5 * (float64((1+q1)*q2) - float64((1-q1)*q3))
	return math.Floor(float64(sphere.TSPLIBRadius*math.Acos(max(-1, min(1, cosine)))) + 1)
}
