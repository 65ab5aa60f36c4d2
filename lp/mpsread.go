package lp

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
)

const (
	maxMPSBytes = 1 << 30 // after decompression
	mpsInfinity = 1e30    // bounds and right-hand sides this large are infinite
)

// ReadMPS reads a model in free or fixed MPS format, plain or gzipped, of up to
// 1 GiB. An error names the line at fault.
//
// It knows the sections NAME, OBJSENSE, OBJNAME, ROWS, COLUMNS, RHS, RANGES,
// BOUNDS and INDICATORS, and refuses what a Model cannot hold. The first N row
// is the objective and later ones become free rows. An integer column that
// BOUNDS never mentions is binary, and a negative upper bound on a column with
// no stated lower bound removes the default lower bound of zero. The
// coefficients are returned in the rows.
func ReadMPS(r io.Reader) (*Model, error) {
	text, err := readText(r, maxMPSBytes)
	if err != nil {
		return nil, err
	}
	// Only the fixed format allows spaces in names, and those make the free
	// reading fail. Of two failures, the later is the one that the author meant.
	model, line, err := parseMPS(text, false)
	if err == nil {
		return model, nil
	}
	model, fixedLine, fixedErr := parseMPS(text, true)
	if fixedErr == nil {
		return model, nil
	}
	if fixedLine > line {
		line, err = fixedLine, fixedErr
	}
	return nil, fmt.Errorf("line %d: %w", line, err)
}

func readText(r io.Reader, limit int64) (string, error) {
	buffered := bufio.NewReader(r)
	magic, err := buffered.Peek(2)
	if err != nil && !errors.Is(err, io.EOF) {
		return "", err
	}
	if r = buffered; string(magic) == "\x1f\x8b" {
		if r, err = gzip.NewReader(buffered); err != nil {
			return "", fmt.Errorf("reading gzip: %w", err)
		}
	}
	var text strings.Builder
	size, err := io.Copy(&text, io.LimitReader(r, limit+1))
	if err != nil {
		return "", fmt.Errorf("reading the model: %w", err)
	}
	if size > limit {
		return "", fmt.Errorf("the model is larger than the limit of %d MiB", limit>>20)
	}
	plain := strings.TrimPrefix(text.String(), "\ufeff")
	if !strings.Contains(plain, "\n") {
		plain = strings.ReplaceAll(plain, "\r", "\n")
	}
	return plain, nil
}

// objectiveRow stands for the objective among row numbers.
const objectiveRow = -1

type mpsParser struct {
	model      Model
	section    string
	objective  string // its name, once known
	rows, cols map[string]int32
	rowInfo    []mpsRow
	colInfo    []mpsColumn
	sets       map[string]string // by section: the name of its one set
	integer    bool              // between the markers
	hasOffset  bool
}

type mpsRow struct {
	kind             byte
	rhs, span        float64
	hasRHS, hasRange bool
	conditional      bool
	indicator        Indicator
}

type mpsColumn struct{ hasCost, hasLower, hasBound, resumed bool }

// parseMPS reads text in one of the formats. With an error comes its line.
func parseMPS(text string, fixed bool) (model *Model, line int, err error) {
	p := &mpsParser{rows: map[string]int32{}, cols: map[string]int32{}, sets: map[string]string{}}
	var fields []string
	for raw := range strings.Lines(text) {
		line++
		fields = splitFree(fields[:0], raw)
		switch {
		case len(fields) == 0 || raw[0] == '*':
		case raw[0] > ' ' && p.isHeader(fields):
			if strings.EqualFold(fields[0], "ENDATA") {
				return p.finish(), line, nil
			}
			err = p.header(fields, raw)
		default:
			if fixed && p.section != "OBJSENSE" {
				fields, err = splitFixed(fields[:0], raw)
			}
			if err == nil {
				err = p.data(fields)
			}
		}
		if err != nil {
			return nil, line, err
		}
	}
	if p.section == "" {
		return nil, max(line, 1), errors.New("the file holds no model")
	}
	return nil, line, errors.New("the file ends before ENDATA")
}

func splitFree(fields []string, line string) []string {
	for at := 0; at < len(line); at++ {
		from := at
		for at < len(line) && line[at] > ' ' {
			at++
		}
		if at > from {
			fields = append(fields, line[from:at])
		}
	}
	return fields
}

// splitFixed returns the fields that are not blank. Columns past the last
// field may hold a comment after a dollar sign or, from 73 on, a card number.
func splitFixed(fields []string, line string) ([]string, error) {
	part := func(from, to int) string { return strings.TrimSpace(line[min(from, len(line)):min(to, len(line))]) }
	end := 0
	for k, at := range [...][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}, {72, 72}} {
		if gap := part(end, at[0]); gap != "" {
			return nil, fmt.Errorf("%.40q lies between the fields of the fixed format", gap)
		}
		field := part(at[0], at[1])
		if (k == 2 || k == 4) && strings.HasPrefix(field, "$") {
			break
		}
		if end = at[1]; field != "" {
			fields = append(fields, field)
		}
	}
	if len(fields) == 0 {
		return nil, errors.New("the fields of the fixed format are empty")
	}
	return fields, nil
}

// isHeader tells a section's name from data that is not indented.
func (p *mpsParser) isHeader(fields []string) bool {
	switch strings.ToUpper(fields[0]) {
	case "NAME":
		return p.section == "" || p.section == "OBJSENSE"
	case "OBJSENSE", "OBJNAME", "QSECTION", "QCMATRIX", "CSECTION":
		return true
	case "MAX", "MIN", "MAXIMIZE", "MINIMIZE", "MAXIMISE", "MINIMISE":
		return p.section != "OBJSENSE" && len(fields) == 1
	}
	return len(fields) == 1
}

func (p *mpsParser) header(fields []string, raw string) error {
	p.section = strings.ToUpper(fields[0])
	switch p.section {
	case "NAME":
		p.model.Name = strings.Clone(strings.TrimSpace(raw[len(fields[0]):]))
	case "OBJSENSE", "OBJNAME":
		if len(fields) > 1 {
			return p.data(fields[1:])
		}
	case "COLUMNS", "RHS", "RANGES", "BOUNDS", "INDICATORS":
		if _, ok := p.rows[p.objective]; !ok && p.objective != "" {
			return fmt.Errorf("the objective %.40q is not an N row", p.objective)
		}
	case "ROWS":
	case "SOS", "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "LAZYCONS", "USERCUTS", "GENCONS", "PWLOBJ":
		return fmt.Errorf("the section %s is not supported", p.section)
	default:
		return fmt.Errorf("%.40q is not a section of an MPS file", fields[0])
	}
	return nil
}

func (p *mpsParser) data(fields []string) error {
	switch p.section {
	case "OBJSENSE":
		return p.sense(strings.Join(fields, " "))
	case "OBJNAME":
		if p.objective != "" {
			return errors.New("OBJNAME must come once, before ROWS")
		}
		p.objective = strings.Join(fields, " ")
		return nil
	case "ROWS":
		return p.row(fields)
	case "COLUMNS":
		return p.entries(fields)
	case "RHS", "RANGES":
		return p.sides(fields)
	case "BOUNDS":
		return p.bound(fields)
	case "INDICATORS":
		return p.indicator(fields)
	}
	return fmt.Errorf("expected a section of an MPS file, such as ROWS, but found %.40q", fields[0])
}
