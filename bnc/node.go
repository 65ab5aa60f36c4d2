package bnc

import (
	"fmt"
	"math"
	"slices"

	"github.com/tourcut/tourcut/lp"
)

// A verdict says how a step leaves a node.
type verdict int

const (
	undecided verdict = iota // on to the next step
	resolve                  // the relaxation has changed
	finished                 // pruned, split, given up or cancelled
)

// process runs the steps on a loaded node until one of them finishes it.
func (w *worker) process() {
	w.separation.begin()
	for round := 0; ; round++ {
		v := w.relax()
		if v == undecided {
			if round == 0 {
				w.observeBranch()
			}
			v = w.fixByReducedCosts()
		}
		if v == undecided {
			v = w.enforce()
		}
		if v == undecided && w.isRoot() {
			v = w.checkRoot()
		}
		if v == undecided {
			v = w.separate()
		}
		if v == undecided {
			v = w.improve()
		}
		if v == undecided {
			v = w.branch()
		}
		if v == finished || w.err != nil {
			return
		}
	}
}

// simplex solves the LP as it stands.
func (w *worker) simplex(phase string, limits lp.Limits) lp.Status {
	end, before := w.shared.trace(phase), w.lp.Iterations()
	status := w.lp.Solve(w.ctx, limits)
	pivots := w.lp.Iterations() - before
	w.iterations += pivots
	end(int(pivots))
	w.charge(0)
	return status
}

// refutes reports whether the last solve proves that the domain holds nothing
// worth finding.
func (w *worker) refutes(status lp.Status) bool {
	switch {
	case status != lp.Infeasible && status != lp.CutOff:
		return false
	case !w.model.rigorous:
		return true
	case status == lp.Infeasible:
		w.prove(w.lp.Ray(), 0)
		return w.proof.value > 0
	}
	w.prove(w.lp.Duals(), 1)
	return w.proof.value > w.target
}

func (w *worker) prove(y []float64, weight float64) {
	end := w.shared.trace("bounding")
	w.proof.prove(w.model, w.domain, w.lp.rows, y, weight)
	end(0)
	w.charge(15 * int64(len(w.model.cost)))
}

// relax solves the node's LP and raises its bound.
func (w *worker) relax() verdict {
	if w.ctx.Err() != nil {
		w.cancelled = true
		return finished
	}
	w.lp.setBounds(w.domain)
	var status lp.Status
	if w.shared.opts.Pricer != nil {
		status = w.solveAndPrice()
	} else {
		status = w.simplex("lp", cutoffFor(w.target))
	}
	if w.refutes(status) {
		return finished
	}
	if status == lp.CutOff || status == lp.Infeasible || status == lp.Failed {
		if w.shared.opts.Pricer != nil {
			return w.giveUp()
		}
		if status != lp.CutOff {
			w.lp.SetBasis(&lp.Basis{})
		}
		if status = w.simplex("lp", lp.Limits{}); w.refutes(status) {
			return finished
		}
	}
	switch status {
	case lp.Optimal:
	case lp.Stopped:
		w.cancelled = true
		return finished
	case lp.Unbounded:
		return w.resolveUnbounded()
	default:
		w.x = append(w.x[:0], w.domain.lower...)
		w.proof.reduced = filled(w.proof.reduced, len(w.x), 0)
		return w.splitAnyway()
	}
	w.readSolution()
	w.lp.age()
	if w.model.rigorous {
		w.prove(w.lp.Duals(), 1)
	} else {
		w.proof.value, w.proof.reduced = w.cost, append(w.proof.reduced[:0], w.lp.ReducedCosts()...)
		if w.shared.step > 0 {
			w.proof.value -= simplexError(w.cost) + objectiveTol*math.Abs(w.cost)
		}
	}
	if w.bound = max(w.bound, w.proof.value); w.bound > w.target {
		return finished
	}
	return undecided
}

// readSolution copies the LP's point and lists its fractional columns.
func (w *worker) readSolution() {
	w.x, w.cost = append(w.x[:0], w.lp.Values()...), w.lp.Objective()
	w.fractional = w.fractional[:0]
	for j, v := range w.x {
		if v == 0 || !w.model.integer[j] {
			continue
		}
		v = min(max(v, w.lp.lower[j]), w.lp.upper[j])
		if w.x[j] = v; math.Abs(v-math.RoundToEven(v)) > integerTol {
			w.fractional = append(w.fractional, int32(j))
		}
	}
}

// fixByReducedCosts tightens the bounds that no better solution can pass.
func (w *worker) fixByReducedCosts() verdict {
	if w.shared.opts.Pricer != nil {
		return undecided
	}
	d := w.domain
	lower, upper := d.lower, d.upper
	if !w.model.rigorous {
		lower, upper = w.lp.lower, w.lp.upper
	}
	if w.isRoot() {
		s := w.shared
		s.rootProof.value, s.rootProof.reduced = w.proof.value, append(s.rootProof.reduced[:0], w.proof.reduced...)
		s.rootLower, s.rootUpper = append(s.rootLower[:0], lower...), append(s.rootUpper[:0], upper...)
	}
	w.deduced = w.proof.fixings(w.deduced[:0], w.model.integer, lower, upper, w.target)
	mark := len(d.trail)
	if !w.deduce(w.deduced...) {
		return finished
	}
	for _, c := range d.trail[mark:] {
		if j := c.col; w.model.integer[j] && (w.x[j] < d.lower[j]-integerTol || w.x[j] > d.upper[j]+integerTol) {
			return resolve
		}
	}
	return undecided
}

// deduce applies bounds that hold at the node and below it.
func (w *worker) deduce(changes ...change) bool {
	if len(changes) == 0 {
		return true
	}
	end := w.shared.trace("propagation")
	defer end(len(changes))
	w.changes = append(w.changes, changes...)
	if !w.tightenAll(changes) || !w.domain.propagate() {
		return false
	}
	if w.isRoot() {
		w.adoptGlobalBounds()
	}
	return true
}

// checkRoot reports progress, and leaves the root early for a limit or for a
// restart that will make the rest of its work cheaper.
func (w *worker) checkRoot() verdict {
	s := w.shared
	s.rootCuts = w.lp.save().cuts
	proceed := w.reportRoot()
	for _, c := range w.domain.trail {
		if w.model.integer[c.col] {
			s.fix([]change{{c.col, false, w.domain.lower[c.col]}, {c.col, true, w.domain.upper[c.col]}})
		}
	}
	if w.cancelled = !proceed || s.wantsRestart(); w.cancelled {
		return finished
	}
	return undecided
}

// enforce settles a point that is integral.
func (w *worker) enforce() verdict {
	if w.activateIndicators() {
		return resolve
	}
	if len(w.fractional) > 0 {
		return undecided
	}
	if w.findConflict() {
		if v := w.improve(); v != undecided {
			return v
		}
		return w.branchOnIndicators()
	}
	accepted, added := w.judge()
	switch {
	case added:
		return resolve
	case accepted && (!w.model.rigorous || w.bound > w.target):
		return finished
	}
	return w.splitAnyway()
}

// judge offers the LP's integral point as a solution. If the Enforcer refuses
// it, judge adds that one's rows and reports whether any was new.
func (w *worker) judge() (accepted, added bool) {
	x := w.model.expand(nil, w.x)
	accepted, rows := w.offer(x)
	if !accepted && len(rows) == 0 && w.polish(x) {
		accepted, rows = w.offer(x)
	}
	cuts := w.adopt(w.separation.found[:0], rows)
	w.separation.found = cuts
	if s := w.shared; s.nested { // it has one worker
		for _, r := range rows {
			if full, err := w.sum.clean(r, len(x)); err == nil {
				s.objections = append(s.objections, full)
			}
		}
	}
	return accepted, w.addCuts(cuts) > 0
}

// polish solves again for the continuous columns of x, whose integer columns
// have been rounded. It reports whether that succeeded.
func (w *worker) polish(x []float64) bool {
	if !slices.Contains(w.model.integer, false) {
		return false
	}
	w.lp.Save()
	defer w.lp.Restore()
	for j, original := range w.model.origin {
		if w.model.integer[j] {
			w.lp.SetColBounds(j, math.Round(w.x[j]), math.Round(w.x[j]))
			x[original] = math.Round(w.x[j])
		}
	}
	if w.simplex("lp", lp.Limits{}) != lp.Optimal || w.lp.Objective() > w.cost+simplexError(w.cost) {
		return false
	}
	w.model.expand(x, w.lp.Values())
	return true
}

// offer checks a point in the original columns and keeps it if it is the best
// solution yet. It returns the Enforcer's objections.
func (w *worker) offer(x []float64) (feasible bool, objections []lp.Row) {
	s := w.shared
	w.charge(3 * int64(len(s.original.columns.entries)))
	if !s.original.admits(x) {
		return false, nil
	}
	if s.opts.Enforcer != nil {
		p := *w.view(w.x)
		p.X = x
		end := s.trace("lazy constraints")
		w.offered = s.opts.Enforcer.Enforce(w.offered[:0], &p)
		end(len(w.offered))
		if len(w.offered) > 0 {
			return false, w.offered
		}
	}
	if cost := s.original.objective(x); cost < w.bestCost {
		w.best, w.bestCost, w.target = x, cost, s.targetFor(cost)
	}
	return true, nil
}

// adopt appends a plug-in's rows as cuts of the reduced program.
func (w *worker) adopt(dst []*row, rows []lp.Row) []*row {
	for _, r := range rows {
		full, err := w.sum.clean(r, len(w.model.place))
		if err != nil {
			w.err = fmt.Errorf("bnc: a row from a plug-in: %w", err)
			return dst
		}
		w.charge(10 * int64(len(r.Index)))
		dst = w.model.appendCut(dst, full)
	}
	return dst
}

func (w *worker) addCuts(cuts []*row) int {
	w.used = append(w.used, cuts...)
	return w.lp.add(cuts)
}

// splitAnyway branches where the simplex has neither pruned the node nor given
// a fractional column. It picks the integer column that loses the dual bound
// most, so that rounding errors cost nodes and never the proof.
func (w *worker) splitAnyway() verdict {
	d := w.domain
	chosen, greatest := int32(-1), -1.0
	for j := range int32(len(w.x)) {
		if !w.model.integer[j] || d.isFixed(j) || !finite(w.x[j]) {
			continue
		}
		loss := math.Abs(w.x[j]-math.Round(w.x[j])) * (1 + math.Abs(w.model.cost[j]))
		if reduced := w.proof.reduced[j]; reduced != 0 && w.model.rigorous {
			loss += max(reduced*(w.x[j]-d.lower[j]), reduced*(w.x[j]-d.upper[j]))
		}
		if w.x[j] > d.lower[j] {
			loss += zeroTol // moving such a column decides more
		}
		if loss > greatest && (finite(d.upper[j]-d.lower[j]) || loss > zeroTol) {
			chosen, greatest = j, loss
		}
	}
	if chosen < 0 {
		return w.settleFixed()
	}
	at := min(max(math.Round(w.x[chosen]), d.lower[chosen]), d.upper[chosen])
	keep := change{chosen, false, at}
	if at == d.lower[chosen] || at < d.upper[chosen] && w.x[chosen] > at {
		keep.upper = true
	}
	return w.split([]change{keep}, []change{keep.opposite()})
}

// settleFixed ends a node that cannot be split. Where only integer columns
// have costs and all are fixed, its cost is known exactly.
func (w *worker) settleFixed() verdict {
	if w.model.rigorous {
		if w.bound = max(w.bound, w.model.objective(w.domain.lower)+w.model.offset); w.bound > w.target {
			return finished
		}
	}
	return w.giveUp()
}

func (w *worker) giveUp() verdict {
	w.unsettled = true
	return finished
}

// split makes a child of each list of changes.
func (w *worker) split(children ...[]change) verdict {
	var ancestors *path
	if !w.isRoot() { // else they become global fixings
		ancestors = &path{w.node.Data.ancestors, slices.Clone(w.changes)}
	}
	w.loaded = w.lp.save()
	w.used = append(w.used, w.loaded.cuts...)
	for _, changes := range children {
		w.children = append(w.children, Node[subproblem]{
			Bound: w.bound, Depth: w.node.Depth + 1,
			Data: subproblem{ancestors: ancestors, changes: changes, start: w.loaded, parentCost: w.cost},
		})
	}
	return finished
}
