package exact

import (
	"context"
	"math"

	"github.com/tourcut/tourcut/internal/invariant"
	"github.com/tourcut/tourcut/internal/run"
	"github.com/tourcut/tourcut/lp"
)

// A verdict is how a stretch of work on a subproblem ended.
type verdict uint8

const (
	undecided verdict = iota // the LP is solved and the subproblem is still open
	pruned                   // it is proven to hold no tour below the cutoff
	stuck                    // the LP gave no usable answer; only branching helps
	stopped                  // the context ended
)

// cut runs the cutting-plane loop until the bound tails off. It calls between
// after each round. On undecided, no edge outside the LP would lower its value.
func (w *worker) cut(ctx context.Context, e effort, between func()) verdict {
	var history []float64 // the LP's value at each round
	wasSlow := false
	defer w.finishRounding()
	for {
		if v := w.reoptimise(ctx); v != undecided {
			return v
		}
		if invariant.Checked {
			invariant.Hold(w.checkRows())
		}
		w.credit()
		w.useful = w.age(w.useful)
		w.takeIntegralTour()
		if w.finishRounding(); w.rounds && w.work() >= w.roundingDue {
			w.round(ctx)
		}
		if between(); w.closed() {
			return pruned
		}
		history = append(history, w.objective())
		slow := e.spent(history, w.gap())
		grown, v := w.extend(ctx, slow, slow && wasSlow)
		if wasSlow = slow; v != undecided || grown == unchanged {
			return v
		}
		if grown == byColumnsAlone {
			history = history[:0]
		}
	}
}

// A growth is what a round added to the LP.
type growth uint8

const (
	unchanged growth = iota
	byColumnsAlone
	byCuts
)

// extend prices the LP's solution and separates it, on all of the worker's threads.
// If the bound is slow it tries harder. If the effort is spent it adds cuts only
// along with missing columns, or to refute an integral solution.
func (w *worker) extend(ctx context.Context, slow, spent bool) (growth, verdict) {
	w.gate.Close()
	defer w.gate.Open()
	var pricing *pricingJob
	if w.work() >= w.pricingDue {
		pricing = w.startPricing(ctx)
	}
	found := w.separate(ctx, slow)
	done := len(found) == 0 || spent && !w.isIntegral()
	if done && pricing == nil {
		pricing = w.startPricing(ctx)
	}
	if pricing != nil {
		if added, v := w.finishPricing(ctx, pricing, done); v != undecided || done && !added {
			return unchanged, v
		}
	}
	began := w.phases.rows.Begin()
	w.purgeRows()
	before := len(w.rows)
	w.backlog = w.selector.add(&w.relaxation, found, w.cutLimit(), w.backlog)
	w.phases.rows.End(began, len(w.rows)-before)
	if len(found) == 0 {
		return byColumnsAlone, undecided
	}
	return byCuts, undecided
}

// cutLimit returns how many cuts a round may add. Threads make a round cheaper
// but not a pivot, so with them more and smaller rounds pay.
func (w *worker) cutLimit() int {
	limit := cutsPerRound + w.g.n/citiesPerCut
	if w.threads() > 1 {
		return int(threadedCutShare * float64(limit))
	}
	return limit
}

// An effort says how hard to cut. Cutting stops once the last rounds have
// together closed less than a share of the gap.
type effort struct {
	rounds int
	share  float64
}

func (e effort) spent(history []float64, gap float64) bool {
	last := len(history) - 1
	return last >= e.rounds && history[last]-history[last-e.rounds] < e.share*gap
}

// gap returns how far the LP's value must still rise, or a guess without a tour.
func (w *worker) gap() float64 {
	if w.cutoff() == run.NoTour {
		return 0.01*math.Abs(w.objective()) + 1
	}
	return max(float64(w.cutoff())-1-w.objective(), 0.05)
}

// reoptimise solves the LP. If that ends above the cutoff or infeasible, it
// either proves the same of the subproblem or adds the edges that refute it.
func (w *worker) reoptimise(ctx context.Context) verdict {
	limits, retried := w.limits(w.cutoff()), false
	for {
		w.tick()
		began, before := w.phases.lp.Begin(), w.lp.Iterations()
		status := w.lp.Solve(ctx, limits)
		w.pivots += w.lp.Iterations() - before
		w.phases.lp.End(began, int(w.lp.Iterations()-before))
		var d *duals
		switch status {
		case lp.Optimal:
			if !limits.HasCutoff || w.lp.Objective() < limits.Cutoff {
				return undecided
			}
			d = w.roundDuals(w.lp.Duals(), false)
		case lp.CutOff:
			d = w.roundDuals(w.lp.Duals(), false)
		case lp.Infeasible:
			d = w.roundDuals(w.lp.Ray(), true)
		default:
		}
		a := w.appraise(ctx, d)
		switch {
		case ctx.Err() != nil:
			return stopped
		case w.closed():
			return pruned
		case a != nil && len(a.entering) > 0:
			w.admit(a)
		case limits.HasCutoff && status != lp.Infeasible:
			limits.HasCutoff = false
		case !retried:
			retried = true
			w.restore(&snapshot{layout: w.snapshot().layout})
		default:
			return stuck
		}
	}
}

func (w *worker) closed() bool { return w.node.bound >= w.cutoff() }

func (w *worker) isIntegral() bool {
	for _, x := range w.lp.Values() {
		if x > integralTol && x < 1-integralTol {
			return false
		}
	}
	return true
}

const integralTol = 1e-6

// takeIntegralTour keeps the LP's solution if it is a tour.
func (w *worker) takeIntegralTour() {
	if !w.isIntegral() {
		return
	}
	var edges []edge
	for j, x := range w.lp.Values() {
		if x > 0.5 {
			edges = append(edges, w.cols[j].edge)
		}
	}
	w.best.offer(w.g.p, w.g.tourOf(edges))
}
