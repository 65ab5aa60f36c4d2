//go:build debug

package invariant

// Checked is true in a build with the tag debug.
const Checked = true
