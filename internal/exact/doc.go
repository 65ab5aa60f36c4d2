// Package exact is the tuned branch-and-cut for shortest tours.
//
// The LP has a column for each edge of a sparse core, a degree equation for each
// city and a row for each cut. Floats only guide the search: every bound, pruned
// node and eliminated edge rests on duals rounded to fixed point and summed in
// integers over all the edges still alive.
//
//	solve.go                   the search; worker.go and root.go plug into bnc's tree
//	graph.go, start.go         the symmetric graph and the first core
//	relaxation.go, rows.go     the LP, with each cut in its sparsest form
//	cutting.go, separators.go  the cutting-plane loop, and when each separator runs
//	finders.go                 what each is given; selection.go and pool.go keep what they find
//	duals.go, pricing.go       exact bounds, pricing and elimination
//	branching.go               strong branching on edges and sets; blind.go when the LP fails
//	tuning.go                  the values that steer effort
//	budget.go                  sharing a time limit that is too short for a proof
//	rounding.go                tours from the LP's solution
//	tours.go                   when to look for better tours
//	journal.go, saving.go      the certificate and the checkpoint; memory.go keeps the limit
package exact
