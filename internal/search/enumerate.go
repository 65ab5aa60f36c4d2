package search

import (
	"math"
	"slices"

	"github.com/tourcut/tourcut/internal/problem"
)

// enumerationLimit is the most cities for which trying every tour is cheaper
// than searching; the moves need more cities than this to work with.
const enumerationLimit = 7

// enumerate returns a shortest feasible tour, or any tour if none is feasible.
func enumerate(p *problem.Problem) []int32 {
	tour := identity(p.N)
	best, shortest := slices.Clone(tour), int64(math.MaxInt64)
	var extend func(placed int)
	extend = func(placed int) {
		if placed >= p.N {
			if length, feasible := p.Length(tour); feasible && length < shortest {
				shortest = length
				copy(best, tour)
			}
		}
		for i := placed; i < p.N; i++ {
			tour[placed], tour[i] = tour[i], tour[placed]
			extend(placed + 1)
			tour[placed], tour[i] = tour[i], tour[placed]
		}
	}
	extend(1)
	return best
}
