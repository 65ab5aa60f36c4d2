// Package warmup spares the start of a process that imports it some dozens of
// page faults. In a virtual machine they cost more than solving fifty cities.
//
// It imports almost nothing, so that it is initialised before the packages that
// it speeds up.
package warmup
