package lu

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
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

// requireInverse checks both solves by multiplying back.
func requireInverse(t *testing.T, rng *rand.Rand, f *Factor, a *Sparse) {
	residual, size := make([]Lanes, f.m), 1.0
	for lane := range 3 {
		index, value := a.Vector(rng.IntN(len(a.Start) - 1))
		f.Add(lane, index, value, 2)
		for e, i := range index {
			residual[i][lane] = 2 * value[e]
		}
	}
	for _, slot := range f.Solve() {
		index, value := a.Vector(int(f.Head[slot]))
		for lane, x := range f.X[slot] {
			size = max(size, math.Abs(x))
			for e, i := range index {
				residual[i][lane] -= x * value[e]
			}
		}
		f.X[slot] = Lanes{}
	}
	worst := 0.0
	for _, r := range residual {
		worst = max(worst, math.Abs(r[0]), math.Abs(r[1]), math.Abs(r[2]))
	}
	require.Less(t, worst, 1e-8*size)

	want, y := make([]float64, len(f.Head)), make([]float64, f.m)
	for range 3 {
		if slot := rng.IntN(len(want)); f.Head[slot] >= 0 {
			want[slot] = 1
			f.Set(slot, 1)
		}
	}
	product := f.SolveTransposed()
	for e, i := range product.Index {
		y[i], size = product.Value[e], max(size, math.Abs(product.Value[e]))
	}
	for slot, j := range f.Head {
		if j >= 0 {
			index, value := a.Vector(int(j))
			for e, i := range index {
				want[slot] -= y[i] * value[e]
			}
			worst = max(worst, math.Abs(want[slot]))
		}
	}
	require.Less(t, worst, 1e-8*size)
}

// replaceColumn brings in column j at its largest pivot.
func replaceColumn(f *Factor, a *Sparse, j int) {
	index, value := a.Vector(j)
	f.Add(0, index, value, 1)
	slot, pivot := 0, 0.0
	for _, k := range f.Solve() {
		if math.Abs(f.X[k][0]) > math.Abs(pivot) {
			slot, pivot = int(k), f.X[k][0]
		}
		f.X[k] = Lanes{}
	}
	f.Set(slot, 1)
	f.SolveTransposed()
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
