package exact

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/tourcut/tourcut/internal/ineq"
	"github.com/tourcut/tourcut/internal/parallel"
	"github.com/tourcut/tourcut/lp"
)

// A choice splits a subproblem in two: by whether an edge is unused or used, or
// by whether a set's border is crossed twice or at least four times.
type choice struct {
	edge edge
	set  *ineq.Cut // the set's subtour inequality, or nil for an edge
}

func (c choice) key() uint64 {
	if c.set != nil {
		return c.set.Hash
	}
	return c.edge.key()
}

// A decision is one side of a choice.
type decision struct {
	choice
	up bool
}

// A split is the choice made, with the expected LP value of each child.
type split struct {
	choice    choice
	estimates [2]float64
}

func (r *relaxation) decide(d decision) {
	switch {
	case d.set != nil && d.up:
		r.setSense(r.rowOf(d.set), atLeastFour)
	case d.set != nil:
		r.setSense(r.rowOf(d.set), exactlyTwo)
	case d.up:
		r.setState(r.column(d.edge), forced)
	default:
		r.setState(r.column(d.edge), dead)
	}
}

type candidate struct {
	choice
	fraction float64    // how far the LP's solution is from the down side to the up side
	index    int        // its column, or its index in rows
	gains    [2]float64 // the rise in the LP's value on each side
	score    float64
}

// A brancher holds pseudocosts: how well each choice scored when last tried,
// relative to the best of its node.
type brancher struct {
	merit  map[uint64]float64
	copies []lp.Solver
}

// branch chooses w.split by strong branching and puts the LP's state aside.
func (w *worker) branch(ctx context.Context) {
	began := w.phases.branching.Begin()
	defer func() { w.phases.branching.End(began, 1) }()
	breadth := w.breadth()
	var candidates []candidate
	if w.verdict == undecided {
		w.purgeRows()
		if w.lp.Solve(ctx, lp.Limits{}) == lp.Optimal {
			candidates = append(w.edgeCandidates(breadth), w.setCandidates(breadth)...)
		}
	}
	if len(candidates) == 0 {
		w.branchBlindly(ctx)
		return
	}
	base := w.objective()
	for k := range candidates {
		if c := &candidates[k]; c.set != nil {
			c.index = w.rowOf(c.set)
		}
	}
	w.lp.Solve(ctx, lp.Limits{})
	room := w.gap()
	w.try(ctx, candidates, int(breadth*trialPivots), room)
	if w.brancher.merit == nil || len(w.brancher.merit) > 1<<16 {
		w.brancher.merit = map[uint64]float64{}
	}
	for _, c := range candidates {
		w.brancher.merit[c.key()] = math.Sqrt(c.score / candidates[0].score)
	}
	if top := candidates[:min(len(candidates), int(breadth*finalists))]; len(top) > 1 && min(top[0].gains[0], top[0].gains[1]) < room {
		w.try(ctx, top, int(breadth*finalPivots), room)
	}
	best := candidates[0]
	w.split = split{choice: best.choice}
	for side, gain := range best.gains {
		w.split.estimates[side] = base + gain
	}
	w.holding = w.snapshot()
	if ctx.Err() != nil {
		w.verdict = stopped
	}
}

// breadth scales the number and length of the trials, so that choosing a split
// gets work in proportion to what its children will cost.
func (w *worker) breadth() float64 {
	perPivot := float64(w.lp.Work()) / float64(w.lp.Iterations()+1)
	usual := 2 * perPivot * ((edgeTrials+setTrials+clusterTrials)*trialPivots + finalists*finalPivots)
	spent := float64(w.work() - w.began)
	if w.node.id == 0 {
		spent /= 5 // its children start warm
	}
	return min(max(math.Sqrt(branchingShare*spent/usual), 0.4), 4)
}

// try measures each candidate with a few pivots a side, and sorts the best first.
func (w *worker) try(ctx context.Context, candidates []candidate, pivots int, room float64) {
	limits, base := w.limits(w.cutoff()), w.lp.Objective()
	limits.Iterations = pivots
	measure := func(solver *lp.Solver, c *candidate, side int) {
		if c.set == nil {
			solver.SetColBounds(c.index, float64(side), float64(side))
		} else {
			trial := w.rows[c.index]
			trial.sense = exactlyTwo + sense(side)
			lo, hi := trial.bounds()
			solver.SetRowBounds(w.g.n+c.index, lo, hi)
		}
		status := solver.Solve(ctx, limits)
		c.gains[side] = max(0, min(solver.Objective()-base, room))
		if status == lp.CutOff || status == lp.Infeasible {
			c.gains[side] = room
		}
		solver.Restore()
	}
	before, threads := w.lp.Iterations(), min(w.threads(), 2*len(candidates))
	// The trials are dealt out in a fixed order, since a solver's past steers its pivots.
	share := func(solver *lp.Solver, member int, tick func()) {
		for trial := member; trial < 2*len(candidates); trial += threads {
			measure(solver, &candidates[trial/2], (trial+trial/2)%2)
			tick()
		}
	}
	w.lp.Save()
	for len(w.brancher.copies) < threads-1 {
		w.brancher.copies = append(w.brancher.copies, lp.Solver{})
	}
	var tasks []*parallel.Task
	for member := 1; member < threads; member++ {
		solver := &w.brancher.copies[member-1]
		solver.CopyFrom(w.lp)
		tasks = append(tasks, parallel.Start(threads, func() { share(solver, member, func() {}) }))
	}
	share(w.lp, 0, w.tick)
	for _, task := range tasks {
		task.Wait()
	}
	for k := range candidates {
		c := &candidates[k]
		c.score = (c.gains[0] + 1e-4*room) * (c.gains[1] + 1e-4*room)
	}
	w.pivots += w.lp.Iterations() - before
	sortCandidates(candidates)
}

func sortCandidates(candidates []candidate) {
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
}

// shortlist keeps the candidates that are most fractional and did best before.
func (w *worker) shortlist(candidates []candidate, size int) []candidate {
	for k := range candidates {
		c := &candidates[k]
		merit, tried := w.brancher.merit[c.key()]
		if !tried {
			merit = 0.6
		}
		c.score *= c.fraction * (1 - c.fraction) * merit
	}
	sortCandidates(candidates)
	return candidates[:min(len(candidates), size)]
}

func (w *worker) edgeCandidates(breadth float64) []candidate {
	var candidates []candidate
	for j, x := range w.lp.Values() {
		if c := w.cols[j]; c.state == free && x > integralTol && x < 1-integralTol {
			candidates = append(candidates, candidate{choice: choice{edge: c.edge}, fraction: x, index: j, score: 1})
		}
	}
	return w.shortlist(candidates, int(breadth*edgeTrials))
}

// setCandidates offers the handles, dominoes and teeth of the binding cuts, weighted by
// their duals, whose borders are crossed about three times.
func (w *worker) setCandidates(breadth float64) []candidate {
	var candidates []candidate
	w.loadSupport(w.lp.Values())
	at := map[uint64]int{}
	for _, row := range w.rows {
		if row.sense != atLeastRHS {
			at[row.cut.Hash] = -1
		}
	}
	offer := func(set ineq.Set, dual float64) {
		cut := ineq.New(set.Smaller(w.g.n), nil)
		k, known := at[cut.Hash]
		if !known {
			k = -1
			if f := w.team[0].LeftSide(&w.support, cut)/2 - 1; f > 0.1 && f < 0.9 && cut.Handle.Size() > 2 {
				k, candidates = len(candidates), append(candidates, candidate{choice: choice{set: cut}, fraction: f})
			}
			at[cut.Hash] = k
		}
		if k >= 0 {
			candidates[k].score += dual
		}
	}
	for i, dual := range w.lp.Duals()[w.g.n:] {
		switch cut := w.rows[i].cut; {
		case dual <= 0 || cut.IsSubtour():
		case cut.Path != nil:
			top := cut.Path.Top
			offer(cut.Path.Handle(top/2+1), dual*float64(top))
			for tooth := range cut.Path.Teeth() {
				offer(cut.Path.Tooth(tooth+1), dual*float64(top)/2)
			}
		default:
			offer(cut.Handle, dual)
			for _, d := range cut.Dominoes {
				offer(d.A.Union(d.B), dual)
			}
		}
	}
	candidates = w.shortlist(candidates, int(breadth*setTrials))

	d := w.cluster()
	var clusters []candidate
	for k, c := range d.clusters {
		if f := c.crossing/2 - 1; f > 0.02 && f < 0.98 && c.size > 2 && int(c.size) < w.g.n-2 {
			clusters = append(clusters, candidate{index: k, fraction: f, score: d.moat(k) * math.Sqrt(f*(1-f))})
		}
	}
	sortCandidates(clusters)
	for _, c := range clusters[:min(len(clusters), int(breadth*clusterTrials))] {
		c.set = ineq.New(d.members(c.index).Smaller(w.g.n), nil)
		if at[c.set.Hash] >= 0 && !slices.ContainsFunc(candidates, func(o candidate) bool { return o.key() == c.key() }) {
			candidates = append(candidates, c)
		}
	}
	return candidates
}
