// Package invariant switches on the solvers' costly checks of their own state.
// They are guarded by a constant, so they always compile and are free when off.
package invariant

// Hold panics if a check has found a fault.
func Hold(err error) {
	if err != nil {
		panic("broken invariant: " + err.Error())
	}
}
