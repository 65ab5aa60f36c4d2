package exact

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/tourcut/tourcut/internal/buffer"
	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/internal/run"
)

// A pricedEdge has its exact reduced cost.
type pricedEdge struct {
	edge
	reduced int64
}

// An appraisal is what one set of duals proves about a subproblem.
type appraisal struct {
	*duals
	sum      wide         // the bound, in the duals' units
	penalty  float64      // how much of it edges outside the LP took away, in cost units
	entering []pricedEdge // some of those edges, the most negative first
}

// bound returns the least integer that is not below the proven bound. One so low
// that subtracting it could overflow is of no use, and becomes run.NoBound.
func (a *appraisal) bound() int64 {
	if bound := a.sum.ceil(a.shift); bound > -1<<62 {
		return bound
	}
	return run.NoBound
}

// A pricer evaluates duals over all the live edges of a relaxation.
type pricer struct {
	costTable
	inCore    []int32 // by city: marks the LP's neighbours of the city being scanned
	boxReach  []int64
	colCosts  []int64 // reduced costs, by column
	restCosts []int64 // and by spare edge
	negative  []pricedEdge
}

// enteringPerCity limits how many new columns one pricing brings to a city.
const enteringPerCity = 3

// appraise returns nil if the context ends first.
func (p *pricer) appraise(ctx context.Context, r *relaxation, d *duals) *appraisal {
	p.load(d)
	a := &appraisal{duals: d, sum: d.constant()}
	p.colCosts = buffer.Zeroed(p.colCosts, len(r.cols))
	for u := range int32(r.g.n) {
		for _, arc := range r.out(u) {
			if c := &r.cols[arc.col]; arc.to > u && c.state != dead {
				reduced := p.reduced(u, c.v, r.g.cost(u, c.v))
				if p.colCosts[arc.col] = reduced; reduced < 0 || c.state == forced {
					a.sum.add(reduced)
				}
			}
		}
	}
	p.negative = p.negative[:0]
	// Rounding alone makes reduced costs of a few units.
	noise := int64(-16)
	if d.ray {
		noise = 0
	}
	note := func(e pricedEdge) bool {
		a.sum.add(e.reduced)
		a.penalty -= float64(e.reduced)
		if e.reduced < noise {
			if p.negative = append(p.negative, e); len(p.negative) > 50*r.g.n {
				p.negative = spread(p.negative, r.g.n)
			}
		}
		return true
	}
	if r.complete {
		if !p.scan(ctx, r, -1, note) {
			return nil
		}
	} else {
		p.restCosts = buffer.Sized(p.restCosts, len(r.spare))
		for k, e := range r.spare {
			if p.restCosts[k] = p.reduced(e.u, e.v, r.g.cost(e.u, e.v)); p.restCosts[k] < 0 {
				note(pricedEdge{e, p.restCosts[k]})
			}
		}
	}
	a.penalty = math.Ldexp(a.penalty, -int(d.shift))
	a.entering = slices.Clone(spread(p.negative, r.g.n))
	return a
}

// spread keeps the most negative edges, at most enteringPerCity at each city.
func spread(edges []pricedEdge, n int) []pricedEdge {
	if len(edges) == 0 {
		return edges
	}
	slices.SortFunc(edges, func(a, b pricedEdge) int {
		return cmp.Or(cmp.Compare(a.reduced, b.reduced), cmp.Compare(a.key()*0x9e3779b97f4a7c15, b.key()*0x9e3779b97f4a7c15))
	})
	taken := make([]uint8, n)
	return slices.DeleteFunc(edges, func(e pricedEdge) bool {
		if max(taken[e.u], taken[e.v]) == enteringPerCity {
			return true
		}
		taken[e.u]++
		taken[e.v]++
		return false
	})
}

// scan visits every edge of the whole graph that is not a column and has a
// reduced cost of at most limit, in order. It reports false if visit or the
// context stopped it.
func (p *pricer) scan(ctx context.Context, r *relaxation, limit int64, visit func(pricedEdge) bool) bool {
	g, n := r.g, int32(r.g.n)
	p.inCore = buffer.Filled(p.inCore, g.n, -1)
	if g.boxes != nil {
		p.boxReach = g.boxes.maxima(p.boxReach, p.reach)
	}
	var u int32
	stride := int32(1)
	if g.p.Asymmetric {
		stride = 2 // edges join an even city to an odd one
	}
	span := func(lo, hi int32) bool {
		p.work += int64(4 * (hi - lo) / stride)
		for v := lo; v < hi; v += stride {
			cost := g.cost(u, v)
			if cost == problem.Absent || p.scaled(cost)-p.reach[u]-p.reach[v] > limit || p.inCore[v] == u {
				continue
			}
			if reduced := p.reduced(u, v, cost); reduced <= limit && !visit(pricedEdge{edge{u, v}, reduced}) {
				return false
			}
		}
		return true
	}
	// descend covers the cities after u in box k, which holds lo to lo+size−1.
	var descend func(k int, lo, size int32) bool
	descend = func(k int, lo, size int32) bool {
		t := g.boxes
		if lo+size <= u+1 || lo >= n {
			return true
		}
		if lo > u && (t.hub < lo || t.hub >= lo+size) {
			p.work += 12
			least := min(g.p.CostAtLeast(t.boxes[k].distance(t.points[u])), problem.MaxCost)
			if p.scaled(max(least, -problem.MaxCost))-p.reach[u]-p.boxReach[k] > limit {
				return true
			}
		}
		if size == leafCities {
			return span(max(lo, u+1), min(lo+size, n))
		}
		return descend(2*k, lo, size/2) && descend(2*k+1, lo+size/2, size/2)
	}
	for ; u < n; u++ {
		if u%16 == 0 && ctx.Err() != nil {
			return false
		}
		for _, arc := range r.out(u) {
			p.inCore[arc.to] = u
		}
		if g.boxes == nil || u == g.boxes.hub {
			if !span(u+1, n) {
				return false
			}
		} else if !descend(1, 0, int32(g.boxes.leaves*leafCities)) {
			return false
		}
	}
	return true
}

// eliminate applies the latest appraisal: a tour cheaper than cutoff can use no
// edge whose reduced cost exceeds the room between the bound and cutoff − 1,
// and must use each edge whose reduced cost lies as far below zero. It does
// nothing, and reports false, if that settles less than the given share of the
// free edges, or leaves more than maxSpare of a complete graph.
func (p *pricer) eliminate(ctx context.Context, r *relaxation, a *appraisal, cutoff int64, share float64, maxSpare int) bool {
	room := a.sum.below(cutoff-1, a.shift)
	var spare []edge
	if r.complete {
		if !p.scan(ctx, r, room, func(e pricedEdge) bool {
			spare = append(spare, e.edge)
			return len(spare) <= maxSpare && e.reduced >= -room
		}) {
			return false
		}
	} else {
		for k, e := range r.spare {
			if p.restCosts[k] < -room {
				return false // only a column can be forced, and this edge is about to be one
			}
			if p.restCosts[k] <= room {
				spare = append(spare, e)
			}
		}
		open, settled := len(r.spare), len(r.spare)-len(spare)
		for j, c := range r.cols {
			if c.state == free {
				if open++; max(p.colCosts[j], -p.colCosts[j]) > room {
					settled++
				}
			}
		}
		if float64(settled) <= share*float64(open) {
			return false
		}
	}
	r.spare, r.complete = spare, false
	for j, c := range r.cols {
		if c.state == free && p.colCosts[j] > room {
			r.setState(j, dead)
		} else if c.state == free && p.colCosts[j] < -room {
			r.setState(j, forced)
		}
	}
	return true
}
