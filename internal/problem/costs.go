package problem

import (
	"math"

	"github.com/tourcut/tourcut/internal/sphere"
	"github.com/tourcut/tourcut/tsplib"
)

// Sizes up to which costs are tabulated.
const (
	// GEO's distance takes several times as long as a look-up, even in 18 MB.
	geoMatrixCities = 1500
	// Haversine is quicker, and a larger table would be most of a solve's memory.
	haversineMatrixCities = 600
	// An edge list is searched for each cost, which a table of 8 MB beats.
	sparseMatrixCities = 1024
	// Beyond 128 MB, a second copy of the distances is not worth its memory.
	denseMatrixCities = 4096
)

// shrink is a factor that outweighs the rounding error, a few parts in 10¹⁶, of
// any way to compute the distance between two points.
const shrink = 1 - 1e-14

// setListedCosts serves matrices, edge lists and functions.
func (r *Reduction) setListedCosts() {
	p, inst, n := r.Problem, r.Instance, r.Instance.Size()
	p.Sparse = p.Sparse || r.dropped
	if n > sparseMatrixCities && p.Sparse {
		p.Edges = r.fewEdges()
	}
	if n > denseMatrixCities || p.Edges != nil {
		p.Func = r.withHub(r.costByDistance)
		return
	}
	p.Matrix = make([]int64, p.N*p.N)
	plain := r.factor == 1 && inst.Integral() && r.standIn == 0
	for i := range n {
		row := p.Matrix[i*p.N:][:n]
		if p.Sparse {
			for j := range row {
				row[j] = Absent
			}
			row[i] = 0
		}
		for j, d := range inst.Roads(i) {
			if plain {
				row[j] = int64(d)
			} else {
				row[j] = r.cost(d)
			}
		}
	}
}

// fewEdges lists the edges that exist, or returns nil if over one in eight does.
func (r *Reduction) fewEdges() []Edge {
	n, edges, arcs := r.Instance.Size(), []Edge{}, 0
	for i := range n {
		for j, d := range r.Instance.Roads(i) {
			if arcs++; (i < j || r.Problem.Asymmetric) && r.cost(d) != Absent {
				edges = append(edges, Edge{int32(i), int32(j)})
			}
		}
		if arcs > n*n/8 {
			return nil
		}
		if r.hasHub() {
			edges = append(edges, Edge{int32(i), int32(n)})
			if r.Problem.Asymmetric {
				edges = append(edges, Edge{int32(n), int32(i)})
			}
		}
	}
	return edges
}

func (r *Reduction) costByDistance(i, j int32) int64 {
	return r.cost(r.Instance.Distance(int(i), int(j)))
}

// withHub extends a cost function to the hub, if there is one.
func (r *Reduction) withHub(cost func(i, j int32) int64) func(i, j int32) int64 {
	if !r.hasHub() {
		return cost
	}
	hub := int32(r.Instance.Size())
	return func(i, j int32) int64 {
		if max(i, j) == hub {
			return 0
		}
		return cost(i, j)
	}
}

func (r *Reduction) setGeometricCosts() {
	p, metric := r.Problem, r.Instance.Metric()
	if metric == tsplib.Geo || metric == tsplib.Haversine {
		r.setSphericalCosts()
		return
	}
	// The factor is a power of two, so scaling the points scales distances exactly.
	points, planar := make([]Point, r.Instance.Size()), true
	for i, at := range r.Instance.Points() {
		points[i] = Point{at.X * r.factor, at.Y * r.factor, at.Z * r.factor}
		planar = planar && at.Z == 0
	}
	p.Points = points
	least := leastDistance(metric)
	if metric != tsplib.Euclidean && r.factor != 1 {
		// Integer distances too large for a cost; their rounding is at most 1.
		p.Func = r.withHub(r.costByDistance)
		p.CostAtLeast = func(d float64) int64 { return floorCost(least(d*shrink) - 2) }
		return
	}
	p.CostAtLeast = func(d float64) int64 { return floorCost(least(d * shrink)) }
	if metric == tsplib.Euclidean {
		r.roundedUp = 0.5
	}
	switch straight := metric == tsplib.Euc2D || metric == tsplib.Euc3D || metric == tsplib.Euclidean; {
	case straight && planar && !r.hasHub():
		p.Rounded = true
	case straight:
		p.Func = straightCost(points)
	case metric == tsplib.Ceil2D:
		p.Func = ceilingCost(points, 1)
	case metric == tsplib.ATT:
		p.Func = ceilingCost(points, 10)
	default:
		p.Func = r.withHub(r.costByDistance)
	}
}

// leastDistance returns the least that a metric, before its final rounding
// down, makes of two points a given straight distance apart.
func leastDistance(metric tsplib.Metric) func(float64) float64 {
	switch metric {
	case tsplib.Ceil2D:
		return math.Ceil
	case tsplib.ATT:
		return func(d float64) float64 { return math.Ceil(d / math.Sqrt(10)) }
	case tsplib.Max2D:
		return func(d float64) float64 { return d/math.Sqrt2 + 0.5 }
	case tsplib.Max3D:
		return func(d float64) float64 { return d/math.Sqrt(3) + 0.5 }
	default: // Euclidean, or Manhattan, which is no shorter
		return func(d float64) float64 { return d + 0.5 }
	}
}

func floorCost(c float64) int64 {
	if c >= float64(MaxCost) {
		return MaxCost
	}
	if c > 0 {
		return int64(c)
	}
	return 0
}

// straightCost rounds to nearest. The hub is the city that has no point, so one
// comparison serves as both the test for it and the bounds check.
func straightCost(points []Point) func(i, j int32) int64 {
	return func(i, j int32) int64 {
		if uint(i) >= uint(len(points)) || uint(j) >= uint(len(points)) {
			return 0
		}
		a, b := &points[i], &points[j]
		dx, dy, dz := a.X-b.X, a.Y-b.Y, a.Z-b.Z
		return int64(math.Sqrt(float64(dx*dx)+float64(dy*dy)+float64(dz*dz)) + 0.5)
	}
}

// ceilingCost is ⌈√(distance²/divisor)⌉ in the plane.
func ceilingCost(points []Point, divisor float64) func(i, j int32) int64 {
	return func(i, j int32) int64 {
		if uint(i) >= uint(len(points)) || uint(j) >= uint(len(points)) {
			return 0
		}
		dx, dy := points[i].X-points[j].X, points[i].Y-points[j].Y
		squared := float64(dx*dx) + float64(dy*dy)
		if divisor != 1 {
			squared /= divisor
		}
		d := math.Sqrt(squared)
		cost := int64(d)
		if float64(cost) < d {
			cost++
		}
		return cost
	}
}

// setSphericalCosts places the cities on a sphere whose radius is in units of
// cost. A chord then fixes its arc, so CostAtLeast loses only rounding error.
func (r *Reduction) setSphericalCosts() {
	p, n, geo := r.Problem, r.Instance.Size(), r.Instance.Metric() == tsplib.Geo
	places := make([]sphere.Vector, n)
	for i, at := range r.Instance.Points() {
		if geo {
			places[i] = sphere.At(sphere.TSPLIBRadians(at.X), sphere.TSPLIBRadians(at.Y))
		} else {
			places[i] = sphere.AtDegrees(at.X, at.Y)
		}
	}
	radius, offset, tabulated := sphere.MeanRadius*r.factor, 0.0, haversineMatrixCities
	cost := func(i, j int32) int64 { return int64(radius * sphere.Angle(sphere.Chord(places[i], places[j]))) }
	if geo {
		// GEO adds 1 before rounding down, and its arccosine errs by under 10⁻³ km.
		radius, offset, tabulated, cost = sphere.TSPLIBRadius, 1-1e-3, geoMatrixCities, r.costByDistance
	}
	p.Points = faceUp(places, radius)
	p.CostAtLeast = func(d float64) int64 {
		const turningError = 1e-14 // of a chord of the unit sphere, from faceUp
		angle := sphere.Angle(max(0, d/radius*shrink-turningError))
		return floorCost(max(radius*angle*shrink+offset, math.Ceil(offset)))
	}
	if n > tabulated {
		p.Func = r.withHub(cost)
		return
	}
	p.Matrix = make([]int64, p.N*p.N)
	for i := range n {
		for j := range i {
			c := cost(int32(i), int32(j))
			p.Matrix[i*p.N+j], p.Matrix[j*p.N+i] = c, c
		}
	}
}

// faceUp turns the sphere so that the middle of the places lies on the Z axis,
// with X to the east and Y to the north: X and Y alone are then a fair map.
func faceUp(places []sphere.Vector, radius float64) []Point {
	var sum sphere.Vector
	for _, v := range places {
		sum = sphere.Vector{X: sum.X + v.X, Y: sum.Y + v.Y, Z: sum.Z + v.Z}
	}
	sinLon, cosLon := math.Sincos(math.Atan2(sum.Y, sum.X))
	sinLat, cosLat := math.Sincos(math.Atan2(sum.Z, math.Hypot(sum.X, sum.Y)))
	points := make([]Point, len(places))
	for i, v := range places {
		out, east := cosLon*v.X+sinLon*v.Y, cosLon*v.Y-sinLon*v.X
		points[i] = Point{radius * east, radius * (cosLat*v.Z - sinLat*out), radius * (cosLat*out + sinLat*v.Z)}
	}
	return points
}
