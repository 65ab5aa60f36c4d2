package warmup

import (
	"syscall"
	"unsafe"
)

const (
	hugePage = 2 << 20
	collapse = 25 // MADV_COLLAPSE, since Linux 6.1
)

var landmark *byte

// init turns the part of the heap that is in use into one huge page, and asks for
// another behind it. Both are only hints: a refusal or an unmapped part does no harm.
func init() {
	landmark = new(byte)
	page := uintptr(unsafe.Pointer(landmark)) &^ (hugePage - 1)
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, page, 2*hugePage, syscall.MADV_HUGEPAGE)
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, page, hugePage, collapse)
}
