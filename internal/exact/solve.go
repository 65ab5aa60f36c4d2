package exact

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/tourcut/tourcut/bnc"
	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/internal/run"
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
	p        *problem.Problem
	settings run.Settings
	g        *graph // nil until the root is open
	costs    *lpCosts
	best     incumbent
	pool     *pool
	guidance guidance // the root LP's, for hunts during the tree
	hunter   hunter
	journal  *journal
	saver    *saver

	open    bnc.Frontier[subproblem]
	root    subproblem // as last published, while it is being solved
	workers []*worker
	nextID  int64
	nodes   int64
	work    int64

	memoryChecked        int64 // the work at the last look at the heap
	thrifty, outOfMemory bool
}

// Solve finds a shortest tour and proves it so, or stops with the best tour and
// bound when ctx ends or a limit of the settings is reached.
func Solve(ctx context.Context, p *problem.Problem, o Options, settings run.Settings) (run.Outcome, error) {
	settings.Threads = max(1, settings.Threads)
	s := &solver{p: p, settings: settings, best: incumbent{length: run.NoTour}, nextID: 1}
	s.hunter = newHunter(p.N, settings.Seed, o.NoFirstTour)
	s.best.offer(p, settings.Initial)
	if err := s.openFiles(o); err != nil {
		return run.Outcome{}, fmt.Errorf("checkpoint %s: %w", o.Checkpoint, err)
	}
	s.spend(ctx, o)
	var saveErr error
	if s.saver != nil {
		saveErr = s.save()
	}
	return s.outcome(), cmp.Or(s.journal.finish(s.best.tour, s.bound(), o.Proof), saveErr)
}

// openFiles sets up the journal, and resumes the checkpoint if there is one.
func (s *solver) openFiles(o Options) error {
	if o.Checkpoint == "" {
		s.journal = newJournal(o.Proof)
		return nil
	}
	saver, saved, err := openSaver(o.Checkpoint, s.p)
	if err != nil {
		return err
	}
	s.saver, s.journal = saver, newJournal(saver.compressor)
	if o.Proof != nil {
		s.journal.out = io.MultiWriter(saver.compressor, o.Proof)
	}
	if saved == nil {
		return nil
	}
	return s.resume(saved, o.Proof)
}

// start finds a first tour, numbers the cities along it and opens the root.
func (s *solver) start(ctx context.Context, o Options) {
	p := s.p
	order, tourEdges := s.firstTour(ctx, o.NoFirstTour)
	s.report()
	setUp := s.settings.Phases.Phase("set-up")
	defer setUp.End(setUp.Begin(), 0)
	if p.N > 2 && ctx.Err() != nil {
		return
	}
	g := newGraph(p, order)
	if p.N <= 2 || slices.ContainsFunc(g.fixed, g.isAbsent) {
		s.setGraph(g) // at most one tour exists, and it has been offered
		s.journal.order(g)
		return
	}
	edges := make([]edge, 0, len(order)+len(tourEdges))
	for k, i := range order {
		edges = append(edges, g.edgeOf(i, order[(k+1)%p.N]))
	}
	for _, e := range tourEdges {
		edges = append(edges, g.edgeOf(e.U, e.V))
	}
	root := subproblem{bound: run.NoBound, state: &snapshot{layout: layout{complete: true}}}
	if s.costs, root.state.cols = firstCore(ctx, g, edges, s.settings.Threads); s.costs == nil {
		return
	}
	if p.Edges != nil {
		root.state.complete, root.state.spare = false, g.unlisted(p.Edges, root.state.cols)
	}
	s.setGraph(g)
	s.journal.order(g)
	if g.n > 1000 { // the first LP may take longer than the time limit
		root.bound = s.potentialBound(ctx, root.state)
	}
	s.open.Push(bnc.Node[subproblem]{Bound: math.Inf(-1), Data: root})
}

func (s *solver) setGraph(g *graph) { s.g, s.pool = g, newPool(1000+poolPerCity*g.n) }

// search solves the root with every thread at its service, then the tree with a
// worker for each.
func (s *solver) search(ctx context.Context) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	defer s.abandonHunt()
	s.workers = []*worker{newWorker(s, 0)}
	if s.nextID == 1 {
		s.solveRoot(ctx, stop)
	}
	if s.open.Len() == 0 || ctx.Err() != nil || !s.proceed(false) {
		return
	}
	workers := []bnc.Worker[subproblem]{s.workers[0]}
	for index := 1; index < s.settings.Threads; index++ {
		s.workers = append(s.workers, newWorker(s, index))
		workers = append(workers, s.workers[index])
	}
	bnc.Search(ctx, &s.open, workers, func(state bnc.State) bool {
		if state.Open > 0 {
			s.tendHunts(ctx, 1, func() guidance { return s.guidance })
		}
		// Taking stock costs time in proportion to the open nodes.
		return state.Nodes%int64(1+state.Open/256) != 0 || s.proceed(s.saver.isDue())
	})
}

// proceed reports progress, saves if asked to, and says whether to go on.
func (s *solver) proceed(save bool) bool {
	s.report()
	if save {
		_ = s.save() // the search is worth more than one save; the last one's error is returned
	}
	return s.withinMemory() && !s.gapReached()
}

// latest returns an open node with any progress that has been published on it.
func (s *solver) latest(n subproblem) subproblem {
	if n.id == 0 && s.root.state != nil {
		return s.root
	}
	return n
}

// bound returns the proven lower bound, which is run.NoTour if no tour exists.
func (s *solver) bound() int64 {
	if s.g == nil {
		return run.NoBound
	}
	bound := cutoffOf(s.best, s.settings.Slack)
	for n := range s.open.All() {
		bound = min(bound, s.latest(n.Data).bound)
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
	out := run.Outcome{Tour: s.best.tour, Bound: s.bound(), Counters: map[string]int64{"nodes": s.nodes}}
	if out.Bound == run.NoTour {
		out.Bound, out.Infeasible = run.NoBound, true
	}
	for _, w := range s.workers {
		out.Counters["lp_iterations"] += w.pivots
	}
	out.Counters["work"] = s.work + s.hunter.spent
	if s.outOfMemory {
		out.Counters["memory_limit_reached"] = 1
	}
	return out
}
