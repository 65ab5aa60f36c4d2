package exact

import (
	"math"
	"math/bits"
)

// A wide is a signed 128-bit integer. Fewer than 2⁶³ terms of 64 bits cannot
// overflow it.
type wide struct {
	hi int64
	lo uint64
}

func (w *wide) add(x int64) {
	var carry uint64
	w.lo, carry = bits.Add64(w.lo, uint64(x), 0)
	w.hi += x>>63 + int64(carry)
}

// clamp returns the int64 nearest to w.
func (w wide) clamp() int64 {
	switch {
	case w.hi == int64(w.lo)>>63:
		return int64(w.lo)
	case w.hi < 0:
		return math.MinInt64
	}
	return math.MaxInt64
}

// ceil returns ⌈w / 2^shift⌉, clamped.
func (w wide) ceil(shift uint) int64 {
	w.add(1<<shift - 1)
	return wide{w.hi >> shift, w.lo>>shift | uint64(w.hi)<<(64-shift)}.clamp()
}

// below returns x·2^shift − w, clamped.
func (w wide) below(x int64, shift uint) int64 {
	lo, borrow := bits.Sub64(uint64(x)<<shift, w.lo, 0)
	return wide{x>>(64-shift) - w.hi - int64(borrow), lo}.clamp()
}
