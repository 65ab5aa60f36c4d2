package lp

import (
	"math"

	"github.com/tourcut/tourcut/lp/internal/kernel"
)

// survey puts each nonbasic variable on a bound, the one that its reduced cost
// asks for if it has two, and sets the directions. It returns the largest dual
// infeasibility left above the tolerance, and whether any bounds cross.
func (s *Solver) survey(tolerance float64) (worst float64, crossed bool) {
	s.free = s.free[:0]
	for v, state := range s.state {
		lower, upper := s.lower[v], s.upper[v]
		if lower-upper > primalTol {
			crossed = true
		}
		direction := 0.0
		if state != Basic {
			d, x := s.d[v], lower
			hasLower, hasUpper := lower >= -math.MaxFloat64, upper <= math.MaxFloat64
			switch {
			case lower >= upper:
				state = AtLower
			case hasLower && (!hasUpper || d > tolerance || d >= -tolerance && state != AtUpper):
				state, direction = AtLower, 1
			case hasUpper:
				state, direction, x = AtUpper, -1, upper
			default:
				state, direction, x = AtZero, math.Copysign(1, -d), 0
				s.free = append(s.free, int32(v))
			}
			if wrong := -direction * d; wrong > tolerance && wrong > worst {
				worst = wrong
			}
			s.state[v] = state
			if s.x[v] != x {
				s.x[v], s.primalOK = x, false
			}
		}
		s.direction[v] = direction
		if direction != 0 {
			s.price(v)
		}
	}
	s.work += int64(4 * len(s.state))
	return worst, crossed
}

// The values and the duals are corrected until their residual is negligible, or
// was so small before the last correction that only rounding can be left.
const (
	refinements   = 3
	roundingError = 1e-6
)

// computePrimal corrects the basic values by the residual of Ax − r = 0.
func (s *Solver) computePrimal() {
	f := s.factor
	for range refinements {
		s.dense = zeroed(s.dense, s.m)
		kernel.Scatter(s.dense, s.x, s.a.cols.Entries)
		s.work += int64(len(s.a.cols.Entries)/2 + s.m)
		worst := greatest(s.dense)
		if worst <= residualTol {
			break
		}
		for i, r := range s.dense {
			f.X[f.RowSlot[i]][0] = r
		}
		f.Solve()
		for slot, v := range f.Head {
			if v >= 0 {
				s.x[v] -= f.At(slot)
			}
		}
		clear(f.X)
		s.work += int64(2 * s.m)
		if worst <= roundingError {
			break
		}
	}
	s.primalOK = true
}

// greatest returns the greatest magnitude, or NaN if there is one.
func greatest(values []float64) float64 {
	var most uint64
	for _, v := range values {
		most = max(most, math.Float64bits(v)<<1)
	}
	return math.Float64frombits(most >> 1)
}

// computeDuals starts from d = c and subtracts multiples of the rows until the
// basic reduced costs vanish.
func (s *Solver) computeDuals() {
	f, d := s.factor, s.d
	copy(d, s.c)
	s.dense = resized(s.dense, s.m)
	worst := math.Inf(1)
	for range refinements {
		f.SolveTransposed(d)
		for i, slot := range f.RowSlot {
			s.dense[i] = -f.Y[slot]
			d[s.n+i] += f.Y[slot]
		}
		kernel.Scatter(d, s.dense, s.a.rows.Entries)
		s.work += int64(len(s.a.rows.Entries)/2 + 3*s.m)
		if worst <= roundingError {
			break
		}
		worst = 0
		for _, v := range f.Head {
			if v >= 0 && math.Abs(d[v]) > worst {
				worst = math.Abs(d[v])
			}
		}
		if worst <= residualTol {
			break
		}
	}
	for _, v := range f.Head {
		if v >= 0 {
			d[v] = 0
		}
	}
	s.dualOK, s.fixedOK = true, true
}

// addRow adds scale times row i of [A −I] to dst.
func (s *Solver) addRow(dst []float64, i int, scale float64) {
	row := s.a.rows.Vector(i)
	addScaled(dst, row, scale)
	dst[s.n+i] -= scale
	s.work += int64(len(row) + rowCost)
}

// trueObjective returns cᵀx without the shifts.
func (s *Solver) trueObjective() float64 {
	sum := 0.0
	x, scale := s.x[:s.n], s.scale[:s.n]
	for j, c := range s.cost[:s.n] {
		sum += c * scale[j] * x[j]
	}
	return sum * s.sense * s.costScale
}

// loadBasics gathers the basic variables and reports whether they are feasible.
func (s *Solver) loadBasics() (feasible bool) {
	b, slots := &s.basics, len(s.factor.X)
	b.X, b.Lower, b.Upper = resized(b.X, slots), resized(b.Lower, slots), resized(b.Upper, slots)
	b.Weight, b.Score = resized(b.Weight, slots), zeroed(b.Score, slots)
	for slot, v := range s.factor.Head {
		if v >= 0 {
			b.X[slot], b.Lower[slot], b.Upper[slot], b.Weight[slot] = s.x[v], s.lower[v], s.upper[v], s.weight[v]
		} else {
			s.clearBasic(slot)
		}
	}
	for slot := len(s.factor.Head); slot < s.factor.Span(); slot++ {
		s.clearBasic(slot)
	}
	b.MoveAll(s.factor.X[:s.factor.Span()], s.factor.Inverse, &kernel.Step{Tolerance: primalTol}) // for the scores
	s.work += int64(3 * s.m)
	return s.chooseLeaving() < 0
}

// clearBasic makes a slot that holds no variable harmless to the kernels.
func (s *Solver) clearBasic(slot int) {
	b := &s.basics
	b.X[slot], b.Lower[slot], b.Upper[slot], b.Weight[slot], b.Score[slot] = 0, math.Inf(-1), math.Inf(1), 1, 0
}

// storeBasics undoes loadBasics.
func (s *Solver) storeBasics() {
	for slot, v := range s.factor.Head {
		if v >= 0 {
			s.x[v], s.weight[v] = s.basics.X[slot], s.basics.Weight[slot]
		}
	}
	s.work += int64(s.m)
}

// refactorize renews the factors, values and duals in the middle of a simplex
// run. It reports false if the basis had to be repaired.
func (s *Solver) refactorize() bool {
	s.storeBasics()
	intact := s.factorize()
	if intact {
		s.computePrimal()
		s.computeDuals()
	}
	s.loadBasics()
	return intact
}

// refactorDue reports whether fresh factors would pay.
func (s *Solver) refactorDue() bool {
	return s.factor.Due(int64(4*len(s.a.rows.Entries)+4*s.n+24*s.m), s.limit-s.iterations)
}

// exchange makes the variable enter with the given value and weight, in place
// of the one in the slot, which rests at x on the side given by state.
func (s *Solver) exchange(slot, entering int, value, weight, pivot float64, state State, x float64) {
	leaving := int(s.factor.Head[slot])
	s.state[leaving], s.x[leaving] = state, x
	if s.lower[leaving] < s.upper[leaving] {
		s.direction[leaving] = 1
		if state == AtUpper {
			s.direction[leaving] = -1
		}
		s.price(leaving)
	}
	s.state[entering], s.direction[entering], s.d[entering] = Basic, 0, 0
	s.clearBasic(slot)
	span := s.factor.Span()
	slot = s.factor.Update(slot, int32(entering), pivot)
	for ; span < s.factor.Span(); span++ {
		s.clearBasic(span)
	}
	b := &s.basics
	b.X[slot], b.Lower[slot], b.Upper[slot], b.Weight[slot] = value, s.lower[entering], s.upper[entering], weight
	b.Rate(slot, primalTol)
	s.fixedOK = false
	s.iterations++
	s.work += 200
}

// uniform returns the next of a repeatable sequence in [0, 1).
func (s *Solver) uniform() float64 {
	s.random = s.random*6364136223846793005 + 1442695040888963407
	return float64(s.random>>11) / (1 << 53)
}
