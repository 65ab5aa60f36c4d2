package exact

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/internal/run"
)

// If the end of the root cut a hunt short, its tour would depend on timing.
func TestAHuntOutlastsTheRoot(t *testing.T) {
	p := treeProblem()
	huntWork := func() int64 {
		s := &solver{p: p, settings: run.Settings{Threads: 2}, best: incumbent{length: run.NoTour}, nextID: 1}
		// Too dear to start between rounds, but allowed before branching.
		s.hunter = hunter{population: maxPopulation, expected: 1 << 50, share: 1 << 60}
		s.start(t.Context(), Options{})
		s.workers = []*worker{newWorker(s, 0)}
		s.solveRoot(t.Context(), func() {})
		require.NotNil(t, s.hunter.running)
		s.finishHunt()
		return s.hunter.spent
	}
	first := huntWork()
	require.Positive(t, first)
	require.Equal(t, first, huntWork())
}

func TestTheTreeInheritsAFreeHuntUnlessTheLastWasInVain(t *testing.T) {
	for inVain, kept := range []bool{true, false} {
		p := treeProblem()
		s := &solver{p: p, settings: run.Settings{Threads: 2}, best: incumbent{length: run.NoTour}}
		s.hunter = newHunter(p.N, 1, false)
		s.startHunt(t.Context(), guidance{})
		s.hunter.running.free, s.hunter.inVain = true, int64(inVain)
		s.hunter.endFreeHunts()
		require.Equal(t, kept, s.hunter.running != nil)
		require.Zero(t, s.hunter.spent, "how far a dropped hunt got depends on timing")
		s.abandonHunt()
	}
}
