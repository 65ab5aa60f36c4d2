package exact

import (
	"context"
	"math"

	"github.com/tourcut/tourcut/internal/parallel"
	"github.com/tourcut/tourcut/internal/run"
)

// appraise evaluates duals exactly and raises the subproblem's bound to theirs.
// It returns nil for nil duals or when the context ends.
func (w *worker) appraise(ctx context.Context, d *duals) *appraisal {
	return w.accept(w.evaluate(ctx, d))
}

// evaluate changes nothing but the pricer, so it may run beside the separators.
func (w *worker) evaluate(ctx context.Context, d *duals) *appraisal {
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
	return a
}

// accept raises the subproblem's bound to that of an appraisal, which may be nil.
func (w *worker) accept(a *appraisal) *appraisal {
	w.countPricerWork()
	if a == nil {
		return nil
	}
	switch bound := a.bound(); {
	case a.ray && bound > 0:
		w.node.bound, w.witness = run.NoTour, a.duals
	case !a.ray && bound > w.node.bound:
		w.node.bound, w.witness = min(bound, run.NoTour-1), a.duals
	}
	return a
}

func (w *worker) countPricerWork() {
	w.relaxation.work, w.pricer.work = w.relaxation.work+w.pricer.work, 0
}

// A pricingJob appraises the solved LP's duals over all live edges.
type pricingJob struct {
	task   *parallel.Task
	result *appraisal
}

// startPricing must be followed by finishPricing before the columns change.
func (w *worker) startPricing(ctx context.Context) *pricingJob {
	job, d := new(pricingJob), w.roundDuals(w.lp.Duals(), false)
	job.task = parallel.Start(w.threads(), func() { job.result = w.evaluate(ctx, d) })
	return job
}

// finishPricing eliminates the edges that it can, and reports whether it added any as columns.
func (w *worker) finishPricing(ctx context.Context, job *pricingJob, last bool) (added bool, v verdict) {
	if job.task.Wait(); last {
		w.finishRounding()
	}
	before := w.work()
	a := w.accept(job.result)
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

// eliminate settles edges by reduced cost.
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
		w.countPricerWork()
	}
	w.phases.elimination.End(began, 0)
}

func (w *worker) admit(a *appraisal) {
	began := w.phases.pricing.Begin()
	edges := make([]edge, len(a.entering))
	for k, e := range a.entering {
		edges[k] = e.edge
	}
	w.addColumns(edges)
	w.phases.pricing.End(began, 0)
}
