package search

import (
	"context"
	"slices"

	"github.com/tourcut/tourcut/internal/neighbor"
	"github.com/tourcut/tourcut/internal/problem"
)

const candidateCount, candidatePerQuadrant = 10, 2

func (g *graph) candidates(v int32) (nodes []int32, costs []int64) {
	begin, end := g.first[v], g.first[v+1]
	return g.near[begin:end], g.nearCost[begin:end]
}

// setCandidates keeps those of each node's list that a move could add.
func (g *graph) setCandidates(ctx context.Context, total int, listOf func(v int32) []int32) bool {
	g.first = make([]int32, g.n+1)
	g.near, g.nearCost = make([]int32, 0, total), make([]int64, 0, total)
	for v := range g.n {
		if v%4096 == 0 && ctx.Err() != nil {
			return false
		}
		for _, w := range listOf(v) {
			if w == v || g.saturated(v) || g.saturated(w) || g.fixed(v, w) {
				continue
			}
			if cost := g.cost(v, w); cost < g.penalty {
				g.near, g.nearCost = append(g.near, w), append(g.nearCost, cost)
				for i := len(g.near) - 1; i > int(g.first[v]) && g.nearCost[i-1] > cost; i-- {
					g.near[i], g.nearCost[i] = g.near[i-1], g.nearCost[i-1]
					g.near[i-1], g.nearCost[i-1] = w, cost
				}
			}
		}
		g.first[v+1] = int32(len(g.near))
	}
	return true
}

func (g *graph) findCandidates(ctx context.Context, threads int) bool {
	request := neighbor.Request{K: candidateCount, PerQuadrant: candidatePerQuadrant, Threads: threads, Tree: g.tree}
	total := int(g.n) * (candidateCount + 1)
	if !g.directed {
		p := g.p
		if g.points != nil {
			p = g.view()
		}
		lists, ok := neighbor.Build(ctx, p, request)
		return ok && g.setCandidates(ctx, total, lists.Of)
	}
	outgoing, _ := neighbor.Build(ctx, g.p, request)
	request.Incoming = true
	incoming, ok := neighbor.Build(ctx, g.p, request)
	var list []int32
	return ok && g.setCandidates(ctx, total, func(v int32) []int32 {
		cities := incoming.Of(v / 2)
		if v&1 == 1 {
			cities = outgoing.Of(v / 2)
		}
		list = list[:0]
		for _, city := range cities {
			list = append(list, 2*city+1-v&1)
		}
		return list
	})
}

// adoptedCount is below candidateCount, as edges ranked by an LP are better guesses.
const adoptedCount = 6

// adopt gives each node the first of the edges that meet it.
func (g *graph) adopt(edges []problem.Edge) {
	node := g.nodes()
	store, lists := make([]int32, int(g.n)*adoptedCount), make([][]int32, g.n)
	for v := range lists {
		lists[v] = store[v*adoptedCount:][:0:adoptedCount]
	}
	add := func(v, w int32) {
		if len(lists[v]) < adoptedCount && !slices.Contains(lists[v], w) {
			lists[v] = append(lists[v], w)
		}
	}
	for _, e := range edges {
		if a, b := node[e.U], node[e.V]; a != noNode && b != noNode {
			add(g.exit(a), b)
			add(b, g.exit(a))
		}
	}
	g.setCandidates(context.Background(), len(store), func(v int32) []int32 { return lists[v] })
}

// scale returns a typical difference in cost between a node's edges: the mean
// step from its first candidate to its fifth, without the largest few.
func (g *graph) scale() float64 {
	var steps []int64
	for v := int32(0); v < g.n; v += 1 + g.n/2048*2 {
		nodes, costs := g.candidates(v)
		if len(nodes) > 0 && nodes[0] >= g.hub {
			costs = costs[1:]
		}
		if len(costs) > 1 {
			steps = append(steps, costs[min(4, len(costs)-1)]-costs[0])
		}
	}
	slices.Sort(steps)
	steps = steps[:len(steps)-len(steps)/20]
	sum := 1.0
	for _, step := range steps {
		sum += float64(step)
	}
	return sum / float64(len(steps)+1)
}
