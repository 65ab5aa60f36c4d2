package lp

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	gonumlp "gonum.org/v1/gonum/optimize/convex/lp"
)

// The errors of [Simplex] are the very values of gonum's package lp.
var (
	ErrBland      = gonumlp.ErrBland // never returned: Bland's rule is not used
	ErrInfeasible = gonumlp.ErrInfeasible
	ErrLinSolve   = gonumlp.ErrLinSolve
	ErrUnbounded  = gonumlp.ErrUnbounded
	ErrSingular   = gonumlp.ErrSingular // never returned: dependent rows are solved
	ErrZeroColumn = gonumlp.ErrZeroColumn
	ErrZeroRow    = gonumlp.ErrZeroRow
)

// Convert is gonum's lp.Convert: it turns the program of minimising cᵀx subject
// to Gx ≤ h and Ax = b into the standard form that [Simplex] takes.
func Convert(c []float64, g mat.Matrix, h []float64, a mat.Matrix, b []float64) (cNew []float64, aNew *mat.Dense, bNew []float64) {
	return gonumlp.Convert(c, g, h, a, b)
}

// Simplex minimises cᵀx subject to Ax = b and x ≥ 0, as a replacement for the
// function of that name in gonum.org/v1/gonum/optimize/convex/lp. With an error
// optX is nil and optF is NaN, or −∞ for ErrUnbounded. It panics if the sizes
// do not match or a number is not finite.
//
// It asks less than gonum's: the rows may be dependent or outnumber the
// columns, and initialBasic, if given, need not be feasible. It ignores tol and
// always solves to the package's own tolerances. A matrix that implements
// mat.NonZeroDoer is read in time proportional to its nonzeros.
func Simplex(c []float64, a mat.Matrix, b []float64, tol float64, initialBasic []int) (optF float64, optX []float64, err error) {
	_ = tol
	model := standardForm(c, a, b)
	s, err := NewSolver(model)
	if err != nil {
		panic(err)
	}
	if len(initialBasic) > 0 {
		mustMatch(len(initialBasic), len(b))
		basis := Basis{Cols: make([]State, len(c)), Rows: make([]State, len(b))}
		for _, j := range initialBasic {
			basis.Cols[j] = Basic
		}
		s.SetBasis(&basis)
	}
	if err = emptyLines(model); err == nil {
		switch s.Solve(context.Background(), Limits{}) {
		case Optimal:
			x := s.Values()
			for j := range x {
				x[j] = max(x[j], 0)
			}
			return floats.Dot(c, x), x, nil
		case Infeasible:
			err = ErrInfeasible
		case Unbounded:
			err = ErrUnbounded
		default:
			err = ErrLinSolve
		}
	}
	if errors.Is(err, ErrUnbounded) {
		return math.Inf(-1), nil, err
	}
	return math.NaN(), nil, err
}

func standardForm(c []float64, a mat.Matrix, b []float64) *Model {
	m, n := a.Dims()
	mustMatch(len(c), n)
	mustMatch(len(b), m)
	model := &Model{Cols: make([]Column, n), Rows: make([]Row, m)}
	for j, cost := range c {
		model.Cols[j] = Column{Cost: cost, Upper: math.Inf(1)}
	}
	for i, rhs := range b {
		model.Rows[i] = Row{Lower: rhs, Upper: rhs}
	}
	add := func(i, j int, v float64) {
		if r := &model.Rows[i]; v != 0 {
			r.Index, r.Value = append(r.Index, int32(j)), append(r.Value, v)
		}
	}
	if sparse, ok := a.(mat.NonZeroDoer); ok {
		sparse.DoNonZero(add)
		return model
	}
	for i := range m {
		for j := range n {
			add(i, j, a.At(i, j))
		}
	}
	return model
}

// emptyLines returns gonum's verdict on the first row or column of zeros.
func emptyLines(m *Model) error {
	used := make([]bool, len(m.Cols))
	for _, r := range m.Rows {
		if len(r.Index) == 0 && r.Lower != 0 {
			return ErrInfeasible
		} else if len(r.Index) == 0 {
			return ErrZeroRow
		}
		for _, j := range r.Index {
			used[j] = true
		}
	}
	for j, c := range m.Cols {
		if !used[j] && c.Cost < 0 {
			return ErrUnbounded
		} else if !used[j] {
			return ErrZeroColumn
		}
	}
	return nil
}
