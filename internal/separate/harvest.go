package separate

import (
	"math/rand/v2"
	"slices"

	"github.com/tourcut/tourcut/internal/buffer"
	"github.com/tourcut/tourcut/internal/ineq"
)

// In units of x.
const (
	maxTermExcess = 0.5   // of a domino that is worth a term
	termToll      = 0.005 // on each domino, so that ties go to cuts with few and small ones
	maxGroupSlack = 0.8   // x(δ(S)) − 2 of a group that may grow further
	mergeNoise    = 0.2
)

// A term is a summand of a domino-parity inequality's slack: an edge of F, which
// weighs x, or a domino, which weighs its excess and is odd.
type term struct {
	weight float64
	odd    bool
	edges  []int32 // E(A:B), or the edge
	halves [2][]int32
}

// A harvest is the terms that one point offers.
type harvest struct {
	terms  []term
	arena  []int32         // holds their lists
	seen   map[uint64]bool // the dominoes, by name
	side   []int8          // by node: 1 in A, 2 in B; zero between uses
	groups Support
	order  []uint64
	work   int64
}

// gather lists each edge, as itself or as a domino, and the light dominoes of the
// known cuts and of groups grown at random.
func (h *harvest) gather(s *Support, known []*ineq.Cut, rng *rand.Rand) {
	if h.seen == nil {
		h.seen = map[uint64]bool{}
	}
	clear(h.seen)
	h.terms, h.arena, h.side = h.terms[:0], h.arena[:0], buffer.Zeroed(h.side, s.n)
	for _, cut := range known {
		for _, d := range cut.Dominoes {
			h.project(s, d)
		}
	}
	h.grow(s, rng)
	for k, e := range s.edges {
		h.arena = append(h.arena, int32(k), e.U, e.V)
		own := h.arena[len(h.arena)-3:]
		if e.X < 0.7 {
			h.terms = append(h.terms, term{weight: e.X, edges: own[:1]})
		}
		if e.X > 0.3 {
			h.terms = append(h.terms, term{max(1-e.X, 0) + termToll, true, own[:1], [2][]int32{own[1:2], own[2:3]}})
		}
	}
}

// isNew reports whether the domino with halves of these names has not been met before.
func (h *harvest) isNew(a, b uint64) bool {
	name := ineq.Mix(a) + ineq.Mix(b)
	if h.seen[name] {
		return false
	}
	h.seen[name] = true
	return true
}

// spanName names the nodes lo to hi−1. A set's name is the sum over its spans,
// which telescopes, and so does not depend on how the set is cut into them.
func spanName(lo, hi int32) uint64 { return ineq.Mix(uint64(hi)) - ineq.Mix(uint64(lo)) }

// project offers a domino of the cities, with each node following its representative.
func (h *harvest) project(s *Support, d ineq.Domino) {
	var names [2]uint64
	var sizes [2]int
	sets := [2]ineq.Set{d.A, d.B}
	for k, set := range sets {
		for _, span := range set {
			lo, hi := s.rank[span.Lo], s.rank[span.Hi]
			names[k], sizes[k] = names[k]+spanName(lo, hi), sizes[k]+int(hi-lo)
		}
	}
	h.work += int64(20 + 5*(len(d.A)+len(d.B)))
	if size := sizes[0] + sizes[1]; sizes[0] == 0 || sizes[1] == 0 || size == 2 || size == s.n || !h.isNew(names[0], names[1]) {
		return
	}
	start := len(h.arena)
	for _, set := range sets {
		for _, span := range set {
			for v := s.rank[span.Lo]; v < s.rank[span.Hi]; v++ {
				h.arena = append(h.arena, v)
			}
		}
	}
	if !h.offer(s, [2][]int32{h.arena[start : start+sizes[0]], h.arena[start+sizes[0]:]}) {
		h.arena = h.arena[:start]
	}
}

// offer makes a term of a domino, and reports whether it was light enough.
func (h *harvest) offer(s *Support, halves [2][]int32) bool {
	for k, half := range halves {
		for _, v := range half {
			h.side[v] = int8(k + 1)
		}
	}
	start, excess := len(h.arena), -3.0
	for _, half := range halves {
		for _, u := range half {
			for _, a := range s.out(u) {
				if other := h.side[a.to]; other == 0 {
					excess += a.x
				} else if other > h.side[u] {
					excess, h.arena = excess+a.x, append(h.arena, a.dart>>1)
				}
			}
		}
	}
	for _, half := range halves {
		for _, v := range half {
			h.side[v] = 0
		}
		h.work += int64(30 + 20*len(half))
	}
	if excess < maxTermExcess {
		h.terms = append(h.terms, term{max(excess, 0) + 1.5*termToll, true, h.arena[start:], halves})
	}
	return excess < maxTermExcess
}

// A group is a set of nodes with a light border.
type group struct {
	nodes  []int32
	name   uint64
	border float64
	fresh  bool // it was formed by the last merge
}

// grow merges pairs of groups, level by level and lightest union first, as one
// grows the teeth of a comb (Naddef and Thienel, 2002). Two groups that are joined
// by a weight near 1 are a light domino.
func (h *harvest) grow(s *Support, rng *rand.Rand) {
	g := &h.groups
	g.rep, g.edges = buffer.Sized(g.rep, s.n), append(g.edges[:0], s.edges...)
	g.index(s.n)
	groups := make([]group, s.n)
	for v := range int32(s.n) {
		h.arena = append(h.arena, v)
		groups[v] = group{nodes: h.arena[len(h.arena)-1:], name: spanName(v, v+1)}
		for _, a := range s.out(v) {
			groups[v].border += a.x
		}
	}
	// Levels that merge hardly anything would take quadratic time.
	for before := 2 * g.n; g.n > 3 && g.n < before-before/64; g.contract() {
		before, h.order = g.n, h.order[:0]
		h.work += int64(60 * len(g.edges))
		for k, e := range g.edges {
			a, b := &groups[e.U], &groups[e.V]
			if (a.fresh || b.fresh) && a.border+b.border-e.X-3 < maxTermExcess && h.isNew(a.name, b.name) {
				h.offer(s, [2][]int32{a.nodes, b.nodes})
			}
			if slack := a.border + b.border - 2*e.X - 2; slack < maxGroupSlack {
				h.order = append(h.order, sortKey(max(slack, 0)+mergeNoise*rng.Float64(), k))
			}
		}
		slices.Sort(h.order)
		groups = h.mergePairs(groups)
	}
}

// mergePairs merges the ends of the edges in order, each group at most once.
func (h *harvest) mergePairs(groups []group) []group {
	g := &h.groups
	g.resetLeaders()
	for k := range groups {
		groups[k].fresh = false
	}
	for _, key := range h.order {
		e := g.edges[uint32(key)]
		if a, b := &groups[e.U], &groups[e.V]; !a.fresh && !b.fresh {
			start := len(h.arena)
			h.arena = append(append(h.arena, a.nodes...), b.nodes...)
			*a = group{h.arena[start:], a.name + b.name, a.border + b.border - 2*e.X, true}
			*b, g.leader[e.V] = group{fresh: true}, e.U
		}
	}
	return slices.DeleteFunc(groups, func(merged group) bool { return merged.nodes == nil })
}

// sortKey packs a small weight that is not negative with an index, in the low word.
func sortKey(weight float64, index int) uint64 { return uint64(weight*unit)<<32 | uint64(index) }
