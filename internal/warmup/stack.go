package warmup

// init grows the main goroutine's stack while it is shallow. Each later doubling
// would look up every frame in the binary's tables, on pages not yet mapped.
func init() { reserveStack(0) }

//go:noinline
func reserveStack(k int) byte {
	if k == 0 {
		return 0
	}
	var frame [40 << 10]byte
	frame[k] = 1
	return frame[k/2]
}
