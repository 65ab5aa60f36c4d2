package cuts

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/tourcut/tourcut/internal/ineq"
	"github.com/tourcut/tourcut/internal/separate"
)

// An Edge joins cities U and V, with the value X.
type Edge struct {
	U, V int32
	X    float64
}

// A Graph is a fractional tour of the cities 0 to N−1. Edges of value zero may
// be left out.
type Graph struct {
	N     int
	Edges []Edge
}

// A Domino is a pair of disjoint non-empty sets of cities, each sorted, that
// together leave out some city. A tooth of a comb is one: its parts inside and
// outside the handle.
type Domino struct{ A, B []int32 }

// A Cut is the domino-parity inequality Σ Coefficient(u,v)·x(u,v) ≥ RHS()
// (Letchford, 2000). The number of dominoes is odd.
type Cut struct {
	Handle   []int32 // sorted
	Dominoes []Domino
}

// RHS returns 3p + 1 for p dominoes.
func (c Cut) RHS() int { return ineq.RHS(len(c.Dominoes)) }

// Coefficient counts the dominoes in which u and v lie in different parts (A, B
// or neither). It adds one if the edge crosses an odd number of these borders:
// the handle's, and that between A and B of each domino.
func (c Cut) Coefficient(u, v int32) int {
	splits := func(set []int32) bool {
		_, hasU := slices.BinarySearch(set, u)
		_, hasV := slices.BinarySearch(set, v)
		return hasU != hasV
	}
	count, odd := 0, splits(c.Handle)
	for _, d := range c.Dominoes {
		a, b := splits(d.A), splits(d.B)
		if a || b {
			count++
		}
		odd = odd != (a && b)
	}
	if odd {
		count++
	}
	return count
}

// A Finder keeps its workspace between calls. The zero value is ready; it
// serves one goroutine at a time. Results belong to the caller.
type Finder struct {
	edges   []separate.Edge
	support separate.Support
	finder  separate.Finder
	parity  separate.Parity
}

// Components returns the connected components of g, or nil if there is only one.
func (f *Finder) Components(g Graph) [][]int32 {
	component := make([]int32, g.N)
	for v := range component {
		component[v] = int32(v)
	}
	root := func(v int32) int32 {
		for component[v] != v {
			component[v] = component[component[v]]
			v = component[v]
		}
		return v
	}
	for _, e := range g.Edges {
		if u, v := root(e.U), root(e.V); e.X > 1e-9 {
			component[max(u, v)] = min(u, v)
		}
	}
	var sets [][]int32
	index := make([]int, g.N)
	for v := range int32(g.N) {
		if root(v) == v {
			index[v], sets = len(sets), append(sets, nil)
		}
		sets[index[root(v)]] = append(sets[index[root(v)]], v)
	}
	if len(sets) < 2 {
		return nil
	}
	return sets
}

// Subtours returns sorted sets S with x(δ(S)) < 2 − 10⁻⁵, each the smaller side
// of its cut. It is exact: if it returns none, there is none.
func (f *Finder) Subtours(g Graph) [][]int32 {
	s := f.load(g)
	var sets [][]int32
	for _, cut := range distinct(f.finder.Subtours(f.finder.Components(nil, s), s, 1e-5)) {
		sets = append(sets, cut.Handle.Cities())
	}
	return sets
}

// Blossoms returns violated blossoms and combs. It shrinks g, separates blossoms
// there exactly, and improves each by moving cities between its sets.
func (f *Finder) Blossoms(g Graph) []Cut {
	return export(f.finder.Blossoms(nil, f.load(g)))
}

// DominoParity returns violated domino-parity inequalities. It is meant for a
// graph with no violated subtour, and finds most when that graph is planar.
func (f *Finder) DominoParity(g Graph) []Cut {
	rng := rand.New(rand.NewPCG(0, 0))
	return export(f.parity.Separate(context.Background(), nil, f.load(g), separate.Team{&f.finder}, rng, 1, 1, 4))
}

func (f *Finder) load(g Graph) *separate.Support {
	f.edges = f.edges[:0]
	for _, e := range g.Edges {
		f.edges = append(f.edges, separate.Edge(e))
	}
	f.support.Load(g.N, f.edges)
	return &f.support
}

func distinct(found []separate.Violated) (cuts []*ineq.Cut) {
	seen := map[uint64]bool{}
	for _, v := range found {
		if !seen[v.Cut.Hash] {
			seen[v.Cut.Hash], cuts = true, append(cuts, v.Cut)
		}
	}
	return cuts
}

func export(found []separate.Violated) (cuts []Cut) {
	for _, cut := range distinct(found) {
		c := Cut{Handle: cut.Handle.Cities()}
		for _, d := range cut.Dominoes {
			c.Dominoes = append(c.Dominoes, Domino{d.A.Cities(), d.B.Cities()})
		}
		cuts = append(cuts, c)
	}
	return cuts
}
