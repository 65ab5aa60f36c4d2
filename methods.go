package tourcut

import (
	"context"
	"slices"

	"github.com/tourcut/tourcut/internal/exact"
	"github.com/tourcut/tourcut/internal/formulation"
	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/internal/run"
	"github.com/tourcut/tourcut/internal/search"
)

// A Method is a way to solve an instance. Its value is its name on the command line.
type Method string

// The tuned solvers.
const (
	Exact     Method = "exact"     // branch-and-cut, with every bound proven in integers
	Heuristic Method = "heuristic" // the best tour for the time given; without a limit it stops by itself
)

// The classic formulations, each solved as an integer program.
const (
	Degree             Method = "degree"              // no subtour constraints: a relaxation
	Loop               Method = "loop"                // solve, forbid the subtours found, and solve again
	MTZ                Method = "mtz"                 // Miller, Tucker and Zemlin's order variables
	MTZLazy            Method = "mtz-lazy"            // the same rows, added when violated
	MTZIndicator       Method = "mtz-indicator"       // the same as indicator constraints
	GG                 Method = "gg"                  // Gavish and Graves's single-commodity flow
	Callback           Method = "callback"            // subtours cut off at integer points of one tree
	CallbackFractional Method = "callback-fractional" // and at fractional points too
)

// The constructions, searches and matheuristics, which seek a tour and not a proof.
const (
	Greedy       Method = "greedy"        // nearest neighbour, the best of every start
	ExtraMileage Method = "extra-mileage" // cheapest insertion
	VNS          Method = "vns"           // variable neighbourhood search
	Tabu         Method = "tabu"          // tabu search over 2-opt moves
	LK           Method = "lk"            // chained Lin–Kernighan
	Genetic      Method = "genetic"       // edge assembly crossover
	HardFixing   Method = "hard-fixing"   // fix most of the tour's edges and solve the rest
	SoftFixing   Method = "soft-fixing"   // local branching
)

// Methods lists every method.
func Methods() []Method {
	methods := make([]Method, len(engines))
	for i, e := range engines {
		methods[i] = e.method
	}
	return methods
}

type engine func(context.Context, *problem.Problem, *Options, run.Settings) (run.Outcome, error)

var engines = []struct {
	method Method
	run    engine
}{
	{Exact, runExact}, {Heuristic, runSearch},

	{Degree, runFormulation}, {Loop, runFormulation},
	{MTZ, runFormulation}, {MTZLazy, runFormulation}, {MTZIndicator, runFormulation}, {GG, runFormulation},
	{Callback, runFormulation}, {CallbackFractional, runFormulation},

	{Greedy, runSearch}, {ExtraMileage, runSearch},
	{VNS, runSearch}, {Tabu, runSearch}, {LK, runSearch}, {Genetic, runSearch},
	{HardFixing, runFormulation}, {SoftFixing, runFormulation},
}

// engine returns nil for an unknown method.
func (m Method) engine() engine {
	for _, e := range engines {
		if e.method == m {
			return e.run
		}
	}
	return nil
}

// refines reports whether the method's engine applies Options.Refine to its own tour.
func (m Method) refines() bool {
	return slices.Contains([]Method{Heuristic, Greedy, ExtraMileage, VNS, Tabu, LK, Genetic}, m)
}

func runExact(ctx context.Context, p *problem.Problem, o *Options, s run.Settings) (run.Outcome, error) {
	return exact.Solve(ctx, p, exact.Options{NoFirstTour: o.NoFirstTour, Proof: o.Proof, Checkpoint: o.Checkpoint}, s)
}

func runSearch(ctx context.Context, p *problem.Problem, o *Options, s run.Settings) (run.Outcome, error) {
	return search.Run(ctx, p, string(o.Method), search.Options{Refine: string(o.Refine)}, s)
}

func runFormulation(ctx context.Context, p *problem.Problem, o *Options, s run.Settings) (run.Outcome, error) {
	return formulation.Run(ctx, p, string(o.Method), formulation.Options{
		NoFirstTour: o.NoFirstTour,
		FixShare:    o.FixShare, FixStep: o.FixStep,
		Radius: o.Radius, RadiusStep: o.RadiusStep, Slice: o.Slice,
	}, s)
}
