package problem

import (
	"math"

	"github.com/tourcut/tourcut/tsplib"
)

// Tolerance is the relative distance between a real length and its bound within
// which the length is called optimal.
const Tolerance = 1e-6

// A scaling turns distances into costs: cost = ⌊factor · distance⌋, at most ceiling.
//
// A tour of n edges loses less than n/factor to rounding. With L a lower
// estimate of the optimum, a factor of at least 2n/(Tolerance·L) keeps that
// within half the tolerance, and Slack takes most of the rest.
type scaling struct {
	factor    float64
	decimal   bool    // factor is a power of ten that makes every ordinary distance whole
	roundedUp float64 // the most by which a cost exceeds factor · distance
	signed    bool    // some distance is negative

	// Distances of standIn or more, if it is not zero, are too large to scale.
	// They cost ceiling, or are Absent if dropped is set. All others cost
	// between lowest and highest.
	standIn                  float64
	dropped                  bool
	ceiling, lowest, highest int64
}

func (s *scaling) cost(d float64) int64 {
	switch {
	case d > math.MaxFloat64:
		return Absent
	case s.standIn != 0 && d >= s.standIn:
		if s.dropped {
			return Absent
		}
		return s.ceiling
	case s.decimal:
		return int64(math.Round(d * s.factor))
	}
	return int64(math.Floor(d * s.factor))
}

// costLimit is the largest cost, such that no tour's sum nears overflow.
func (r *Reduction) costLimit() float64 { return float64(min(MaxCost, 1<<62/int64(r.Problem.N))) - 1 }

// powerOfTwo returns the largest power of two that is at most x, within 2^±1000.
func powerOfTwo(x float64) float64 {
	_, exponent := math.Frexp(max(0x1p-1000, min(x, 0x1p1000)))
	return math.Ldexp(1, exponent-1)
}

// wantedFactor is the least power of two that resolves tours no shorter than least.
func (r *Reduction) wantedFactor(least float64) float64 {
	return powerOfTwo(4 * float64(r.Problem.N) / Tolerance / least)
}

func (r *Reduction) setSlack(least float64) {
	slack := float64(0.9*Tolerance*least*r.factor) - float64(r.Problem.N)
	r.Slack = int64(max(0, min(slack, 8*float64(r.Problem.N))))
}

func (r *Reduction) scaleGeometry() {
	inst, n := r.Instance, r.Instance.Size()
	r.factor = 1
	if inst.Metric() == tsplib.Geo {
		return
	}
	reach, magnitude := 0.0, 1.0 // no two cities are more than 2·reach apart
	for i, at := range inst.Points() {
		reach = max(reach, inst.Distance(0, i))
		magnitude = max(magnitude, math.Abs(at.X), math.Abs(at.Y), math.Abs(at.Z))
	}
	if reach == 0 || inst.Integral() && 2*reach+2 <= r.costLimit() {
		return
	}
	if inst.Integral() && r.diagonal()+1 <= r.costLimit() {
		return
	}
	// By the triangle inequality, a route is no shorter than one through a sample.
	const sample = 512
	stride := (n + sample - 1) / sample
	least := max(reach, spanningTree((n+stride-1)/stride, func(i, j int) float64 {
		return inst.Distance(i*stride, j*stride)
	}))
	r.factor = min(r.wantedFactor(least), powerOfTwo(r.costLimit()/(2.001*reach)), powerOfTwo(0x1p980/magnitude))
	r.setSlack(least)
}

// diagonal returns the distance between opposite corners of the box around the
// cities, which no distance in the plane or in space exceeds.
func (r *Reduction) diagonal() float64 {
	points := r.Instance.Points()
	low, high := points[0], points[0]
	for _, at := range points {
		low = tsplib.Point{X: min(low.X, at.X), Y: min(low.Y, at.Y), Z: min(low.Z, at.Z)}
		high = tsplib.Point{X: max(high.X, at.X), Y: max(high.Y, at.Y), Z: max(high.Z, at.Z)}
	}
	corners, err := tsplib.FromPoints([]tsplib.Point{low, high}, r.Instance.Metric())
	if err != nil {
		return math.Inf(1)
	}
	return corners.Distance(0, 1)
}

// spanningTree returns the length of a shortest spanning forest (Prim, 1957).
func spanningTree(n int, distance func(i, j int) float64) (length float64) {
	outside, nearest := make([]int, n), make([]float64, n)
	for k := range outside {
		outside[k], nearest[k] = k, math.Inf(1)
	}
	for best := 0; n > 1; {
		joined := outside[best]
		n--
		outside[best], nearest[best] = outside[n], nearest[n]
		best = 0
		for k, city := range outside[:n] {
			if d := distance(joined, city); d < nearest[k] {
				nearest[k] = d
			}
			if nearest[k] < nearest[best] {
				best = k
			}
		}
		if !math.IsInf(nearest[best], 1) {
			length += nearest[best]
		}
	}
	return length
}

// A split describes the distances on both sides of a threshold.
type split struct {
	low, high float64 // the range of those below it, widened to hold zero
	above     float64 // the least of the others, or +Inf
}

func (r *Reduction) splitAt(threshold float64) split {
	low, high, above := 0.0, 0.0, math.Inf(1)
	for i := range r.Instance.Size() {
		for _, d := range r.Instance.Roads(i) {
			switch {
			case d >= threshold:
				above = min(above, d)
			case d > high:
				high = d
			case d < low:
				low = d
			}
		}
	}
	return split{low, high, above}
}

// scaleWeights chooses the scaling for distances that are listed, and so may be
// negative, or huge numbers that stand for "no road".
func (r *Reduction) scaleWeights() {
	limit, n := r.costLimit(), float64(r.Problem.N)
	all := r.splitAt(math.Inf(1))
	r.factor, r.signed = 1, all.low < 0
	if r.Instance.Integral() && max(all.high, -all.low) <= limit {
		return
	}
	// A top value that dwarfs all others stays out of the estimate: even if a
	// tour must use it, the rest of that tour is to be the shortest.
	ordinary, threshold := all, math.Inf(1)
	if rest := r.splitAt(all.high * (1 - Tolerance/16)); rest.high > rest.low && rest.above > 1024*n*(rest.high-rest.low) {
		ordinary, threshold = rest, rest.above
	}
	least, bottleneck := r.estimate(threshold)
	finest := powerOfTwo(limit / max(bottleneck, -all.low))
	r.factor = min(r.wantedFactor(least), finest)
	if r.signed { // lengths may cancel to almost nothing
		r.factor = min(1024*r.factor, finest, max(r.factor, powerOfTwo(limit/ordinary.high)))
	}
	if factor, ok := r.wholeFactor(least, bottleneck, all.low); ok {
		r.factor, r.decimal = factor, true
	} else if !r.signed {
		r.setSlack(least)
	}
	r.capStandIns(min(threshold, limit/r.factor), least)
}

// wholeFactor looks for a power of ten that turns the distances into costs with
// no loss, as 100 does for prices and 1 for integers beside a stand-in.
func (r *Reduction) wholeFactor(least, bottleneck, low float64) (factor float64, found bool) {
	limit := r.costLimit()
	factor = 1
	for i := 0; i < r.Instance.Size() && !r.Instance.Integral(); i++ {
		for _, d := range r.Instance.Roads(i) {
			for d*factor < limit && math.Round(d*factor)/factor != d {
				if factor *= 10; factor > r.factor || factor > 1e22 {
					return 0, false
				}
			}
		}
	}
	if max(bottleneck, -low)*factor >= limit {
		return 0, false
	}
	// What does not fit must be far beyond either the likely tour or all that does.
	s := r.splitAt(limit / factor)
	return factor, s.above > 1024*least || s.above > float64(r.Problem.N)*(s.high-s.low)
}

// capStandIns gives distances of threshold or more the least cost that still
// outweighs any choice among the others. Where no cost is that large, the
// largest serves if it still dwarfs a likely tour, of length least. Failing that
// too they are dropped, provided that as distances they do outweigh any choice.
func (r *Reduction) capStandIns(threshold, least float64) {
	s := r.splitAt(threshold)
	if math.IsInf(s.above, 1) {
		return
	}
	r.lowest, r.highest = r.cost(s.low), r.cost(s.high)
	outweighs := float64(int64(r.Problem.N)*(r.highest-r.lowest+1) + r.Slack + 1)
	dwarfs := r.costLimit() > 32*max(least*r.factor, float64(r.highest-r.lowest))
	r.dropped = outweighs > r.costLimit() && !dwarfs && s.above*r.factor > outweighs
	r.ceiling = int64(min(outweighs, r.costLimit(), s.above*r.factor))
	r.standIn = s.above
}

// estimate looks at the distances below a threshold. It returns a positive
// length that a route is unlikely to undercut in magnitude (with no negative
// distance, only a route of length zero can), and a distance that a route is
// likely to reach on one of its legs.
func (r *Reduction) estimate(threshold float64) (least, bottleneck float64) {
	inst, n := r.Instance, r.Instance.Size()
	out, in := make([]float64, n), make([]float64, n)
	for i := range n {
		out[i], in[i] = threshold, threshold
	}
	smallest, arcs := math.MaxFloat64, 0
	for i := range n {
		for j, d := range inst.Roads(i) {
			out[i], in[j] = min(out[i], d), min(in[j], d)
			if arcs++; d != 0 {
				smallest = min(smallest, math.Abs(d))
			}
		}
	}
	least, bottleneck = smallest, smallest
	for _, cheapest := range [...][]float64{out, in} {
		var sum, first, second float64 // first and second are the largest terms
		for _, d := range cheapest {
			if d < threshold {
				d = math.Abs(d)
				sum += min(first, d)
				first, second = max(first, d), max(second, min(first, d))
			}
		}
		if !r.Route.Path { // a path leaves one city, and enters one, for nothing
			sum, second = sum+first, first
		}
		least, bottleneck = max(least, sum), max(bottleneck, second)
	}
	for _, e := range inst.Fixed {
		if d := math.Abs(inst.Distance(e.From, e.To)); d < threshold {
			least, bottleneck = max(least, d), max(bottleneck, d)
		}
	}
	if !r.signed && (n <= denseMatrixCities || arcs > n*n/8) {
		least = max(least, spanningTree(n, func(i, j int) float64 {
			d := inst.Distance(i, j)
			if !inst.Symmetric() {
				d = min(d, inst.Distance(j, i))
			}
			if d >= threshold {
				return math.Inf(1)
			}
			return d
		}))
	}
	return least, max(bottleneck, least/float64(n))
}
