//go:build !amd64 || purego

package kernel

const useAVX2 = false

// These names only let the dead branches compile.
var (
	scatterAVX2        = scatter
	gatherBackAVX2     = gatherBack
	scatterPairsAVX2   = scatterPairs
	gatherOctetsAVX2   = gatherOctets
	sumSquaresAVX2     = sumSquares
	dotAVX2            = dot
	dotPairsAVX2       = dotPairs
	cleanAVX2          = clean
	packAVX2           = pack
	moveAllAVX2        = moveAll
	argMaxAVX2         = argMax
	nextBreakpointAVX2 = nextBreakpoint
	drainAVX2          = drain
)
