package lp

import (
	"context"
	"math"

	"github.com/tourcut/tourcut/internal/invariant"
)

// again is the outcome of a simplex run that must be restarted, as after the
// repair of a singular basis.
const again Status = -1

// maxRounds bounds the changes between the primal and the dual simplex.
const maxRounds = 60

// Solve optimises from the current basis.
func (s *Solver) Solve(ctx context.Context, limits Limits) Status {
	s.infeasible = false
	s.limit = math.MaxInt64
	if limits.Iterations > 0 {
		s.limit = s.iterations + min(int64(limits.Iterations), math.MaxInt64-s.iterations)
	}
	s.prepare()
	cutoff := math.Inf(1)
	if limits.HasCutoff {
		cutoff = s.sense * (limits.Cutoff - s.offset) * s.costScale
	}
	status := s.optimize(ctx, cutoff)
	switch status {
	case Infeasible:
		s.objective, s.infeasible = math.Inf(1), true
	case Unbounded, Failed:
		s.objective = math.Inf(-1)
	default:
	}
	if invariant.Checked {
		invariant.Hold(s.checkScratch())
		if status == Optimal {
			invariant.Hold(s.checkResiduals())
		}
	}
	return status
}

// prepare brings the column copy, the costs and the factors up to date.
func (s *Solver) prepare() {
	if !s.costsOK {
		s.scaleCosts()
		s.costsOK = true
	}
	s.direction = resized(s.direction, s.n+s.m)
	if !s.a.indexed {
		s.a.index(s.n, s.m)
		s.work += int64(3*len(s.a.rows.Entries) + s.n + 2*s.m)
	}
	if !s.factored {
		s.factorize()
	}
}

// optimize runs the dual simplex on costs shifted as needed, removes the
// shifts, and lets the primal simplex mend what that breaks, until freshly
// computed values and duals are both feasible.
func (s *Solver) optimize(ctx context.Context, cutoff float64) Status {
	phaseOneDone := false
	for round := range maxRounds {
		// Rounding errors can exceed the tolerance in a badly scaled model.
		tolerance := dualTol * float64(int(1)<<min(round/3, 10))
		if s.shifted {
			s.resetCosts()
		}
		if !s.dualOK {
			s.computeDuals()
		}
		worst, crossed := s.survey(tolerance)
		if crossed {
			s.ray = zeroed(s.ray, s.m)
			return Infeasible
		}
		if !s.primalOK {
			s.computePrimal()
		}
		s.objective = s.trueObjective()
		feasible := s.loadBasics()
		var status Status
		switch {
		case !finite(s.objective):
			s.restart()
			continue
		case worst == 0 && feasible:
			return Optimal
		case worst == 0 && s.objective >= cutoff:
			return CutOff
		case feasible:
			status = s.primal(ctx, tolerance)
			s.objective = math.Inf(-1)
		case worst > shiftLimit && !phaseOneDone:
			phaseOneDone = true
			status = s.phaseOne(ctx)
			s.objective = math.Inf(-1)
		default:
			status = s.phaseTwo(ctx, worst, cutoff, round)
		}
		if status != Optimal && status != CutOff && status != again {
			return status
		}
	}
	return Failed
}

// phaseTwo runs the dual simplex after shifting away dual infeasibilities, of
// which worst is the largest.
func (s *Solver) phaseTwo(ctx context.Context, worst, cutoff float64, round int) Status {
	if worst > 0 {
		s.shiftCosts()
	}
	// A cut-off that the true costs failed to confirm is not tried for ever.
	if worst > shiftLimit || round > 3 {
		cutoff = math.Inf(1)
	}
	status := s.dual(ctx, cutoff)
	switch {
	case status == Optimal || status == CutOff:
		s.primalOK, s.dualOK = false, false // check them against the matrix
	case worst > shiftLimit:
		s.objective = math.Inf(-1)
	case s.shifted:
		s.objective = s.trueObjective()
	}
	return status
}

// phaseOne minimises the sum of dual infeasibilities, by the dual simplex on
// the same matrix with every variable boxed around zero (Koberstein, 2005).
func (s *Solver) phaseOne(ctx context.Context) Status {
	const freeBox = 1000 // draws free variables into the basis first
	assign(&s.realLower, s.lower)
	assign(&s.realUpper, s.upper)
	for v := range s.lower {
		noLower, noUpper := math.IsInf(s.lower[v], -1), math.IsInf(s.upper[v], 1)
		s.lower[v], s.upper[v] = 0, 0
		switch {
		case noLower && noUpper:
			s.lower[v], s.upper[v] = -freeBox, freeBox
		case noLower:
			s.lower[v] = -1
		case noUpper:
			s.upper[v] = 1
		}
	}
	s.survey(dualTol)
	s.computePrimal()
	s.loadBasics()
	status := s.dual(ctx, math.Inf(1))
	copy(s.lower, s.realLower)
	copy(s.upper, s.realUpper)
	s.primalOK, s.dualOK = false, false
	if status == Infeasible { // zero is feasible, so this is rounding
		return again
	}
	return status
}

// restart falls back on the basis of all rows, after an overflow.
func (s *Solver) restart() {
	s.SetBasis(&Basis{})
	clear(s.x)
	clear(s.d)
	clear(s.weight)
	s.primalOK, s.dualOK = false, false
	s.factorize()
}

// interrupted reports a limit that forbids another pivot.
func (s *Solver) interrupted(ctx context.Context, pass int) (Status, bool) {
	if s.iterations >= s.limit {
		return IterationLimit, true
	}
	if pass%32 == 0 && ctx.Err() != nil {
		return Stopped, true
	}
	return Failed, false
}

// passLimit is far more passes than a simplex run needs unless it cycles.
func (s *Solver) passLimit() int { return 10000 + 50*(s.n+s.m) }
