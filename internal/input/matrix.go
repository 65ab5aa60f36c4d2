package input

import (
	"fmt"
	"math"
	"slices"

	"github.com/tourcut/tourcut/internal/text"
	"github.com/tourcut/tourcut/tsplib"
)

// A placement maps the entries of a table to the cities of a matrix.
type placement struct {
	n             int
	labels        []string
	rows, columns []int // the city of each
	packed        bool  // row i begins at column i
}

func sequence(from, count int) []int {
	cities := make([]int, count)
	for k := range cities {
		cities[k] = from + k
	}
	return cities
}

func (t *table) readMatrix(doc *Document, g grid, s settings) error {
	if s.Columns != "" && (s.kind != "matrix" || meaningOf(s.Columns).role != roleName) {
		return optionErrorf("this table is a matrix, for which --columns can only be \"name\", with --format matrix; for another kind give --format points or --format edges")
	}
	if last := len(t.rows) - 1; t.endsInTotals(g) {
		doc.warnf("line %d: skipped a row of totals", t.line(last))
		t.rows = t.rows[:last]
	}
	if g.header >= 0 && g.first < len(t.rows)-1 && t.isUnits(g.first) && (g.left == 1 || len(t.rows)-g.first > t.width(g.header)) {
		doc.notef("skipped line %d, a row of units", t.line(g.first))
		g.first++
	}
	t.dropSideNotes(doc, g)
	if size := max(len(t.rows)-g.first, t.widest(g.first)-g.left); size > text.MaxMatrixCities {
		return t.errorf(g.first, "%d cities are more than the limit of %d for a matrix", size, text.MaxMatrixCities)
	}
	p, err := t.placeEntries(doc, g)
	if err != nil {
		return err
	}
	if p.n*p.n > maxPadding+16*t.added {
		return t.errorf(g.first, "a matrix of %d cities with so few distances would waste memory: give them as a list of edges", p.n)
	}
	if g.header >= 0 {
		t.noteSkipped(doc, g.header)
	} else {
		t.noteSkipped(doc, g.first)
	}
	rows, err := t.entries(doc, g, p, s)
	if err != nil {
		return err
	}
	warnOfEntries(doc, rows)
	part := mirror(rows, s.Directed)
	if part == "" {
		if err := t.checkRowLengths(g, p); err != nil {
			return err
		}
	}
	inst, err := tsplib.FromMatrix(rows)
	if err != nil {
		return err
	}
	inst.Labels, doc.Instance = p.labels, inst
	if g.header >= 0 && g.left == 1 && g.shift == 0 {
		inst.Unit = unitOf(t.cell(g.header, 0))
	}
	labelled := "with"
	if p.labels == nil {
		labelled = "without"
	}
	if part == "" {
		part = "from row to column"
	}
	doc.describe("matrix of %s %s names, %s; %s", count(p.n, "city", "cities"), labelled, part, describeDistances(inst))
	return nil
}

// endsInTotals reports whether the last row is named as totals and is not a city's.
func (t *table) endsInTotals(g grid) bool {
	last := len(t.rows) - 1
	if g.left == 0 || last < g.first+2 || !isTotalWord(t.cell(last, 0)) {
		return false
	}
	extra := len(t.rows)-g.first > t.widest(g.first)-1
	return extra || t.width(last) > 1 && t.sumsUp(g.first, last, sequence(1, t.width(last)-1))
}

// dropSideNotes removes the last columns of a matrix labelled both ways while they
// hold remarks or totals, and no row has their name.
func (t *table) dropSideNotes(doc *Document, g grid) {
	const most = 100
	for range most {
		if g.header < 0 || g.left == 0 || g.shift == 1 || t.width(g.header)-1 <= len(t.rows)-g.first {
			return
		}
		last := t.width(g.header) - 1
		heading := t.cell(g.header, last)
		remarks := t.shareOfNumbers(g.first, last) == 0 && !t.isEmptyColumn(g.first, last)
		if !remarks && !isTotalWord(heading) || slices.Contains(g.rowLabels(t), heading) {
			return
		}
		doc.notef("skipped the column %s", text.Quote(heading))
		for row := g.header; row < len(t.rows); row++ {
			r := &t.rows[row]
			r.width, r.written = min(r.width, uint32(last)), min(r.written, uint32(last))
			for r.width > 1 && t.cell(row, int(r.width)-1) == "" {
				r.width--
			}
		}
	}
}

// placeEntries decides which city each row and column stands for.
func (t *table) placeEntries(doc *Document, g grid) (placement, error) {
	rows, columns := len(t.rows)-g.first, t.widest(g.first)-g.left
	top, side := g.columnLabels(t), g.rowLabels(t)
	if p, matched := matchLabels(top, side); matched {
		return p, nil
	}
	p := placement{n: rows, labels: side, rows: sequence(0, rows), columns: sequence(0, rows)}
	if side == nil {
		p.labels = top
	}
	shape, isTriangle := g.triangle(t)
	p.packed = isTriangle && shape == upperPacked
	if isTriangle && side == nil && (len(top) == rows+1 || top == nil && !t.hasDiagonal(g, shape)) {
		if p.n++; shape == lower {
			p.rows = sequence(1, rows)
		} else {
			p.columns = sequence(1, rows)
		}
		return p, nil
	}
	if isTriangle && top == nil && !t.hasDiagonal(g, shape) {
		return p, t.errorf(g.first, "a triangle with names down the side needs its diagonal of zeros, or names along the top too")
	}
	if top != nil {
		columns = len(top)
	} else if columns == rows-1 && t.cell(len(t.rows)-1, g.left+columns-1) != "" && (side != nil && t.width(g.first) == g.left || int(t.rows[g.first].written) > g.left+columns) {
		columns = rows // the last column is empty
	}
	if columns != rows {
		return p, t.errorf(g.first, "a matrix must be square, but this one has %s and %s of distances; for a table of points or edges give --columns",
			count(rows, "row", "rows"), count(columns, "column", "columns"))
	}
	for i := 0; top != nil && i < len(side); i++ {
		if labelKey(top[i]) == labelKey(side[i]) {
			continue
		}
		if slices.ContainsFunc(side, func(label string) bool { return labelKey(label) == labelKey(top[i]) }) {
			return p, t.errorf(g.first+i, "the row is named %s but its column %s, and the names cannot be paired one to one", text.Quote(side[i]), text.Quote(top[i]))
		}
		if len(doc.Warnings) < 3 {
			doc.warnf("line %d: the row is named %s but its column %s; took them for the same city", t.line(g.first+i), text.Quote(side[i]), text.Quote(top[i]))
		}
	}
	return p, nil
}

// matchLabels pairs rows and columns by name: the same names in any order, or a
// road atlas's chart, which leaves out the first row and the last column or the
// reverse.
func matchLabels(top, side []string) (p placement, matched bool) {
	same := func(a, b string) bool { return labelKey(a) == labelKey(b) }
	n := len(side)
	switch {
	case n == 0 || len(top) == 0 || slices.EqualFunc(top, side, same):
		return p, false
	case n > 1 && slices.EqualFunc(top[1:], side[:n-1], same) && !same(top[0], side[n-1]):
		return placement{n: n + 1, labels: append(top[:1:1], side...), rows: sequence(1, n), columns: sequence(0, n)}, true
	case n > 1 && slices.EqualFunc(top[:len(top)-1], side[1:], same) && !same(side[0], top[len(top)-1]):
		return placement{n: n + 1, labels: append(side[:1:1], top...), rows: sequence(0, n), columns: sequence(1, n)}, true
	case len(top) != n:
		return p, false
	}
	cityOf := make(map[string]int, n)
	for city, label := range side {
		cityOf[labelKey(label)] = city
	}
	p = placement{n: n, labels: side, rows: sequence(0, n)}
	for _, label := range top {
		city, found := cityOf[labelKey(label)]
		if !found {
			return p, false
		}
		delete(cityOf, labelKey(label))
		p.columns = append(p.columns, city)
	}
	return p, true
}

// hasDiagonal reports whether the long side of a triangle is the matrix's
// diagonal: all zeros, or marks that are no distances.
func (t *table) hasDiagonal(g grid, s shape) bool {
	for i := range len(t.rows) - g.first {
		column := g.left + i
		if s == upperPacked {
			column = g.left
		}
		cell := t.cell(g.first+i, column)
		byPoint, _ := parseNumber(cell, '.')
		byComma, _ := parseNumber(cell, ',')
		if byPoint != 0 || byComma != 0 {
			return false
		}
	}
	return true
}

// entries reads the distances, with NaN for an empty cell.
func (t *table) entries(doc *Document, g grid, p placement, s settings) ([][]float64, error) {
	numbers := t.notation(s, func(yield func(string) bool) {
		for row := g.first; row < len(t.rows); row++ {
			for column := g.left; column < t.width(row); column++ {
				if !yield(t.cell(row, column)) {
					return
				}
			}
		}
	})
	doc.DecimalComma = numbers.commas
	rows := slices.Collect(slices.Chunk(slices.Repeat([]float64{math.NaN()}, p.n*p.n), p.n))
	for i, from := range p.rows {
		row, columns := g.first+i, p.columns
		if p.packed {
			columns = columns[i:]
		}
		if width := t.width(row) - g.left; width > len(columns) {
			return nil, t.errorf(row, "%d distances in a matrix of %d columns", width, len(columns))
		}
		for k, to := range columns[:max(0, t.width(row)-g.left)] {
			cell := t.cell(row, g.left+k)
			if cell == "" || from == to && isDiagonalMark(cell) {
				continue
			}
			d, err := numbers.distance(cell)
			if err != nil {
				return nil, t.errorf(row, "column %d: %w", t.margin+g.left+k+1, err)
			}
			rows[from][to] = d
		}
	}
	return rows, nil
}

// warnOfEntries points at signs that a matrix means something else than it says.
func warnOfEntries(doc *Document, rows [][]float64) {
	var minusOne, negative, unevenDiagonal bool
	for i, row := range rows {
		unevenDiagonal = unevenDiagonal || row[i] > 0 && row[i] <= math.MaxFloat64 && row[i] != rows[0][0]
		for j, d := range row {
			if d < 0 && i != j {
				minusOne, negative = minusOne || d == -1, negative || d != -1
			}
		}
	}
	if minusOne && !negative {
		doc.warnf("-1 was read as a distance; if it means no road, write inf or leave the cell empty")
	}
	if unevenDiagonal {
		doc.warnf("ignored the distances on the diagonal; if this table is not a matrix, give --format points or --format edges, with --columns")
	}
}

// mirror completes a matrix in which only one triangle is filled and says so,
// and turns the other empty cells into missing roads. A triangle of zeros counts
// as empty. Read as they stand, neither would give a meaningful tour.
func mirror(rows [][]float64, directed bool) (part string) {
	type side struct{ filled, nonzero bool }
	var above, below side
	observe := func(s *side, d float64) {
		s.filled = s.filled || d <= math.MaxFloat64
		s.nonzero = s.nonzero || d <= math.MaxFloat64 && d != 0
	}
	for i, row := range rows {
		for j := range i {
			observe(&below, row[j])
			observe(&above, rows[j][i])
		}
	}
	vacant := func(s, other side) bool {
		return !directed && (!s.filled && other.filled || !s.nonzero && other.nonzero && len(rows) > 3)
	}
	fromBelow, fromAbove := vacant(above, below), vacant(below, above)
	for i, row := range rows {
		for j := range i {
			if fromBelow {
				rows[j][i] = row[j]
			} else if fromAbove {
				row[j] = rows[j][i]
			}
		}
	}
	for _, row := range rows {
		for j, d := range row {
			if math.IsNaN(d) {
				row[j] = math.Inf(1)
			}
		}
	}
	const note = "the %s triangle mirrored (--directed reads it as it stands)"
	switch {
	case fromBelow:
		return fmt.Sprintf(note, "lower")
	case fromAbove:
		return fmt.Sprintf(note, "upper")
	}
	return ""
}

// checkRowLengths refuses a row of a full matrix that stops short, since a lost
// cell would shift the others. Spreadsheets do not write empty cells at all.
func (t *table) checkRowLengths(g grid, p placement) error {
	if _, isTriangle := g.triangle(t); isTriangle || t.padded && t.separator != ' ' {
		return nil
	}
	for row := g.first; row < len(t.rows); row++ {
		written := int(t.rows[row].written)
		if t.separator == ' ' {
			written = t.width(row)
		}
		if written-g.left < len(p.columns) {
			return t.errorf(row, "%s in a matrix of %d columns; for no road write inf", count(written-g.left, "distance", "distances"), len(p.columns))
		}
	}
	return nil
}
