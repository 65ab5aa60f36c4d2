package exact

import (
	"context"
	"math"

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
	force := false
	for {
		if v := w.reoptimise(ctx); v != undecided {
			return v
		}
		w.credit()
		w.useful = w.age(w.useful)
		w.takeIntegralTour()
		if w.rounds && w.work() >= w.roundingDue {
			w.round(ctx)
		}
		if between(); w.closed() {
			return pruned
		}
		history = append(history, w.objective())
		slow := e.spent(history, w.gap())
		found := w.separate(ctx, slow)
		done := len(found) == 0 || slow && force && !w.isIntegral()
		force = slow
		if done || w.work() >= w.pricingDue {
			added, v := w.price(ctx, done)
			if v != undecided {
				return v
			}
			if done && !added {
				return undecided
			}
			if added && len(found) == 0 {
				history = history[:0]
			}
		}
		t := w.phases.rows.Begin()
		w.purgeRows()
		before := len(w.rows)
		w.backlog = w.selector.add(&w.relaxation, found, cutsPerRound+w.g.n/citiesPerCut, w.backlog)
		w.phases.rows.End(t, len(w.rows)-before)
	}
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

// appraise evaluates duals exactly and raises the subproblem's bound to theirs.
// It returns nil for nil duals or when the context ends.
func (w *worker) appraise(ctx context.Context, d *duals) *appraisal {
	if d == nil {
		return nil
	}
	began := w.phases.pricing.Begin()
	a := w.pricer.appraise(ctx, &w.relaxation, d)
	if a == nil {
		w.phases.pricing.End(began, 0)
		return nil
	}
	w.phases.pricing.End(began, len(a.entering))
	switch bound := a.bound(); {
	case d.ray && bound > 0:
		w.node.bound, w.witness = run.NoTour, d
	case !d.ray && bound > w.node.bound:
		w.node.bound, w.witness = min(bound, run.NoTour-1), d
	}
	return a
}

func (w *worker) closed() bool { return w.node.bound >= w.cutoff() }

func (w *worker) admit(a *appraisal) {
	began := w.phases.pricing.Begin()
	edges := make([]edge, len(a.entering))
	for k, e := range a.entering {
		edges[k] = e.edge
	}
	w.addColumns(edges)
	w.phases.pricing.End(began, 0)
}

// price evaluates the solved LP over all live edges, eliminates those that it
// can, and reports whether it added any as columns.
func (w *worker) price(ctx context.Context, last bool) (added bool, v verdict) {
	before := w.work()
	a := w.appraise(ctx, w.roundDuals(w.lp.Duals(), false))
	switch {
	case ctx.Err() != nil:
		return false, stopped
	case w.closed():
		return false, pruned
	case a == nil:
		return false, stuck
	}
	gap := w.gap()
	added = len(a.entering) > 0 && (a.penalty > minPenalty*gap || w.isIntegral())
	if w.cutoff() != run.NoTour && (a.penalty < gap || !w.complete) {
		w.eliminate(ctx, a, last && !added)
	}
	began := w.phases.elimination.Begin()
	w.purgeColumns(w.pricer.colCosts, int64(math.Ldexp(min(minColumnCost*gap, 1<<40), int(a.shift))))
	w.phases.elimination.End(began, 0)
	if added {
		w.admit(a)
	}
	w.pricingDue = w.work() + pricingRest*(w.work()-before)
	return added, undecided
}

// eliminate settles edges by reduced cost, and drops unused columns from the LP.
func (w *worker) eliminate(ctx context.Context, a *appraisal, last bool) {
	began := w.phases.elimination.Begin()
	share, maxSpare := 0.05, sparePerCity*w.g.n
	if last {
		share, maxSpare = 0.01, maxSpareAtLast
	}
	room := float64(w.cutoff()) - float64(a.bound())
	if !w.complete || last || room < 0.7*w.failedRoom {
		w.failedRoom = room
		if w.pricer.eliminate(ctx, &w.relaxation, a, w.cutoff(), share, maxSpare) {
			w.record(step{duals: a.duals, eliminates: true, cutoff: w.cutoff()})
		}
	}
	w.phases.elimination.End(began, 0)
}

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
