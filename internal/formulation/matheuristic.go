package formulation

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"github.com/tourcut/tourcut/bnc"
	"github.com/tourcut/tourcut/internal/neighbor"
	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/lp"
)

const (
	defaultFixShare, defaultFixStep = 0.9, 0.2
	// The radius and its step are by default this part of the cities, and at
	// least minRadius. Smaller ones leave the relaxation too weak to guide a
	// round: it halves the longest edges instead of replacing them.
	radiusShare, minRadius = 0.2, 10
	// A round gets this part of the time limit, or defaultSlice without one.
	slicesPerRun = 10
	defaultSlice = 10 * time.Second
	// roundNodes ends a round whose proof would take time better spent on the next.
	roundNodes = 300
	// A round that has gained ends sooner: after gainingNodes, or with this
	// share of what its bound allows.
	gainingNodes, enoughGain = 20, 0.6
	// patience is the number of rounds in a row with no gain that end a run
	// that has no time limit.
	patience = 6

	// A round has every edge among up to completeCities free cities. Among
	// more it has this many neighbours of each, at first.
	completeCities = 60
	neighbours     = 8
)

// A neighbourhood is a family of restricted problems around the best tour.
type neighbourhood interface {
	// restrict returns the next round's model, or nil if ctx ends first.
	restrict(ctx context.Context) *model
	// widen follows a round with no gain.
	widen()
}

// improve runs a matheuristic.
func (j *job) improve(ctx context.Context, around neighbourhood) error {
	if err := sparseSize(j.p, neighbours).check("a matheuristic", j.p.N, j.Threads, j.MemoryLimit); err != nil {
		return err
	}
	deadline, limited := ctx.Deadline()
	chosen := j.Slice > 0
	if !chosen {
		if j.Slice = defaultSlice; limited {
			j.Slice = max(time.Until(deadline)/slicesPerRun, time.Millisecond)
		}
	}
	if !j.keep(j.Initial) {
		if err := j.branchForFirstTour(ctx); err != nil || j.out.Tour == nil {
			return err
		}
	}
	for idle := 0; ctx.Err() == nil && !j.withinGap() && (limited || idle < patience); {
		j.report(j.length, 0, 0)
		m, before, nodes := around.restrict(ctx), j.length, j.out.Counters["nodes"]
		if m == nil {
			break
		}
		m.options.NodeLimit, m.options.FavorSolutions = roundNodes, true
		status, err := j.solveForSlice(ctx, m, j.Slice)
		if err != nil {
			return err
		}
		j.out.Counters["rounds"]++
		switch idle++; {
		case j.length < before:
			idle = 0
			j.out.Counters["gaining_rounds"]++
		case !chosen && status != bnc.Optimal && j.out.Counters["nodes"] == nodes:
			j.Slice *= 2 // not even the root was solved, and a wider round would be slower still
		default:
			around.widen()
		}
	}
	return nil
}

func (j *job) solveForSlice(ctx context.Context, m *model, slice time.Duration) (bnc.Status, error) {
	ctx, cancel := context.WithTimeout(ctx, slice)
	defer cancel()
	if before := float64(j.length); j.out.Tour != nil && m.restricted {
		m.options.Progress = func(p bnc.Progress) {
			if gain := before - p.Objective; gain > 0 && (gain >= enoughGain*(before-p.Bound) || p.Nodes >= gainingNodes) {
				cancel()
			}
		}
	}
	_, status, err := j.solve(ctx, m)
	return status, err
}

// branchForFirstTour runs branch-and-cut for a slice, rounding its points into
// tours. While that gives none, it tries more edges or more time.
func (j *job) branchForFirstTour(ctx context.Context) error {
	rounder := &rounder{p: j.p, length: math.MaxInt64}
	if j.p.Points != nil {
		if rounder.tree = neighbor.NewTree(ctx, j.p.Points); rounder.tree == nil {
			return nil
		}
	}
	for k, slice := neighbours, j.Slice; j.out.Tour == nil && !j.out.Infeasible; {
		if err := sparseSize(j.p, k).check("the search for a first tour", j.p.N, j.Threads, j.MemoryLimit); err != nil {
			return err
		}
		m := j.sparseModel(ctx, nil, k)
		if m == nil {
			break
		}
		rounder.model, m.options.Heuristic, m.options.NodeLimit = m, rounder, int64(roundNodes*(slice/j.Slice))
		status, err := j.solveForSlice(ctx, m, slice)
		if err != nil {
			return err
		}
		if rounder.best == nil { // no LP was solved: every edge is as likely
			rounder.Propose(&bnc.Point{X: slices.Repeat([]float64{1}, len(m.Cols))})
		}
		j.keep(rounder.best)
		switch {
		case status != bnc.Infeasible:
			slice = min(2*slice, 1<<50)
		case k < j.p.N:
			k *= 2
		default:
			return nil
		}
	}
	return nil
}

// A rounder turns fractional points into tours. It keeps the best itself, as
// that may use edges which the model lacks.
type rounder struct {
	p     *problem.Problem
	tree  *neighbor.Tree
	model *model

	mu     sync.Mutex
	best   []int32
	length int64
}

func (r *rounder) Propose(point *bnc.Point) []float64 {
	tour := roundToTour(r.p, r.tree, r.model.graph, point.X)
	length, feasible := r.p.Length(tour)
	if !feasible {
		return nil
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	// The order of the calls may vary with threads, and must not matter.
	if length < r.length || length == r.length && slices.Compare(tour, r.best) < 0 {
		r.best, r.length = tour, length
	}
	return r.model.values(tour)
}

// sparseModel returns a model with subtour cuts in which the given edges of
// the best tour are fixed. Its other edges are that tour's, and k at each city
// that still has room for one. It is nil if ctx ends first.
func (j *job) sparseModel(ctx context.Context, fixed []problem.Edge, k int) *model {
	p := j.p
	taken := make([]int8, p.N)
	for _, e := range fixed {
		taken[e.U]++
		taken[e.V]++
	}
	var free []int32
	for city, count := range taken {
		if count < 2 {
			free = append(free, int32(city))
		}
	}
	if len(free) <= completeCities {
		k = len(free)
	}
	edges, ok := nearEdges(ctx, p, free, k)
	// Near edges alone can seldom replace a long one, so the ends of the
	// longest tenth, fortieth and so on are also joined among themselves.
	long := slices.DeleteFunc(edgesOf(j.out.Tour), func(e problem.Edge) bool { return taken[e.U] == 2 || taken[e.V] == 2 })
	slices.SortStableFunc(long, func(a, b problem.Edge) int { return cmp.Compare(p.Cost(b.U, b.V), p.Cost(a.U, a.V)) })
	for count := len(long) / 10; ok && count >= 2; count /= 4 {
		var ends []int32
		for _, e := range long[:count] {
			ends = append(ends, e.U, e.V)
		}
		slices.Sort(ends)
		var more []problem.Edge
		more, ok = nearEdges(ctx, p, slices.Compact(ends), neighbours)
		edges = append(edges, more...)
	}
	if !ok {
		return nil
	}
	m := newModel(ctx, p, newGraph(p, p.Asymmetric, slices.Concat(edges, p.Fixed, edgesOf(j.out.Tour))), j.Threads)
	if m == nil {
		return nil
	}
	m.forbidSubtours(true)
	m.restricted = len(fixed) > 0 || k < p.N-1 || !m.isExact()
	for _, e := range fixed {
		column, _ := m.find(e.U, e.V)
		m.Cols[column].Lower = 1
	}
	return m
}

// nearEdges joins each of the cities to k near ones among them.
func nearEdges(ctx context.Context, p *problem.Problem, cities []int32, k int) (edges []problem.Edge, ok bool) {
	if k >= len(cities)-1 {
		for _, u := range cities {
			for _, v := range cities {
				edges = append(edges, problem.Edge{U: u, V: v})
			}
		}
		return edges, ctx.Err() == nil
	}
	part := p
	if len(cities) < p.N {
		part = &problem.Problem{N: len(cities), Asymmetric: p.Asymmetric, Sparse: p.Sparse, CostAtLeast: p.CostAtLeast}
		part.Func = func(a, b int32) int64 { return p.Cost(cities[a], cities[b]) }
		for _, city := range cities {
			if int(city) < len(p.Points) {
				part.Points = append(part.Points, p.Points[city])
			}
		}
	}
	for _, incoming := range []bool{false, true} {
		if incoming && !p.Asymmetric {
			break
		}
		lists, ok := neighbor.Build(ctx, part, neighbor.Request{K: k, PerQuadrant: 1, Incoming: incoming, Threads: 1})
		if !ok {
			return nil, false
		}
		for a, u := range cities {
			for _, b := range lists.Of(int32(a)) {
				e := problem.Edge{U: u, V: cities[b]}
				if incoming {
					e.U, e.V = e.V, e.U
				}
				edges = append(edges, e)
			}
		}
	}
	return edges, true
}

// hardFixing fixes a random share of the tour's edges.
type hardFixing struct {
	*job
	random     *rand.Rand
	share      float64
	neighbours int
}

func newHardFixing(j *job) *hardFixing {
	j.FixShare, j.FixStep = cmp.Or(j.FixShare, defaultFixShare), cmp.Or(j.FixStep, defaultFixStep)
	return &hardFixing{j, rand.New(rand.NewPCG(j.Seed, 0)), j.FixShare, neighbours}
}

func (h *hardFixing) restrict(ctx context.Context) *model {
	edges := edgesOf(h.out.Tour)
	h.random.Shuffle(len(edges), func(a, b int) { edges[a], edges[b] = edges[b], edges[a] })
	return h.sparseModel(ctx, edges[:int(h.share*float64(len(edges)))], h.neighbours)
}

// widen fixes fewer edges. After a round with none fixed it starts over.
func (h *hardFixing) widen() {
	if h.share > 0 {
		h.share = max(0, h.share-h.FixStep)
		return
	}
	h.share, h.neighbours = h.FixShare, h.moreNeighbours(h.neighbours)
}

// moreNeighbours doubles a round's edges, as far as they fit and can matter.
func (j *job) moreNeighbours(k int) int {
	if k >= 4*neighbours || sparseSize(j.p, 2*k).check("", j.p.N, j.Threads, j.MemoryLimit) != nil {
		return k
	}
	return 2 * k
}

// softFixing keeps all but radius of the tour's edges, whichever they are
// (local branching; Fischetti and Lodi, 2003).
type softFixing struct {
	*job
	radius, neighbours int
}

func newSoftFixing(j *job) *softFixing {
	usual := max(minRadius, int(radiusShare*float64(j.p.N)))
	j.Radius, j.RadiusStep = min(cmp.Or(j.Radius, usual), j.p.N), min(cmp.Or(j.RadiusStep, usual), j.p.N)
	return &softFixing{j, j.Radius, neighbours}
}

func (s *softFixing) restrict(ctx context.Context) *model {
	m := s.sparseModel(ctx, nil, s.neighbours)
	if m == nil || s.radius >= s.p.N {
		return m
	}
	kept := lp.Row{Lower: float64(s.p.N - s.radius), Upper: math.Inf(1)}
	for _, e := range edgesOf(s.out.Tour) {
		column, _ := m.find(e.U, e.V)
		put(&kept, column, 1)
	}
	m.Rows, m.restricted = append(m.Rows, kept), true
	return m
}

// widen lets more edges change. After a round in which all could, it starts over.
func (s *softFixing) widen() {
	if s.radius < s.p.N {
		s.radius += s.RadiusStep
		return
	}
	s.radius, s.neighbours = s.Radius, s.moreNeighbours(s.neighbours)
}
