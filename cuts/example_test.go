package cuts_test

import (
	"fmt"

	"github.com/tourcut/tourcut/cuts"
)

// Two triangles of ½-edges joined by three 1-edges meet every subtour
// inequality, yet they are no mixture of tours.
func ExampleFinder() {
	g := cuts.Graph{N: 6}
	for v := range int32(3) {
		g.Edges = append(g.Edges,
			cuts.Edge{U: v, V: (v + 1) % 3, X: 0.5},
			cuts.Edge{U: 3 + v, V: 3 + (v+1)%3, X: 0.5},
			cuts.Edge{U: v, V: 3 + v, X: 1})
	}
	var f cuts.Finder
	fmt.Println("subtours:", len(f.Subtours(g)))

	blossom, left := f.Blossoms(g)[0], 0.0
	for _, e := range g.Edges {
		left += float64(blossom.Coefficient(e.U, e.V)) * e.X
	}
	fmt.Println("blossom:", left, "<", blossom.RHS())
	// Output:
	// subtours: 0
	// blossom: 9 < 10
}
