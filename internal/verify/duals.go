package verify

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"

	"github.com/tourcut/tourcut/internal/problem"
)

// A scaled cost and the multipliers at either end of an edge each stay within
// maxLoad, so no reduced cost overflows.
const (
	maxShift = 20
	maxLoad  = problem.MaxCost << maxShift
	_        = 3 * maxLoad // does not compile if it could
)

// duals are one step's multipliers in units of 2^−shift: π for the equations
// x(δ(v)) = 2 and y for the cuts μ·x ≥ rhs. With the reduced costs
//
//	r(u,v) = c(u,v) − π(u) − π(v) − Σ y·μ(u,v),
//
// a tour x costs 2Σπ + Σ y·μ·x + r·x. As y ≥ 0 except on equations, that is at
// least the sum 2Σπ + Σ y·rhs + Σ_forced r + Σ_free min(0, r).
type duals struct {
	shift    uint
	unit     int64 // what a cost is multiplied by: 2^shift, or zero in a ray
	constant wide  // 2Σπ + Σ y·rhs
	rows     []row
	vertices []vertex
	parts    []part

	focus int32 // the vertex whose labels the rows are facing

	sides map[int32]side // of the node's cuts
	used  map[edge]side  // of its edges, where up means forced
}

type row struct {
	cut    cut
	y      int64
	facing label
}

// A vertex sums y·depth over the cuts, where depth is the coefficient of an
// edge from it to a vertex in none of the cut's sets.
type vertex struct {
	charge int64   // π + Σ y·depth
	reach  int64   // π + Σ max(y, 0)·depth, so r(u,v) ≥ c(u,v) − reach(u) − reach(v)
	load   int64   // |π| + Σ |y|·depth
	parts  []int32 // those that hold the vertex, at most one for each row
}

// A part is the label of one run of a row's cut.
type part struct {
	label
	row int32
}

func (c *checker) readDuals(n *node, ray bool) {
	if c.shift, c.unit = 0, 0; !ray {
		c.shift = uint(c.number("the shift", 0, maxShift))
		c.unit = 1 << c.shift
	}
	c.constant, c.rows, c.parts, c.focus = wide{}, c.rows[:0], c.parts[:0], -1
	for v := range c.vertices {
		pi := c.number("a vertex's multiplier", -maxLoad, maxLoad)
		c.vertices[v] = vertex{charge: pi, reach: pi, load: max(pi, -pi), parts: c.vertices[v].parts[:0]}
		c.constant.add(2 * pi)
	}
	c.gather(n)
	for range c.index("the number of cuts", math.MaxInt32) {
		id := c.index("a cut", len(c.cuts))
		rhs := c.cuts[id].rhs
		side := c.sides[id]
		if side == up {
			rhs = 4
		}
		y := c.number("a cut's multiplier", -maxLoad/rhs, maxLoad/rhs)
		if y < 0 && side != down {
			c.refuse("cut %d is an inequality here, but its multiplier %d is negative", id, y)
		}
		c.constant.add(y * rhs)
		c.addRow(&c.cuts[id], y)
	}
}

// gather collects a node's decisions. Opposite ones on the same set or edge
// leave no tour, so either would be sound; the later one counts.
func (d *duals) gather(n *node) {
	clear(d.sides)
	clear(d.used)
	for at := n.setSide; at != nil; at = at.earlier {
		d.sides[at.cut] = cmp.Or(d.sides[at.cut], at.side)
	}
	for at := n.edgeSide; at != nil; at = at.earlier {
		d.used[at.edge] = cmp.Or(d.used[at.edge], at.side)
	}
	for _, e := range n.live.forced {
		d.used[e] = cmp.Or(d.used[e], up)
	}
}

// addRow spreads a cut over the vertices. No depth exceeds rhs, so |y·depth| ≤ maxLoad.
func (c *checker) addRow(k *cut, y int64) {
	c.poll()
	for r := range k.runs {
		weight, index := y*k.coefficient(r.label, label{}), int32(len(c.parts))
		if index == math.MaxInt32 {
			c.refuse("the cuts have too many intervals")
		}
		c.parts = push(c, c.parts, part{r.label, int32(len(c.rows))}, 32)
		for at := r.lo; at < r.hi; at++ {
			v := &c.vertices[at]
			if v.load += max(weight, -weight); v.load > maxLoad {
				c.refuse("the multipliers at position %d are too large for 64 bits", at)
			}
			v.charge += weight
			v.reach += max(weight, 0)
			v.parts = push(c, v.parts, index, 4)
		}
	}
	c.rows = push(c, c.rows, row{cut: *k, y: y}, 88)
}

// push appends an item of the given size, and accounts for the list's growth.
func push[T any](c *checker, list []T, item T, size int) []T {
	if len(list) == cap(list) {
		c.take(size * (len(list) + 1))
		list = append(make([]T, 0, 2*len(list)+1), list...)
	}
	return append(list, item)
}

// reduced returns r(e). The charges are right for each cut whose sets miss an
// end of e, and the loop corrects the others. Calls that share e.u are quicker.
func (d *duals) reduced(e edge, cost int64) int64 {
	u, v := &d.vertices[e.u], &d.vertices[e.v]
	if d.focus != e.u {
		if d.focus >= 0 {
			for _, k := range d.vertices[d.focus].parts {
				d.rows[d.parts[k].row].facing = label{}
			}
		}
		for _, k := range u.parts {
			d.rows[d.parts[k].row].facing = d.parts[k].label
		}
		d.focus = e.u
	}
	r := cost*d.unit - u.charge - v.charge
	for _, k := range v.parts {
		p := &d.parts[k]
		if row := &d.rows[p.row]; row.facing != (label{}) {
			mu := row.cut.coefficient
			r += row.y * (mu(row.facing, label{}) + mu(p.label, label{}) - mu(row.facing, p.label))
		}
	}
	return r
}

// visitLive visits, once each, a node's forced edges and its free edges with r ≤ limit.
func (c *checker) visitLive(n *node, limit int64, visit func(e edge, reduced int64, forced bool)) {
	try := func(e edge, forced bool) {
		cost := c.cost(e)
		if cost == problem.Absent {
			return
		}
		if max(cost, -cost) > problem.MaxCost {
			c.refuse("the cost %d is too large for 64 bits", cost)
		}
		if forced {
			visit(e, c.reduced(e, cost), true)
		} else if cost*c.unit-c.vertices[e.u].reach-c.vertices[e.v].reach <= limit {
			if r := c.reduced(e, cost); r <= limit && c.used[e] == undecided {
				visit(e, r, false)
			}
		}
	}
	for e, side := range c.used {
		if side == up {
			try(e, true)
		}
	}
	for _, e := range n.live.free {
		try(e, false)
	}
	for u, size := int32(0), int32(len(c.vertex)); n.live.all && u < size; u++ {
		c.poll()
		for v := u + 1; v < size; v++ {
			try(edge{u, v}, false)
		}
	}
}

// sum returns the least that a tour of the node can cost, in the duals' units.
func (c *checker) sum(n *node) wide {
	sum := c.constant
	c.visitLive(n, -1, func(_ edge, reduced int64, _ bool) { sum.add(reduced) })
	return sum
}

// A wide is a signed 128-bit sum, which 2⁶³ terms of 64 bits cannot overflow.
type wide struct {
	high int64
	low  uint64
}

func (w *wide) add(x int64) {
	low, carry := bits.Add64(w.low, uint64(x), 0)
	w.high, w.low = w.high+x>>63+int64(carry), low
}

func (w wide) big() *big.Int {
	x := big.NewInt(w.high)
	return x.Lsh(x, 64).Add(x, new(big.Int).SetUint64(w.low))
}

// ceil returns ⌈w / 2^shift⌉, clamped.
func (w wide) ceil(shift uint) int64 {
	x := w.big()
	return clamp(x.Neg(x).Rsh(x, shift).Neg(x))
}

// below returns cost·2^shift − w, clamped.
func (w wide) below(cost int64, shift uint) int64 {
	x := big.NewInt(cost)
	return clamp(x.Lsh(x, shift).Sub(x, w.big()))
}

// clamp moves x strictly between noBound and noTour. Both lie beyond every
// reduced cost and every tour's cost, so no comparison with those changes.
func clamp(x *big.Int) int64 {
	if x.IsInt64() {
		return max(noBound+1, min(x.Int64(), noTour-1))
	}
	return int64(x.Sign()) * (noTour - 1)
}
