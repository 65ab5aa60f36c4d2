// Package parallel shares short jobs among threads. The caller never waits for a
// helper to start: whatever no helper has taken, it does itself. So a busy or
// slow-waking core costs nothing, and one thread starts no goroutine.
package parallel

import (
	"sync"
	"sync/atomic"
	"time"
)

// Each calls job(member, item) for each item below count, on up to threads
// goroutines. The caller is member 0, and no two calls with one member overlap.
// Which member gets an item depends on timing.
func Each(threads, count int, job func(member, item int)) {
	if min(threads, count) <= 1 {
		for item := range count {
			job(0, item)
		}
		return
	}
	var next atomic.Int64
	var left countdown
	left.set(count)
	drain := func(member int) {
		done := 0
		for item := int(next.Add(1)) - 1; item < count; item = int(next.Add(1)) - 1 {
			job(member, item)
			done++
		}
		left.subtract(done)
	}
	for member := 1; member < min(threads, count); member++ {
		go drain(member)
	}
	drain(0)
	left.await()
}

// A Task is a job that may run beside its caller.
type Task struct {
	job   func()
	taken atomic.Bool
	left  countdown
}

// Start offers a job to another thread. With one thread it is left for Wait.
func Start(threads int, job func()) *Task {
	t := &Task{job: job}
	t.left.set(1)
	if threads > 1 {
		go t.run()
	}
	return t
}

// Wait returns once the job is done. It may be called again.
func (t *Task) Wait() {
	t.run()
	t.left.await()
}

func (t *Task) run() {
	if t.taken.CompareAndSwap(false, true) {
		t.job()
		t.left.subtract(1)
	}
}

// A countdown is a wait group that spins before it sleeps. A sleeper resumes on
// the core that woke it, away from its cached data.
type countdown struct {
	left atomic.Int64
	zero sync.WaitGroup
}

const maxSpin = 200 * time.Microsecond

func (c *countdown) set(count int) {
	c.left.Store(int64(count))
	c.zero.Add(1)
}

func (c *countdown) subtract(done int) {
	if done > 0 && c.left.Add(-int64(done)) == 0 {
		c.zero.Done()
	}
}

func (c *countdown) await() {
	if c.left.Load() == 0 {
		return
	}
	for began := time.Now(); time.Since(began) < maxSpin; {
		if c.left.Load() == 0 {
			return
		}
	}
	c.zero.Wait()
}
