package input

import (
	"strings"

	"github.com/tourcut/tourcut/internal/text"
)

// A grid says where the entries and labels of a matrix lie in a table.
type grid struct {
	header int // the row of column labels, or -1
	first  int // the first row of entries
	left   int // the first column of entries: 1 after a column of labels, else 0
	shift  int // 1 if the header has no cell above the column of labels
}

func (g grid) columnLabels(t *table) []string {
	if g.header < 0 {
		return nil
	}
	return t.row(g.header)[g.left-g.shift:]
}

func (g grid) rowLabels(t *table) []string {
	if g.left == 0 {
		return nil
	}
	labels := make([]string, len(t.rows)-g.first)
	for i := range labels {
		labels[i] = t.cell(g.first+i, 0)
	}
	return labels
}

func labelKey(label string) string { return strings.ToLower(spelling(label)) }

// moveLabelsLeft turns a matrix whose rows end in their names, as in a sheet
// written from right to left, into one whose rows begin with them.
func (t *table) moveLabelsLeft() {
	n := len(t.rows) - 1
	if n < 2 || t.width(0) < n || t.width(0) > n+1 || !t.isWords(0) {
		return
	}
	top := map[string]bool{}
	for column := range n {
		top[labelKey(t.cell(0, column))] = true
	}
	for row := 1; row <= n; row++ {
		if t.width(row) != n+1 || !top[labelKey(t.cell(row, n))] || isValue(t.cell(row, n)) || !isValue(t.cell(row, 0)) {
			return
		}
	}
	header := t.rows[0]
	t.rows[0] = record{uint32(len(t.cells)), uint32(n + 1), uint32(n + 1), header.line}
	t.cells = append(append(t.cells, span{}), t.cells[header.first:][:n]...)
	for _, r := range t.rows[1:] {
		cells := t.cells[r.first:][:n+1]
		name := cells[n]
		copy(cells[1:], cells)
		cells[0] = name
	}
}

// findGrid locates a matrix, supposing that the table is one. It is certain of
// that when the same labels run along the top and down the side.
func (t *table) findGrid(s settings) (g grid, certain bool) {
	namesFirst := s.kind == "matrix" && s.Columns != ""
	if len(t.rows) > text.MaxMatrixCities+maxPreamble {
		return grid{header: -1}, false
	}
	for row := range min(len(t.rows)-1, maxPreamble+1) {
		for shift := range 2 {
			if g := (grid{header: row, first: row + 1, left: 1, shift: shift}); t.labelsAgree(g, namesFirst) {
				return g, true
			}
		}
		if t.width(row) > 2 && t.width(row) >= t.widest(row) && !t.isWords(row) {
			break // the entries have begun
		}
	}
	g.header, g.first = t.findBody()
	rows, width := len(t.rows)-g.first, t.widest(g.first)
	switch {
	case namesFirst || t.shareOfNumbers(g.first, 0) == 0 && !isValue(t.cell(g.first, 0)):
		g.left = 1
	case width == rows+1 && rows > 2 && isCounter(rows, func(k int) string { return t.cell(g.first+k, 0) }):
		g.left = 1
	case g.header < 0 && rows == width+1 && width > 2 && isCounter(width, func(k int) string { return t.cell(g.first, k) }):
		g.header, g.first = g.first, g.first+1
	}
	if g.header >= 0 && g.left == 1 && t.width(g.header) == width-1 && t.cell(g.header, 0) != "" {
		g.shift = 1
	}
	return g, false
}

// labelsAgree reports whether most of the header's labels also label rows.
func (t *table) labelsAgree(g grid, namesFirst bool) bool {
	rows, columns := len(t.rows)-g.first, t.width(g.header)-1+g.shift
	if columns < 1 || rows > columns+2 || columns > rows+2 || g.shift == 1 && t.widest(g.first) != columns+1 {
		return false
	}
	sides := map[string]bool{}
	for _, label := range g.rowLabels(t) {
		sides[labelKey(label)] = true
	}
	labels, shared, numbers := g.columnLabels(t), 0, 0
	for _, label := range labels {
		if key := labelKey(label); key != "" && sides[key] {
			shared++
			delete(sides, key)
		}
		if isValue(label) {
			numbers++
		}
	}
	if numbers == columns && rows != columns {
		return false
	}
	corner, entry := t.cell(g.header, 0), t.cell(g.first, 1)
	if 2*shared <= columns || columns == 1 && !isValue(entry) || g.shift == 0 && sides[labelKey(corner)] && t.widest(g.first) == columns+2 {
		return false
	}
	// One stray word among numbers is more likely a slip than a label.
	if named := 2*numbers <= columns || numbers < columns && shared == columns && !isNumber(corner); named || namesFirst {
		return true
	}
	// A symmetric matrix with no labels also has its first row down the side. Its
	// corner would then be like the rest of the diagonal.
	if g.shift == 1 {
		return shared == rows && t.width(g.first) == columns+1 && isCounter(columns, func(k int) string { return labels[k] })
	}
	return shared == columns && !isNumber(corner) &&
		(corner != entry || columns > 2 && isCounter(columns, func(k int) string { return labels[k] }))
}

// plausible reports whether a table with no telling labels is to be read as a
// matrix: it is too wide to be anything else, has the shape of a triangle, or
// is square with nothing on its diagonal.
func (g grid) plausible(t *table) bool {
	rows, columns := len(t.rows)-g.first, t.widest(g.first)-g.left
	if rows > text.MaxMatrixCities || columns < 1 {
		return false
	}
	if columns >= 5 && rows <= 2*columns && t.shareOfNumbers(g.first, g.left+1) > 0.5 && t.shareOfNumbers(g.first, g.left+columns-2) > 0.5 {
		return true
	}
	if _, isTriangle := g.triangle(t); isTriangle && rows > 1 {
		return true
	}
	return g.isHollowSquare(t) && (rows != 2 || g.header >= 0 || t.cell(g.first, g.left+1) == t.cell(g.first+1, g.left))
}

// isHollowSquare reports whether the entries form a square with no distance on its diagonal.
func (g grid) isHollowSquare(t *table) bool {
	rows := len(t.rows) - g.first
	if rows != t.widest(g.first)-g.left {
		return false
	}
	for i := range rows {
		cell := t.cell(g.first+i, g.left+i)
		if value, _ := parseNumber(cell, '.'); !isValue(cell) && !isDiagonalMark(cell) || value != 0 {
			return false
		}
	}
	return true
}

func isDiagonalMark(cell string) bool { return among(strings.ToLower(cell), "x * -- --- \\ nan") }

// A shape says how the rows of a triangle with no header are laid out.
type shape uint8

const (
	lower        shape = iota // row i has i+1 entries
	upperAligned              // row i has i empty cells, then entries up to the last column
	upperPacked               // row i has its entries moved to the left
)

// triangle reports whether the entries form a full triangle with as many rows as columns.
func (g grid) triangle(t *table) (shape, bool) {
	rows := len(t.rows) - g.first
	fits := [3]bool{true, true, true}
	for i := range rows {
		width, blank := t.width(g.first+i)-g.left, 0
		for blank < width && t.cell(g.first+i, g.left+blank) == "" {
			blank++
		}
		fits[lower] = fits[lower] && width == i+1 && blank == 0
		fits[upperAligned] = fits[upperAligned] && width == rows && blank == i
		fits[upperPacked] = fits[upperPacked] && width == rows-i && blank == 0
	}
	for s, ok := range fits {
		if ok {
			return shape(s), true
		}
	}
	return 0, false
}
