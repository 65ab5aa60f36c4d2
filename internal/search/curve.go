package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/tourcut/tourcut/internal/problem"
)

// curveOrder sorts points along a Hilbert curve over their two widest axes.
// Equal points come out next to each other.
func curveOrder(points []problem.Point) []int32 {
	order := identity(len(points))
	sortAlongCurve(points, order, 0)
	return order
}

func sortAlongCurve(points []problem.Point, order []int32, depth int) {
	const fewPoints, maxDepth = 8, 4
	if len(order) <= fewPoints || depth == maxDepth {
		slices.SortFunc(order, func(a, b int32) int {
			p, q := points[a], points[b]
			return cmp.Or(cmp.Compare(p.X, q.X), cmp.Compare(p.Y, q.Y), cmp.Compare(p.Z, q.Z), cmp.Compare(a, b))
		})
		return
	}
	inf := math.Inf(1)
	low, high := [3]float64{inf, inf, inf}, [3]float64{-inf, -inf, -inf}
	for _, city := range order {
		p := points[city]
		for axis, v := range [3]float64{p.X, p.Y, p.Z} {
			low[axis], high[axis] = min(low[axis], v), max(high[axis], v)
		}
	}
	axes := []int{0, 1, 2}
	slices.SortStableFunc(axes, func(a, b int) int { return cmp.Compare(high[b]-low[b], high[a]-low[a]) })
	x, y := axes[0], axes[1]
	width := high[x] - low[x]
	if width == 0 {
		return
	}
	keys := make([]uint64, len(order))
	for i, city := range order {
		p := points[city]
		at := [3]float64{p.X, p.Y, p.Z}
		cell := hilbertIndex(uint32((at[x]-low[x])/width*math.MaxUint16), uint32((at[y]-low[y])/width*math.MaxUint16))
		keys[i] = uint64(cell)<<32 | uint64(city)
	}
	sortByHighWord(keys, nil)
	begin := 0
	for i, key := range keys {
		order[i] = int32(uint32(key))
		if i+1 == len(keys) || keys[i+1]>>32 != key>>32 {
			if i > begin {
				sortAlongCurve(points, order[begin:i+1], depth+1) // a crowded cell
			}
			begin = i + 1
		}
	}
}

// hilbertIndex returns the place of a cell of the 2¹⁶ × 2¹⁶ grid on the curve.
func hilbertIndex(x, y uint32) uint32 {
	index := uint32(0)
	for bit := 15; bit >= 0; bit-- {
		right, up := x>>bit&1, y>>bit&1
		index = index<<2 | (3 * right) ^ up
		mirror := -(right &^ up) // all ones in the lower right quarter
		swap := (x ^ y) & (up - 1)
		x, y = x^mirror^swap, y^mirror^swap
	}
	return index
}

// sortByHighWord sorts keys by their upper 32 bits, and by the lower ones too
// if those increase to begin with. It returns its buffer, for reuse.
func sortByHighWord(keys, buffer []uint64) []uint64 {
	if len(keys) < 128 {
		slices.Sort(keys)
		return buffer
	}
	from, to := keys, resized(buffer, len(keys))
	for shift := 32; shift < 64; shift += 8 {
		var starts [256]int
		for _, key := range from {
			starts[byte(key>>shift)]++
		}
		sum := 0
		for digit, count := range starts {
			starts[digit], sum = sum, sum+count
		}
		for _, key := range from {
			to[starts[byte(key>>shift)]] = key
			starts[byte(key>>shift)]++
		}
		from, to = to, from
	}
	return to
}

// withoutCopies drops all but two of the cities at any one point, which would
// otherwise fill each other's candidate lists. Two stay because rounded costs
// can make a second visit pay. The dropped are listed under a city that stays.
func withoutCopies(p *problem.Problem, order []int32) (kept []int32, copies map[int32][]int32) {
	if p.Sparse {
		return order, nil
	}
	pinned := make([]bool, p.N)
	for _, e := range p.Fixed {
		pinned[e.U], pinned[e.V] = true, true
	}
	kept = order[:0]
	left, run, host := len(order), 0, noNode
	for _, city := range order {
		switch {
		case pinned[city]:
		case host == noNode || p.Points[city] != p.Points[host]:
			run, host = 1, city
		case run < 2 || left <= enumerationLimit+1:
			run, host = run+1, city
		default:
			if copies == nil {
				copies = map[int32][]int32{}
			}
			copies[host] = append(copies[host], city)
			left--
			continue
		}
		kept = append(kept, city)
	}
	return kept, copies
}
