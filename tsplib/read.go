package tsplib

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strings"

	"github.com/tourcut/tourcut/internal/text"
)

// ReadFile reads the TSPLIB file at path, as [Read] does.
func ReadFile(path string) (*Instance, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	in, err := Read(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return in, nil
}

// Read reads a TSPLIB file of type TSP, ATSP or HCP, compressed with gzip or
// not. An error names the line and the cause. In an HCP instance every edge has
// length 1, and there are no other roads.
func Read(r io.Reader) (*Instance, error) {
	content, err := text.Read(r)
	if err != nil {
		return nil, err
	}
	p := parser{scanner: newScanner(content), in: &Instance{}, seen: map[string]int{}}
	if err := p.parse(); err != nil {
		return nil, err
	}
	if err := p.build(); err != nil {
		return nil, err
	}
	return p.in, nil
}

// A parser gathers the parts of a file, which build then joins.
type parser struct {
	scanner
	in   *Instance
	seen map[string]int // the line of each keyword met

	kind, layout, edgeFormat string
	dimension                int // zero until given
	metric                   Metric

	coordinates, display nodes
	weights              []float64
	edges, fixed         []link
}

func (p *parser) warnf(format string, args ...any) {
	const most = 10
	if len(p.in.Warnings) < most {
		p.in.Warnings = append(p.in.Warnings, fmt.Sprintf(format, args...))
	}
}

func (p *parser) parse() error {
	for p.skip() {
		key, length := p.keyword()
		if key == "EOF" {
			if p.restOfLine(); p.skip() {
				p.warnf("line %d: ignored what follows EOF", p.line)
			}
			break
		}
		var err error
		if strings.HasSuffix(key, "_SECTION") {
			p.pos += length
			err = p.section(key)
		} else {
			err = p.header(key, length)
		}
		if err != nil {
			return err
		}
	}
	if p.commaIsDecimal {
		return nil
	}
	return p.doubt
}

// once refuses a keyword that was met before.
func (p *parser) once(key string) error {
	if first, repeated := p.seen[key]; repeated {
		return p.errorf("a second %s, after that of line %d", key, first)
	}
	p.seen[key] = p.line
	return nil
}

func (p *parser) header(key string, length int) (err error) {
	line := p.restOfLine()
	if len(line) > text.MaxLine {
		return p.errorf("the line is longer than the limit of %d MiB", text.MaxLine>>20)
	}
	value := strings.Trim(line[length:], " \t\",;")
	word := strings.ToUpper(value)
	if end := strings.IndexAny(word, " \t("); end >= 0 {
		word = word[:end]
	}
	switch key {
	case "COMMENT":
		if len(p.in.Comment) < 1<<16 {
			p.in.Comment = strings.Clone(strings.TrimPrefix(p.in.Comment+"\n"+value, "\n"))
		}
		return nil
	case "NAME":
		p.in.Name = strings.Clone(value)
		return nil
	case "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE":
		return nil // the data shows both
	case "TYPE":
		p.kind, err = word, checkType(word)
	case "DIMENSION":
		p.dimension, err = parseDimension(value)
	case "EDGE_WEIGHT_TYPE":
		p.metric, err = ParseMetric(word)
	case "EDGE_WEIGHT_FORMAT":
		p.layout = word
	case "EDGE_DATA_FORMAT":
		p.edgeFormat = word
	case "FIXED_EDGES": // as TSPLIB's own HCP files spell it
		p.pos -= len(line) - length
		return p.section("FIXED_EDGES_SECTION")
	default:
		if len(p.seen) > 0 && !strings.Contains(line[:length], ":") {
			return p.errorf("%s is not a TSPLIB keyword, and no section of data has begun", text.Quote(line))
		}
		p.warnf("line %d: ignored %s", p.line, text.Quote(line))
		return nil
	}
	if err != nil {
		return p.errorf("%s: %w", key, err)
	}
	return p.once(key)
}

func checkType(kind string) error {
	switch kind {
	case "TSP", "STSP", "ATSP", "HCP":
		return nil
	case "TOUR":
		return errors.New("this file holds a TOUR, not an instance")
	}
	return fmt.Errorf("%s is another problem: the types read are TSP, ATSP and HCP", text.Quote(kind))
}

func parseDimension(value string) (int, error) {
	value, _, _ = strings.Cut(value, "#")
	n, ok := text.Number(strings.TrimSpace(value))
	switch {
	case !ok || n < 1 || n != math.Floor(n):
		return 0, fmt.Errorf("%s is not a number of cities", text.Quote(value))
	case n > text.MaxCities:
		return 0, fmt.Errorf("%s cities are more than the limit of %d", text.FormatNumber(n), text.MaxCities)
	}
	return int(n), nil
}

func (p *parser) section(key string) (err error) {
	if err := p.once(key); err != nil {
		return err
	}
	p.beginSection()
	switch key {
	case "NODE_COORD_SECTION":
		p.coordinates, err = p.readNodes()
	case "DISPLAY_DATA_SECTION":
		p.display, err = p.readNodes()
	case "EDGE_WEIGHT_SECTION":
		p.weights, err = p.readWeights()
	case "EDGE_DATA_SECTION":
		p.edges, err = p.readLinks(p.edgeFormat == "ADJ_LIST")
	case "FIXED_EDGES_SECTION":
		p.fixed, err = p.readLinks(false)
	default:
		err = p.errorf("%s is not part of a TSP, ATSP or HCP instance", text.Quote(key))
	}
	return err
}

func (p *parser) has(key string) bool { return p.seen[key] > 0 }

func (p *parser) build() (err error) {
	switch {
	case p.has("EDGE_WEIGHT_SECTION") && p.metric != Explicit:
		return text.Errorf(p.seen["EDGE_WEIGHT_SECTION"], "weights are listed, but EDGE_WEIGHT_TYPE is %s and not EXPLICIT", p.metric)
	case p.has("EDGE_WEIGHT_SECTION"):
		err = p.buildMatrix()
	case p.metric != Explicit:
		err = p.buildPoints()
	case p.has("EDGE_DATA_SECTION") && (p.kind == "HCP" || !p.has("EDGE_WEIGHT_TYPE")):
		err = p.needDimension()
		if p.in.n = p.dimension; p.dimension > 2*len(p.edges)+text.MaxMatrixCities {
			err = text.Errorf(p.seen["DIMENSION"], "DIMENSION is %d, but only %d edges are listed", p.dimension, len(p.edges))
		}
	case p.has("NODE_COORD_SECTION") && !p.has("EDGE_WEIGHT_TYPE"):
		return text.Errorf(p.seen["NODE_COORD_SECTION"], "coordinates need an EDGE_WEIGHT_TYPE, such as EUC_2D")
	default:
		return p.errorf("the file ends with no NODE_COORD_SECTION and metric, EDGE_WEIGHT_SECTION or EDGE_DATA_SECTION")
	}
	if err != nil {
		return err
	}
	if err := p.buildDisplay(); err != nil {
		return err
	}
	return p.buildEdges()
}

func (p *parser) needDimension() error {
	if p.dimension == 0 {
		return p.errorf("the file ends with no DIMENSION")
	}
	return nil
}
