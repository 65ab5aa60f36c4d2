package tourcut

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/tourcut/tourcut/internal/problem"
)

// A Refinement is a local search that ends at a local optimum of its moves.
type Refinement string

// The refinements.
const (
	TwoOpt   Refinement = "2opt"  // exchange two edges
	ThreeOpt Refinement = "3opt"  // exchange three edges
	OrOpt    Refinement = "oropt" // move a short run of cities
)

// maxThreads keeps a mistyped count from exhausting memory.
const maxThreads = 4096

// Options control a solve. The zero value asks for a proven shortest closed
// tour, on every core. The time limit is the context's deadline.
type Options struct {
	// Method is Exact if empty.
	Method Method
	// Refine improves the tour of a construction or a search; an InitialTour
	// then takes the construction's place. With a method that solves LPs, it
	// improves the InitialTour before the method starts.
	Refine Refinement

	// Path asks for an open path, which does not return to its first city.
	Path bool
	// Start and End, if not nil, are the first and last city, as in
	// Start: new(3). An End implies Path, unless it is also the Start.
	Start, End *int

	// Gap lets a method with a bound stop once Result.Gap is at most this.
	Gap float64
	// Threads is runtime.GOMAXPROCS if zero. The same instance, options and
	// number of threads give the same tour, unless a limit stops the solve.
	Threads int
	// Seed selects the random choices; zero is as good as any.
	Seed uint64
	// MemoryLimit is in bytes, and zero for none. Exact stops with its best tour
	// and bound before passing it, and a formulation too large for it is refused.
	MemoryLimit int64

	// InitialTour lists each city once, as a tour to start from.
	InitialTour []int
	// NoFirstTour keeps Exact and the formulations from starting with a
	// heuristic tour, for fair comparisons.
	NoFirstTour bool

	// Proof receives a certificate of the result. It needs the method Exact.
	Proof io.Writer
	// Checkpoint names a file to which the search is saved now and then, and
	// from which it resumes if the file exists. It needs the method Exact.
	Checkpoint string

	// FixShare is the share of the tour's edges that HardFixing fixes at first
	// (0.9 if zero), and FixStep how far it falls after a round without gain
	// (0.2 if zero).
	FixShare, FixStep float64
	// Radius is how many of the tour's edges SoftFixing may exchange at first,
	// and RadiusStep how far it grows after a round without gain. Slice is the
	// time for one round of either matheuristic. Zero leaves each to the method.
	Radius, RadiusStep int
	Slice              time.Duration

	// Progress, if not nil, is called when the tour, the bound or the tree
	// changes, by one goroutine at a time. The solve waits while it runs.
	Progress func(Progress)
	// TimePhases fills Stats.Phases, and gives the solve's goroutines the pprof
	// label "phase" in place of the labels that they had.
	TimePhases bool
}

// Validate reports the first option that no instance could satisfy. Solve calls it too.
func (o Options) Validate() error {
	method := cmp.Or(o.Method, Exact)
	isShare := func(v float64) bool { return 0 <= v && v <= 1 }
	switch {
	case method.engine() == nil:
		var names []string
		for _, m := range Methods() {
			names = append(names, string(m))
		}
		return fmt.Errorf("unknown method %q: choose from %s", method, strings.Join(names, ", "))
	case !slices.Contains([]Refinement{"", TwoOpt, ThreeOpt, OrOpt}, o.Refine):
		return fmt.Errorf("unknown refinement %q: choose from %s, %s, %s", o.Refine, TwoOpt, ThreeOpt, OrOpt)
	case o.Refine != "" && !method.refines() && o.InitialTour == nil:
		return fmt.Errorf("with the method %s a refinement needs an initial tour; or refine a construction, such as %s", method, Greedy)
	case (o.Proof != nil || o.Checkpoint != "") && method != Exact:
		return fmt.Errorf("only the method %s writes proofs and checkpoints, not %s", Exact, method)
	case !isShare(o.Gap):
		return fmt.Errorf("the gap must be from 0 to 1 (100%%), not %g", o.Gap)
	case o.Threads < 0 || o.Threads > maxThreads:
		return fmt.Errorf("the number of threads must be from 1 to %d, not %d", maxThreads, o.Threads)
	case o.MemoryLimit < 0:
		return errors.New("the memory limit is negative")
	case !isShare(o.FixShare) || !isShare(o.FixStep):
		return errors.New("the share of edges to fix and its step must be from 0 to 1")
	case o.Radius < 0 || o.RadiusStep < 0 || o.Slice < 0:
		return errors.New("the radius, its step and the time slice must not be negative")
	}
	return nil
}

func (o *Options) route() (problem.Route, error) {
	route := problem.Route{Path: o.Path, Start: problem.Free, End: problem.Free}
	if o.Start != nil {
		route.Start = *o.Start
	}
	if o.End != nil {
		route.End = *o.End
	}
	if o.Start != nil && route.Start < 0 || o.End != nil && route.End < 0 {
		return route, errors.New("an end of the route is a negative city")
	}
	return route, nil
}
