package bnc

import (
	"iter"
	"math"
)

// A Node is a subproblem. No solution in it costs less than Bound.
type Node[T any] struct {
	Bound float64
	Depth int
	Data  T
}

// A Frontier holds the nodes that a search has not finished. It gives out the
// least bound first; among equals the deepest, and then the oldest. The zero
// value is empty and ready. During a [Search] only Begin, Commit and the
// proceed callback may use it.
type Frontier[T any] struct {
	heap       []queued[T]
	stack      []stacked[T] // served before the heap, from the top
	running    []*Node[T]   // by worker; nil while it is idle
	pushed     uint64
	depthFirst bool
}

type queued[T any] struct {
	Node[T]
	serial uint64
}

type stacked[T any] struct {
	Node[T]
	least float64 // over this node and those below it
}

func (a *queued[T]) before(b *queued[T]) bool {
	switch {
	case a.Bound != b.Bound:
		return a.Bound < b.Bound
	case a.Depth != b.Depth:
		return a.Depth > b.Depth
	}
	return a.serial < b.serial
}

// Push adds an open node.
func (f *Frontier[T]) Push(n Node[T]) {
	if f.depthFirst {
		f.PushNext(n)
		return
	}
	f.enqueue(n)
}

// PushNext adds an open node that is the next to be given out, whatever its
// bound. Called last in Commit, it hands the node to the same worker.
func (f *Frontier[T]) PushNext(n Node[T]) {
	least := n.Bound
	if k := len(f.stack); k > 0 {
		least = min(least, f.stack[k-1].least)
	}
	f.stack = append(f.stack, stacked[T]{n, least})
}

// SetDepthFirst chooses whether nodes pushed from now on are given out newest
// first. Each subtree is then finished before another is opened, so the
// frontier all but stops growing.
func (f *Frontier[T]) SetDepthFirst(on bool) { f.depthFirst = on }

// Len returns the number of open nodes, without those being solved.
func (f *Frontier[T]) Len() int { return len(f.heap) + len(f.stack) }

// Bound returns the least bound of the open nodes and those being solved, or
// +Inf if there is none.
func (f *Frontier[T]) Bound() float64 {
	least := math.Inf(1)
	if len(f.heap) > 0 {
		least = f.heap[0].Bound
	}
	if k := len(f.stack); k > 0 {
		least = min(least, f.stack[k-1].least)
	}
	for _, n := range f.running {
		if n != nil {
			least = min(least, n.Bound)
		}
	}
	return least
}

// All lists the open nodes and those being solved, in a repeatable order.
// Together they cover all that the search has left to do.
func (f *Frontier[T]) All() iter.Seq[Node[T]] {
	return func(yield func(Node[T]) bool) {
		for _, n := range f.running {
			if n != nil && !yield(*n) {
				return
			}
		}
		for _, n := range f.stack {
			if !yield(n.Node) {
				return
			}
		}
		for _, n := range f.heap {
			if !yield(n.Node) {
				return
			}
		}
	}
}

// pop removes the next node of a frontier that has an open one.
func (f *Frontier[T]) pop() Node[T] {
	k := len(f.stack) - 1
	if k < 0 {
		return f.dequeue()
	}
	n := f.stack[k].Node
	f.stack[k] = stacked[T]{}
	f.stack = f.stack[:k]
	if !f.depthFirst {
		for _, rest := range f.stack {
			f.enqueue(rest.Node)
		}
		clear(f.stack)
		f.stack = f.stack[:0]
	}
	return n
}

func (f *Frontier[T]) enqueue(n Node[T]) {
	f.pushed++
	f.heap = append(f.heap, queued[T]{n, f.pushed})
	h := f.heap
	for i := len(h) - 1; i > 0; {
		parent := (i - 1) / 2
		if !h[i].before(&h[parent]) {
			break
		}
		h[i], h[parent] = h[parent], h[i]
		i = parent
	}
}

func (f *Frontier[T]) dequeue() Node[T] {
	top, last := f.heap[0].Node, len(f.heap)-1
	f.heap[0], f.heap[last] = f.heap[last], queued[T]{}
	f.heap = f.heap[:last]
	h := f.heap
	for i := 0; ; {
		child := 2*i + 1
		if child+1 < last && h[child+1].before(&h[child]) {
			child++
		}
		if child >= last || !h[child].before(&h[i]) {
			return top
		}
		h[i], h[child] = h[child], h[i]
		i = child
	}
}
