package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/tourcut/tourcut/internal/text"
	"github.com/tourcut/tourcut/tsplib"
)

// Formats lists the values of Options.Format.
func Formats() []string {
	return []string{"auto", "tsplib", "points", "matrix", "edges", "csv", "tsv", "xlsx", "json", "geojson"}
}

// Metrics lists the values of Options.Metric.
func Metrics() []string {
	return []string{"euclidean", "haversine", "euc_2d", "euc_3d", "man_2d", "man_3d", "max_2d", "max_3d", "ceil_2d", "att", "geo"}
}

// settings are Options that have been checked.
type settings struct {
	Options
	kind   string        // "points", "matrix", "edges" or empty
	metric tsplib.Metric // Explicit if none was given
	mark   byte          // the decimal mark, or zero
}

func (o Options) check() (s settings, err error) {
	s.Options = o
	switch s.Format = strings.ToLower(o.Format); s.Format {
	case "auto":
		s.Format = ""
	case "tsp", "atsp":
		s.Format = "tsplib"
	case "points", "matrix", "edges":
		s.kind, s.Format = s.Format, ""
	}
	if s.Format != "" && !slices.Contains(Formats(), s.Format) {
		return s, optionErrorf("--format %s is not one of %s", text.Quote(o.Format), strings.Join(Formats(), ", "))
	}
	if o.Metric != "" {
		if s.metric, err = tsplib.ParseMetric(o.Metric); err != nil {
			return s, optionErrorf("--metric: %w", err)
		}
	}
	switch strings.ToLower(o.Decimal) {
	case "point", ".":
		s.mark = '.'
	case "comma", ",":
		s.mark = ','
	case "":
	default:
		return s, optionErrorf("--decimal %s is neither point nor comma", text.Quote(o.Decimal))
	}
	return s, nil
}

func (s *settings) spherical() bool { return s.metric == tsplib.Haversine || s.metric == tsplib.Geo }

func read(r io.Reader, options Options) (*Document, error) {
	s, err := options.check()
	if err != nil {
		return nil, err
	}
	data, err := text.ReadAll(r)
	if err != nil {
		return nil, err
	}
	var doc *Document
	switch {
	case s.Format == "xlsx" || bytes.HasPrefix(data, []byte("PK\x03\x04")):
		doc, err = readWorkbook(data, s)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		err = errors.New("this is an .xls or a password-protected workbook: save it as .xlsx or CSV")
	case s.Sheet != "":
		err = optionErrorf("--sheet is for .xlsx workbooks")
	default:
		doc, err = readText(data, s)
	}
	if err != nil {
		return nil, err
	}
	if s.metric != tsplib.Explicit && doc.Instance.Points() == nil {
		return nil, optionErrorf("--metric needs coordinates, and this file lists its distances")
	}
	warnOfRounding(doc)
	return doc, nil
}

func readText(data []byte, s settings) (doc *Document, err error) {
	if data, err = recode(data, s.Encoding); err != nil {
		return nil, err
	}
	content, encoding, err := text.Decode(data)
	if err != nil {
		return nil, err
	}
	format := s.Format
	if format == "" {
		format = formatOf(content)
	}
	switch format {
	case "tsplib":
		doc, err = readTSPLIB(content, s)
	case "json", "geojson":
		doc, err = readJSON(content, s)
	case "xml":
		err = errors.New("XML and HTML are not read: save the data as CSV, .xlsx or GeoJSON")
	default:
		var t *table
		if t, err = splitText(content, format == "tsv"); err == nil {
			doc, err = readTable(t, s)
		}
	}
	if err != nil {
		return nil, err
	}
	if encoding == "Windows-1252" {
		doc.notef("the text is not UTF-8 and was read as Windows-1252; if names look wrong, give --encoding")
	}
	return doc, nil
}

// formatOf tells TSPLIB, JSON, XML and delimited text apart by their first lines.
func formatOf(content string) string {
	head := strings.TrimSpace(content[:min(len(content), 1<<16)])
	keywords := 0
	for line := range strings.Lines(head) {
		line = strings.TrimLeft(line, " \t\"\u00a0")
		end := strings.IndexFunc(line+"\n", func(r rune) bool { return r != '_' && (r|0x20 < 'a' || r|0x20 > 'z') })
		switch strings.ToUpper(line[:end]) {
		case "NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "EDGE_DATA_SECTION", "TOUR_SECTION", "EDGE_WEIGHT_TYPE":
			return "tsplib"
		case "NAME", "TYPE", "DIMENSION":
			if strings.HasPrefix(strings.TrimLeft(line[end:], " \t"), ":") {
				keywords++
			}
		}
	}
	p := jsonParser{src: head}
	p.skipSpace()
	first, _, _ := strings.Cut(head[p.pos:], "\n")
	second := strings.TrimSpace(first[min(1, len(first)):]) + "]"
	switch {
	case strings.HasPrefix(first, "{") && strings.ContainsRune(`"}]/`, rune(second[0])),
		strings.HasPrefix(first, "[") && strings.ContainsRune(`[{]"/-0123456789`, rune(second[0])):
		return "json"
	case strings.HasPrefix(head, "<?xml") || strings.HasPrefix(head, "<!") || strings.HasPrefix(head, "<html"):
		return "xml"
	case keywords >= 3:
		return "tsplib"
	}
	return "csv"
}

func readTSPLIB(content string, s settings) (*Document, error) {
	if s.Columns != "" || s.kind != "" {
		return nil, optionErrorf("this is a TSPLIB file, and --columns and --format points, matrix or edges are for tables")
	}
	inst, err := tsplib.Read(text.NewDecoded(content))
	if err != nil {
		return nil, err
	}
	if s.metric != tsplib.Explicit && inst.Points() != nil {
		if inst, err = inst.WithMetric(s.metric); err != nil {
			return nil, err
		}
	}
	doc := &Document{Instance: inst, Warnings: inst.Warnings}
	doc.describe("TSPLIB file of %s, %s", count(inst.Size(), "city", "cities"), describeDistances(inst))
	if len(inst.Fixed) > 0 {
		doc.notef("every tour must use %s", count(len(inst.Fixed), "fixed edge", "fixed edges"))
	}
	return doc, nil
}

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

func describeDistances(inst *tsplib.Instance) string {
	switch metric := inst.Metric(); metric {
	case tsplib.Haversine:
		return "great-circle distances in km (haversine)"
	case tsplib.Euclidean:
		return "straight-line distances, unrounded (euclidean)"
	case tsplib.Geo:
		return "metric GEO (degrees and minutes; whole km)"
	case tsplib.Explicit:
	default:
		return "metric " + metric.String() + " (rounded to integers)"
	}
	words := "symmetric "
	if !inst.Symmetric() {
		words = "asymmetric "
	}
	if inst.Integral() {
		words += "integer distances"
	} else {
		words += "real distances"
	}
	if inst.Unit != "" {
		words += " in " + inst.Unit
	}
	if !inst.Complete() {
		words += ", some pairs with no road"
	}
	return words
}

// warnOfRounding warns when a metric rounds to integers and near cities are only
// a few units apart, so that rounding decides the tour as much as geometry does.
func warnOfRounding(doc *Document) {
	inst := doc.Instance
	points, n := inst.Points(), inst.Size()
	if points == nil || !inst.Integral() {
		return
	}
	const sample, coarse = 8, 3.0
	sum, counted := 0.0, 0.0
	for i := 0; i < n; i += (n + sample - 1) / sample {
		nearest := math.Inf(1)
		for j := range points {
			if points[j] != points[i] {
				nearest = min(nearest, inst.Distance(i, j))
			}
		}
		if sum, counted = sum+nearest, counted+1; sum >= coarse*sample {
			return
		}
	}
	if sum >= coarse*counted {
		return
	}
	unrounded := "euclidean"
	if inst.Metric() == tsplib.Geo {
		unrounded = "haversine"
	}
	doc.warnf("%s rounds distances to integers, which flattens them here: a city's nearest neighbour is about %.0f away; --metric %s does not round",
		inst.Metric(), sum/counted, unrounded)
}
