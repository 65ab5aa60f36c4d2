package search

import (
	"math"
	"slices"
)

// A piece is the stretch of a tour that runs forwards from first to last. A
// move is a list of pieces that cover the tour, in their new cyclic order.
type piece struct {
	first, last int32
	reversed    bool // in the new order
}

// An arrayTour lists the nodes in order. A move takes time in proportion to
// the nodes outside its longest piece.
type arrayTour struct {
	order []int32
	slot  []int32 // by node: its index in order
}

func (t *arrayTour) set(order []int32) {
	t.order = append(t.order[:0], order...)
	t.slot = slices.Grow(t.slot[:0], len(order))[:len(order)]
	for i, v := range order {
		t.slot[v] = int32(i)
	}
}

// wrap reduces i from [−n, n) to [0, n).
func wrap(i, n int32) int32 { return i + n&(i>>31) }

// anchor finds the longest piece, which is to stay as it lies. If the move
// reverses that piece, the whole move is mirrored, which gives the same cycle.
func anchor(pieces []piece, size func(piece) int32) int {
	longest, most := 0, int32(-1)
	for i, p := range pieces {
		if s := size(p); s > most || s == most && pieces[longest].reversed && !p.reversed {
			longest, most = i, s
		}
	}
	if !pieces[longest].reversed {
		return longest
	}
	slices.Reverse(pieces)
	for i := range pieces {
		pieces[i].reversed = !pieces[i].reversed
	}
	return len(pieces) - 1 - longest
}

// rearrange makes a move and returns the number of nodes moved. It leaves the
// pieces as they were laid. The buffer must be as long as the tour.
func (t *arrayTour) rearrange(pieces []piece, buffer []int32) int {
	n, order, slot := int32(len(t.order)), t.order, t.slot
	stay := anchor(pieces, func(p piece) int32 { return wrap(slot[p.last]-slot[p.first], n) })
	moved := buffer[:0]
	for i := 1; i < len(pieces); i++ {
		p := pieces[wrap(int32(stay+i-len(pieces)), int32(len(pieces)))]
		begin, from, to := len(moved), slot[p.first], slot[p.last]
		if from > to {
			moved, from = append(moved, order[from:]...), 0
		}
		if moved = append(moved, order[from:to+1]...); p.reversed {
			slices.Reverse(moved[begin:])
		}
	}
	at := slot[pieces[stay].last] + 1
	fit := copy(order[at:], moved)
	for i, v := range moved[:fit] {
		slot[v] = at + int32(i)
	}
	copy(order, moved[fit:])
	for i, v := range moved[fit:] {
		slot[v] = int32(i)
	}
	return len(moved)
}

// twoLevelFrom is the size from which moving blocks beats moving nodes.
const twoLevelFrom = 20000

// A tour is an array while it is small, and above that a two-level list
// (Fredman, Johnson, McGeoch and Ostheimer, 1995): the array then stands still
// and is cut into blocks, and a move splits, turns and reorders the blocks in
// O(√n). Blocks are never merged; the array is laid out anew when they abound.
type tour struct {
	arrayTour
	n        int32
	buffer   []int32
	blockOf  []int32 // by node; nil for a plain array
	blocks   []block
	sequence arrayTour // of the blocks
	span     int32     // slots in a fresh block
	pieces   []piece   // a move in terms of blocks
}

// A block is a range of slots that the tour runs through from head to tail.
type block struct {
	head, tail int32
	step       int32 // +1 or −1
	rank       int32 // of the node at head
}

func newTour(order []int32, twoLevel bool) *tour {
	t := &tour{n: int32(len(order)), buffer: make([]int32, len(order))}
	if twoLevel {
		t.blockOf = make([]int32, t.n)
		t.span = max(2, int32(math.Sqrt(float64(t.n))/2))
	}
	t.set(order)
	return t
}

func (t *tour) set(order []int32) {
	t.arrayTour.set(order)
	if t.blockOf == nil {
		return
	}
	t.blocks = t.blocks[:0]
	for head := int32(0); head < t.n; head += t.span {
		end := min(head+t.span, t.n)
		for _, v := range order[head:end] {
			t.blockOf[v] = int32(len(t.blocks))
		}
		t.blocks = append(t.blocks, block{head: head, tail: end - 1, step: 1, rank: head})
	}
	t.sequence.set(identity(len(t.blocks)))
}

// appendTo appends the nodes in order.
func (t *tour) appendTo(nodes []int32) []int32 {
	if t.blockOf == nil {
		return append(nodes, t.order...)
	}
	for _, index := range t.sequence.order {
		b, begin := t.blocks[index], len(nodes)
		if nodes = append(nodes, t.order[min(b.head, b.tail):max(b.head, b.tail)+1]...); b.step < 0 {
			slices.Reverse(nodes[begin:])
		}
	}
	return nodes
}

// rank numbers the nodes 0..n−1 along the tour, from an arbitrary one.
func (t *tour) rank(v int32) int32 {
	if t.blockOf == nil {
		return t.slot[v]
	}
	b := &t.blocks[t.blockOf[v]]
	return wrap(b.rank+(t.slot[v]-b.head)*b.step-t.n, t.n)
}

// beside returns the node after v if step is +1, and before it if −1.
func (t *tour) beside(v, step int32) int32 {
	if i := t.slot[v] + step; t.blockOf == nil && uint32(i) < uint32(t.n) {
		return t.order[i]
	}
	return t.besideFar(v, step)
}

func (t *tour) besideFar(v, step int32) int32 {
	slot := t.slot[v]
	if t.blockOf == nil {
		return t.order[t.n-1-slot]
	}
	index := t.blockOf[v]
	if b := &t.blocks[index]; step > 0 && slot != b.tail || step < 0 && slot != b.head {
		return t.order[slot+step*b.step]
	}
	count := int32(len(t.blocks))
	b := &t.blocks[t.sequence.order[(t.sequence.slot[index]+step+count)%count]]
	if step > 0 {
		return t.order[b.head]
	}
	return t.order[b.tail]
}

// move rearranges the tour, leaves the pieces as they were laid, and returns a
// count of the work done.
func (t *tour) move(pieces []piece) int {
	if t.blockOf == nil {
		return t.rearrange(pieces, t.buffer)
	}
	if int32(len(t.blocks)) > 2*t.n/t.span {
		t.set(t.appendTo(t.buffer[:0]))
	}
	for _, p := range pieces {
		t.splitBefore(p.first)
	}
	count, slot := int32(len(t.blocks)), t.sequence.slot
	anchor(pieces, func(p piece) int32 { return wrap(slot[t.blockOf[p.last]]-slot[t.blockOf[p.first]], count) })
	t.pieces = t.pieces[:0]
	for _, p := range pieces {
		t.pieces = append(t.pieces, piece{t.blockOf[p.first], t.blockOf[p.last], p.reversed})
	}
	return t.moveBlocks() + len(pieces)*int(t.span)
}

func (t *tour) moveBlocks() int {
	count, order, slot := int32(len(t.blocks)), t.sequence.order, t.sequence.slot
	size := func(p piece) int32 { return wrap(slot[p.last]-slot[p.first], count) }
	stay := t.pieces[0]
	for _, p := range t.pieces {
		if !p.reversed {
			if stay.reversed || size(p) > size(stay) {
				stay = p
			}
			continue
		}
		for i, left := slot[p.first], size(p); left >= 0; i, left = wrap(i+1-count, count), left-1 {
			b := &t.blocks[order[i]]
			b.head, b.tail, b.step = b.tail, b.head, -b.step
		}
	}
	moved := count - 1 - size(stay)
	t.sequence.rearrange(t.pieces, t.buffer)
	before := &t.blocks[stay.last]
	for i, left := slot[stay.last], moved; left > 0; left-- {
		i = wrap(i+1-count, count)
		b := &t.blocks[order[i]]
		b.rank = wrap(before.rank+(before.tail-before.head)*before.step+1-t.n, t.n)
		before = b
	}
	return 4 * int(moved)
}

// splitBefore makes v the head of a block, relabelling the smaller part.
func (t *tour) splitBefore(v int32) {
	index, slot := t.blockOf[v], t.slot[v]
	b := t.blocks[index]
	if slot == b.head {
		return
	}
	front := block{b.head, slot - b.step, b.step, b.rank}
	back := block{slot, b.tail, b.step, t.rank(v)}
	large, small, at := front, back, t.sequence.slot[index]+1
	if (slot-b.head)*b.step < (b.tail-slot)*b.step {
		large, small, at = back, front, at-1
	}
	fresh := int32(len(t.blocks))
	t.blocks[index] = large
	t.blocks = append(t.blocks, small)
	for _, w := range t.order[min(small.head, small.tail) : max(small.head, small.tail)+1] {
		t.blockOf[w] = fresh
	}
	s := &t.sequence
	s.order, s.slot = slices.Insert(s.order, int(at), fresh), append(s.slot, at)
	for i, other := range s.order[at:] {
		s.slot[other] = at + int32(i)
	}
}
