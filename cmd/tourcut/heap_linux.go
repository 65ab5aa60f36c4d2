package main

import (
	"syscall"
	"unsafe"
)

// adviseHugePages asks for huge pages in a page-aligned block and the bytes
// behind it. It is only a hint: a refusal or an unmapped part does no harm.
func adviseHugePages(block []byte, behind int) {
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, uintptr(unsafe.Pointer(&block[0])), uintptr(len(block)+behind), syscall.MADV_HUGEPAGE)
}
