package formulation

import (
	"fmt"

	"github.com/tourcut/tourcut/internal/problem"
)

// maxModelBytes holds whatever the memory limit is. Its models have some ten
// million columns: far more than can be solved, and still indexed by an int32.
const maxModelBytes = 16 << 30

// A size counts the parts of a model before it is built.
type size struct{ cols, rows, nonzeros float64 }

func sizeOf(p *problem.Problem, method string) size {
	n := float64(p.N)
	edges := n * (n - 1) / 2
	if p.Edges != nil {
		edges = float64(len(p.Edges))
	}
	if isDirected(p, method) && (p.Edges == nil || !p.Asymmetric) {
		edges *= 2
	}
	switch method {
	case MTZ, MTZIndicator:
		return size{edges + n, edges + 2*n, 5 * edges}
	case GG:
		return size{2 * edges, edges + 3*n, 6 * edges}
	}
	return size{edges, 2 * n, 2 * edges}
}

// bytes estimates the peak memory of solving the model: its copies in the
// solver, the collector's headroom, and a simplex for each thread.
func (s size) bytes(threads int) int64 {
	shared := 800*s.cols + 400*s.rows + 100*s.nonzeros
	each := 250*s.cols + 400*s.rows + 50*s.nonzeros
	return int64(min(shared+float64(threads)*each, 1<<62))
}

// check refuses a model that would pass the limit, which is in bytes or zero.
func (s size) check(method string, cities, threads int, limit int64) error {
	name := "the memory limit"
	if limit <= 0 || limit > maxModelBytes {
		limit, name = maxModelBytes, "the limit for any model"
	}
	if s.bytes(threads) <= limit {
		return nil
	}
	advice := "use the method exact, or heuristic"
	if s.bytes(1) <= limit {
		advice = "use fewer threads, or the method exact"
	}
	return fmt.Errorf("%s on %d cities has %.0f columns and %.0f rows and needs about %s, but %s is %s: %s",
		method, cities, s.cols, s.rows, inUnits(s.bytes(threads)), name, inUnits(limit), advice)
}

func inUnits(bytes int64) string {
	if bytes < 1<<30 {
		return fmt.Sprintf("%.0f MiB", float64(bytes)/(1<<20))
	}
	return fmt.Sprintf("%.1f GiB", float64(bytes)/(1<<30))
}

// sparseSize is that of a matheuristic's round with k neighbours a city.
func sparseSize(p *problem.Problem, k int) size {
	n := float64(p.N)
	edges := n * float64(min(k, p.N)+1)
	return size{edges, 2 * n, 3 * edges}
}
