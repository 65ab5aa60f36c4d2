package exact

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/tourcut/tourcut/internal/neighbor"
	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/internal/run"
)

// lpCosts turn an edge's cost into the LP's: c − potential(u) − potential(v).
// The degree equations make the potentials a constant of the objective. They
// remove what all costs share, and put the first basis close to the optimum.
type lpCosts struct {
	potential []float64
	offset    float64 // 2Σ potential
}

const (
	nearNeighbours = 8
	ascentSweeps   = 12
)

// nearEdges returns the edges from each city to its nearest neighbours, or false
// if the context ends first.
func nearEdges(ctx context.Context, g *graph, threads int) ([]edge, bool) {
	var edges []edge
	request := neighbor.Request{K: nearNeighbours, PerQuadrant: 1, Threads: threads}
	for {
		lists, done := neighbor.Build(ctx, g.p, request)
		if !done {
			return nil, false
		}
		for i := range int32(g.p.N) {
			for _, j := range lists.Of(i) {
				if request.Incoming {
					edges = append(edges, g.edgeOf(j, i))
				} else {
					edges = append(edges, g.edgeOf(i, j))
				}
			}
		}
		if request.Incoming || !g.p.Asymmetric {
			return edges, true
		}
		request.Incoming = true
	}
}

// firstCore chooses the LP's costs and first columns: the fixed edges, those of
// the known tours, and at each city the near edges of least reduced cost. It
// returns nil if the context ends first.
func firstCore(ctx context.Context, g *graph, tours []edge, threads int) (*lpCosts, []column) {
	edges, done := nearEdges(ctx, g, threads)
	if !done {
		return nil, nil
	}
	tours = slices.DeleteFunc(tours, g.isAbsent)
	near := &relaxation{g: g}
	near.cols = g.columns(append(edges, tours...))
	if ctx.Err() != nil {
		return nil, nil
	}
	near.index()
	cost := make([]float64, len(near.cols))
	for j, c := range near.cols {
		cost[j] = float64(g.cost(c.u, c.v))
	}
	costs := &lpCosts{potential: ascend(ctx, near, cost)}

	if ctx.Err() != nil {
		return nil, nil
	}
	core := tours
	var ranked []int32
	for u := range int32(g.n) {
		costs.offset += 2 * costs.potential[u]
		rank := func(j int32) float64 { return cost[j] - costs.potential[near.cols[j].u^near.cols[j].v^u] }
		ranked = ranked[:0]
		for _, arc := range near.out(u) {
			ranked = append(ranked, arc.col)
			for k := len(ranked) - 1; k > 0 && rank(ranked[k]) < rank(ranked[k-1]); k-- {
				ranked[k], ranked[k-1] = ranked[k-1], ranked[k]
			}
			ranked = ranked[:min(len(ranked), corePerCity)]
		}
		for _, j := range ranked {
			core = append(core, near.cols[j].edge)
		}
	}
	return costs, g.columns(core)
}

// columns returns the given edges and the fixed ones, each once.
func (g *graph) columns(edges []edge) []column {
	edges = g.distinct(append(edges, g.fixed...))
	cols, fixed := make([]column, len(edges)), g.fixed
	for j, e := range edges {
		cols[j].edge = e
		if len(fixed) > 0 && fixed[0] == e {
			cols[j].state, fixed = forced, fixed[1:]
		}
	}
	return cols
}

// unlisted returns the edges of the given steps that are not among the sorted columns.
func (g *graph) unlisted(steps []problem.Edge, cols []column) []edge {
	edges := make([]edge, len(steps))
	for k, step := range steps {
		edges[k] = g.edgeOf(step.U, step.V)
	}
	return slices.DeleteFunc(g.distinct(edges), func(e edge) bool {
		_, listed := slices.BinarySearchFunc(cols, e.key(), func(c column, key uint64) int { return cmp.Compare(c.key(), key) })
		return listed
	})
}

// ascend maximises the dual of the fractional 2-matching one city at a time.
// The best π(u) lies between the second and third least of c(u,v) − π(v),
// where a forced edge counts as least.
func ascend(ctx context.Context, near *relaxation, cost []float64) []float64 {
	pi := make([]float64, near.g.n)
	for sweep := 0; sweep < ascentSweeps && ctx.Err() == nil; sweep++ {
		for u := range int32(len(pi)) {
			inf := math.Inf(1)
			first, second, third := inf, inf, inf
			for _, arc := range near.out(u) {
				value := cost[arc.col] - pi[arc.to]
				if sweep == 0 {
					value = cost[arc.col] / 2
				}
				if near.cols[arc.col].state == forced {
					value = -inf
				}
				switch {
				case value < first:
					first, second, third = value, first, second
				case value < second:
					second, third = value, second
				case value < third:
					third = value
				}
			}
			switch {
			case math.IsInf(second, 0):
			case sweep == 0 || math.IsInf(third, 0):
				pi[u] = second
			default:
				// The middle, unless the third edge is a far-off stand-in.
				pi[u] = second + min((third-second)/2, math.Abs(second)+1)
			}
			pi[u] = math.Round(16*max(-4e12, min(pi[u], 4e12))) / 16
		}
	}
	return pi
}

func (c *lpCosts) of(g *graph, e edge) float64 {
	return float64(g.cost(e.u, e.v)) - c.potential[e.u] - c.potential[e.v]
}

// potentialBound returns the bound that the potentials prove as duals, with no LP.
func (s *solver) potentialBound(ctx context.Context, root *snapshot) int64 {
	r := &relaxation{g: s.g, costs: s.costs, layout: root.layout}
	r.index()
	if d := r.roundDuals(make([]float64, s.g.n), false); d != nil {
		if a := new(pricer).appraise(ctx, r, d); a != nil {
			s.journal.duals(0, step{duals: d})
			return a.bound()
		}
	}
	return run.NoBound
}
