package exact

import (
	"context"
	"math/rand/v2"

	"github.com/tourcut/tourcut/internal/parallel"
	"github.com/tourcut/tourcut/internal/run"
	"github.com/tourcut/tourcut/internal/separate"
)

type violated = []separate.Violated

// A separator is one source of cuts, with its record in this worker.
type separator struct {
	name string
	// It has a find, which shares its work among the team, or else a plan.
	find func(w *worker, ctx context.Context, dst violated) violated
	plan func(w *worker, rng *rand.Rand) solo
	// rest is how many times its last cost must be spent on other work before it
	// runs again, unless the cheaper ones find too little.
	rest     float64
	explores bool // it finds cuts afresh, and not from known ones
	costly   bool // it spends more when the others have found little

	phase *run.Phase
	due   int64 // the work at which its rest will end
	// gain and cost are fading sums: the rise in the LP's value that its cuts
	// brought, and its work.
	gain, cost float64

	task   *parallel.Task // its solo, while that runs beside the others
	finder separate.Finder
	found  violated
}

// A solo is a search that cannot be shared out. It reads nothing of the worker but
// the support graph, so it may run beside other separators.
type solo func(f *separate.Finder, dst violated) violated

func (s *separator) search(ctx context.Context, w *worker, dst violated) violated {
	if s.plan != nil {
		return s.plan(w, w.rng)(w.team[0], dst)
	}
	return s.find(w, ctx, dst)
}

// newSeparators lists the separators that follow subtours, cheapest first.
func newSeparators(phases *run.Phases) []separator {
	list := []separator{
		{name: "backlog", find: (*worker).findInBacklog},
		{name: "odd components", plan: (*worker).planOddComponents},
		{name: "tighten", find: (*worker).findByTightening, rest: 3},
		{name: "mod 2", plan: (*worker).planModTwo, explores: true, rest: 2},
		{name: "paths", find: (*worker).findPaths, rest: 3},
		{name: "pool", find: (*worker).findInPool, rest: 7},
		{name: "domino parity", find: (*worker).findDominoes, explores: true, costly: true, rest: 4},
		{name: "cluster dominoes", find: (*worker).findAmongClusters, explores: true, rest: 9},
	}
	for k := range list {
		list[k].phase = phases.Phase(list[k].name)
	}
	return list
}

// separate returns new cuts that the LP's solution violates.
func (w *worker) separate(ctx context.Context, stalled bool) violated {
	flows := stalled || w.subtoursFirst || w.work() >= w.flowsDue
	found := w.runSeparators(ctx, stalled, w.startSubtours(flows))
	if len(found) == 0 && !flows {
		return w.startSubtours(true)(nil)
	}
	return found
}

// runSeparators wakes a resting separator if the others find too little or the
// bound has stalled, unless it has lately been far worse than they.
func (w *worker) runSeparators(ctx context.Context, stalled bool, subtours func(violated) violated) (found violated) {
	if w.threads() == 1 || w.subtoursFirst {
		if found = subtours(nil); w.subtoursFirst {
			return found
		}
		subtours = nil
	}
	beside := w.startSolos()
	join := func() {
		if subtours != nil {
			found, subtours = subtours(found), nil
		}
		found = w.finishSolos(found)
	}
	for k := range w.separators {
		s := &w.separators[k]
		if s.costly && len(found) < plentyOfCuts {
			join()
		}
		before := w.work()
		reluctance := w.reluctance(s)
		needed := stalled || len(found) < enoughCuts
		if beside&(1<<k) != 0 || before < s.due && (!needed || reluctance >= maxReluctance) {
			continue
		}
		w.tick()
		began, count := s.phase.Begin(), len(found)
		found = w.selector.distinct(&w.relaxation, s.search(ctx, w, found))
		s.phase.End(began, len(found)-count)
		w.account(k, found[count:], w.work()-before, reluctance)
	}
	join()
	return found
}

// account marks cuts as separator k's, and starts its rest after that much work.
func (w *worker) account(k int, found violated, work int64, reluctance float64) {
	for i := range found {
		found[i].Source = uint8(k)
	}
	s, cost := &w.separators[k], float64(work)
	s.gain, s.cost = fading*s.gain, fading*s.cost+cost
	s.due = w.work() + int64(s.rest*reluctance*cost)
}

// startSolos offers other threads the solos that are due, and returns a bit for each.
func (w *worker) startSolos() (started uint) {
	for k := range w.separators {
		s := &w.separators[k]
		if w.threads() == 1 || s.plan == nil || w.work() < s.due {
			continue
		}
		search := s.plan(w, rand.New(rand.NewPCG(w.rng.Uint64(), 0)))
		s.task = parallel.Start(w.threads(), func() {
			began := s.phase.Begin()
			s.found = search(&s.finder, nil)
			s.phase.End(began, len(s.found))
		})
		started |= 1 << k
	}
	return started
}

// finishSolos appends the new cuts of the solos that were started.
func (w *worker) finishSolos(found violated) violated {
	for k := range w.separators {
		s := &w.separators[k]
		if s.task == nil {
			continue
		}
		s.task.Wait()
		count, work := len(found), s.finder.Work
		found = w.selector.distinct(&w.relaxation, append(found, s.found...))
		w.relaxation.work += work
		s.task, s.found, s.finder.Work = nil, nil, 0
		w.account(k, found[count:], work, w.reluctance(s))
	}
	return found
}

const fading = 0.8

// reluctance stretches the rest of a separator that finds new cuts by how much
// less it gains for its work than the best such separator.
func (w *worker) reluctance(s *separator) float64 {
	if !s.explores {
		return 1
	}
	best := 0.0
	for k := range w.separators {
		if other := &w.separators[k]; other.explores && other.cost > 0 {
			// A cheap separator's rate would not last if it had more time.
			best = max(best, other.gain/max(other.cost, s.cost/4))
		}
	}
	return min(max(best*s.cost/(s.gain+1e-300), 1), 8)
}

// credit shares out the latest rise in the LP's value: a new row's part is its
// dual times its violation.
func (w *worker) credit() {
	y := w.lp.Duals()[w.g.n:]
	for i := range w.rows {
		if row := &w.rows[i]; row.violation > 0 {
			w.separators[row.source].gain += y[i] * float64(row.violation)
			row.violation = 0
		}
	}
}
