package separate

import (
	"iter"
	"math/bits"

	"github.com/tourcut/tourcut/internal/buffer"
	"github.com/tourcut/tourcut/internal/ineq"
)

// A Violated cut comes with the amount by which the point falls short of it.
type Violated struct {
	Cut    *ineq.Cut
	By     float64
	Source uint8 // for the caller
}

// A Finder owns the workspace of the separators. The zero value is ready.
// The same cut may be returned more than once; its Hash tells.
type Finder struct {
	// Work grows with the effort spent, by about one per nanosecond.
	Work int64

	draft
	cityCanvas ineq.Canvas
	network    network
	tightener  tightener
	paths      pathSearch
	cycles     cycleSearch
	stretcher  stretcher
	combiner   combiner

	collected []Violated // by Team.Collect
	shrunk    Support
	pull      []float64 // by node: its weight on the sinks
	runBits   []uint64
	sets      [2*ineq.MaxDominoes + 1]ineq.Set
}

// A draft is a cut under construction, on the nodes of the shrunk graph.
type draft struct {
	ineq.Canvas
	dominoes int
	halves   [ineq.MaxDominoes][2]int32 // the number of cities in each A and B
}

var inHandle = ineq.Label{A: ineq.HandleBit, B: ineq.HandleBit}

func (d *draft) begin(s *Support) {
	d.Reset(s.n)
	d.dominoes = 0
}

func (d *draft) addNodes(nodes []int32, l ineq.Label) {
	for _, v := range nodes {
		d.Add(v, v+1, l)
	}
}

func (d *draft) addDomino(a, b []int32) {
	d.addNodes(a, ineq.Label{A: 1 << d.dominoes})
	d.addNodes(b, ineq.Label{B: 1 << d.dominoes})
	d.dominoes++
}

// project starts a draft in which each node follows its representative.
// It reports false if that empties half of a domino.
func (d *draft) project(s *Support, cut *ineq.Cut) bool {
	d.begin(s)
	add := func(set ineq.Set, l ineq.Label) (nodes int32) {
		for _, span := range set {
			lo, hi := s.rank[span.Lo], s.rank[span.Hi]
			d.Add(lo, hi, l)
			nodes += hi - lo
		}
		return nodes
	}
	for j, domino := range cut.Dominoes {
		if add(domino.A, ineq.Label{A: 1 << j}) == 0 || add(domino.B, ineq.Label{B: 1 << j}) == 0 {
			return false
		}
	}
	add(cut.Handle, inHandle)
	d.dominoes = len(cut.Dominoes)
	return true
}

// count fills in halves and reports whether every domino splits the cities in three.
func (d *draft) count(s *Support) bool {
	clear(d.halves[:d.dominoes])
	for _, v := range d.Touched {
		d.tally(d.Label[v], s.size[v])
	}
	for _, half := range d.halves[:d.dominoes] {
		if half[0] == 0 || half[1] == 0 || int(half[0]+half[1]) == s.cities.n {
			return false
		}
	}
	return true
}

func (d *draft) tally(l ineq.Label, cities int32) {
	for a := l.A &^ ineq.HandleBit; a != 0; a &= a - 1 {
		d.halves[bits.TrailingZeros64(a)][0] += cities
	}
	for b := l.B &^ ineq.HandleBit; b != 0; b &= b - 1 {
		d.halves[bits.TrailingZeros64(b)][1] += cities
	}
}

// leftSide returns the value on g of the cut painted on c.
func leftSide(g *graph, c *ineq.Canvas) float64 {
	sum := 0.0
	for _, u := range c.Touched {
		own := c.Label[u]
		for _, a := range g.out(u) {
			// An edge between two labelled nodes is met twice.
			if other := c.Label[a.to]; other.A|other.B == 0 {
				sum += a.x * float64(c.Depth(own))
			} else if other != own {
				sum += 0.5 * a.x * float64(c.Coefficient(own, other))
			}
		}
	}
	return sum
}

// LeftSide returns the value of a cut's left-hand side at the point.
func (f *Finder) LeftSide(s *Support, cut *ineq.Cut) float64 {
	f.cityCanvas.Paint(cut, s.cities.n)
	f.Work += int64(12*len(f.cityCanvas.Touched) + 30)
	return leftSide(&s.cities, &f.cityCanvas)
}

func (f *Finder) violation(s *Support) float64 {
	f.Work += int64(35*len(f.Touched) + 100)
	return float64(ineq.RHS(f.dominoes)) - leftSide(&s.graph, &f.Canvas)
}

// appendSubtour appends the subtour inequality of a proper set of nodes.
func (f *Finder) appendSubtour(dst []Violated, s *Support, nodes []int32) []Violated {
	f.begin(s)
	f.addNodes(nodes, inHandle)
	if by := f.violation(s); by > minSubtourViolation {
		dst = append(dst, Violated{Cut: f.expand(s), By: by})
	}
	return dst
}

// appendParity tightens the draft, whose violation is given, and appends it if
// it is then violated.
func (f *Finder) appendParity(dst []Violated, s *Support, violation float64) []Violated {
	if !f.count(s) {
		return dst
	}
	violation += f.tighten(&s.graph, func(v int32) (ineq.Label, float64) { return f.bestMove(s, v) }, func(v int32, l ineq.Label) {
		f.tally(f.Label[v], -s.size[v])
		f.tally(l, s.size[v])
	})
	if violation > minParityViolation {
		f.normalise(s)
		dst = append(dst, Violated{Cut: f.expand(s), By: violation})
	}
	return dst
}

// normalise rewrites the draft so that no domino's half is larger than the rest
// C of the cities. Trading A for C keeps every coefficient if the handle is
// flipped on B, because E(C:B) = E(A:B) △ δ(B).
func (f *Finder) normalise(s *Support) {
	for j, half := range f.halves[:f.dominoes] {
		rest := int32(s.cities.n) - half[0] - half[1]
		if rest >= max(half[0], half[1]) {
			continue
		}
		bit := uint64(1) << j
		f.Touched = f.Touched[:0]
		for v := range int32(s.n) {
			l := &f.Label[v]
			large, small := &l.A, &l.B
			if half[1] > half[0] {
				large, small = small, large
			}
			if *small&bit != 0 {
				l.A, l.B = l.A^ineq.HandleBit, l.B^ineq.HandleBit
			} else {
				*large ^= bit
			}
			if l.A|l.B != 0 {
				f.Touched = append(f.Touched, v)
			}
		}
	}
}

// spans lists the cities of the draft's labelled nodes, in order.
func (f *Finder) spans(s *Support) iter.Seq2[ineq.Span, ineq.Label] {
	return func(yield func(ineq.Span, ineq.Label) bool) {
		f.runBits = buffer.Zeroed(f.runBits, len(s.runs)/64+1)
		for _, v := range f.Touched {
			for r := s.firstRun[v]; r >= 0; r = s.nextRun[r] {
				f.runBits[r>>6] |= 1 << (r & 63)
			}
		}
		for w, word := range f.runBits {
			for ; word != 0; word &= word - 1 {
				if span := s.runs[w<<6+bits.TrailingZeros64(word)]; !yield(span, f.Label[s.node[span.Lo]]) {
					return
				}
			}
		}
	}
}

// expand turns the draft into a cut on the cities.
func (f *Finder) expand(s *Support) *ineq.Cut {
	sets := f.sets[:2*f.dominoes+1]
	for k := range sets {
		sets[k] = sets[k][:0]
	}
	for span, l := range f.spans(s) {
		for a := l.A; a != 0; a &= a - 1 {
			k := 2 * min(bits.TrailingZeros64(a), f.dominoes) // the handle comes last
			sets[k] = sets[k].Append(span)
		}
		for b := l.B &^ ineq.HandleBit; b != 0; b &= b - 1 {
			k := 2*bits.TrailingZeros64(b) + 1
			sets[k] = sets[k].Append(span)
		}
	}
	total := 0
	for _, set := range sets {
		total += len(set)
	}
	f.Work += int64(25*len(f.Touched) + 300)
	spans := make(ineq.Set, 0, total)
	keep := func(set ineq.Set) ineq.Set {
		spans = append(spans, set...)
		return spans[len(spans)-len(set) : len(spans) : len(spans)]
	}
	dominoes := make([]ineq.Domino, f.dominoes)
	for j := range dominoes {
		dominoes[j] = ineq.Domino{A: keep(sets[2*j]), B: keep(sets[2*j+1])}
	}
	return ineq.New(keep(sets[2*f.dominoes]).Smaller(s.cities.n), dominoes)
}
