package search

import (
	"context"
	"math"
)

// A tabuSearch always makes the best 2-opt move to a candidate, even one that
// loses, but may not remove an edge that it added within the tenure unless that
// gives the best tour yet (Glover, 1989). The tenure is drawn anew for each
// move, from a range that swells and shrinks.
//
// On a doubled graph, where no 2-opt move exists, the move is the next
// smallest: the exchange of two adjacent stretches.
type tabuSearch struct {
	*optimizer
	rng     *random
	step    int64
	guarded [][2]guard // by node: its edges added last
	record  int64      // the least length met
}

type guard struct {
	node  int32
	until int64
}

type tabuMove struct {
	gain   int64
	count  int
	pieces [3]piece
}

// tabu searches in episodes, each within one window of nearby nodes, so that a
// step's cost does not grow with n. An episode ends at its best tour; the next
// begins with a kick.
func (s *session) tabu(ctx context.Context) {
	const window = 200
	o := s.firstOptimum(ctx, 0)
	n := s.g.n
	t := &tabuSearch{optimizer: o, rng: &s.rng, guarded: make([][2]guard, n), record: o.length}
	size := min(n, window)
	for idle := int32(0); ctx.Err() == nil && !s.reached() && (s.timed || idle < min(n, 2000)); idle++ {
		first, before := int32(s.rng.below(int(n))), t.record
		if t.episode(ctx, first, size, idle > 0); t.record < before {
			idle = -1
			s.offerNowAndThen(o)
		}
	}
	s.counters["moves"] = t.step
	s.offerTour(o)
}

func (t *tabuSearch) episode(ctx context.Context, first, size int32, kick bool) {
	const patience, swell = 100, 50
	t.remember()
	if kick {
		t.kick((first+size/2)%t.g.n, t.rng)
	}
	for idle := 0; idle < min(patience, int(size)) && ctx.Err() == nil; idle++ {
		best := tabuMove{gain: math.MinInt64}
		for i := range size {
			t.look(&best, (first+i)%t.g.n, 1)
			t.look(&best, (first+i)%t.g.n, -1)
		}
		if best.count == 0 {
			break
		}
		t.step++
		longest := 3 + int(size)/30*int(1+t.step/swell%3)
		until := t.step + 2 + int64(t.rng.below(longest))
		pieces := best.pieces[:best.count]
		for i, p := range pieces {
			q := pieces[(i+1)%len(pieces)]
			_, a := p.ends()
			b, _ := q.ends()
			t.guarded[a], t.guarded[b] = [2]guard{{b, until}, t.guarded[a][0]}, [2]guard{{a, until}, t.guarded[b][0]}
		}
		if t.apply(pieces, best.gain); t.length < t.record {
			t.record, idle = t.length, 0
			t.remember()
		}
	}
	t.revert(t.record)
}

// ends returns the nodes at which the piece begins and ends in the new order.
func (p piece) ends() (begin, end int32) {
	if p.reversed {
		return p.last, p.first
	}
	return p.first, p.last
}

func (t *tabuSearch) forbidden(a, b int32) bool {
	for _, v := range [2][2]int32{{a, b}, {b, a}} {
		for _, g := range &t.guarded[v[0]] {
			if g.node == v[1] && g.until > t.step {
				return true
			}
		}
	}
	return false
}

// admits reports whether a move is better than best and allowed.
func (t *tabuSearch) admits(best *tabuMove, gain int64, removed ...link) bool {
	if gain <= best.gain {
		return false
	}
	for _, e := range removed {
		if t.g.fixed(e.a, e.b) || t.length-gain >= t.record && t.forbidden(e.a, e.b) {
			return false
		}
	}
	return true
}

// look improves best with the moves that replace t2's edge on one side.
func (t *tabuSearch) look(best *tabuMove, t2, side int32) {
	g, tour := t.g, t.tour
	t1 := tour.beside(t2, -side)
	if g.fixed(t1, t2) {
		return
	}
	// stretch runs from a to b in the direction from t1 to t2.
	stretch := func(a, b int32, reversed bool) piece {
		if side < 0 {
			return piece{b, a, !reversed}
		}
		return piece{a, b, reversed}
	}
	distance := func(v int32) int32 { return wrap((tour.rank(v)-tour.rank(t2))*side, g.n) }
	g0 := g.cost(t1, t2)
	thirds, costs := g.candidates(t2)
	for i, t3 := range thirds {
		if !g.directed && 2*(g0-costs[i]) <= best.gain {
			break // a better move would show at its other end
		}
		if t3 == t1 || t3 == tour.beside(t2, side) {
			continue
		}
		if !g.directed {
			t4 := tour.beside(t3, -side)
			if gain := g0 - costs[i] + g.cost(t3, t4) - g.cost(t4, t1); t.admits(best, gain, link{t1, t2}, link{t3, t4}) {
				*best = tabuMove{gain, 2, [3]piece{stretch(t3, t1, false), stretch(t2, t4, true)}}
			}
			continue
		}
		t4 := tour.beside(t3, side)
		g2, place3 := g0-costs[i]+g.cost(t3, t4), distance(t3)
		fifths, costs := g.candidates(t4)
		for j, t5 := range fifths {
			if distance(t5) >= place3 {
				continue
			}
			t6 := tour.beside(t5, side)
			if gain := g2 - costs[j] + g.cost(t5, t6) - g.cost(t6, t1); t.admits(best, gain, link{t1, t2}, link{t3, t4}, link{t5, t6}) {
				*best = tabuMove{gain, 3, [3]piece{stretch(t4, t1, false), stretch(t6, t3, false), stretch(t2, t5, false)}}
			}
		}
	}
}
