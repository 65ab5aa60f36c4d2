package neighbor

import (
	"context"
	"math"

	"github.com/tourcut/tourcut/internal/problem"
)

// An Index answers exact questions about the cheap edges out of a city: from
// its list where that is enough, and otherwise from the tree or by a scan.
// It is immutable and safe for concurrent use.
type Index struct {
	p       *problem.Problem
	tree    *Tree
	lists   Lists
	horizon []int64 // by city: its list holds every edge cheaper than this
}

// NewIndex returns nil if ctx ends first.
func NewIndex(ctx context.Context, p *problem.Problem, threads int) *Index {
	const k = 12
	x := &Index{p: p, horizon: make([]int64, p.N)}
	if len(p.Points) > 0 {
		if x.tree = NewTree(ctx, p.Points); x.tree == nil {
			return nil
		}
	}
	var ok bool
	if x.lists, ok = Build(ctx, p, Request{K: k, Threads: threads, Tree: x.tree}); !ok {
		return nil
	}
	for city := range int32(p.N) {
		if city%4096 == 0 && ctx.Err() != nil {
			return nil
		}
		switch list := x.lists.Of(city); {
		case int(city) < len(p.Points):
			at, farthest := positionOf(p.Points[city]), 0.0
			for _, other := range list {
				if int(other) < len(p.Points) {
					there := positionOf(p.Points[other])
					farthest = max(farthest, at.squaredDistance(&there))
				}
			}
			x.horizon[city] = p.CostAtLeast(math.Sqrt(farthest))
		case len(list) < k:
			x.horizon[city] = problem.Absent
		default:
			x.horizon[city] = p.Cost(city, list[k-1])
		}
	}
	return x
}

// NewPool returns a pool of all cities whose queries use the index.
func (x *Index) NewPool() *Pool {
	pool := NewPool(x.p, x.tree)
	pool.index = x
	return pool
}

// Cheaper appends the cities that cost less than bound to go to.
func (x *Index) Cheaper(cities []int32, from int32, bound int64) []int32 {
	bound = min(bound, problem.Absent)
	if bound <= x.horizon[from] {
		for _, city := range x.lists.Of(from) {
			if x.p.Cost(from, city) >= bound {
				break
			}
			cities = append(cities, city)
		}
		return cities
	}
	unplaced := 0
	if int(from) < len(x.p.Points) {
		at := positionOf(x.p.Points[from])
		cities, unplaced = x.cheaperBelow(cities, 0, from, &at, bound), len(x.p.Points)
	}
	for city := int32(unplaced); int(city) < x.p.N; city++ {
		if city != from && x.p.Cost(from, city) < bound {
			cities = append(cities, city)
		}
	}
	return cities
}

func (x *Index) cheaperBelow(cities []int32, index, from int32, at *position, bound int64) []int32 {
	n := &x.tree.nodes[index]
	if x.p.CostAtLeast(math.Sqrt(n.squaredDistance(at))) >= bound {
		return cities
	}
	if n.right != 0 {
		return x.cheaperBelow(x.cheaperBelow(cities, index+1, from, at, bound), n.right, from, at, bound)
	}
	for i := n.begin; i < n.end; i++ {
		if city := x.tree.sites[i].city; city != from && x.p.Cost(from, city) < bound {
			cities = append(cities, city)
		}
	}
	return cities
}
