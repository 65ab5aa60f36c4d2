//go:build !linux && !darwin && !windows

package main

// availableMemory returns zero: the machine's memory is unknown.
func availableMemory() int64 { return 0 }
