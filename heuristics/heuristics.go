package heuristics

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"

	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/internal/run"
	"github.com/tourcut/tourcut/internal/search"
	"github.com/tourcut/tourcut/tsplib"
)

// A Method is a way to find a tour. Its value is its name on the command line.
type Method string

// The constructions build a tour and stop. The searches go on until the
// context's deadline, and stop by themselves if it has none.
const (
	Greedy       Method = "greedy"        // construction: nearest neighbour, the best of every start
	ExtraMileage Method = "extra-mileage" // construction: cheapest insertion
	VNS          Method = "vns"           // variable neighbourhood search
	Tabu         Method = "tabu"          // tabu search over 2-opt moves
	LK           Method = "lk"            // chained Lin–Kernighan
	Genetic      Method = "genetic"       // edge assembly crossover
	Heuristic    Method = "heuristic"     // LK or Genetic, chosen and sized for the time given
)

// A Refinement is a local search that ends at a local optimum of its moves.
type Refinement string

// The refinements.
const (
	TwoOpt   Refinement = "2opt"  // exchange two edges, always by the best move
	ThreeOpt Refinement = "3opt"  // exchange up to three edges
	OrOpt    Refinement = "oropt" // move up to three cities in a row
)

// Options control [Run]. The zero value is ready to use.
type Options struct {
	// Refine, if not empty, improves the method's tour.
	Refine Refinement
	// InitialTour lists each city once. If it is feasible, the result is no
	// longer. With Refine set, it takes the place of a construction.
	InitialTour []int
	// Threads is runtime.GOMAXPROCS if zero. The same instance, options and
	// number of threads give the same tour, unless the context ends the run.
	Threads int
	// Seed selects the random choices; zero is as good as any.
	Seed uint64
}

// A Tour is a closed route through every city.
type Tour struct {
	Order  []int   // each city once, beginning with city 0
	Length float64 // in the instance's own distances
}

// ErrNoTour says that no tour was found that keeps the fixed edges and avoids
// the missing roads. It does not prove that there is none.
var ErrNoTour = errors.New("no feasible tour was found")

const maxThreads = 4096

// Run finds a tour. If the context ends, it returns the best so far.
func Run(ctx context.Context, inst *tsplib.Instance, method Method, o Options) (Tour, error) {
	if o.Threads < 0 || o.Threads > maxThreads {
		return Tour{}, fmt.Errorf("the number of threads, %d, is not within 0 to %d", o.Threads, maxThreads)
	}
	r, err := problem.New(inst, problem.Closed())
	if err != nil {
		return Tour{}, err
	}
	s := run.Settings{Seed: o.Seed, Threads: cmp.Or(o.Threads, runtime.GOMAXPROCS(0))}
	if o.InitialTour != nil {
		if s.Initial, err = r.Tour(o.InitialTour); err != nil {
			return Tour{}, fmt.Errorf("initial tour: %w", err)
		}
	}
	outcome, err := search.Run(ctx, r.Problem, string(method), search.Options{Refine: string(o.Refine)}, s)
	if err != nil {
		return Tour{}, err
	}
	if outcome.Tour == nil {
		return Tour{}, ErrNoTour
	}
	order := r.Order(outcome.Tour)
	length, err := r.Measure(order)
	if err != nil {
		return Tour{}, err
	}
	return Tour{Order: order, Length: length.Float}, nil
}

// Refine improves a tour until no move of the given kind shortens it, or until
// the context ends. An infeasible tour is repaired first.
func Refine(ctx context.Context, inst *tsplib.Instance, order []int, by Refinement) (Tour, error) {
	if len(order) == 0 || by == "" {
		return Tour{}, errors.New("refining needs a tour and a refinement")
	}
	return Run(ctx, inst, Greedy, Options{Refine: by, InitialTour: order})
}
