package lp_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/tourcut/tourcut/lp"
	"gonum.org/v1/gonum/mat"
)

// Maximise 3x + 2y subject to x + y ≤ 4 and x ≤ 3, then add a cut.
func Example() {
	none := math.Inf(1)
	s, err := lp.NewSolver(&lp.Model{
		Maximize: true,
		Cols:     []lp.Column{{Cost: 3, Upper: 3}, {Cost: 2, Upper: none}},
		Rows:     []lp.Row{{Lower: -none, Upper: 4, Index: []int32{0, 1}, Value: []float64{1, 1}}},
	})
	if err != nil {
		log.Fatal(err)
	}
	status := s.Solve(context.Background(), lp.Limits{})
	fmt.Println(status, s.Objective(), s.Values(), s.Duals())

	s.AddRows([]lp.Row{{Lower: -none, Upper: 6, Index: []int32{0, 1}, Value: []float64{2, 1}}})
	status = s.Solve(context.Background(), lp.Limits{})
	fmt.Println(status, s.Objective(), s.Values(), s.Duals())
	// Output:
	// optimal 11 [3 1] [2]
	// optimal 10 [2 2] [1 1]
}

func ExampleSimplex() {
	a := mat.NewDense(2, 3, []float64{1, 1, 1, 1, -1, 0})
	fmt.Println(lp.Simplex([]float64{-1, -1, 0}, a, []float64{4, 2}, 0, nil))
	// Output: -4 [3 1 0] <nil>
}
