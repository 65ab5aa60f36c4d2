package bnc

import (
	"fmt"
	"math"
	"slices"

	"github.com/tourcut/tourcut/lp"
)

// solveAndPrice solves the LP over all the columns that the Pricer knows.
func (w *worker) solveAndPrice() lp.Status {
	s := w.shared
	for {
		status := w.simplex("lp", lp.Limits{})
		var duals []float64
		weight := s.sense
		switch status {
		case lp.Optimal:
			duals = w.lp.Duals()
		case lp.Infeasible:
			duals, weight = w.lp.Ray(), 0
		default:
			return status
		}
		end := s.trace("pricing")
		columns := s.opts.Pricer.Price(nil, weight, duals[:w.model.plain])
		end(len(columns))
		if len(columns) == 0 {
			return status
		}
		for _, c := range columns {
			if err := w.addColumn(c); err != nil {
				w.err = fmt.Errorf("bnc: a column from the Pricer: %w", err)
				return lp.Stopped
			}
		}
		if w.ctx.Err() != nil {
			return lp.Stopped
		}
	}
}

// addColumn grows the program and all that is indexed by its columns. It may
// touch the shared state because a search with a Pricer has one worker.
func (w *worker) addColumn(c lp.Column) error {
	s, m := w.shared, w.model
	if err := checkColumn(c, m.plain); err != nil {
		return err
	}
	if c.Lower != 0 || c.Upper < 0 {
		return fmt.Errorf("its bounds are %v and %v, and the lower must be 0", c.Lower, c.Upper)
	}
	j := int32(len(m.cost))
	m.addColumn(c, s.sense < 0)
	m.adoptColumns()
	w.sum.reset(m.plain)
	w.sum.addRow(&row{index: c.Index, value: c.Value}, 1)
	entries := w.sum.row(0, 0)
	for k, i := range entries.index {
		r, a := m.rows[i], entries.value[k]
		r.index, r.value = append(r.index, j), append(r.value, a)
		r.integral = r.integral && c.Integer && a == math.Trunc(a)
	}
	for _, lower := range []*[]float64{&w.domain.lower, &w.lp.lower, &w.globalLower, &s.globalLower} {
		*lower = append(*lower, 0)
	}
	for _, upper := range []*[]float64{&w.domain.upper, &w.lp.upper, &w.globalUpper, &s.globalUpper} {
		*upper = append(*upper, m.upper[j])
	}
	s.pseudocosts.grow(len(m.cost))
	w.pseudocosts.grow(len(m.cost))
	w.lp.AddCols([]lp.Column{{Cost: m.cost[j], Upper: m.upper[j], Index: entries.index, Value: entries.value}})
	return nil
}

// resolveUnbounded handles a node whose LP is unbounded. Once its indicators
// are decided, the node is unbounded if it has any solution (Meyer, 1974).
func (w *worker) resolveUnbounded() verdict {
	s, d := w.shared, w.domain
	var binding []*row
	for _, r := range w.model.rows[w.model.plain:] {
		if d.holds(r.guard) {
			binding = append(binding, r)
		}
	}
	if w.lp.add(binding) > 0 {
		return resolve
	}
	for _, r := range w.model.rows[w.model.plain:] {
		if !d.isFixed(r.guard.col()) {
			return w.split([]change{r.guard.change()}, []change{(-r.guard).change()})
		}
	}
	if s.opts.Enforcer != nil {
		w.err = errUnboundedRelaxation
		return w.giveUp()
	}
	costless := *s.original
	costless.cost = make([]float64, len(costless.cost))
	inner := newSolver(&costless, w.model.expand(nil, d.lower), w.model.expand(nil, d.upper), Options{NodeLimit: s.opts.NodeLimit})
	inner.run(w.ctx)
	w.iterations += inner.iterations
	if w.unbounded = inner.best != nil; w.unbounded {
		w.offer(slices.Clone(inner.best))
	} else if inner.isClosed() && s.opts.Pricer == nil {
		return finished
	}
	return w.giveUp()
}
