package exact

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/tourcut/tourcut/internal/parallel"
	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/internal/search"
)

// A rounding is the Lin–Kernighan run that ends a call of round.
type rounding struct {
	task  *parallel.Task
	cost  int64 // the work before it
	found search.Found
}

// round turns the LP's solution into a tour: it takes edges greedily by value,
// patches the cycles together and runs a short Lin–Kernighan. Near the end of the
// cutting that tour is often optimal. With threads, the run lasts until finishRounding.
func (w *worker) round(ctx context.Context) {
	phase, p, start := w.phases.rounding, w.g.p, w.work()
	began, before := phase.Begin(), w.best.length
	tour := w.patch(w.cycleCover())
	if w.best.offer(p, tour); w.closed() {
		phase.End(began, 1)
		return
	}
	effort := search.Effort{Seed: w.rng.Uint64(), Threads: 1, Initial: tour, Candidates: w.guidance().edges, Kicks: p.N / 20, Depth: moveDepth}
	phase.Pause(began)
	r := &rounding{cost: w.work() - start}
	r.task = parallel.Start(w.threads(), func() {
		began := phase.Begin()
		r.found = search.Chained(ctx, p, effort)
		own := incumbent{length: before}
		own.offer(p, r.found.Tour)
		phase.End(began, int(min(1, before-own.length)))
	})
	if w.rounding = r; w.threads() == 1 {
		w.finishRounding()
	}
}

func (w *worker) finishRounding() {
	if r := w.rounding; r != nil {
		r.task.Wait()
		w.best.offer(w.g.p, r.found.Tour)
		w.relaxation.work += r.found.Work
		w.rounding, w.roundingDue = nil, w.work()+roundingRest*(r.cost+r.found.Work)
	}
}

// A guidance is what an LP tells a search for tours: its columns by falling value,
// then rising reduced cost, and the values that are positive.
type guidance struct {
	edges  []problem.Edge
	values []float64
}

func (w *worker) guidance() guidance {
	type ranked struct {
		step problem.Edge
		rank float64
	}
	x, reduced := w.lp.Values(), w.lp.ReducedCosts()
	list := make([]ranked, 0, len(w.cols))
	for j, c := range w.cols {
		if step, real := w.g.stepOf(c.edge); real && x[j] > 0 {
			list = append(list, ranked{step, -x[j]})
		} else if real {
			list = append(list, ranked{step, max(reduced[j], 0)})
		}
	}
	slices.SortFunc(list, func(a, b ranked) int { return cmp.Compare(a.rank, b.rank) })
	w.relaxation.work += int64(120 * len(list))
	advice := guidance{edges: make([]problem.Edge, len(list))}
	for k, r := range list {
		if advice.edges[k] = r.step; r.rank < 0 {
			advice.values = append(advice.values, -r.rank)
		}
	}
	return advice
}

// cycleCover returns lists of the problem's cities that follow the LP's solution.
func (w *worker) cycleCover() (cycles [][]int32) {
	type ranked struct {
		edge
		rank float64
	}
	g := w.g
	ends := slices.Repeat([][2]int32{{-1, -1}}, g.n)
	take := func(list []ranked) {
		slices.SortFunc(list, func(a, b ranked) int { return cmp.Compare(a.rank, b.rank) })
		w.relaxation.work += int64(100 * len(list))
		for _, e := range list {
			if u, v := &ends[e.u], &ends[e.v]; u[1] < 0 && v[1] < 0 && u[0] != e.v {
				*u, *v = [2]int32{e.v, u[0]}, [2]int32{e.u, v[0]}
			}
		}
	}
	var list []ranked
	for j, x := range w.lp.Values() {
		if c := w.cols[j]; c.state == forced {
			list = append(list, ranked{c.edge, -2})
		} else if x > integralTol {
			list = append(list, ranked{c.edge, -x - 0.1*w.rng.Float64()})
		}
	}
	take(list)
	var loose []int32
	for u, e := range ends {
		if e[1] < 0 {
			loose = append(loose, int32(u))
		}
	}
	list = list[:0]
	for k, u := range loose {
		// Cities are numbered along a tour, so a few successors are mostly near.
		for _, v := range loose[k+1 : min(len(loose), k+30)] {
			if cost := g.cost(u, v); cost != problem.Absent {
				list = append(list, ranked{edge{u, v}, float64(cost)})
			}
		}
	}
	take(list)

	// Paths are walked from an end, and count as closed.
	seen := make([]bool, g.n)
	for _, onlyEnds := range [2]bool{true, false} {
		for start := range int32(g.n) {
			if seen[start] || onlyEnds && ends[start][1] >= 0 {
				continue
			}
			var cycle []int32
			for at := start; at >= 0 && !seen[at]; {
				seen[at], cycle = true, append(cycle, at)
				if next := ends[at][0]; next >= 0 && !seen[next] {
					at = next
				} else {
					at = ends[at][1]
				}
			}
			cycles = append(cycles, g.citiesOf(cycle))
		}
	}
	return cycles
}

// patch joins cycles, smallest first, each by the cheapest exchange of one of its
// edges and one of another cycle for two that link them (Karp, 1979).
func (w *worker) patch(cycles [][]int32) []int32 {
	p := w.g.p
	next, owner := make([]int32, p.N), make([]int32, p.N)
	for k, cycle := range cycles {
		for i, city := range cycle {
			next[city], owner[city] = cycle[(i+1)%len(cycle)], int32(k)
		}
	}
	cost := func(i, j int32) int64 {
		if i == j {
			return 0
		}
		return p.Cost(i, j)
	}
	for range len(cycles) - 1 {
		var small []int32
		for _, cycle := range cycles {
			if cycle != nil && (small == nil || len(cycle) < len(small)) {
				small = cycle
			}
		}
		own := owner[small[0]]
		least, from, to, reversed := int64(math.MaxInt64), int32(-1), int32(-1), false
		try := func(i, j int32) {
			if owner[j] == own {
				return
			}
			w.relaxation.work += 15
			removed := cost(i, next[i]) + cost(j, next[j])
			if change := cost(i, next[j]) + cost(j, next[i]) - removed; change < least {
				least, from, to, reversed = change, i, j, false
			}
			if !p.Asymmetric {
				if change := cost(i, j) + cost(next[i], next[j]) - removed; change < least {
					least, from, to, reversed = change, next[i], j, true
				}
			}
		}
		if !p.Asymmetric {
			for _, i := range small {
				for _, arc := range w.out(w.g.city[i]) {
					try(i, w.g.vertex[arc.to])
				}
			}
		}
		if from < 0 {
			for _, i := range small[:min(len(small), 1+100_000/p.N)] {
				for j := range int32(p.N) {
					try(i, j)
				}
			}
		}
		if reversed {
			for before, at, count := from, next[from], len(small); count > 0; count-- {
				before, at, next[at] = at, next[at], before
			}
		}
		next[from], next[to] = next[to], next[from]
		for _, city := range small {
			owner[city] = owner[to]
		}
		cycles[owner[to]], cycles[own] = append(cycles[owner[to]], small...), nil
	}
	tour := make([]int32, p.N)
	for k := 1; k < p.N; k++ {
		tour[k] = next[tour[k-1]]
	}
	return tour
}
