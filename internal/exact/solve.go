package exact

import (
	"context"
	"io"
	"math"
	"slices"

	"github.com/tourcut/tourcut/bnc"
	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/internal/run"
	"github.com/tourcut/tourcut/internal/search"
	"github.com/tourcut/tourcut/internal/separate"
)

// Options are the settings of the exact method alone.
type Options struct {
	// NoFirstTour turns off all tour heuristics, so that tours come from the tree.
	NoFirstTour bool
	// Proof, if not nil, receives the steps of a certificate.
	Proof io.Writer
	// Checkpoint, if not empty, is the file to save the search in and resume it from.
	Checkpoint string
}

// A solver is the state that the workers share.
type solver struct {
	settings run.Settings
	g        *graph
	costs    *lpCosts
	best     incumbent
	pool     *pool
	hunter   hunter
	journal  *journal

	open    bnc.Frontier[subproblem]
	workers []*worker
	nextID  int64
	nodes   int64
	work    int64
}

// Solve finds a shortest tour and proves it so, or stops with the best tour and
// bound when ctx ends or a limit of the settings is reached.
func Solve(ctx context.Context, p *problem.Problem, o Options, settings run.Settings) (run.Outcome, error) {
	s := &solver{settings: settings, best: incumbent{length: run.NoTour}, nextID: 1}
	s.settings.Threads = max(1, settings.Threads)
	s.hunter = newHunter(p.N, settings.Seed, o.NoFirstTour)
	s.journal = newJournal(o.Proof)
	s.best.offer(p, settings.Initial)
	s.start(ctx, p, o)
	s.search(ctx)
	return s.outcome(), s.journal.finish(s.best.tour, s.bound())
}

// start finds a first tour, numbers the cities along it and opens the root.
func (s *solver) start(ctx context.Context, p *problem.Problem, o Options) {
	heuristics := s.settings.Phases.Phase("heuristics")
	began := heuristics.Begin()
	order := make([]int32, p.N)
	for k := range order {
		order[k] = int32(k)
	}
	var tourEdges []problem.Edge
	if p.N <= 2 {
		s.best.offer(p, order)
	} else if !o.NoFirstTour {
		found := search.Chained(ctx, p, search.Effort{
			Seed: s.settings.Seed, Threads: 1, Initial: s.settings.Initial, Kicks: min(int(T.Kicks*float64(p.N)), 20_000),
		})
		s.best.offer(p, found.Tour)
		order, tourEdges = found.Tour, found.Edges
	}
	if s.best.tour != nil {
		order = s.best.tour
	}
	heuristics.End(began, 1)
	s.report()

	setUp := s.settings.Phases.Phase("set-up")
	began = setUp.Begin()
	defer func() { setUp.End(began, 0) }()
	s.g = newGraph(p, order)
	s.pool = newPool(1000 + int(T.Pool)*s.g.n)
	s.journal.order(s.g)
	if p.N <= 2 || slices.ContainsFunc(s.g.fixed, func(e edge) bool { return s.g.cost(e.u, e.v) == problem.Absent }) {
		return // at most one tour exists, and it has been offered
	}
	var edges []edge
	for k, i := range order {
		edges = append(edges, s.g.edgeOf(i, order[(k+1)%p.N]))
	}
	for _, e := range tourEdges {
		edges = append(edges, s.g.edgeOf(e.U, e.V))
	}
	root := &snapshot{layout: layout{complete: true}}
	s.costs, root.cols = firstCore(ctx, s.g, edges)
	s.open.Push(bnc.Node[subproblem]{Bound: math.Inf(-1), Data: subproblem{bound: run.NoBound, state: root}})
}

// search runs the root with every thread at its service, then the tree with a
// worker for each.
func (s *solver) search(ctx context.Context) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	proceed := func(bnc.State) bool {
		s.report()
		return !s.gapReached()
	}
	s.workers = []*worker{newWorker(s, 0)}
	root := &rootWorker{s.workers[0], func() {
		if !proceed(bnc.State{}) {
			stop()
		}
	}}
	bnc.Search(ctx, &s.open, []bnc.Worker[subproblem]{root}, func(bnc.State) bool { return false })
	if s.open.Len() == 0 || ctx.Err() != nil || !proceed(bnc.State{}) {
		return
	}
	workers := []bnc.Worker[subproblem]{s.workers[0]}
	for index := 1; index < s.settings.Threads; index++ {
		s.workers = append(s.workers, newWorker(s, index))
		workers = append(workers, s.workers[index])
	}
	bnc.Search(ctx, &s.open, workers, proceed)
}

// A rootWorker solves a node while no other worker runs, so it may use every
// thread, and publish after each round of cuts.
type rootWorker struct {
	*worker
	published func()
}

func (w *rootWorker) Solve(ctx context.Context, _ *bnc.Clock) {
	s := w.shared
	own := w.team
	w.team = append(own, separate.NewTeam(s.settings.Threads-1)...)
	hunt := func(eagerness float64) (improved bool) {
		before := w.best.length
		w.publish()
		if w.hunt = s.hunter.next(s.work, eagerness); w.hunt != nil {
			w.runHunt(ctx, w.hunt, s.settings.Threads)
			w.publish()
		}
		w.published()
		return w.best.length < before
	}
	w.load()
	for {
		w.verdict = w.cut(ctx, tailing{int(T.RootRounds), T.RootShare}, func() { hunt(1) })
		if w.verdict != undecided || !hunt(4) {
			break
		}
	}
	if w.verdict == undecided || w.verdict == stuck {
		w.branch(ctx, func() {})
	}
	w.relaxation.work += w.team[1:].Work()
	w.team = own
}

// close notes that a subproblem holds no tour below the cutoff.
func (s *solver) close(n subproblem) { s.journal.close(n.id) }

// bound returns the proven lower bound, which is run.NoTour if no tour exists.
func (s *solver) bound() int64 {
	if s.g == nil {
		return run.NoBound
	}
	bound := cutoffOf(s.best, s.settings.Slack)
	for n := range s.open.All() {
		if n.Data.id == 0 && len(s.workers) > 0 {
			n.Data.bound = max(n.Data.bound, s.workers[0].node.bound)
		}
		bound = min(bound, n.Data.bound)
	}
	return bound
}

func (s *solver) gapReached() bool {
	if s.settings.Gap <= 0 || s.best.tour == nil {
		return false
	}
	length := float64(s.best.length)
	return length-float64(s.bound()) <= s.settings.Gap*math.Abs(length)
}

func (s *solver) report() {
	if s.settings.Progress == nil {
		return
	}
	bound := s.bound()
	if bound == run.NoTour {
		bound = run.NoBound
	}
	s.settings.Report(run.Progress{Length: s.best.length, Bound: bound, Nodes: s.nodes, Open: int64(s.open.Len())})
}

func (s *solver) outcome() run.Outcome {
	s.report()
	out := run.Outcome{Tour: s.best.tour, Bound: s.bound(), Counters: map[string]int64{"nodes": s.nodes, "pooled_cuts": int64(len(s.pool.cuts))}}
	if out.Bound == run.NoTour {
		out.Bound, out.Infeasible = run.NoBound, true
	}
	for _, w := range s.workers {
		out.Counters["lp_iterations"] += w.pivots
	}
	return out
}

func must(err error) {
	if err != nil {
		panic(err)
	}
}
