// Package verify checks the certificates that docs/certificates.md defines.
//
// It trusts the instance and its reduction to integer costs (package problem),
// and nothing in the file. It shares no code with the solver, solves no LP and
// uses no geometry. The files, in the order in which to audit them:
//
//	verify.go  the header, the claim, and what they mean for the instance
//	graph.go   the undirected graph whose Hamiltonian cycles include every tour
//	tree.go    the subproblems, which between them always hold every tour
//	cut.go     subtour and domino-parity inequalities, and why each is valid
//	path.go    the same for path inequalities
//	duals.go   the bound that multipliers of those inequalities give
//	reader.go  words and numbers, and the limit on memory
package verify
