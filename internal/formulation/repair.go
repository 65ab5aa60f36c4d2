package formulation

import (
	"cmp"
	"math"
	"slices"

	"github.com/tourcut/tourcut/internal/neighbor"
	"github.com/tourcut/tourcut/internal/problem"
)

// patch joins cycles into a tour, each to those before it by the cheapest
// exchange of two edges (Karp, 1979). It returns nil if there is no cycle, or
// if fixed and absent edges leave no exchange.
func patch(p *problem.Problem, cycles [][]int32) []int32 {
	if len(cycles) == 0 {
		return nil
	}
	fixed := map[problem.Edge]bool{}
	for _, e := range p.Fixed {
		fixed[e] = true
		if !p.Asymmetric {
			fixed[problem.Edge{U: e.V, V: e.U}] = true
		}
	}
	tour, waiting := cycles[0], slices.Clone(cycles[1:])
	for refused := 0; len(waiting) > 0; {
		cycle := waiting[0]
		waiting = waiting[1:]
		joined, added := join(p, tour, cycle, fixed)
		if !p.Asymmetric {
			backwards := slices.Clone(cycle)
			slices.Reverse(backwards)
			if other, cost := join(p, tour, backwards, fixed); cost < added {
				joined = other
			}
		}
		if joined != nil {
			tour, refused = joined, 0
			continue
		}
		if waiting, refused = append(waiting, cycle), refused+1; refused >= len(waiting) {
			return nil
		}
	}
	return tour
}

// join returns the cheapest splice of two cycles and what it adds, or nil.
func join(p *problem.Problem, a, b []int32, fixed map[problem.Edge]bool) (joined []int32, added int64) {
	added = math.MaxInt64
	bestA, bestB, edgesB := -1, -1, edgesOf(b)
	for i, e := range edgesOf(a) {
		for k, f := range edgesB {
			there, back := p.Cost(e.U, f.V), p.Cost(f.U, e.V)
			cost := there + back - p.Cost(e.U, e.V) - p.Cost(f.U, f.V)
			if cost < added && there != problem.Absent && back != problem.Absent && !fixed[e] && !fixed[f] {
				added, bestA, bestB = cost, i+1, k+1
			}
		}
	}
	if bestA < 0 {
		return nil, added
	}
	return slices.Concat(a[:bestA], b[bestB:], b[:bestB], a[bestA:]), added
}

// roundToTour makes a permutation from a fractional point: it takes the fixed
// edges and then the others by falling value and rising cost while they form
// paths, and goes from each path's end to the nearest start of another.
func roundToTour(p *problem.Problem, tree *neighbor.Tree, g *graph, x []float64) []int32 {
	var support []int32
	for k := range g.edges {
		if x[k] > 1e-6 {
			support = append(support, int32(k))
		}
	}
	cost := func(k int32) int64 { return p.Cost(g.edges[k].U, g.edges[k].V) }
	slices.SortStableFunc(support, func(a, b int32) int { return cmp.Or(cmp.Compare(x[b], x[a]), cmp.Compare(cost(a), cost(b))) })
	f := newFragments(p.N, g.directed)
	for _, e := range p.Fixed {
		f.link(e)
	}
	for _, k := range support {
		f.link(g.edges[k])
	}
	starts := neighbor.NewPool(p, tree)
	starts.Fill(f.mayEnter)
	city := int32(0)
	for !f.mayEnter(city) {
		city++
	}
	tour := make([]int32, 0, p.N)
	for ; city >= 0; city = starts.Cheapest(tour[len(tour)-1]) {
		starts.Remove(city)
		starts.Remove(f.otherEnd[city])
		tour = f.appendPath(tour, city)
	}
	return tour
}

// fragments are disjoint paths that cover the cities.
type fragments struct {
	directed bool
	links    [][2]int32 // by city, −1 for none; successor and predecessor if directed
	otherEnd []int32    // by end of a path
}

func newFragments(n int, directed bool) *fragments {
	f := &fragments{directed, make([][2]int32, n), make([]int32, n)}
	for city := range int32(n) {
		f.links[city], f.otherEnd[city] = [2]int32{-1, -1}, city
	}
	return f
}

func (f *fragments) mayEnter(city int32) bool { return f.links[city][1] < 0 }

// link adds an edge if the paths stay paths.
func (f *fragments) link(e problem.Edge) {
	free := func(city int32, slot int) *int32 {
		if !f.directed {
			slot = 0
			if f.links[city][0] >= 0 {
				slot = 1
			}
		}
		return &f.links[city][slot]
	}
	from, to := free(e.U, 0), free(e.V, 1)
	if *from >= 0 || *to >= 0 || f.otherEnd[e.U] == e.V {
		return
	}
	*from, *to = e.V, e.U
	a, b := f.otherEnd[e.U], f.otherEnd[e.V]
	f.otherEnd[a], f.otherEnd[b] = b, a
}

func (f *fragments) appendPath(tour []int32, start int32) []int32 {
	for previous, city := int32(-1), start; city >= 0; {
		tour = append(tour, city)
		next := f.links[city][0]
		if !f.directed && next == previous {
			next = f.links[city][1]
		}
		previous, city = city, next
	}
	return tour
}
