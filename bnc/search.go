package bnc

import (
	"context"
	"math"
	"sync"
	"sync/atomic"
)

// A Worker solves one node at a time. Begin and Commit run one at a time
// across all workers, on any goroutine, and may touch shared state. Solve runs
// in parallel with everything else and touches only the worker's own.
type Worker[T any] interface {
	// Begin takes a node and copies what Solve needs of the shared state. It
	// returns false if the node is pruned already, and the node is dropped.
	Begin(n Node[T]) bool
	// Solve does the work and advances the clock now and then. It returns
	// promptly once ctx is done.
	Solve(ctx context.Context, clock *Clock)
	// Commit publishes the outcome and pushes the node's children, or the node
	// itself again if Solve was cancelled.
	Commit(open *Frontier[T])
}

// State describes a search between two commits.
type State struct {
	Nodes int64   // commits so far
	Open  int     // nodes waiting or being solved
	Bound float64 // the least bound among those, or +Inf
}

// A Clock measures a worker's progress in units of work, which unlike time are
// the same on every run. The closer they are to being proportional to time,
// the less the workers wait for each other. A nil Clock does nothing.
type Clock struct {
	now   atomic.Int64
	alarm atomic.Int64 // a finished worker waits for now to pass this
	wake  *sync.Cond
}

// Advance records work done since the last call.
func (c *Clock) Advance(work int64) {
	if c == nil || work <= 0 {
		return
	}
	if c.now.Add(work) > c.alarm.Load() && c.wake != nil {
		c.wake.L.Lock()
		c.alarm.Store(math.MaxInt64)
		c.wake.Broadcast()
		c.wake.L.Unlock()
	}
}

// Search solves the nodes of open and their descendants until none is left,
// ctx is done, or proceed returns false. The nodes being solved at that moment
// are cancelled and committed, so that open holds all that remains.
//
// Nodes are committed in the order in which they finish by the workers' clocks
// and not by the wall, so the same workers build the same tree on every run.
// proceed, unless nil, is called after each commit, under the same exclusion.
// With one worker Search starts no goroutine.
func Search[T any](ctx context.Context, open *Frontier[T], workers []Worker[T], proceed func(State) bool) {
	if len(workers) == 0 {
		panic("bnc: Search needs a worker")
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	s := &schedule[T]{open: open, proceed: proceed, stop: stop, lanes: make([]lane[T], len(workers))}
	s.changed.L = &s.mu
	open.running = make([]*Node[T], len(workers))
	for i, w := range workers {
		s.lanes[i].worker = w
		s.lanes[i].clock.wake = &s.changed
		s.lanes[i].clock.alarm.Store(math.MaxInt64)
	}
	s.dispatch(ctx, 0, 0)
	var others sync.WaitGroup
	for i := 1; i < len(workers); i++ {
		others.Go(func() { s.work(ctx, i) })
	}
	s.work(ctx, 0)
	others.Wait()
}

// A schedule is the state of one Search, guarded by mu but for the clocks.
type schedule[T any] struct {
	mu      sync.Mutex
	changed sync.Cond
	open    *Frontier[T]
	proceed func(State) bool
	stop    context.CancelFunc
	lanes   []lane[T]
	busy    int
	nodes   int64
}

type lane[T any] struct {
	worker Worker[T]
	node   Node[T]
	clock  Clock
	_      [64]byte // keeps the clocks on separate cache lines
}

// work runs worker i until no worker has a node.
func (s *schedule[T]) work(ctx context.Context, i int) {
	l := &s.lanes[i]
	for s.awaitNode(i) {
		l.worker.Solve(ctx, &l.clock)
		s.commit(ctx, i)
	}
}

func (s *schedule[T]) awaitNode(i int) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.open.running[i] == nil && s.busy > 0 {
		s.changed.Wait()
	}
	return s.busy > 0
}

func (s *schedule[T]) commit(ctx context.Context, i int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for !s.isFirst(i) {
		s.changed.Wait()
	}
	s.open.running[i] = nil
	s.busy--
	s.nodes++
	s.lanes[i].worker.Commit(s.open)
	if s.proceed != nil && ctx.Err() == nil && !s.proceed(State{s.nodes, s.open.Len() + s.busy, s.open.Bound()}) {
		s.stop()
	}
	s.dispatch(ctx, i, s.lanes[i].clock.now.Load())
	s.changed.Broadcast()
}

// isFirst reports whether every other busy worker is sure to finish after
// worker i, which has finished. If not, it sets the alarm of one that may not.
func (s *schedule[T]) isFirst(i int) bool {
	finished := s.lanes[i].clock.now.Load()
	for j := range s.lanes {
		if j == i || s.open.running[j] == nil {
			continue
		}
		other := &s.lanes[j].clock
		mustPass := finished
		if j > i {
			mustPass-- // ties go to the lower index
		}
		if other.now.Load() > mustPass {
			continue
		}
		other.alarm.Store(min(other.alarm.Load(), mustPass))
		if other.now.Load() <= mustPass { // else it passed before seeing the alarm
			return false
		}
	}
	return true
}

// dispatch gives nodes to the idle workers, from worker first on, and starts
// their clocks at now.
func (s *schedule[T]) dispatch(ctx context.Context, first int, now int64) {
	if ctx.Err() != nil {
		return
	}
	for k := range s.lanes {
		i := (first + k) % len(s.lanes)
		l := &s.lanes[i]
		for s.open.running[i] == nil && s.open.Len() > 0 {
			if l.node = s.open.pop(); l.worker.Begin(l.node) {
				// The extra tick keeps a worker that never advances its
				// clock from always committing first.
				l.clock.now.Store(now + 1)
				s.open.running[i] = &l.node
				s.busy++
			}
		}
	}
}
