package lp

import "github.com/tourcut/tourcut/lp/internal/lu"

// pivotRow is α = ρᵀ[A −I] for the priced columns and all rows, where ρ is a
// row of B⁻¹.
type pivotRow struct {
	alpha  []float64 // by variable; zero between pivots
	listed bool      // few entries are nonzero, and list names them
	list   []int32
}

// sparseShare is the number of variables for each product above which listing
// a pivot row's entries beats scanning all variables.
const sparseShare = 4

// inverseRow returns the slot's row of B⁻¹ and its squared norm.
func (s *Solver) inverseRow(slot int) (rho lu.Packed, weight float64) {
	s.factor.Set(slot, 1)
	rho = s.factor.SolveTransposed()
	for _, v := range rho.Value {
		weight += v * v
	}
	return rho, weight
}

func (s *Solver) computeRow(rho lu.Packed) {
	r, a := &s.row, &s.a
	r.alpha = resized(r.alpha, s.n+s.m)
	alpha, products := r.alpha, len(rho.Index)
	for _, i := range rho.Index {
		products += int(a.pricedEnd[i] - a.rows.Start[i])
	}
	r.listed = products*sparseShare < len(alpha)
	if !r.listed {
		for e, i := range rho.Index {
			from, to := a.rows.Start[i], a.pricedEnd[i]
			addScaled(alpha, a.rows.Index[from:to], a.rows.Value[from:to], rho.Value[e])
			alpha[s.n+int(i)] = -rho.Value[e]
		}
		s.work += int64(products/2 + 4*len(rho.Index) + len(alpha))
		return
	}
	list, count := resized(r.list, products), 0
	for e, i := range rho.Index {
		scale := rho.Value[e]
		for at := a.rows.Start[i]; at < a.pricedEnd[i]; at++ {
			j := a.rows.Index[at]
			old := alpha[j]
			list[count] = j
			if old == 0 {
				count++
			}
			// The tiny term keeps a sum that cancels from being listed twice.
			alpha[j] = old + scale*a.rows.Value[at] + 1e-100
		}
		alpha[s.n+int(i)], list[count] = -scale, int32(s.n)+i
		count++
	}
	r.list = list[:count]
	s.work += int64(5 * products)
}

// subtractFrom takes step times the row from d, and clears the row.
func (r *pivotRow) subtractFrom(d []float64, step float64) {
	alpha := r.alpha
	if r.listed {
		for _, v := range r.list {
			d[v] -= step * alpha[v]
			alpha[v] = 0
		}
		return
	}
	d = d[:len(alpha)]
	for v, a := range alpha {
		d[v] -= step * a
	}
	clear(alpha)
}

func (r *pivotRow) discard() { clear(r.alpha) }
