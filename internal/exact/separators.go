package exact

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/tourcut/tourcut/internal/ineq"
	"github.com/tourcut/tourcut/internal/run"
	"github.com/tourcut/tourcut/internal/separate"
)

type violated = []separate.Violated

// A separator is one source of cuts, with its record in this worker.
type separator struct {
	name string
	find func(w *worker, ctx context.Context, dst violated) violated
	// rest is how many times its last cost must be spent on other work before it
	// runs again, unless the cheaper ones find too little.
	rest     float64
	explores bool // it finds cuts afresh, and not from known ones
	costly   bool // it pays only above a high subtree

	phase    *run.Phase
	ran, due int64 // the work when it last ended, and when its rest will end
	// gain and cost are fading sums: the rise in the LP's value that its cuts
	// brought, and its work.
	gain, cost float64
}

// newSeparators lists the separators that follow subtours, cheapest first.
func newSeparators(phases *run.Phases) []separator {
	list := []separator{
		{name: "backlog", find: (*worker).findInBacklog},
		{name: "odd components", find: (*worker).findOddComponents},
		{name: "tighten", find: (*worker).findByTightening, rest: 2},
		{name: "blossoms", find: (*worker).findBlossoms, explores: true, rest: 12},
		{name: "pool", find: (*worker).findInPool, rest: 5},
		{name: "domino parity", find: (*worker).findDominoes, explores: true, rest: 4},
		{name: "cluster dominoes", find: (*worker).findAmongClusters, explores: true, rest: 8},
		{name: "local cuts", find: (*worker).findLocalCuts, explores: true, rest: 1.5, costly: true},
	}
	for k := range list {
		list[k].phase = phases.Phase(list[k].name)
	}
	return list
}

// separate returns new cuts that the LP's solution violates. A resting separator
// is woken if the others find too little or the bound has stalled, unless it has
// lately been far worse than they.
func (w *worker) separate(ctx context.Context, e effort, stalled bool) (found violated) {
	subtours := w.startSubtours()
	if len(w.team) == 1 || w.subtoursFirst {
		if found = subtours(nil); w.subtoursFirst {
			return found
		}
	} else {
		defer func() { found = subtours(found) }()
	}
	for k := range w.separators {
		s, before := &w.separators[k], w.work()
		reluctance := w.reluctance(s)
		if s.costly {
			reluctance = max(1, reluctance/(1+e.patience))
		}
		needed := stalled || len(found) < enoughCuts
		if s.costly && e.patience == 0 || before < s.due && !(needed && (reluctance < maxReluctance || s.costly && stalled)) {
			continue
		}
		began, count := s.phase.Begin(), len(found)
		w.allowance = int64(float64(before-max(s.ran, w.began)) / (s.rest * reluctance))
		if stalled || count == 0 { // the alternative is to branch
			w.allowance += int64(0.3 * e.patience * float64(before-w.began) / float64(1+w.depth))
		}
		found = w.selector.distinct(&w.relaxation, s.find(w, ctx, found))
		s.phase.End(began, len(found)-count)
		for i := range found[count:] {
			found[count+i].Source = uint8(k)
		}
		s.ran = w.work()
		cost := float64(s.ran - before)
		s.gain, s.cost = fading*s.gain, fading*s.cost+cost
		s.due = s.ran + int64(s.rest*reluctance*cost)
	}
	return found
}

const fading = 0.8

// reluctance stretches the rest of a separator that finds new cuts by how much
// less it gains for its work than the best such separator.
func (w *worker) reluctance(s *separator) float64 {
	if !s.explores {
		return 1
	}
	best := 0.0
	for _, other := range w.separators {
		if other.explores && other.cost > 0 {
			// A cheap separator's rate would not last if it had more time.
			best = max(best, other.gain/max(other.cost, s.cost/4))
		}
	}
	return min(max(math.Pow(best*s.cost/(s.gain+1e-300), 0.7), 1), 8)
}

// credit shares out the latest rise in the LP's value: a new row's part is its
// dual times its violation.
func (w *worker) credit() {
	y := w.lp.Duals()[w.g.n:]
	for i := range w.rows {
		if row := &w.rows[i]; row.violation > 0 {
			w.separators[row.source].gain += y[i] * float64(row.violation)
			row.violation = 0
		}
	}
}

// loadSupport prepares a point, given by column, for the separators.
func (w *worker) loadSupport(values []float64) {
	w.edges = w.edges[:0]
	for j, x := range values {
		if x > 0 {
			w.edges = append(w.edges, separate.Edge{U: w.cols[j].u, V: w.cols[j].v, X: x})
		}
	}
	w.support.Load(w.g.n, w.edges)
	w.relaxation.work += int64(200 * len(w.edges))
}

// startSubtours loads the LP's solution and searches it for subtours, beside the
// other separators if there is a thread for that. The returned function appends
// what was found.
func (w *worker) startSubtours() func(dst violated) violated {
	began := w.phases.subtours.Begin()
	w.loadSupport(w.lp.Values())
	w.phases.subtours.End(began, 0)
	var found violated
	find := func() {
		began, f := w.phases.subtours.Begin(), &w.subtourFinder
		found = f.Subtours(f.Components(nil, &w.support), &w.support, subtourTol)
		w.phases.subtours.End(began, len(found))
	}
	var group sync.WaitGroup
	if len(w.team) > 1 {
		group.Go(find)
	} else {
		find()
	}
	return func(dst violated) violated {
		group.Wait()
		w.relaxation.work, w.subtourFinder.Work = w.relaxation.work+w.subtourFinder.Work, 0
		found = w.selector.distinct(&w.relaxation, found)
		sum := 0.0
		for _, v := range found {
			sum += v.By
		}
		w.subtoursFirst = sum > 2+float64(w.g.n)/200
		return append(dst, found...)
	}
}

func (w *worker) findOddComponents(_ context.Context, dst violated) violated {
	return w.team[0].OddComponents(dst, &w.support)
}

func (w *worker) findBlossoms(_ context.Context, dst violated) violated {
	return w.team[0].Blossoms(dst, &w.support)
}

func (w *worker) findInBacklog(ctx context.Context, dst violated) violated {
	dst = w.revisit(ctx, dst, w.backlog, 0)
	w.backlog = w.backlog[:0]
	return dst
}

func (w *worker) findByTightening(ctx context.Context, dst violated) violated {
	cuts := make([]*ineq.Cut, len(w.rows))
	for i, row := range w.rows {
		cuts[i] = row.cut
	}
	return w.revisit(ctx, dst, cuts, 0.3)
}

func (w *worker) findInPool(ctx context.Context, dst violated) violated {
	cuts := slices.DeleteFunc(slices.Concat(w.pooled, w.useful), func(cut *ineq.Cut) bool { return w.present[cut.Hash] })
	return w.revisit(ctx, dst, cuts, 0.01)
}

func (w *worker) revisit(ctx context.Context, dst violated, cuts []*ineq.Cut, maxSlack float64) violated {
	const batch = 32
	return w.team.Collect(ctx, dst, (len(cuts)+batch-1)/batch, func(f *separate.Finder, dst violated, k int) violated {
		return f.Revisit(dst, &w.support, cuts[k*batch:min(len(cuts), (k+1)*batch)], maxSlack)
	})
}

func (w *worker) findDominoes(ctx context.Context, dst violated) violated {
	// Heavier dominoes cost much and rarely help, so they wait for a retry.
	const maxExcess, enough = 0.35, 5
	retries := 1
	if w.node.id == 0 {
		retries = 4
	}
	return w.parity.Separate(ctx, dst, w.undirected(), w.team, w.rng, maxExcess, enough-len(dst), retries)
}

// findAmongClusters looks for the cuts that matter most on clustered cities, in a
// graph with the clusters shrunk. A random scale varies the graph.
func (w *worker) findAmongClusters(ctx context.Context, dst violated) violated {
	d, n := w.cluster(), w.g.n
	left := math.Pow(float64(n), 0.4+0.4*w.rng.Float64())
	w.coarse.LoadMerged(n, w.edges, d.leaders(n, len(d.clusters)-int(left)))
	w.relaxation.work += int64(200 * len(w.edges))
	before := len(dst)
	dst = w.parity.Separate(ctx, dst, &w.coarse, w.team, w.rng, 1, 0, 0)
	for k := range dst[before:] {
		dst[before+k].By *= 2 // they cross long edges, so they gain more than their violation says
	}
	return dst
}

// findLocalCuts tries chunks of several sizes for as long as it is allowed to.
func (w *worker) findLocalCuts(ctx context.Context, dst violated) violated {
	const minSize, maxSize, batch, wanted = 14, 22, 8, 20
	support, end := w.undirected(), w.work()+w.allowance
	for try, enough := 0, len(dst)+wanted; len(dst) < enough && try < support.Nodes()/4+3 && (try == 0 || w.work() < end); try++ {
		dst = w.locals.Separate(ctx, dst, support, w.team, w.rng, minSize+w.rng.IntN(maxSize-minSize+1), batch)
	}
	return dst
}

// undirected returns the support graph for the strong cuts. A doubled graph is far
// from planar, so the halves of each city are merged first: that leaves
// x(i,j) + x(j,i), to which symmetric cuts apply (Fischetti and Toth, 1997).
func (w *worker) undirected() *separate.Support {
	if !w.g.p.Asymmetric {
		return &w.support
	}
	leaders := make([]int32, w.g.n)
	for v := range leaders {
		leaders[v] = int32(v &^ 1)
	}
	w.coarse.LoadMerged(w.g.n, w.edges, leaders)
	w.relaxation.work += int64(200 * len(w.edges))
	return &w.coarse
}
