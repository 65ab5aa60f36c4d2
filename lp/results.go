package lp

import (
	"slices"
)

// Objective returns the optimum after Optimal, and after CutOff a proven bound
// on it. After IterationLimit or Stopped it is the dual objective reached, an
// estimate that cost perturbation may have carried slightly past the optimum,
// or the weakest infinite bound if the duals were not yet feasible. After
// Infeasible and Unbounded it is the fitting infinity.
func (s *Solver) Objective() float64 {
	if s.costScale == 0 {
		return s.offset
	}
	return s.sense*s.objective/s.costScale + s.offset
}

// Values returns x by column. Like the other results, the slice belongs to the
// solver and is valid until its next change.
func (s *Solver) Values() []float64 { return s.primalResult(&s.values, 0, s.n) }

// Activities returns Ax by row.
func (s *Solver) Activities() []float64 { return s.primalResult(&s.activities, s.n, s.m) }

// Duals returns y by row. When minimising, y ≥ 0 on a row at its lower bound
// and y ≤ 0 on one at its upper bound; maximising swaps the signs. They are
// feasible after Optimal and after CutOff.
func (s *Solver) Duals() []float64 { return s.dualResult(&s.duals, s.n, s.m) }

// ReducedCosts returns c − Aᵀy by column.
func (s *Solver) ReducedCosts() []float64 { return s.dualResult(&s.reduced, 0, s.n) }

// Ray returns, after Infeasible, multipliers y by row such that the least value
// of yᵀr over the row bounds exceeds the greatest of yᵀAx over the column
// bounds. It is zero if some lower bound exceeds its own upper bound, and nil
// after any other outcome.
func (s *Solver) Ray() []float64 {
	if !s.infeasible {
		return nil
	}
	return s.ray
}

func (s *Solver) primalResult(dst *[]float64, first, count int) []float64 {
	*dst = resized(*dst, count)
	out, x, scale := *dst, s.x[first:][:count], s.scale[first:][:count]
	for k := range out {
		out[k] = x[k] * scale[k]
	}
	return out
}

func (s *Solver) dualResult(dst *[]float64, first, count int) []float64 {
	if s.shifted || !s.dualOK || !s.fixedOK {
		s.prepare()
		s.resetCosts()
		s.computeDuals()
	}
	*dst = resized(*dst, count)
	out, d, scale := *dst, s.d[first:][:count], s.scale[first:][:count]
	factor := s.sense / s.costScale
	for k := range out {
		out[k] = d[k] * factor / scale[k]
	}
	return out
}

// TableauRow returns the equation Σⱼ cols[j]·x(j) + Σᵢ rows[i]·r(i) = 0, where
// r = Ax, that expresses the basic column v by the nonbasic variables: its own
// coefficient is 1 and that of every other basic variable 0. Row i's activity
// is asked for as v = NumCols() + i. Both results are nil if v is not basic.
// They are valid until the next call.
func (s *Solver) TableauRow(v int) (cols, rows []float64) {
	if !s.factored {
		s.prepare()
	}
	if s.state[v] != Basic {
		return nil, nil
	}
	s.factor.InverseRow(slices.Index(s.factor.Head, int32(v)))
	s.factor.DiscardRow()
	out := zeroed(s.tableau, s.n+s.m)
	for _, k := range s.factor.Support() {
		s.addRow(out, int(s.factor.SlotRow[k]), s.factor.Y[k])
	}
	for k := range out {
		if s.state[k] == Basic {
			out[k] = 0
		} else {
			out[k] *= s.scale[v] / s.scale[k]
		}
	}
	out[v], s.tableau = 1, out
	s.work += int64(2 * len(out))
	return out[:s.n:s.n], out[s.n:]
}
