package lu

import (
	"slices"

	"github.com/tourcut/tourcut/lp/internal/kernel"
)

// An Entry is the element at index At of the sparse vector number Of.
type Entry = kernel.Entry

// Sparse is a list of sparse vectors: vector k holds the entries from Start[k]
// up to Start[k+1]. Since each entry names its vector, a pass over all of them
// is one flat loop.
type Sparse struct {
	Start   []int32
	Entries []Entry
}

// Vector returns the entries of vector k.
func (a *Sparse) Vector(k int) []Entry { return a.Entries[a.Start[k]:a.Start[k+1]] }

// CopyFrom makes a equal to b, reusing its buffers.
func (a *Sparse) CopyFrom(b *Sparse) {
	a.Start, a.Entries = append(a.Start[:0], b.Start...), append(a.Entries[:0], b.Entries...)
}

// Truncate keeps the first k vectors.
func (a *Sparse) Truncate(k int) {
	if k == 0 {
		a.Start = append(a.Start[:0], 0)
	}
	a.Start, a.Entries = a.Start[:k+1], a.Entries[:a.Start[k]]
}

// Push adds an entry to the vector being built.
func (a *Sparse) Push(at int32, v float64) {
	a.Entries = append(a.Entries, Entry{Of: int32(len(a.Start) - 1), At: at, Value: v})
}

// Close ends the vector being built.
func (a *Sparse) Close() { a.Start = append(a.Start, int32(len(a.Entries))) }

// add appends a vector: the given entries times scale.
func (a *Sparse) add(entries []Entry, scale float64) {
	for _, e := range entries {
		a.Push(e.At, e.Value*scale)
	}
	a.Close()
}

// Transpose makes a the n vectors that the entries form with Of and At swapped.
func (a *Sparse) Transpose(entries []Entry, n int) {
	start := zeroed(a.Start, n+2)
	for _, e := range entries {
		start[e.At+2]++
	}
	accumulate(start)
	out := resized(a.Entries, len(entries))
	for _, e := range entries {
		next := &start[e.At+1]
		out[*next] = Entry{Of: e.At, At: e.Of, Value: e.Value}
		*next++
	}
	a.Start, a.Entries = start[:n+1], out
}

// Recount sets Start for n vectors from the entries, which are in order.
func (a *Sparse) Recount(n int) {
	start := zeroed(a.Start, n+1)
	for k, e := range a.Entries {
		start[e.Of+1] = int32(k + 1)
	}
	end := int32(0)
	for k := range start {
		end = max(end, start[k])
		start[k] = end
	}
	a.Start = start
}

func accumulate(counts []int32) {
	sum := int32(0)
	for k, count := range counts {
		sum += count
		counts[k] = sum
	}
}

// resized returns s with length n. It keeps what s held, up to its capacity.
func resized[T any](s []T, n int) []T {
	if n > cap(s) {
		s = slices.Grow(s[:cap(s)], n+n/4-cap(s))
	}
	return s[:n]
}

func zeroed[T any](s []T, n int) []T {
	s = resized(s, n)
	clear(s)
	return s
}
