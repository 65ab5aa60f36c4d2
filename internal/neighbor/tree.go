package neighbor

import (
	"context"
	"math"

	"github.com/tourcut/tourcut/internal/problem"
)

const leafSize = 10

type position [3]float64

type site struct {
	at   position
	city int32
}

type node struct {
	low, high  position // bounding box
	split      float64
	begin, end int32 // range of sites
	right      int32 // zero in a leaf; the left child is the next node
	axis       int32
}

// A Tree is a k-d tree (Bentley, 1990) over the cities that have a position.
// It is immutable and safe for concurrent use.
type Tree struct {
	sites []site
	nodes []node
	plane [2]int32 // the two widest axes, which define the quadrants
}

func positionOf(p problem.Point) position { return position{p.X, p.Y, p.Z} }

func (a *position) squaredDistance(b *position) float64 {
	dx, dy, dz := a[0]-b[0], a[1]-b[1], a[2]-b[2]
	return float64(dx*dx) + float64(dy*dy) + float64(dz*dz)
}

func (n *node) squaredDistance(q *position) float64 {
	sum := 0.0
	for axis, v := range q {
		if d := n.low[axis] - v; d > 0 {
			sum += float64(d * d)
		} else if d := v - n.high[axis]; d > 0 {
			sum += float64(d * d)
		}
	}
	return sum
}

// NewTree indexes the points. It returns nil if ctx ends first.
func NewTree(ctx context.Context, points []problem.Point) *Tree {
	t := &Tree{sites: make([]site, len(points)), plane: [2]int32{0, 1}}
	for i, p := range points {
		t.sites[i] = site{positionOf(p), int32(i)}
	}
	leaves := 1
	for leaves*leafSize < len(points) {
		leaves *= 2
	}
	t.nodes = make([]node, 0, 2*leaves)
	if !t.build(ctx, 0, int32(len(points))) {
		return nil
	}
	root := &t.nodes[0]
	width := func(axis int) float64 { return root.high[axis] - root.low[axis] }
	if width(2) > min(width(0), width(1)) {
		if t.plane[1] = 2; width(0) < width(1) {
			t.plane[0] = 1
		}
	}
	return t
}

func (t *Tree) build(ctx context.Context, begin, end int32) bool {
	if end-begin > 1<<12 && ctx.Err() != nil {
		return false
	}
	inf := math.Inf(1)
	n := node{low: position{inf, inf, inf}, high: position{-inf, -inf, -inf}, begin: begin, end: end}
	sites := t.sites[begin:end]
	for i := range sites {
		for axis, v := range &sites[i].at {
			if v < n.low[axis] {
				n.low[axis] = v
			}
			if v > n.high[axis] {
				n.high[axis] = v
			}
		}
	}
	self := len(t.nodes)
	t.nodes = append(t.nodes, n)
	if len(sites) <= leafSize {
		return true
	}
	for axis := int32(1); axis < 3; axis++ {
		if n.high[axis]-n.low[axis] > n.high[n.axis]-n.low[n.axis] {
			n.axis = axis
		}
	}
	half := len(sites) / 2
	selectRank(sites, half, n.axis)
	n.split = sites[half].at[n.axis]
	if !t.build(ctx, begin, begin+int32(half)) {
		return false
	}
	n.right = int32(len(t.nodes))
	t.nodes[self] = n
	return t.build(ctx, begin+int32(half), end)
}

// selectRank partitions sites about the one of the given rank on an axis.
func selectRank(sites []site, rank int, axis int32) {
	state := uint64(len(sites))
	for low, high := 0, len(sites)-1; low < high; {
		state = state*6364136223846793005 + 1442695040888963407
		pivot := sites[low+int((state>>32)*uint64(high-low+1)>>32)].at[axis]
		i, j := low, high
		for i <= j {
			for sites[i].at[axis] < pivot {
				i++
			}
			for sites[j].at[axis] > pivot {
				j--
			}
			if i <= j {
				sites[i], sites[j] = sites[j], sites[i]
				i, j = i+1, j-1
			}
		}
		if j < rank {
			low = i
		}
		if rank < i {
			high = j
		}
	}
}

type hit struct {
	squared float64
	site    int32
}

// anyQuadrant lifts a query's restriction to one quadrant.
const anyQuadrant = -1

// A query collects the cap(hits) sites nearest to a site, nearest first.
type query struct {
	*Tree
	at       position
	self     int32 // index of the site
	quadrant int
	radius   float64 // squared
	hits     []hit
}

// quadrantOf numbers the half-open quadrants about q counterclockwise, so that
// each holds one half-axis. A point that coincides with q lies in none.
func (q *query) quadrantOf(at *position) int {
	dx, dy := at[q.plane[0]]-q.at[q.plane[0]], at[q.plane[1]]-q.at[q.plane[1]]
	switch {
	case dx > 0 && dy >= 0:
		return 0
	case dx <= 0 && dy > 0:
		return 1
	case dx < 0 && dy <= 0:
		return 2
	case dy < 0:
		return 3
	}
	return anyQuadrant
}

func (q *query) meetsQuadrant(n *node) bool {
	x, y := q.plane[0], q.plane[1]
	switch q.quadrant {
	case 0:
		return n.high[x] > q.at[x] && n.high[y] >= q.at[y]
	case 1:
		return n.low[x] <= q.at[x] && n.high[y] > q.at[y]
	case 2:
		return n.low[x] < q.at[x] && n.low[y] <= q.at[y]
	case 3:
		return n.high[x] >= q.at[x] && n.low[y] < q.at[y]
	}
	return true
}

// nearest fills buffer, whose capacity must be positive.
func (q *query) nearest(self int32, quadrant int, buffer []hit) []hit {
	q.at, q.self, q.quadrant = q.sites[self].at, self, quadrant
	q.radius, q.hits = math.Inf(1), buffer[:0]
	q.visit(0)
	return q.hits
}

func (q *query) visit(index int32) {
	n := &q.nodes[index]
	if q.quadrant != anyQuadrant && !q.meetsQuadrant(n) {
		return
	}
	if n.right == 0 {
		q.scan(n)
		return
	}
	near, far := index+1, n.right
	d := q.at[n.axis] - n.split
	// On the plane itself, follow the site: repeated points then get different lists.
	if d > 0 || d == 0 && q.self >= q.nodes[far].begin {
		near, far = far, near
	}
	q.visit(near)
	if d*d < q.radius && q.nodes[far].squaredDistance(&q.at) < q.radius {
		q.visit(far)
	}
}

func (q *query) scan(leaf *node) {
	for i := leaf.begin; i < leaf.end; i++ {
		at := &q.sites[i].at
		d := q.at.squaredDistance(at)
		if d >= q.radius || i == q.self || q.quadrant != anyQuadrant && q.quadrantOf(at) != q.quadrant {
			continue
		}
		if len(q.hits) < cap(q.hits) {
			q.hits = q.hits[:len(q.hits)+1]
		}
		hits, k := q.hits, len(q.hits)-1
		for ; k > 0 && hits[k-1].squared > d; k-- {
			hits[k] = hits[k-1]
		}
		hits[k] = hit{d, i}
		if len(hits) == cap(hits) {
			q.radius = hits[len(hits)-1].squared
		}
	}
}
