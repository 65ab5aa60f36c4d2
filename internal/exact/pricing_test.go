package exact

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/internal/ineq"
)

// The scan skips most pairs by geometry; a plain sum over all of them must agree.
func TestAppraisalAgreesWithASumOverAllEdges(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 4))
	w := rootOf(t, gridLines(rng, 4, 4), 1)
	kinds := map[bool]int{}
	w.cut(t.Context(), effort{rounds: 10, share: 0.02}, func() {
		if !w.complete {
			return
		}
		d := w.roundDuals(w.lp.Duals(), false)
		for v := range d.pi {
			d.pi[v] += rng.Int64N(40 << d.shift)
		}
		canvases := make([]ineq.Canvas, len(d.cuts))
		for i, c := range d.cuts {
			require.NoError(t, c.cut.Check(w.g.n))
			canvases[i].Paint(c.cut, w.g.n)
			kinds[c.cut.Path != nil]++
		}
		want := d.constant()
		for u := range int32(w.g.n) {
			for v := range u {
				reduced := w.g.cost(u, v)<<d.shift - d.pi[u] - d.pi[v]
				for i, c := range canvases {
					reduced -= d.cuts[i].dual * int64(c.Coefficient(c.Label[u], c.Label[v]))
				}
				want.add(min(reduced, 0))
			}
		}
		require.Equal(t, want, new(pricer).appraise(t.Context(), &w.relaxation, d).sum)
	})
	require.Len(t, kinds, 2, "both path and other cuts should have had duals")
}

func TestWideAgreesWithBigIntegers(t *testing.T) {
	clamped := func(x *big.Int) int64 {
		if x.IsInt64() {
			return x.Int64()
		}
		return [...]int64{math.MinInt64, 0, math.MaxInt64}[x.Sign()+1]
	}
	rng := rand.New(rand.NewPCG(0, 5))
	draw := func() int64 { return int64(rng.Uint64()) >> rng.IntN(12) }
	for range 2000 {
		var w wide
		sum := new(big.Int)
		for range rng.IntN(8) {
			x := draw()
			w.add(x)
			sum.Add(sum, big.NewInt(x))
		}
		shift, x := rng.UintN(maxShift+1), draw()>>rng.IntN(20)
		ceil := new(big.Int).Neg(sum)
		require.Equal(t, clamped(ceil.Neg(ceil.Rsh(ceil, shift))), w.ceil(shift))
		room := new(big.Int).Lsh(big.NewInt(x), shift)
		require.Equal(t, clamped(room.Sub(room, sum)), w.below(x, shift))
	}
}
