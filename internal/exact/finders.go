package exact

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tourcut/tourcut/internal/ineq"
	"github.com/tourcut/tourcut/internal/parallel"
	"github.com/tourcut/tourcut/internal/separate"
)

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

// startSubtours loads the LP's solution and searches it for subtours, among its
// components and perhaps by flows, beside the other separators if there is a
// thread for that. The returned function appends what was found.
func (w *worker) startSubtours(flows bool) func(dst violated) violated {
	began := w.phases.subtours.Begin()
	w.loadSupport(w.lp.Values())
	w.phases.subtours.End(began, 0)
	var found violated
	task := parallel.Start(w.threads(), func() {
		began, f := w.phases.subtours.Begin(), &w.subtourFinder
		if found = f.Components(nil, &w.support); flows {
			found = f.Subtours(found, &w.support, subtourTol)
		}
		w.phases.subtours.End(began, len(found))
	})
	return func(dst violated) violated {
		task.Wait()
		if flows {
			w.flowsDue = w.work() + flowsRest*w.subtourFinder.Work
		}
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

func (w *worker) planOddComponents(*rand.Rand) solo {
	return func(f *separate.Finder, dst violated) violated { return f.OddComponents(dst, &w.support) }
}

func (w *worker) findInBacklog(ctx context.Context, dst violated) violated {
	dst = w.revisit(ctx, dst, w.backlog, 0)
	w.backlog = w.backlog[:0]
	return dst
}

// rowCuts lists the LP's cuts, but for subtours and for those that are not wanted.
func (w *worker) rowCuts(wanted func(cut *ineq.Cut, binding bool) bool) (cuts []*ineq.Cut) {
	for i, dual := range w.lp.Duals()[w.g.n:] {
		if cut := w.rows[i].cut; !cut.IsSubtour() && wanted(cut, dual > 0) {
			cuts = append(cuts, cut)
		}
	}
	return cuts
}

// findByTightening passes over idle path cuts, which cost the most to tighten.
func (w *worker) findByTightening(ctx context.Context, dst violated) violated {
	return w.revisit(ctx, dst, w.rowCuts(func(cut *ineq.Cut, binding bool) bool { return binding || cut.Path == nil }), tightenSlack)
}

func (w *worker) planModTwo(rng *rand.Rand) solo {
	cuts := slices.Concat(w.rowCuts(func(*ineq.Cut, bool) bool { return true }), w.pooled, w.useful)
	return func(f *separate.Finder, dst violated) violated { return f.ModTwo(dst, &w.support, cuts, rng) }
}

func (w *worker) findPaths(ctx context.Context, dst violated) violated {
	cuts := w.rowCuts(func(_ *ineq.Cut, binding bool) bool { return binding })
	return w.shareOut(ctx, dst, cuts, func(f *separate.Finder, dst violated, cuts []*ineq.Cut) violated {
		return f.Stretch(dst, &w.support, cuts)
	})
}

func (w *worker) findInPool(ctx context.Context, dst violated) violated {
	cuts := slices.DeleteFunc(slices.Concat(w.pooled, w.useful), func(cut *ineq.Cut) bool { return w.present[cut.Hash] })
	return w.revisit(ctx, dst, cuts, poolSlack)
}

func (w *worker) revisit(ctx context.Context, dst violated, cuts []*ineq.Cut, maxSlack float64) violated {
	return w.shareOut(ctx, dst, cuts, func(f *separate.Finder, dst violated, cuts []*ineq.Cut) violated {
		return f.Revisit(dst, &w.support, cuts, maxSlack)
	})
}

// shareOut deals batches of known cuts to the team.
func (w *worker) shareOut(ctx context.Context, dst violated, cuts []*ineq.Cut, job func(*separate.Finder, violated, []*ineq.Cut) violated) violated {
	const batch = 8
	return w.team.Collect(ctx, dst, (len(cuts)+batch-1)/batch, func(f *separate.Finder, dst violated, k int) violated {
		return job(f, dst, cuts[k*batch:min(len(cuts), (k+1)*batch)])
	})
}

func (w *worker) findDominoes(ctx context.Context, dst violated) violated {
	// Heavier dominoes cost much and rarely help, so they wait for a retry.
	const maxExcess, retries = 0.25, 1
	return w.parity.Separate(ctx, dst, w.undirected(), w.team, w.rng, maxExcess, plentyOfCuts-len(dst), retries)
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

// undirected returns the support graph for domino parity. A doubled graph is far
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
