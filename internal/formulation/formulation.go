// Package formulation holds the classic integer programs of the travelling
// salesman problem and the two matheuristics built on them. Each method has the
// constraints that its name says and no others; docs/formulations.md states them.
package formulation

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/tourcut/tourcut/bnc"
	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/internal/run"
	"github.com/tourcut/tourcut/internal/search"
)

// The methods.
const (
	Degree             = "degree"
	Loop               = "loop"
	MTZ                = "mtz"
	MTZLazy            = "mtz-lazy"
	MTZIndicator       = "mtz-indicator"
	GG                 = "gg"
	Callback           = "callback"
	CallbackFractional = "callback-fractional"
	HardFixing         = "hard-fixing"
	SoftFixing         = "soft-fixing"
)

var methods = []string{Degree, Loop, MTZ, MTZLazy, MTZIndicator, GG, Callback, CallbackFractional, HardFixing, SoftFixing}

// Options are the settings that only these methods have. Zero picks a default.
type Options struct {
	// NoFirstTour keeps a formulation from starting with a heuristic tour.
	NoFirstTour bool
	// FixShare of the tour's edges are fixed by hard-fixing at first, and
	// FixStep fewer after each round with no gain.
	FixShare, FixStep float64
	// Radius of the tour's edges may change in soft-fixing at first, and
	// RadiusStep more after each round with no gain.
	Radius, RadiusStep int
	// Slice is the time for one round of a matheuristic.
	Slice time.Duration
}

// Run solves a problem by the named method. It fails at once if the method's
// model would not fit in memory.
func Run(ctx context.Context, p *problem.Problem, method string, o Options, s run.Settings) (run.Outcome, error) {
	if !slices.Contains(methods, method) {
		return run.Outcome{}, fmt.Errorf("unknown formulation %q", method)
	}
	s.Threads = max(s.Threads, 1)
	j := &job{p: p, Options: o, Settings: s, length: run.NoTour}
	j.out = run.Outcome{Bound: run.NoBound, Counters: map[string]int64{}}
	var err error
	switch {
	case p.N < 3: // there is one cyclic order, and no model to choose it
		j.out.Infeasible = !j.keep([]int32{0, 1}[:p.N])
		if !j.out.Infeasible {
			j.out.Bound = j.length
		}
	case method == HardFixing:
		err = j.improve(ctx, newHardFixing(j))
	case method == SoftFixing:
		err = j.improve(ctx, newSoftFixing(j))
	default:
		err = j.prove(ctx, method)
	}
	if err != nil {
		return run.Outcome{}, err
	}
	j.report(run.NoTour, 0, 0)
	return j.out, nil
}

// A job is one call of Run.
type job struct {
	p *problem.Problem
	Options
	run.Settings
	out    run.Outcome
	length int64 // of out.Tour
}

// keep takes a tour if it is feasible and the shortest yet.
func (j *job) keep(tour []int32) bool {
	length, feasible := j.p.Length(tour)
	if !feasible || length >= j.length {
		return false
	}
	j.out.Tour, j.length = slices.Clone(tour), length
	return true
}

// report shows the job's state together with that of a search under way.
func (j *job) report(length, nodes, open int64) {
	j.Report(run.Progress{Length: min(j.length, length), Bound: j.out.Bound, Nodes: j.out.Counters["nodes"] + nodes, Open: open})
}

func (j *job) withinGap() bool {
	return j.out.Tour != nil && j.out.Bound != run.NoBound &&
		(j.length-j.out.Bound <= j.Slack || float64(j.length-j.out.Bound) <= j.Gap*math.Abs(float64(j.length)))
}

// prove runs one of the formulations.
func (j *job) prove(ctx context.Context, method string) error {
	size := sizeOf(j.p, method)
	if err := size.check(method, j.p.N, j.Threads, j.MemoryLimit); err != nil {
		return err
	}
	j.keep(j.Initial)
	if !j.NoFirstTour {
		j.findFirstTour(ctx)
	}
	j.report(run.NoTour, 0, 0)
	m := build(ctx, j.p, method, j.Threads)
	if m == nil {
		return nil
	}
	if !m.isExact() {
		return fmt.Errorf("the tours' lengths may pass 2^52, beyond which %s cannot tell them apart; use the method exact", method)
	}
	if j.MemoryLimit > 0 {
		m.options.MemoryLimit = max(1, (j.MemoryLimit-size.bytes(j.Threads))/2) // half is the collector's
	}
	m.options.Gap = j.Gap
	if method == Loop {
		return j.loop(ctx, m)
	}
	cycles, _, err := j.solve(ctx, m)
	if len(cycles) > 1 && method == Degree {
		j.out.Tour, j.out.Subtours, j.length = nil, cycles, run.NoTour
	}
	return err
}

func (j *job) findFirstTour(ctx context.Context) {
	phase := j.Phases.Phase("first tour")
	began := phase.Begin()
	j.keep(search.Chained(ctx, j.p, search.Effort{Seed: j.Seed, Threads: 1, Kicks: 10 * j.p.N, Initial: j.out.Tour}).Tour)
	phase.End(began, 1)
}

// loop solves the degree equations again and again, each time forbidding the
// cycles of the last solution.
func (j *job) loop(ctx context.Context, m *model) error {
	var last [][]int32
	j.out.Counters["constraints_added"] = 0
	for {
		cycles, status, err := j.solve(ctx, m)
		if err != nil {
			return err
		}
		j.out.Counters["iterations"]++
		if len(cycles) > 1 {
			last = cycles
		}
		if j.withinGap() || j.out.Infeasible {
			return nil
		}
		if len(cycles) < 2 || ctx.Err() != nil || status != bnc.Optimal && j.Gap == 0 {
			break
		}
		if len(cycles) == 2 { // their two rows would say the same
			cycles = cycles[:1]
		}
		for _, cycle := range cycles {
			m.Rows = append(m.Rows, m.subtours.scratch[0].row(m.graph, cycle))
		}
		j.out.Counters["constraints_added"] += int64(len(cycles))
	}
	j.keep(patch(j.p, last))
	return nil //nolint:nilerr // the end of ctx is a limit and not a failure
}

// solve runs branch-and-cut on a model, from the best tour. It keeps a better
// tour and, unless the model is restricted, the bound. It returns the cycles
// of the best solution, if there is one.
func (j *job) solve(ctx context.Context, m *model) ([][]int32, bnc.Status, error) {
	opts := m.options
	opts.Threads, opts.AbsoluteGap, opts.Start = j.Threads, float64(j.Slack), m.values(j.out.Tour)
	raise := func(bound float64) {
		if !m.restricted && !math.IsInf(bound, 0) {
			j.out.Bound = max(j.out.Bound, int64(math.Ceil(bound)))
		}
	}
	if j.Progress != nil {
		opts.Progress = func(p bnc.Progress) {
			if m.options.Progress != nil {
				m.options.Progress(p)
			}
			raise(p.Bound)
			length := run.NoTour
			if !m.relaxed && !math.IsInf(p.Objective, 0) {
				length = int64(p.Objective)
			}
			j.report(length, p.Nodes, p.Open)
		}
	}
	opts.Trace = Tracer(j.Phases)
	result, err := bnc.Solve(ctx, &m.Model, opts)
	if err != nil {
		return nil, bnc.Unknown, err
	}
	j.out.Counters["nodes"] += result.Nodes
	j.out.Counters["lp_iterations"] += result.Iterations
	j.out.Counters["cuts"] += result.Cuts
	raise(result.Bound)
	j.out.Infeasible = result.Status == bnc.Infeasible && !m.restricted
	if result.Values == nil {
		return nil, result.Status, nil
	}
	cycles := m.cycles(result.Values)
	if len(cycles) == 1 {
		j.keep(cycles[0])
	} else if !m.relaxed {
		return nil, bnc.Unknown, fmt.Errorf("internal error: a solution of %s has %d cycles", cmp.Or(m.Name, "the model"), len(cycles))
	}
	return cycles, result.Status, nil
}

// Tracer returns the bnc.Options.Trace that records in phases, which may be nil.
func Tracer(phases *run.Phases) func(string) func(int) {
	if phases == nil {
		return nil
	}
	return func(name string) func(int) {
		phase := phases.Phase(name)
		began := phase.Begin()
		return func(yield int) { phase.End(began, yield) }
	}
}
