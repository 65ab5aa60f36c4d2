package exact

import (
	"math"
	"math/bits"

	"github.com/tourcut/tourcut/internal/ineq"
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

// A sparsifier is the workspace in which one row at a time is laid out.
type sparsifier struct {
	canvas  ineq.Canvas
	times   []int32 // by city: its shift
	listed  []bool  // by city: whether it is in cities
	queued  []bool
	cities  []int32 // those with a label or a shift
	queue   []int32
	indices []int32
	values  []float64
}

// paint lays out a row, choosing its shifts if it has none yet.
func (r *relaxation) paint(w *row) {
	n := r.g.n
	if len(r.times) < n {
		r.times, r.listed, r.queued = make([]int32, n), make([]bool, n), make([]bool, n)
	}
	for _, v := range r.cities {
		r.times[v], r.listed[v] = 0, false
	}
	r.canvas.Paint(w.cut, n)
	r.cities = append(r.cities[:0], r.canvas.Touched...)
	for _, v := range r.cities {
		r.listed[v] = true
	}
	if w.shifts == nil {
		r.sparsify(w)
		return
	}
	for _, s := range w.shifts {
		r.addShift(s.city, s.times)
	}
}

func (s *sparsifier) addShift(v, times int32) {
	s.times[v] += times
	if !s.listed[v] {
		s.listed[v], s.cities = true, append(s.cities, v)
	}
}

// entry returns the painted row's coefficient on an edge.
func (s *sparsifier) entry(u, v int32) int32 {
	return int32(s.canvas.Coefficient(s.canvas.Label[u], s.canvas.Label[v])) + s.times[u] + s.times[v]
}

// sparsify chooses the painted row's shifts. Since x(δ(S)) = 2|S| − 2x(E(S)),
// each set may be written by the columns that leave it or by those inside it.
// From the shorter form of each, single cities are shifted while that clears
// more entries than it makes.
func (r *relaxation) sparsify(w *row) {
	label := r.canvas.Label
	var ends, leaving [64]int32 // by set: the column ends in it, and the columns leaving it
	r.queue = r.queue[:0]
	enqueue := func(v int32) {
		if !r.queued[v] {
			r.queued[v], r.queue = true, append(r.queue, v)
		}
	}
	isPath := w.cut.Path != nil
	for _, u := range r.cities {
		own, out := label[u], r.out(u)
		for sets := setsOf(own, isPath); sets != 0; sets &= sets - 1 {
			ends[bits.TrailingZeros64(sets)] += int32(len(out))
		}
		for _, arc := range out {
			if other := label[arc.to]; other != own {
				for sets := setsOf(own, isPath) &^ setsOf(other, isPath); sets != 0; sets &= sets - 1 {
					leaving[bits.TrailingZeros64(sets)]++
				}
				enqueue(u)
				enqueue(arc.to)
			}
		}
	}
	var inside uint64
	for k := range ends {
		if ends[k] < 3*leaving[k] {
			inside |= 1 << k
		}
	}
	for _, u := range r.cities {
		if tooth, gap, height := label[u].Place(); isPath {
			r.times[u] = -int32(gap*int(inside>>tooth&1) + height*int(inside&1))
		} else {
			r.times[u] = -int32(bits.OnesCount64(setsOf(label[u], false) & inside))
		}
	}
	for head := 0; head < len(r.queue); head++ {
		u := r.queue[head]
		r.queued[u] = false
		if common := r.commonEntry(u); common != 0 {
			r.addShift(u, -common)
			for _, arc := range r.out(u) {
				enqueue(arc.to)
			}
		}
	}
	r.work += int64(50*len(r.cities) + 80*len(r.queue))
	count := 0
	for _, v := range r.cities {
		if r.times[v] != 0 {
			count++
		}
	}
	w.shifts = make([]shift, 0, count)
	for _, v := range r.cities {
		if times := r.times[v]; times != 0 {
			w.shifts, w.maxShift = append(w.shifts, shift{v, times}), max(w.maxShift, int(times), int(-times))
		}
	}
}

// setsOf has a bit for each set of a cut that holds a city. In a path cut bit j
// is for tooth j, and bit 0 for all the handles.
func setsOf(l ineq.Label, isPath bool) uint64 {
	if tooth, _, height := l.Place(); isPath {
		return 1<<tooth&^1 | uint64(min(height, 1))
	}
	return l.A | l.B
}

// commonEntry returns the most frequent small entry at a city; zero wins ties.
func (r *relaxation) commonEntry(u int32) (common int32) {
	const middle = 8
	var counts [2*middle + 1]int32
	for _, arc := range r.out(u) {
		if k := uint32(r.entry(u, arc.to) + middle); k <= 2*middle {
			counts[k]++
		}
	}
	for k, count := range counts {
		if count > counts[common+middle] {
			common = int32(k) - middle
		}
	}
	return common
}

// lpRow returns a row's entries in the present columns.
func (r *relaxation) lpRow(w *row) lp.Row {
	r.paint(w)
	if cap(r.indices)-len(r.indices) < len(r.cols) {
		// Rows returned earlier keep the old block.
		size := max(4*len(r.cols), 1<<12)
		r.indices, r.values = make([]int32, 0, size), make([]float64, 0, size)
	}
	start, label := len(r.indices), r.canvas.Label
	for _, u := range r.cities {
		own, times := label[u], r.times[u]
		for _, arc := range r.out(u) {
			v := arc.to
			if v < u && r.listed[v] {
				continue
			}
			if value := int32(r.canvas.Coefficient(own, label[v])) + times + r.times[v]; value != 0 {
				r.indices, r.values = append(r.indices, arc.col), append(r.values, float64(value))
			}
		}
	}
	r.work += int64(50 * len(r.cities))
	out := lp.Row{Index: r.indices[start:], Value: r.values[start:]}
	out.Lower, out.Upper = w.bounds()
	return out
}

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
	w := row{cut: cut}
	form := r.lpRow(&w)
	r.addRows([]row{w}, []lp.Row{form})
	return len(r.rows) - 1
}

func (r *relaxation) setSense(i int, s sense) {
	r.rows[i].sense = s
	lo, hi := r.rows[i].bounds()
	r.lp.SetRowBounds(r.g.n+i, lo, hi)
}
