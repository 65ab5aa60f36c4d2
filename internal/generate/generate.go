// Package generate writes random instances in the TSPLIB format.
package generate

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// The kinds of instance.
const (
	Uniform    = "uniform"    // integer points spread evenly over a square
	Clustered  = "clustered"  // integer points in Gaussian clouds
	Asymmetric = "asymmetric" // independent arc costs from 1 to maxArcCost
)

const (
	side            = 1_000_000
	maxArcCost      = 1000
	citiesPerCloud  = 100
	minClouds       = 4
	maxPoints       = 10_000_000
	maxMatrixCities = 10_000
)

// Kinds lists the kinds of instance.
func Kinds() []string { return []string{Uniform, Clustered, Asymmetric} }

// A Spec determines an instance.
type Spec struct {
	Kind   string
	Cities int
	Seed   uint64
}

// Name is the instance's NAME, from which the Spec can be read back.
func (s Spec) Name() string { return fmt.Sprintf("%s-%d-%d", s.Kind, s.Cities, s.Seed) }

// Check reports why the instance cannot be generated, if so.
func (s Spec) Check() error {
	if !slices.Contains(Kinds(), s.Kind) {
		return fmt.Errorf("unknown kind %q: choose from %s", s.Kind, strings.Join(Kinds(), ", "))
	}
	limit := maxPoints
	if s.Kind == Asymmetric {
		limit = maxMatrixCities
	}
	if s.Cities < 1 || s.Cities > limit {
		return fmt.Errorf("%s instances have from 1 to %d cities, not %d", s.Kind, limit, s.Cities)
	}
	return nil
}

// Write streams the instance to w.
func (s Spec) Write(w io.Writer) error {
	if err := s.Check(); err != nil {
		return err
	}
	out := bufio.NewWriterSize(w, 1<<16)
	// The size selects the stream, so that no instance is the start of a larger one.
	random := rand.New(rand.NewPCG(s.Seed, uint64(s.Cities)))
	fmt.Fprintf(out, "NAME: %s\nCOMMENT: tourcut generate --kind %s --cities %d --seed %d\n", s.Name(), s.Kind, s.Cities, s.Seed)
	switch s.Kind {
	case Uniform:
		writePoints(out, s.Cities, func() (x, y int) { return random.IntN(side), random.IntN(side) })
	case Clustered:
		writePoints(out, s.Cities, clouds(s.Cities, random))
	case Asymmetric:
		writeMatrix(out, s.Cities, random)
	}
	out.WriteString("EOF\n")
	return out.Flush()
}

// clouds returns a source of points around random centres, with standard
// deviation side/√n, so that clouds stay apart at every size.
func clouds(n int, random *rand.Rand) func() (x, y int) {
	centres := make([][2]int, max(minClouds, n/citiesPerCloud))
	for i := range centres {
		centres[i] = [2]int{random.IntN(side), random.IntN(side)}
	}
	spread := side / math.Sqrt(float64(citiesPerCloud*len(centres)))
	return func() (x, y int) {
		c := centres[random.IntN(len(centres))]
		return c[0] + int(spread*random.NormFloat64()), c[1] + int(spread*random.NormFloat64())
	}
}

func writePoints(out *bufio.Writer, n int, next func() (x, y int)) {
	fmt.Fprintf(out, "TYPE: TSP\nDIMENSION: %d\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n", n)
	for i := range n {
		x, y := next()
		writeLine(out, []int{i + 1, x, y})
	}
}

func writeMatrix(out *bufio.Writer, n int, random *rand.Rand) {
	fmt.Fprintf(out, "TYPE: ATSP\nDIMENSION: %d\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n", n)
	row := make([]int, n)
	for i := range n {
		for j := range row {
			row[j] = 1 + random.IntN(maxArcCost)
		}
		row[i] = 0
		writeLine(out, row)
	}
}

func writeLine(out *bufio.Writer, numbers []int) {
	for k, v := range numbers {
		if k > 0 {
			out.WriteByte(' ')
		}
		out.Write(strconv.AppendInt(out.AvailableBuffer(), int64(v), 10))
	}
	out.WriteByte('\n')
}
