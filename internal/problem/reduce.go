package problem

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tourcut/tourcut/tsplib"
)

// Free stands for an end of a Route that the solver may choose.
const Free = -1

// A Route says what is wanted: a closed tour, or an open path. Start and End
// are cities or Free. An End implies a path, unless it is also the Start: that
// is a closed tour. The Start of a closed tour only says where to begin listing it.
type Route struct {
	Path       bool
	Start, End int
}

// Closed is the route of the plain travelling salesman problem.
func Closed() Route { return Route{Start: Free, End: Free} }

// A Reduction ties a Problem to the instance and route that it stands for.
// Cities keep their numbers. A path is closed through one more city, the hub,
// which is at no cost from every other and has a fixed edge to each given end.
type Reduction struct {
	Problem  *Problem
	Instance *tsplib.Instance
	Route    Route // with Path set exactly when the route is open
	Slack    int64 // for run.Settings

	scaling
}

// New reduces an instance and a route to a closed tour under integer costs. The
// same arguments always give the same Problem.
func New(inst *tsplib.Instance, route Route) (*Reduction, error) {
	if inst == nil || inst.Size() == 0 {
		return nil, errors.New("the instance has no cities")
	}
	n := inst.Size()
	for _, city := range [...]int{route.Start, route.End} {
		if city < Free || city >= n {
			return nil, fmt.Errorf("an end of the route, %d, is not within cities 0 to %d", city, n-1)
		}
	}
	if route.End != Free {
		route.Path = route.End != route.Start
	}
	p := &Problem{N: n, Asymmetric: !inst.Symmetric(), Sparse: !inst.Complete()}
	if route.Path && n > 1 {
		p.N++
	}
	r := &Reduction{Problem: p, Instance: inst, Route: route}
	if err := r.fixEdges(); err != nil {
		return nil, err
	}
	if inst.Points() != nil {
		r.scaleGeometry()
		r.setGeometricCosts()
	} else {
		r.scaleWeights()
		r.setListedCosts()
	}
	return r, nil
}

func (r *Reduction) hasHub() bool { return r.Problem.N > r.Instance.Size() }

// fixEdges lists the instance's fixed edges, each once, and those of the hub.
func (r *Reduction) fixEdges() error {
	p, n := r.Problem, r.Instance.Size()
	listed := map[Edge]bool{}
	for _, fixed := range r.Instance.Fixed {
		if min(fixed.From, fixed.To) < 0 || max(fixed.From, fixed.To) >= n || fixed.From == fixed.To {
			return fmt.Errorf("the fixed edge from %d to %d does not join two of the cities 0 to %d", fixed.From, fixed.To, n-1)
		}
		e := Edge{int32(fixed.From), int32(fixed.To)}
		if !p.Asymmetric && e.U > e.V {
			e.U, e.V = e.V, e.U
		}
		if !listed[e] {
			listed[e], p.Fixed = true, append(p.Fixed, e)
		}
	}
	if r.hasHub() && r.Route.Start != Free {
		p.Fixed = append(p.Fixed, Edge{int32(n), int32(r.Route.Start)})
	}
	if r.hasHub() && r.Route.End != Free {
		p.Fixed = append(p.Fixed, Edge{int32(r.Route.End), int32(n)})
	}
	return nil
}

// Order turns a feasible tour of the Problem into the order in which the user
// visits the cities. A closed tour begins at the Start, or else at city 0, and
// if symmetric runs towards the lower neighbour. A symmetric path with free ends
// begins at the lower one.
func (r *Reduction) Order(tour []int32) []int {
	if tour == nil {
		return nil
	}
	first := max(r.Route.Start, 0)
	if r.hasHub() {
		first = r.Instance.Size()
	}
	at := slices.Index(tour, int32(first))
	order := make([]int, len(tour))
	for k := range order {
		order[k] = int(tour[(at+k)%len(tour)])
	}
	if rest := order[1:]; len(rest) > 1 && !r.Problem.Asymmetric {
		backwards := rest[0] > rest[len(rest)-1]
		if r.hasHub() && r.Route.Start != Free {
			backwards = rest[0] != r.Route.Start
		} else if r.hasHub() && r.Route.End != Free {
			backwards = rest[0] == r.Route.End
		}
		if backwards {
			slices.Reverse(rest)
		}
	}
	if r.hasHub() {
		return order[1:]
	}
	return order
}

// Tour turns an order of the instance's cities into a tour of the Problem, for
// a solver to start from. It fails unless each city comes once. For a path the
// order is read as a cycle and opened at the given ends, so that a closed tour
// serves too; the result may still miss a road or a fixed edge.
func (r *Reduction) Tour(order []int) ([]int32, error) {
	if err := checkOrder(r.Instance, order); err != nil {
		return nil, err
	}
	tour := make([]int32, len(order), r.Problem.N)
	for k, city := range order {
		tour[k] = int32(city)
	}
	if !r.hasHub() {
		return tour, nil
	}
	start, end, last := int32(r.Route.Start), int32(r.Route.End), len(tour)-1
	if !r.Problem.Asymmetric && (tour[last] == start || tour[0] == end) {
		slices.Reverse(tour)
	}
	if start != Free {
		at := slices.Index(tour, start)
		tour = slices.Concat(tour[at:], tour[:at])
	}
	if at := slices.Index(tour, end); at >= 0 && start != Free {
		slices.Reverse(tour[at:])
	} else if at >= 0 {
		tour = slices.Concat(tour[at+1:], tour[:at+1])
	}
	return append(tour, int32(len(order))), nil
}

// Cycles turns the cycles of a relaxation into the instance's cities. The one
// through the hub becomes a path, listed from end to end.
func (r *Reduction) Cycles(cycles [][]int32) [][]int {
	var out [][]int
	for _, cycle := range cycles {
		if at := slices.Index(cycle, int32(r.Instance.Size())); at >= 0 {
			cycle = slices.Concat(cycle[at+1:], cycle[:at])
		}
		cities := make([]int, len(cycle))
		for k, city := range cycle {
			cities[k] = int(city)
		}
		out = append(out, cities)
	}
	return out
}
