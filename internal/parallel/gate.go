package parallel

import (
	"sync"
	"sync/atomic"
	"time"
)

// A Gate keeps a background job off the cores while more urgent work needs them,
// since goroutines have no priorities. The zero Gate is open, and a nil one always is.
type Gate struct {
	lock   sync.RWMutex
	waited atomic.Int64
}

// Close makes Pass wait until Open.
func (g *Gate) Close() {
	if g != nil {
		g.lock.Lock()
	}
}

// Open undoes Close.
func (g *Gate) Open() {
	if g != nil {
		g.lock.Unlock()
	}
}

// Pass returns once the gate is open. A job calls it between short steps.
func (g *Gate) Pass() {
	if g == nil {
		return
	}
	if !g.lock.TryRLock() {
		began := time.Now()
		g.lock.RLock()
		g.waited.Add(int64(time.Since(began)))
	}
	g.lock.RUnlock()
}

// TakeWaited returns the time that calls of Pass have waited since it last did.
func (g *Gate) TakeWaited() time.Duration { return time.Duration(g.waited.Swap(0)) }
