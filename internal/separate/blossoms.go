package separate

import (
	"math"

	"github.com/tourcut/tourcut/internal/ineq"
)

// promisingSlack is how far from violated a blossom may be and still be tightened.
const promisingSlack = 0.1

// OddComponents appends blossoms whose handle is a component of the clearly
// fractional edges. On the shrunk graph a blossom is a comb of the cities.
func (f *Finder) OddComponents(dst []Violated, s *Support) []Violated {
	for _, margin := range [...]float64{tieTol, 0.1, 0.3} {
		s.components(margin, 1-margin, func(handle []int32) {
			dst = f.appendBlossom(dst, s, handle)
		})
		f.Work += int64(20 * s.n)
	}
	return dst
}

// Blossoms separates the blossoms of the shrunk graph. Under the capacities
// min(x, 1−x), the handle of a most violated one is a cut of a Gomory–Hu tree
// (Letchford, Reinelt and Theis, 2008). Such cuts split groups of nodes until
// each group is too well connected for a handle to pass through it. Neighbours
// are tried first, since the flow between them stays local.
func (f *Finder) Blossoms(dst []Violated, s *Support) []Violated {
	const maxCapacity = 0.98 // a handle of capacity c is violated by at most 1 − c
	var g graph
	for _, e := range s.edges {
		if capacity := min(e.X, 1-e.X); capacity > tieTol {
			g.edges = append(g.edges, Edge{e.U, e.V, capacity})
		}
	}
	g.index(s.n)
	group, tied, groups := make([]int32, s.n), make([]int32, s.n), int32(0)
	g.components(0, 1, func(nodes []int32) {
		dst = f.appendBlossom(dst, s, nodes)
		for _, v := range nodes {
			group[v], tied[v] = groups, v
		}
		groups++
	})
	root := func(v int32) int32 {
		for tied[v] != v {
			tied[v], v = tied[tied[v]], tied[tied[v]]
		}
		return v
	}
	w := &f.network
	w.reset(&g)
	split := func(source, sink int32) {
		if group[source] != group[sink] || root(source) == root(sink) {
			return
		}
		w.isSink[sink] = true
		if w.send(source, maxCapacity) {
			tied[root(source)] = root(sink)
		} else {
			for _, v := range w.reached {
				if group[v] == group[sink] {
					group[v] = groups
				}
			}
			groups++
			dst = f.appendBlossom(dst, s, w.reached)
		}
		w.isSink[sink] = false
		w.drain()
	}
	for _, e := range g.edges {
		split(e.U, e.V)
	}
	first := map[int32]int32{} // by group
	for v := range int32(s.n) {
		if other, known := first[group[v]]; known {
			split(v, other)
		}
		if _, known := first[group[v]]; !known {
			first[group[v]] = v
		}
	}
	f.Work, w.work = f.Work+w.work+int64(150*s.n), 0
	return dst
}

// appendBlossom takes as teeth the odd set of edges leaving the handle that
// minimises Σ (1 − x) over the teeth plus Σ x over the others. The blossom is
// violated by 1 less that sum.
func (f *Finder) appendBlossom(dst []Violated, s *Support, handle []int32) []Violated {
	if len(handle) < 3 {
		return dst
	}
	f.begin(s)
	f.addNodes(handle, inHandle)
	f.Work += int64(30 * len(handle))
	var teeth []int32
	sum, nearest, flipCost := 0.0, int32(-1), math.Inf(1)
	for _, u := range handle {
		for _, a := range s.out(u) {
			if f.Label[a.to].A != 0 {
				continue
			}
			sum += min(a.x, 1-a.x)
			if a.x > 0.5 {
				teeth = append(teeth, a.dart)
			}
			if cost := math.Abs(1 - 2*a.x); cost < flipCost {
				nearest, flipCost = a.dart, cost
			}
		}
	}
	if len(teeth)%2 == 0 {
		sum += flipCost
		teeth = toggle(teeth, nearest)
	}
	if sum > 1+promisingSlack || len(teeth) < 3 || len(teeth) > ineq.MaxDominoes {
		return dst
	}
	for _, dart := range teeth {
		f.addDomino([]int32{s.tail(dart)}, []int32{s.tail(dart ^ 1)})
	}
	return f.appendParity(dst, s, f.violation(s))
}

// toggle adds an item to an unordered list, or removes it if it is there.
func toggle(list []int32, item int32) []int32 {
	for k, other := range list {
		if other == item {
			list[k] = list[len(list)-1]
			return list[:len(list)-1]
		}
	}
	return append(list, item)
}
