package heuristics_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tourcut/tourcut/heuristics"
	"github.com/tourcut/tourcut/tsplib"
)

func ExampleRun() {
	var holes []tsplib.Point // a 10 × 10 grid at a pitch of 5
	for i := range 100 {
		holes = append(holes, tsplib.Point{X: float64(i % 10 * 5), Y: float64(i / 10 * 5)})
	}
	inst, err := tsplib.FromPoints(holes, tsplib.Euc2D)
	if err != nil {
		log.Fatal(err)
	}
	tour, err := heuristics.Run(context.Background(), inst, heuristics.Heuristic, heuristics.Options{})
	fmt.Println(len(tour.Order), tour.Length, err)
	// Output: 100 500 <nil>
}

func ExampleRefine() {
	inst, err := tsplib.FromPoints([]tsplib.Point{{X: 0, Y: 0}, {X: 4, Y: 0}, {X: 4, Y: 3}, {X: 0, Y: 3}}, tsplib.Euc2D)
	if err != nil {
		log.Fatal(err)
	}
	crossed := []int{0, 2, 1, 3}
	fmt.Println(heuristics.Refine(context.Background(), inst, crossed, heuristics.TwoOpt))
	// Output: {[0 1 2 3] 14} <nil>
}
