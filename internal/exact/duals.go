package exact

import (
	"math"

	"github.com/tourcut/tourcut/internal/buffer"
	"github.com/tourcut/tourcut/internal/ineq"
)

// Fixed-point duals have up to maxShift fractional bits. A cost then stays
// within 2⁶¹, and maxLoad keeps what the duals add to it within 2⁶¹ as well.
const (
	maxShift = 20
	maxLoad  = 1 << 59
)

// A weightedCut is a row with a dual that is not zero.
type weightedCut struct {
	cut  *ineq.Cut
	rhs  int
	dual int64
}

// duals are multipliers in units of 2^−shift: π for the degree equations and y
// for the rows μᵢ·x ≥ rhsᵢ. With the reduced costs
//
//	r(u,v) = c(u,v) − π(u) − π(v) − Σᵢ yᵢ·μᵢ(u,v),
//
// every tour x of the subproblem costs at least 2Σπ + Σ yᵢ·rhsᵢ + Σ r(e)·x(e).
// That holds for any π and any y ≥ 0 (of either sign on an equation), so
// rounding and LP errors can weaken a bound but never make it false. A ray
// takes c as zero; a positive bound then shows that there is no tour at all.
type duals struct {
	ray   bool
	shift uint
	pi    []int64
	cuts  []weightedCut
}

// roundDuals converts the LP's duals, or its Farkas ray. It returns nil if they
// are too large for 64 bits.
func (r *relaxation) roundDuals(y []float64, ray bool) *duals {
	n, scale := r.g.n, 1.0 // a ray is brought to a size that rounds well
	if ray {
		largest := 0.0
		for _, value := range y {
			largest = max(largest, math.Abs(value))
		}
		scale = 1024 / largest
	}
	// load bounds |π(v)| + Σ |y|·depth(v) for every city, and each |y|·rhs.
	load := 0.0
	for v, value := range y[:n] {
		load = max(load, math.Abs(value*scale)+math.Abs(r.costs.potential[v]))
	}
	for i, row := range r.rows {
		load += math.Abs(y[n+i]*scale) * float64(row.rhs()+row.maxShift)
	}
	if !(load < maxLoad) {
		return nil
	}
	d := &duals{ray: ray, shift: maxShift, pi: make([]int64, n)}
	for math.Ldexp(load, int(d.shift)) >= maxLoad {
		d.shift--
	}
	one := math.Ldexp(1, int(d.shift))
	for v := range d.pi {
		d.pi[v] = int64(math.Round(y[v] * scale * one))
		if !ray {
			d.pi[v] += int64(math.Round(r.costs.potential[v] * one))
		}
	}
	for i, row := range r.rows {
		dual := int64(math.Round(y[n+i] * scale * one))
		if dual == 0 || dual < 0 && row.sense != exactlyTwo {
			continue
		}
		d.cuts = append(d.cuts, weightedCut{row.cut, row.rhs(), dual})
		for _, s := range row.shifts {
			d.pi[s.city] += dual * int64(s.times)
		}
	}
	return d
}

// constant returns 2Σπ + Σ y·rhs.
func (d *duals) constant() (sum wide) {
	for _, pi := range d.pi {
		sum.add(2 * pi)
	}
	for _, c := range d.cuts {
		sum.add(c.dual * int64(c.rhs))
	}
	return sum
}

// A member says where a city lies in one weighted cut.
type member struct {
	label ineq.Label
	cut   int32
	depth int32
}

// A costTable computes exact reduced costs. It charges each city for all the
// sets that hold it, and refunds an edge for the cuts that label both its ends.
type costTable struct {
	*duals
	charge  []int64 // by city: π + Σ y·depth
	reach   []int64 // the same over y > 0 alone, so r(u,v) ≥ c − reach(u) − reach(v)
	first   []int32 // by city, into members
	members []member
	placed  []placedMember

	focus  int32
	facing []member // by cut: the focus city's member, or zero
	canvas ineq.Canvas
	work   int64
}

type placedMember struct {
	member
	city int32
}

func (t *costTable) load(d *duals) {
	n := len(d.pi)
	t.duals, t.focus = d, -1
	t.charge, t.reach = append(t.charge[:0], d.pi...), append(t.reach[:0], d.pi...)
	t.first, t.placed = buffer.Zeroed(t.first, n+1), t.placed[:0]
	t.facing = buffer.Zeroed(t.facing, len(d.cuts))
	for i, c := range d.cuts {
		t.canvas.Paint(c.cut, n)
		for _, v := range t.canvas.Touched {
			label := t.canvas.Label[v]
			depth := int64(t.canvas.Depth(label))
			t.charge[v] += c.dual * depth
			t.reach[v] += max(c.dual, 0) * depth
			t.first[v]++
			t.placed = append(t.placed, placedMember{member{label, int32(i), int32(depth)}, v})
		}
	}
	for v := range n {
		t.first[v+1] += t.first[v]
	}
	t.members = buffer.Sized(t.members, len(t.placed))
	for _, p := range t.placed {
		t.first[p.city]--
		t.members[t.first[p.city]] = p.member
	}
	t.work += int64(12*len(t.placed) + 5*n)
}

func (t *costTable) membersOf(v int32) []member { return t.members[t.first[v]:t.first[v+1]] }

// scaled returns a cost in the duals' units.
func (t *costTable) scaled(cost int64) int64 {
	if t.ray {
		return 0
	}
	return cost << t.shift
}

// reduced returns r(u,v). It is quickest when successive calls share u.
func (t *costTable) reduced(u, v int32, cost int64) int64 {
	if u != t.focus {
		if t.focus >= 0 {
			for _, m := range t.membersOf(t.focus) {
				t.facing[m.cut].depth = 0
			}
		}
		for _, m := range t.membersOf(u) {
			t.facing[m.cut] = m
		}
		t.focus = u
	}
	r := t.scaled(cost) - t.charge[u] - t.charge[v]
	members := t.membersOf(v)
	for k := range members {
		m := &members[k]
		if own := &t.facing[m.cut]; own.depth != 0 {
			c := &t.cuts[m.cut]
			r += c.dual * int64(int(own.depth+m.depth)-c.cut.Coefficient(own.label, m.label))
		}
	}
	t.work += int64(10 + 3*len(members))
	return r
}
