package separate

import (
	"math"

	"github.com/tourcut/tourcut/internal/buffer"
)

// Components appends the subtour inequality of each connected component, or
// nothing if the support graph is connected.
func (f *Finder) Components(dst []Violated, s *Support) []Violated {
	s.components(0, math.Inf(1), func(nodes []int32) {
		if len(nodes) < s.n {
			dst = f.appendSubtour(dst, s, nodes)
		}
	})
	return dst
}

// Subtours appends sets S with x(δ(S)) < 2 − minViolation that split a connected component.
// If the support graph is connected and such a set exists, it finds one.
//
// Each node in turn sends flow to all the nodes before it and then joins them,
// as in Hao and Orlin's algorithm.
// Every violated set met on the way is kept.
func (f *Finder) Subtours(dst []Violated, s *Support, minViolation float64) []Violated {
	f.Work += int64(200 * s.n)
	f.shrunk.loadForSubtours(s)
	s, w := &f.shrunk, &f.network
	for v := range int32(s.n) {
		if s.n > 1 && !s.hasDegreeTwo(v) {
			dst = f.appendSubtour(dst, s, []int32{v})
		}
	}
	w.reset(&s.graph)
	f.pull = buffer.Zeroed(f.pull, s.n)
	s.components(0, math.Inf(1), func(nodes []int32) {
		f.sink(s, nodes[0])
		for _, v := range nodes[1:] {
			if w.isSink[v] {
				continue
			}
			if !w.send(v, 2-minViolation) {
				dst = f.appendSubtour(dst, s, w.reached)
			}
			f.sink(s, v)
			w.drain()
		}
	})
	f.Work, w.work = f.Work+w.work+int64(60*s.n), 0
	return dst
}

// sink makes v a sink, and with it each node of degree 2 that then has half its
// weight on sinks. Such a node needs no flow: a violated set that holds it and no
// sink is as violated without it (Padberg and Rinaldi, 1990).
func (f *Finder) sink(s *Support, v int32) {
	w := &f.network
	w.isSink[v], w.reached = true, append(w.reached[:0], v)
	for head := 0; head < len(w.reached); head++ {
		for _, a := range s.out(w.reached[head]) {
			if f.pull[a.to] += a.x; !w.isSink[a.to] && f.pull[a.to] > 1-zeroTol && s.hasDegreeTwo(a.to) {
				w.isSink[a.to], w.reached = true, append(w.reached, a.to)
			}
		}
	}
}
