package lp

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

var inf = math.Inf(1)

// A subject is a solver beside a plain copy of its model, with all
// coefficients in the rows, against which its answers are certified.
type subject struct {
	*Solver
	model *Model
	rng   *rand.Rand
	point []float64 // most bounds are drawn around it, so that most models are feasible
	wild  bool      // coefficients span several magnitudes
}

func (u *subject) coefficient() float64 {
	v := float64(u.rng.IntN(7) - 3)
	if u.wild {
		v *= math.Pow(10, 3*u.rng.Float64()-1)
	}
	return v
}

func (u *subject) boundsAround(x float64) (lower, upper float64) {
	if u.rng.IntN(60) == 0 {
		x += float64(u.rng.IntN(9) - 4)
	}
	lower, upper = x-float64(u.rng.IntN(3)), x+float64(u.rng.IntN(3))
	switch u.rng.IntN(12) {
	case 0:
		return -inf, inf
	case 1, 2:
		return -inf, upper
	case 3, 4:
		return lower, inf
	}
	return lower, upper
}

func (u *subject) entries(size int) (index []int32, value []float64) {
	for range min(size, u.rng.IntN(7)) {
		index, value = append(index, int32(u.rng.IntN(size))), append(value, u.coefficient())
	}
	return index, value
}

func (u *subject) newColumn(x float64) Column {
	c := Column{Cost: u.coefficient()}
	c.Lower, c.Upper = u.boundsAround(x)
	u.point = append(u.point, x)
	u.model.Cols = append(u.model.Cols, c)
	return c
}

func (u *subject) newRow() Row {
	var r Row
	r.Index, r.Value = u.entries(len(u.point))
	r.Lower, r.Upper = u.boundsAround(activity(r, u.point))
	u.model.Rows = append(u.model.Rows, r)
	return r
}

func activity(r Row, x []float64) (sum float64) {
	for e, j := range r.Index {
		sum += r.Value[e] * x[j]
	}
	return sum
}

func newSubject(t testing.TB, seed uint64, size int) *subject {
	u := &subject{rng: rand.New(rand.NewPCG(seed, 1)), wild: seed%3 == 0}
	u.model = &Model{Maximize: seed%4 == 0, Offset: float64(seed % 5)}
	for range u.rng.IntN(size) {
		u.newColumn(float64(u.rng.IntN(5) - 2))
	}
	for range u.rng.IntN(size) {
		u.newRow()
	}
	var err error
	u.Solver, err = NewSolver(u.model)
	require.NoError(t, err)
	return u
}

// change makes one random change to both the solver and the model.
func (u *subject) change() {
	m, rng := u.model, u.rng
	switch kind := rng.IntN(9); {
	case kind == 0:
		u.AddRows([]Row{u.newRow(), u.newRow()})
	case kind == 1:
		c := u.newColumn(0)
		c.Index, c.Value = u.entries(len(m.Rows))
		for e, i := range c.Index {
			r := &m.Rows[i]
			r.Index, r.Value = append(r.Index, int32(len(m.Cols)-1)), append(r.Value, c.Value[e])
		}
		u.AddCols([]Column{c})
	case kind == 2:
		drop := u.marks(len(m.Rows))
		m.Rows = deleteMarked(m.Rows, 0, drop)
		u.DeleteRows(drop)
	case kind == 3:
		u.deleteColumns(u.marks(len(m.Cols)))
	case kind == 4 && len(m.Cols) > 0:
		j := rng.IntN(len(m.Cols))
		m.Cols[j].Cost = u.coefficient()
		u.SetCost(j, m.Cols[j].Cost)
	case kind == 5:
		var b Basis
		u.Basis(&b)
		for _, states := range [][]State{b.Cols, b.Rows} {
			for k, redraw := range u.marks(len(states)) {
				if redraw {
					states[k] = State(rng.IntN(4))
				}
			}
		}
		u.SetBasis(&b)
	case kind == 6:
		other := new(Solver)
		other.CopyFrom(u.Solver)
		u.Solver = other
	default:
		u.changeBounds()
	}
}

func (u *subject) changeBounds() {
	m := u.model
	if v := u.rng.IntN(len(m.Cols) + len(m.Rows) + 1); v < len(m.Cols) {
		c := &m.Cols[v]
		c.Lower, c.Upper = u.boundsAround(u.point[v])
		u.SetColBounds(v, c.Lower, c.Upper)
	} else if i := v - len(m.Cols); i < len(m.Rows) {
		r := &m.Rows[i]
		r.Lower, r.Upper = u.boundsAround(activity(*r, u.point))
		u.SetRowBounds(i, r.Lower, r.Upper)
	}
}

func (u *subject) marks(n int) []bool {
	marks := make([]bool, n)
	for k := range marks {
		marks[k] = u.rng.IntN(10) == 0
	}
	return marks
}

func (u *subject) deleteColumns(drop []bool) {
	number, kept := make([]int32, len(drop)), int32(0)
	for j, dropped := range drop {
		if number[j] = kept; !dropped {
			kept++
		}
	}
	for i, old := range u.model.Rows {
		var r Row
		for e, j := range old.Index {
			if !drop[j] {
				r.Index, r.Value = append(r.Index, number[j]), append(r.Value, old.Value[e])
			}
		}
		u.model.Rows[i].Index, u.model.Rows[i].Value = r.Index, r.Value
	}
	u.model.Cols, u.point = deleteMarked(u.model.Cols, 0, drop), deleteMarked(u.point, 0, drop)
	u.DeleteCols(drop)
}

// lagrangian returns the bound on sense·objective that the multipliers prove,
// with the costs weighted by 1, or by 0 for a ray, and the reduced costs.
func lagrangian(m *Model, y []float64, sense, weight float64) (bound float64, d []float64) {
	noise := 1e-7
	for _, v := range y {
		noise = max(noise, 1e-10*math.Abs(v))
	}
	term := func(d, lower, upper float64) {
		if d *= sense; d < 0 {
			lower = upper
		}
		if finite(lower) || math.Abs(d) > noise {
			bound += d * lower
		}
	}
	for _, c := range m.Cols {
		d = append(d, weight*c.Cost)
	}
	rows := m.byRow()
	for i, r := range m.Rows {
		term(y[i], r.Lower, r.Upper)
		for _, e := range rows.Vector(i) {
			d[e.At] -= y[i] * e.Value
		}
	}
	for j, c := range m.Cols {
		term(d[j], c.Lower, c.Upper)
	}
	return bound + sense*weight*m.Offset, d
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-6*(1+math.Abs(a)) }

// certify checks an answer by duality, using only the model.
func certify(m *Model, s *Solver, status Status) error {
	switch status {
	case Optimal:
		return certifyOptimal(m, s)
	case Infeasible:
		if bound, _ := lagrangian(m, s.Ray(), 1, 0); !(bound > 0) {
			return fmt.Errorf("the ray proves only %v", bound)
		}
		return nil
	case Unbounded:
		return certifyUnbounded(m, s.sense)
	default:
		return fmt.Errorf("status %v", status)
	}
}

func certifyOptimal(m *Model, s *Solver) error {
	within := func(x, lower, upper float64) bool {
		return math.Abs(x-min(max(x, lower), upper)) <= 1e-5*(1+math.Abs(x))
	}
	x, objective := s.Values(), m.Offset
	bound, d := lagrangian(m, s.Duals(), s.sense, 1)
	reduced, activities := s.ReducedCosts(), s.Activities()
	for j, c := range m.Cols {
		objective += c.Cost * x[j]
		if !within(x[j], c.Lower, c.Upper) || !near(d[j], reduced[j]) {
			return fmt.Errorf("column %d %v: value %v, reduced cost %v for %v", j, c, x[j], reduced[j], d[j])
		}
	}
	rows := m.byRow()
	for i, r := range m.Rows {
		sum := 0.0
		for _, e := range rows.Vector(i) {
			sum += e.Value * x[e.At]
		}
		if !within(sum, r.Lower, r.Upper) || !within(sum, activities[i], activities[i]) {
			return fmt.Errorf("row %d %v: activity %v for %v", i, r, activities[i], sum)
		}
	}
	if !near(objective, s.Objective()) || !near(objective, s.sense*bound) {
		return fmt.Errorf("objective %v, of the values %v, of the duals %v", s.Objective(), objective, s.sense*bound)
	}
	return nil
}

// certifyUnbounded finds a certified feasible point and a certified improving
// direction.
func certifyUnbounded(m *Model, sense float64) error {
	level := &Model{Cols: slices.Clone(m.Cols), Rows: m.Rows}
	cone := &Model{Maximize: m.Maximize, Cols: slices.Clone(m.Cols), Rows: slices.Clone(m.Rows)}
	recede := func(bound, far float64) float64 {
		if finite(bound) {
			return 0
		}
		return far
	}
	for j, c := range m.Cols {
		level.Cols[j].Cost = 0
		cone.Cols[j].Lower, cone.Cols[j].Upper = recede(c.Lower, -1e3), recede(c.Upper, 1e3)
	}
	for i, r := range m.Rows {
		cone.Rows[i].Lower, cone.Rows[i].Upper = recede(r.Lower, -inf), recede(r.Upper, inf)
	}
	for _, aux := range []*Model{level, cone} {
		s, err := NewSolver(aux)
		if err != nil {
			return err
		}
		if status := s.Solve(context.Background(), Limits{}); status != Optimal || aux == cone && sense*s.Objective() > -1e-9 {
			return fmt.Errorf("not unbounded: %v, %v", status, s.Objective())
		}
		if err := certifyOptimal(aux, s); err != nil {
			return err
		}
	}
	return nil
}

func TestAnswersAreCertifiedAfterEveryChange(t *testing.T) {
	seen := map[Status]int{}
	for seed := range uint64(600) {
		u := newSubject(t, seed, []int{4, 12, 30, 12, 90}[seed%5])
		for step := range 12 {
			if u.rng.IntN(5) == 0 {
				u.Solve(t.Context(), Limits{Iterations: 2})
				u.change()
			}
			status := u.Solve(t.Context(), Limits{})
			require.NoError(t, certify(u.model, u.Solver, status), "seed %d, step %d", seed, step)
			seen[status]++
			for range 1 + u.rng.IntN(3) {
				u.change()
			}
		}
	}
	for _, status := range []Status{Optimal, Infeasible, Unbounded} {
		require.Greater(t, seen[status], 300, status)
	}
}

func TestRestoreReturnsToTheMark(t *testing.T) {
	for seed := range uint64(600) {
		u := newSubject(t, seed, 40)
		if u.Solve(t.Context(), Limits{}) != Optimal {
			continue
		}
		objective, values := u.Objective(), slices.Clone(u.Values())
		cols, rows := slices.Clone(u.model.Cols), slices.Clone(u.model.Rows)
		u.Save()
		for trial := range 6 {
			for range 8 {
				u.changeBounds()
			}
			if trial%2 == 1 {
				u.factored = false // as a long trial would
			}
			require.NoError(t, certify(u.model, u.Solver, u.Solve(t.Context(), Limits{})), "seed %d", seed)
			if trial == 3 {
				other := new(Solver)
				other.CopyFrom(u.Solver)
				u.Solver = other
			}
			u.Restore()
			copy(u.model.Cols, cols)
			copy(u.model.Rows, rows)
			require.Equal(t, objective, u.Objective())
			require.True(t, slices.Equal(values, u.Values()))
			pivots := u.Iterations()
			require.NoError(t, certify(u.model, u.Solver, u.Solve(t.Context(), Limits{})), "seed %d", seed)
			require.Equal(t, pivots, u.Iterations())
		}
	}
}

func TestCutOffIsProven(t *testing.T) {
	cutOffs := 0
	for seed := range uint64(1500) {
		full, u := newSubject(t, seed, 30), newSubject(t, seed, 30)
		if full.Solve(t.Context(), Limits{}) != Optimal {
			continue
		}
		cutoff := full.Objective() + u.sense*float64(seed%7) - u.sense*5.5
		status := u.Solve(t.Context(), Limits{Cutoff: cutoff, HasCutoff: true})
		if status != CutOff {
			require.Equal(t, Optimal, status)
			continue
		}
		cutOffs++
		bound, _ := lagrangian(u.model, u.Duals(), u.sense, 1)
		require.GreaterOrEqual(t, bound, u.sense*cutoff-1e-6, "seed %d", seed)
		require.True(t, near(bound, u.sense*u.Objective()), "seed %d", seed)
	}
	require.Greater(t, cutOffs, 50)
}

func TestTableauRowIsACombinationOfTheRows(t *testing.T) {
	for seed := range uint64(200) {
		u := newSubject(t, seed, 15)
		u.Solve(t.Context(), Limits{})
		u.change()
		for v := range u.NumCols() + u.NumRows() {
			cols, rows := u.TableauRow(v)
			if u.state[v] != Basic {
				require.Nil(t, cols)
				continue
			}
			require.Equal(t, 1.0, slices.Concat(cols, rows)[v])
			_, want := lagrangian(u.model, rows, 1, 0)
			for j := range want {
				require.True(t, near(want[j], cols[j]), "seed %d", seed)
			}
		}
	}
}
