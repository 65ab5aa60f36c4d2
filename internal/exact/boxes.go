package exact

import (
	"math"

	"github.com/tourcut/tourcut/internal/problem"
)

const leafCities = 8

// A boxTree bounds ranges of consecutive cities, which lie close together since
// they are numbered along a tour. Box 1 is the root, box k has the children 2k
// and 2k+1, and box leaves+j holds the j-th group of leafCities.
type boxTree struct {
	points []problem.Point // by city
	hub    int32           // the city with no position, or −1
	leaves int
	boxes  []box
}

type box struct{ lo, hi problem.Point }

func (b box) join(c box) box {
	return box{
		problem.Point{X: min(b.lo.X, c.lo.X), Y: min(b.lo.Y, c.lo.Y), Z: min(b.lo.Z, c.lo.Z)},
		problem.Point{X: max(b.hi.X, c.hi.X), Y: max(b.hi.Y, c.hi.Y), Z: max(b.hi.Z, c.hi.Z)},
	}
}

// distance returns a little less than the distance from p to the box, so that
// rounding cannot make it exceed the distance to a point inside.
func (b *box) distance(p problem.Point) float64 {
	outside := func(lo, x, hi float64) float64 {
		if x < lo {
			return lo - x
		}
		if x > hi {
			return x - hi
		}
		return 0
	}
	dx, dy, dz := outside(b.lo.X, p.X, b.hi.X), outside(b.lo.Y, p.Y, b.hi.Y), outside(b.lo.Z, p.Z, b.hi.Z)
	if d := math.Sqrt(dx*dx+dy*dy+dz*dz) * (1 - 1e-12); d <= math.MaxFloat64 {
		return d
	}
	return 0 // the squares overflowed
}

func newBoxTree(points []problem.Point, vertex []int32) *boxTree {
	t := &boxTree{points: make([]problem.Point, len(vertex)), hub: -1, leaves: 1}
	for t.leaves*leafCities < len(vertex) {
		t.leaves *= 2
	}
	inf := math.Inf(1)
	t.boxes = make([]box, 2*t.leaves)
	for k := range t.boxes {
		t.boxes[k] = box{problem.Point{X: inf, Y: inf, Z: inf}, problem.Point{X: -inf, Y: -inf, Z: -inf}}
	}
	for city, v := range vertex {
		if int(v) >= len(points) {
			t.hub = int32(city)
			continue
		}
		t.points[city] = points[v]
		leaf := &t.boxes[t.leaves+city/leafCities]
		*leaf = leaf.join(box{points[v], points[v]})
	}
	for k := t.leaves - 1; k > 0; k-- {
		t.boxes[k] = t.boxes[2*k].join(t.boxes[2*k+1])
	}
	return t
}

// maxima returns, by box, the greatest value of a city in it.
func (t *boxTree) maxima(dst, values []int64) []int64 {
	dst = dst[:0]
	for range t.boxes {
		dst = append(dst, math.MinInt64/4)
	}
	for city, value := range values {
		k := t.leaves + city/leafCities
		dst[k] = max(dst[k], value)
	}
	for k := t.leaves - 1; k > 0; k-- {
		dst[k] = max(dst[2*k], dst[2*k+1])
	}
	return dst
}
