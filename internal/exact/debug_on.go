//go:build debug

package exact

// debug turns on the check of every cut's witness.
const debug = true
