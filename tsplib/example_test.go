package tsplib_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/tourcut/tourcut/tsplib"
)

func ExampleRead() {
	in, err := tsplib.Read(strings.NewReader(`NAME : triangle
TYPE : TSP
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 0
3 0 4
EOF`))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(in.Name, in.Size(), in.Distance(1, 2))
	// Output: triangle 3 5
}

func ExampleFromPoints() {
	paris, berlin := tsplib.Point{X: 48.8566, Y: 2.3522}, tsplib.Point{X: 52.52, Y: 13.405}
	in, err := tsplib.FromPoints([]tsplib.Point{paris, berlin}, tsplib.Haversine)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f %s\n", in.Distance(0, 1), in.Unit)
	// Output: 877.5 km
}

func ExampleInstance_Write() {
	in, err := tsplib.FromMatrix([][]int{{0, 7}, {9, 0}})
	if err != nil {
		log.Fatal(err)
	}
	if err := in.Write(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// TYPE : ATSP
	// DIMENSION : 2
	// EDGE_WEIGHT_TYPE : EXPLICIT
	// EDGE_WEIGHT_FORMAT : FULL_MATRIX
	// EDGE_WEIGHT_SECTION
	// 0 7
	// 9 0
	// EOF
}
