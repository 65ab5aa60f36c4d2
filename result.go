package tourcut

import (
	"time"

	"github.com/tourcut/tourcut/internal/problem"
)

// A Status says what a solve has shown.
type Status int

// The statuses.
const (
	// Unknown means that no tour was found, and proves nothing.
	Unknown Status = iota
	// Feasible means a tour that is not proven shortest.
	Feasible
	// Optimal means that no tour is shorter: not at all under integer
	// distances, and not by more than one part in a million under real ones.
	Optimal
	// Infeasible means that no tour exists.
	Infeasible
	// Relaxation is the answer of the method Degree: cycles that cover the cities.
	Relaxation
)

// String returns the status in lower case.
func (s Status) String() string {
	switch s {
	case Feasible:
		return "feasible"
	case Optimal:
		return "optimal"
	case Infeasible:
		return "infeasible"
	case Relaxation:
		return "relaxation"
	}
	return "unknown"
}

// A Result is the best that a solve found and proved.
type Result struct {
	Status Status
	// Tour lists each city once, or is nil. A closed tour begins at
	// Options.Start or else at city 0, and under symmetric distances runs
	// towards the lower-numbered of that city's neighbours.
	Tour []int
	// Path reports that Tour is open: no edge joins its last city to its first.
	Path bool
	// Length is measured from the instance's own distances; +Inf without a Tour.
	Length float64
	// LowerBound is a length that no tour falls below; −Inf if none is known.
	LowerBound float64
	// Gap is (Length − LowerBound)/|Length|; +Inf unless both are known.
	Gap float64
	// Subtours are the cycles of a Relaxation. With Path, the first is an open path.
	Subtours [][]int
	Stats    Stats

	length, bound problem.Value
}

// LengthText returns Length in decimal, with every digit of an integer too
// large for a float64, or "" without a Tour.
func (r *Result) LengthText() string { return valueText(r.Length, r.length) }

// LowerBoundText is LengthText for LowerBound.
func (r *Result) LowerBoundText() string { return valueText(r.LowerBound, r.bound) }

func valueText(rounded float64, v problem.Value) string {
	if rounded != v.Float {
		return ""
	}
	return v.String()
}

// Stats describe the work done. The names of counters and phases depend on the
// method, and may change between releases.
type Stats struct {
	Elapsed  time.Duration
	Counters map[string]int64 // such as "nodes" and "lp_iterations"
	Phases   []Phase          // if Options.TimePhases is set
}

// A Phase is one kind of work, such as the LP or a separator, summed over threads.
type Phase struct {
	Name  string
	Time  time.Duration
	Calls int64
	Yield int64 // the cuts, pivots, columns or tours that it produced
}

// Progress is the state of a running solve. Length, LowerBound and Gap are as
// in a Result, up to the rounding of real distances.
type Progress struct {
	Elapsed                 time.Duration
	Length, LowerBound, Gap float64
	Nodes, OpenNodes        int64 // of the branch-and-cut tree
}
