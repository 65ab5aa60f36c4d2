package problem

import "github.com/tourcut/tourcut/internal/text"

// Scale says how distances became costs, in the words of a certificate's scale
// line: the factor, the rounding, and the threshold and cost of any stand-ins.
func (r *Reduction) Scale() string {
	words := text.FormatNumber(r.factor)
	switch {
	case r.decimal || r.exact():
		words += " exact"
	case r.roundedUp > 0:
		words += " nearest"
	default:
		words += " down"
	}
	switch {
	case r.standIn == 0:
		return words
	case r.dropped:
		return words + " " + text.FormatNumber(r.standIn) + " absent"
	}
	return words + " " + text.FormatNumber(r.standIn) + " " + exactly(r.ceiling).String()
}

// Status returns the word for a certificate's last line.
func (v *Verdict) Status() string {
	switch {
	case v.Infeasible:
		return "infeasible"
	case v.Optimal:
		return "optimal"
	case v.Order != nil:
		return "feasible"
	}
	return "unknown"
}
