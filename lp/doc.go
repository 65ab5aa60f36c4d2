// Package lp solves sparse linear programs by the bounded revised simplex
// method. It is built for cutting planes and branching: a [Solver] keeps its
// basis while rows, columns, bounds and costs change, so each solve after the
// first takes few pivots. [ReadMPS], [Model.WriteMPS] and [Model.WriteLP] carry
// models to and from other solvers, and [Simplex] stands in for gonum's
// function of that name.
//
// # Notation
//
// Each row i has a variable of its own, the activity r(i), so the program is
//
//	minimise cᵀx  subject to  Ax − r = 0  and bounds on x and r.
//
// A basis B is a square, nonsingular choice of columns of [A −I]. The other
// variables rest on a bound. The duals y solve Bᵀy = c_B, and the reduced costs
// are d = c − Aᵀy for x and y itself for r.
//
// # Method
//
// The dual simplex does nearly all the work. It chooses the leaving variable by
// dual steepest edge and the entering one by a bound-flipping ratio test with
// Harris's tolerances, and perturbs the costs when it stalls. A primal simplex
// takes over when only the duals are infeasible. Optimal is declared on values
// and duals that were checked against the matrix, with the true costs.
//
// # Files
//
//	solver.go, modify.go, results.go  the Solver, its changes and its answers
//	basis.go                          bases, Save and Restore, copies
//	solve.go                          the phases, and the choice between them
//	dual.go, ratio.go, primal.go      the two simplex methods
//	pivotrow.go, refresh.go           the steps that they share
//	matrix.go, scale.go               the coefficients
//	mpsread.go, mpssections.go        reading MPS
//	write.go                          writing MPS and LP
//	internal/lu                       the factors of B
//	internal/kernel                   the inner loops, in Go and in AVX2
package lp
