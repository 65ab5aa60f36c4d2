package input

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tourcut/tourcut/internal/text"
)

// findBody returns the header row (or -1) and the first row of data of a table
// whose headings mean nothing to us. A header is a full row of words with only
// words or shorter rows above it; without one, titles are passed over.
func (t *table) findBody() (header, first int) {
	// A data frame with no column names is saved under the header ",0,1".
	if n := t.width(0) - 1; len(t.rows) > 1 && n > 1 && t.cell(0, 0) == "" && t.cell(0, 1) == "0" && t.cell(1, 0) != "" &&
		isCounter(n, func(k int) string { return t.cell(0, k+1) }) {
		return 0, 1
	}
	header = -1
	width, above := t.widest(len(t.rows)/2), 0
	for row := range min(len(t.rows)-1, maxPreamble+1) {
		switch {
		case !t.isWords(row) || text.NoRoad(t.cell(row, t.width(row)-1)):
			above = max(above, t.width(row))
		case t.width(row) >= max(2, width-1, above+1) && (t.separator != ' ' || t.width(row) <= width):
			if header < 0 || header == row-1 && !isUnit(t.cell(row, t.width(row)-1)) && !t.hasGaps(row) {
				header = row
			}
		}
	}
	if header >= 0 {
		return header, header + 1
	}
	for first < min(len(t.rows)-1, maxPreamble) && t.isTitle(first) {
		first++
	}
	// Files for other solvers begin with the number of cities.
	if t.width(first) == 1 && first+1 < len(t.rows) && t.width(first+1) > 1 && t.cell(first, 0) == strconv.Itoa(len(t.rows)-first-1) {
		first++
	}
	return -1, first
}

// hasGaps reports whether a row is empty, or says "no road", after its first cell.
func (t *table) hasGaps(row int) bool { return slices.ContainsFunc(t.row(row)[1:], isValue) }

// isCounter reports whether count cells number themselves from 0 or from 1.
func isCounter(count int, cell func(k int) string) bool {
	start, ok := text.Number(cell(0))
	for k := 1; ok && k < count; k++ {
		value, _ := text.Number(cell(k))
		ok = value == start+float64(k)
	}
	return ok && (start == 0 || start == 1)
}

// layoutByContent reads the roles from the cells, where only one reading is plausible.
func (t *table) layoutByContent(s settings) (layout, error) {
	l := newLayout(t.findBody())
	var numeric, textual []int
	for column := range t.widest(l.first) {
		if t.shareOfNumbers(l.first, column) > 0.5 {
			numeric = append(numeric, column)
		} else if !t.isEmptyColumn(l.first, column) {
			textual = append(textual, column)
		}
	}
	rows := len(t.rows) - l.first
	counted := len(numeric) > 2 && isCounter(rows, func(k int) string { return t.cell(l.first+k, numeric[0]) })
	all := slices.Sorted(slices.Values(slices.Concat(numeric, textual)))
	switch {
	case s.kind == "edges" && (len(all) == 2 || len(all) == 3),
		s.kind == "" && len(textual) == 2 && len(all) == 3 && numeric[0] == all[2] && t.shareNames(l.first, all[0], all[1]) > 0:
		for k, column := range all {
			l.column[roleFrom+role(k)] = column
		}
		if len(all) == 2 && l.header >= 0 && !t.namesAnEnd(l.header, all) {
			return l, nil
		}
		if len(all) == 2 && l.header >= 0 { // with no numbers, the first edge looks like a header
			l.header, l.first = -1, 0
		}
		return l, nil
	case s.kind == "edges":
	case l.header >= 0 && t.isWords(l.header) && (s.kind == "" && s.Metric == "" || t.namesOneAxis(l.header)):
	case len(numeric) == 2:
		l.column[roleX], l.column[roleY] = numeric[0], numeric[1]
	case len(numeric) == 3 && counted && (s.kind != "" || s.Metric != "" || t.shareNames(l.first, numeric[0], numeric[1]) < 1):
		l.column[roleX], l.column[roleY] = numeric[1], numeric[2]
		if len(textual) == 0 {
			l.column[roleName] = numeric[0]
		}
	case len(numeric) == 3 && len(textual) == 0 && l.header < 0:
		return l, t.errorf(l.first, "three columns of numbers and no header: say which they are with --columns from,to,weight, --columns x,y,z or --columns name,x,y")
	}
	if !l.complete() {
		return l, t.unknownColumns(l)
	}
	l.unnamed = true
	t.findNames(&l)
	return l, nil
}

// namesAnEnd reports whether a cell of the row comes again below, in the columns.
func (t *table) namesAnEnd(row int, columns []int) bool {
	for below := row + 1; below < len(t.rows); below++ {
		for _, column := range columns {
			if cell := t.cell(below, column); cell == t.cell(row, columns[0]) || cell == t.cell(row, columns[1]) {
				return true
			}
		}
	}
	return false
}

// namesOneAxis reports whether a header has a coordinate, whose partner must then be missing.
func (t *table) namesOneAxis(header int) bool {
	columns, _ := t.columnsByRole(header)
	return len(columns[roleLat])+len(columns[roleLon])+len(columns[roleX])+len(columns[roleY]) > 0
}

// shareNames returns the share of column b's cells that column a has in another row.
func (t *table) shareNames(first, a, b int) float64 {
	rowOf := map[string]int{}
	for row := first; row < len(t.rows); row++ {
		rowOf[t.cell(row, a)] = row
	}
	shared := 0
	for row := first; row < len(t.rows); row++ {
		if other, found := rowOf[t.cell(row, b)]; found && other != row {
			shared++
		}
	}
	return float64(shared) / float64(len(t.rows)-first)
}

func (t *table) unknownColumns(l layout) error {
	const advice = "name them with --columns, as in --columns name,lat,lon, --columns x,y or --columns from,to,weight"
	row := l.header
	if row < 0 {
		row = l.first
	}
	found := text.Quote(strings.Join(t.row(row), ", "))
	if t.isWords(row) {
		return t.errorf(row, "found no latitude and longitude, x and y, or from and to among the columns %s; if they are there, %s", found, advice)
	}
	return t.errorf(row, "cannot tell what the columns of %s are: %s, or give --format matrix", found, advice)
}
