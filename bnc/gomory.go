package bnc

import (
	"cmp"
	"math"
	"slices"
)

// These cap the rows of the tableau tried in one round, and the work on them.
const gomoryRows, maxGomoryWork = 100, 1e7

// maxCutLength is the most nonzeros that a generated cut may have: longer
// ones cost the simplex more than they gain.
func (w *worker) maxCutLength() int { return 100 + len(w.x)/10 }

// separateGomory rounds the tableau rows of the most fractional columns, which
// gives Gomory's mixed-integer cuts.
func (w *worker) separateGomory() {
	r := &w.separation.rounder
	if len(w.separation.found) > 0 && w.separation.stalls == 0 { // sparser cuts are still paying
		return
	}
	limit := r.work + maxGomoryWork
	offCentre := func(j int32) float64 { return math.Abs(w.x[j] - math.Floor(w.x[j]) - 0.5) }
	cols := slices.Clone(w.fractional)
	slices.SortStableFunc(cols, func(a, b int32) int { return cmp.Compare(offCentre(a), offCentre(b)) })
	for _, j := range cols[:min(len(cols), gomoryRows)] {
		if offCentre(j) > 0.5-minFraction || r.work > limit || w.ctx.Err() != nil {
			return
		}
		_, factors := w.lp.TableauRow(int(j))
		r.reset()
		for i, factor := range factors {
			if math.Abs(factor) > 1e-11 && r.rows[i].guard == 0 {
				r.add(int32(i), factor)
			}
		}
		r.dropNoise()
		w.roundSum()
	}
}

func (w *worker) roundSum() {
	if cut := w.separation.rounder.roundPlainly(w.maxCutLength()); cut != nil {
		w.separation.found = append(w.separation.found, cut)
	}
}

// dropNoise clears what is left of the columns that cancel in the sum but lack
// a bound, which would otherwise spoil every cut. It is the one step that rests
// on a tolerance, and a program whose bounds are proved has no such column.
func (r *rounder) dropNoise() {
	for _, j := range r.sum.index {
		if math.Abs(r.sum.value[j]) < 1e-11 && !finite(r.upper[j]-r.lower[j]) {
			r.sum.value[j] = 0
		}
	}
}
