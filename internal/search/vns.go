package search

import "context"

// variableNeighborhood shakes the tour with k kicks in one place, and descends
// by 3-opt. A failure raises k, and a gain puts it back to one (Mladenović and
// Hansen, 1997).
func (s *session) variableNeighborhood(ctx context.Context) {
	const strongest, failuresPerNode = 10, 20
	o := s.firstOptimum(ctx, 1)
	n := int(s.g.n)
	strength, failures := 1, 0
	for ctx.Err() == nil && !s.reached() && (s.timed || failures < min(failuresPerNode*n, 200_000)) {
		length, v := o.length, int32(s.rng.below(n))
		o.remember()
		for range strength {
			o.kick(v, &s.rng)
			v = o.wander(v, &s.rng)
		}
		o.settle(ctx)
		if s.counters["shakes"]++; o.length < length {
			strength, failures = 1, 0
			s.offerNowAndThen(o)
			continue
		}
		if strength, failures = strength%strongest+1, failures+1; o.length > length {
			o.revert(length)
		}
	}
	s.offerTour(o)
}
