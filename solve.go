package tourcut

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/internal/run"
	"github.com/tourcut/tourcut/tsplib"
)

// Solve runs a method on an instance. When ctx ends it returns promptly with
// the best tour and bound so far, and no error: an error means bad arguments or
// a failure. If only Options.Proof could not be written, the Result is whole all
// the same. Concurrent calls are safe, also on the same instance.
func Solve(ctx context.Context, instance *tsplib.Instance, options Options) (Result, error) {
	began := time.Now()
	if err := options.Validate(); err != nil {
		return Result{}, err
	}
	options.Method = cmp.Or(options.Method, Exact)
	route, err := options.route()
	if err != nil {
		return Result{}, err
	}
	reduction, err := problem.New(instance, route)
	if err != nil {
		return Result{}, err
	}
	settings, err := options.settings(ctx, reduction, began)
	if err != nil {
		return Result{}, err
	}
	proof := options.beginProof(reduction)
	outcome, err := options.Method.engine()(ctx, reduction.Problem, &options, settings)
	if err != nil {
		return Result{}, err
	}
	result, err := judge(reduction, outcome)
	if err != nil {
		return Result{}, err
	}
	result.Stats = Stats{Elapsed: time.Since(began), Counters: outcome.Counters}
	for _, total := range settings.Phases.Totals() {
		result.Stats.Phases = append(result.Stats.Phases, Phase(total))
	}
	return result, proof.finish(result.Status)
}

func (o *Options) settings(ctx context.Context, r *problem.Reduction, began time.Time) (run.Settings, error) {
	s := run.Settings{
		Seed:        o.Seed,
		Threads:     cmp.Or(o.Threads, runtime.GOMAXPROCS(0)),
		Gap:         o.Gap,
		Slack:       r.Slack,
		MemoryLimit: o.MemoryLimit,
	}
	if o.TimePhases {
		s.Phases = new(run.Phases)
	}
	if report := o.Progress; report != nil {
		s.Progress = func(p run.Progress) { report(convertProgress(r, p, time.Since(began))) }
	}
	if o.InitialTour == nil {
		return s, nil
	}
	var err error
	if s.Initial, err = r.Tour(o.InitialTour); err != nil {
		return s, fmt.Errorf("initial tour: %w", err)
	}
	if o.Refine != "" && !o.Method.refines() {
		// Given a tour, a construction only refines it.
		refined, err := runSearch(ctx, r.Problem, &Options{Method: Greedy, Refine: o.Refine}, s)
		if err != nil {
			return s, err
		}
		if refined.Tour != nil {
			s.Initial = refined.Tour
		}
	}
	return s, nil
}

func convertProgress(r *problem.Reduction, p run.Progress, elapsed time.Duration) Progress {
	out := Progress{Elapsed: elapsed, Length: math.Inf(1), LowerBound: math.Inf(-1), Gap: math.Inf(1), Nodes: p.Nodes, OpenNodes: p.Open}
	if p.Length != run.NoTour {
		out.Length = r.Length(p.Length).Float
	}
	if p.Bound != run.NoBound {
		out.LowerBound = min(r.Bound(p.Bound).Float, out.Length)
	}
	if short := out.Length - out.LowerBound; short == 0 {
		out.Gap = 0
	} else if !math.IsInf(short, 0) {
		out.Gap = short / math.Abs(cmp.Or(out.Length, short))
	}
	return out
}

// judge takes no status on trust: it follows from the tour, measured again, and the bound.
func judge(r *problem.Reduction, outcome run.Outcome) (Result, error) {
	verdict, err := r.Judge(outcome.Tour, outcome.Bound, outcome.Infeasible)
	if err != nil {
		return Result{}, err
	}
	result := resultOf(verdict, r.Route)
	if result.Status == Unknown && len(outcome.Subtours) > 0 {
		result.Status, result.Subtours = Relaxation, r.Cycles(outcome.Subtours)
		hub := int32(r.Instance.Size())
		if k := slices.IndexFunc(outcome.Subtours, func(c []int32) bool { return slices.Contains(c, hub) }); k > 0 {
			result.Subtours[0], result.Subtours[k] = result.Subtours[k], result.Subtours[0]
		}
	}
	return result, nil
}

func resultOf(verdict problem.Verdict, route problem.Route) Result {
	result := Result{Tour: verdict.Order, Path: route.Path, Length: math.Inf(1), LowerBound: math.Inf(-1), Gap: math.Inf(1)}
	if verdict.HasBound {
		result.LowerBound, result.bound = verdict.Bound.Float, verdict.Bound
	}
	if verdict.Order != nil {
		result.Length, result.length = verdict.Length.Float, verdict.Length
		if verdict.HasBound {
			result.Gap = verdict.Gap
		}
	}
	switch {
	case verdict.Infeasible:
		result.Status = Infeasible
	case verdict.Optimal:
		result.Status = Optimal
	case verdict.Order != nil:
		result.Status = Feasible
	}
	return result
}
