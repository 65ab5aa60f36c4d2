package models_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tourcut/tourcut/bnc"
	"github.com/tourcut/tourcut/models"
	"github.com/tourcut/tourcut/tsplib"
)

// twoVillages has two groups of three cities, far apart.
func twoVillages() *tsplib.Instance {
	instance, err := tsplib.FromFunc(6, func(i, j int) float64 {
		if i/3 == j/3 {
			return 1
		}
		return 10
	})
	if err != nil {
		log.Fatal(err)
	}
	return instance
}

func ExampleSolve() {
	relaxed, err := models.Solve(context.Background(), twoVillages(), models.Degree, models.Options{})
	fmt.Println(relaxed.LowerBound, relaxed.Subtours, err)

	whole, err := models.Solve(context.Background(), twoVillages(), models.Loop, models.Options{})
	fmt.Println(whole.Length, whole.Optimal, whole.Counters["iterations"], err)
	// Output:
	// 6 [[0 1 2] [3 4 5]] <nil>
	// 24 true 2 <nil>
}

func ExampleBuild() {
	model, err := models.Build(twoVillages(), models.MTZ)
	if err != nil {
		log.Fatal(err)
	}
	for j, column := range model.Cols {
		if column.Name == "u_2" { // visit city 2 fourth, as far as can be from city 1
			model.Cols[j].Lower, model.Cols[j].Upper = 4, 4
		}
	}
	result, err := bnc.Solve(context.Background(), model, bnc.Options{})
	fmt.Println(result.Status, result.Objective, err)
	// Output: optimal 42 <nil>
}
