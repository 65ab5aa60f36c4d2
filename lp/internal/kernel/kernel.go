// Package kernel holds the inner loops of the simplex. None branches on its
// data more than now and then, because the sparse vectors of a basis are so
// short that mispredicted loop ends would cost more than the arithmetic.
//
// Each loop has a portable form, in this file, and an AVX2 form that gives the
// same bits: neither fuses a product with a sum, and both add in one order.
// The AVX2 forms do not check indices.
package kernel

import "math"

// An Entry is the element at index At of the sparse vector number Of.
type Entry struct {
	Of, At int32
	Value  float64
}

// A Pair holds one element of two vectors that are processed together.
type Pair [2]float64

// An Octet holds one element of eight vectors, at low precision.
type Octet [8]float32

// Basics holds the basic variables by slot. All slices have the same length.
type Basics struct {
	X, Lower, Upper []float64
	Weight          []float64 // dual steepest edge
	Score           []float32 // squared infeasibility over weight
}

// A Step is the effect of a pivot on a basic variable whose entries in the
// entering column and in B⁻¹ρ are a and τ.
type Step struct {
	Length        float64 // x falls by Length·a
	Square, Cross float64 // the weight rises by a·(Square·a + Cross·τ)
	MinWeight     float64
	Tolerance     float64 // the greatest infeasibility that scores zero
}

// leastScore keeps the score of an infeasible variable from rounding to zero.
const leastScore = 1e-30

// Rate sets the score of slot k.
func (b *Basics) Rate(k int, tolerance float64) {
	below, above := b.Lower[k]-b.X[k], b.X[k]-b.Upper[k]
	b.Score[k] = 0
	if below > tolerance || above > tolerance {
		excess := max(below, above)
		b.Score[k] = float32(excess*excess/b.Weight[k] + leastScore)
	}
}

// Move applies the step to slot k, for which (a, τ) is scale times p.
func (b *Basics) Move(k int, p Pair, scale float64, s *Step) {
	a, tau := p[0]*scale, p[1]*scale
	b.X[k] -= float64(s.Length * a)
	weight := b.Weight[k] + float64(a*(float64(s.Square*a)+float64(s.Cross*tau)))
	if !(weight > s.MinWeight) {
		weight = s.MinWeight
	}
	b.Weight[k] = weight
	b.Rate(k, s.Tolerance)
}

func scatter(dst, src []float64, entries []Entry) {
	for _, e := range entries {
		dst[e.At] += float64(e.Value * src[e.Of])
	}
}

func gatherBack(y []float64, entries []Entry) {
	for k := len(entries) - 1; k >= 0; k-- {
		e := entries[k]
		y[e.Of] += float64(e.Value * y[e.At])
	}
}

func scatterPairs(x []Pair, entries []Entry) {
	for _, e := range entries {
		from, to := &x[e.Of], &x[e.At]
		to[0] += float64(e.Value * from[0])
		to[1] += float64(e.Value * from[1])
	}
}

func gatherOctets(y []Octet, entries []Entry) {
	for k := len(entries) - 1; k >= 0; k-- {
		e := entries[k]
		value, to := float32(e.Value), &y[e.Of]
		for lane, v := range &y[e.At] {
			to[lane] += float32(value * v)
		}
	}
}

func sumSquares(sum *Octet, y []Octet) {
	*sum = Octet{}
	for k := range y {
		for lane, v := range &y[k] {
			sum[lane] += float32(v * v)
		}
	}
	clear(y)
}

func dot(y []float64, entries []Entry) float64 {
	var even, odd float64
	for ; len(entries) >= 2; entries = entries[2:] {
		even += float64(entries[0].Value * y[entries[0].At])
		odd += float64(entries[1].Value * y[entries[1].At])
	}
	for _, e := range entries {
		even += float64(e.Value * y[e.At])
	}
	return even + odd
}

func dotPairs(sum *Pair, x []Pair, entries []Entry) {
	var part [2]Pair
	for k, e := range entries {
		part[k&1][0] += float64(e.Value * x[e.At][0])
		part[k&1][1] += float64(e.Value * x[e.At][1])
	}
	*sum = Pair{part[0][0] + part[1][0], part[0][1] + part[1][1]}
}

func clean(y []float64, x []Pair, tolerance float64) (squares float64, count int) {
	var part [4]float64
	for k, v := range y {
		if math.Abs(v) > tolerance {
			count++
		} else {
			v = 0
		}
		y[k], x[k] = v, Pair{0, v}
		part[k&3] += float64(v * v)
	}
	return (part[0] + part[2]) + (part[1] + part[3]), count
}

func pack(dst []Entry, x []Pair, tolerance float64) (count int) {
	for k := range x {
		if math.Abs(x[k][0]) > tolerance {
			dst[count] = Entry{At: int32(k), Value: x[k][0]}
			count++
		}
	}
	return count
}

func moveAll(b *Basics, x []Pair, scale []float64, s *Step) {
	for k := range x {
		b.Move(k, x[k], scale[k], s)
	}
	clear(x)
}

func argMax(scores []float32) int {
	best, most := -1, uint32(0)
	for k, score := range scores {
		if bits := math.Float32bits(score); bits > most {
			best, most = k, bits
		}
	}
	return best
}

func nextBreakpoint(alpha, d, direction []float64, sign, bound, least float64) int {
	d, direction = d[:len(alpha)], direction[:len(alpha)]
	for k, a := range alpha {
		if a *= sign * direction[k]; direction[k]*d[k] < bound*a && a > least {
			return k
		}
	}
	return len(alpha)
}

func drain(d, alpha []float64, step float64) {
	d = d[:len(alpha)]
	for k, a := range alpha {
		d[k] -= float64(step * a)
	}
	clear(alpha)
}
