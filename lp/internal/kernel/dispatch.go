package kernel

// Block divides the length of every dense vector that a kernel takes, unless
// its comment says otherwise.
const Block = 8

// Padded rounds a length up to whole blocks.
func Padded(n int) int { return (n + Block - 1) &^ (Block - 1) }

// Scatter does dst[At] += Value·src[Of] for each entry in turn. The vectors may
// have any length, and may be the same.
func Scatter(dst, src []float64, entries []Entry) {
	if useAVX2 {
		scatterAVX2(dst, src, entries)
	} else {
		scatter(dst, src, entries)
	}
}

// GatherBack does y[Of] += Value·y[At] for each entry from the last to the
// first, which is the transpose of Scatter(y, y, entries).
func GatherBack(y []float64, entries []Entry) {
	if useAVX2 {
		gatherBackAVX2(y, entries)
	} else {
		gatherBack(y, entries)
	}
}

// ScatterPairs does x[At] += Value·x[Of] for each entry in turn.
func ScatterPairs(x []Pair, entries []Entry) {
	if useAVX2 {
		scatterPairsAVX2(x, entries)
	} else {
		scatterPairs(x, entries)
	}
}

// GatherOctets is GatherBack for eight vectors.
func GatherOctets(y []Octet, entries []Entry) {
	if useAVX2 {
		gatherOctetsAVX2(y, entries)
	} else {
		gatherOctets(y, entries)
	}
}

// SumSquares sets sum to the squared norms of eight vectors of any length, and
// zeroes them.
func SumSquares(sum *Octet, y []Octet) {
	if useAVX2 {
		sumSquaresAVX2(sum, y)
	} else {
		sumSquares(sum, y)
	}
}

// Dot returns Σ Value·y[At].
func Dot(y []float64, entries []Entry) float64 {
	if useAVX2 {
		return dotAVX2(y, entries)
	}
	return dot(y, entries)
}

// DotPairs sets sum to Σ Value·x[At].
func DotPairs(sum *Pair, x []Pair, entries []Entry) {
	if useAVX2 {
		dotPairsAVX2(sum, x, entries)
	} else {
		dotPairs(sum, x, entries)
	}
}

// Clean zeroes the elements of y within the tolerance, sets each x[k] to
// (0, y[k]), and returns the squared norm of y and its number of nonzeros.
func Clean(y []float64, x []Pair, tolerance float64) (squares float64, count int) {
	if x = x[:len(y)]; useAVX2 {
		return cleanAVX2(y, x, tolerance)
	}
	return clean(y, x, tolerance)
}

// Pack lists in dst the first halves of x that exceed the tolerance.
func Pack(dst []Entry, x []Pair, tolerance float64) []Entry {
	if dst = dst[:len(x)]; useAVX2 {
		return dst[:packAVX2(dst, x, tolerance)]
	}
	return dst[:pack(dst, x, tolerance)]
}

// MoveAll calls Move for each slot of x, and zeroes x.
func (b *Basics) MoveAll(x []Pair, scale []float64, s *Step) {
	if _, scale = b.X[:len(x)], scale[:len(x)]; useAVX2 {
		moveAllAVX2(b, x, scale, s)
	} else {
		moveAll(b, x, scale, s)
	}
}

// ArgMax returns the first index of the greatest score, or −1 if all are zero.
// No score may be negative.
func ArgMax(scores []float32) int {
	if useAVX2 {
		return argMaxAVX2(scores)
	}
	return argMax(scores)
}

// NextBreakpoint returns the first k from the given one at which
// a = sign·direction[k]·alpha[k] exceeds least and direction[k]·d[k] < bound·a,
// or else len(alpha). The vectors may have any length.
func NextBreakpoint(alpha, d, direction []float64, from int, sign, bound, least float64) int {
	d, direction = d[:len(alpha)], direction[:len(alpha)]
	if useAVX2 {
		end := from + (len(alpha)-from)&^3
		if from += nextBreakpointAVX2(alpha[from:end], d[from:], direction[from:], sign, bound, least); from < end {
			return from
		}
	}
	return from + nextBreakpoint(alpha[from:], d[from:], direction[from:], sign, bound, least)
}

// Drain takes step·alpha from d and zeroes alpha, which may have any length.
func Drain(d, alpha []float64, step float64) {
	from := 0
	if useAVX2 {
		from = len(alpha) &^ 3
		drainAVX2(d[:from], alpha, step)
	}
	drain(d[from:], alpha[from:], step)
}
