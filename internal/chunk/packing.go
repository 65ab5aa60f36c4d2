package chunk

import "math"

// A packing is the LP max Σ λ(y) subject to Σ λ(y)·y ≤ x and λ ≥ 0. With at most
// MaxEdges rows and a few dozen pivots, an explicit inverse is the quickest form.
type packing struct {
	rows    int
	inverse [MaxEdges][MaxEdges]float64
	value   [MaxEdges]float64 // of the basic variables
	dual    [MaxEdges]float64
	total   float64
	work    int64
}

func (p *packing) reset(g Graph) {
	p.rows, p.total = len(g.Edges), 0
	for i, e := range g.Edges {
		clear(p.inverse[i][:p.rows])
		// A little irregular room breaks the ties, of which there are very many.
		p.inverse[i][i], p.value[i], p.dual[i] = 1, e.X+1e-6*float64(1+i*i*37%101)/101, 0
	}
}

func (p *packing) duals() []float64 { return p.dual[:p.rows] }

// fallsShort continues the primal simplex with the oracle's walks. It reports
// whether it ended at an optimum clearly below 1.
func (p *packing) fallsShort(lightest oracle) bool {
	var y walk
	var column [MaxEdges]float64
	for range 20 * p.rows {
		if p.total > 1-minShortfall {
			return false
		}
		slack, gain := -1, tol
		for i, a := range p.duals() {
			if -a > gain {
				slack, gain = i, -a
			}
		}
		if slack >= 0 {
			for i := range p.rows {
				column[i] = p.inverse[i][slack]
			}
		} else if gain = 1 - lightest(p.duals(), &y); gain > 1e-7 {
			p.solve(&y, &column)
		} else {
			return true
		}
		if !p.pivot(&column, gain) {
			return false
		}
	}
	return false
}

func (p *packing) solve(y *walk, column *[MaxEdges]float64) {
	var used [2 * MaxEdges]uint8
	count := 0
	for k, times := range y[:p.rows] {
		for range times {
			used[count] = uint8(k)
			count++
		}
	}
	for i := range p.rows {
		sum, row := 0.0, &p.inverse[i]
		for _, k := range used[:count] {
			sum += row[k]
		}
		column[i] = sum
	}
	p.work += int64(p.rows * count)
}

// pivot brings in a column whose every unit raises the total by gain.
func (p *packing) pivot(column *[MaxEdges]float64, gain float64) bool {
	out, step := -1, math.Inf(1)
	for i, entry := range column[:p.rows] {
		if entry > 1e-7 && p.value[i] < step*entry {
			out, step = i, max(0, p.value[i]/entry)
		}
	}
	if out < 0 {
		return false
	}
	pivotRow, scale := p.inverse[out][:p.rows], 1/column[out]
	for k := range pivotRow {
		pivotRow[k] *= scale
		p.dual[k] += gain * pivotRow[k]
	}
	for i, entry := range column[:p.rows] {
		if i == out || math.Abs(entry) < 1e-12 {
			continue
		}
		row := p.inverse[i][:len(pivotRow)]
		for k, x := range pivotRow {
			row[k] -= entry * x
		}
		p.value[i] -= entry * step
		p.work += int64(p.rows)
	}
	p.value[out], p.total = step, p.total+gain*step
	return true
}
