package lu

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/tourcut/tourcut/lp/internal/kernel"
)

// randomMatrix returns n columns of about the given length, followed by −I.
func randomMatrix(rng *rand.Rand, m, n, length int) *Sparse {
	a := &Sparse{Start: []int32{0}}
	for range n {
		for _, i := range rng.Perm(m)[:min(m, 1+rng.IntN(2*length))] {
			a.Push(int32(i), []float64{1, 1, -1, 2, 0.3}[rng.IntN(5)])
		}
		a.Close()
	}
	for i := range m {
		a.Push(int32(i), -1)
		a.Close()
	}
	return a
}

// requireInverse checks every kind of solve by multiplying back.
func requireInverse(t *testing.T, rng *rand.Rand, f *Factor, a *Sparse) {
	worst, largest := 0.0, 1.0
	requireTransposed := func(c []float64) {
		for _, j := range f.Head {
			if j >= 0 {
				sum := 0.0
				for _, e := range a.Vector(int(j)) {
					sum += f.Y[f.RowSlot[e.At]] * e.Value
				}
				worst = max(worst, math.Abs(sum-c[j]))
			}
		}
	}
	c := make([]float64, len(a.Start))
	slot := rng.IntN(len(f.Head))
	for f.Head[slot] < 0 {
		slot++
	}
	c[f.Head[slot]], f.meanCount = 1, rng.IntN(2)*f.m*f.m
	weight, count := f.InverseRow(slot)
	require.Len(t, f.Support(), count)
	requireTransposed(c)

	column, residual := a.Vector(rng.IntN(len(a.Start)-1)), make([]kernel.Pair, f.m)
	for i, k := range f.RowSlot {
		residual[i][1] = f.Y[k]
	}
	for _, e := range column {
		residual[e.At][0] = 2 * e.Value
	}
	if f.Add(column, 2); rng.IntN(2) == 0 {
		f.MarkRow()
		f.SolveSparse()
	} else {
		f.Solve()
	}
	require.InEpsilon(t, weight, f.X[slot][1]*f.Inverse[slot], 1e-6)
	for k, j := range f.Head {
		for half, x := range f.X[k] {
			if x *= f.Inverse[k]; x != 0 {
				largest = max(largest, math.Abs(x))
				for _, e := range a.Vector(int(j)) {
					residual[e.At][half] -= x * e.Value
				}
			}
		}
	}
	clear(f.X)
	for _, r := range residual {
		worst = max(worst, size(&r))
	}

	for j := range c {
		c[j] = rng.Float64() / 100
	}
	f.SolveTransposed(c)
	requireTransposed(c)
	require.Less(t, worst, 1e-8*max(largest, slices.Max(f.Y)))
}

// replaceColumn brings in column j at its largest pivot.
func replaceColumn(f *Factor, a *Sparse, j int) {
	f.Add(a.Vector(j), 1)
	slot, pivot := 0, 0.0
	for _, k := range f.SolveSparse() {
		if v := f.At(int(k)); math.Abs(v) > math.Abs(pivot) {
			slot, pivot = int(k), v
		}
		f.X[k] = kernel.Pair{}
	}
	f.InverseRow(slot)
	f.DiscardRow()
	f.Update(slot, int32(j), pivot)
}

func TestSolvesInvertTheBasis(t *testing.T) {
	var z Factorizer
	f, other := new(Factor), new(Factor)
	for seed := range uint64(120) {
		rng := rand.New(rand.NewPCG(seed, 0))
		m := 1 + rng.IntN([]int{5, 70, 200, 40, 130, 900}[seed%6])
		a := randomMatrix(rng, m, 4*m, 1+rng.IntN(4))
		var basis []int32
		for _, j := range rng.Perm(5 * m)[:m/2+rng.IntN(m)] {
			basis = append(basis, int32(j))
		}
		rejected := z.Factorize(f, a, m, basis)
		require.Len(t, f.Head, m)
		require.Subset(t, append(rejected, f.Head...), basis, "seed %d", seed)
		for update := range 30 {
			requireInverse(t, rng, f, a)
			replaceColumn(f, a, rng.IntN(5*m))
			if update == 20 {
				other.CopyFrom(f)
				f, other = other, f
				f.Rewind(int(seed % 9))
			}
		}
	}
}
