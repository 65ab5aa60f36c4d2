package exact

import (
	"context"

	"github.com/tourcut/tourcut/internal/run"
	"github.com/tourcut/tourcut/internal/separate"
)

type violated = []separate.Violated

// A separator is one source of cuts, with its record in this worker.
type separator struct {
	name string
	find func(w *worker, ctx context.Context, dst violated) violated
	// rest is how many times its last cost must be spent on other work before it
	// runs again, unless the cheaper ones find too little.
	rest     float64
	explores bool // it finds cuts afresh, and not from known ones
	costly   bool // the subtours, if sought on another thread, are joined before it

	phase *run.Phase
	due   int64 // the work at which its rest will end
	// gain and cost are fading sums: the rise in the LP's value that its cuts
	// brought, and its work.
	gain, cost float64
}

// newSeparators lists the separators that follow subtours, cheapest first.
func newSeparators(phases *run.Phases) []separator {
	list := []separator{
		{name: "backlog", find: (*worker).findInBacklog},
		{name: "odd components", find: (*worker).findOddComponents},
		{name: "tighten", find: (*worker).findByTightening, rest: 3},
		{name: "mod 2", find: (*worker).findModTwo, explores: true, rest: 2},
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
	for k := range w.separators {
		s := &w.separators[k]
		if subtours != nil && s.costly {
			found, subtours = subtours(found), nil
		}
		before := w.work()
		reluctance := w.reluctance(s)
		needed := stalled || len(found) < enoughCuts
		if before < s.due && (!needed || reluctance >= maxReluctance) {
			continue
		}
		w.tick()
		began, count := s.phase.Begin(), len(found)
		found = w.selector.distinct(&w.relaxation, s.find(w, ctx, found))
		s.phase.End(began, len(found)-count)
		for i := range found[count:] {
			found[count+i].Source = uint8(k)
		}
		cost := float64(w.work() - before)
		s.gain, s.cost = fading*s.gain, fading*s.cost+cost
		s.due = w.work() + int64(s.rest*reluctance*cost)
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
	for _, other := range w.separators {
		if other.explores && other.cost > 0 {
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
