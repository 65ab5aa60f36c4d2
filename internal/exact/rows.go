package exact

import (
	"math"

	"github.com/tourcut/tourcut/internal/ineq"
	"github.com/tourcut/tourcut/internal/parallel"
	"github.com/tourcut/tourcut/lp"
)

// A sense says what a row demands. Branching on a set S, whose border every
// tour crosses an even number of times, gives the last two.
type sense uint8

const (
	atLeastRHS  sense = iota
	exactlyTwo        // x(δ(S)) = 2
	atLeastFour       // x(δ(S)) ≥ 4
)

// A shift adds a multiple of a city's degree equation to a row.
type shift struct{ city, times int32 }

// A row is a cut plus the degree equations that make it sparse.
type row struct {
	cut        *ineq.Cut
	shifts     []shift // nil until chosen; never changed afterwards
	maxShift   int     // the greatest |times|
	source     uint8   // the separator that found it
	violation  float32 // when it was added; zero once that is credited
	sense      sense
	idle, uses uint8 // solves: in succession with a zero dual, and in all with a positive one
}

func (w *row) rhs() int {
	if w.sense == atLeastFour {
		return 4
	}
	return w.cut.RHS()
}

// bounds returns the bounds of the row as the LP holds it.
func (w *row) bounds() (lo, hi float64) {
	lo = float64(w.rhs())
	for _, s := range w.shifts {
		lo += 2 * float64(s.times)
	}
	if w.sense == exactlyTwo {
		return lo, lo
	}
	return lo, math.Inf(1)
}

// lpRows returns the rows' entries in the present columns, and chooses the shifts
// of those that have none. The lists last until it or lpColumns is called again.
func (r *relaxation) lpRows(rows []row) []lp.Row {
	return r.paintEach(rows, (*painter).appendColumns)
}

// paintEach paints each row, on any thread, and returns the entries that list appends.
func (r *relaxation) paintEach(rows []row, list func(*painter)) []lp.Row {
	for _, p := range r.painters {
		p.adjacency, p.indices, p.values = r.adjacency, p.indices[:0], p.values[:0]
	}
	forms := make([]lp.Row, len(rows))
	parallel.Each(min(len(r.painters), len(rows)/rowsPerThread), len(rows), func(member, i int) {
		p := r.painters[member]
		start := len(p.indices)
		p.paint(&rows[i])
		list(p)
		forms[i] = lp.Row{Index: p.indices[start:], Value: p.values[start:]}
		forms[i].Lower, forms[i].Upper = rows[i].bounds()
	})
	for _, p := range r.painters {
		r.work, p.work = r.work+p.work, 0
	}
	return forms
}

// rowsPerThread is the fewest rows that are worth waking a thread for.
const rowsPerThread = 8

// addRows appends rows, whose LP forms are given.
func (r *relaxation) addRows(rows []row, forms []lp.Row) {
	for _, w := range rows {
		r.present[w.cut.Hash] = true
	}
	r.rows = append(r.rows, rows...)
	r.lp.AddRows(forms)
}

// rowOf returns the index in rows of a subtour inequality, which it adds if need be.
func (r *relaxation) rowOf(cut *ineq.Cut) int {
	for i, w := range r.rows {
		if ineq.SameSubtour(w.cut, cut) {
			return i
		}
	}
	rows := []row{{cut: cut}}
	r.addRows(rows, r.lpRows(rows))
	return len(r.rows) - 1
}

func (r *relaxation) setSense(i int, s sense) {
	r.rows[i].sense = s
	lo, hi := r.rows[i].bounds()
	r.lp.SetRowBounds(r.g.n+i, lo, hi)
}
