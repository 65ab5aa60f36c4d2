package exact

import (
	"fmt"
	"math"

	"github.com/tourcut/tourcut/internal/ineq"
)

// checkRows holds each row of a solved LP to two plain sums of its cut's
// coefficients. Over the LP's solution, the sum must leave the slack that the
// sparse form has. Over the best tour, it must reach the right-hand side.
func (w *worker) checkRows() error {
	const tolerance = 1e-3 // the errors of many degree equations add up
	var canvas ineq.Canvas
	coefficient := func(e edge) int { return canvas.Coefficient(canvas.Label[e.u], canvas.Label[e.v]) }
	x, activities, tour := w.lp.Values(), w.lp.Activities()[w.g.n:], w.g.edgesOf(w.best.tour)
	for i, r := range w.rows {
		canvas.Paint(r.cut, w.g.n)
		slack := -float64(r.rhs())
		for j, c := range w.cols {
			if x[j] != 0 {
				slack += x[j] * float64(coefficient(c.edge))
			}
		}
		if lo, _ := r.bounds(); math.Abs(activities[i]-lo-slack) > tolerance {
			return fmt.Errorf("exact: cut %d has slack %g, but its row %g", i, slack, activities[i]-lo)
		}
		sum := 0
		for _, e := range tour {
			sum += coefficient(e)
		}
		if len(tour) > 0 && sum < r.cut.RHS() {
			return fmt.Errorf("exact: cut %d excludes a tour: %d < %d", i, sum, r.cut.RHS())
		}
	}
	return nil
}

// edgesOf undoes tourOf.
func (g *graph) edgesOf(tour []int32) []edge {
	var edges []edge
	for k, i := range tour {
		edges = append(edges, g.edgeOf(i, tour[(k+1)%len(tour)]))
		if g.p.Asymmetric {
			edges = append(edges, g.edgeOf(i, i))
		}
	}
	return edges
}
