package lp

// A Model is the program
//
//	minimise (or maximise)  Offset + Σⱼ Cost(j)·x(j)
//	subject to              Lower(i) ≤ Σⱼ a(i,j)·x(j) ≤ Upper(i)  for each row i,
//	                        Lower(j) ≤ x(j) ≤ Upper(j)            for each column j.
//
// A missing bound is ±math.Inf. A coefficient a(i,j) may be listed in its row
// or in its column; entries for the same pair add up.
type Model struct {
	Name     string
	Maximize bool
	Offset   float64
	Cols     []Column
	Rows     []Row
	// Indicators travel to and from files. The simplex ignores them.
	Indicators []Indicator
}

// A Column is a variable. The zero Column is fixed at zero.
type Column struct {
	Name         string
	Cost         float64
	Lower, Upper float64
	// Integer travels to and from files. The simplex ignores it.
	Integer bool
	// Index and Value list coefficients by row.
	Index []int32
	Value []float64
}

// A Row is the constraint Lower ≤ Σₖ Value[k]·x(Index[k]) ≤ Upper.
type Row struct {
	Name         string
	Lower, Upper float64
	Index        []int32
	Value        []float64
}

// An Indicator demands Row only when the binary column Col is 1 (if Active)
// or 0 (if not).
type Indicator struct {
	Col    int32
	Active bool
	Row    Row
}

// A Status says what a solve has proved. The zero Status proves nothing.
type Status int

// The outcomes of [Solver.Solve].
const (
	Failed         Status = iota // numerical trouble that no recovery cured
	Optimal                      // the values and the duals are both feasible
	Infeasible                   // no point meets the bounds; Ray holds the proof
	Unbounded                    // the objective improves without end
	CutOff                       // no point is better than Limits.Cutoff
	IterationLimit               // Limits.Iterations pivots were made
	Stopped                      // the context ended
)

// String returns the status in lower-case words.
func (s Status) String() string {
	switch s {
	case Optimal:
		return "optimal"
	case Infeasible:
		return "infeasible"
	case Unbounded:
		return "unbounded"
	case CutOff:
		return "cut off"
	case IterationLimit:
		return "iteration limit"
	case Stopped:
		return "stopped"
	default:
		return "failed"
	}
}

// Limits end a solve early. The zero value sets none.
type Limits struct {
	// Iterations is the most pivots that this call may make, if positive.
	Iterations int
	// Cutoff, if HasCutoff, ends the solve once the duals prove that the
	// optimum is no better than it.
	Cutoff    float64
	HasCutoff bool
}

// A State is the place of a column, or of a row's activity, in a basis.
type State int8

// The states. A nonbasic state that names a missing bound is moved to the
// other bound, or to zero if there is none.
const (
	AtLower State = iota // nonbasic at its lower bound
	AtUpper              // nonbasic at its upper bound
	Basic                // set by the nonbasic values
	AtZero               // nonbasic and free
)

// A Basis is a starting point for the simplex.
type Basis struct {
	Cols, Rows []State
	// ColWeights and RowWeights are optional: the dual steepest-edge weights
	// of the basic columns and rows, zero where unknown.
	ColWeights, RowWeights []float32
}
