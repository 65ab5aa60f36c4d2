package separate

import "math"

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

// Subtours appends sets S with x(δ(S)) < 2 that split a connected component.
// If the support graph is connected and such a set exists, it finds one.
//
// Each node in turn sends flow to all the nodes before it and then joins them,
// as in Hao and Orlin's algorithm. Flow between sinks does no harm, so it stays
// and shortens later paths. Every violated set met on the way is kept.
func (f *Finder) Subtours(dst []Violated, s *Support) []Violated {
	w := &f.network
	w.reset(&s.graph)
	s.components(0, math.Inf(1), func(nodes []int32) {
		w.isSink[nodes[0]] = true
		for _, v := range nodes[1:] {
			if w.send(v, 2-minSubtourViolation) < 2-minSubtourViolation {
				dst = f.appendSubtour(dst, s, w.reached)
			}
			w.isSink[v], w.changed = true, w.changed[:0]
		}
	})
	f.Work, w.work = f.Work+w.work, 0
	return dst
}
