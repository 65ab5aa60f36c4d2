package lp

import (
	"context"
	"math"

	"github.com/tourcut/tourcut/lp/internal/kernel"
)

// dual runs the dual simplex from a dual feasible basis, already loaded. Its
// Optimal and CutOff hold for the shifted costs.
func (s *Solver) dual(ctx context.Context, cutoff float64) Status {
	defer s.storeBasics()
	s.completeWeights()
	stalled := 0
	for pass := range s.passLimit() {
		if s.refactorDue() && !s.renewDual() {
			return again
		}
		slot := s.chooseLeaving()
		if slot < 0 {
			return Optimal
		}
		if status, stop := s.interrupted(ctx, pass); stop {
			return status
		}
		before := s.objective
		switch s.dualPivot(slot) {
		case blocked:
			return Infeasible
		case inaccurate:
			if !s.renewDual() {
				return again
			}
		case pivoted:
			if s.objective >= cutoff {
				return CutOff
			}
			if stalled++; s.objective-before > dualTol {
				stalled = 0
			} else if stalled >= stallLimit {
				s.perturbCosts()
				stalled = 0
			}
		case reweighed:
		}
	}
	return Failed
}

// renewDual refactorises and hides the dual infeasibilities that this reveals.
func (s *Solver) renewDual() bool {
	if !s.refactorize() {
		return false
	}
	s.shiftCosts()
	return true
}

// completeWeights computes the steepest-edge weights that are unknown.
func (s *Solver) completeWeights() {
	s.list = s.list[:0]
	for slot, weight := range s.basics.Weight[:len(s.factor.Head)] {
		if !(weight > 0) {
			s.list = append(s.list, int32(slot))
		}
	}
	s.factor.Weigh(s.list, s.basics.Weight)
	for _, slot := range s.list {
		s.basics.Rate(int(slot), primalTol)
	}
}

// chooseLeaving returns the slot with the steepest dual edge, or −1.
func (s *Solver) chooseLeaving() int {
	s.work += int64(s.m / 12)
	return kernel.ArgMax(s.basics.Score[:s.factor.Span()])
}

// An attempt is the outcome of trying a pivot.
type attempt int

const (
	pivoted    attempt = iota
	blocked            // nothing can enter, or nothing leave
	inaccurate         // the factors must be renewed first
	reweighed          // the choice rested on a poor weight, now corrected
)

// dualPivot tries to make the variable in the slot leave the basis.
func (s *Solver) dualPivot(slot int) attempt {
	f, b := s.factor, &s.basics
	weight, count := f.InverseRow(slot)
	underrated := b.Weight[slot] < weight/4
	b.Weight[slot] = weight
	if underrated {
		if b.Rate(slot, primalTol); s.chooseLeaving() != slot {
			f.DiscardRow()
			return reweighed
		}
	}
	sign, bound, state := 1.0, b.Upper[slot], AtUpper
	if b.X[slot] < b.Lower[slot] {
		sign, bound, state = -1, b.Lower[slot], AtLower
	}
	excess := sign * (b.X[slot] - bound)
	s.computeRow(count)
	entering, outcome := s.chooseByRatio(sign, excess)
	if entering < 0 {
		s.row.discard()
		f.DiscardRow()
		return outcome
	}

	column := s.solveWithRow(entering, count)
	pivot := f.At(slot)
	if !agree(pivot, s.row.alpha[entering]) && (f.Updates() > 0 || !(pivot*s.row.alpha[entering] > 0)) {
		clear(f.X)
		s.row.discard()
		if f.Updates() == 0 { // Too small to have a sign: keep it from being chosen again.
			s.shiftCost(entering, s.direction[entering]*(1+s.uniform())*shiftLimit)
		}
		return inaccurate
	}

	step := (b.X[slot] - bound) / pivot
	s.stepDuals(int(f.Head[slot]), entering, sign, excess)
	s.stepBasics(column, step, pivot, weight)
	s.exchange(slot, entering, s.x[entering]+step, max(weight/(pivot*pivot), minWeight), pivot, state, bound)
	s.flip(column.sparse)
	return pivoted
}

// chooseByRatio returns the entering variable, or −1 and the reason for none.
func (s *Solver) chooseByRatio(sign, excess float64) (int, attempt) {
	entering := s.ratioTest(sign, excess, pivotTol)
	switch {
	case entering >= 0:
		return entering, pivoted
	case s.provesInfeasible(sign):
		return -1, blocked
	case s.factor.Updates() > 0:
		return -1, inaccurate
	}
	return s.ratioTest(sign, excess, lastPivot), blocked
}

func agree(byColumn, byRow float64) bool {
	return math.Abs(byColumn-byRow) <= agreeTol*math.Abs(byColumn) && byColumn != 0
}

// A solution says where the factors hold the result of a solve.
type solution struct {
	sparse bool
	slots  []int32 // of the nonzeros, if sparse
}

func (s *Solver) solve(sparse bool) solution {
	if sparse {
		return solution{true, s.factor.SolveSparse()}
	}
	s.factor.Solve()
	return solution{}
}

// solveWithRow solves for the variable's column together with the last row of
// B⁻¹, which has count nonzeros.
func (s *Solver) solveWithRow(v, count int) solution {
	f := s.factor
	f.Add(s.a.cols.Vector(v), 1)
	sparse := !f.Streams(count)
	if sparse {
		f.MarkRow()
	}
	return s.solve(sparse)
}

// stepDuals moves the duals until the entering variable's reduced cost is zero.
func (s *Solver) stepDuals(leaving, entering int, sign, excess float64) {
	if s.direction[entering]*s.d[entering] < 0 {
		s.shiftCost(entering, -s.d[entering]) // rather than step backwards
	}
	step := s.d[entering] / s.row.alpha[entering]
	s.row.subtractFrom(s.d, step)
	s.d[leaving] = -step
	s.objective += sign * step * excess
}

// flip moves the variables that the ratio test passed to their other bounds.
func (s *Solver) flip(sparse bool) {
	if len(s.flips) == 0 {
		return
	}
	for _, v := range s.flips {
		from := s.x[v]
		if s.direction[v] > 0 {
			s.state[v], s.direction[v], s.x[v] = AtUpper, -1, s.upper[v]
		} else {
			s.state[v], s.direction[v], s.x[v] = AtLower, 1, s.lower[v]
		}
		s.objective += s.d[v] * (s.x[v] - from)
		s.factor.Add(s.a.cols.Vector(int(v)), s.x[v]-from)
	}
	s.moveBasics(s.solve(sparse), kernel.Step{Length: 1})
}

// stepBasics applies the result of solveWithRow to the basic values, and to
// their weights as in Forrest and Goldfarb (1992).
func (s *Solver) stepBasics(column solution, step, pivot, weight float64) {
	s.moveBasics(column, kernel.Step{Length: step, Square: weight / (pivot * pivot), Cross: -2 / pivot})
}

// moveBasics applies the result of a solve and clears it.
func (s *Solver) moveBasics(result solution, step kernel.Step) {
	f := s.factor
	step.MinWeight, step.Tolerance = minWeight, primalTol
	if !result.sparse {
		s.basics.MoveAll(f.X[:f.Span()], f.Inverse, &step)
		s.work += int64(s.m)
		return
	}
	for _, k := range result.slots {
		s.basics.Move(int(k), f.X[k], f.Inverse[k], &step)
		f.X[k] = kernel.Pair{}
	}
	s.work += int64(12 * len(result.slots))
}

// provesInfeasible stores y = sign·ρ as the ray and checks it against the
// matrix and the bounds, so that the answer does not rest on the factors.
func (s *Solver) provesInfeasible(sign float64) bool {
	const noise = 1e-11
	s.ray, s.dense = zeroed(s.ray, s.m), zeroed(s.dense, s.n+s.m)
	for _, k := range s.factor.Support() {
		i := int(s.factor.SlotRow[k])
		v, y := s.n+i, sign*s.factor.Y[k]
		if y > 0 && math.IsInf(s.lower[v], -1) || y < 0 && math.IsInf(s.upper[v], 1) {
			continue
		}
		s.ray[i] = y / s.scale[v]
		s.addRow(s.dense, i, -y)
	}
	least := 0.0
	for v, d := range s.dense {
		bound := s.lower[v]
		if d < 0 {
			bound = s.upper[v]
		}
		if finite(bound) || math.Abs(d) > noise {
			least += d * bound
		}
	}
	s.work += int64(2 * len(s.dense))
	return least > primalTol/2
}

func (s *Solver) shiftCost(v int, by float64) {
	s.c[v] += by
	s.d[v] += by
	s.shifted = true
}

// shiftCosts changes the costs so that the basis is dual feasible.
func (s *Solver) shiftCosts() {
	for v, direction := range s.direction {
		if s.state[v] == AtZero && s.d[v] != 0 {
			s.shiftCost(v, -s.d[v])
		} else if direction*s.d[v] < -dualTol {
			s.shiftCost(v, direction*(1+s.uniform())*dualTol-s.d[v])
		}
	}
	s.work += int64(len(s.direction))
}

// perturbCosts breaks ties among the reduced costs by moving each a small
// random distance further into feasibility.
func (s *Solver) perturbCosts() {
	for v, direction := range s.direction {
		if direction != 0 && s.state[v] != AtZero {
			s.shiftCost(v, direction*perturbation*(1+math.Abs(s.c[v]))*(1+s.uniform()))
		}
	}
	s.work += int64(3 * len(s.direction))
}
