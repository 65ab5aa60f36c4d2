package bnc

import "github.com/tourcut/tourcut/lp"

// A Point is what a plug-in sees of a node, in the model's own columns. It is
// read-only and valid during the call alone.
type Point struct {
	// X solves the node's relaxation, within the bounds Lower and Upper.
	X, Lower, Upper []float64
	// Depth is zero at the root.
	Depth int
	// Worker is below Options.Threads, and no two calls with the same Worker
	// overlap: a plug-in can keep its scratch space by it.
	Worker int
}

// An Enforcer stands for constraints that are not among the model's rows.
type Enforcer interface {
	// Enforce judges a point whose integer columns hold exact integers. It
	// appends nothing if the point is feasible, and otherwise at least one
	// row that the point violates and no feasible point does.
	Enforce(dst []lp.Row, p *Point) []lp.Row
}

// A Separator tightens the relaxation. Finding nothing proves nothing.
type Separator interface {
	// Separate appends rows that a fractional point violates and no feasible
	// point does, at this node or any other.
	Separate(dst []lp.Row, p *Point) []lp.Row
}

// A Heuristic looks for solutions near a point that is not one.
type Heuristic interface {
	// Propose returns a value for each column, or nil. The solver copies and
	// checks the proposal, so it need not be feasible or better.
	Propose(p *Point) []float64
}

// A Brancher chooses how to split a node.
type Brancher interface {
	// Branch returns the children of a node with a fractional point, the most
	// promising first, or nil to leave the choice to the solver. Together they
	// must hold every solution of the node, and each must tighten a bound.
	Branch(p *Point) [][]Range
}

// A Range confines a column to Lower ≤ x ≤ Upper.
type Range struct {
	Col          int32
	Lower, Upper float64
}

// A Pricer stands for columns that are not in the model yet. With one, the
// search runs on one thread and without presolve, propagation or cuts of its
// own, all of which assume that the columns are known. Rows from other
// plug-ins must stay valid with zeros in the columns priced after them.
type Pricer interface {
	// Price appends new columns, each with a lower bound of zero, that have
	// weight·Cost − Σᵢ duals[i]·a(i) < 0 over the model's rows. It appends none
	// only if there is none, and never one that the model has already.
	// weight is 1 when minimising and −1 when maximising. It is 0 when the
	// relaxation is infeasible and the duals are the proof of that.
	Price(dst []lp.Column, weight float64, duals []float64) []lp.Column
}
