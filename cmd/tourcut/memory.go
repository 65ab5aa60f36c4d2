package main

import (
	"os"
	"runtime/debug"
)

// limitMemory returns the memory limit in bytes: the one asked for, or else
// three quarters of what the process may have (zero if that is unknown). The
// collector is told to stay below it, unless GOMEMLIMIT has told it otherwise.
func limitMemory(asked int64) int64 {
	limit := asked
	if limit == 0 {
		limit = availableMemory() / 4 * 3
	}
	if 0 < limit && limit < 16*(ballastSize+reserveSize) {
		releaseHeap()
	}
	if limit > 0 && (asked > 0 || os.Getenv("GOMEMLIMIT") == "") {
		debug.SetMemoryLimit(limit / 10 * 9) // the rest is for the program's code and for overshoot
	}
	return limit
}
