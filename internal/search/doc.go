// Package search finds short tours from the costs alone. [Run] serves the named
// methods under a time limit; [Chained] and [Evolve] serve the exact solver,
// with effort counted in work.
//
// The constructions and refinements work on a problem's cities:
//
//	strands.go     the paths of fixed edges, which are placed whole
//	nearest.go     nearest neighbour from every start
//	insertion.go   cheapest insertion
//	refine.go      2-opt, 3-opt and Or-opt, to a true local optimum
//
// The searches work on the nodes of a graph, which hides asymmetry, fixed and
// absent edges and repeated points:
//
//	graph.go, cost.go, curve.go     its numbering and costs
//	candidates.go, alpha.go         the edges that a move may add
//	assignment.go                   reduced costs for asymmetric problems
//	construct.go                    greedy matching
//	tour.go, lk.go                  array and two-level tours; Lin–Kernighan
//	kick.go, chain.go               chained Lin–Kernighan, and its threads
//	vns.go, tabu.go                 the two classic metaheuristics
//	abcycle.go, blocks.go           edge assembly crossover: what to swap,
//	crossover.go, subtours.go       how to build a child,
//	census.go, population.go        the population and its entropy,
//	evolve.go                       and the course of one run
//	session.go, schedule.go         what to run for the time given
package search
