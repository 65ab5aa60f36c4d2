// Package bnc solves mixed-integer programs by branch-and-cut.
//
// [Solve] takes an [lp.Model] and, through [Options], any of five plug-ins: an
// [Enforcer] for constraints too many to list, [Separator] for cuts, a
// [Pricer] for columns, a [Heuristic] and a [Brancher]. By itself it brings
// presolve with restarts, bound propagation, indicator constraints, a pool of
// clique, Gomory, zero-half and mixed-integer rounding cuts, reduced-cost fixing,
// diving, and strong branching until pseudocosts are reliable.
//
// Beneath it lies [Search], a parallel best-bound tree over nodes of any type
// whose result does not depend on the timing of its threads. A solver with a
// relaxation of its own can run on that alone.
//
// # What a bound proves
//
// If only integer columns have costs, those costs are integers, every column
// is bounded and there is no Pricer, then no node is pruned on the simplex's
// word. Each bound and each infeasibility is derived again from the duals in
// twice the precision (after Neumaier and Shcherbina, 2004), which is valid
// however inexact the duals are. A node that cannot be settled that way keeps
// its bound, and the status is then not [Optimal]. Other models are solved to
// the usual tolerances: 1e-6 for feasibility and 1e-7, relative, for the cost.
//
// # Files
//
//	frontier, search               the tree
//	options, plugin, solve         the interface, and the state that workers share
//	program, presolve, domain      the model, its reduction, bound propagation
//	relaxation, bound, price       a worker's LP and what its duals prove
//	worker, node, branch           the work on one node
//	indicator, dive                conditional rows; primal heuristics
//	pool, separate                 keeping and choosing cuts
//	mir                            rounding a sum of rows into a cut
//	gomory, aggregate, zerohalf    choosing such sums
//	clique                         cuts from conflicts
package bnc
