package lp

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

func (p *mpsParser) sense(word string) error {
	switch strings.ToUpper(word) {
	case "MAX", "MAXIMIZE", "MAXIMISE":
		p.model.Maximize = true
	case "MIN", "MINIMIZE", "MINIMISE":
		p.model.Maximize = false
	default:
		return fmt.Errorf("the sense %.40q is neither MIN nor MAX", word)
	}
	return nil
}

func (p *mpsParser) row(fields []string) error {
	if len(fields) != 2 {
		return errors.New("a row needs a type and a name")
	}
	kind, name := strings.ToUpper(fields[0]), fields[1]
	if len(kind) != 1 || !strings.ContainsAny(kind, "NELG") {
		return fmt.Errorf("the row type %.40q is not N, E, L or G", fields[0])
	}
	if _, taken := p.rows[name]; taken {
		return fmt.Errorf("the row %.40q is declared twice", name)
	}
	if kind == "N" && (p.objective == "" || p.objective == name) {
		p.objective, p.rows[name] = name, objectiveRow
		return nil
	}
	if name == p.objective {
		return fmt.Errorf("the objective %.40q is not an N row", name)
	}
	p.rows[name] = int32(len(p.rowInfo))
	p.model.Rows = append(p.model.Rows, Row{Name: strings.Clone(name)})
	p.rowInfo = append(p.rowInfo, mpsRow{kind: kind[0]})
	return nil
}

func (p *mpsParser) entries(fields []string) error {
	if len(fields) == 3 && strings.EqualFold(fields[1], "'MARKER'") {
		p.integer = strings.EqualFold(fields[2], "'INTORG'")
		if !p.integer && !strings.EqualFold(fields[2], "'INTEND'") {
			return fmt.Errorf("the marker %.40q is not supported", fields[2])
		}
		return nil
	}
	if len(fields) != 3 && len(fields) != 5 {
		return errors.New("expected a column and one or two pairs of a row and a value")
	}
	j := p.column(fields[0])
	for pair := fields[1:]; len(pair) > 0; pair = pair[2:] {
		i, value, err := p.pair(pair)
		if err != nil {
			return err
		}
		if !finite(value) {
			return fmt.Errorf("the coefficient %.40q is not finite", pair[1])
		}
		if p.repeats(i, j) {
			return fmt.Errorf("the column %.40q has two values in the row %.40q", fields[0], pair[0])
		}
		if i == objectiveRow {
			p.model.Cols[j].Cost, p.colInfo[j].hasCost = value, true
		} else if r := &p.model.Rows[i]; value != 0 {
			r.Index, r.Value = append(r.Index, j), append(r.Value, value)
		}
	}
	return nil
}

// column returns the number of the named column, which it declares if new.
func (p *mpsParser) column(name string) int32 {
	last := int32(len(p.model.Cols) - 1)
	if last >= 0 && p.model.Cols[last].Name == name {
		return last
	}
	if j, known := p.cols[name]; known {
		p.colInfo[j].resumed, p.colInfo[last].resumed = true, true
		return j
	}
	p.cols[name] = last + 1
	p.model.Cols = append(p.model.Cols, Column{Name: strings.Clone(name), Upper: math.Inf(1), Integer: p.integer})
	p.colInfo = append(p.colInfo, mpsColumn{})
	return last + 1
}

// repeats reports whether row i already has an entry in column j. That can only
// be its last, unless the column's lines are scattered.
func (p *mpsParser) repeats(i, j int32) bool {
	if i == objectiveRow {
		return p.colInfo[j].hasCost
	}
	index := p.model.Rows[i].Index
	if !p.colInfo[j].resumed {
		index = index[max(len(index)-1, 0):]
	}
	return slices.Contains(index, j)
}

// pair reads a row's name and a value.
func (p *mpsParser) pair(fields []string) (row int32, value float64, err error) {
	row, ok := p.rows[fields[0]]
	if !ok {
		return 0, 0, fmt.Errorf("the row %.40q is not declared", fields[0])
	}
	value, err = parseNumber(fields[1])
	return row, value, err
}

func parseNumber(text string) (float64, error) {
	v, err := strconv.ParseFloat(text, 64)
	if at := strings.IndexAny(text, "dD"); err != nil && at >= 0 { // Fortran's exponent
		v, err = strconv.ParseFloat(text[:at]+"e"+text[at+1:], 64)
	}
	if err != nil && !errors.Is(err, strconv.ErrRange) || math.IsNaN(v) {
		return 0, fmt.Errorf("%.40q is not a number", text)
	}
	return v, nil
}

func widenToInfinity(v float64) float64 {
	if math.Abs(v) >= mpsInfinity {
		return v * math.Inf(1)
	}
	return v
}

// oneSet refuses alternative sets of right-hand sides, ranges or bounds.
func (p *mpsParser) oneSet(name string) error {
	if first, ok := p.sets[p.section]; !ok {
		p.sets[p.section] = name
	} else if first != name {
		return fmt.Errorf("%s has the sets %.40q and %.40q; keep one", p.section, first, name)
	}
	return nil
}

func (p *mpsParser) sides(fields []string) error {
	if len(fields) < 2 || len(fields) > 5 {
		return errors.New("expected one or two pairs of a row and a value")
	}
	if len(fields)%2 == 1 {
		if err := p.oneSet(fields[0]); err != nil {
			return err
		}
		fields = fields[1:]
	}
	for ; len(fields) > 0; fields = fields[2:] {
		i, value, err := p.pair(fields)
		if err != nil {
			return err
		}
		if err := p.side(i, value); err != nil {
			return fmt.Errorf("the row %.40q: %w", fields[0], err)
		}
	}
	return nil
}

func (p *mpsParser) side(i int32, value float64) error {
	repeated := errors.New("it has two values in " + p.section)
	if p.section == "RANGES" && (i == objectiveRow || p.rowInfo[i].kind == 'N') {
		return errors.New("an N row cannot have a range")
	}
	if i == objectiveRow {
		if p.hasOffset {
			return repeated
		}
		if p.model.Offset, p.hasOffset = 0-value, true; !finite(value) {
			return errors.New("the objective's constant is not finite")
		}
		return nil
	}
	r := &p.rowInfo[i]
	target, given := &r.rhs, &r.hasRHS
	if p.section == "RANGES" {
		target, given = &r.span, &r.hasRange
	}
	if *given {
		return repeated
	}
	*target, *given = widenToInfinity(value), true
	return checkBounds(r.bounds())
}

func (r *mpsRow) bounds() (lower, upper float64) {
	span := math.Inf(1)
	if r.hasRange || r.kind == 'E' {
		span = math.Abs(r.span)
	}
	switch {
	case r.kind == 'N':
		return math.Inf(-1), math.Inf(1)
	case r.kind == 'L' && !r.hasRange:
		return math.Inf(-1), r.rhs
	case r.kind == 'G' && !r.hasRange:
		return r.rhs, math.Inf(1)
	case r.kind == 'L' || r.kind == 'E' && r.span < 0:
		return r.rhs - span, r.rhs
	}
	return r.rhs, r.rhs + span
}

func (p *mpsParser) bound(fields []string) error {
	kind, rest := strings.ToUpper(fields[0]), fields[1:]
	named := len(rest) == 3
	switch kind {
	case "LO", "UP", "FX", "LI", "UI":
		if len(rest) != 2 && !named {
			return fmt.Errorf("the bound %s needs a column and a value", kind)
		}
	case "FR", "MI", "PL", "BV": // a value may follow, and means nothing
		if len(rest) < 1 || len(rest) > 3 {
			return fmt.Errorf("the bound %s needs a column", kind)
		}
		if len(rest) == 2 {
			_, isColumn := p.cols[rest[1]]
			_, err := parseNumber(rest[1])
			named = isColumn || err != nil
		}
	case "SC", "SI":
		return errors.New("semi-continuous columns are not supported")
	default:
		return fmt.Errorf("%.40q is not a type of bound", fields[0])
	}
	if named {
		if err := p.oneSet(rest[0]); err != nil {
			return err
		}
		rest = rest[1:]
	}
	j, ok := p.cols[rest[0]]
	if !ok {
		return fmt.Errorf("the column %.40q is not declared", rest[0])
	}
	var value float64
	if len(rest) > 1 {
		var err error
		if value, err = parseNumber(rest[1]); err != nil {
			return err
		}
	}
	return p.setBound(kind, j, widenToInfinity(value))
}

func (p *mpsParser) setBound(kind string, j int32, value float64) error {
	c, info := &p.model.Cols[j], &p.colInfo[j]
	switch kind {
	case "UP", "UI":
		if c.Upper = value; value < 0 && !info.hasLower {
			c.Lower = math.Inf(-1)
		}
	case "PL":
		c.Upper = math.Inf(1)
	case "LO", "LI":
		c.Lower, info.hasLower = value, true
	case "MI":
		c.Lower, info.hasLower = math.Inf(-1), true
	case "FX":
		c.Lower, c.Upper, info.hasLower = value, value, true
	case "FR":
		c.Lower, c.Upper, info.hasLower = math.Inf(-1), math.Inf(1), true
	case "BV":
		c.Lower, c.Upper, info.hasLower = 0, 1, true
	}
	info.hasBound = true
	c.Integer = c.Integer || kind == "BV" || kind == "LI" || kind == "UI"
	return checkBounds(c.Lower, c.Upper)
}

func (p *mpsParser) indicator(fields []string) error {
	if len(fields) != 4 || !strings.EqualFold(fields[0], "IF") || fields[3] != "0" && fields[3] != "1" {
		return errors.New("expected IF, a row, a column, and 0 or 1")
	}
	i, ok := p.rows[fields[1]]
	if !ok || i == objectiveRow {
		return fmt.Errorf("%.40q is not a constraint", fields[1])
	}
	j, ok := p.cols[fields[2]]
	if !ok {
		return fmt.Errorf("the column %.40q is not declared", fields[2])
	}
	r := &p.rowInfo[i]
	if r.conditional {
		return fmt.Errorf("the row %.40q has two indicators", fields[1])
	}
	r.conditional, r.indicator = true, Indicator{Col: j, Active: fields[3] == "1"}
	return nil
}

func (p *mpsParser) finish() *Model {
	m := p.model
	for j, info := range p.colInfo {
		if m.Cols[j].Integer && !info.hasBound {
			m.Cols[j].Upper = 1
		}
	}
	m.Rows = nil
	for i, info := range p.rowInfo {
		row := p.model.Rows[i]
		row.Lower, row.Upper = info.bounds()
		if info.conditional {
			info.indicator.Row = row
			m.Indicators = append(m.Indicators, info.indicator)
		} else {
			m.Rows = append(m.Rows, row)
		}
	}
	return &m
}
