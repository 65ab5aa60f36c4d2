package output

import (
	"bufio"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tourcut/tourcut/internal/input"
	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/internal/text"
	"github.com/tourcut/tourcut/tsplib"
)

// writeCSV writes a row for each arrival: its order, the user's own columns, the
// leg that leads there and the distance so far. A table saved with semicolons or
// decimal commas comes back in the same dialect.
func writeCSV(w io.Writer, doc *input.Document, route Route) error {
	header, row := doc.Header, doc.Row
	if row == nil {
		header, row = defaultColumns(doc.Instance)
	}
	separator := byte(',')
	if doc.Separator == ';' || doc.DecimalComma {
		separator = ';'
	}
	number := func(v problem.Value) string {
		s := v.String()
		if !v.Exact { // 15 digits hide the binary noise in a sum of decimals
			rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v.Float, 'e', 14, 64), 64)
			s = text.FormatNumber(min(rounded, max(v.Float, 1e308)))
		}
		if doc.DecimalComma {
			return strings.Replace(s, ".", ",", 1)
		}
		return s
	}
	out := bufio.NewWriter(w)
	if !allASCII(header, row, len(route.Order)) {
		_, _ = out.WriteString("\ufeff") // without it, Excel reads UTF-8 as a code page
	}
	unit := ""
	if doc.Instance.Unit != "" {
		unit = "_" + doc.Instance.Unit
	}
	cells := slices.Concat([]string{unused("order", header)}, header, []string{unused("leg"+unit, header), unused("total"+unit, header)})
	writeRecord(out, cells, separator)
	for _, at := range stops(doc.Instance, route) {
		var leg problem.Sum
		leg.Add(at.leg)
		cells = append(append(cells[:0], strconv.Itoa(at.order)), row(at.city)...)
		for len(cells) <= len(header) {
			cells = append(cells, "")
		}
		writeRecord(out, append(cells, number(leg.Value()), number(at.total)), separator)
	}
	return out.Flush()
}

// defaultColumns describes the cities of a file that has no columns of its own.
func defaultColumns(inst *tsplib.Instance) (header []string, row func(int) []string) {
	points := inst.Points()
	if points == nil {
		return []string{"name"}, func(city int) []string { return []string{inst.Label(city)} }
	}
	header = []string{"name", "x", "y"}
	if _, _, ok := inst.LatLon(0); ok {
		header = []string{"name", "lat", "lon"}
	} else if slices.ContainsFunc(points, func(p tsplib.Point) bool { return p.Z != 0 }) {
		header = append(header, "z")
	}
	return header, func(city int) []string {
		p := points[city]
		if lat, lon, ok := inst.LatLon(city); ok {
			p.X, p.Y = lat, lon
		}
		return []string{inst.Label(city), text.FormatNumber(p.X), text.FormatNumber(p.Y), text.FormatNumber(p.Z)}[:len(header)]
	}
}

// unused prefixes the name of an added column until none of the user's has it.
func unused(name string, header []string) string {
	for slices.ContainsFunc(header, func(h string) bool { return strings.EqualFold(h, name) }) {
		name = "route_" + name
	}
	return name
}

func allASCII(header []string, row func(int) []string, n int) bool {
	wide := func(s string) bool { return utf8.RuneCountInString(s) != len(s) }
	for city := range n {
		if slices.ContainsFunc(row(city), wide) {
			return false
		}
	}
	return !slices.ContainsFunc(header, wide)
}

func writeRecord(out *bufio.Writer, cells []string, separator byte) {
	line := out.AvailableBuffer()
	for k, cell := range cells {
		if k > 0 {
			line = append(line, separator)
		}
		// Every separator is quoted, since a spreadsheet may split at any of them.
		if cell = SpreadsheetText(cell); strings.ContainsAny(cell, ";\t\"\r\n") || strings.Contains(cell, ",") && (separator == ',' || !isNumber(cell)) {
			cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
		line = append(line, cell...)
	}
	_, _ = out.Write(append(line, '\n'))
}

func isNumber(cell string) bool {
	_, ok := text.Number(strings.Replace(cell, ",", ".", 1))
	return ok
}

// SpreadsheetText puts an apostrophe before a cell that a spreadsheet would
// take for a formula. Numbers keep their sign.
func SpreadsheetText(cell string) string {
	first, _ := utf8.DecodeRuneInString(strings.TrimLeftFunc(cell, unicode.IsSpace))
	if strings.ContainsRune("=+-@＝＋－＠", first) && !isNumber(cell) {
		return "'" + cell
	}
	return cell
}
