package lp

// Tolerances apply to the scaled model, whose coefficients and costs are near 1.
const (
	primalTol   = 1e-7  // absolute: bound violation still counted as feasible
	dualTol     = 1e-9  // absolute: wrong-signed reduced cost still counted as feasible
	pivotTol    = 1e-7  // absolute: least pivot, unless the alternative is to end the solve
	lastPivot   = 1e-10 // absolute: least pivot in that case
	agreeTol    = 1e-7  // relative: gap between a pivot computed by row and by column
	residualTol = 1e-11 // absolute: error in an equation that is left uncorrected
	shiftLimit  = 1e-5  // absolute: dual infeasibility hidden by a cost shift rather than by phase 1
	minWeight   = 1e-4  // absolute: floor of an updated steepest-edge weight

	perturbation = 5e-7 // relative to 1 + |cost| or 1 + |bound|
	stallLimit   = 15   // degenerate pivots in a row before perturbing
)
