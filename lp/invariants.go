package lp

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tourcut/tourcut/lp/internal/kernel"
)

// checkScratch reports a work vector that a solve has not left zero, which
// would corrupt the next pivot.
func (s *Solver) checkScratch() error {
	if slices.ContainsFunc(s.factor.X, func(p kernel.Pair) bool { return p != kernel.Pair{} }) {
		return errors.New("lp: the factors' right-hand sides are not zero")
	}
	if slices.ContainsFunc(s.row.alpha, func(a float64) bool { return a != 0 }) {
		return errors.New("lp: the pivot row is not zero")
	}
	return nil
}

// checkResiduals reports a row whose activity, which came through the factors,
// is not the product of the matrix and x.
func (s *Solver) checkResiduals() error {
	for i := range s.m {
		residual, size := -s.x[s.n+i], 1.0
		for _, e := range s.a.rows.Vector(i) {
			residual += e.Value * s.x[e.At]
			size += math.Abs(e.Value * s.x[e.At])
		}
		if !(math.Abs(residual) <= primalTol*size) {
			return fmt.Errorf("lp: row %d has a residual of %g", i, residual)
		}
	}
	return nil
}
