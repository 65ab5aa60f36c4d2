package bnc

// Options steer [Solve]. The zero value solves to optimality on one thread.
// The time limit is the context's deadline.
type Options struct {
	// Threads is the number of nodes solved at once. With more than one, the
	// plug-ins and Trace are called concurrently; see [Point.Worker].
	Threads int
	// Start, if not nil, is a value for each column. It becomes the first
	// solution if it is feasible and is ignored if not.
	Start []float64

	// Gap stops the search once |objective − bound| ≤ Gap·|objective|.
	Gap float64
	// AbsoluteGap is the largest improvement not worth looking for. A search
	// that ends with it is [Optimal], and its bound allows for it.
	AbsoluteGap float64
	// NodeLimit, if positive, stops the search after that many nodes.
	NodeLimit int64
	// MemoryLimit, if positive, is the number of bytes that open nodes may
	// take. The search turns depth first at half of it and stops at all of it.
	MemoryLimit int64
	// FavorSolutions moves effort from the proof to the heuristics, for a
	// search that a limit is going to stop.
	FavorSolutions bool
	// NoCuts turns off the solver's own cuts, but not those of the plug-ins.
	NoCuts bool

	Enforcer   Enforcer
	Separators []Separator
	Pricer     Pricer
	Heuristic  Heuristic
	Brancher   Brancher

	// Progress, if not nil, is called by one goroutine at a time: after each
	// round of cuts at the root and after each node.
	Progress func(Progress)
	// Trace, if not nil, is called when a phase such as "lp" or "gomory"
	// begins. The function that it returns is called at the phase's end with
	// the number of pivots, cuts or solutions that it gave. Phases do not nest.
	Trace func(phase string) (end func(yield int))
}

// Progress is the state of a solve, in the model's own sense and units.
type Progress struct {
	// Objective is that of the best solution. Without one it is +Inf, or −Inf
	// when maximising.
	Objective float64
	// Bound is a value that no solution is better than.
	Bound float64
	// Nodes have been solved, and Open ones are left.
	Nodes, Open int64
	// Iterations counts simplex pivots, Cuts the distinct rows generated.
	Iterations, Cuts int64
}

// A Result is the outcome of [Solve].
type Result struct {
	Status Status
	// Values holds the best solution, or is nil. Columns from a Pricer follow
	// the model's own, in the order in which they were returned.
	Values []float64
	Progress
}

// A Status says what a solve has proved. The zero Status proves nothing.
type Status int

// The outcomes of [Solve].
const (
	Unknown    Status = iota // stopped with no solution
	Feasible                 // stopped with a solution that may not be the best
	Optimal                  // no solution is better
	Infeasible               // no solution exists
	Unbounded                // solutions improve without end
)

// String returns the status as one lower-case word.
func (s Status) String() string {
	switch s {
	case Feasible:
		return "feasible"
	case Optimal:
		return "optimal"
	case Infeasible:
		return "infeasible"
	case Unbounded:
		return "unbounded"
	default:
		return "unknown"
	}
}

const (
	integerTol   = 1e-6 // absolute: distance from an integer still counted as none
	feasibleTol  = 1e-6 // relative to a row's largest term, or 1: violation still allowed
	objectiveTol = 1e-7 // relative: improvement ignored where the objective is not integral
	zeroTol      = 1e-9 // absolute: coefficients and bound changes counted as none
	minEfficacy  = 1e-4 // Euclidean distance by which a cut must miss the point
)
