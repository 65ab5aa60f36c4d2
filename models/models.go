package models

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/tourcut/tourcut/internal/exact"
	"github.com/tourcut/tourcut/internal/formulation"
	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/internal/run"
	"github.com/tourcut/tourcut/lp"
	"github.com/tourcut/tourcut/tsplib"
)

// A Method is a way to solve an instance by integer programming.
type Method string

// The methods. [Build] takes Degree, MTZ, MTZIndicator and GG: the others add
// rows while they run.
const (
	Exact              Method = "exact"                        // the tuned branch-and-cut
	Degree             Method = formulation.Degree             // the degree equations alone: a relaxation
	Loop               Method = formulation.Loop               // solve those, forbid the subtours, and solve again
	MTZ                Method = formulation.MTZ                // Miller, Tucker and Zemlin's order variables
	MTZLazy            Method = formulation.MTZLazy            // the same rows, added when violated
	MTZIndicator       Method = formulation.MTZIndicator       // the same as indicator constraints
	GG                 Method = formulation.GG                 // Gavish and Graves's single-commodity flow
	Callback           Method = formulation.Callback           // subtours cut off at integer points of one tree
	CallbackFractional Method = formulation.CallbackFractional // and at fractional points too
	HardFixing         Method = formulation.HardFixing         // fix most of a tour's edges and solve the rest
	SoftFixing         Method = formulation.SoftFixing         // local branching around a tour
)

// Options control [Solve]. The time limit is the context's deadline.
type Options struct {
	// Threads is 1 if zero. The same instance and options give the same result
	// unless a time limit or a Slice stops the search.
	Threads int
	Seed    uint64
	// MemoryLimit is in bytes, and zero for none. A larger model is refused.
	MemoryLimit int64

	// InitialTour lists each city once, as a tour to start from.
	InitialTour []int
	// NoFirstTour keeps a method from starting with a heuristic tour.
	NoFirstTour bool

	// FixShare is the share of the tour's edges that HardFixing fixes at first,
	// and FixStep its fall after a round with no gain. Radius is how many edges
	// SoftFixing may exchange at first, and RadiusStep its growth. Slice is the
	// time for one round. Zero picks the default of each.
	FixShare, FixStep  float64
	Radius, RadiusStep int
	Slice              time.Duration
}

// A Result is what a method found and what it proved. Cities count from 0.
type Result struct {
	Tour   []int   // the best tour, or nil
	Length float64 // of Tour, or +Inf
	// LowerBound holds for every tour of the instance. It is −Inf if none is known.
	LowerBound float64
	// Optimal and Infeasible are set when proven. With real distances, Optimal
	// means within one part in a million.
	Optimal, Infeasible bool
	// Subtours are the cycles of Degree's solution, unless that is a tour.
	Subtours [][]int
	// Counters measure the work: "nodes", "lp_iterations", and others by method.
	Counters map[string]int64
}

// Solve runs a method on an instance. When ctx ends it returns the best tour
// and bound so far, and no error. Concurrent calls are safe.
func Solve(ctx context.Context, instance *tsplib.Instance, method Method, o Options) (Result, error) {
	if !(0 <= o.FixShare && o.FixShare <= 1 && 0 <= o.FixStep && o.FixStep <= 1) {
		return Result{}, errors.New("models: FixShare and FixStep must be from 0 to 1")
	}
	if o.Threads < 0 || o.MemoryLimit < 0 || o.Radius < 0 || o.RadiusStep < 0 || o.Slice < 0 {
		return Result{}, errors.New("models: Threads, MemoryLimit, Radius, RadiusStep and Slice must not be negative")
	}
	r, err := problem.New(instance, problem.Closed())
	if err != nil {
		return Result{}, err
	}
	s := run.Settings{Seed: o.Seed, Threads: max(o.Threads, 1), Slack: r.Slack, MemoryLimit: o.MemoryLimit}
	if o.InitialTour != nil {
		if s.Initial, err = r.Tour(o.InitialTour); err != nil {
			return Result{}, fmt.Errorf("initial tour: %w", err)
		}
	}
	var out run.Outcome
	if method == Exact {
		out, err = exact.Solve(ctx, r.Problem, exact.Options{NoFirstTour: o.NoFirstTour}, s)
	} else {
		out, err = formulation.Run(ctx, r.Problem, string(method), formulation.Options{
			NoFirstTour: o.NoFirstTour, FixShare: o.FixShare, FixStep: o.FixStep,
			Radius: o.Radius, RadiusStep: o.RadiusStep, Slice: o.Slice,
		}, s)
	}
	if err != nil {
		return Result{}, err
	}
	verdict, err := r.Judge(out.Tour, out.Bound, out.Infeasible)
	if err != nil {
		return Result{}, err
	}
	result := Result{
		Tour: verdict.Order, Length: math.Inf(1), LowerBound: math.Inf(-1),
		Optimal: verdict.Optimal, Infeasible: verdict.Infeasible,
		Subtours: r.Cycles(out.Subtours), Counters: out.Counters,
	}
	if verdict.Order != nil {
		result.Length = verdict.Length.Float
	}
	if verdict.HasBound {
		result.LowerBound = verdict.Bound.Float
	}
	return result, nil
}

// Build returns a formulation of an instance with at least three cities. The
// column named x_i_j is 1 if the tour goes from city i to city j, counted from
// 1; for Degree on a symmetric instance, i < j and either way counts. The costs
// are the instance's own distances.
func Build(instance *tsplib.Instance, method Method) (*lp.Model, error) {
	r, err := problem.New(instance, problem.Closed())
	if err != nil {
		return nil, err
	}
	return formulation.Export(context.Background(), r, string(method), 0)
}
