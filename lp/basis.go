package lp

import "github.com/tourcut/tourcut/lp/internal/lu"

// ColIsBasic reports whether column j is basic.
func (s *Solver) ColIsBasic(j int) bool { return s.state[s.column(j)] == Basic }

// RowIsBasic reports whether the activity of row i is basic, which means that
// the row does not bind.
func (s *Solver) RowIsBasic(i int) bool { return s.state[s.logical(i)] == Basic }

// Basis stores the current basis and its weights in dst, reusing its slices.
func (s *Solver) Basis(dst *Basis) {
	assign(&dst.Cols, s.state[:s.n])
	assign(&dst.Rows, s.state[s.n:])
	dst.ColWeights, dst.RowWeights = resized(dst.ColWeights, s.n), resized(dst.RowWeights, s.m)
	for v, state := range s.state {
		var weight float32
		if state == Basic {
			weight = float32(s.weight[v])
		}
		if v < s.n {
			dst.ColWeights[v] = weight
		} else {
			dst.RowWeights[v-s.n] = weight
		}
	}
}

// SetBasis makes the next Solve start from b. Columns past the end of b.Cols
// become nonbasic and rows past the end of b.Rows basic. A basis that is
// singular, or has the wrong number of basic members, is repaired.
func (s *Solver) SetBasis(b *Basis) {
	s.setStates(0, s.n, b.Cols, b.ColWeights, AtLower)
	s.setStates(s.n, s.m, b.Rows, b.RowWeights, Basic)
	s.work += int64(2 * (s.n + s.m))
}

func (s *Solver) setStates(first, count int, states []State, weights []float32, rest State) {
	for k := range count {
		v, state := first+k, rest
		if k < len(states) {
			state = states[k]
		}
		if (state == Basic) != (s.state[v] == Basic) {
			s.factored, s.primalOK, s.dualOK = false, false, false
			s.weight[v] = 0
		}
		if k < len(weights) && weights[k] > 0 {
			s.weight[v] = float64(weights[k])
		}
		s.state[v] = state
	}
}

// snapshot is what Restore returns to.
type snapshot struct {
	point
	valid   bool
	updates int  // of the factors, at the time
	aside   bool // those factors are now the spare ones
}

// staleUpdates is the most updates that Save lets every trial pay for.
const staleUpdates = 8

// Save marks the current bounds, basis, factors and solution for Restore. The
// mark lasts until the next Save or a change to the rows, columns or costs.
func (s *Solver) Save() {
	s.saved.valid = false
	if s.factor.Updates() > staleUpdates {
		s.factored = false
	}
	s.prepare()
	s.saved.copyFrom(&s.point)
	s.saved.valid, s.saved.aside, s.saved.updates = true, false, s.factor.Updates()
}

// Restore returns to the mark of Save without factorising, as often as wanted.
// It panics if there is no mark.
func (s *Solver) Restore() {
	if !s.saved.valid {
		panic("lp: Restore without Save")
	}
	if s.saved.aside {
		s.factor, s.spare, s.saved.aside = s.spare, s.factor, false
		s.priced.valid = false
	}
	s.priced.rewind()
	s.factor.Rewind(s.saved.updates)
	s.copyFrom(&s.saved.point)
	s.work += int64(s.n + s.m)
}

func (p *point) copyFrom(q *point) {
	assign(&p.lower, q.lower)
	assign(&p.upper, q.upper)
	assign(&p.state, q.state)
	assign(&p.x, q.x)
	assign(&p.c, q.c)
	assign(&p.d, q.d)
	assign(&p.weight, q.weight)
	p.progress = q.progress
}

// CopyFrom makes s an independent copy of other, reusing its own buffers. The
// mark of Save is copied, while Iterations and Work stay those of s. It only
// reads other, so several solvers may copy one at the same time.
func (s *Solver) CopyFrom(other *Solver) {
	if s == other {
		return
	}
	if s.factor == nil {
		s.factor, s.spare = new(lu.Factor), new(lu.Factor)
	}
	s.n, s.m, s.sense, s.offset = other.n, other.m, other.sense, other.offset
	s.a.copyFrom(&other.a)
	s.priced.valid = false
	assign(&s.cost, other.cost)
	assign(&s.scale, other.scale)
	assign(&s.ray, other.ray)
	s.copyFrom(&other.point)
	s.factor.CopyFrom(other.factor)
	mark := &other.saved
	s.saved.valid, s.saved.aside, s.saved.updates = mark.valid, mark.aside, mark.updates
	if mark.valid {
		s.saved.copyFrom(&mark.point)
		if mark.aside {
			s.spare.CopyFrom(other.spare)
		}
	}
	s.work += int64(4*(s.n+s.m) + 2*len(s.a.rows.Entries))
}

// factorize computes the factors afresh and repairs the basis if it must. It
// reports whether the basis stayed the same.
func (s *Solver) factorize() bool {
	if s.saved.valid && !s.saved.aside {
		s.factor, s.spare, s.saved.aside = s.spare, s.factor, true
	}
	s.list = s.list[:0]
	for v, state := range s.state {
		if state == Basic {
			s.list = append(s.list, int32(v))
		}
	}
	rejected := s.factorizer.Factorize(s.factor, &s.a.cols, s.m, s.list)
	s.factored, s.priced.valid = true, false
	if len(rejected) == 0 && len(s.list) == s.m {
		return true
	}
	for _, v := range rejected {
		s.state[v] = AtLower
		if s.upper[v]-s.x[v] < s.x[v]-s.lower[v] {
			s.state[v] = AtUpper
		}
	}
	for _, v := range s.factor.Head {
		if s.state[v] != Basic {
			s.state[v], s.weight[v] = Basic, 0
		}
	}
	s.primalOK, s.dualOK = false, false
	return false
}
