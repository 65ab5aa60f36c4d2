package search

import (
	"context"
	"math"

	"github.com/tourcut/tourcut/internal/problem"
)

// A guide is the support of an LP's solution. Tours drawn from it are short and
// differ mostly where the LP is undecided, so a population of them finds the
// optimum for a fraction of the work that randomised greedy tours need.
type guide struct {
	whole, fractional []link
	values            []float64 // of the fractional edges
}

const (
	wholeValue = 0.999
	// An optimal tour lacks a few whole edges, so each member leaves out this
	// many 256ths of them.
	guideDoubt = 30
	// A fractional edge's rank is its value plus a uniform number up to this.
	guideNoise = 3
	// A guided population starts this far along the fall of the price, and
	// hurries through the rest.
	guidedProgress, guidedHaste = 0.2, 4
)

// newGuide takes the values of the first edges. It returns nil if there are none.
func newGuide(g *graph, edges []problem.Edge, values []float64) *guide {
	if len(values) == 0 {
		return nil
	}
	lead, node := new(guide), g.nodes()
	for i, x := range values {
		a, b := node[edges[i].U], node[edges[i].V]
		switch {
		case a == noNode || b == noNode:
		case x > wholeValue:
			lead.whole = append(lead.whole, link{g.exit(a), b})
		default:
			lead.fractional, lead.values = append(lead.fractional, link{g.exit(a), b}), append(lead.values, x)
		}
	}
	return lead
}

// follow returns a tour, valid until the next call, that takes most of the guide's
// whole edges and then its fractional ones in a random order. Afterwards the
// open nodes are those that the guide left to nearest neighbour.
func (m *matcher) follow(ctx context.Context, lead *guide, rng *random) []int32 {
	m.begin()
	for _, e := range lead.whole {
		if rng.next()&255 >= guideDoubt {
			m.join(e.a, e.b)
		}
	}
	keys := make([]uint64, len(lead.values))
	for i, x := range lead.values {
		// The bits of a positive float sort as it does.
		rank := float32(1 - x + guideNoise*float64(rng.next()>>40)/(1<<24))
		keys[i] = uint64(math.Float32bits(rank))<<32 | uint64(i)
	}
	sortByHighWord(keys, nil)
	for _, key := range keys {
		e := lead.fractional[uint32(key)]
		m.join(e.a, e.b)
	}
	return m.connect(ctx, rng)
}
