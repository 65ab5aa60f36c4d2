package search

import (
	"context"
	"math"
	"slices"
)

// An optimizer improves one tour by Lin–Kernighan moves (1973) whose basic step
// is any sequential 3-exchange, which takes in Or-opt and is the only kind of
// step that a doubled graph allows.
//
// A trial never touches the tour. Removing edge (t1, t2) leaves a path from t2
// to t1; the trial keeps that path as a short list of spans of the tour, and
// only a move that gains is made. So a failed trial has nothing to undo.
type optimizer struct {
	g      *graph
	tour   *tour
	length int64
	depth  int   // most steps in a move
	work   int64 // see nanosecondsPerWork

	queue  []int32 // ring of the nodes to look at
	queued []bool
	head   int32
	count  int32

	origin, direction int32 // t2's rank, and the way from t2 round to t1
	path              []span
	pieces            []piece

	journaling bool
	journal    []piece // the inverses of the moves made, end to end
	marks      []int   // where each begins
}

// A span is a stretch of the tour within the trial path. Distances count along
// the tour from the first t2, and places along the path from its free end.
type span struct {
	near, far int32 // end nodes, towards the free end and towards t1
	low, size int32 // the least distance in the span, and its number of nodes
	place     int32 // of near
	step      int32 // +1 if distances grow from near to far, else −1
}

// moveDepth is the most steps in a move of the tuned searches. Few trials go so
// deep, and they are the ones that change a clustered tour's overall shape.
const moveDepth = 16

// The work of the steps that dominate the search.
const (
	workPerTrialEdge = 14
	workPerMove      = 100
)

func newOptimizer(g *graph, order []int32, depth int) *optimizer {
	return &optimizer{g: g, tour: newTour(order, g.n >= twoLevelFrom), length: g.length(order), depth: depth,
		queue: make([]int32, g.n), queued: make([]bool, g.n)}
}

func (o *optimizer) reset(order []int32) {
	o.tour.set(order)
	o.length = o.g.length(order)
}

func (o *optimizer) push(v int32) {
	if !o.queued[v] {
		o.queued[v] = true
		o.queue[wrap(o.head+o.count-o.g.n, o.g.n)] = v
		o.count++
	}
}

func (o *optimizer) pop() int32 {
	v := o.queue[o.head]
	o.head, o.count, o.queued[v] = wrap(o.head+1-o.g.n, o.g.n), o.count-1, false
	return v
}

// descend looks at every node, in an order that is random within runs of
// nearby numbers, so that tours differ and the cache stays warm.
func (o *optimizer) descend(ctx context.Context, rng *random) {
	const run = 1024
	nodes := make([]int32, 0, min(run, o.g.n))
	for begin := int32(0); begin < o.g.n && ctx.Err() == nil; begin += run {
		nodes = nodes[:0]
		for v := begin; v < min(begin+run, o.g.n); v++ {
			nodes = append(nodes, v)
		}
		rng.shuffle(nodes)
		for _, v := range nodes {
			o.push(v)
		}
		o.settle(ctx)
	}
}

// settle makes improving moves from the queued nodes until none is left.
func (o *optimizer) settle(ctx context.Context) {
	for looked := 1; o.count > 0; looked++ {
		if looked%256 == 0 && ctx.Err() != nil {
			for o.count > 0 {
				o.pop()
			}
			return
		}
		if t1 := o.pop(); !o.improve(t1, 1) {
			o.improve(t1, -1)
		}
	}
}

// improve tries for a move that removes the edge on one side of t1.
func (o *optimizer) improve(t1, direction int32) bool {
	t2 := o.tour.beside(t1, direction)
	gain := o.g.cost(t1, t2)
	o.origin, o.direction = o.tour.rank(t2), direction
	o.path = append(o.path[:0], span{near: t2, far: t1, size: o.g.n, step: 1})
	for depth := range o.depth {
		s := o.bestStep(t1, gain)
		if s.t3 == noNode || !s.closes && depth == o.depth-1 {
			break
		}
		o.take(&s)
		if gain = s.gain; s.closes {
			o.commit(gain)
			return true
		}
	}
	return false
}

// A step adds (t2, t3), removes (t3, t4), and unless it closes the tour there,
// adds (t4, t5) and removes (t5, t6).
type step struct {
	t3, t4, t5, t6 int32
	gain           int64 // of the whole move so far
	closes         bool
}

// locate returns a node's place on the path and the span that holds it.
func (o *optimizer) locate(v int32) (place int32, in *span) {
	distance := wrap((o.tour.rank(v)-o.origin)*o.direction, o.g.n)
	for i := 0; ; i++ {
		s := &o.path[i]
		if offset := distance - s.low; uint32(offset) < uint32(s.size) {
			if s.step < 0 {
				offset = s.size - 1 - offset
			}
			return s.place + offset, s
		}
	}
}

// along returns v's neighbour on the path, on side +1 (towards t1) or −1. It
// returns noNode at the end of a span: an added edge is never removed.
func (o *optimizer) along(v int32, in *span, side int32) int32 {
	if side > 0 && v == in.far || side < 0 && v == in.near {
		return noNode
	}
	return o.tour.beside(v, side*in.step*o.direction)
}

// bestStep returns the first step that closes a shorter tour, or else the one
// that leaves the largest gain.
func (o *optimizer) bestStep(t1 int32, gain int64) step {
	g, t2 := o.g, o.path[0].near
	best := step{t3: noNode, gain: math.MinInt64}
	thirds, costs := g.candidates(t2)
	for i, t3 := range thirds {
		g1 := gain - costs[i]
		if g1 <= 0 {
			break
		}
		place3, span3 := o.locate(t3)
		if place3 == 1 || t3 == t1 {
			continue
		}
		for side4 := int32(-1); side4 <= 1; side4 += 2 {
			t4 := o.along(t3, span3, side4)
			if t4 == noNode || g.fixed(t3, t4) {
				continue
			}
			o.work += 2 * workPerTrialEdge
			g2 := g1 + g.cost(t3, t4)
			if side4 < 0 {
				if total := g2 - g.cost(t4, t1); total > 0 {
					return step{t3, t4, noNode, noNode, total, true}
				}
			}
			if o.extend(&best, t1, t3, t4, place3, side4, g2); best.closes {
				return best
			}
		}
	}
	return best
}

// extend tries each t5 and t6 after t4. If t4 lies beyond t3, the nodes from t2
// to t3 have become a cycle, which (t5, t6) must open.
func (o *optimizer) extend(best *step, t1, t3, t4, place3, side4 int32, g2 int64) {
	g, place4 := o.g, place3+side4
	fifths, costs := g.candidates(t4)
	for j, t5 := range fifths {
		g3 := g2 - costs[j]
		if g3 <= 0 {
			break
		}
		o.work += workPerTrialEdge
		place5, span5 := o.locate(t5)
		if uint32(place5-place4+1) <= 2 || t5 == t1 {
			continue
		}
		from, to := int32(-1), int32(1)
		switch {
		case side4 > 0 && place5 > place3:
			continue
		case side4 > 0:
		case place5 < place4:
			from = 1
		default:
			to = -1
		}
		for side6 := from; side6 <= to; side6 += 2 {
			t6 := o.along(t5, span5, side6)
			if t6 == noNode || g.fixed(t5, t6) {
				continue
			}
			g4 := g3 + g.cost(t5, t6)
			if total := g4 - g.cost(t6, t1); total > 0 {
				*best = step{t3, t4, t5, t6, total, true}
				return
			}
			// The hub is free to reach, but leads far away from where the move must close.
			if g4 > best.gain && max(t3, t5) < g.hub {
				*best = step{t3, t4, t5, t6, g4, false}
			}
		}
	}
}

// take applies a step to the path.
func (o *optimizer) take(s *step) {
	place3, _ := o.locate(s.t3)
	place4, _ := o.locate(s.t4)
	if place4 < place3 {
		o.reverse(0, o.cut(s.t4, s.t3))
		if s.t5 != noNode {
			o.reverse(0, o.cut(s.t6, s.t5))
		}
		return
	}
	place5, _ := o.locate(s.t5)
	place6, _ := o.locate(s.t6)
	if place6 < place5 {
		middle := o.cut(s.t6, s.t5)
		o.reverse(middle, o.cut(s.t3, s.t4))
		o.reverse(0, middle)
		return
	}
	middle := o.cut(s.t5, s.t6)
	end := o.cut(s.t3, s.t4)
	o.reverse(0, middle)
	o.reverse(middle, end)
	o.reverse(0, end)
}

// cut splits the span in which b follows a, and returns the index of b's part.
func (o *optimizer) cut(a, b int32) int {
	place, in := o.locate(b)
	i := 0
	for &o.path[i] != in {
		i++
	}
	front, back := *in, *in
	front.far, front.size = a, place-in.place
	back.near, back.size, back.place = b, in.size-front.size, place
	if in.step > 0 {
		back.low += front.size
	} else {
		front.low += back.size
	}
	*in = front
	o.path = slices.Insert(o.path, i+1, back)
	return i + 1
}

func (o *optimizer) reverse(begin, end int) {
	spans := o.path[begin:end]
	place := spans[0].place
	slices.Reverse(spans)
	for i := range spans {
		s := &spans[i]
		s.near, s.far, s.step, s.place = s.far, s.near, -s.step, place
		place += s.size
	}
}

// commit makes the path the tour.
func (o *optimizer) commit(gain int64) {
	o.pieces = o.pieces[:0]
	for _, s := range o.path {
		if s.step == o.direction {
			o.pieces = append(o.pieces, piece{s.near, s.far, false})
		} else {
			o.pieces = append(o.pieces, piece{s.far, s.near, true})
		}
	}
	o.apply(o.pieces, gain)
}

// apply makes a move and queues the nodes whose edges it changes.
func (o *optimizer) apply(pieces []piece, gain int64) {
	for _, p := range pieces {
		o.push(p.first)
		o.push(p.last)
	}
	o.length -= gain
	if !o.journaling {
		o.work += workPerMove + int64(o.tour.move(pieces))
		return
	}
	begin := len(o.journal)
	o.marks, o.journal = append(o.marks, begin), append(o.journal, pieces...)
	inverse := o.journal[begin:]
	slices.SortFunc(inverse, func(a, b piece) int { return int(o.tour.rank(a.first) - o.tour.rank(b.first)) })
	probe := pieces[0]
	o.work += 2*workPerMove + int64(o.tour.move(pieces))
	mirrored := !slices.Contains(pieces, probe)
	for i := range inverse {
		p := &inverse[i]
		if p.reversed = p.reversed != mirrored; p.reversed {
			p.first, p.last = p.last, p.first
		}
	}
}

// remember starts a journal of moves, from which revert can restore the tour.
func (o *optimizer) remember() {
	o.journaling, o.journal, o.marks = true, o.journal[:0], o.marks[:0]
}

// revert undoes the moves since remember, when the tour had the given length.
func (o *optimizer) revert(length int64) {
	end, mirrored := len(o.journal), false
	for _, begin := range slices.Backward(o.marks) {
		inverse := o.journal[begin:end]
		if mirrored { // an earlier undo left the tour running the other way
			for i, p := range inverse {
				inverse[i] = piece{p.last, p.first, !p.reversed}
			}
		}
		probe := inverse[0]
		o.work += workPerMove + int64(o.tour.move(inverse))
		mirrored, end = !slices.Contains(inverse, probe), begin
	}
	o.length = length
	o.remember()
}
