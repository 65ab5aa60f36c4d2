// Package run holds what every method shares during one solve: its settings,
// its outcome, and the timing of its phases. Costs are a problem's integers.
package run

import "math"

// NoBound and NoTour stand for a lower bound and a tour length not known yet.
const (
	NoBound int64 = math.MinInt64
	NoTour  int64 = math.MaxInt64
)

// Settings are common to all methods. The time limit is the context's deadline.
type Settings struct {
	Seed    uint64
	Threads int     // at least 1
	Initial []int32 // a tour to start from, or nil; it may be infeasible
	// Gap is the relative distance (length − bound)/|length| at which a method
	// with a bound may stop.
	Gap float64
	// Slack is how much shorter than the best tour a tour must be to matter:
	// a proof is complete once bound ≥ length − Slack. It is zero for integer
	// distances and lets scaled real ones ignore their rounding noise.
	Slack int64
	// MemoryLimit is in bytes; zero means none.
	MemoryLimit int64
	// Progress, if not nil, is called by one goroutine at a time.
	Progress func(Progress)
	// Phases, if not nil, collects the time and yield of each phase.
	Phases *Phases
}

// Progress is the state of a solve after a change of tour, bound or tree.
type Progress struct {
	Length      int64 // or NoTour
	Bound       int64 // or NoBound
	Nodes, Open int64
}

// Report passes p to the Progress callback, if there is one.
func (s *Settings) Report(p Progress) {
	if s.Progress != nil {
		s.Progress(p)
	}
}

// An Outcome is what a method found and what it proved.
type Outcome struct {
	Tour       []int32   // the best feasible tour, or nil
	Bound      int64     // no tour of the whole problem is shorter; or NoBound
	Infeasible bool      // it is proven that no tour exists
	Subtours   [][]int32 // the cycles of a relaxation's solution
	// Counters are named in snake case, such as "nodes" and "lp_iterations".
	Counters map[string]int64
}
