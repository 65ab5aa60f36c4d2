package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// sample is a set of arguments for every kernel.
type sample struct {
	y, z, direction []float64
	x               []Pair
	octets          []Octet
	entries         []Entry
	basics          Basics
	step            Step
}

func newSample(seed uint64) *sample {
	rng := rand.New(rand.NewPCG(seed, 0))
	n := Block * (1 + rng.IntN(6))
	draw := func() float64 { return []float64{0, 1, 1e-20, rng.NormFloat64(), rng.NormFloat64()}[rng.IntN(5)] }
	s := &sample{step: Step{draw(), 2, -3, 1e-4, 1e-21}}
	b := &s.basics
	for range n {
		s.y, s.z, s.x = append(s.y, draw()), append(s.z, draw()), append(s.x, Pair{draw(), draw()})
		s.octets = append(s.octets, Octet{float32(draw()), 1, 2, 3, 4, 5, 6, float32(draw())})
		s.direction = append(s.direction, float64(rng.IntN(3)-1))
		b.X, b.Weight = append(b.X, draw()), append(b.Weight, rng.Float64())
		b.Lower = append(b.Lower, []float64{0, math.Inf(-1)}[rng.IntN(2)])
		b.Upper = append(b.Upper, []float64{0, 1, math.Inf(1)}[rng.IntN(3)])
		b.Score = append(b.Score, float32(rng.Uint64N(1+seed%20)))
	}
	for range rng.IntN(30) {
		of := rng.IntN(n)
		s.entries = append(s.entries, Entry{int32(of), int32((of + 1 + rng.IntN(n-1)) % n), draw()})
	}
	return s
}

func TestBothFormsGiveTheSameBits(t *testing.T) {
	for seed := range uint64(500) {
		a, b := newSample(seed), newSample(seed)
		same := func(fast, portable any) {
			t.Helper()
			require.Equal(t, portable, fast, "seed %d", seed)
			require.Equal(t, b, a, "seed %d", seed)
		}
		from := int(seed) % len(a.y)
		same(ArgMax(a.basics.Score), argMax(b.basics.Score))
		same(Dot(a.y, a.entries), dot(b.y, b.entries))
		same(NextBreakpoint(a.y, a.z, a.direction, from, -1, 0.5, 0.9),
			from+nextBreakpoint(b.y[from:], b.z[from:], b.direction[from:], -1, 0.5, 0.9))
		packed := make([]Entry, len(b.x))
		same(Pack(slices.Clone(packed), a.x, 1e-14), packed[:pack(packed, b.x, 1e-14)])

		Scatter(a.z, a.y, a.entries)
		scatter(b.z, b.y, b.entries)
		GatherBack(a.y, a.entries)
		gatherBack(b.y, b.entries)
		ScatterPairs(a.x, a.entries)
		scatterPairs(b.x, b.entries)
		GatherOctets(a.octets, a.entries)
		gatherOctets(b.octets, b.entries)
		SumSquares(&a.octets[0], a.octets[2:])
		sumSquares(&b.octets[0], b.octets[2:])
		DotPairs(&a.x[0], a.x, a.entries)
		dotPairs(&b.x[0], b.x, b.entries)
		same(nil, nil)
		a.basics.MoveAll(a.x, a.z, &a.step)
		moveAll(&b.basics, b.x, b.z, &b.step)
		same(nil, nil)

		squares, count := Clean(a.y, a.x, 1e-14)
		wantSquares, wantCount := clean(b.y, b.x, 1e-14)
		same([]any{squares, count}, []any{wantSquares, wantCount})
		Drain(a.z[from:], a.y[from:], 0.3)
		drain(b.z[from:], b.y[from:], 0.3)
		same(nil, nil)
	}
}
