// Package tourcut solves the travelling salesman problem: it finds the
// shortest tour or path through a set of cities and proves that none is
// shorter, or returns the best one found in the time given with a lower bound.
//
// Build an instance with package [github.com/tourcut/tourcut/tsplib], from
// points, a matrix, an edge list, a function or a file, and pass it to [Solve].
// Distances may be integer or real, symmetric or not, and roads may be missing.
// Cities are numbered from 0 in the order of the input.
//
// The package is pure Go. It opens no socket, starts no process, and writes
// only to [Options.Proof] and [Options.Checkpoint].
package tourcut
