package bnc

import (
	"fmt"
	"math"
	"slices"

	"github.com/tourcut/tourcut/lp"
)

const (
	// Heuristics may take this share of the work, and more as they succeed.
	heuristicShare = 0.05
	favoredShare   = 0.8 // with Options.FavorSolutions
	// minHeuristicWork is the least budget of one call.
	minHeuristicWork = 2e6
	// diveCutRounds of the plug-ins' cuts may precede each step of a dive.
	diveCutRounds = 3
	// A neighbourhood is searched only if it fixes this share of the integers.
	minFixedShare = 0.5
	// neighbourhoodNodes limits the search of one neighbourhood.
	neighbourhoodNodes = 200
)

// A diveRule says which fractional column a dive rounds next, and which way.
type diveRule int

const (
	roundUp     diveRule = iota // the column nearest below an integer
	cheapest                    // the way that pseudocosts favour most
	towardsBest                 // the column nearest to its value in the best solution
	diveRules
)

// A record is the account of one heuristic.
type record struct{ calls, successes, work int64 }

// price is the work that the heuristic has needed for a success.
func (r *record) price() int64 { return r.work / (1 + 2*r.successes) }

// improve looks for better solutions near the LP's point, once a node.
func (w *worker) improve() verdict {
	sep, opts, e := &w.separation, &w.shared.opts, &w.effort
	if sep.improved {
		return undecided
	}
	sep.improved = true
	before, known := w.bestCost, len(w.used)
	w.askHeuristic()
	share, budget := heuristicShare, max(e.total/4, minHeuristicWork)
	if opts.FavorSolutions && !w.shared.nested {
		share, budget = favoredShare, 4*budget
	}
	if opts.Pricer != nil || !w.isRoot() && float64(e.dives.price()+e.searches.price()) >= share*float64(e.total) {
		if w.bestCost < before {
			return resolve
		}
		return undecided
	}
	diving := w.shared.nested || e.dives.price() <= e.searches.price()
	if diving || w.isRoot() {
		w.account(&e.dives, func() {
			w.explore(func() { w.descend(diveRule(e.dives.calls%int64(diveRules)), e.total+budget) })
		})
	}
	if !diving || w.isRoot() && !w.shared.nested {
		w.account(&e.searches, func() { w.searchNeighbourhood(budget) })
	}
	// Integral points are where an Enforcer speaks, so the root looks for more
	// as long as the rows that they bring cut off its own point.
	if w.isRoot() && !w.shared.nested && sep.rounds < rootRounds &&
		slices.ContainsFunc(w.used[known:], func(cut *row) bool { return cut.violation(w.x) > 0.01 }) {
		sep.improved, sep.stalls = false, 0
	}
	return resolve
}

func (w *worker) account(r *record, heuristic func()) {
	began, before := w.effort.total, w.bestCost
	heuristic()
	w.charge(minHeuristicWork / 100) // so that giving up at once is not free
	r.calls++
	r.work += w.effort.total - began
	if w.bestCost < before {
		r.successes++
	}
}

func (w *worker) askHeuristic() {
	h := w.shared.opts.Heuristic
	if h == nil {
		return
	}
	p := w.view(w.x)
	end := w.shared.trace("heuristic")
	x := h.Propose(p)
	end(min(len(x), 1))
	switch {
	case x == nil:
	case len(x) != len(p.X):
		w.err = fmt.Errorf("bnc: the Heuristic proposed %d values for %d columns", len(x), len(p.X))
	case w.shared.original.objective(x) < w.bestCost:
		w.offer(slices.Clone(x))
	}
}

// explore runs a function that changes the bounds and the LP, and then
// returns to the node's own.
func (w *worker) explore(excursion func()) {
	start, mark := w.lp.save(), len(w.domain.trail)
	x, fractional, cost := slices.Clone(w.x), slices.Clone(w.fractional), w.cost
	excursion()
	w.domain.undo(mark)
	w.lp.setBounds(w.domain)
	w.lp.load(start)
	w.lp.purge(w.domain, maxIdle)
	w.x, w.fractional, w.cost = x, fractional, cost
}

// descend rounds one column after another, solving the LP in between, until it
// reaches a solution or a dead end, or the worker's effort reaches limit. It
// takes back a rounding that fails at once, but no earlier one.
func (w *worker) descend(rule diveRule, limit int64) {
	d := w.domain
	target := w.target
	if w.shared.opts.Enforcer != nil { // even a poor point may draw a useful row from it
		target = math.Inf(1)
	}
	var last change
	cutRounds := 0
	undoTo := -1 // the trail before last, while that can be taken back
	for feasible := true; w.effort.total < limit; {
		if feasible {
			w.lp.setBounds(d)
			status := w.simplex("diving", cutoffFor(target))
			if status == lp.Stopped {
				return
			}
			feasible = status == lp.Optimal && w.lp.Objective() <= target+simplexError(target)
		}
		if !feasible {
			if undoTo < 0 {
				return
			}
			d.undo(undoTo)
			feasible, undoTo = d.assume(last.opposite()), -1
			continue
		}
		w.readSolution()
		if w.activateIndicators() {
			continue
		}
		if cutRounds++; len(w.fractional) > 0 && len(w.shared.opts.Separators) > 0 && cutRounds <= diveCutRounds {
			if w.askSeparators(); w.addCuts(w.separation.found) > 0 {
				continue
			}
		}
		cutRounds = 0
		next, found := w.chooseRounding(rule)
		if !found {
			if _, added := w.judge(); added {
				target = w.target
				continue
			}
			return
		}
		w.lp.age()
		last, undoTo = next, len(d.trail)
		w.lp.purge(d, maxIdle)
		feasible = d.assume(last)
	}
}

func (w *worker) chooseRounding(rule diveRule) (chosen change, found bool) {
	least := math.Inf(1)
	for _, j := range w.fractional {
		c := candidate{col: j, value: w.x[j]}
		original := w.model.origin[j]
		down, penalty := false, c.distance(w.x, false)
		switch {
		case rule == towardsBest && w.best != nil:
			down = w.best[original] < c.value
			penalty = c.distance(w.x, down)
		case rule != roundUp:
			rise := c.distance(w.x, false)*w.pseudocosts.rate(original, false) + zeroTol
			fall := c.distance(w.x, true)*w.pseudocosts.rate(original, true) + zeroTol
			down, penalty = fall < rise, min(rise/fall, fall/rise)
		}
		if down { // lowering a column seldom decides another
			penalty++
		}
		if penalty < least {
			chosen, found, least = c.change(down), true, penalty
		}
	}
	if found {
		return chosen, true
	}
	for _, r := range w.model.rows[w.model.plain:] {
		if r.guard.at(w.x) > 0.5 && !w.domain.isFixed(r.guard.col()) && r.violation(w.x) > feasibleTol/10 {
			return r.guard.change(), true
		}
	}
	return change{}, false
}

// searchNeighbourhood fixes the integer columns on which the LP's point agrees
// with the best solution and searches the rest for a while (Danna, Rothberg and
// Le Pape, 2005). With no solution yet, it fixes those that are integral.
func (w *worker) searchNeighbourhood(budget int64) {
	s, m := w.shared, w.model
	lower, upper := m.expand(nil, w.globalLower), m.expand(nil, w.globalUpper)
	free, fixed := 0, 0
	for j, original := range m.origin {
		if !m.integer[j] || w.globalLower[j] == w.globalUpper[j] {
			continue
		}
		free++
		at := math.Round(w.x[j])
		if w.best != nil {
			at = w.best[original]
		}
		if math.Abs(w.x[j]-at) <= integerTol {
			lower[original], upper[original] = at, at
			fixed++
		}
	}
	if float64(fixed) < minFixedShare*float64(free) {
		return
	}
	opts := s.opts
	opts.Threads, opts.Gap, opts.NodeLimit, opts.Progress, opts.Brancher = 1, 0, neighbourhoodNodes, nil, nil
	inner := newSolver(s.original, lower, upper, opts)
	inner.nested, inner.firstWorker, inner.workLimit = true, s.firstWorker+w.id, budget
	inner.best, inner.bestCost, inner.pseudocosts = w.best, w.bestCost, w.pseudocosts.clone()
	inner.run(w.ctx)
	for _, full := range inner.objections {
		w.used = m.appendCut(w.used, full)
	}
	w.iterations += inner.iterations
	w.charge(inner.work)
	if w.err == nil {
		w.err = inner.err
	}
	w.best, w.bestCost, w.target = inner.best, inner.bestCost, s.targetFor(inner.bestCost)
}
