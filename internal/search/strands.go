package search

import (
	"slices"

	"github.com/tourcut/tourcut/internal/problem"
)

// strands divides the cities into the paths that the fixed edges make, which a
// construction places whole. A city with no fixed edge is a strand by itself.
type strands struct {
	p     *problem.Problem
	paths [][]int32
	of    []int32 // by city: its strand
	// spare is the order for when time has run out, and so is found beforehand:
	// along a space-filling curve if there are points.
	spare []int32
}

// newStrands numbers the strands by their first cities. It leaves out a fixed
// edge that would make a fork or a cycle.
func newStrands(p *problem.Problem) *strands {
	links := slices.Repeat([][2]int32{{noNode, noNode}}, p.N)
	otherEnd := identity(p.N)
	// If p is asymmetric, a city's links are its predecessor and its successor.
	free := func(city int32, side int) int {
		if !p.Asymmetric && links[city][side] != noNode {
			side = 1 - side
		}
		if links[city][side] != noNode {
			return -1
		}
		return side
	}
	for _, e := range p.Fixed {
		if out, in := free(e.U, 1), free(e.V, 0); out >= 0 && in >= 0 && e.U != e.V && otherEnd[e.U] != e.V {
			links[e.U][out], links[e.V][in] = e.V, e.U
			u, v := otherEnd[e.U], otherEnd[e.V]
			otherEnd[u], otherEnd[v] = v, u
		}
	}
	s := &strands{p: p, of: slices.Repeat([]int32{noNode}, p.N), paths: make([][]int32, 0, p.N)}
	store := make([]int32, 0, p.N)
	for first := range int32(p.N) {
		if s.of[first] != noNode || free(first, 0) < 0 {
			continue
		}
		begin := len(store)
		for previous, city := noNode, first; city != noNode; previous, city = city, links[city][0]^links[city][1]^previous {
			store, s.of[city] = append(store, city), int32(len(s.paths))
		}
		s.paths = append(s.paths, store[begin:])
	}
	s.spare = identity(p.N)
	sortAlongCurve(p.Points, s.spare[:len(p.Points)], 0)
	return s
}

// exit returns the city at which the strand entered at a city is left, or
// noNode if it cannot be entered there.
func (s *strands) exit(entry int32) int32 {
	if len(s.p.Fixed) == 0 {
		return entry
	}
	switch path := s.paths[s.of[entry]]; {
	case entry == path[0]:
		return path[len(path)-1]
	case entry == path[len(path)-1] && !s.p.Asymmetric:
		return path[0]
	}
	return noNode
}

// expand turns a list of entries into a tour.
func (s *strands) expand(entries []int32) []int32 {
	tour := make([]int32, 0, s.p.N)
	for _, entry := range entries {
		path := s.paths[s.of[entry]]
		if tour = append(tour, path...); entry != path[0] {
			slices.Reverse(tour[len(tour)-len(path):])
		}
	}
	return tour
}

// complete appends the strands that entries lacks.
func (s *strands) complete(entries []int32) []int32 {
	if len(entries) == len(s.paths) {
		return entries
	}
	placed := make([]bool, len(s.paths))
	for _, entry := range entries {
		placed[s.of[entry]] = true
	}
	for _, city := range s.spare {
		if strand := s.of[city]; !placed[strand] {
			placed[strand], entries = true, append(entries, s.paths[strand][0])
		}
	}
	return entries
}

// cost is the problem's, with a penalty for an absent edge that can be summed.
func (s *strands) cost(from, to int32) int64 {
	if from == to {
		return 0
	}
	if cost := s.p.Cost(from, to); cost != problem.Absent {
		return cost
	}
	return penaltyFor(s.p.N)
}
