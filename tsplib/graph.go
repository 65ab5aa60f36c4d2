package tsplib

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/tourcut/tourcut/internal/text"
)

// A WeightedEdge is a road and its length.
type WeightedEdge struct {
	From, To int
	Weight   float64
}

// A graph lists the roads out of city i at first[i]..first[i+1], by rising head.
type graph struct {
	first   []int
	heads   []int32
	weights []float64
}

func (g *graph) weight(i, j int) float64 {
	if k, found := slices.BinarySearch(g.heads[g.first[i]:g.first[i+1]], int32(j)); found {
		return g.weights[g.first[i]+k]
	}
	return math.Inf(1)
}

// FromEdges returns the instance on n cities that has only the given roads, in
// memory proportional to their number. Unless directed is set, a road also runs
// backwards when no edge is listed that way. Of several edges from one city to
// another the shortest counts, and an edge from a city to itself is ignored.
func FromEdges(n int, edges []WeightedEdge, directed bool) (*Instance, error) {
	in := &Instance{}
	if err := in.setEdges(n, edges, directed); err != nil {
		return nil, err
	}
	return in, nil
}

func (in *Instance) setEdges(n int, edges []WeightedEdge, directed bool) error {
	if err := checkSize(n, text.MaxCities); err != nil {
		return err
	}
	type arc struct {
		key    uint64 // tail, head, and a last bit for an arc that is only implied
		weight float64
	}
	arcs := make([]arc, 0, 2*len(edges))
	for _, e := range edges {
		switch {
		case min(e.From, e.To) < 0 || max(e.From, e.To) >= n:
			return fmt.Errorf("the edge from %d to %d is not within cities 0 to %d", e.From, e.To, n-1)
		case !(e.Weight >= -maxMagnitude):
			return badDistance(e.From, e.To, e.Weight)
		case e.From == e.To:
			continue
		}
		arcs = append(arcs, arc{uint64(e.From)<<32 | uint64(e.To)<<1, e.Weight})
		if !directed {
			arcs = append(arcs, arc{uint64(e.To)<<32 | uint64(e.From)<<1 | 1, e.Weight})
		}
	}
	slices.SortFunc(arcs, func(a, b arc) int {
		if a.key != b.key {
			return cmp.Compare(a.key, b.key)
		}
		return cmp.Compare(a.weight, b.weight)
	})
	g := &graph{first: make([]int, n+1)}
	for _, a := range slices.CompactFunc(arcs, func(a, b arc) bool { return a.key>>1 == b.key>>1 }) {
		if !math.IsInf(a.weight, 1) {
			g.first[a.key>>32+1]++
			g.heads = append(g.heads, int32(uint32(a.key)>>1))
			g.weights = append(g.weights, a.weight)
			in.fractional = in.fractional || a.weight != math.Floor(a.weight)
		}
	}
	for i := range n {
		g.first[i+1] += g.first[i]
	}
	in.n, in.graph, in.incomplete = n, g, len(g.heads) < n*(n-1)
	for i := 0; i < n && !in.asymmetric; i++ {
		for j, d := range in.Roads(i) {
			in.asymmetric = in.asymmetric || g.weight(j, i) != d
		}
	}
	return nil
}

// Roads yields each city that can be reached directly from city i, in rising
// order, with its distance. For an edge list it visits only the edges listed.
func (in *Instance) Roads(i int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		if g := in.graph; g != nil {
			for k := g.first[i]; k < g.first[i+1]; k++ {
				if !yield(int(g.heads[k]), g.weights[k]) {
					return
				}
			}
			return
		}
		for j := range in.n {
			var d float64
			if in.matrix != nil {
				d = in.matrix[i*in.n+j]
			} else {
				d = in.Distance(i, j)
			}
			if j != i && d <= math.MaxFloat64 && !yield(j, d) {
				return
			}
		}
	}
}
