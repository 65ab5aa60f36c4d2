//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

var useAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasPOPCNT

//go:noescape
func scatterAVX2(dst, src []float64, entries []Entry)

//go:noescape
func gatherBackAVX2(y []float64, entries []Entry)

//go:noescape
func scatterPairsAVX2(x []Pair, entries []Entry)

//go:noescape
func gatherOctetsAVX2(y []Octet, entries []Entry)

//go:noescape
func sumSquaresAVX2(sum *Octet, y []Octet)

//go:noescape
func dotAVX2(y []float64, entries []Entry) float64

//go:noescape
func dotPairsAVX2(sum *Pair, x []Pair, entries []Entry)

//go:noescape
func cleanAVX2(y []float64, x []Pair, tolerance float64) (squares float64, count int)

//go:noescape
func packAVX2(dst []Entry, x []Pair, tolerance float64) int

//go:noescape
func moveAllAVX2(b *Basics, x []Pair, scale []float64, s *Step)

//go:noescape
func argMaxAVX2(scores []float32) int

//go:noescape
func nextBreakpointAVX2(alpha, d, direction []float64, sign, bound, least float64) int

//go:noescape
func drainAVX2(d, alpha []float64, step float64)
