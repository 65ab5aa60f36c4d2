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

// improve looks for better solutions near a fractional point, once a node.
func (w *worker) improve() verdict {
	if w.separation.improved {
		return undecided
	}
	w.separation.improved = true
	before := w.bestCost
	w.askHeuristic()
	e := &w.effort
	share := heuristicShare * (1 + 10*float64(e.successes)/float64(e.dives+e.searches+1))
	if w.shared.opts.Pricer == nil && (w.isRoot() || float64(e.heuristic) < share*float64(e.total)) {
		began, budget := e.total, max(e.total/4, 2e6)
		if w.isRoot() || e.dives <= 3*e.searches || w.shared.nested {
			rule := diveRule(e.dives % int64(diveRules))
			e.dives++
			w.explore(func() { w.descend(rule, began+budget) })
		}
		if !w.shared.nested && (w.isRoot() || e.dives > 3*e.searches) {
			e.searches++
			w.searchNeighbourhood(budget)
		}
		e.heuristic += e.total - began
		if w.bestCost < before {
			e.successes++
		}
		return resolve
	}
	if w.bestCost < before {
		return resolve
	}
	return undecided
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
	var last change
	undoTo := -1 // the trail before last, while that can be taken back
	for feasible := true; w.effort.total < limit; {
		if feasible {
			w.lp.setBounds(d)
			status := w.simplex("diving", cutoffFor(w.target))
			if status == lp.Stopped {
				return
			}
			feasible = status == lp.Optimal && w.lp.Objective() <= w.target+simplexError(w.target)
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
		next, found := w.chooseRounding(rule)
		if !found {
			if _, added := w.judge(); added {
				continue
			}
			return
		}
		last, undoTo = next, len(d.trail)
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
	w.iterations += inner.iterations
	w.charge(inner.work)
	if w.err == nil {
		w.err = inner.err
	}
	w.best, w.bestCost, w.target = inner.best, inner.bestCost, s.targetFor(inner.bestCost)
}
