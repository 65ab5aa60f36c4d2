package exact

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/tourcut/tourcut/bnc"
	"github.com/tourcut/tourcut/internal/ineq"
	"github.com/tourcut/tourcut/internal/parallel"
	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/internal/run"
	"github.com/tourcut/tourcut/internal/separate"
)

// A subproblem is a node of the tree: its parent's final state, and a decision.
type subproblem struct {
	id       int64 // zero for the root
	bound    int64 // proven of its tours below the cutoff
	state    *snapshot
	decision *decision // nil if state includes it
}

// An incumbent is the best tour known, in the problem's cities.
type incumbent struct {
	tour   []int32
	length int64 // run.NoTour if there is none
}

func (b *incumbent) offer(p *problem.Problem, tour []int32) {
	if length, feasible := p.Length(tour); feasible && length < b.length {
		b.tour, b.length = tour, length
	}
}

// A worker solves one subproblem at a time; it is bnc's plug-in.
type worker struct {
	shared *solver // only for Begin and Commit
	relaxation
	pricer   pricer
	rounding *rounding // nil unless one is under way
	selector selector
	brancher brancher
	phases   phases
	gate     *parallel.Gate // the hunts', while it solves the root
	rng      *rand.Rand
	slack    int64
	rounds   bool // whether it may round the LP to tours

	separators    []separator
	team          separate.Team
	subtourFinder separate.Finder
	subtoursFirst bool // they were last so violated that other cuts would be wasted
	support       separate.Support
	coarse        separate.Support
	dendrogram    dendrogram
	parity        separate.Parity
	edges         []separate.Edge
	backlog       []*ineq.Cut // found violated but not yet added
	pooled        []*ineq.Cut // the shared pool as it was at Begin

	roundingDue int64   // the work before which rounding rests
	flowsDue    int64   // and the search for minimum cuts
	pricingDue  int64   // and pricing
	failedRoom  float64 // the gap at which too many edges last survived elimination
	pivots      int64

	// The present subproblem, and what Commit will publish of it.
	node     subproblem
	began    int64 // the work when it was loaded
	depth    int
	best     incumbent
	useful   []*ineq.Cut
	steps    []step
	witness  *duals // proves node.bound, unless the parent or steps do
	verdict  verdict
	split    split
	holding  *snapshot  // the state that the LP is in, or nil
	clock    *bnc.Clock // nil at the root
	ticked   int64      // the work last told to it
	reported int64      // the work last published
}

type phases struct{ lp, pricing, elimination, rows, branching, rounding, subtours *run.Phase }

// treeTeam is how many threads one node may use. They matter while few nodes are open.
const treeTeam = 2

func newWorker(s *solver, index int) *worker {
	ps := s.settings.Phases
	w := &worker{
		shared:     s,
		relaxation: relaxation{g: s.g, costs: s.costs},
		phases: phases{
			ps.Phase("lp"), ps.Phase("pricing"), ps.Phase("elimination"),
			ps.Phase("rows"), ps.Phase("branching"), ps.Phase("lp rounding"), ps.Phase("subtours"),
		},
		rng:           rand.New(rand.NewPCG(s.settings.Seed, uint64(index))),
		subtoursFirst: index == 0,
		rounds:        !s.hunter.off,
		roundingDue:   20_000 * int64(s.g.n),
		slack:         s.settings.Slack,
		separators:    newSeparators(ps),
		failedRoom:    math.Inf(1),
	}
	w.setThreads(min(s.settings.Threads, treeTeam))
	return w
}

// setThreads gives the worker workspaces for that many threads.
func (w *worker) setThreads(threads int) {
	w.relaxation.work += w.team.Work()
	w.team, w.painters = separate.NewTeam(threads), make([]*painter, threads)
	for k := range w.painters {
		w.painters[k] = new(painter)
	}
}

func (w *worker) threads() int { return len(w.team) }

// work returns the effort so far, hunts and jobs still under way aside.
func (w *worker) work() int64 {
	work := w.relaxation.work + w.team.Work()
	if w.lp != nil {
		work += w.lp.Work()
	}
	return work
}

// cutoff returns the length that a tour must be below to matter.
func (w *worker) cutoff() int64 { return cutoffOf(w.best, w.slack) }

func cutoffOf(best incumbent, slack int64) int64 {
	if best.length == run.NoTour {
		return run.NoTour
	}
	return best.length - slack
}

func (w *worker) record(s step) {
	if w.witness == s.duals {
		w.witness = nil
	}
	w.steps = append(w.steps, s)
}

// Begin implements bnc.Worker.
func (w *worker) Begin(n bnc.Node[subproblem]) bool {
	s := w.shared
	w.node, w.depth, w.best, w.pooled = n.Data, n.Depth, s.best, s.pool.cuts
	if w.closed() {
		s.journal.close(w.node.id)
		return false
	}
	return true
}

// Solve implements bnc.Worker.
func (w *worker) Solve(ctx context.Context, clock *bnc.Clock) {
	w.clock, w.ticked = clock, w.work()
	w.load()
	if w.verdict = w.cut(ctx, nodeEffort, w.tick); w.verdict == undecided || w.verdict == stuck {
		w.branch(ctx)
	}
	w.tick()
}

// tick tells the tree of the work done. Until it does, a worker that has finished
// cannot know that it was first, and waits.
func (w *worker) tick() {
	w.clock.Advance(w.work() - w.ticked)
	w.ticked = w.work()
}

// load puts the subproblem into the LP.
func (w *worker) load() {
	began := w.phases.rows.Begin()
	if w.began = w.work(); w.holding != w.node.state {
		w.restore(w.node.state)
		w.backlog = w.backlog[:0]
	}
	w.holding = nil
	if w.node.decision != nil {
		w.decide(*w.node.decision)
	}
	w.phases.rows.End(began, 0)
}

// publish hands the tour, the cuts and the proof steps so far to the solver.
func (w *worker) publish() {
	s := w.shared
	if w.best.length < s.best.length {
		s.best = w.best
	}
	s.pool.add(w.useful)
	s.work += w.work() - w.reported
	for _, step := range w.steps {
		s.journal.duals(w.node.id, step)
	}
	w.useful, w.steps, w.pooled, w.reported = w.useful[:0], w.steps[:0], s.pool.cuts, w.work()
}

// recordBound makes the proof steps show the subproblem's bound.
func (w *worker) recordBound() {
	if w.witness != nil {
		w.record(step{duals: w.witness})
	}
}

// Commit implements bnc.Worker.
func (w *worker) Commit(open *bnc.Frontier[subproblem]) {
	s := w.shared
	w.recordBound()
	w.publish()
	switch w.verdict {
	case pruned:
		s.nodes++
		s.journal.close(w.node.id)
		return
	case stopped:
		w.node.state, w.node.decision = w.snapshot(), nil
		open.Push(bnc.Node[subproblem]{Bound: float64(w.node.bound), Depth: w.depth, Data: w.node})
		return
	default:
	}
	s.nodes++
	s.journal.branch(w.node.id, s.nextID, w.split.choice)
	var children [2]bnc.Node[subproblem]
	for side := range children {
		children[side] = bnc.Node[subproblem]{Bound: w.split.estimates[side], Depth: w.depth + 1, Data: subproblem{
			id: s.nextID, bound: w.node.bound, state: w.holding, decision: &decision{w.split.choice, side == 1},
		}}
		s.nextID++
	}
	if children[1].Bound < children[0].Bound {
		children[0], children[1] = children[1], children[0]
	}
	open.Push(children[1])
	// Plunging saves loading an LP, and costs little while the child is among the best.
	if least := open.Bound(); children[0].Bound-least <= plungeShare*(float64(w.cutoff())-least) {
		open.PushNext(children[0])
	} else {
		open.Push(children[0])
	}
}
