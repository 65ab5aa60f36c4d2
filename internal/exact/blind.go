package exact

import (
	"context"
	"slices"

	"github.com/tourcut/tourcut/internal/ineq"
	"github.com/tourcut/tourcut/internal/problem"
)

// branchBlindly is for an LP that failed, or whose solution is a tour that its
// duals are too coarse to prove best. Any free edge at a city with fewer than
// two forced ones makes progress. If there is none, duals of the greatest
// magnitude prove what the forced edges say.
func (w *worker) branchBlindly(ctx context.Context) {
	forcedAt := make([]int, w.g.n)
	var chosen []edge
	for _, c := range w.cols {
		if c.state == forced {
			forcedAt[c.u]++
			forcedAt[c.v]++
			chosen = append(chosen, c.edge)
		}
	}
	if d := w.plainProof(forcedAt, chosen); d != nil {
		if w.appraise(ctx, d); w.closed() {
			w.verdict = pruned
			return
		}
	}
	x, pick := w.lp.Values(), -1
	for j, c := range w.cols {
		if c.state == free && forcedAt[c.u]+forcedAt[c.v] < 4 && (pick < 0 || x[j] > x[pick]) {
			pick = j
		}
	}
	if pick < 0 {
		// A city lacks edges in the LP: either it has others, or this ray holds.
		ray := &duals{ray: true, pi: make([]int64, w.g.n)}
		ray.pi[max(0, slices.Index(forcedAt, slices.Min(forcedAt)))] = 1
		a := w.appraise(ctx, ray)
		if a == nil || w.closed() {
			w.verdict = pruned
			if a == nil {
				w.verdict = stopped
			}
			return
		}
		w.admit(a)
		pick = len(w.cols) - 1
	}
	bound := float64(w.node.bound)
	w.split = split{choice: choice{edge: w.cols[pick].edge}, estimates: [2]float64{bound, bound}}
	w.holding = w.snapshot()
}

// plainProof returns duals that settle a subproblem whose forced edges overload
// a city or leave no choice, and otherwise nil.
func (w *worker) plainProof(forcedAt []int, chosen []edge) *duals {
	d := &duals{ray: true, pi: make([]int64, w.g.n)}
	if most := slices.Max(forcedAt); most > 2 {
		d.pi[slices.Index(forcedAt, most)] = -1
		return d
	}
	if len(chosen) < w.g.n {
		return nil
	}
	load := int64(1)
	if tour := w.g.tourOf(chosen); tour != nil {
		w.best.offer(w.g.p, tour)
		d.ray, load = false, problem.MaxCost
	} else {
		x := make([]float64, len(w.cols))
		for j, c := range w.cols {
			x[j], _ = c.state.bounds()
		}
		w.loadSupport(x)
		cycle := w.team[0].Components(nil, &w.support)[0].Cut
		d.cuts = []weightedCut{{cycle, 2, 1}}
		for _, row := range w.rows {
			if ineq.SameSubtour(row.cut, cycle) {
				d.cuts[0].rhs = row.rhs()
			}
		}
	}
	for v := range d.pi {
		d.pi[v] = -load
	}
	return d
}
