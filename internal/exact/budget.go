package exact

import (
	"context"
	"time"

	"github.com/tourcut/tourcut/internal/invariant"
	"github.com/tourcut/tourcut/internal/run"
	"github.com/tourcut/tourcut/internal/search"
)

// Rough times by which a deadline is judged. They only divide a time limit that
// is too short for a proof between the tour and the bound.
const (
	provableCities  = 2500                   // up to here the hunts give good tours in any time
	proofPerPair    = 20 * time.Microsecond  // times n², the least that a proof takes
	lpPerCity       = 100 * time.Microsecond // for an LP that beats the potentials
	boundingPerCity = 8 * time.Microsecond   // for the potentials' bound
)

// spend runs the proof, or shares the time left with the search for a tour.
func (s *solver) spend(ctx context.Context, o Options) {
	deadline, limited := ctx.Deadline()
	left, n := time.Until(deadline), s.p.N
	if !limited || o.NoFirstTour || s.p.N <= provableCities || left/time.Duration(n) > time.Duration(n)*proofPerPair {
		s.prove(ctx, o)
		return
	}
	s.hunter.off = true
	if share := left * 2 / 5; share > time.Duration(n)*lpPerCity || s.g != nil {
		proving, cancel := context.WithTimeout(ctx, share)
		defer cancel()
		s.prove(proving, o)
		if s.bound() < cutoffOf(s.best, s.settings.Slack) && !s.gapReached() {
			s.improve(ctx)
		}
		return
	}
	reserve := time.Duration(n) * boundingPerCity
	if 3*reserve > left {
		reserve = 0
	}
	improving, cancel := context.WithTimeout(ctx, left-reserve)
	defer cancel()
	if s.improve(improving); reserve > 0 {
		s.start(ctx, Options{NoFirstTour: true})
	}
}

// prove opens the root, or takes up the resumed nodes, and searches.
func (s *solver) prove(ctx context.Context, o Options) {
	if s.g == nil {
		s.start(ctx, o)
	} else if s.open.Len() > 0 {
		s.costs, _ = firstCore(ctx, s.g, nil, s.settings.Threads)
	}
	if s.costs != nil && s.lpFits() {
		s.search(ctx)
	}
}

// improve runs the method "heuristic" until the context ends.
func (s *solver) improve(ctx context.Context) {
	if ctx.Err() != nil && s.best.tour != nil {
		return
	}
	settings, bound := s.settings, s.bound()
	if s.best.tour != nil {
		settings.Initial = s.best.tour
	}
	settings.Progress = func(p run.Progress) {
		s.settings.Report(run.Progress{Length: min(p.Length, s.best.length), Bound: bound, Nodes: s.nodes, Open: int64(s.open.Len())})
	}
	out, err := search.Run(ctx, s.p, "heuristic", search.Options{}, settings)
	invariant.Hold(err) // only an unknown method fails
	s.best.offer(s.p, out.Tour)
}
