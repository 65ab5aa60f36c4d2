// Package output writes a route in the formats that users take away, replaces
// files atomically, and keeps users' names from being taken for anything but text.
package output

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/tourcut/tourcut/internal/input"
	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/tsplib"
)

// A Route is a feasible order of a document's cities.
type Route struct {
	Order []int
	Path  bool // open: there is no leg back to the start
	// Report, if not nil, is what a .json file holds, such as the result of --json.
	Report any
}

// Extensions lists the formats that Write knows.
func Extensions() []string { return []string{".tour", ".sol", ".csv", ".json", ".geojson", ".gpx"} }

type writer func(w io.Writer, doc *input.Document, route Route) error

// CheckFormat reports whether Write knows path's extension and, unless doc is
// nil, whether the document has what that format needs.
func CheckFormat(path string, doc *input.Document) error {
	_, err := writerFor(path, doc)
	return err
}

// Write replaces the file at path with the route, in the format of its extension.
func Write(path string, doc *input.Document, route Route) error {
	write, err := writerFor(path, doc)
	if err != nil {
		return err
	}
	return Atomic(path, func(w io.Writer) error { return write(w, doc, route) })
}

func writerFor(path string, doc *input.Document) (writer, error) {
	switch extension := strings.ToLower(filepath.Ext(path)); extension {
	case ".tour":
		return func(w io.Writer, doc *input.Document, route Route) error {
			return tsplib.WriteTour(w, doc.Instance, route.Order)
		}, nil
	case ".sol":
		return func(w io.Writer, _ *input.Document, route Route) error { return tsplib.WriteSol(w, route.Order) }, nil
	case ".csv":
		return writeCSV, nil
	case ".json":
		return writeJSON, nil
	case ".geojson", ".gpx":
		if doc != nil {
			if _, _, ok := doc.Instance.LatLon(0); !ok {
				return nil, fmt.Errorf("cannot write %s: the format needs latitudes and longitudes, and the input was not read as such", path)
			}
		}
		if extension == ".gpx" {
			return writeGPX, nil
		}
		return writeGeoJSON, nil
	}
	return nil, fmt.Errorf("cannot write %s: the extension must be one of %s", path, strings.Join(Extensions(), ", "))
}

// A stop is one arrival on a route.
type stop struct {
	order, city int // order counts from 1
	leg         float64
	total       problem.Value
}

// stops lists the arrivals. A closed route ends with its return to the start.
func stops(inst *tsplib.Instance, route Route) []stop {
	n := len(route.Order)
	count := n
	if !route.Path && n > 1 {
		count++
	}
	list := make([]stop, count)
	var sum problem.Sum
	for k := range list {
		city := route.Order[k%n]
		leg := inst.Distance(route.Order[max(k-1, 0)], city)
		sum.Add(leg)
		list[k] = stop{order: k + 1, city: city, leg: leg, total: sum.Value()}
	}
	return list
}

// Terminal makes a user's text safe to print on one line. Control characters,
// which could move the cursor or retitle the window, and those that reorder
// text, become visible escapes.
func Terminal(s string) string {
	var out strings.Builder
	for _, r := range s {
		switch {
		case r == '\n' || r == '\t':
			out.WriteByte(' ')
		case unicode.IsControl(r):
			fmt.Fprintf(&out, `\x%02x`, r)
		case r >= '\u2028' && r <= '\u202e', r >= '\u2066' && r <= '\u2069':
			fmt.Fprintf(&out, `\u%04x`, r)
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}
