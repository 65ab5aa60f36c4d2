// Package heuristics finds short tours from the distances alone, without proving
// anything about them. [Run] builds a tour by one of the classic methods or by
// the tuned search, and [Refine] takes a given tour to a local optimum.
//
// Every method handles asymmetric distances, fixed edges and missing roads. The
// time limit is the context's deadline. For open paths, progress reports and
// proofs, use the package at the module's root, which runs the same methods.
package heuristics
