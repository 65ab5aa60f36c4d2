package search

import (
	"math"
	"math/rand/v2"

	"github.com/tourcut/tourcut/internal/problem"
)

// scatter draws n points of a square grid; on a small one, many coincide.
func scatter(rng *rand.Rand, n, side int) *problem.Problem {
	p := &problem.Problem{N: n, Rounded: true, CostAtLeast: func(d float64) int64 { return int64(d) }}
	for range n {
		p.Points = append(p.Points, problem.Point{X: float64(rng.IntN(side)), Y: float64(rng.IntN(side))})
	}
	return p
}

func randomTour(rng *rand.Rand, n int) []int32 {
	tour := identity(n)
	rng.Shuffle(n, func(i, j int) { tour[i], tour[j] = tour[j], tour[i] })
	return tour
}

func withHub(p *problem.Problem) *problem.Problem {
	return &problem.Problem{N: p.N + 1, Points: p.Points, CostAtLeast: p.CostAtLeast, Func: func(i, j int32) int64 {
		if int(max(i, j)) == p.N {
			return 0
		}
		return p.Cost(i, j)
	}}
}

// anyProblem draws a problem of any kind, and a tour that is feasible for it.
func anyProblem(rng *rand.Rand, n int) (*problem.Problem, []int32) {
	planted, side := randomTour(rng, n), []int{3, 1000}[rng.IntN(2)]
	var p *problem.Problem
	switch kind := rng.IntN(6); {
	case kind == 0 && n > 2:
		p = withHub(scatter(rng, n-1, side))
	case kind <= 1:
		p = scatter(rng, n, side)
	default:
		p = anyMatrix(rng, planted)
	}
	if share := rng.Float64(); n > 2 && rng.IntN(3) == 0 {
		for i, u := range planted {
			if rng.Float64() < share {
				p.Fixed = append(p.Fixed, problem.Edge{U: u, V: planted[(i+1)%n]})
			}
		}
	}
	return p, planted
}

func anyMatrix(rng *rand.Rand, planted []int32) *problem.Problem {
	n := len(planted)
	p := &problem.Problem{N: n, Asymmetric: rng.IntN(2) == 0, Sparse: rng.IntN(3) == 0, Matrix: make([]int64, n*n)}
	span, hub := []int64{1, 3, 1000, problem.MaxCost}[rng.IntN(4)], rng.IntN(6) == 0
	set := func(i, j int, cost int64) {
		if hub && max(i, j) == n-1 {
			cost = 0
		}
		if p.Matrix[i*n+j] = cost; !p.Asymmetric {
			p.Matrix[j*n+i] = cost
		}
	}
	for i := range n * n {
		if p.Sparse && rng.IntN(n) > 4 {
			set(i/n, i%n, problem.Absent)
		} else {
			set(i/n, i%n, rng.Int64N(2*span)-span)
		}
	}
	for i, u := range planted {
		set(int(u), int(planted[(i+1)%n]), rng.Int64N(2*span)-span)
	}
	if rng.IntN(4) == 0 {
		matrix := p.Matrix
		p.Matrix, p.Func = nil, func(i, j int32) int64 { return matrix[int(i)*n+int(j)] }
	}
	return p
}

// optimum solves a feasible problem by dynamic programming.
func optimum(p *problem.Problem) int64 {
	const bonus, unreached = 1 << 50, math.MaxInt64 // the bonus draws in each fixed edge
	n := p.N
	if n == 1 {
		return 0
	}
	cost := make([]int64, n*n)
	for i := range cost {
		if i/n != i%n {
			cost[i] = p.Cost(int32(i/n), int32(i%n))
		}
	}
	for _, e := range p.Fixed {
		if cost[int(e.U)*n+int(e.V)] -= bonus; !p.Asymmetric {
			cost[int(e.V)*n+int(e.U)] -= bonus
		}
	}
	table, best := make([]int64, n<<n), int64(unreached)
	for i := range table {
		table[i] = unreached
	}
	table[n] = 0
	for set := 1; set < 1<<n; set += 2 {
		for last := range n {
			length := table[set*n+last]
			if length == unreached {
				continue
			}
			if set == 1<<n-1 {
				best = min(best, length+cost[last*n])
			}
			for next := range n {
				if at := (set|1<<next)*n + next; set&(1<<next) == 0 {
					table[at] = min(table[at], length+cost[last*n+next])
				}
			}
		}
	}
	return best + bonus*int64(len(p.Fixed))
}
