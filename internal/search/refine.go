package search

import (
	"context"
	"slices"

	"github.com/tourcut/tourcut/internal/neighbor"
	"github.com/tourcut/tourcut/internal/problem"
)

// The names of the local searches.
const (
	twoOpt   = "2opt"
	threeOpt = "3opt"
	orOpt    = "oropt"
)

// orOptSpan is the most cities that an Or-opt move carries.
const orOptSpan = 3

// A refiner takes a feasible tour to a true local optimum: it looks at every
// move that could gain, not only at those among near neighbours.
//
// With symmetric costs, the removed and added edges of a gaining move can be
// ordered so that every partial sum gains (Lin and Kernighan, 1973), so exact
// range queries find them all. With asymmetric costs, reversing a stretch has a
// cost of its own, and all pairs or triples of edges are tried.
//
// Cut i is the edge from slot i to the next.
type refiner struct {
	arrayTour
	p       *problem.Problem
	n       int32
	index   *neighbor.Index
	mates   [][2]int32 // by city: those that it has a fixed edge to, or nil
	penalty int64
	// turning[i] is the extra cost of running the first i edges backwards, over
	// two laps. It is nil if costs are symmetric.
	turning        []int64
	cheapest       []int64 // by city, if costs are asymmetric: of the edges out of it
	buffer         []int32
	thirds, fifths []int32
	moves          int64
}

// A reconnection is a move and its gain.
type reconnection struct {
	gain   int64
	count  int
	pieces [3]piece
}

// refine returns the improved tour and the number of moves made.
func refine(ctx context.Context, p *problem.Problem, tour []int32, name string, threads int) ([]int32, int64) {
	if p.N < 3 {
		return tour, 0
	}
	r := newRefiner(ctx, p, tour, threads)
	if r == nil {
		return tour, 0
	}
	// 3-opt goes on from the result of 2-opt, and so is never worse.
	for name != orOpt && r.make(r.bestTwoOpt(ctx)) {
	}
	for name == threeOpt && p.Asymmetric && r.sweepThreeOpt(ctx, true) { // the cheap moves first
	}
	for name != twoOpt && r.sweepThreeOpt(ctx, name == orOpt) {
	}
	return r.order, r.moves
}

// newRefiner returns nil if ctx ends first.
func newRefiner(ctx context.Context, p *problem.Problem, tour []int32, threads int) *refiner {
	r := &refiner{p: p, n: int32(p.N), penalty: penaltyFor(2 * p.N), buffer: make([]int32, p.N)}
	r.set(tour)
	if len(p.Fixed) > 0 {
		r.mates = slices.Repeat([][2]int32{{noNode, noNode}}, p.N)
		for _, e := range p.Fixed {
			r.pin(e.U, e.V)
			if !p.Asymmetric {
				r.pin(e.V, e.U)
			}
		}
	}
	if p.Asymmetric {
		r.measureTurning()
		r.cheapest = slices.Repeat([]int64{r.penalty}, p.N)
		for from := range r.n {
			if ctx.Err() != nil {
				return nil
			}
			for to := range r.n {
				if to != from {
					r.cheapest[from] = min(r.cheapest[from], r.cost(from, to))
				}
			}
		}
	} else if r.index = neighbor.NewIndex(ctx, p, threads); r.index == nil {
		return nil
	}
	return r
}

func (r *refiner) pin(from, to int32) {
	if r.mates[from][0] != to {
		r.mates[from] = [2]int32{to, r.mates[from][0]}
	}
}

func (r *refiner) fixed(from, to int32) bool {
	return r.mates != nil && (r.mates[from][0] == to || r.mates[from][1] == to)
}

func (r *refiner) cost(from, to int32) int64 {
	if r.fixed(from, to) {
		return -r.penalty
	}
	if cost := r.p.Cost(from, to); cost != problem.Absent {
		return cost
	}
	return r.penalty
}

func (r *refiner) at(slot int32) int32 { return r.order[wrap(slot-r.n, r.n)] }

func (r *refiner) measureTurning() {
	r.turning = append(r.turning[:0], 0)
	for i := range 2*r.n - 1 {
		u, v := r.at(i), r.at((i+1)%r.n)
		r.turning = append(r.turning, r.turning[i]+r.cost(v, u)-r.cost(u, v))
	}
}

// A stretch is a piece between two cuts.
type stretch struct {
	ends [2]int32
	size int32
	turn int64 // the extra cost of running it backwards
}

func (r *refiner) between(from, to int32) stretch {
	s := stretch{ends: [2]int32{r.at(from + 1), r.at(to)}, size: to - from}
	if r.turning != nil {
		s.turn = r.turning[to] - r.turning[from+1]
	}
	return s
}

func (s *stretch) piece(reversed int) piece { return piece{s.ends[0], s.ends[1], reversed == 1} }

// tryTwo improves best with the 2-opt moves at two cuts.
func (r *refiner) tryTwo(best *reconnection, i, j int32) {
	if i == j {
		return
	}
	i, j = min(i, j), max(i, j)
	a, b := r.between(j, i+r.n), r.between(i, j)
	removed := r.cost(a.ends[1], b.ends[0]) + r.cost(b.ends[1], a.ends[0])
	for range 2 {
		if gain := removed - b.turn - r.cost(a.ends[1], b.ends[1]) - r.cost(b.ends[0], a.ends[0]); gain > best.gain {
			*best = reconnection{gain, 2, [3]piece{a.piece(0), b.piece(1)}}
		}
		a, b = b, a
	}
}

// tryThree improves best with the reconnections at three cuts: the stretches in
// either order, and each in either direction. If onlyOr is set, it allows just
// those that put a short stretch elsewhere.
func (r *refiner) tryThree(best *reconnection, i, j, k int32, onlyOr bool) {
	if i == j || j == k || i == k {
		return
	}
	low, high := min(i, j, k), max(i, j, k)
	i, j, k = low, i+j+k-low-high, high
	s := [3]stretch{r.between(k, i+r.n), r.between(i, j), r.between(j, k)}
	removed, short := int64(0), 0
	for x := range s {
		if removed += r.cost(s[x].ends[1], s[(x+1)%3].ends[0]); s[x].size <= orOptSpan {
			short |= 1 << x
		}
	}
	for second := 2; second >= 1; second-- {
		a, b, c := &s[0], &s[second], &s[3-second]
		for turned := range 8 { // a bit for each stretch
			if onlyOr && (second == 1 || short == 0 || turned&^short != 0 || turned&(turned-1) != 0) {
				continue
			}
			ta, tb, tc := turned&1, turned>>second&1, turned>>(3-second)&1
			gain := removed - int64(ta)*a.turn - int64(tb)*b.turn - int64(tc)*c.turn
			if r.cheapest != nil && gain-r.cheapest[a.ends[1-ta]]-r.cheapest[b.ends[1-tb]]-r.cheapest[c.ends[1-tc]] <= best.gain {
				continue
			}
			gain -= r.cost(a.ends[1-ta], b.ends[tb]) + r.cost(b.ends[1-tb], c.ends[tc]) + r.cost(c.ends[1-tc], a.ends[ta])
			if gain > best.gain {
				*best = reconnection{gain, 3, [3]piece{a.piece(ta), b.piece(tb), c.piece(tc)}}
			}
		}
	}
}

// make carries out a move, and reports false if there is none.
func (r *refiner) make(m reconnection) bool {
	if m.count == 0 {
		return false
	}
	r.moves++
	probe := m.pieces[0]
	r.rearrange(m.pieces[:m.count], r.buffer)
	if r.turning != nil {
		if mirrored := !slices.Contains(m.pieces[:m.count], probe); mirrored {
			slices.Reverse(r.order)
			r.set(r.order)
		}
		r.measureTurning()
	}
	return true
}

// beside returns the neighbour of a city on side 0 (before) or 1 (after), and
// the cut between them.
func (r *refiner) beside(city, side int32) (other, cut int32) {
	cut = wrap(r.slot[city]+side-1, r.n)
	return r.at(cut + side), cut
}

func (r *refiner) bestTwoOpt(ctx context.Context) (best reconnection) {
	for i := range r.n {
		if i%64 == 0 && ctx.Err() != nil {
			return reconnection{}
		}
		if r.turning != nil {
			for j := i + 1; j < r.n; j++ {
				r.tryTwo(&best, i, j)
			}
			continue
		}
		// One end of a better move gains over half of what the best so far does.
		bound := r.cost(r.at(i), r.at(i+1)) - best.gain/2
		for side := range int32(2) {
			r.thirds = r.index.Cheaper(r.thirds[:0], r.at(i+1-side), bound)
			for _, t3 := range r.thirds {
				_, j := r.beside(t3, side)
				r.tryTwo(&best, i, j)
			}
		}
	}
	return best
}

// sweepThreeOpt makes a gaining move at each city that has one, and reports
// whether it made any.
func (r *refiner) sweepThreeOpt(ctx context.Context, onlyOr bool) bool {
	before := r.moves
	for city := int32(0); city < r.n && ctx.Err() == nil; city++ {
		switch {
		case r.turning == nil:
			for r.make(r.sequential(ctx, city, 0, onlyOr)) || r.make(r.sequential(ctx, city, 1, onlyOr)) {
			}
		case onlyOr:
			r.make(r.anyOrMove(r.slot[city]))
		default:
			r.make(r.anyThreeMove(ctx, r.slot[city]))
		}
	}
	return r.moves > before
}

// sequential returns a gaining move that begins by removing an edge of t2.
func (r *refiner) sequential(ctx context.Context, t2, side int32, onlyOr bool) (best reconnection) {
	t1, i := r.beside(t2, side)
	g0 := r.cost(t1, t2)
	r.thirds = r.index.Cheaper(r.thirds[:0], t2, g0)
	for _, t3 := range r.thirds {
		if best.count > 0 || ctx.Err() != nil {
			break
		}
		for side4 := range int32(2) {
			t4, j := r.beside(t3, side4)
			g2 := g0 - r.cost(t2, t3) + r.cost(t3, t4)
			if !onlyOr && side4 == side {
				r.tryTwo(&best, i, j)
			}
			r.fifths = r.index.Cheaper(r.fifths[:0], t4, g2)
			for _, t5 := range r.fifths {
				for side6 := range int32(2) {
					t6, k := r.beside(t5, side6)
					if t6 != t1 && g2-r.cost(t4, t5)+r.cost(t5, t6)-r.cost(t6, t1) > best.gain {
						r.tryThree(&best, i, j, k, onlyOr)
					}
				}
			}
		}
	}
	return best
}

func (r *refiner) anyOrMove(i int32) (best reconnection) {
	for size := int32(1); size <= orOptSpan; size++ {
		for k := range r.n {
			r.tryThree(&best, i, (i+size)%r.n, k, true)
		}
	}
	return best
}

// anyThreeMove returns a gaining move whose first cut is i.
func (r *refiner) anyThreeMove(ctx context.Context, i int32) (best reconnection) {
	for j := i + 1; j < r.n && best.count == 0 && ctx.Err() == nil; j++ {
		for k := j + 1; k < r.n; k++ {
			r.tryThree(&best, i, j, k, false)
		}
	}
	return best
}
