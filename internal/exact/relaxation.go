package exact

import (
	"math"
	"slices"

	"github.com/tourcut/tourcut/internal/buffer"
	"github.com/tourcut/tourcut/internal/ineq"
	"github.com/tourcut/tourcut/lp"
)

// An edgeState is what a subproblem knows of an edge.
type edgeState uint8

const (
	free   edgeState = iota
	forced           // in every tour that matters
	dead             // in none
)

func (s edgeState) bounds() (lo, hi float64) {
	return [...]float64{0, 1, 0}[s], [...]float64{1, 1, 0}[s]
}

type column struct {
	edge
	state edgeState
	idle  uint8 // successive solves that left it out of the basis at zero
}

// A layout describes a subproblem and its LP. The live edges are the columns
// that are not dead, and either the spare edges or, while the graph is still
// complete, all other edges.
type layout struct {
	cols     []column
	rows     []row // LP rows n and up, after the degree equations
	spare    []edge
	complete bool
}

// A snapshot is a layout put aside, with a basis if it has been solved.
type snapshot struct {
	layout
	basis *lp.Basis
}

// An adjacency lists the columns at each city.
type adjacency struct {
	first []int32 // by city, into arcs
	arcs  []colArc
}

type colArc struct{ to, col int32 }

func (a *adjacency) out(u int32) []colArc { return a.arcs[a.first[u]:a.first[u+1]] }

// A relaxation keeps a layout and its LP in step.
type relaxation struct {
	g     *graph
	costs *lpCosts
	layout
	lp      *lp.Solver
	degrees *lp.Solver      // the degree equations alone, from which each restore starts
	present map[uint64]bool // the hashes of the rows' cuts

	adjacency
	painters []*painter // one for each thread
	drop     []bool
	work     int64
}

// index rebuilds the adjacency lists of the columns.
func (r *relaxation) index() {
	r.first = buffer.Zeroed(r.first, r.g.n+1)
	for _, c := range r.cols {
		r.first[c.u]++
		r.first[c.v]++
	}
	for v := range r.g.n {
		r.first[v+1] += r.first[v]
	}
	r.arcs = buffer.Sized(r.arcs, 2*len(r.cols))
	for j, c := range r.cols {
		r.first[c.u]--
		r.first[c.v]--
		r.arcs[r.first[c.u]], r.arcs[r.first[c.v]] = colArc{c.v, int32(j)}, colArc{c.u, int32(j)}
	}
	r.work += int64(8 * len(r.cols))
}

// restore replaces the LP by a snapshot's.
func (r *relaxation) restore(s *snapshot) {
	r.cols, r.rows = append(r.cols[:0], s.cols...), r.rows[:0]
	r.spare, r.complete = s.spare, s.complete
	r.present = make(map[uint64]bool, len(s.rows))
	r.index()
	if r.lp == nil {
		r.lp = new(lp.Solver)
		r.degrees, _ = lp.NewSolver(&lp.Model{}) // an empty model is valid
		r.degrees.AddRows(slices.Repeat([]lp.Row{{Lower: 2, Upper: 2}}, r.g.n))
	}
	r.lp.CopyFrom(r.degrees)
	r.lp.AddCols(r.lpColumns(r.cols))
	rows := slices.Clone(s.rows) // a checkpoint's rows get their shifts now, and siblings share them
	r.addRows(rows, r.lpRows(rows))
	if s.basis != nil {
		r.lp.SetBasis(s.basis)
	}
}

func (r *relaxation) snapshot() *snapshot {
	s := &snapshot{layout{slices.Clone(r.cols), slices.Clone(r.rows), r.spare, r.complete}, new(lp.Basis)}
	r.lp.Basis(s.basis)
	return s
}

// lpColumns returns the columns with their entries in the present rows.
func (r *relaxation) lpColumns(cols []column) []lp.Column {
	out := make([]lp.Column, len(cols))
	ends, ones := make([]int32, 0, 2*len(cols)), []float64{1, 1}
	for k, c := range cols {
		ends = append(ends, c.u, c.v)
		out[k] = lp.Column{Cost: r.costs.of(r.g, c.edge), Index: ends[2*k : 2*k+2 : 2*k+2], Value: ones}
		out[k].Lower, out[k].Upper = c.state.bounds()
	}
	for i, form := range r.paintEach(r.rows, func(p *painter) { p.appendEdges(cols) }) {
		for at, k := range form.Index {
			out[k].Index, out[k].Value = append(out[k].Index, int32(r.g.n+i)), append(out[k].Value, form.Value[at])
		}
	}
	return out
}

// addColumns moves live edges into the LP.
func (r *relaxation) addColumns(edges []edge) {
	cols := make([]column, len(edges))
	for k, e := range r.g.distinct(edges) {
		cols[k].edge = e
	}
	r.lp.AddCols(r.lpColumns(cols))
	r.cols = append(r.cols, cols...)
	r.index()
	if !r.complete {
		rest := make([]edge, 0, len(r.spare)) // snapshots share the old list
		for _, e := range r.spare {
			if len(edges) > 0 && edges[0] == e {
				edges = edges[1:]
			} else {
				rest = append(rest, e)
			}
		}
		r.spare = rest
	}
}

// column returns the column of an edge, or −1.
func (r *relaxation) column(e edge) int {
	for _, arc := range r.out(e.u) {
		if arc.to == e.v {
			return int(arc.col)
		}
	}
	return -1
}

func (r *relaxation) setState(j int, state edgeState) {
	r.cols[j].state = state
	lo, hi := state.bounds()
	r.lp.SetColBounds(j, lo, hi)
}

// objective returns the LP's value as a tour length.
func (r *relaxation) objective() float64 { return r.lp.Objective() + r.costs.offset }

// limits stops the simplex a little after its bound passes cutoff − 1.
func (r *relaxation) limits(cutoff int64) lp.Limits {
	return lp.Limits{Cutoff: float64(cutoff) - 0.9 - r.costs.offset, HasCutoff: cutoff != math.MaxInt64}
}

// age counts one more solve for the rows and columns that it left unused, and
// returns the cuts that have just proved useful.
func (r *relaxation) age(useful []*ineq.Cut) []*ineq.Cut {
	y, x := r.lp.Duals()[r.g.n:], r.lp.Values()
	for i := range r.rows {
		row := &r.rows[i]
		if y[i] <= 1e-9 {
			row.idle = min(row.idle, 200) + 1
			continue
		}
		row.idle, row.uses = 0, min(row.uses, 200)+1
		if row.uses == usesToPool && !row.cut.IsSubtour() {
			useful = append(useful, row.cut)
		}
	}
	for j := range r.cols {
		if c := &r.cols[j]; x[j] > 0 || r.lp.ColIsBasic(j) {
			c.idle = 0
		} else {
			c.idle = min(c.idle, 200) + 1
		}
	}
	return useful
}

// purgeRows deletes the slack cuts that have been idle for a while.
func (r *relaxation) purgeRows() {
	n := r.g.n
	r.drop = buffer.Zeroed(r.drop, n+len(r.rows))
	kept := r.rows[:0]
	for i, row := range r.rows {
		stale := row.idle >= maxRowIdle && (row.idle >= maxSubtourIdle || !row.cut.IsSubtour())
		if row.sense == atLeastRHS && stale && r.lp.RowIsBasic(n+i) {
			r.drop[n+i] = true
			delete(r.present, row.cut.Hash)
		} else {
			kept = append(kept, row)
		}
	}
	if len(kept) < len(r.rows) {
		r.lp.DeleteRows(r.drop)
	}
	r.rows = kept
}

// purgeColumns deletes dead columns, and makes spare those that have been idle
// for long and have a reduced cost above minReduced. It waits until enough can go
// to be worth rebuilding the matrix.
func (r *relaxation) purgeColumns(reduced []int64, minReduced int64) {
	r.drop = buffer.Zeroed(r.drop, len(r.cols))
	count := 0
	for j, c := range r.cols {
		// A complete graph would forget that a deleted edge is dead.
		r.drop[j] = !r.lp.ColIsBasic(j) && (c.state == dead && !r.complete ||
			c.state == free && c.idle >= maxColumnIdle && reduced[j] > minReduced)
		if r.drop[j] {
			count++
		}
	}
	if 30*count <= len(r.cols) {
		return
	}
	r.lp.DeleteCols(r.drop)
	kept := r.cols[:0]
	var benched []edge
	for j, c := range r.cols {
		if !r.drop[j] {
			kept = append(kept, c)
		} else if c.state == free && !r.complete {
			benched = append(benched, c.edge)
		}
	}
	if len(benched) > 0 {
		r.spare = r.g.distinct(append(benched, r.spare...))
	}
	r.cols = kept
	r.index()
}
