package input

import (
	"fmt"
	"strings"

	"github.com/tourcut/tourcut/internal/text"
)

// Limits on a table.
const (
	maxColumns = 1 << 16
	maxCells   = 1 << 27
	maxRows    = 1 << 25
	maxPadding = 1 << 23
	// maxPreamble is how many rows may stand above the header.
	maxPreamble = 50
)

// A span is a cell's place in its table's text. It holds no pointer, so that
// the collector need not look at millions of cells.
type span struct{ start, end uint32 }

// A record is a row that is not empty.
type record struct {
	first   uint32 // in cells
	width   uint32 // up to the last cell that is not empty
	written uint32 // counting the empty cells after that
	line    uint32
}

// A table is a grid of trimmed text, from whatever kind of file.
type table struct {
	src   string
	extra strings.Builder // cells that are not a piece of src; their spans follow on from it
	cells []span
	rows  []record
	open  int // where the row being built begins in cells

	added, padding int // cells in all, and empty ones that the file does not spell out

	separator byte // of delimited text, with ' ' for any white space; otherwise zero
	margin    int  // empty columns dropped on the left
	padded    bool // the file does not write a row's last cells if they are empty
}

func (t *table) text(s span) string {
	if size := uint32(len(t.src)); s.end > size {
		return t.extra.String()[s.start-size : s.end-size]
	}
	return t.src[s.start:s.end]
}

func (t *table) cell(row, column int) string {
	if column < 0 || column >= t.width(row) {
		return ""
	}
	return t.text(t.cells[int(t.rows[row].first)+column])
}

func (t *table) width(row int) int { return int(t.rows[row].width) }

func (t *table) row(row int) []string {
	cells := make([]string, t.width(row))
	for column := range cells {
		cells[column] = t.cell(row, column)
	}
	return cells
}

// widest returns the greatest width of the rows from the given one on.
func (t *table) widest(from int) (width int) {
	for _, r := range t.rows[from:] {
		width = max(width, int(r.width))
	}
	return width
}

func (t *table) line(row int) int { return int(t.rows[row].line) }

func (t *table) errorf(row int, format string, args ...any) error {
	return text.Errorf(t.line(row), format, args...)
}

// store returns a span for text that is not a piece of src.
func (t *table) store(cell string) span {
	if cell = trim(cell); cell == "" {
		return span{}
	}
	start := len(t.src) + t.extra.Len()
	t.extra.WriteString(cell)
	return span{uint32(start), uint32(start + len(cell))}
}

// add appends a cell to the row being built.
func (t *table) add(cell span, line int) error {
	switch {
	case len(t.cells)-t.open >= maxColumns:
		return text.Errorf(line, "more columns than the limit of %d", maxColumns)
	case len(t.cells) >= maxCells:
		return text.Errorf(line, "more cells than the limit of %d", maxCells)
	case len(t.src)+t.extra.Len() > 3*text.MaxBytes:
		return text.Errorf(line, "more text than the limit of %d MiB", 3*text.MaxBytes>>20)
	}
	t.cells = append(t.cells, cell)
	t.added++
	return nil
}

// pad adds empty cells until the row being built has the given width. A small
// file must not swell into a huge table that way.
func (t *table) pad(width, line int) error {
	for len(t.cells)-t.open < width {
		if t.padding++; t.padding > maxPadding+16*(t.added-t.padding) {
			return text.Errorf(line, "the cells are too scattered to be a table")
		}
		if err := t.add(span{}, line); err != nil {
			return err
		}
	}
	return nil
}

// endRow completes the row being built, or drops it if it is empty.
func (t *table) endRow(line int) error {
	written := len(t.cells) - t.open
	for n := len(t.cells); n > t.open && t.cells[n-1].start == t.cells[n-1].end; n-- {
		t.cells = t.cells[:n-1]
	}
	if width := len(t.cells) - t.open; width > 0 {
		t.rows = append(t.rows, record{uint32(t.open), uint32(width), uint32(written), uint32(line)})
	}
	if t.open = len(t.cells); len(t.rows) > maxRows {
		return text.Errorf(line, "more rows than the limit of %d", maxRows)
	}
	return nil
}

// dropMargin removes the columns on the left that are empty in every row.
func (t *table) dropMargin() {
	t.margin = maxColumns
	for row := range t.rows {
		column := 0
		for column < t.margin && t.cell(row, column) == "" {
			column++
		}
		if t.margin = column; column == 0 {
			return
		}
	}
	for row := range t.rows {
		r, margin := &t.rows[row], uint32(t.margin)
		r.first, r.width, r.written = r.first+margin, r.width-margin, r.written-margin
	}
}

// isTitle reports whether a row of a table with no header is words and no data.
func (t *table) isTitle(row int) bool {
	if t.separator == ' ' && t.width(row) > 1 {
		return t.isWords(row) || t.cell(row, 0) == "#"
	}
	return t.width(row) == 1 && !isValue(t.cell(row, 0))
}

// isWords reports whether a row has no number in it.
func (t *table) isWords(row int) bool {
	for column := range t.width(row) {
		if cell := t.cell(row, column); isNumber(cell) || strings.EqualFold(cell, "inf") {
			return false
		}
	}
	return true
}

// isUnits reports whether a row holds units, and otherwise only dashes.
func (t *table) isUnits(row int) bool {
	units := 0
	for column := range t.width(row) {
		switch cell := t.cell(row, column); {
		case isUnit(cell):
			units++
		case strings.Trim(cell, "-–") != "":
			return false
		}
	}
	return t.width(row) > 1 && (units > 1 || t.cell(row, 0) == "" || units == 1 && !isUnit(t.cell(row, 0)))
}

// noteSkipped records the rows above the table proper.
func (t *table) noteSkipped(doc *Document, rows int) {
	if rows == 0 {
		return
	}
	lines := fmt.Sprintf("line %d", t.line(0))
	if rows > 1 {
		lines = fmt.Sprintf("lines %d to %d", t.line(0), t.line(rows-1))
	}
	doc.notef("skipped %s above the table: %s", lines, text.Quote(strings.TrimSpace(strings.Join(t.row(0), " "))))
}

// isTotal reports whether a row's first word calls it a sum of the rows above.
func (t *table) isTotal(row int) bool {
	for column := range t.width(row) {
		if cell := t.cell(row, column); cell != "" && !isNumber(cell) {
			return isTotalWord(cell)
		}
	}
	return false
}

func isTotalWord(cell string) bool {
	return among(squeeze(cell), "total totals grandtotal sum summe gesamt totaal totale somme suma итого 合计 合計")
}

// trim removes white space, also of the invisible kinds that come with pasted text.
func trim(s string) string {
	if s != "" && s[0]-'!' < 0x5e && s[len(s)-1]-'!' < 0x5e {
		return s
	}
	return strings.TrimFunc(s, isBlank)
}

func isBlank(r rune) bool {
	return r == ' ' || r >= '\t' && r <= '\r' || r == '\u00a0' || r >= '\u2000' && r <= '\u200b' ||
		r == '\u200e' || r == '\u200f' || r == '\u202f' || r == '\u3000' || r == '\ufeff'
}
