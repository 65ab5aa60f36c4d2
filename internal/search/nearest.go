package search

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/tourcut/tourcut/internal/neighbor"
	"github.com/tourcut/tourcut/internal/parallel"
	"github.com/tourcut/tourcut/internal/problem"
)

// nearestNeighbor returns the best of the nearest-neighbour tours from every
// start, or from those that ctx leaves time for, and how many it finished.
// Every tie goes to the lower city. The hub of an open path is no neighbour:
// the path ends when no other city is left.
func nearestNeighbor(ctx context.Context, p *problem.Problem, threads int) (tour []int32, starts int64) {
	s, hub := newStrands(p), hubOf(p)
	index := neighbor.NewIndex(ctx, p, threads)
	if index == nil {
		return s.expand(s.complete(nil)), 0
	}
	var (
		mu                  sync.Mutex
		best, partial       []int32
		shortest, bestStart = int64(math.MaxInt64), 0
	)
	walkers := make([]walker, threads)
	parallel.Each(threads, p.N, func(worker, start int) {
		if s.exit(int32(start)) == noNode || ctx.Err() != nil {
			return
		}
		w := &walkers[worker]
		if w.pool == nil {
			*w = walker{strands: s, pool: index.NewPool(), hub: hub}
		}
		length := w.walk(ctx, int32(start))
		mu.Lock()
		defer mu.Unlock()
		if len(w.entries) < len(s.paths) {
			partial = w.entries
			return
		}
		if starts++; length < shortest || length == shortest && start < bestStart {
			best, shortest, bestStart = slices.Clone(w.entries), length, start
		}
	})
	if best == nil {
		best = s.complete(partial)
	}
	return s.expand(best), starts
}

type walker struct {
	*strands
	pool    *neighbor.Pool
	hub     int32
	entries []int32
}

// walk builds one tour, and returns the cost of its edges that are not fixed.
func (w *walker) walk(ctx context.Context, start int32) (length int64) {
	last := noNode // the entry of the hub's strand, which is kept for the end
	if w.hub != noNode && w.of[start] != w.of[w.hub] {
		last = w.paths[w.of[w.hub]][0]
	}
	w.pool.Fill(func(city int32) bool { return w.exit(city) != noNode && (last == noNode || w.of[city] != w.of[last]) })
	w.entries = w.entries[:0]
	for entry := start; len(w.entries)%256 != 255 || ctx.Err() == nil; {
		exit := w.exit(entry)
		w.entries = append(w.entries, entry)
		w.pool.Remove(entry)
		w.pool.Remove(exit)
		if len(w.entries) == len(w.paths) {
			return length + w.cost(exit, start)
		}
		if entry = last; last == noNode || len(w.entries) < len(w.paths)-1 {
			entry = w.pool.Cheapest(exit)
		}
		length += w.cost(exit, entry)
	}
	return length
}
