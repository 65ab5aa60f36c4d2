package parallel

import "sync"

// A Gate keeps a background job off the cores while more urgent work needs them,
// since goroutines have no priorities. The zero Gate is open, and a nil one always is.
type Gate struct{ lock sync.RWMutex }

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
	if g != nil {
		g.lock.RLock()
		defer g.lock.RUnlock()
	}
}
