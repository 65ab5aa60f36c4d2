package parallel

import (
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestGateHoldsAJobUntilItOpens(t *testing.T) {
	var gate Gate
	var opened atomic.Bool
	gate.Pass()
	assert.Zero(t, gate.TakeWaited())
	gate.Close()
	passed := make(chan bool)
	go func() {
		gate.Pass()
		passed <- opened.Load()
	}()
	time.Sleep(5 * time.Millisecond) // time enough to slip through a gate that does not hold
	opened.Store(true)
	gate.Open()
	assert.True(t, <-passed)
}
