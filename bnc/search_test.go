package bnc

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// A toyTree is a complete binary tree whose node k has the children 2k and
// 2k+1, each dearer than k by a pseudo-random step.
type toyTree struct {
	depth   int
	best    float64
	commits [][2]int // worker and node
}

func toyStep(k int) float64 { return float64(rand.NewPCG(uint64(k), 7).Uint64() % 10) }

func toyOptimum(k, depth int) float64 {
	if depth == 0 {
		return 0
	}
	return min(toyStep(2*k)+toyOptimum(2*k, depth-1), toyStep(2*k+1)+toyOptimum(2*k+1, depth-1))
}

type toyWorker struct {
	tree      *toyTree
	id        int
	node      Node[int]
	cancelled bool
}

func (w *toyWorker) Begin(n Node[int]) bool {
	w.node = n
	return n.Bound < w.tree.best
}

func (w *toyWorker) Solve(ctx context.Context, clock *Clock) {
	for range w.node.Data % 4 {
		for range rand.IntN(20) { // the wall time differs from run to run
			runtime.Gosched()
		}
		clock.Advance(int64(w.node.Data % 3))
	}
	w.cancelled = ctx.Err() != nil
}

func (w *toyWorker) Commit(open *Frontier[int]) {
	n := w.node
	switch {
	case w.cancelled:
		open.Push(n)
		return
	case n.Depth == w.tree.depth:
		w.tree.best = min(w.tree.best, n.Bound)
	default:
		open.Push(Node[int]{n.Bound + toyStep(2*n.Data), n.Depth + 1, 2 * n.Data})
		open.PushNext(Node[int]{n.Bound + toyStep(2*n.Data+1), n.Depth + 1, 2*n.Data + 1})
	}
	w.tree.commits = append(w.tree.commits, [2]int{w.id, n.Data})
}

func newToy(threads int) (*toyTree, *Frontier[int], []Worker[int]) {
	tree := &toyTree{depth: 14, best: math.Inf(1)}
	open := new(Frontier[int])
	open.Push(Node[int]{Data: 1})
	workers := make([]Worker[int], threads)
	for i := range workers {
		workers[i] = &toyWorker{tree: tree, id: i}
	}
	return tree, open, workers
}

func TestSearchIsRightAndRepeatable(t *testing.T) {
	optimum := toyOptimum(1, 14)
	for _, threads := range []int{1, 2, 5} {
		for _, depthFirst := range []bool{false, true} {
			var first [][2]int
			for range 5 {
				tree, open, workers := newToy(threads)
				open.SetDepthFirst(depthFirst)
				Search(t.Context(), open, workers, func(s State) bool {
					if min(s.Bound, tree.best) > optimum {
						t.Errorf("bound %v passes the optimum %v", s.Bound, optimum)
					}
					return true
				})
				require.Equal(t, optimum, tree.best)
				require.Zero(t, open.Len())
				if first == nil {
					first = tree.commits
				}
				require.Equal(t, first, tree.commits)
			}
			require.True(t, slices.ContainsFunc(first, func(c [2]int) bool { return c[0] == threads-1 }))
		}
	}
}

func TestStoppedSearchResumes(t *testing.T) {
	tree, open, workers := newToy(3)
	stops := 0
	for ; open.Len() > 0; stops++ {
		Search(t.Context(), open, workers, func(s State) bool {
			if listed := len(slices.Collect(open.All())); listed != s.Open {
				t.Errorf("%d nodes listed, %d open", listed, s.Open)
			}
			return s.Nodes < 7
		})
	}
	require.Greater(t, stops, 3)
	require.Equal(t, toyOptimum(1, 14), tree.best)
}

func TestCancelledSearchKeepsItsNodes(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, open, workers := newToy(2)
	Search(ctx, open, workers, nil)
	require.Equal(t, 1, open.Len())
}

func TestFrontierOrder(t *testing.T) {
	var f Frontier[string]
	f.Push(Node[string]{2, 1, "e"})
	f.Push(Node[string]{1, 1, "c"})
	f.Push(Node[string]{1, 1, "d"})
	f.Push(Node[string]{1, 2, "b"})
	f.PushNext(Node[string]{3, 0, "f"})
	f.PushNext(Node[string]{9, 0, "a"})
	require.Equal(t, 1.0, f.Bound())
	order := ""
	for f.Len() > 0 {
		order += f.pop().Data
	}
	require.Equal(t, "abcdef", order)
	require.Equal(t, math.Inf(1), f.Bound())
}
