package search

import (
	"context"
	"math"
	"slices"

	"github.com/tourcut/tourcut/internal/problem"
)

// assignmentLimit is the most cities for which a second matrix is worth its
// time and memory.
const assignmentLimit = 2000

// An assignment gives each city a successor of its own at least total cost,
// subtours allowed. Its duals satisfy c(i,j) − out[i] − in[j] ≥ 0, with equality
// on the arcs chosen.
//
// Every tour's reduced cost is its cost less the same constant. Reduced costs
// tell good arcs from bad far better than costs do, above all where many cities
// share the same few cheap successors.
type assignment struct {
	p               *problem.Problem
	out, in         []int64
	next, previous  []int32 // or noNode
	distance        []int64
	parent, columns []int32
}

// reduce returns an asymmetric matrix problem in reduced costs, the constant,
// and the assignment's arcs. The effort is bounded, so some arcs may be missing.
func reduce(ctx context.Context, p *problem.Problem) (reduced *problem.Problem, constant int64, next []int32) {
	n := p.N
	a := &assignment{p: p, out: make([]int64, n), in: make([]int64, n), distance: make([]int64, n),
		next: slices.Repeat([]int32{noNode}, n), previous: slices.Repeat([]int32{noNode}, n),
		parent: make([]int32, n), columns: identity(n)}
	for j := range a.in {
		a.in[j] = problem.MaxCost
	}
	for i := range n {
		for j, cost := range p.Matrix[i*n:][:n] {
			if i != j {
				a.in[j] = min(a.in[j], cost)
			}
		}
	}
	for i, budget := 0, min(100*n*n, 1e8); i < n && budget > 0 && ctx.Err() == nil; i++ {
		budget -= n * a.augment(int32(i))
	}
	reduced = &problem.Problem{N: n, Asymmetric: true, Sparse: p.Sparse, Fixed: p.Fixed, Matrix: slices.Clone(p.Matrix)}
	for i := range n {
		constant += a.out[i] + a.in[i]
		row := reduced.Matrix[i*n:][:n]
		for j, cost := range row {
			if cost != problem.Absent && i != j {
				if row[j] -= a.out[i] + a.in[j]; row[j] > 8*problem.MaxCost {
					return p, 0, a.next
				}
			}
		}
	}
	return reduced, constant, a.next
}

// augment gives a city a successor along a shortest alternating path, if there
// is one (Jonker and Volgenant, 1987), and returns the number of rows scanned.
func (a *assignment) augment(start int32) int {
	const unreached = math.MaxInt64 / 2
	n := a.p.N
	for j := range a.distance {
		a.distance[j] = unreached
	}
	row, base, settled := start, int64(0), 0
	for {
		costs, shift := a.p.Matrix[int(row)*n:][:n], base-a.out[row]
		nearest, least := -1, int64(unreached)
		for k, j := range a.columns[settled:] {
			d := a.distance[j]
			if through := costs[j] - a.in[j] + shift; through < d && j != row && costs[j] != problem.Absent {
				d, a.distance[j], a.parent[j] = through, through, row
			}
			if d < least || d == least && a.previous[j] == noNode {
				nearest, least = settled+k, d
			}
		}
		if least == unreached {
			return settled + 1
		}
		column := a.columns[nearest]
		a.columns[nearest], a.columns[settled] = a.columns[settled], column
		if row, base = a.previous[column], least; row == noNode {
			break
		}
		settled++
	}
	a.out[start] += base
	for _, j := range a.columns[:settled] {
		a.in[j] -= base - a.distance[j]
		a.out[a.previous[j]] += base - a.distance[j]
	}
	for column := a.columns[settled]; column != noNode; {
		row := a.parent[column]
		a.previous[column] = row
		a.next[row], column = column, a.next[row]
	}
	return settled + 1
}
