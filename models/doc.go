// Package models builds and solves the integer programs of the travelling
// salesman problem, for those who study or teach them.
//
// [Solve] runs a [Method] on an instance and reports the work that it took.
// [Build] returns a formulation as an [lp.Model], to write to a file for
// another solver or to extend with constraints of one's own and give to
// package bnc. docs/formulations.md states the mathematics of each.
//
// For open paths, progress events, certificates and the heuristics, use the
// root package.
package models
