package bnc

import (
	"context"
	"math"
	"slices"

	"github.com/tourcut/tourcut/lp"
)

// A subproblem is a node of a mixed-integer program. The zero value is the root.
type subproblem struct {
	ancestors *path
	changes   []change
	start     *warmStart // the parent's basis

	// If distance is positive, changes[0] moved its column that far from the
	// parent's point, whose cost was parentCost.
	distance, parentCost float64
}

// A path lists the bounds set at a node and, through parent, above it.
type path struct {
	parent  *path
	changes []change
}

const (
	// plungeShare is how far from the global bound towards the best solution
	// a child's bound may lie for its parent's worker to go on with it.
	plungeShare = 0.5
	// maxIdle is the number of solves for which a slack cut stays in the LP.
	maxIdle = 8
)

// A worker solves the nodes of a mixed-integer program.
type worker struct {
	shared *solver // for Begin and Commit, but for what never changes
	id     int
	model  *reduction
	lp     *relaxation
	domain *domain

	// Begin copies these from the shared state.
	node        Node[subproblem]
	best        []float64
	bestCost    float64
	target      float64
	pooled      []*row
	fixings     []change
	pseudocosts pseudocosts
	inbox       []observation // from other workers, since the last Begin

	// Commit publishes these.
	outcome

	globalLower, globalUpper []float64
	globalTrail, applied     int        // the domain's trail and the fixings before any node's bounds
	exhausted                bool       // the fixings leave no solution
	loaded                   *warmStart // the node whose bounds and basis are in place

	ctx   context.Context //nolint:containedctx // for the length of one Solve
	clock *Clock
	x     []float64 // the last LP solution
	cost  float64   // its cost, by the simplex
	proof dualBound // from its duals

	effort     effort
	separation separation
	point      Point
	fractional []int32
	candidates []candidate
	deduced    []change
	offered    []lp.Row
	sum        accumulator
}

// An outcome is what solving one node gave.
type outcome struct {
	bound        float64
	changes      []change // the node's own, and those deduced at it
	children     []Node[subproblem]
	used         []*row // cuts added or found tight
	observations []observation
	cancelled    bool
	unsettled    bool // the node is neither pruned nor split
	unbounded    bool
	err          error
	iterations   int64
	work         int64
}

// effort is a worker's running account of work, from which the optional parts
// of the search take fixed shares.
type effort struct {
	total, strong, cutting int64
	simplex, domain        int64 // the counters last charged
	dives, searches        record
}

func newWorker(s *solver, id int, relaxed *relaxation) *worker {
	m := s.model
	return &worker{
		shared: s, id: id, model: m, lp: relaxed, domain: newDomain(m.program, m.lower, m.upper),
		globalLower: slices.Clone(m.lower), globalUpper: slices.Clone(m.upper), pseudocosts: s.pseudocosts.clone(),
	}
}

// Begin implements Worker.
func (w *worker) Begin(n Node[subproblem]) bool {
	s := w.shared
	if w.target = s.targetFor(s.bestCost); n.Bound > w.target {
		return false
	}
	w.node, w.best, w.bestCost, w.pooled, w.fixings = n, s.best, s.bestCost, s.pool.cuts, s.fixings
	for _, o := range w.inbox {
		w.pseudocosts.record(o)
	}
	w.inbox = w.inbox[:0]
	w.outcome = outcome{
		bound: n.Bound, changes: append(w.changes[:0], n.Data.changes...),
		children: w.children[:0], used: w.used[:0], observations: w.observations[:0],
	}
	return true
}

// Solve implements Worker.
func (w *worker) Solve(ctx context.Context, clock *Clock) {
	w.ctx, w.clock = ctx, clock
	if w.load() {
		w.process()
	}
	w.charge(2000)
}

// Commit implements Worker.
func (w *worker) Commit(open *Frontier[subproblem]) {
	s := w.shared
	if s.stopping { // how far the node got depends on timing, and must leave no trace
		open.Push(w.node)
		return
	}
	s.iterations += w.iterations
	s.work += w.work
	s.unbounded = s.unbounded || w.unbounded
	if s.err == nil {
		s.err = w.err
	}
	s.pool.use(w.used)
	for _, o := range w.observations {
		s.pseudocosts.record(o)
	}
	for _, other := range s.workers {
		if other != w {
			other.inbox = append(other.inbox, w.observations...)
		}
	}
	if w.isRoot() {
		s.fix(w.changes)
	}
	s.improve(w.best, w.bestCost)
	switch {
	case w.cancelled:
		w.node.Bound = w.bound
		open.Push(w.node)
		return
	case w.unsettled:
		s.unsettled = min(s.unsettled, w.bound)
	}
	s.nodes++
	w.pushChildren(open)
}

func (w *worker) pushChildren(open *Frontier[subproblem]) {
	if len(w.children) == 0 {
		return
	}
	s := w.shared
	s.nodesPushed += int64(len(w.children))
	s.nodeBytes += int64(200*len(w.children) + 16*len(w.changes) + w.children[0].Data.start.bytes())
	for _, child := range slices.Backward(w.children[1:]) {
		open.Push(child)
	}
	least, target := min(open.Bound(), w.bound), s.targetFor(s.bestCost)
	if w.bound <= least || w.bound-least <= plungeShare*(target-least) {
		open.PushNext(w.children[0])
	} else {
		open.Push(w.children[0])
	}
}

func (w *worker) isRoot() bool { return w.node.Depth == 0 }

// load puts the node's bounds and basis in place. It returns false if the
// bounds hold no solution.
func (w *worker) load() bool {
	end := w.shared.trace("propagation")
	defer end(0)
	d, n := w.domain, &w.node.Data
	plunging := n.start != nil && n.start == w.loaded
	w.loaded = nil
	if !plunging || w.applied < len(w.fixings) {
		if !w.resetDomain() {
			return false
		}
		for p := n.ancestors; p != nil; p = p.parent {
			if !w.tightenAll(p.changes) {
				return false
			}
		}
	}
	if !w.tightenAll(n.changes) || !d.propagate() {
		return false
	}
	if n.start != nil && !plunging {
		w.lp.load(n.start)
	}
	w.lp.purge(d, maxIdle)
	return true
}

// resetDomain returns to the bounds that hold at every node.
func (w *worker) resetDomain() bool {
	d := w.domain
	if len(d.trail) > w.globalTrail {
		d.undo(w.globalTrail)
	}
	if w.applied < len(w.fixings) && !w.exhausted {
		w.exhausted = !w.tightenAll(w.fixings[w.applied:]) || !d.propagate()
		w.applied, w.globalTrail = len(w.fixings), len(d.trail)
		w.adoptGlobalBounds()
	}
	return !w.exhausted
}

// adoptGlobalBounds lets cuts rest on the domain's bounds of integer columns.
func (w *worker) adoptGlobalBounds() {
	for j, integer := range w.model.integer {
		if integer || w.domain.isFixed(int32(j)) {
			w.globalLower[j], w.globalUpper[j] = w.domain.lower[j], w.domain.upper[j]
		}
	}
}

func (w *worker) tightenAll(changes []change) bool {
	for _, c := range changes {
		if !w.domain.tighten(c) {
			return false
		}
	}
	return true
}

// charge advances the clock by the work of the simplex and the domain since
// the last call, and by some more.
func (w *worker) charge(more int64) {
	e := &w.effort
	more += w.lp.Work() - e.simplex + 4*(w.domain.work-e.domain)
	e.simplex, e.domain = w.lp.Work(), w.domain.work
	e.total += more
	w.work += more
	w.clock.Advance(more)
}

// view shows a plug-in the LP solution x.
func (w *worker) view(x []float64) *Point {
	m, p := w.model, &w.point
	p.X, p.Lower, p.Upper = m.expand(p.X, x), m.expand(p.Lower, w.domain.lower), m.expand(p.Upper, w.domain.upper)
	p.Depth, p.Worker = w.node.Depth, w.shared.firstWorker+w.id
	w.charge(10 * int64(len(p.X)))
	return p
}

// reportRoot publishes the state of the root between two rounds of cuts. It
// may touch the shared state because the root runs alone.
func (w *worker) reportRoot() (proceed bool) {
	s := w.shared
	s.proven = max(s.proven, min(w.bound, math.Nextafter(w.target, math.Inf(1))))
	s.iterations, s.work, w.iterations, w.work = s.iterations+w.iterations, s.work+w.work, 0, 0
	s.improve(w.best, w.bestCost)
	return s.mayProceed()
}
