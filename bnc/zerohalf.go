package bnc

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

const (
	// maxParityRows caps the rows of the elimination, whose cost is cubic.
	maxParityRows = 2000
	// maxParityLoss is the most that a sum may lose; under 1 its cut is violated.
	maxParityLoss = 0.95
	// maxParityCuts of the violated sums, those of fewest rows, become cuts.
	maxParityCuts = 50
)

// A parityRow is a sum of rows modulo 2, with each column measured from its
// nearer bound.
type parityRow struct {
	odd     []uint64 // bit set: the columns off their bounds with odd coefficients
	sources []uint64 // bit set: the rows in the sum
	oddSide bool
	slack   float64
	spent   bool // it has been a pivot
}

type paritySearch struct {
	cols     []int32   // those off their bounds, farthest first
	distance []float64 // by column
	slot     []int32   // by column: its place in cols plus one
	sources  []int32   // rows of the LP
	rows     []parityRow
	words    []uint64
	violated []paritySum
	kept     []uint64
}

// A paritySum is a violated sum of size rows, whose bit set is kept[from:to].
type paritySum struct{ size, from, to int }

func (s *paritySearch) keep(p *parityRow) {
	size := 0
	for _, word := range p.sources {
		size += bits.OnesCount64(word)
	}
	if len(s.violated) < 100*maxParityCuts {
		s.violated = append(s.violated, paritySum{size, len(s.kept), len(s.kept) + len(p.sources)})
		s.kept = append(s.kept, p.sources...)
	}
}

// separateZeroHalf looks for sums of integral rows with an odd right-hand side
// and few odd coefficients. Halving one and rounding down gives a cut, violated
// by half of 1 − slack − Σ odd columns' distances from their bounds (Caprara and
// Fischetti, 1996). The sums come from Gaussian elimination on the tight rows
// (Koster, Zymolka and Kutschka, 2009).
func (w *worker) separateZeroHalf() {
	r, s := &w.separation.rounder, &w.separation.parity
	s.collect(r)
	for c := range s.cols {
		word, bit := c/64, uint64(1)<<(c%64)
		pivot := slices.IndexFunc(s.rows, func(p parityRow) bool { return !p.spent && p.slack == 0 && p.odd[word]&bit != 0 })
		r.work += 2 * int64(len(s.rows))
		if pivot < 0 {
			continue
		}
		s.rows[pivot].spent = true
		for i := range s.rows {
			p := &s.rows[i]
			if p.spent || p.odd[word]&bit == 0 {
				continue
			}
			p.add(&s.rows[pivot])
			r.work += int64(10 + len(p.odd) + len(p.sources))
			if p.oddSide && s.isViolated(p) {
				s.keep(p)
			}
		}
	}
	slices.SortStableFunc(s.violated, func(a, b paritySum) int { return cmp.Compare(a.size, b.size) })
	for _, sum := range s.violated[:min(len(s.violated), maxParityCuts)] {
		w.halve(s.kept[sum.from:sum.to])
	}
}

// collect reduces the nearly tight integral rows modulo 2.
func (s *paritySearch) collect(r *rounder) {
	s.cols, s.sources, s.rows = s.cols[:0], s.sources[:0], s.rows[:0]
	s.violated, s.kept = s.violated[:0], s.kept[:0]
	s.distance, s.slot = filled(s.distance, len(r.x), 0), filled(s.slot, len(r.x), 0)
	for j, v := range r.x {
		if s.distance[j] = min(v-r.lower[j], r.upper[j]-v); s.distance[j] > integerTol && r.model.integer[j] {
			s.cols = append(s.cols, int32(j))
		}
	}
	slices.SortStableFunc(s.cols, func(a, b int32) int { return cmp.Compare(s.distance[b], s.distance[a]) })
	for k, j := range s.cols {
		s.slot[j] = int32(k + 1)
	}
	for i, source := range r.rows {
		if source.integral && source.guard == 0 && len(s.sources) < maxParityRows && r.slack(int32(i)) < maxParityLoss &&
			slices.ContainsFunc(source.index, func(j int32) bool { return s.slot[j] > 0 }) {
			s.sources = append(s.sources, int32(i))
			r.work += 3 * int64(len(source.index))
		}
	}
	colWords, rowWords := (len(s.cols)+63)/64, (len(s.sources)+63)/64
	s.words = filled(s.words, len(s.sources)*(colWords+rowWords), 0)
	for k, i := range s.sources {
		words, source := s.words[k*(colWords+rowWords):], r.rows[i]
		p := parityRow{odd: words[:colWords], sources: words[colWords : colWords+rowWords]}
		p.sources[k/64] = 1 << (k % 64)
		if slack := r.slack(i); slack > feasibleTol {
			p.slack = slack
		}
		rest := source.upper
		if r.orientation(i) < 0 {
			rest = source.lower
		}
		for e, j := range source.index {
			if int64(source.value[e])%2 == 0 {
				continue
			}
			if c := s.slot[j] - 1; c >= 0 {
				p.odd[c/64] |= 1 << (c % 64)
			}
			if r.upper[j]-r.x[j] < r.x[j]-r.lower[j] {
				rest -= r.upper[j]
			} else {
				rest -= r.lower[j]
			}
		}
		p.oddSide = math.Abs(math.Mod(rest, 2)) == 1
		s.rows = append(s.rows, p)
	}
}

// add adds a row with no slack.
func (p *parityRow) add(q *parityRow) {
	for k, word := range q.odd {
		p.odd[k] ^= word
	}
	for k, word := range q.sources {
		p.sources[k] ^= word
	}
	p.oddSide = p.oddSide != q.oddSide
}

func (s *paritySearch) isViolated(p *parityRow) bool {
	loss := p.slack
	for k, word := range p.odd {
		for ; word != 0; word &= word - 1 {
			if loss += s.distance[s.cols[64*k+bits.TrailingZeros64(word)]]; loss > maxParityLoss {
				return false
			}
		}
	}
	return true
}

// halve rounds half the sum of a set of rows.
func (w *worker) halve(sources []uint64) {
	r, s := &w.separation.rounder, &w.separation.parity
	r.reset()
	for k, word := range sources {
		for ; word != 0; word &= word - 1 {
			i := s.sources[64*k+bits.TrailingZeros64(word)]
			r.add(i, r.orientation(i)/2)
		}
	}
	w.roundSum()
}
