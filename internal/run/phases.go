package run

import (
	"context"
	"runtime/pprof"
	"sync"
	"sync/atomic"
	"time"
)

// Phases adds up time and yield by phase. It is safe for concurrent use, and a
// nil *Phases records nothing.
type Phases struct {
	mu   sync.Mutex
	list []*Phase
}

// A Phase is one kind of work, such as the LP or a separator. Its name is also
// the value of the pprof label "phase".
type Phase struct {
	name                      string
	labels                    context.Context
	nanoseconds, calls, yield atomic.Int64
}

// A Total is the sum of a phase's calls.
type Total struct {
	Name         string
	Time         time.Duration
	Calls, Yield int64
}

// Phase returns the phase of that name, creating it on first use.
func (ps *Phases) Phase(name string) *Phase {
	if ps == nil {
		return nil
	}
	ps.mu.Lock()
	defer ps.mu.Unlock()
	for _, p := range ps.list {
		if p.name == name {
			return p
		}
	}
	p := &Phase{name: name, labels: pprof.WithLabels(context.Background(), pprof.Labels("phase", name))}
	ps.list = append(ps.list, p)
	return p
}

// Totals lists the phases that ran, in order of creation.
func (ps *Phases) Totals() []Total {
	if ps == nil {
		return nil
	}
	ps.mu.Lock()
	defer ps.mu.Unlock()
	var totals []Total
	for _, p := range ps.list {
		if calls := p.calls.Load(); calls > 0 {
			totals = append(totals, Total{p.name, time.Duration(p.nanoseconds.Load()), calls, p.yield.Load()})
		}
	}
	return totals
}

// Begin labels the calling goroutine and returns the time to pass to End.
// Phases do not nest.
func (p *Phase) Begin() time.Time {
	if p == nil {
		return time.Time{}
	}
	pprof.SetGoroutineLabels(p.labels)
	return time.Now()
}

// End records one call and what it yielded: cuts, pivots, columns or tours.
func (p *Phase) End(began time.Time, yield int) {
	if p == nil {
		return
	}
	p.calls.Add(1)
	p.yield.Add(int64(yield))
	p.Pause(began)
}

// Pause records the time of a call that another Begin will continue.
func (p *Phase) Pause(began time.Time) {
	if p == nil {
		return
	}
	p.nanoseconds.Add(int64(time.Since(began)))
	pprof.SetGoroutineLabels(context.Background())
}
