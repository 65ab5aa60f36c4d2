// Package oracle solves tiny problems by dynamic programming, for tests to
// compare with.
package oracle

import (
	"math"
	"slices"

	"github.com/tourcut/tourcut/internal/problem"
)

// Solve returns a shortest tour and its cost, or nil if there is no tour (Held
// and Karp, 1962). Time and memory grow as 2ⁿ.
func Solve(p *problem.Problem) (tour []int32, cost int64) {
	if p.N <= 2 {
		tour = []int32{0, 1}[:p.N]
		if cost, feasible := p.Length(tour); feasible {
			return tour, cost
		}
		return nil, 0
	}
	// A state keeps the path with the most fixed edges, and of those the shortest.
	type state struct {
		fixed    int
		cost     int64
		previous int32
	}
	none := state{fixed: math.MinInt}
	extend := func(best *state, from state, i, j int32) {
		if from == none || p.Cost(i, j) == problem.Absent {
			return
		}
		next := state{from.fixed, from.cost + p.Cost(i, j), i}
		if slices.Contains(p.Fixed, problem.Edge{U: i, V: j}) || !p.Asymmetric && slices.Contains(p.Fixed, problem.Edge{U: j, V: i}) {
			next.fixed++
		}
		if next.fixed > best.fixed || next.fixed == best.fixed && next.cost < best.cost {
			*best = next
		}
	}
	n, all := int32(p.N), int32(1)<<p.N-1
	paths := slices.Repeat([]state{none}, p.N<<p.N) // from city 0, by set visited and last city
	paths[n] = state{}
	closed := none
	for set := int32(1); set <= all; set += 2 {
		for i := range n {
			for j := range n {
				if set>>j&1 == 0 {
					extend(&paths[(set|1<<j)*n+j], paths[set*n+i], i, j)
				}
			}
			if set == all {
				extend(&closed, paths[set*n+i], i, 0)
			}
		}
	}
	if closed.fixed < len(p.Fixed) {
		return nil, 0
	}
	tour = make([]int32, n)
	for k, set, city := n-1, all, closed.previous; k > 0; k-- {
		tour[k], set, city = city, set&^(1<<city), paths[set*n+city].previous
	}
	return tour, closed.cost
}
