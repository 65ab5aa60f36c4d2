//go:build debug

package exact

// debug turns on the check of local cuts' witnesses.
const debug = true
