package lp

import (
	"math"

	"github.com/tourcut/tourcut/lp/internal/lu"
)

// All scale factors are powers of two, so scaling loses no precision.
const (
	wellScaled    = 16 // magnitudes within this factor of 1 need no scaling
	maxScale      = 1 << 30
	scalingPasses = 4

	// Large costs are often integers whose last unit matters. They are divided by
	// at most 2^unitBits, which keeps dualTol far below that unit, unless their
	// mean would stay above 2^largeCostBits and drown dualTol in rounding.
	unitBits      = 18
	largeCostBits = 22
)

// extent is the range of some magnitudes.
type extent struct{ least, most float64 }

func (e *extent) add(v float64) {
	v = math.Abs(v)
	if v > e.most {
		e.most = v
	}
	if v < e.least || e.least == 0 {
		e.least = v
	}
}

func extentOf(entries []lu.Entry) (span extent) {
	for _, e := range entries {
		span.add(e.Value)
	}
	return span
}

func (e extent) nearOne() bool {
	return e.most == 0 || e.least >= 1.0/wellScaled && e.most <= wellScaled
}

// middle returns the geometric mean of the ends.
func (e extent) middle() float64 {
	if e.most == 0 {
		return 1
	}
	return math.Sqrt(e.least) * math.Sqrt(e.most)
}

// powerOfTwo rounds a scale factor.
func powerOfTwo(v float64) float64 {
	_, exp := math.Frexp(min(max(v, 1.0/maxScale), maxScale) * math.Sqrt2)
	return math.Ldexp(1, exp-1)
}

// scaleMatrix brings the coefficients near 1 by dividing rows and columns in
// turn by their geometric middles, and at last each row by its largest entry.
func (s *Solver) scaleMatrix() {
	rows := &s.a.rows
	if extentOf(rows.Entries).nearOne() {
		return
	}
	colScale, rowScale := s.scale[:s.n], s.scale[s.n:]
	rowExtent := func(i int) (span extent) {
		for _, e := range rows.Vector(i) {
			span.add(e.Value * colScale[e.At])
		}
		return span
	}
	cols := make([]extent, s.n)
	for range scalingPasses {
		clear(cols)
		for i := range rowScale {
			factor := 1 / rowExtent(i).middle()
			for _, e := range rows.Vector(i) {
				cols[e.At].add(e.Value * factor)
			}
		}
		for j, e := range cols {
			colScale[j] = powerOfTwo(1 / e.middle())
		}
	}
	for i := range rowScale {
		if most := rowExtent(i).most; most > 0 {
			rowScale[i] = powerOfTwo(most)
		}
	}
	for k, e := range rows.Entries {
		rows.Entries[k].Value *= colScale[e.At] / rowScale[e.Of]
	}
}

// fit scales the entries of a new row or column, unless they are near 1
// already, and returns the divisor.
func fit(entries []lu.Entry) float64 {
	most := extentOf(entries).most
	if (extent{most, most}).nearOne() {
		return 1
	}
	divisor := powerOfTwo(most)
	for k := range entries {
		entries[k].Value /= divisor
	}
	return divisor
}

// scaleCosts brings the geometric mean of the costs near 1, which a few huge
// ones do not upset, and sets the costs in use.
func (s *Solver) scaleCosts() {
	sum, count := 0, 0
	for j, c := range s.cost[:s.n] {
		if c != 0 {
			sum += int(math.Float64bits(c*s.scale[j])>>52&0x7ff) - 1023
			count++
		}
	}
	exponent := sum / max(count, 1)
	scale := math.Ldexp(1, -max(min(exponent, unitBits), exponent-largeCostBits, -900))
	if s.costScale != 0 && scale != s.costScale {
		ratio := scale / s.costScale
		for j := range s.d {
			s.d[j] *= ratio
		}
	}
	s.costScale = scale
	s.resetCosts()
}

// resetCosts removes all shifts from the costs in use.
func (s *Solver) resetCosts() {
	factor := s.sense * s.costScale
	for j, c := range s.cost {
		s.c[j] = c * s.scale[j] * factor
	}
	s.shifted, s.dualOK = false, false
}
