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
	whole context.Context    // of the tree too, since a hunt may outlast the root
	stop  context.CancelFunc // ends it
}

func (s *solver) solveRoot(ctx context.Context, stop context.CancelFunc) {
	root := &rootWorker{s.workers[0], ctx, stop}
	bnc.Search(ctx, &s.open, []bnc.Worker[subproblem]{root}, func(bnc.State) bool { return false })
	s.root = subproblem{}
}

// rootTeam is the most threads that a round of separation keeps busy.
const rootTeam = 16

// Solve implements bnc.Worker.
func (w *rootWorker) Solve(ctx context.Context, _ *bnc.Clock) {
	if own := w.threads(); own < w.shared.settings.Threads {
		w.setThreads(min(w.shared.settings.Threads, rootTeam))
		defer w.setThreads(own)
	}
	w.gate = &w.shared.hunter.gate
	defer func() { w.gate = nil }()
	w.load()
	w.cutAndBranch(ctx)
	if w.verdict == undecided && !w.shared.hunter.off && w.lp.Solve(ctx, lp.Limits{}) == lp.Optimal {
		w.shared.guidance = w.guidance()
	}
}

// checkIn publishes the root's progress, tends the hunts, and reports whether they
// found a better tour. It is called after each round, and last before branching.
func (w *rootWorker) checkIn(last bool) bool {
	s, before := w.shared, w.best.length
	w.publish()
	s.root = w.node
	switch {
	case last: // a better tour is worth more now than once the tree has grown
		s.hunter.endFreeHunts()
		s.tendHunts(w.whole, 2, w.guidance)
	case w.threads() == 1:
		s.tendHunts(w.whole, 1, w.guidance)
	case w.subtoursFirst: // the LP is still a poor guide
		s.tendFreeHunts(w.whole, w.lp.Work(), huntShare, w.guidance)
	default:
		s.tendFreeHunts(w.whole, w.lp.Work(), freeHuntShare, w.guidance)
	}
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
		w.verdict = w.cut(ctx, rootEffort, func() { w.checkIn(false) })
		if w.verdict != undecided || !w.checkIn(true) {
			break
		}
	}
	if w.verdict == undecided || w.verdict == stuck {
		w.branch(ctx)
	}
}
