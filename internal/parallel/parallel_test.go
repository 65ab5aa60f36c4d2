package parallel

import (
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestEachDoesEveryItemOnceAndKeepsMembersApart(t *testing.T) {
	for _, threads := range []int{0, 1, 2, 5} {
		for _, count := range []int{0, 1, 3, 200} {
			calls, busy := make([]int, count), make([]atomic.Bool, max(threads, 1))
			Each(threads, count, func(member, item int) {
				assert.False(t, busy[member].Swap(true))
				if item%64 == 1 {
					time.Sleep(3 * maxSpin) // so that the caller has to sleep too
				}
				calls[item]++
				busy[member].Store(false)
			})
			for item, n := range calls {
				assert.Equal(t, 1, n, "item %d of %d on %d threads", item, count, threads)
			}
		}
	}
}

func TestEachUsesHelpers(t *testing.T) {
	met := make(chan int)
	var other int
	Each(2, 2, func(member, _ int) {
		if member == 0 {
			other = <-met
		} else {
			met <- member
		}
	})
	assert.Equal(t, 1, other)
}

func TestTaskRunsOnce(t *testing.T) {
	for round := range 200 {
		runs := 0
		task := Start(1+round%2, func() { runs++ })
		task.Wait()
		task.Wait()
		assert.Equal(t, 1, runs)
	}
}

func TestTaskStartsBeforeWaitOnlyWithThreads(t *testing.T) {
	started := make(chan struct{})
	task := Start(2, func() { close(started) })
	<-started
	task.Wait()

	var ran atomic.Bool
	task = Start(1, func() { ran.Store(true) })
	time.Sleep(time.Millisecond)
	assert.False(t, ran.Load())
	task.Wait()
	assert.True(t, ran.Load())
}
