package lp

import (
	"context"
	"math"

	"github.com/tourcut/tourcut/lp/internal/lu"
)

// The right-hand sides that a dual pivot solves for together.
const (
	columnLane = iota // the entering column
	weightLane        // the leaving row of B⁻¹, for the weights
	flipLane          // the effect of the bound flips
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
	for slot, v := range s.factor.Head {
		if b := &s.basics[slot]; v >= 0 && !(b.weight > 0) {
			_, b.weight = s.inverseRow(slot)
			s.score[slot] = b.score()
		}
	}
}

// chooseLeaving returns the slot with the steepest dual edge, or −1.
func (s *Solver) chooseLeaving() int {
	best, most := -1, float32(0)
	for slot, score := range s.score[:len(s.factor.Head)] {
		if score > most {
			best, most = slot, score
		}
	}
	s.work += int64(s.m / 2)
	return best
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
	f, b := s.factor, &s.basics[slot]
	rho, weight := s.inverseRow(slot)
	underrated := b.weight < weight/4
	b.weight = weight
	if underrated {
		s.score[slot] = b.score()
		if s.chooseLeaving() != slot {
			return reweighed
		}
	}
	sign, bound, state := 1.0, b.upper, AtUpper
	if b.x < b.lower {
		sign, bound, state = -1, b.lower, AtLower
	}
	excess := sign * (b.x - bound)
	s.computeRow(rho)
	entering := s.ratioTest(sign, excess, pivotTol)
	if entering < 0 {
		proven := s.provesInfeasible(rho, sign)
		if !proven && f.Updates() == 0 {
			entering = s.ratioTest(sign, excess, lastPivot)
		}
		if entering < 0 {
			s.row.discard()
			if proven || f.Updates() == 0 {
				return blocked
			}
			return inaccurate
		}
	}

	s.addColumn(columnLane, entering, 1)
	f.Add(weightLane, rho.Index, rho.Value, 1)
	for _, v := range s.flips {
		s.addColumn(flipLane, int(v), s.direction[v]*(s.upper[v]-s.lower[v]))
	}
	touched := f.Solve()
	pivot := f.X[slot][columnLane]
	if !agree(pivot, s.row.alpha[entering]) && (f.Updates() > 0 || pivot*s.row.alpha[entering] <= 0) {
		s.discardSolve(touched)
		s.row.discard()
		if f.Updates() == 0 { // Too small to have a sign: keep it from being chosen again.
			s.shiftCost(entering, s.direction[entering]*(1+s.uniform())*shiftLimit)
		}
		return inaccurate
	}

	s.stepDuals(int(f.Head[slot]), entering, sign, excess)
	step := (b.x - f.X[slot][flipLane] - bound) / pivot
	s.stepBasics(touched, step, pivot, weight)
	s.exchange(slot, entering, s.x[entering]+step, max(weight/(pivot*pivot), minWeight), pivot, state, bound)
	return pivoted
}

func agree(byColumn, byRow float64) bool {
	return math.Abs(byColumn-byRow) <= agreeTol*math.Abs(byColumn) && byColumn != 0
}

func (s *Solver) addColumn(lane, v int, scale float64) {
	index, value := s.a.cols.Vector(v)
	s.factor.Add(lane, index, value, scale)
}

func (s *Solver) discardSolve(touched []int32) {
	for _, slot := range touched {
		s.factor.X[slot] = lu.Lanes{}
	}
}

// stepDuals moves the duals until the entering variable's reduced cost is zero,
// and flips the variables passed on the way.
func (s *Solver) stepDuals(leaving, entering int, sign, excess float64) {
	if s.direction[entering]*s.d[entering] < 0 {
		s.shiftCost(entering, -s.d[entering]) // rather than step backwards
	}
	step := s.d[entering] / s.row.alpha[entering]
	s.row.subtractFrom(s.d, step)
	s.d[leaving] = -step
	s.objective += sign * step * excess
	for _, v := range s.flips {
		from := s.x[v]
		if s.direction[v] > 0 {
			s.state[v], s.direction[v], s.x[v] = AtUpper, -1, s.upper[v]
		} else {
			s.state[v], s.direction[v], s.x[v] = AtLower, 1, s.lower[v]
		}
		s.objective += s.d[v] * (s.x[v] - from)
	}
}

// stepBasics applies the result of a solve to the basic values, and to their
// weights as in Forrest and Goldfarb (1992), and clears it.
func (s *Solver) stepBasics(touched []int32, step, pivot, weight float64) {
	x := s.factor.X
	square, cross := weight/(pivot*pivot), -2/pivot
	for _, slot := range touched {
		b, lanes := &s.basics[slot], &x[slot]
		a := lanes[columnLane]
		b.x -= step*a + lanes[flipLane]
		b.weight += a * (square*a + cross*lanes[weightLane])
		if !(b.weight >= minWeight) {
			b.weight = minWeight
		}
		*lanes = lu.Lanes{}
		s.score[slot] = b.score()
	}
	s.work += int64(4 * len(touched))
}

// provesInfeasible stores y = sign·ρ as the ray and checks it against the
// matrix and the bounds, so that the answer does not rest on the factors.
func (s *Solver) provesInfeasible(rho lu.Packed, sign float64) bool {
	const noise = 1e-11
	s.ray, s.dense = zeroed(s.ray, s.m), zeroed(s.dense, s.n+s.m)
	for e, i := range rho.Index {
		v, y := s.n+int(i), sign*rho.Value[e]
		if y > 0 && math.IsInf(s.lower[v], -1) || y < 0 && math.IsInf(s.upper[v], 1) {
			continue
		}
		s.ray[i], s.dense[v] = y/s.scale[v], y
		index, value := s.a.rows.Vector(int(i))
		addScaled(s.dense, index, value, -y)
		s.work += int64(len(index))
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
