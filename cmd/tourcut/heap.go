package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// Sizes of the two blocks below. The runtime maps the heap in steps of 4 MB, so
// each block, just past a step, leaves nearly 4 MB mapped and free behind it.
const (
	ballastSize = 8<<20 + 1
	reserveSize = 24<<20 + 1
	freeBehind  = 8 << 20
)

// ballast is never touched, so it takes no memory. As the collector counts it,
// a small heap grows by that much more between collections.
var ballast []byte //nolint:unused // only the collector reads it

// prepareHeap spares a short solve its two largest overheads: page faults and
// collections. It maps the first 40 MB of the heap and asks for huge pages
// there, and puts off the first collection until the free part is used up.
// That collection frees the reserve for reuse, and restores the usual pace.
func prepareHeap() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	const firstGoalPerPercent = 4 << 20 / 100
	usual := debug.SetGCPercent((ballastSize + reserveSize + freeBehind) / firstGoalPerPercent * 105 / 100)
	ballast = make([]byte, ballastSize)
	reserve := make([]byte, reserveSize)
	adviseHugePages(reserve, freeBehind+4<<20)
	runtime.AddCleanup(&reserve[0], func(percent int) { debug.SetGCPercent(percent) }, usual)
}

// releaseHeap gives back what prepareHeap took, which would count against a small memory limit.
func releaseHeap() {
	ballast = nil
	debug.FreeOSMemory()
}
