package exact

import (
	"math/bits"

	"github.com/tourcut/tourcut/internal/ineq"
)

// A painter is the workspace in which one row at a time is laid out.
type painter struct {
	adjacency
	canvas  ineq.Canvas
	times   []int32 // by city: its shift
	listed  []bool  // by city: whether it is in cities
	queued  []bool
	cities  []int32 // those with a label or a shift
	queue   []int32
	indices []int32
	values  []float64
	work    int64
}

// paint lays out a row, choosing its shifts if it has none yet.
func (p *painter) paint(w *row) {
	n := len(p.first) - 1
	if len(p.times) < n {
		p.times, p.listed, p.queued = make([]int32, n), make([]bool, n), make([]bool, n)
	}
	for _, v := range p.cities {
		p.times[v], p.listed[v] = 0, false
	}
	p.canvas.Paint(w.cut, n)
	p.cities = append(p.cities[:0], p.canvas.Touched...)
	for _, v := range p.cities {
		p.listed[v] = true
	}
	if w.shifts == nil {
		p.sparsify(w)
		return
	}
	for _, s := range w.shifts {
		p.addShift(s.city, s.times)
	}
}

func (p *painter) addShift(v, times int32) {
	p.times[v] += times
	if !p.listed[v] {
		p.listed[v], p.cities = true, append(p.cities, v)
	}
}

// entry returns the painted row's coefficient on an edge.
func (p *painter) entry(u, v int32) int32 {
	return int32(p.canvas.Coefficient(p.canvas.Label[u], p.canvas.Label[v])) + p.times[u] + p.times[v]
}

// sparsify chooses the painted row's shifts. Since x(δ(S)) = 2|S| − 2x(E(S)),
// each set may be written by the columns that leave it or by those inside it.
// From the shorter form of each, single cities are shifted while that clears
// more entries than it makes.
func (p *painter) sparsify(w *row) {
	label := p.canvas.Label
	var ends, leaving [64]int32 // by set: the column ends in it, and the columns leaving it
	p.queue = p.queue[:0]
	enqueue := func(v int32) {
		if !p.queued[v] {
			p.queued[v], p.queue = true, append(p.queue, v)
		}
	}
	isPath := w.cut.Path != nil
	for _, u := range p.cities {
		own, out := label[u], p.out(u)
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
	for _, u := range p.cities {
		if tooth, gap, height := label[u].Place(); isPath {
			p.times[u] = -int32(gap*int(inside>>tooth&1) + height*int(inside&1))
		} else {
			p.times[u] = -int32(bits.OnesCount64(setsOf(label[u], false) & inside))
		}
	}
	for head := 0; head < len(p.queue); head++ {
		u := p.queue[head]
		p.queued[u] = false
		if common := p.commonEntry(u); common != 0 {
			p.addShift(u, -common)
			for _, arc := range p.out(u) {
				enqueue(arc.to)
			}
		}
	}
	p.work += int64(50*len(p.cities) + 80*len(p.queue))
	count := 0
	for _, v := range p.cities {
		if p.times[v] != 0 {
			count++
		}
	}
	w.shifts = make([]shift, 0, count)
	for _, v := range p.cities {
		if times := p.times[v]; times != 0 {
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
func (p *painter) commonEntry(u int32) (common int32) {
	const middle = 8
	var counts [2*middle + 1]int32
	for _, arc := range p.out(u) {
		if k := uint32(p.entry(u, arc.to) + middle); k <= 2*middle {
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

// appendColumns lists the painted row's entries in the LP's columns.
func (p *painter) appendColumns() {
	label := p.canvas.Label
	for _, u := range p.cities {
		own, times := label[u], p.times[u]
		for _, arc := range p.out(u) {
			v := arc.to
			if v < u && p.listed[v] {
				continue
			}
			if value := int32(p.canvas.Coefficient(own, label[v])) + times + p.times[v]; value != 0 {
				p.indices, p.values = append(p.indices, arc.col), append(p.values, float64(value))
			}
		}
	}
	p.work += int64(50 * len(p.cities))
}

// appendEdges lists the painted row's entries in columns that are yet to be added.
func (p *painter) appendEdges(cols []column) {
	for k, c := range cols {
		if value := p.entry(c.u, c.v); value != 0 {
			p.indices, p.values = append(p.indices, int32(k)), append(p.values, float64(value))
		}
	}
	p.work += int64(4*len(cols) + 4*len(p.canvas.Touched))
}
