package separate

import (
	"math"

	"github.com/tourcut/tourcut/internal/buffer"
)

// A network sends flow along shortest augmenting paths. The flows that matter
// are small, so each search usually ends close to where it began.
type network struct {
	g        *graph
	residual []float64 // by dart
	isSink   []bool
	via      []step  // by node: how it was reached
	seen     []int32 // by node: the search that last reached it
	search   int32
	reached  []int32
	changed  []int32 // darts whose residual differs from their capacity
	work     int64
}

type step struct{ from, dart int32 }

func (w *network) reset(g *graph) {
	w.g, w.search, w.changed = g, 0, w.changed[:0]
	w.residual = buffer.Sized(w.residual, 2*len(g.edges))
	for k, e := range g.edges {
		w.residual[2*k], w.residual[2*k+1] = e.X, e.X
	}
	w.isSink = buffer.Zeroed(w.isSink, g.n)
	w.via, w.seen = buffer.Sized(w.via, g.n), buffer.Zeroed(w.seen, g.n)
}

// drain removes all flow.
func (w *network) drain() {
	for _, d := range w.changed {
		x := w.g.edges[d>>1].X
		w.residual[d], w.residual[d^1] = x, x
	}
	w.changed = w.changed[:0]
}

// send pushes flow from the source to the sinks, and reports whether as much as
// limit went. If not, reached is the source's side of a minimum cut.
func (w *network) send(source int32, limit float64) bool {
	for {
		w.search++
		w.seen[source], w.reached = w.search, append(w.reached[:0], source)
		// One search serves many paths: it goes on for a while after the first.
		horizon := math.MaxInt
		for head := 0; head < min(len(w.reached), horizon); head++ {
			u := w.reached[head]
			out := w.g.out(u)
			w.work += int64(15 + 5*len(out))
			for _, a := range out {
				if w.seen[a.to] == w.search || w.residual[a.dart] <= zeroTol {
					continue
				}
				w.via[a.to] = step{u, a.dart}
				if !w.isSink[a.to] {
					w.seen[a.to], w.reached = w.search, append(w.reached, a.to)
					continue
				}
				if limit -= w.augment(source, a.to); limit <= 0 {
					return true
				}
				horizon = min(horizon, 2*head+4)
			}
		}
		if horizon == math.MaxInt {
			return false
		}
	}
}

// augment sends what it can along the search's path to a sink.
func (w *network) augment(source, sink int32) float64 {
	amount := math.Inf(1)
	for v := sink; v != source; v = w.via[v].from {
		w.work += 5
		if residual := w.residual[w.via[v].dart]; residual <= zeroTol {
			return 0
		} else if residual < amount {
			amount = residual
		}
	}
	for v := sink; v != source; v = w.via[v].from {
		dart := w.via[v].dart
		w.residual[dart] -= amount
		w.residual[dart^1] += amount
		w.changed = append(w.changed, dart)
	}
	return amount
}
