// Package tsplib holds an instance of the travelling salesman problem, and
// reads and writes the files of TSPLIB95 (Reinelt, 1991).
//
// An [Instance] comes from a file ([Read], [ReadFile]) or from Go values
// ([FromPoints], [FromMatrix], [FromEdges], [FromFunc]). Its cities are numbered
// from 0 in the order of the input, and a tour is a slice that lists each once.
// Distances are float64, which holds every integer up to 2⁵³ exactly; +Inf
// means that there is no road. Only a matrix takes memory quadratic in the
// number of cities.
//
// The reader takes the types TSP, ATSP and HCP, the metrics listed under
// [Metric], all nine matrix layouts and fixed edges; [ReadTour] takes the type
// TOUR and Concorde's solution files. Gzip, UTF-16, any line ending, any letter
// case and decimal commas are recognised. Beyond TSPLIB95, weights may be real
// or "inf", and EUCLIDEAN and HAVERSINE are edge weight types.
package tsplib
