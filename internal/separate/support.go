package separate

import (
	"math"

	"github.com/tourcut/tourcut/internal/buffer"
	"github.com/tourcut/tourcut/internal/ineq"
)

// A Support is a fractional tour prepared for separation. Between calls of
// Load, any number of Finders may read it at once.
//
// Its shrunk graph merges u and v whenever x(u,v) = 1 and some third node w has
// x(u,w) + x(v,w) = 1 (Padberg and Rinaldi, 1990). That loses no violated
// subtour or domino-parity inequality, and leaves of a path of 1-edges a single
// edge. A node of the shrunk graph is a set of cities with one representative;
// nodes are numbered in the order of their representatives.
type Support struct {
	cities graph
	graph

	node []int32 // by city
	rank []int32 // by city, and one more: how many representatives precede it
	size []int32 // by node: its number of cities

	runs     []ineq.Span // the maximal spans of cities that share a node, in order
	firstRun []int32     // by node: one of its runs
	nextRun  []int32     // by run: another run of its node, or −1

	spare                   graph
	leader, into, slot, rep []int32
	weight                  []float64
}

// Load replaces the point by the given edges on n cities. Parallel edges add up.
func (s *Support) Load(n int, edges []Edge) {
	s.begin(n, edges)
	s.findPaths()
	s.finish()
}

// LoadMerged is like Load, but first merges each city into its leader, which
// must lead itself. Cuts found afterwards are violated still, but may be missed.
func (s *Support) LoadMerged(n int, edges []Edge, leader []int32) {
	s.begin(n, edges)
	s.leader = append(s.leader[:0], leader...)
	s.contract()
	s.findPaths()
	s.finish()
}

// loadForSubtours shrinks a copy of another support further, by merging the ends
// of every edge that holds half their weight. That keeps some violated subtour
// inequality if there is one, but no other cut.
func (s *Support) loadForSubtours(from *Support) {
	s.cities = from.cities
	s.node, s.rep = append(s.node[:0], from.node...), append(s.rep[:0], from.rep...)
	s.edges = append(s.edges[:0], from.edges...)
	s.index(from.n)
	for before := math.MaxInt; s.n > 2 && s.n < before-before/16; {
		before = s.n
		s.resetLeaders()
		paired := buffer.Zeroed(s.slot, s.n)
		s.slot = paired
		for _, e := range s.edges {
			if e.X > 1-zeroTol && paired[e.U]+paired[e.V] == 0 && s.hasDegreeTwo(e.U) && s.hasDegreeTwo(e.V) {
				s.leader[e.V], paired[e.U], paired[e.V] = e.U, 1, 1
			}
		}
		s.contract()
	}
	s.renumber()
}

func (s *Support) begin(n int, edges []Edge) {
	s.cities.edges = s.cities.edges[:0]
	for _, e := range edges {
		if e.X > zeroTol && e.U != e.V {
			s.cities.edges = append(s.cities.edges, e)
		}
	}
	s.cities.index(n)
	s.node, s.rep = buffer.Sized(s.node, n), buffer.Sized(s.rep, n)
	for v := range int32(n) {
		s.node[v], s.rep[v] = v, v
	}
	s.edges = append(s.edges[:0], s.cities.edges...)
	s.index(n)
}

func (s *Support) finish() {
	s.contract()
	for s.findTriangles() {
		s.contract()
	}
	s.renumber()
}

// Nodes returns the size of the shrunk graph.
func (s *Support) Nodes() int { return s.n }

func isOne(x float64) bool { return math.Abs(x-1) < tieTol }

func (s *Support) resetLeaders() {
	s.leader = buffer.Sized(s.leader, s.n)
	for v := range s.leader {
		s.leader[v] = int32(v)
	}
}

func (s *Support) hasDegreeTwo(v int32) bool {
	sum := 0.0
	for _, a := range s.out(v) {
		sum += a.x
	}
	return isOne(sum - 1)
}

// findPaths gives the inner nodes of each path of 1-edges to one of its ends.
func (s *Support) findPaths() {
	s.resetLeaders()
	inner := func(v int32) bool {
		out := s.out(v)
		return len(out) == 2 && isOne(out[0].x) && isOne(out[1].x)
	}
	for end := range int32(s.n) {
		if inner(end) || !s.hasDegreeTwo(end) {
			continue
		}
		for _, a := range s.out(end) {
			for inner(a.to) && s.leader[a.to] == a.to {
				s.leader[a.to] = end
				if out := s.out(a.to); out[0].dart == a.dart^1 {
					a = out[1]
				} else {
					a = out[0]
				}
			}
		}
	}
}

// findTriangles pairs up nodes by the shrinking rule and reports whether it found any.
func (s *Support) findTriangles() (found bool) {
	s.resetLeaders()
	s.weight = buffer.Zeroed(s.weight, s.n)
	paired := buffer.Zeroed(s.slot, s.n)
	s.slot = paired
	for _, e := range s.edges {
		if !isOne(e.X) || paired[e.U]+paired[e.V] > 0 || !s.hasDegreeTwo(e.U) || !s.hasDegreeTwo(e.V) {
			continue
		}
		safe := false
		for _, v := range [2]int32{e.U, e.V} {
			for _, a := range s.out(v) {
				s.weight[a.to] += a.x
				safe = safe || a.to != e.U && a.to != e.V && isOne(s.weight[a.to])
			}
		}
		for _, v := range [2]int32{e.U, e.V} {
			for _, a := range s.out(v) {
				s.weight[a.to] = 0
			}
		}
		if safe {
			if len(s.out(e.U)) < len(s.out(e.V)) {
				e.U, e.V = e.V, e.U
			}
			s.leader[e.V], paired[e.U], paired[e.V], found = e.U, 1, 1, true
		}
	}
	return found
}

// contract merges each node into its leader, which keeps its representative.
// Leaders stay in order, and so do representatives.
func (s *Support) contract() {
	s.into = buffer.Sized(s.into, s.n)
	count := int32(0)
	for v, leader := range s.leader {
		if int(leader) == v {
			s.into[v], s.rep[count] = count, s.rep[v]
			count++
		}
	}
	for v, leader := range s.leader {
		s.into[v] = s.into[leader]
	}
	for city, v := range s.node {
		s.node[city] = s.into[v]
	}
	s.spare.edges = s.spare.edges[:0]
	for _, e := range s.edges {
		if u, v := s.into[e.U], s.into[e.V]; u != v {
			s.spare.edges = append(s.spare.edges, Edge{u, v, e.X})
		}
	}
	s.spare.index(int(count))
	s.edges = s.edges[:0]
	s.slot = buffer.Filled(s.slot, int(count), -1)
	for u := range count {
		start := int32(len(s.edges))
		for _, a := range s.spare.out(u) {
			switch {
			case a.to < u:
			case s.slot[a.to] >= start:
				s.edges[s.slot[a.to]].X += a.x
			default:
				s.slot[a.to] = int32(len(s.edges))
				s.edges = append(s.edges, Edge{u, a.to, a.x})
			}
		}
	}
	s.index(int(count))
}

// renumber builds the tables that carry sets between cities and nodes.
func (s *Support) renumber() {
	s.rank = buffer.Sized(s.rank, s.cities.n+1)
	s.size = buffer.Zeroed(s.size, s.n)
	s.firstRun = buffer.Filled(s.firstRun, s.n, -1)
	s.runs, s.nextRun = s.runs[:0], s.nextRun[:0]
	s.rank[0] = 0
	for k, v := range s.node {
		city := int32(k)
		s.size[v]++
		s.rank[city+1] = s.rank[city]
		if s.rep[v] == city {
			s.rank[city+1]++
		}
		if city > 0 && s.node[city-1] == v {
			s.runs[len(s.runs)-1].Hi++
			continue
		}
		s.nextRun = append(s.nextRun, s.firstRun[v])
		s.firstRun[v] = int32(len(s.runs))
		s.runs = append(s.runs, ineq.Span{Lo: city, Hi: city + 1})
	}
}
