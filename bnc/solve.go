package bnc

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tourcut/tourcut/lp"
)

// Solve finds the best solution of a model, with its integer columns and its
// indicator constraints. It does not change the model. When ctx ends or a
// limit is reached, it returns the best solution and bound so far and no error:
// errors are for a malformed model, option or answer from a plug-in.
//
// The same model and options give the same result unless ctx stops the search.
func Solve(ctx context.Context, model *lp.Model, opts Options) (Result, error) {
	p, err := newProgram(ctx, model)
	if err != nil {
		return Result{}, err
	}
	sense := 1.0
	if model.Maximize {
		sense = -1
	}
	if p == nil {
		return Result{Progress: Progress{Objective: sense * math.Inf(1), Bound: sense * math.Inf(-1)}}, nil
	}
	if !(opts.Gap >= 0 && opts.AbsoluteGap >= 0 && finite(opts.AbsoluteGap)) {
		return Result{}, fmt.Errorf("bnc: the gaps %v and %v must be numbers from 0 up", opts.Gap, opts.AbsoluteGap)
	}
	if opts.Start != nil && len(opts.Start) != len(p.cost) {
		return Result{}, fmt.Errorf("bnc: the start has %d values for %d columns", len(opts.Start), len(p.cost))
	}
	if opts.Pricer != nil && len(model.Indicators) > 0 {
		return Result{}, errors.New("bnc: a Pricer cannot be used with indicator constraints")
	}
	if opts.Pricer != nil {
		opts.Threads, opts.NoCuts = 1, true
	} else if slices.Contains(p.integer, true) { // a linear program goes to the simplex as it is
		p.columns = indexColumns(p.rows, len(p.cost))
	}
	s := newSolver(p, p.lower, p.upper, opts)
	s.sense, s.offset = sense, model.Offset
	if opts.Start != nil {
		s.start(slices.Clone(opts.Start))
	}
	s.run(ctx)
	if s.err != nil {
		return Result{}, s.err
	}
	r := s.result()
	if cost, x := s.tidy(ctx); x != nil {
		objective := s.sense*cost + s.offset + 0
		if r.Bound == r.Objective || s.sense*r.Bound > s.sense*objective {
			r.Bound = objective
		}
		r.Values, r.Objective = x, objective
	}
	return r, nil
}

// tidy solves once more for the continuous columns of the best solution, with
// no cuts, whose safety margins would show in the last digits. It returns nil
// if there is nothing to do or that fails.
func (s *solver) tidy(ctx context.Context) (cost float64, x []float64) {
	p := s.original
	if s.best == nil || s.pool.total == 0 || s.step > 0 || s.opts.Enforcer != nil || s.opts.Pricer != nil || !slices.Contains(p.integer, false) {
		return 0, nil
	}
	inner := newSolver(p, p.lower, p.upper, Options{NoCuts: true})
	for j, integer := range p.integer {
		if integer {
			inner.lower[j], inner.upper[j] = s.best[j], s.best[j]
		}
	}
	inner.run(ctx)
	if inner.bestCost > s.bestCost+objectiveTol*max(1, math.Abs(s.bestCost)) {
		return 0, nil
	}
	return inner.bestCost, inner.best
}

var errUnboundedRelaxation = errors.New("bnc: the model is unbounded without the rows of its Enforcer; bound its columns")

// restartShare is the share of the integer columns that must be fixed for good
// before the search starts again on a smaller program. Each restart shrinks
// the program by as much, so there are few.
const restartShare = 0.3

// A solver is the state that the workers share. Inside it everything is a
// minimisation with no offset.
type solver struct {
	opts          Options
	original      *program
	sense, offset float64
	step          float64 // divides every solution's cost, or zero
	firstWorker   int     // the Point.Worker of worker 0
	nested        bool    // this is a heuristic's search within another
	objections    []*row  // if so, the Enforcer's rows, which the outer search can use

	best      []float64 // in the original columns; never changed in place
	bestCost  float64
	proven    float64 // a bound from the root or an earlier tree
	unsettled float64 // the least bound of the nodes given up on
	unbounded bool
	err       error

	nodes, iterations, work int64
	workLimit               int64 // if positive

	// These carry over a restart, in the original columns.
	lower, upper []float64
	inherited    []*row // cuts that were tight at the root
	pseudocosts  pseudocosts

	*tree
}

// A tree is the shared state between two restarts.
type tree struct {
	model   *reduction
	workers []*worker
	open    Frontier[subproblem]
	pool    pool
	// stopping is set once the search has been told to end.
	stopping bool

	fixings                  []change // hold at every node; only appended to
	globalLower, globalUpper []float64
	integers, fixedIntegers  int
	rootProof                dualBound
	rootLower, rootUpper     []float64 // the bounds behind rootProof
	rootCuts                 []*row
	nodeBytes, nodesPushed   int64
}

func newSolver(p *program, lower, upper []float64, opts Options) *solver {
	opts.Threads = max(opts.Threads, 1)
	s := &solver{
		opts: opts, original: p, sense: 1, lower: slices.Clone(lower), upper: slices.Clone(upper),
		bestCost: math.Inf(1), proven: math.Inf(-1), unsettled: math.Inf(1), tree: &tree{},
	}
	if opts.Pricer == nil {
		s.step = p.objectiveStep()
	}
	s.pseudocosts.grow(len(p.cost))
	return s
}

func (s *solver) start(x []float64) {
	if !s.original.admits(x) {
		return
	}
	if e := s.opts.Enforcer; e != nil && len(e.Enforce(nil, &Point{X: x, Lower: s.lower, Upper: s.upper})) > 0 {
		return
	}
	s.best, s.bestCost = x, s.original.objective(x)
}

// targetFor returns the greatest cost still worth finding, given a solution.
func (s *solver) targetFor(cost float64) float64 {
	switch {
	case !finite(cost):
		return cost
	case s.step > 0:
		return cost - s.step*(math.Floor(s.opts.AbsoluteGap/s.step)+1)
	}
	return cost - max(s.opts.AbsoluteGap, objectiveTol*max(1, math.Abs(cost)))
}

// bound returns a cost that no solution is below.
func (s *solver) bound() float64 {
	b := max(s.proven, min(s.open.Bound(), s.unsettled))
	switch target := s.targetFor(s.bestCost); {
	case s.step > 0:
		return min(math.Ceil(b/s.step)*s.step, target+s.step)
	case b > target:
		return s.bestCost - s.opts.AbsoluteGap
	}
	return b
}

// isClosed reports whether nothing worth finding is left.
func (s *solver) isClosed() bool {
	b := max(s.proven, min(s.open.Bound(), s.unsettled))
	return b > s.targetFor(s.bestCost) || math.IsInf(b, 1)
}

func (s *solver) progress() Progress {
	return Progress{
		Objective: s.sense*s.bestCost + s.offset + 0, Bound: s.sense*s.bound() + s.offset + 0,
		Nodes: s.nodes, Open: int64(s.open.Len()), Iterations: s.iterations, Cuts: s.pool.total,
	}
}

func (s *solver) result() Result {
	r := Result{Progress: s.progress()}
	if s.best != nil {
		r.Values = make([]float64, len(s.original.cost)) // columns priced since are zero
		copy(r.Values, s.best)
	}
	switch closed := s.isClosed(); {
	case s.unbounded:
		r.Status, r.Bound = Unbounded, s.sense*math.Inf(-1)
	case closed && s.best != nil:
		r.Status, r.Open = Optimal, 0
	case closed:
		r.Status = Infeasible
	case s.best != nil:
		r.Status = Feasible
	}
	return r
}

// mayProceed reports progress and says whether to go on.
func (s *solver) mayProceed() bool {
	p := s.progress()
	if s.opts.Progress != nil {
		s.opts.Progress(p)
	}
	if limit := s.opts.MemoryLimit; limit > 0 && s.nodesPushed > 0 {
		used := p.Open * (s.nodeBytes / s.nodesPushed)
		s.open.SetDepthFirst(used > limit/2)
		if used > limit {
			return false
		}
	}
	switch {
	case s.err != nil, s.unbounded, s.isClosed():
	case s.opts.NodeLimit > 0 && s.nodes >= s.opts.NodeLimit:
	case s.workLimit > 0 && s.work >= s.workLimit:
	case s.opts.Gap > 0 && s.best != nil && math.Abs(p.Objective-p.Bound) <= s.opts.Gap*math.Abs(p.Objective):
	default:
		return true
	}
	return false
}

// run searches trees until one ends for another reason than a restart.
func (s *solver) run(ctx context.Context) {
	for restart := true; restart; {
		restart = false
		s.tree = &tree{pool: pool{total: s.pool.total}}
		s.open.Push(Node[subproblem]{Bound: s.proven})
		if ctx.Err() != nil || !s.plant(ctx) {
			return
		}
		// The root runs alone: what it deduces holds everywhere.
		proceed := true
		Search(ctx, &s.open, []Worker[subproblem]{s.workers[0]}, func(State) bool {
			proceed = s.mayProceed()
			restart = proceed && s.wantsRestart()
			return false
		})
		if proceed && !restart && ctx.Err() == nil {
			Search(ctx, &s.open, s.hire(), func(State) bool {
				proceed = s.mayProceed()
				restart = proceed && s.wantsRestart()
				s.stopping = !proceed || restart || ctx.Err() != nil
				return !s.stopping
			})
		}
		if restart = restart && s.err == nil && !s.unbounded; restart {
			s.harvest()
		}
	}
}

// plant presolves and sets up the first worker. It returns false if there is
// nothing to search.
func (s *solver) plant(ctx context.Context) bool {
	end := s.trace("presolve")
	defer end(0)
	for j := range s.lower {
		if s.lower[j] > s.upper[j] {
			s.open = Frontier[subproblem]{}
			return false
		}
	}
	var m *reduction
	if s.original.columns.start == nil {
		m = unreduced(s.original)
	} else if m = presolve(ctx, s.original, s.lower, s.upper); m != nil {
		m.rigorous = s.step > 0 && m.isBounded()
	} else {
		if ctx.Err() == nil {
			s.open = Frontier[subproblem]{}
		}
		return false
	}
	m.branchesAnywhere = s.opts.Brancher != nil
	for _, integer := range m.integer {
		if integer {
			s.integers++
		}
	}
	if !s.opts.NoCuts && s.integers > 0 && ctx.Err() == nil {
		m.cliques, m.varying = findCliques(m), findVariableBounds(m)
	}
	s.model, s.globalLower, s.globalUpper = m, slices.Clone(m.lower), slices.Clone(m.upper)
	s.work += 100 * int64(len(s.original.columns.entries))
	s.pool.reset(m)
	if ctx.Err() != nil {
		return false
	}
	relaxed, err := newRelaxation(m)
	if err != nil {
		s.err = err
		return false
	}
	for _, full := range s.inherited {
		cut := m.restrict(full)
		if least, greatest := cut.span(m.lower, m.upper); len(cut.index) > 0 && (least < cut.lower || greatest > cut.upper) {
			s.rootCuts = append(s.rootCuts, cut.seal(m.integer))
		}
	}
	relaxed.add(s.rootCuts)
	s.workers = []*worker{newWorker(s, 0, relaxed)}
	return true
}

// hire adds the other workers, once the root has left something to share.
func (s *solver) hire() []Worker[subproblem] {
	first := s.workers[0]
	hired := []Worker[subproblem]{first}
	for id := 1; id < s.opts.Threads; id++ {
		relaxed, err := first.lp.clone()
		if err != nil {
			break
		}
		w := newWorker(s, id, relaxed)
		s.workers, hired = append(s.workers, w), append(hired, w)
	}
	return hired
}

// fix records bounds that hold at every node.
func (s *solver) fix(changes []change) {
	for _, c := range changes {
		lower, upper := &s.globalLower[c.col], &s.globalUpper[c.col]
		wasFree := *lower < *upper
		switch {
		case c.upper && c.value < *upper:
			*upper = c.value
		case !c.upper && c.value > *lower:
			*lower = c.value
		default:
			continue
		}
		s.fixings = append(s.fixings, c)
		if wasFree && *lower >= *upper && s.model.integer[c.col] {
			s.fixedIntegers++
		}
	}
}

// improve takes a solution if it is the best yet.
func (s *solver) improve(x []float64, cost float64) {
	if cost >= s.bestCost {
		return
	}
	s.best, s.bestCost = x, cost
	if s.rootLower != nil {
		s.fix(s.rootProof.fixings(nil, s.model.integer, s.rootLower, s.rootUpper, s.targetFor(cost)))
	}
}

func (s *solver) wantsRestart() bool {
	return s.opts.Pricer == nil && float64(s.fixedIntegers) > restartShare*float64(s.integers)
}

// harvest keeps what outlasts a restart.
func (s *solver) harvest() {
	s.proven, s.unsettled = max(s.proven, min(s.open.Bound(), s.unsettled)), math.Inf(1)
	for j, original := range s.model.origin {
		s.lower[original], s.upper[original] = s.globalLower[j], s.globalUpper[j]
	}
	s.inherited = s.inherited[:0]
	for _, cut := range s.rootCuts {
		if cut.guard == 0 {
			s.inherited = append(s.inherited, s.model.lift(cut))
		}
	}
}

func (s *solver) trace(phase string) (end func(yield int)) {
	if s.opts.Trace == nil {
		return func(int) {}
	}
	return s.opts.Trace(phase)
}
