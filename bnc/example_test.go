package bnc_test

import (
	"context"
	"fmt"
	"math"

	"github.com/tourcut/tourcut/bnc"
	"github.com/tourcut/tourcut/lp"
)

func knapsack() *lp.Model {
	m := &lp.Model{Maximize: true}
	for _, value := range []float64{10, 13, 7, 8} {
		m.Cols = append(m.Cols, lp.Column{Cost: value, Upper: 1, Integer: true})
	}
	m.Rows = []lp.Row{{Lower: math.Inf(-1), Upper: 9, Index: []int32{0, 1, 2, 3}, Value: []float64{4, 5, 3, 4}}}
	return m
}

func ExampleSolve() {
	result, err := bnc.Solve(context.Background(), knapsack(), bnc.Options{})
	fmt.Println(result.Status, result.Objective, result.Values, err)
	// Output: optimal 23 [1 1 0 0] <nil>
}

// apart forbids taking two neighbouring items.
type apart struct{}

func (apart) Enforce(dst []lp.Row, p *bnc.Point) []lp.Row {
	for j := range int32(len(p.X) - 1) {
		if p.X[j]+p.X[j+1] > 1 {
			dst = append(dst, lp.Row{Lower: math.Inf(-1), Upper: 1, Index: []int32{j, j + 1}, Value: []float64{1, 1}})
		}
	}
	return dst
}

func ExampleEnforcer() {
	result, err := bnc.Solve(context.Background(), knapsack(), bnc.Options{Enforcer: apart{}})
	fmt.Println(result.Status, result.Objective, result.Values, err)
	// Output: optimal 21 [0 1 0 1] <nil>
}
