package main

import (
	"context"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"
)

// repeatGrace is how long further signals count as copies of the first:
// timeout(1) and job schedulers signal both the process and its group.
const repeatGrace = time.Second

// listenAfter spares the shortest solves the two threads that listening takes.
const listenAfter = 60 * time.Millisecond

// catchSignals returns a context that ends on SIGINT or SIGTERM, after which a
// later signal ends the process at once. Pass the command's error through
// finish, which turns anything but a failure into the signal's exit status.
func catchSignals(parent context.Context) (ctx context.Context, finish func(error) error) {
	ctx, cancel := context.WithCancel(parent)
	var caught atomic.Int32
	time.AfterFunc(listenAfter, func() {
		signals := make(chan os.Signal, 1)
		signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
		select {
		case s := <-signals:
			caught.Store(128 + int32(s.(syscall.Signal)))
			cancel()
			time.Sleep(repeatGrace)
		case <-ctx.Done():
		}
		signal.Stop(signals)
	})
	return ctx, func(err error) error {
		cancel()
		if _, isStatus := err.(exitStatus); caught.Load() != 0 && (err == nil || isStatus) { //nolint:errorlint // a joined failure must be shown
			return exitStatus(caught.Load())
		}
		return err
	}
}
