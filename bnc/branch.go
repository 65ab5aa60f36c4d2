package bnc

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tourcut/tourcut/lp"
)

// Reliability branching (Achterberg, Koch and Martin, 2005).
const (
	reliability      = 4   // observations each way after which a pseudocost is trusted
	lookahead        = 8   // trials in a row without a better column that end the choice
	strongIterations = 50  // pivots per trial
	strongShare      = 0.5 // of all work, past strongAllowance
	strongAllowance  = 5e7
)

// An observation is the rise in cost per unit that a branch moved a column.
type observation struct {
	col  int32 // in the original program
	down bool
	rate float64
}

// pseudocosts average the observations of each column, up (0) and down (1).
type pseudocosts struct {
	byCol   [][2]mean
	overall [2]mean
}

type mean struct{ sum, count float32 }

func side(down bool) int {
	if down {
		return 1
	}
	return 0
}

func (p *pseudocosts) grow(cols int) {
	p.byCol = append(p.byCol, make([][2]mean, cols-len(p.byCol))...)
}

func (p *pseudocosts) clone() pseudocosts { return pseudocosts{slices.Clone(p.byCol), p.overall} }

func (p *pseudocosts) record(o observation) {
	for _, m := range []*mean{&p.byCol[o.col][side(o.down)], &p.overall[side(o.down)]} {
		if m.count > 1e5 { // halving keeps single precision from stalling
			m.sum, m.count = m.sum/2, m.count/2
		}
		m.sum += float32(o.rate)
		m.count++
	}
}

func (p *pseudocosts) rate(col int32, down bool) float64 {
	m := p.byCol[col][side(down)]
	if m.count == 0 {
		m = p.overall[side(down)]
	}
	if m.count == 0 {
		return 1
	}
	return float64(m.sum / m.count)
}

// A candidate is a column to branch on, between the integers around value.
type candidate struct {
	col   int32
	value float64
	guard literal    // if not zero, an indicator's guard that is true at the point
	gain  [2]float64 // the expected rise in cost, up and down
}

func (c *candidate) change(down bool) change {
	if down {
		return change{c.col, true, math.Floor(c.value)}
	}
	return change{c.col, false, math.Floor(c.value) + 1}
}

// distance returns how far a branch moves the column from the point x.
func (c *candidate) distance(x []float64, down bool) float64 {
	return math.Abs(c.change(down).value - x[c.col])
}

// score is the product rule: both children should gain.
func (c *candidate) score(floor float64) float64 {
	return max(c.gain[0], floor) * max(c.gain[1], floor)
}

func (w *worker) observe(col int32, down bool, gain, distance float64) {
	if distance > integerTol && finite(gain) {
		o := observation{w.model.origin[col], down, max(gain, 0) / distance}
		w.pseudocosts.record(o)
		w.observations = append(w.observations, o)
	}
}

// observeBranch learns from the first LP of a node what its branch gained.
func (w *worker) observeBranch() {
	if n := &w.node.Data; n.distance > 0 {
		w.observe(n.changes[0].col, n.changes[0].upper, w.cost-n.parentCost, n.distance)
	}
}

func (w *worker) branch() verdict {
	if b := w.shared.opts.Brancher; b != nil {
		p := w.view(w.x)
		end := w.shared.trace("branching")
		children := b.Branch(p)
		end(0)
		if len(children) > 0 {
			return w.splitByRanges(children)
		}
	}
	w.candidates = w.candidates[:0]
	for _, j := range w.fractional {
		w.candidates = append(w.candidates, candidate{col: j, value: w.x[j]})
	}
	return w.branchOnCandidates()
}

func (w *worker) branchOnCandidates() verdict {
	floor := 1e-6 * max(w.pseudocosts.typicalRate(), zeroTol)
	for k := range w.candidates {
		c := &w.candidates[k]
		for _, down := range []bool{false, true} {
			c.gain[side(down)] = c.distance(w.x, down) * w.pseudocosts.rate(w.model.origin[c.col], down)
		}
	}
	slices.SortStableFunc(w.candidates, func(a, b candidate) int { return cmp.Compare(b.score(floor), a.score(floor)) })
	best, forced := w.tryCandidates(floor)
	if len(forced) > 0 {
		if w.deduce(forced...) {
			return resolve
		}
		return finished
	}
	// Raising a column tends to decide more than lowering it, so a plunge
	// goes up unless the point leans well the other way.
	down := best.value-math.Floor(best.value) < 0.3 || best.guard < 0
	w.split([]change{best.change(down)}, []change{best.change(!down)})
	w.children[0].Data.distance, w.children[1].Data.distance = best.distance(w.x, down), best.distance(w.x, !down)
	return finished
}

func (p *pseudocosts) typicalRate() float64 {
	return float64((p.overall[0].sum + p.overall[1].sum) / max(p.overall[0].count+p.overall[1].count, 1))
}

// tryCandidates solves a little of the children of the candidates whose
// pseudocosts are not reliable yet. It returns the best candidate, or else
// the bounds that hold because a child is hopeless.
func (w *worker) tryCandidates(floor float64) (best *candidate, forced []change) {
	best, forced = &w.candidates[0], w.deduced[:0]
	if w.shared.opts.Pricer != nil || w.shared.opts.FavorSolutions || len(w.candidates) == 1 {
		return best, nil
	}
	began, saved := w.effort.total, false
	affordable := float64(w.effort.strong) < strongShare*float64(w.effort.total)+strongAllowance
	bestScore, failures := -1.0, 0
	for k := 0; k < len(w.candidates) && failures < lookahead && len(forced) == 0 && w.ctx.Err() == nil; k++ {
		c := &w.candidates[k]
		for _, down := range []bool{true, false} {
			seen := w.pseudocosts.byCol[w.model.origin[c.col]][side(down)].count
			if seen >= reliability || !affordable && seen > 0 || c.distance(w.x, down) <= integerTol {
				continue
			}
			if !saved {
				w.lp.Save()
				saved = true
			}
			if w.trial(c, down) {
				forced = append(forced, c.change(!down))
				break
			}
		}
		if failures++; c.score(floor) > bestScore {
			best, bestScore, failures = c, c.score(floor), 0
		}
	}
	w.effort.strong += w.effort.total - began
	w.deduced = forced
	return best, forced
}

// trial measures one child of a candidate and reports whether it is hopeless.
func (w *worker) trial(c *candidate, down bool) (hopeless bool) {
	d := w.domain
	defer d.undo(len(d.trail))
	if !d.tighten(c.change(down)) {
		return true
	}
	defer w.lp.Restore()
	w.lp.SetColBounds(int(c.col), d.lower[c.col], d.upper[c.col])
	limits := cutoffFor(w.target)
	limits.Iterations = strongIterations
	status := w.simplex("branching", limits)
	if status == lp.Optimal || status == lp.IterationLimit || status == lp.CutOff {
		c.gain[side(down)] = w.lp.Objective() - w.cost
		w.observe(c.col, down, c.gain[side(down)], c.distance(w.x, down))
	}
	return w.refutes(status)
}

// splitByRanges makes the children that a Brancher asks for.
func (w *worker) splitByRanges(children [][]Range) verdict {
	var lists [][]change
	for _, ranges := range children {
		changes, empty, err := w.changesFor(ranges)
		if err != nil {
			w.err = fmt.Errorf("bnc: a child from the Brancher: %w", err)
			return w.giveUp()
		}
		if !empty {
			lists = append(lists, changes)
		}
	}
	return w.split(lists...)
}

func (w *worker) changesFor(ranges []Range) (changes []change, empty bool, err error) {
	m, d := w.model, w.domain
	for _, r := range ranges {
		if r.Col < 0 || int(r.Col) >= len(m.place) || math.IsNaN(r.Lower) || math.IsNaN(r.Upper) {
			return nil, false, fmt.Errorf("%+v is not a range of a column", r)
		}
		j := m.place[r.Col]
		if j < 0 {
			empty = empty || m.fixed[r.Col] < r.Lower || m.fixed[r.Col] > r.Upper
			continue
		}
		if m.integer[j] {
			r.Lower, r.Upper = math.Ceil(r.Lower-integerTol), math.Floor(r.Upper+integerTol)
		}
		if r.Lower > d.lower[j] {
			changes = append(changes, change{j, false, r.Lower})
		}
		if r.Upper < d.upper[j] {
			changes = append(changes, change{j, true, r.Upper})
		}
	}
	if len(changes) == 0 && !empty {
		return nil, false, errors.New("it tightens no bound")
	}
	return changes, empty, nil
}
