package search

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

func BenchmarkFirstLocalOptimum(b *testing.B) {
	for _, n := range []int{100_000, 1_000_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			p := scatter(rand.New(rand.NewPCG(1, 1)), n, 1_000_000)
			b.ReportAllocs()
			for b.Loop() {
				Chained(b.Context(), p, Effort{})
			}
		})
	}
}

func BenchmarkEvolve(b *testing.B) {
	for _, n := range []int{100, 1000, 10_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			p := scatter(rand.New(rand.NewPCG(1, 1)), n, 1_000_000)
			var found Found
			for b.Loop() {
				found = Evolve(b.Context(), p, Effort{})
			}
			length, _ := p.Length(found.Tour)
			b.ReportMetric(float64(length), "length")
			b.ReportMetric(float64(found.Work), "work/op")
		})
	}
}
