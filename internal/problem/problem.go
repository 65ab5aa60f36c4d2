// Package problem is the solvers' view of an instance: a closed tour on cities
// 0..n−1 under integer costs. Real distances arrive here scaled and open paths
// arrive closed through a hub city, so that no solver knows of either.
package problem

import "math"

const (
	// MaxCost bounds the magnitude of the cost of every edge that exists.
	MaxCost int64 = 1 << 41
	// Absent is the cost of an edge that no tour may use. It is a marker and
	// not a penalty: a sum of many would overflow.
	Absent int64 = 1 << 56
)

// An Edge joins two cities; in an asymmetric problem it runs from U to V.
type Edge struct{ U, V int32 }

// A Point is a position in space; Z is zero in the plane.
type Point struct{ X, Y, Z float64 }

// A Problem is immutable once built, and safe for concurrent use.
type Problem struct {
	N          int
	Asymmetric bool
	Sparse     bool   // some Cost may be Absent
	Fixed      []Edge // edges that every tour must use
	// Edges, if not nil, lists every edge that is not Absent (one way, unless
	// Asymmetric). It is set for large, very sparse problems, where trying
	// all pairs would take too long.
	Edges []Edge

	// Points, if not nil, places cities 0..len(Points)−1 so that near cities
	// are cheap, in the sense of CostAtLeast. It is one short of N exactly when
	// the last city is the hub of an open path, which has no position.
	Points []Point
	// CostAtLeast, set with Points, does not decrease and never exceeds the
	// cost of two cities whose points lie the given Euclidean distance apart.
	CostAtLeast func(distance float64) int64

	// Costs come from the first of these that is set.
	Matrix  []int64 // row-major N×N
	Rounded bool    // Points' planar distance, rounded to nearest (TSPLIB's EUC_2D)
	Func    func(i, j int32) int64
}

// Cost returns the cost of going from i to j, where i ≠ j.
func (p *Problem) Cost(i, j int32) int64 {
	if p.Matrix != nil {
		return p.Matrix[int(i)*p.N+int(j)]
	}
	if p.Rounded {
		dx, dy := p.Points[i].X-p.Points[j].X, p.Points[i].Y-p.Points[j].Y
		// The conversions forbid a fused multiply-add, which could round otherwise.
		return int64(math.Sqrt(float64(dx*dx)+float64(dy*dy)) + 0.5)
	}
	return p.Func(i, j)
}

// Length returns the cost of a closed tour, and whether the tour is feasible:
// it visits each city once, uses no absent edge and uses every fixed one.
func (p *Problem) Length(tour []int32) (length int64, feasible bool) {
	if len(tour) != p.N {
		return 0, false
	}
	next := make([]int32, p.N) // successor plus one; zero while unvisited
	for k, city := range tour {
		if city < 0 || int(city) >= p.N || next[city] != 0 {
			return 0, false
		}
		next[city] = tour[(k+1)%p.N] + 1
	}
	for _, e := range p.Fixed {
		if next[e.U] != e.V+1 && (p.Asymmetric || next[e.V] != e.U+1) {
			return 0, false
		}
	}
	if p.N == 1 {
		return 0, true
	}
	for city, successor := range next {
		cost := p.Cost(int32(city), successor-1)
		if cost == Absent {
			return 0, false
		}
		length += cost
	}
	return length, true
}
