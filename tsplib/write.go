package tsplib

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/tourcut/tourcut/internal/text"
)

// A printer buffers output; the first error waits for Flush.
type printer struct{ *bufio.Writer }

func (w printer) printf(format string, args ...any) { _, _ = fmt.Fprintf(w, format, args...) }

// field writes a header line, if it has a value.
func (w printer) field(key, value string) {
	if value != "" {
		w.printf("%s : %s\n", key, strings.Map(func(r rune) rune {
			if unicode.IsControl(r) {
				return ' '
			}
			return r
		}, value))
	}
}

func (w printer) numbers(values ...float64) {
	line := w.AvailableBuffer()
	for k, v := range values {
		if k > 0 {
			line = append(line, ' ')
		}
		if math.IsInf(v, 1) {
			line = append(line, "inf"...)
		} else {
			line = text.AppendNumber(line, v)
		}
	}
	_, _ = w.Write(append(line, '\n'))
}

// Write writes the instance as a TSPLIB file that [Read] gives back with the
// same distances. The format has no place for Labels or Unit. Distances that do
// not come from coordinates are written as a matrix, except that an edge list
// whose every length is 1 becomes an HCP file.
func (in *Instance) Write(w io.Writer) error {
	if err := checkSize(in.n, text.MaxCities); err != nil {
		return err
	}
	out := printer{bufio.NewWriter(w)}
	kind := "TSP"
	if in.asymmetric {
		kind = "ATSP"
	} else if in.graph != nil && !slices.ContainsFunc(in.graph.weights, func(d float64) bool { return d != 1 }) {
		kind = "HCP"
	}
	out.field("NAME", in.Name)
	for line := range strings.SplitSeq(in.Comment, "\n") {
		out.field("COMMENT", line)
	}
	out.field("TYPE", kind)
	out.field("DIMENSION", strconv.Itoa(in.n))
	display := in.points == nil && len(in.Display) == in.n
	if display {
		out.field("DISPLAY_DATA_TYPE", "TWOD_DISPLAY")
	}
	id := func(city int) float64 { return float64(city + 1) }
	switch {
	case in.points != nil:
		if in.ids != nil {
			id = func(city int) float64 { return float64(in.ids[city]) }
		}
		out.field("EDGE_WEIGHT_TYPE", in.metric.String())
		out.nodes("NODE_COORD_SECTION", in.points, id, in.metric.spatial())
	case kind == "HCP":
		in.writeEdges(out)
	default:
		in.writeMatrix(out)
	}
	if display {
		out.nodes("DISPLAY_DATA_SECTION", in.Display, id, false)
	}
	if len(in.Fixed) > 0 {
		out.printf("FIXED_EDGES_SECTION\n")
		for _, e := range in.Fixed {
			if min(e.From, e.To) < 0 || max(e.From, e.To) >= in.n {
				return fmt.Errorf("the fixed edge from %d to %d is not within cities 0 to %d", e.From, e.To, in.n-1)
			}
			out.numbers(id(e.From), id(e.To))
		}
		out.printf("-1\n")
	}
	out.printf("EOF\n")
	return out.Flush()
}

func (w printer) nodes(section string, points []Point, id func(int) float64, spatial bool) {
	spatial = spatial || slices.ContainsFunc(points, func(p Point) bool { return p.Z != 0 })
	w.printf("%s\n", section)
	for i, p := range points {
		if spatial {
			w.numbers(id(i), p.X, p.Y, p.Z)
		} else {
			w.numbers(id(i), p.X, p.Y)
		}
	}
}

func (in *Instance) writeEdges(out printer) {
	out.printf("EDGE_DATA_FORMAT : EDGE_LIST\nEDGE_DATA_SECTION\n")
	for i := range in.n {
		for j := range in.Roads(i) {
			if i < j {
				out.numbers(float64(i+1), float64(j+1))
			}
		}
	}
	out.printf("-1\n")
}

func (in *Instance) writeMatrix(out printer) {
	name := "LOWER_DIAG_ROW"
	if in.asymmetric {
		name = "FULL_MATRIX"
	}
	l, _ := parseLayout(name)
	out.printf("EDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : %s\nEDGE_WEIGHT_SECTION\n", name)
	row := make([]float64, in.n)
	for i := range in.n {
		_, to := l.columns(i, in.n)
		for j := range to {
			row[j] = in.Distance(i, j)
		}
		out.numbers(row[:to]...)
	}
}
