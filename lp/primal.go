package lp

import (
	"context"
	"math"

	"github.com/tourcut/tourcut/lp/internal/kernel"
)

// primal runs the primal simplex from a primal feasible basis, already loaded,
// with Devex pricing (Harris, 1973). It keeps the dual weights up to date, since
// the dual simplex usually follows. Leaving variables may rest slightly off
// their bounds, which the next survey undoes.
func (s *Solver) primal(ctx context.Context, tolerance float64) Status {
	defer s.storeBasics()
	s.completeWeights()
	s.devex = resized(s.devex, s.n+s.m)
	for v := range s.devex {
		s.devex[v] = 1
	}
	stalled := 0
	for pass := range s.passLimit() {
		if s.refactorDue() && !s.refactorize() {
			return again
		}
		entering := s.chooseEntering(tolerance)
		if entering < 0 {
			s.primalOK, s.dualOK = false, false // check them against the matrix
			return Optimal
		}
		if status, stop := s.interrupted(ctx, pass); stop {
			return status
		}
		outcome, step := s.primalPivot(entering)
		switch {
		case outcome == blocked && math.Abs(s.d[entering]) > 100*dualTol:
			return Unbounded
		case outcome == blocked: // a reduced cost this small is rounding
			return again
		case outcome == inaccurate:
			if !s.refactorize() {
				return again
			}
		case math.Abs(step) > primalTol:
			stalled = 0
		default:
			if stalled++; stalled >= stallLimit {
				s.widenBasics()
				stalled = 0
			}
		}
	}
	return Failed
}

// chooseEntering returns the variable with the steepest estimated edge, or −1.
func (s *Solver) chooseEntering(tolerance float64) int {
	for _, v := range s.free {
		if s.state[v] == AtZero {
			s.direction[v] = math.Copysign(1, -s.d[v])
		}
	}
	best, most := -1, 0.0
	for v, d := range s.d {
		if s.direction[v]*d < -tolerance && d*d > most*s.devex[v] {
			best, most = v, d*d/s.devex[v]
		}
	}
	s.work += int64(len(s.d))
	return best
}

// primalPivot tries to move the variable off its bound, and returns how far.
func (s *Solver) primalPivot(entering int) (attempt, float64) {
	f, direction := s.factor, s.direction[entering]
	f.Add(s.a.cols.Vector(entering), 1)
	touched := f.SolveSparse()
	slot, distance := s.primalRatioTest(touched, direction, pivotTol)
	span := s.upper[entering] - s.lower[entering]
	if slot < 0 && !finite(span) {
		if f.Updates() == 0 {
			slot, distance = s.primalRatioTest(touched, direction, lastPivot)
		}
		if slot < 0 {
			clear(f.X)
			if f.Updates() > 0 {
				return inaccurate, 0
			}
			return blocked, 0
		}
	}
	if span <= distance {
		s.moveBasics(solution{true, touched}, kernel.Step{Length: direction * span})
		s.x[entering] += direction * span
		s.state[entering], s.direction[entering] = AtLower+AtUpper-s.state[entering], -direction
		return pivoted, span
	}
	pivot := f.At(slot)
	clear(f.X)
	weight, count := f.InverseRow(slot)
	s.computeRow(count)
	if !agree(pivot, s.row.alpha[entering]) && f.Updates() > 0 {
		s.row.discard()
		f.DiscardRow()
		return inaccurate, 0
	}
	step := direction * distance
	s.stepBasics(s.solveWithRow(entering, count), step, pivot, weight)

	leaving, dualStep := f.Head[slot], s.d[entering]/pivot
	s.updateDevex(int(leaving), s.devex[entering]/(pivot*pivot))
	s.row.subtractFrom(s.d, dualStep)
	s.d[leaving] = -dualStep
	state := AtUpper
	if direction*pivot > 0 {
		state = AtLower
	}
	s.exchange(slot, entering, s.x[entering]+step, max(weight/(pivot*pivot), minWeight), pivot, state, s.basics.X[slot])
	return pivoted, step
}

// primalRatioTest returns the slot with the largest pivot among those that
// block first, within the tolerance, and the step to it; or −1 and infinity.
func (s *Solver) primalRatioTest(touched []int32, direction, least float64) (slot int, distance float64) {
	room := func(k int32) (room, rate float64) {
		b, a := &s.basics, direction*s.factor.At(int(k))
		if a > 0 {
			return max(b.X[k]-b.Lower[k], 0), a
		}
		return max(b.Upper[k]-b.X[k], 0), -a
	}
	bound := math.Inf(1)
	for _, k := range touched {
		if room, rate := room(k); rate > least {
			bound = min(bound, (room+primalTol/2)/rate)
		}
	}
	slot, distance = -1, math.Inf(1)
	for _, k := range touched {
		if room, rate := room(k); rate > least && finite(room) && room <= bound*rate {
			slot, distance, least = int(k), room/rate, rate
		}
	}
	s.work += int64(8 * len(touched))
	return slot, distance
}

// updateDevex raises the reference weights along the pivot row; ratio is the
// entering variable's weight over the squared pivot.
func (s *Solver) updateDevex(leaving int, ratio float64) {
	const restartAbove = 1e8
	for v, a := range s.row.alpha {
		if w := a * a * ratio; w > s.devex[v] {
			s.devex[v] = w
		}
	}
	s.devex[leaving] = max(ratio, 1)
	if ratio > restartAbove {
		for v := range s.devex {
			s.devex[v] = 1
		}
	}
	s.work += int64(len(s.devex))
}

// widenBasics breaks ties in the ratio test by relaxing the loaded bounds at
// random.
func (s *Solver) widenBasics() {
	for slot := range s.factor.Head {
		b := &s.basics
		b.Lower[slot] -= perturbation * (1 + math.Abs(b.Lower[slot])) * (1 + s.uniform())
		b.Upper[slot] += perturbation * (1 + math.Abs(b.Upper[slot])) * (1 + s.uniform())
	}
}
