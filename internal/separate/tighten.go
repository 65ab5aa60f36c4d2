package separate

import (
	"math/bits"

	"github.com/tourcut/tourcut/internal/buffer"
	"github.com/tourcut/tourcut/internal/ineq"
)

// Revisit appends those of the known cuts that are violated, and violated
// variants of those whose slack is below maxSlack.
func (f *Finder) Revisit(dst []Violated, s *Support, known []*ineq.Cut, maxSlack float64) []Violated {
	for _, cut := range known {
		if cut.Path != nil {
			dst = f.revisitPath(dst, s, cut, maxSlack)
		} else if !cut.IsSubtour() && f.project(s, cut) {
			violation := f.violation(s)
			if by, kept := f.stillViolated(s, cut, violation); kept {
				dst = append(dst, Violated{Cut: cut, By: by})
			} else if violation > -maxSlack {
				dst = f.appendParity(dst, s, violation)
			}
		}
	}
	return dst
}

// stillViolated reports whether a cut is as violated as its projection on the shrunk graph.
func (f *Finder) stillViolated(s *Support, cut *ineq.Cut, projected float64) (by float64, kept bool) {
	if projected < minParityViolation {
		return 0, false
	}
	by = float64(cut.RHS()) - f.LeftSide(s, cut)
	return by, by > projected-tieTol
}

type tightener struct {
	queue []int32
	state []nodeState
}

type nodeState struct {
	queued, listed bool
	drifts         uint8 // moves that gained nothing
}

// tighten moves single nodes between the draft's sets while that lowers its
// left side, and returns the gain. A node may also once make a move that gains
// nothing, which opens the way for its neighbours.
// bestMove offers a node's next label and what it saves; moving is told before it is taken.
func (f *Finder) tighten(g *graph, bestMove func(v int32) (ineq.Label, float64), moving func(v int32, l ineq.Label)) (gain float64) {
	t := &f.tightener
	if len(t.state) < g.n {
		t.state = buffer.Zeroed(t.state, g.n)
	}
	t.queue = t.queue[:0]
	enqueue := func(v int32) {
		if !t.state[v].queued {
			t.state[v].queued, t.queue = true, append(t.queue, v)
		}
	}
	for _, u := range f.Touched {
		t.state[u].listed = true
		for _, a := range g.out(u) {
			if f.Label[a.to] != f.Label[u] {
				enqueue(u)
				enqueue(a.to)
			}
		}
	}
	for head := 0; head < len(t.queue); head++ {
		v := t.queue[head]
		state := &t.state[v]
		state.queued = false
		label, saving := bestMove(v)
		if saving < tieTol {
			if saving < -tieTol || state.drifts > 0 {
				continue
			}
			state.drifts++
		}
		moving(v, label)
		f.Label[v] = label
		gain += saving
		if !state.listed {
			state.listed, f.Touched = true, append(f.Touched, v)
		}
		enqueue(v)
		for _, a := range g.out(v) {
			enqueue(a.to)
		}
	}
	f.Work += int64(130*len(t.queue) + 20*len(f.Touched))
	for _, v := range t.queue {
		t.state[v] = nodeState{}
	}
	kept := f.Touched[:0]
	for _, v := range f.Touched {
		t.state[v] = nodeState{}
		if f.Label[v] != (ineq.Label{}) {
			kept = append(kept, v)
		}
	}
	f.Touched = kept
	return gain
}

// bestMove returns the best other label for v and what it saves. It tries
// flipping the handle, and taking a neighbour's place in one domino or in all.
func (f *Finder) bestMove(s *Support, v int32) (best ineq.Label, saving float64) {
	own, out := f.Label[v], s.out(v)
	// The coefficient is a metric, so a node that agrees with half its weight
	// saves nothing by moving.
	cost, agreeing := 0.0, 0.0
	for _, a := range out {
		if other := f.Label[a.to]; other == own {
			agreeing += a.x
		} else {
			cost += a.x * float64(ineq.Coefficient(own, other))
		}
	}
	saving = -1
	if agreeing > 1+tieTol {
		return own, saving
	}
	try := func(l ineq.Label) {
		left := cost
		for _, a := range out {
			left -= a.x * float64(ineq.Coefficient(l, f.Label[a.to]))
		}
		if left > saving+tieTol && f.mayMove(s, v, l) {
			best, saving = l, left
		}
	}
	flipped := func(l ineq.Label) ineq.Label { return ineq.Label{A: l.A ^ ineq.HandleBit, B: l.B ^ ineq.HandleBit} }
	try(flipped(own))
	var tried [3]uint64 // the dominoes whose A, B and rest have been tried
	for _, a := range out {
		other := f.Label[a.to]
		differing := ((own.A ^ other.A) | (own.B ^ other.B)) &^ ineq.HandleBit
		if differing&(differing-1) != 0 {
			try(other)
		}
		fresh := differing &^ (tried[0]&other.A | tried[1]&other.B | tried[2]&^(other.A|other.B))
		tried[0] |= fresh & other.A
		tried[1] |= fresh & other.B
		tried[2] |= fresh &^ (other.A | other.B)
		for ; fresh != 0; fresh &= fresh - 1 {
			bit := fresh & -fresh
			l := ineq.Label{A: own.A&^bit | other.A&bit, B: own.B&^bit | other.B&bit}
			try(l)
			try(flipped(l))
		}
	}
	return best, saving
}

// mayMove reports whether every domino still has three parts after v takes label l.
func (f *Finder) mayMove(s *Support, v int32, l ineq.Label) bool {
	own := f.Label[v]
	for changed := ((own.A ^ l.A) | (own.B ^ l.B)) &^ ineq.HandleBit; changed != 0; changed &= changed - 1 {
		j := bits.TrailingZeros64(changed)
		half := f.halves[j]
		part := int32(s.cities.n) - half[0] - half[1]
		if own.A>>j&1 != 0 {
			part = half[0]
		} else if own.B>>j&1 != 0 {
			part = half[1]
		}
		if part == s.size[v] {
			return false
		}
	}
	return true
}
