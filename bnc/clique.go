package bnc

import (
	"cmp"
	"math"
	"slices"
)

// A cliqueTable lists sets of literals of which at most one can be true.
type cliqueTable struct {
	cliques [][]literal
	of      [][]int32 // by literal's slot: its cliques
}

func (l literal) slot() int { return 2*int(l.col()) + side(l < 0) }

// findCliques takes from each side of each row its binary columns with the
// largest coefficients, as long as any two of them together would break it.
func findCliques(m *reduction) *cliqueTable {
	t := &cliqueTable{}
	type weighted struct {
		literal
		weight float64
	}
	var terms []weighted
	for _, r := range m.rows[:m.plain] {
		least, greatest := r.span(m.lower, m.upper)
		for s, slack := range [2]float64{r.upper - least, greatest - r.lower} {
			if !finite(slack) {
				continue
			}
			terms = terms[:0]
			for k, j := range r.index {
				if m.isBinary(j) {
					terms = append(terms, weighted{literalOf(j, (r.value[k] > 0) == (s == 0)), math.Abs(r.value[k])})
				}
			}
			slices.SortStableFunc(terms, func(a, b weighted) int { return cmp.Compare(b.weight, a.weight) })
			size := 1
			for size < len(terms) && terms[size-1].weight+terms[size].weight > slack+10*feasibleTol*max(1, slack) {
				size++
			}
			if size > 1 {
				clique := make([]literal, size)
				for k := range clique {
					clique[k] = terms[k].literal
				}
				t.cliques = append(t.cliques, clique)
			}
		}
	}
	if len(t.cliques) < 2 {
		return nil
	}
	t.of = make([][]int32, 2*len(m.cost))
	for c, clique := range t.cliques {
		for _, l := range clique {
			t.of[l.slot()] = append(t.of[l.slot()], int32(c))
		}
	}
	return t
}

func (t *cliqueTable) conflict(a, b literal) bool {
	x, y := t.of[a.slot()], t.of[b.slot()]
	for len(x) > 0 && len(y) > 0 {
		switch {
		case x[0] == y[0]:
			return true
		case x[0] < y[0]:
			x = x[1:]
		default:
			y = y[1:]
		}
	}
	return false
}

type cliqueSearch struct {
	fractional, clique []literal
}

// maxCliqueLiterals caps the literals among which cliques are sought.
const maxCliqueLiterals = 400

// separateCliques grows a clique of the conflict graph greedily from each
// fractional literal, and keeps Σ literals ≤ 1 where the point breaks it.
func (w *worker) separateCliques() {
	t, s := w.model.cliques, &w.separation.cliques
	if t == nil {
		return
	}
	s.fractional = s.fractional[:0]
	for _, j := range w.fractional {
		for _, l := range []literal{literalOf(j, true), literalOf(j, false)} {
			if len(t.of[l.slot()]) > 1 {
				s.fractional = append(s.fractional, l)
			}
		}
	}
	slices.SortStableFunc(s.fractional, func(a, b literal) int { return cmp.Compare(b.at(w.x), a.at(w.x)) })
	s.fractional = s.fractional[:min(len(s.fractional), maxCliqueLiterals)]
	extend := func(l literal) bool {
		if slices.ContainsFunc(s.clique, func(member literal) bool { return member.col() == l.col() || !t.conflict(member, l) }) {
			return false
		}
		s.clique = append(s.clique, l)
		return true
	}
	for _, seed := range s.fractional {
		s.clique = append(s.clique[:0], seed)
		weight := seed.at(w.x)
		for _, l := range s.fractional {
			if extend(l) {
				weight += l.at(w.x)
			}
		}
		if weight < 1.01 {
			continue
		}
		for _, c := range t.of[seed.slot()] { // literals at zero make it stronger for free
			for _, l := range t.cliques[c][:min(len(t.cliques[c]), maxCliqueLiterals)] {
				extend(l)
			}
		}
		cut := &row{lower: math.Inf(-1), upper: 1}
		for _, l := range s.clique {
			cut.index, cut.value = append(cut.index, l.col()), append(cut.value, math.Copysign(1, float64(l)))
			cut.upper -= float64(side(l < 0))
		}
		w.separation.found = append(w.separation.found, cut.seal(w.model.integer))
	}
	w.charge(10 * int64(len(s.fractional)*len(s.fractional)))
}
