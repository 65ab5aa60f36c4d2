package main

import "golang.org/x/sys/unix"

// availableMemory returns the machine's memory, or zero if it is unknown.
func availableMemory() int64 {
	size, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return 0
	}
	return int64(size)
}
