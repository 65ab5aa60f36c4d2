package lp

import (
	"fmt"
	"math"
)

// AddRows appends copies of the rows, as basic.
func (s *Solver) AddRows(rows []Row) {
	if len(rows) == 0 {
		return
	}
	for k := range rows {
		must(rows[k].check(s.n))
	}
	s.insertVariables(s.n+s.m, len(rows))
	s.dense = zeroed(s.dense, s.n)
	for k := range rows {
		appendMerged(&s.a.rows, rows[k].Index, rows[k].Value, s.dense)
		row, activity := s.a.rows.Vector(s.m), 0.0
		for k := range row {
			e := &row[k]
			e.Value *= s.scale[e.At]
			activity += e.Value * s.x[e.At]
		}
		v := s.n + s.m
		s.scale[v] = fit(row)
		s.x[v] = activity / s.scale[v]
		s.initRow(s.m, &rows[k])
		s.m++
		s.work += int64(8 * len(row))
	}
	s.reshaped()
}

// AddCols appends copies of the columns, as nonbasic.
func (s *Solver) AddCols(cols []Column) {
	if len(cols) == 0 {
		return
	}
	for k := range cols {
		must(cols[k].check(s.m))
	}
	first := s.n
	s.insertVariables(first, len(cols))
	s.n += len(cols)
	s.added.Truncate(0)
	s.dense = zeroed(s.dense, s.m)
	for k := range cols {
		appendMerged(&s.added, cols[k].Index, cols[k].Value, s.dense)
		column := s.added.Vector(k)
		for k, e := range column {
			column[k].Value /= s.scale[s.n+int(e.At)]
		}
		s.scale[first+k] = 1 / fit(column)
		s.initColumn(first+k, &cols[k])
	}
	s.list = zeroed(s.list, s.m)
	s.a.appendColumns(s.added.Entries, first, s.list)
	s.work += int64(5*len(s.added.Entries) + len(s.a.rows.Entries)/2)
	s.costsChanged()
	s.reshaped()
}

// DeleteRows removes each row i with drop[i]. The others keep their order.
// Removing basic rows leaves an optimal basis optimal.
func (s *Solver) DeleteRows(drop []bool) {
	mustMatch(len(drop), s.m)
	s.list = resized(s.list, s.m)
	kept := 0
	for i, dropped := range drop {
		s.list[i] = -1
		if !dropped {
			s.list[i] = int32(kept)
			kept++
		} else if s.state[s.n+i] != Basic {
			s.primalOK, s.dualOK = false, false
		}
	}
	if kept < s.m {
		s.a.renumberRows(s.list, kept)
		s.deleteVariables(s.n, drop)
		s.m = kept
		s.work += int64(len(s.a.rows.Entries))
		s.reshaped()
	}
}

// DeleteCols removes each column j with drop[j]. The others keep their order.
// Removing nonbasic columns at zero leaves an optimal basis optimal.
func (s *Solver) DeleteCols(drop []bool) {
	mustMatch(len(drop), s.n)
	s.list = resized(s.list, s.n)
	kept := 0
	for j, dropped := range drop {
		s.list[j] = -1
		switch {
		case !dropped:
			s.list[j] = int32(kept)
			kept++
		case s.state[j] == Basic:
			s.primalOK, s.dualOK = false, false
		case s.x[j] != 0:
			s.primalOK = false
		}
	}
	if kept < s.n {
		s.a.renumberColumns(s.list)
		s.deleteVariables(0, drop)
		s.n = kept
		s.work += int64(len(s.a.rows.Entries))
		s.reshaped()
	}
}

// SetColBounds sets the bounds of column j.
func (s *Solver) SetColBounds(j int, lower, upper float64) { s.setBounds(s.column(j), lower, upper) }

// SetRowBounds sets the bounds of row i.
func (s *Solver) SetRowBounds(i int, lower, upper float64) { s.setBounds(s.logical(i), lower, upper) }

// ColBounds returns the bounds of column j.
func (s *Solver) ColBounds(j int) (lower, upper float64) { return s.bounds(s.column(j)) }

// RowBounds returns the bounds of row i.
func (s *Solver) RowBounds(i int) (lower, upper float64) { return s.bounds(s.logical(i)) }

// SetCost sets the cost of column j.
func (s *Solver) SetCost(j int, cost float64) {
	must((&Column{Cost: cost}).check(0))
	if s.cost[s.column(j)] != cost {
		s.cost[j] = cost
		s.costsChanged()
		s.saved.valid = false
	}
}

func (s *Solver) bounds(v int) (lower, upper float64) {
	return s.lower[v] * s.scale[v], s.upper[v] * s.scale[v]
}

func (s *Solver) setBounds(v int, lower, upper float64) {
	must(checkBounds(lower, upper))
	if s.lower[v] >= s.upper[v] && lower < upper && !s.fixedOK {
		s.dualOK = false
	}
	s.lower[v], s.upper[v] = lower/s.scale[v], upper/s.scale[v]
}

// column returns the variable of column j.
func (s *Solver) column(j int) int {
	_ = s.state[:s.n][j]
	return j
}

// logical returns the variable of row i.
func (s *Solver) logical(i int) int {
	_ = s.state[s.n:][i]
	return s.n + i
}

func (s *Solver) initColumn(j int, c *Column) {
	s.cost[j] = c.Cost
	s.lower[j], s.upper[j] = c.Lower/s.scale[j], c.Upper/s.scale[j]
	if math.Abs(c.Upper) < math.Abs(c.Lower) {
		s.state[j] = AtUpper
	}
}

func (s *Solver) initRow(i int, r *Row) {
	v := s.n + i
	s.lower[v], s.upper[v] = r.Lower/s.scale[v], r.Upper/s.scale[v]
	s.state[v] = Basic
}

func (s *Solver) costsChanged() { s.costsOK, s.dualOK = false, false }

func (s *Solver) reshaped() {
	s.a.indexed, s.factored, s.saved.valid, s.infeasible = false, false, false, false
	s.work += int64(s.n + s.m)
}

// numbers lists the slices of floats that are indexed by variable.
func (s *Solver) numbers() [8]*[]float64 {
	return [...]*[]float64{&s.cost, &s.scale, &s.lower, &s.upper, &s.x, &s.c, &s.d, &s.weight}
}

// insertVariables makes room for count variables, with scale 1 and otherwise zero.
func (s *Solver) insertVariables(at, count int) {
	for _, v := range s.numbers() {
		*v = insertZeros(*v, at, count)
	}
	s.state = insertZeros(s.state, at, count)
	for v := at; v < at+count; v++ {
		s.scale[v] = 1
	}
}

func (s *Solver) deleteVariables(first int, drop []bool) {
	for _, v := range s.numbers() {
		*v = deleteMarked(*v, first, drop)
	}
	s.state = deleteMarked(s.state, first, drop)
}

func insertZeros[T any](s []T, at, count int) []T {
	s = resized(s, len(s)+count)
	copy(s[at+count:], s[at:])
	clear(s[at : at+count])
	return s
}

// deleteMarked removes each s[first+k] with drop[k].
func deleteMarked[T any](s []T, first int, drop []bool) []T {
	kept := first
	for k, dropped := range drop {
		s[kept] = s[first+k]
		if !dropped {
			kept++
		}
	}
	return append(s[:kept], s[first+len(drop):]...)
}

func must(err error) {
	if err != nil {
		panic("lp: " + err.Error())
	}
}

func mustMatch(got, want int) {
	if got != want {
		panic(fmt.Sprintf("lp: a slice has length %d, not %d", got, want))
	}
}
