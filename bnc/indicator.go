package bnc

import (
	"math"
	"slices"
)

// An indicator constraint is a row with a guard. It is in the LP only at nodes
// whose bounds make its guard true, so no big-M weakens or perturbs it.
// Elsewhere the domain propagates it, and branching decides the guard.

// activateIndicators adds to the LP the violated rows whose guards hold, and
// reports whether there was one.
func (w *worker) activateIndicators() bool {
	due := w.separation.found[:0]
	for _, r := range w.model.rows[w.model.plain:] {
		if w.domain.holds(r.guard) && r.violation(w.x) > feasibleTol/10 {
			due = append(due, r)
		}
	}
	w.separation.found = due
	return w.lp.add(due) > 0
}

// findConflict reports whether an integral point breaks a row whose guard it
// makes true while the bounds leave that guard open. It then lists candidates
// for branching: guards that propagation shows cannot all be true together, or
// failing that the guard of a broken row.
func (w *worker) findConflict() bool {
	var open []literal
	var broken literal
	for _, r := range w.model.rows[w.model.plain:] {
		if r.guard.at(w.x) > 0.5 && !w.domain.isFixed(r.guard.col()) {
			open = append(open, r.guard)
			if broken == 0 && r.violation(w.x) > feasibleTol/10 {
				broken = r.guard
			}
		}
	}
	if broken == 0 {
		return false
	}
	conflict := w.minimalConflict(open)
	if conflict == nil {
		w.complete(open)
		conflict = []literal{broken}
	}
	w.candidates = w.candidates[:0]
	for _, l := range conflict {
		// A value half-way makes the two children the guard's two truths.
		w.candidates = append(w.candidates, candidate{col: l.col(), value: 0.5, guard: l})
	}
	return true
}

// minimalConflict returns a few of the literals that propagation refutes
// together, or nil. Each pass assumes the members found so far and then the
// others in turn; the one at which it fails is another member.
func (w *worker) minimalConflict(literals []literal) []literal {
	end := w.shared.trace("propagation")
	defer end(0)
	d := w.domain
	mark := len(d.trail)
	defer d.undo(mark)
	var members []literal
	for w.ctx.Err() == nil {
		base := len(d.trail)
		failed := slices.IndexFunc(literals, func(l literal) bool { return !d.assume(l.change()) })
		if failed < 0 {
			break
		}
		d.undo(base)
		members = append(members, literals[failed])
		if !d.assume(literals[failed].change()) {
			break
		}
		literals = literals[:failed]
	}
	return members
}

// complete tries to make a solution of an integral point by assuming all its
// true guards at once.
func (w *worker) complete(guards []literal) {
	w.explore(func() {
		for _, l := range guards {
			if !w.domain.assume(l.change()) {
				return
			}
		}
		w.descend(roundUp, math.MaxInt64)
	})
}

func (w *worker) branchOnIndicators() verdict {
	if w.cancelled = w.ctx.Err() != nil; w.cancelled || w.bound > w.target {
		return finished
	}
	return w.branchOnCandidates()
}
