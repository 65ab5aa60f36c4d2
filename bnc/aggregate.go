package bnc

import (
	"math"
	"slices"
)

const (
	// maxPathRows caps the rows in one sum.
	maxPathRows = 30
	// maxPathWork caps one round, as a multiple of the program's nonzeros.
	maxPathWork = 2000
)

type pathSearch struct {
	usable []bool // by row: it is tight and no variable bound
	inSum  []bool
	next   int // the row to start from, so that a capped round is not repeated
}

// separatePaths starts from each tight row and adds others that cancel its
// continuous columns one by one, rounding each sum on the way (Marchand and
// Wolsey, 2001). That follows paths in a network and chains of precedences.
func (w *worker) separatePaths() {
	m, r, s := w.model, &w.separation.rounder, &w.separation.paths
	s.usable, s.inSum = filled(s.usable, m.plain, false), filled(s.inSum, m.plain, false)
	for i, source := range m.rows[:m.plain] {
		s.usable[i] = r.slack(int32(i)) <= 0.1*source.norm && !m.isVariableBound(source)
	}
	limit := r.work + maxPathWork*int64(len(m.columns.entries)+1000)
	for range m.plain {
		s.next = (s.next + 1) % m.plain
		if r.work > limit {
			return
		}
		if s.usable[s.next] && r.slack(int32(s.next)) <= feasibleTol {
			w.followPath(int32(s.next))
			if w.ctx.Err() != nil {
				return
			}
		}
	}
}

func (r *rounder) slack(i int32) float64 {
	return min(r.rows[i].upper-r.activity[i], r.activity[i]-r.rows[i].lower)
}

// orientation returns the sign that turns a row, at its nearer side, into ≤.
func (r *rounder) orientation(i int32) float64 {
	if r.rows[i].upper-r.activity[i] <= r.activity[i]-r.rows[i].lower {
		return 1
	}
	return -1
}

func (w *worker) followPath(start int32) {
	r, s := &w.separation.rounder, &w.separation.paths
	first := r.rows[start]
	if first.integral && !slices.ContainsFunc(first.value, func(a float64) bool { return math.Abs(a) != 1 }) {
		return // there is nothing to round
	}
	r.reset()
	equations := true
	for next := (multiple{start, r.orientation(start)}); next.row >= 0; next = w.nextOnPath() {
		r.add(next.row, next.factor)
		r.dropNoise()
		s.inSum[next.row] = true
		equations = equations && r.rows[next.row].lower == r.rows[next.row].upper
		before := len(w.separation.found)
		for _, sign := range []float64{1, -1} {
			if sign > 0 || equations {
				if cut := r.round(sign, w.maxCutLength()); cut != nil {
					w.separation.found = append(w.separation.found, cut)
				}
			}
		}
		if len(w.separation.found) > before || len(r.multiples) == maxPathRows {
			break
		}
	}
	for _, m := range r.multiples {
		s.inSum[m.row] = false
	}
}

// nextOnPath picks the continuous column of the sum that is farthest from its
// bounds, and the tightest row that cancels it. It returns row −1 if none does.
func (w *worker) nextOnPath() multiple {
	m, r, s := w.model, &w.separation.rounder, &w.separation.paths
	continuous := 0
	for _, j := range r.sum.index {
		if !m.integer[j] && math.Abs(r.sum.value[j]) > zeroTol {
			continuous++
		}
	}
	// A column at a bound costs the cut nothing, but a short chain may close
	// through it.
	best, farthest := multiple{row: -1}, feasibleTol
	if continuous <= 2 {
		farthest = -1
	}
	for _, j := range r.sum.index {
		a := r.sum.value[j]
		if m.integer[j] || math.Abs(a) <= zeroTol {
			continue
		}
		below, above := r.tightestBounds(j)
		distance := max(0, min(r.x[j]-r.boundAt(below), r.boundAt(above)-r.x[j]))
		if distance <= farthest {
			continue
		}
		least := math.Inf(1)
		r.work += 2 * int64(len(m.columns.of(j)))
		for _, e := range m.columns.of(j) {
			if int(e.row) >= m.plain || !s.usable[e.row] || s.inSum[e.row] {
				continue
			}
			source, factor := r.rows[e.row], -a/e.value
			if source.lower != source.upper && factor*r.orientation(e.row) < 0 || math.Abs(factor) > 1e4 || math.Abs(factor) < 1e-4 {
				continue
			}
			if loss := math.Abs(factor) * r.slack(e.row); loss < least {
				best, farthest, least = multiple{e.row, factor}, distance, loss
			}
		}
	}
	return best
}
