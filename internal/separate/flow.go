package separate

import "github.com/tourcut/tourcut/internal/buffer"

// A network sends flow along shortest augmenting paths. The flows that matter
// are small, so each search usually ends close to where it began.
type network struct {
	g        *graph
	residual []float64 // by dart
	isSink   []bool
	via      []int32 // by node: the dart that reached it
	seen     []int32 // by node: the search that last reached it
	search   int32
	reached  []int32
	changed  []int32 // darts whose residual differs from their capacity
	work     int64
}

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

// send pushes up to limit from the source to the sinks and returns how much
// went. If that is less than limit, reached is the source's side of a minimum cut.
func (w *network) send(source int32, limit float64) float64 {
	sent := 0.0
	for sent < limit {
		sink := w.findSink(source)
		if sink < 0 {
			break
		}
		amount := limit
		for v := sink; v != source; v = w.g.tail(w.via[v]) {
			amount = min(amount, w.residual[w.via[v]])
		}
		for v := sink; v != source; v = w.g.tail(w.via[v]) {
			w.residual[w.via[v]] -= amount
			w.residual[w.via[v]^1] += amount
			w.changed = append(w.changed, w.via[v])
		}
		sent += amount
	}
	return sent
}

func (w *network) findSink(source int32) int32 {
	w.search++
	w.seen[source], w.reached = w.search, append(w.reached[:0], source)
	for head := 0; head < len(w.reached); head++ {
		w.work += 40
		for _, a := range w.g.out(w.reached[head]) {
			if w.seen[a.to] == w.search || w.residual[a.dart] <= zeroTol {
				continue
			}
			w.seen[a.to], w.via[a.to] = w.search, a.dart
			if w.isSink[a.to] {
				return a.to
			}
			w.reached = append(w.reached, a.to)
		}
	}
	return -1
}
