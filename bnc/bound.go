package bnc

import (
	"math"
	"slices"
)

// A wide number is the unevaluated sum hi + lo. Sums of products in it are as
// good as if made in twice the precision (Ogita, Rump and Oishi, 2005).
type wide struct{ hi, lo float64 }

func (w *wide) addProduct(a, b float64) {
	product := float64(a * b) // the conversion forbids fusing with the sum
	sum := w.hi + product
	part := sum - w.hi
	w.lo += (w.hi - (sum - part)) + (product - part) + math.FMA(a, b, -product)
	w.hi = sum
}

// A dualBound is what multipliers y on the rows prove about a domain:
//
//	cᵀx = yᵀAx + dᵀx ≥ Σᵢ min y(i)·side(i) + Σⱼ min d(j)·bound(j),  d = c − Aᵀy.
//
// That holds for any y, so errors in y can weaken the bound but not falsify it.
type dualBound struct {
	value   float64
	reduced []float64 // d, by column
	sums    []wide
}

// prove evaluates the bound for the costs times weight. With a weight of zero,
// a positive value proves that the domain holds no solution.
func (b *dualBound) prove(m *reduction, d *domain, rows []*row, y []float64, weight float64) {
	n := len(m.cost)
	b.sums, b.reduced = slices.Grow(b.sums[:0], n)[:n], slices.Grow(b.reduced[:0], n)[:n]
	for j, c := range m.cost {
		b.sums[j] = wide{hi: weight * c}
	}
	total, largest := wide{hi: weight * m.offset}, 1.0
	for i, r := range rows {
		if y[i] == 0 {
			continue
		}
		side := r.lower
		if y[i] < 0 {
			side = r.upper
		}
		if !finite(side) {
			continue
		}
		total.addProduct(y[i], side)
		largest = max(largest, math.Abs(y[i])*(r.norm+math.Abs(side)))
		for k, j := range r.index {
			b.sums[j].addProduct(-y[i], r.value[k])
		}
	}
	for j, sum := range b.sums {
		b.reduced[j] = sum.hi + sum.lo
		at := d.lower[j]
		if b.reduced[j] < 0 {
			at = d.upper[j]
		}
		if at != 0 {
			total.addProduct(sum.hi, at)
			total.addProduct(sum.lo, at)
		}
	}
	// The margin is some 10¹⁰ times the rounding error of one wide operation.
	b.value = math.Nextafter(total.hi+total.lo-1e-22*largest-zeroTol, math.Inf(-1))
	if math.IsNaN(b.value) {
		b.value = math.Inf(-1)
	}
}

// fixings appends the bounds on integer columns beyond which the reduced costs
// alone lift the dual bound over target. lower and upper are those that the
// bound was proved for.
func (b *dualBound) fixings(dst []change, integer []bool, lower, upper []float64, target float64) []change {
	room := (target - b.value) * (1 + zeroTol)
	if !finite(room) || room < 0 {
		return dst
	}
	for j, d := range b.reduced {
		if !(math.Abs(d)*(upper[j]-lower[j]) > room) || !integer[j] || math.Abs(d) < feasibleTol {
			continue
		}
		steps := math.Floor(room/math.Abs(d) + integerTol)
		c := change{int32(j), true, lower[j] + steps}
		if d < 0 {
			c = change{int32(j), false, upper[j] - steps}
		}
		if finite(c.value) && steps < upper[j]-lower[j] {
			dst = append(dst, c)
		}
	}
	return dst
}
