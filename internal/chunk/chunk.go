// Package chunk separates a point from the graphical travelling-salesman
// polyhedron of a small graph, whose points are the closed walks through all
// nodes. It is the engine of local cuts.
//
// The point x lies in the polyhedron exactly if walks y can be packed under it,
// Σ λ(y)·y ≤ x, with Σ λ ≥ 1. If they cannot, the packing's optimal duals a
// satisfy a·y ≥ 1 for all walks and a·x < 1, and being a vertex they give a
// facet. packing.go solves that LP by column generation. Most points are inside,
// and then the few walks of tight.go suffice to show it; only for the others
// does walks.go describe all walks.
package chunk

import "math"

// The limits of a Graph.
const (
	MaxNodes = 32
	MaxEdges = 60
)

const (
	tol = 1e-9
	// minShortfall is how far below 1 the packing must end for a cut to be worth having.
	minShortfall = 2e-3
	// maxLeast bounds a cut's right-hand side, so that its weights fit a byte.
	maxLeast = 250
)

// An Edge has the value X in the point.
type Edge struct {
	U, V int
	X    float64
}

// A Graph is simple and connected. Node 0 stands for the rest of a larger graph;
// at every other node the values add up to 2.
type Graph struct {
	Nodes int
	Edges []Edge
}

// A walk says how often it uses each edge.
type walk [MaxEdges]uint8

// An oracle finds a lightest walk among those it knows, and returns its weight.
type oracle func(weights []float64, lightest *walk) float64

// A Separator holds the workspace. The zero value is ready.
type Separator struct {
	// Work grows with the effort spent, by about one per nanosecond.
	Work int64

	packing packing
	tight   tightWalks
	all     diagram
}

// Separate returns whole weights, by edge, under which every closed walk through
// all nodes weighs at least least while the point weighs less. It returns nil if
// it finds none.
func (s *Separator) Separate(g Graph) (weights []int, least int) {
	defer func() {
		s.Work += s.packing.work + s.tight.work + s.all.work
		s.packing.work, s.tight.work, s.all.work = 0, 0, 0
	}()
	s.packing.reset(g)
	if !s.tight.list(g) || !s.packing.fallsShort(s.tight.lightest) ||
		!s.all.build(g) || !s.packing.fallsShort(s.all.lightest) {
		return nil, 0
	}
	duals := s.packing.duals()
	scale := commonDenominator(duals)
	rounded, value := make([]float64, len(duals)), 0.0
	for k, a := range duals {
		rounded[k] = max(0, math.Round(a*scale))
		weights, value = append(weights, int(rounded[k])), value+rounded[k]*g.Edges[k].X
	}
	// Sums of small whole numbers are exact, so this alone makes the cut valid.
	lightest := s.all.lightest(rounded, new(walk))
	if value > lightest*(1-minShortfall/2) || lightest > maxLeast {
		return nil, 0
	}
	return weights, int(lightest)
}

// commonDenominator returns the least factor that makes the values whole, or else
// one that rounds them well enough.
func commonDenominator(values []float64) float64 {
	scale := 1.0
	for k := 0; k < len(values) && scale < maxLeast-20; k++ {
		if scaled := values[k] * scale; math.Abs(scaled-math.Round(scaled)) > 1e-5 {
			scale, k = scale+1, -1
		}
	}
	return scale
}
