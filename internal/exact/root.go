package exact

import (
	"context"

	"github.com/tourcut/tourcut/bnc"
	"github.com/tourcut/tourcut/lp"
)

// A rootWorker solves the root. No other worker runs meanwhile, so it may use
// every thread, and publish after each round of cuts.
type rootWorker struct {
	*worker
	stop context.CancelFunc
}

// rootTeam is the most threads that a round of separation keeps busy.
const rootTeam = 16

// Solve implements bnc.Worker.
func (w *rootWorker) Solve(ctx context.Context, _ *bnc.Clock) {
	if own := w.threads(); own < w.shared.settings.Threads {
		w.setThreads(min(w.shared.settings.Threads, rootTeam))
		defer w.setThreads(own)
	}
	w.load()
	w.cutAndBranch(ctx)
	if w.verdict == undecided && !w.shared.hunter.off && w.lp.Solve(ctx, lp.Limits{}) == lp.Optimal {
		w.shared.favourites = w.favourites()
	}
}

// checkIn publishes the root's progress, runs a hunt if one is due, and reports
// whether that found a better tour.
func (w *rootWorker) checkIn(ctx context.Context, eagerness float64) bool {
	s, before := w.shared, w.best.length
	w.publish()
	s.root = w.node
	s.tendHunts(ctx, eagerness, w.favourites)
	w.best = s.best
	saving := s.saver.isDue()
	if saving {
		w.recordBound()
		w.node.state = w.snapshot()
	}
	w.publish()
	if s.root = w.node; !s.proceed(saving) {
		w.stop()
	}
	return w.best.length < before
}

func (w *rootWorker) cutAndBranch(ctx context.Context) {
	for {
		w.verdict = w.cut(ctx, rootEffort, func() { w.checkIn(ctx, 1) })
		// A better tour is worth more now than once the tree has grown.
		if w.verdict != undecided || !w.checkIn(ctx, 2) {
			break
		}
	}
	if w.verdict == undecided || w.verdict == stuck {
		w.branch(ctx)
	}
}
