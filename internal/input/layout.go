package input

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tourcut/tourcut/internal/text"
)

// A layout says where the data of a table of points or edges lies.
type layout struct {
	header int           // row, or -1
	first  int           // row of data
	column [roleNone]int // by role, or -1
	// unnamed is set when neither a heading nor the user has said whether the
	// columns taken for x and y are degrees.
	unnamed bool
}

func newLayout(header, first int) layout {
	l := layout{header: header, first: first}
	for r := range l.column {
		l.column[r] = -1
	}
	return l
}

func (l *layout) has(roles ...role) bool {
	return !slices.ContainsFunc(roles, func(r role) bool { return l.column[r] < 0 })
}

func (l *layout) isEdges() bool   { return l.has(roleFrom, roleTo) }
func (l *layout) isDegrees() bool { return l.has(roleLat, roleLon) || l.has(roleLatLon) }
func (l *layout) complete() bool  { return l.isEdges() || l.isDegrees() || l.has(roleX, roleY) }

func (l *layout) clear(roles ...role) {
	for _, r := range roles {
		l.column[r] = -1
	}
}

// heading returns the heading of a role's column, if there is one.
func (t *table) heading(l *layout, r role) string {
	if l.header < 0 {
		return ""
	}
	return t.cell(l.header, l.column[r])
}

// describeColumns lists the given roles that have a column, for a note.
func (t *table) describeColumns(l *layout, roles ...role) string {
	var parts []string
	for _, r := range roles {
		if heading := t.heading(l, r); heading != "" {
			parts = append(parts, roleNames[r]+" = "+text.Quote(heading))
		} else if l.has(r) {
			parts = append(parts, fmt.Sprintf("%s = column %d", roleNames[r], l.column[r]+t.margin+1))
		}
	}
	return strings.Join(parts, ", ")
}

// readTable finds out what kind of table t is, and reads it.
func readTable(t *table, s settings) (*Document, error) {
	if len(t.rows) == 0 {
		return nil, errors.New("the table is empty")
	}
	t.dropMargin()
	t.dropCommentMarks()
	t.joinNames()
	doc := &Document{Separator: t.separator}
	var g grid
	if s.kind == "" || s.kind == "matrix" {
		t.moveLabelsLeft()
		var certain bool
		if g, certain = t.findGrid(s); certain || s.kind == "matrix" {
			return doc, t.readMatrix(doc, g, s)
		}
	}
	var l layout
	var err error
	if s.Columns != "" {
		l, err = t.layoutByOption(doc, s)
	} else if l, err = t.layoutByHeadings(s); err == nil && !l.complete() {
		if s.kind == "" && g.plausible(t) {
			return doc, t.readMatrix(doc, g, s)
		}
		l, err = t.layoutByContent(s)
	} else if err == nil && s.kind == "" && !l.isEdges() && g.header == l.header && len(t.rows)-g.first > 2 && g.isHollowSquare(t) {
		err = t.errorf(l.header, "the headings are those of points, but the numbers are those of a matrix: give --format points or --format matrix")
	}
	if err != nil {
		return nil, err
	}
	if err := t.trimBody(doc, &l); err != nil {
		return nil, err
	}
	if l.isEdges() {
		return doc, t.readEdges(doc, &l, s)
	}
	return doc, t.readPoints(doc, &l, s)
}

// dropCommentMarks uncovers a header written as a comment: "# x y".
func (t *table) dropCommentMarks() {
	for row := 0; t.separator == ' ' && row+1 < len(t.rows) && t.isTitle(row); row++ {
		if r := &t.rows[row]; t.cell(row, 0) == "#" && r.width > 1 && t.width(row) != t.width(len(t.rows)-1) && t.isWords(row) {
			r.first, r.width, r.written = r.first+1, r.width-1, r.written-1
		}
	}
}

// layoutByHeadings looks for a row that names the columns. The layout is not
// complete if there is none.
func (t *table) layoutByHeadings(s settings) (layout, error) {
	for row := range min(len(t.rows), maxPreamble+1) {
		if t.separator == ' ' && row+1 < len(t.rows) && t.width(row) > t.widest(row+1) {
			continue // a title such as "from here to there"
		}
		if l, err := t.readHeadings(row, s); err != nil || l.complete() {
			return l, err
		}
	}
	return newLayout(-1, 0), nil
}

// columnsByRole sorts a row's columns by what their headings mean. Where a
// heading has a role exactly, those that have it loosely are left out.
func (t *table) columnsByRole(row int) (columns [roleNone][]int, exact [roleNone]bool) {
	for column := range t.width(row) {
		switch m := meaningOf(t.cell(row, column)); {
		case m.role == roleNone || m.loose && exact[m.role]:
		case !m.loose && !exact[m.role]:
			columns[m.role], exact[m.role] = []int{column}, true
		default:
			columns[m.role] = append(columns[m.role], column)
		}
	}
	return columns, exact
}

func (t *table) readHeadings(row int, s settings) (layout, error) {
	l := newLayout(row, row+1)
	columns, exact := t.columnsByRole(row)
	found := func(a, b role) bool { return len(columns[a]) > 0 && len(columns[b]) > 0 }
	degrees, plane, edges := found(roleLat, roleLon), found(roleX, roleY), found(roleFrom, roleTo)
	var roles []role
	switch {
	case edges && s.kind != "points" && (s.kind == "edges" || !exact[roleLat] && !exact[roleX]):
		roles = []role{roleFrom, roleTo, roleWeight}
	case s.kind == "edges":
		return l, nil
	case degrees && plane && exact[roleLat] == exact[roleX] && s.Metric == "":
		return l, t.errorf(row, "there are both latitude and longitude and x and y: choose with --columns lat,lon or --columns x,y")
	case degrees && (!plane || s.spherical() || s.Metric == "" && exact[roleLat]):
		roles = []role{roleLat, roleLon}
	case plane:
		roles = []role{roleX, roleY, roleZ}
	case len(columns[roleLatLon]) > 0 && row+1 < len(t.rows) && isPair(t.cell(row+1, columns[roleLatLon][0])):
		roles = []role{roleLatLon}
		l.unnamed = !strings.HasPrefix(squeeze(t.cell(row, columns[roleLatLon][0])), "lat")
	default:
		return l, nil
	}
	for _, r := range roles {
		if candidates := columns[r]; len(candidates) > 1 {
			return l, t.ambiguousRole(row, r, candidates)
		} else if len(candidates) == 1 {
			l.column[r] = candidates[0]
		}
	}
	if l.isEdges() && !l.has(roleWeight) {
		return l, t.findWeight(&l)
	}
	t.findNames(&l)
	return l, nil
}

func (t *table) ambiguousRole(row int, r role, candidates []int) error {
	a, b := t.cell(row, candidates[0]), t.cell(row, candidates[1])
	choice := a
	if a == b || a == "" || strings.ContainsAny(a, ` ,'"()`) {
		choice = strconv.Itoa(candidates[0] + t.margin + 1)
	}
	return t.errorf(row, "both %s and %s could be the %s column: choose with --columns, as in --columns %s=%s",
		text.Quote(a), text.Quote(b), roleNames[r], roleNames[r], choice)
}

// findWeight takes the one column of numbers beside an edge's ends for its weight.
func (t *table) findWeight(l *layout) error {
	var candidates []int
	for column := range t.widest(l.first) {
		heading := t.cell(l.header, column)
		index := column == 0 && heading == "" || meaningOf(heading).role == roleID
		if !slices.Contains(l.column[:], column) && !index && t.shareOfNumbers(l.first, column) > 0 {
			candidates = append(candidates, column)
		}
	}
	if len(candidates) > 1 {
		return t.ambiguousRole(l.header, roleWeight, candidates)
	}
	if len(candidates) == 1 {
		l.column[roleWeight] = candidates[0]
	}
	return nil
}

// findNames chooses the column that names the points: the best heading for a
// name, else one for an id, else the first column of text.
func (t *table) findNames(l *layout) {
	if l.has(roleName) || l.isEdges() {
		return
	}
	free := func(column int) bool { return !slices.Contains(l.column[:], column) }
	type candidate struct{ rank, column int }
	var candidates []candidate
	for column := range t.widest(max(l.header, 0)) {
		heading := ""
		if l.header >= 0 {
			heading = t.cell(l.header, column)
		}
		const tier = 1 << 16 // beyond any rank in a list of spellings
		switch m := meaningOf(heading); {
		case !free(column) || t.isEmptyColumn(l.first, column):
		case m.role == roleName && !m.loose:
			candidates = append(candidates, candidate{rank(squeeze(heading), spellings[roleName]), column})
		case m.role == roleName && slices.Contains(words(heading), "name"):
			candidates = append(candidates, candidate{1, column})
		case m.role == roleID:
			candidates = append(candidates, candidate{tier, column})
		case t.shareOfNumbers(l.first, column) < 0.5:
			candidates = append(candidates, candidate{2 * tier, column})
		}
	}
	if len(candidates) > 0 {
		l.column[roleName] = slices.MinFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.rank, b.rank) }).column
	}
}

// sampleRows is how many rows decide what a column holds.
const sampleRows = 200

func (t *table) isEmptyColumn(first, column int) bool {
	for row := first; row < min(len(t.rows), first+sampleRows); row++ {
		if t.cell(row, column) != "" {
			return false
		}
	}
	return true
}

// shareOfNumbers returns the share of numbers among a column's cells that are
// not empty and not a word for no road.
func (t *table) shareOfNumbers(first, column int) float64 {
	numbers, filled := 0.0, 0.0
	for row := first; row < min(len(t.rows), first+sampleRows); row++ {
		if cell := t.cell(row, column); isNumber(cell) {
			numbers, filled = numbers+1, filled+1
		} else if !isValue(cell) {
			filled++
		}
	}
	return numbers / max(filled, 1)
}

// numericColumns returns the layout's columns that hold numbers.
func (l *layout) numericColumns() []int {
	var columns []int
	for _, r := range []role{roleLat, roleLon, roleLatLon, roleX, roleY, roleZ, roleWeight} {
		if l.has(r) {
			columns = append(columns, l.column[r])
		}
	}
	return columns
}

// trimBody sets aside a row of units above the data and a row of totals below
// it, and checks that the rest lines up with the header.
func (t *table) trimBody(doc *Document, l *layout) error {
	numeric := l.numericColumns()
	if l.header >= 0 {
		t.noteSkipped(doc, l.header)
	} else {
		// With no header, a lone word right above the data may be a name that lacks its numbers.
		above := l.first - 1
		if above >= 0 && (l.column[roleName] == 0 || l.isEdges()) && t.line(above)+1 == t.line(l.first) && t.separator != ' ' &&
			(t.padded || t.rows[above].written > 1) {
			l.first--
		}
		t.noteSkipped(doc, l.first)
	}
	if l.header >= 0 && l.first < len(t.rows) && len(numeric) > 0 && t.cell(l.first, numeric[0]) != "" && t.isUnits(l.first) {
		doc.notef("skipped line %d, a row of units", t.line(l.first))
		l.first++
	}
	if last := len(t.rows) - 1; last > l.first+1 && t.isTotal(last) && t.sumsUp(l.first, last, numeric) {
		doc.warnf("line %d: skipped a row of totals", t.line(last))
		t.rows = t.rows[:last]
	}
	if l.first >= len(t.rows) {
		return t.errorf(len(t.rows)-1, "there is a header but no data")
	}
	if t.separator == 0 {
		return nil
	}
	// A separator left unquoted in a cell would shift the cells after it.
	model := l.header
	if model < 0 {
		model = l.first
	}
	width := int(t.rows[model].written)
	if t.separator == ' ' {
		width = t.width(model)
	}
	for row := l.first; row < len(t.rows); row++ {
		if t.width(row) > width || t.width(row) < width && (t.separator == ' ' || l.header < 0 && int(t.rows[row].written) < width) && !l.isEdges() {
			return t.errorf(row, "%s, but line %d has %d; a name or a number with %s in it needs quotes",
				count(t.width(row), "cell", "cells"), t.line(model), width, separatorName(t.separator))
		}
	}
	return nil
}

// sumsUp reports whether each of a row's cells in the columns is empty or the
// sum of those above: a place may well be named Total.
func (t *table) sumsUp(first, last int, columns []int) bool {
	return !slices.ContainsFunc(columns, func(column int) bool {
		if t.cell(last, column) == "" {
			return false
		}
		for _, mark := range []byte{'.', ','} {
			sum, size := 0.0, 0.0
			for row := first; row < last; row++ {
				value, _ := parseNumber(t.cell(row, column), mark)
				sum, size = sum+value, size+max(value, -value)
			}
			if total, ok := parseNumber(t.cell(last, column), mark); ok && max(total-sum, sum-total) <= 1e-3*size {
				return false
			}
		}
		return true
	})
}

func separatorName(separator byte) string {
	switch separator {
	case ' ':
		return "a space"
	case '\t':
		return "a tab"
	}
	return strconv.Quote(string(separator))
}
