package tourcut_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"time"

	"github.com/tourcut/tourcut"
	"github.com/tourcut/tourcut/tsplib"
)

func ExampleSolve() {
	holes := []tsplib.Point{{X: 0, Y: 0}, {X: 4, Y: 3}, {X: 4, Y: 0}, {X: 0, Y: 3}}
	instance, err := tsplib.FromPoints(holes, tsplib.Euclidean)
	if err != nil {
		log.Fatal(err)
	}
	result, err := tourcut.Solve(context.Background(), instance, tourcut.Options{})
	fmt.Println(result.Status, result.Length, result.Tour, err)
	// Output: optimal 14 [0 2 1 3] <nil>
}

// An open path from city 2, over one-way travel times, within ten seconds.
func ExampleSolve_path() {
	noRoad := math.Inf(1)
	instance, err := tsplib.FromMatrix([][]float64{
		{0, 1.5, 4, 2},
		{3, 0, 2.5, 1},
		{1, noRoad, 0, 6},
		{2, 5, 3.5, 0},
	})
	if err != nil {
		log.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Second)
	defer cancel()
	result, err := tourcut.Solve(ctx, instance, tourcut.Options{Path: true, Start: new(2)})
	fmt.Println(result.Status, result.Length, result.Tour, err)
	// Output: optimal 3.5 [2 0 1 3] <nil>
}
