package search

import (
	"context"
	"slices"
)

// kickWalk is the number of random steps over candidate edges that lead from
// one cut of a kick to the next.
const kickWalk = 25

// kick makes a double bridge near v (Martin, Otto and Felten, 1991), a move
// that keeps every piece's direction and that no sequential move can undo. It
// reports false if it finds too few edges that are not fixed.
func (o *optimizer) kick(v int32, rng *random) bool {
	g, t := o.g, o.tour
	var store [4]int32
	cuts := store[:0] // each edge is named by its first node
	for tries := 0; len(cuts) < len(store); tries++ {
		if tries == 40 {
			return false
		}
		u := v
		if g.fixed(u, t.beside(u, 1)) {
			u = t.beside(u, -1)
		}
		if !g.fixed(u, t.beside(u, 1)) && !slices.Contains(cuts, u) {
			cuts = append(cuts, u)
		}
		v = o.wander(v, rng)
	}
	slices.SortFunc(cuts, func(a, b int32) int { return int(t.rank(a) - t.rank(b)) })
	o.pieces = o.pieces[:0]
	for i := range cuts {
		o.pieces = append(o.pieces, piece{first: t.beside(cuts[3-i], 1), last: cuts[(4-i)%4]})
	}
	gain := int64(0)
	for i, p := range o.pieces {
		gain += g.cost(p.last, t.beside(p.last, 1)) - g.cost(p.last, o.pieces[(i+1)%4].first)
	}
	o.apply(o.pieces, gain)
	return true
}

func (o *optimizer) wander(v int32, rng *random) int32 {
	for range kickWalk {
		nodes, _ := o.g.candidates(v)
		if i := rng.below(len(nodes) + 2); i < len(nodes) && nodes[i] < o.g.hub {
			v = nodes[i]
		} else {
			v = o.tour.beside(v, int32(i&1)*2-1)
		}
	}
	o.work += 4 * kickWalk
	return v
}

// chain kicks the tour and settles it so many times, keeping each result that
// is no longer. It returns the number of kicks that ctx left time for.
//
// While the tour has absent edges, the kicks aim at those and any result with
// no more of them is kept, so that they wander until they cancel each other.
func (o *optimizer) chain(ctx context.Context, kicks int, rng *random) int {
	const run = 64 // kicks in one neighbourhood of the numbering, for the cache
	n, base, made := int(o.g.n), 0, 0
	var broken []int32
	if o.g.p.Sparse {
		broken = slices.DeleteFunc(identity(n), o.sound)
	}
	for ; made < kicks && ctx.Err() == nil; made++ {
		if made%run == 0 {
			base = rng.below(n)
		}
		v, length, tolerance := int32((base+rng.below(min(n, 32*run)))%n), o.length, int64(0)
		if len(broken) > 0 {
			v, tolerance = broken[rng.below(len(broken))], o.g.penalty/2
		}
		o.remember()
		if !o.kick(v, rng) {
			continue
		}
		if o.settle(ctx); o.length-length > tolerance {
			o.revert(length)
		} else if len(broken) > 0 {
			for _, p := range o.journal {
				broken = append(broken, p.first, p.last)
			}
			broken = slices.DeleteFunc(broken, o.sound)
			slices.Sort(broken)
			broken = slices.Compact(broken)
		}
	}
	o.journaling = false
	return made
}

// sound reports whether neither of a node's edges is absent.
func (o *optimizer) sound(v int32) bool {
	o.work += workPerTrialEdge
	return max(o.g.cost(v, o.tour.beside(v, 1)), o.g.cost(v, o.tour.beside(v, -1))) < o.g.penalty
}
