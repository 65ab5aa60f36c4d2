package exact

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/internal/ineq"
	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/internal/problem/oracle"
	"github.com/tourcut/tourcut/internal/run"
)

// rootOf returns a worker with the root loaded, and no tour to cut it short.
func rootOf(t *testing.T, p *problem.Problem, threads int) *worker {
	s := &solver{p: p, settings: run.Settings{Threads: threads}, best: incumbent{length: run.NoTour}}
	s.start(t.Context(), Options{})
	w := newWorker(s, 0)
	for root := range s.open.All() {
		w.node, w.best, w.rounds = root.Data, incumbent{length: run.NoTour}, false
	}
	w.load()
	return w
}

// threeLines needs path cuts: its cities lie along three long roads that meet at both ends.
func threeLines(rng *rand.Rand, n int) *problem.Problem {
	p := &problem.Problem{N: n, Matrix: make([]int64, n*n)}
	for i := range n {
		for j := range i {
			cost := 100*int64(i/3-j/3) + rng.Int64N(30)
			if i%3 != j%3 {
				cost += 200
			}
			p.Matrix[i*n+j], p.Matrix[j*n+i] = cost, cost
		}
	}
	return p
}

// Every separator, at every round, is held to a plain sum over the LP's columns
// and to dynamic programming over all tours.
func TestFoundCutsAreViolatedAndHoldForEveryTour(t *testing.T) {
	if testing.Short() {
		t.Skip("slow, and on one thread")
	}
	found, stretched := map[string]int{}, 0
	for seed := range uint64(30) {
		rng := rand.New(rand.NewPCG(seed, 7))
		w := rootOf(t, threeLines(rng, 9+rng.IntN(5)), 1)
		valid := map[uint64]bool{}
		w.cut(t.Context(), rootEffort, func() {
			w.loadSupport(w.lp.Values())
			for _, s := range w.separators[1:] { // looking at the backlog would empty it
				for _, v := range s.search(t.Context(), w, nil) {
					require.NoError(t, v.Cut.Check(w.g.n))
					var c ineq.Canvas
					c.Paint(v.Cut, w.g.n)
					coefficient := func(u, v int32) int64 { return int64(c.Coefficient(c.Label[u], c.Label[v])) }
					by := float64(v.Cut.RHS())
					for j, x := range w.lp.Values() {
						by -= x * float64(coefficient(w.cols[j].u, w.cols[j].v))
					}
					if require.Greater(t, by, 1e-3, "%s, seed %d", s.name, seed); s.name != "cluster dominoes" { // those are overrated on purpose
						require.InDelta(t, by, v.By, 1e-5, "%s, seed %d", s.name, seed)
					}
					if found[s.name]++; !valid[v.Cut.Hash] {
						_, least := oracle.Solve(&problem.Problem{N: w.g.n, Func: coefficient})
						require.GreaterOrEqual(t, least, int64(v.Cut.RHS()), "%s, seed %d", s.name, seed)
						valid[v.Cut.Hash] = true
					}
					if v.Cut.Path != nil && v.Cut.Path.Top > 2 {
						stretched++
					}
				}
			}
		})
	}
	for _, name := range []string{"odd components", "tighten", "mod 2", "paths", "domino parity"} {
		require.Greater(t, found[name], 5, name)
	}
	require.Positive(t, stretched, "some path cut should have had over two levels")
}

// A solo that outlasted its round would read the support graph while it is replaced.
func TestSolosEndWithTheirRound(t *testing.T) {
	solos := 0
	for seed := range uint64(5) {
		w := rootOf(t, threeLines(rand.New(rand.NewPCG(seed, 9)), 30), 2)
		w.cut(t.Context(), rootEffort, func() {
			for k := range w.separators {
				require.Nil(t, w.separators[k].task, "%s, seed %d", w.separators[k].name, seed)
			}
		})
		for k := range w.separators {
			if !reflect.ValueOf(w.separators[k].finder).IsZero() {
				solos++
			}
		}
	}
	require.Positive(t, solos, "some solo should have run beside the others")
}

// Combs alone leave this kind of instance a tree of hundreds of nodes.
func TestPathCutsCloseTheGapAlongLines(t *testing.T) {
	p := gridLines(rand.New(rand.NewPCG(1, 8)), 4, 6)
	require.Less(t, solve(t, p, Options{}, run.Settings{}).Counters["nodes"], int64(20))
}
