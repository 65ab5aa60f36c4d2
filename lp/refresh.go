package lp

import "math"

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
		if v < s.n && s.a.priced[v] != (direction != 0) {
			s.a.setPriced(v, direction != 0)
		}
	}
	s.work += int64(4 * len(s.state))
	return worst, crossed
}

// refinements is the most corrections made to the values or the duals. Another
// follows only while the error was above 1, since its rounding then matters.
const refinements = 3

// computePrimal corrects the basic values by the residual of Ax − r = 0.
func (s *Solver) computePrimal() {
	f := s.factor
	for range refinements {
		s.dense = resized(s.dense, s.m)
		residual := s.dense
		for i, r := range s.x[s.n:] {
			residual[i] = -r
		}
		for j, x := range s.x[:s.n] {
			if x != 0 {
				index, value := s.a.cols.Vector(j)
				addScaled(residual, index, value, x)
				s.work += int64(len(index)/2 + 5)
			}
		}
		s.list = s.list[:0]
		worst := 0.0
		for i, r := range residual {
			if r != 0 {
				residual[len(s.list)] = r
				s.list = append(s.list, int32(i))
				worst = max(worst, math.Abs(r))
			}
		}
		if worst <= residualTol {
			break
		}
		f.Add(0, s.list, residual, 1)
		for _, slot := range f.Solve() {
			if v := f.Head[slot]; v >= 0 {
				s.x[v] -= f.X[slot][0]
			}
			clear(f.X[slot][:])
		}
		if worst <= 1 {
			break
		}
	}
	s.work += int64(s.n + 2*s.m)
	s.primalOK = true
}

// computeDuals recomputes the reduced costs from the duals, which are those of
// the rows, and corrects all of them until the basic ones vanish.
func (s *Solver) computeDuals() {
	f, d := s.factor, s.d
	copy(d[:s.n], s.c)
	for i := range s.m {
		if s.state[s.n+i] == Basic {
			d[s.n+i] = 0
		}
		s.subtractRow(i, d[s.n+i]-s.c[s.n+i])
	}
	for range refinements {
		worst := 0.0
		for _, v := range f.Head {
			if v >= 0 && !(math.Abs(d[v]) <= worst) {
				worst = math.Abs(d[v])
			}
		}
		if worst <= residualTol {
			break
		}
		for slot, v := range f.Head {
			if v >= 0 && d[v] != 0 {
				f.Set(slot, d[v])
			}
		}
		change := f.SolveTransposed()
		for e, i := range change.Index {
			d[s.n+int(i)] += change.Value[e]
			s.subtractRow(int(i), change.Value[e])
		}
		if worst <= 1 {
			break
		}
	}
	for _, v := range f.Head {
		if v >= 0 {
			d[v] = 0
		}
	}
	s.work += int64(s.n + 4*s.m)
	s.dualOK, s.fixedOK = true, true
}

func (s *Solver) subtractRow(i int, y float64) {
	if y != 0 {
		index, value := s.a.rows.Vector(i)
		addScaled(s.d, index, value, -y)
		s.work += int64(len(index)/2 + 5)
	}
}

// addScaled adds scale times a sparse vector to dst.
func addScaled(dst []float64, index []int32, value []float64, scale float64) {
	value = value[:len(index)]
	for e, k := range index {
		dst[k] += scale * value[e]
	}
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

// basic is a basic variable's data, gathered by slot while the simplex runs.
type basic struct{ x, lower, upper, weight float64 }

// score returns the squared infeasibility over the weight.
func (b *basic) score() float32 {
	excess := b.lower - b.x
	if above := b.x - b.upper; above > excess {
		excess = above
	}
	if excess > primalTol {
		return float32(excess*excess/b.weight + 1e-30)
	}
	return 0
}

// loadBasics gathers the basic variables and reports whether they are feasible.
func (s *Solver) loadBasics() (feasible bool) {
	slots := len(s.factor.X)
	s.basics, s.score = resized(s.basics, slots), zeroed(s.score, slots)
	feasible = true
	for slot, v := range s.factor.Head {
		if v >= 0 {
			s.basics[slot] = basic{s.x[v], s.lower[v], s.upper[v], s.weight[v]}
			if s.score[slot] = s.basics[slot].score(); s.score[slot] != 0 {
				feasible = false
			}
		}
	}
	s.work += int64(4 * s.m)
	return feasible
}

// storeBasics undoes loadBasics.
func (s *Solver) storeBasics() {
	for slot, v := range s.factor.Head {
		if v >= 0 {
			s.x[v], s.weight[v] = s.basics[slot].x, s.basics[slot].weight
		}
	}
	s.work += int64(2 * s.m)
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
	return s.factor.Due(int64(len(s.a.rows.Index) + 4*s.n + 12*s.m))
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
		s.a.setPriced(leaving, true)
	}
	s.state[entering], s.direction[entering], s.d[entering] = Basic, 0, 0
	s.a.setPriced(entering, false)
	s.score[slot] = 0
	slot = s.factor.Update(slot, int32(entering), pivot)
	s.basics[slot] = basic{value, s.lower[entering], s.upper[entering], weight}
	s.score[slot] = s.basics[slot].score()
	s.fixedOK = false
	s.iterations++
	s.work += 200
}

// uniform returns the next of a repeatable sequence in [0, 1).
func (s *Solver) uniform() float64 {
	s.random = s.random*6364136223846793005 + 1442695040888963407
	return float64(s.random>>11) / (1 << 53)
}
