package input

import (
	"slices"
	"strings"

	"github.com/tourcut/tourcut/internal/text"
)

// splitText makes a table of delimited text, finding the separator unless the
// caller knows it to be a tab.
func splitText(content string, tabs bool) (*table, error) {
	first, _, _ := strings.Cut(content, "\n")
	hint := strings.Trim(first, `" `)
	hinted := len(hint) >= len("sep=;") && strings.EqualFold(hint[:4], "sep=") && strings.ContainsAny(hint[4:5], ",;|\t:") &&
		strings.Trim(hint[4:], hint[4:5]) == ""
	switch {
	case hinted: // Excel's way to state the separator
		return split(content[len(first):], hint[4])
	case tabs:
		return split(content, '\t')
	}
	return split(content, findSeparator(content))
}

// findSeparator tries each separator on the first lines, and takes the one that
// frees the most numbers and leaves the fewest digits mixed with other text.
func findSeparator(content string) byte {
	end := 0
	for lines := 0; end < len(content) && lines < 4*maxPreamble && (end < 1<<16 || lines < 3 && end < 1<<22); lines++ {
		line, _, _ := strings.Cut(content[end:min(len(content), end+1<<20)], "\n")
		end = min(len(content), end+len(line)+1)
	}
	var best tally
	separator := byte(' ')
	for _, candidate := range []byte{'\t', ';', ',', '|'} {
		if strings.IndexByte(content[:end], candidate) < 0 {
			continue
		}
		got := tallyOf(content[:end], candidate)
		if got.divided > 0 && (separator == ' ' || got.score() > best.score()) {
			best, separator = got, candidate
		}
	}
	if separator != ' ' && best.mixed > 0 {
		// The separator found may be a decimal comma, or stand only in a title.
		plain := tallyOf(content[:end], ' ')
		if plain.score() > best.score() && (best.numbers == 0 && 2*best.divided < plain.divided || plain.pure >= max(1, plain.divided-1)) {
			return ' '
		}
	}
	return separator
}

// A tally counts what a separator makes of some lines.
type tally struct {
	divided, pure  int // rows of several cells; those of them with only numbers
	numbers, mixed int // cells
}

func (c tally) score() int { return c.divided + c.numbers - c.mixed }

func tallyOf(sample string, separator byte) (c tally) {
	t, err := split(sample, separator) // the rows before a fault still count
	if err != nil && len(t.cells)-t.open > 1 {
		c.divided++
	}
	for row := range t.rows {
		numbers := 0
		for column := range t.width(row) {
			if cell := t.cell(row, column); isNumber(cell) {
				numbers++
			} else if hasDigit(cell) {
				c.mixed++
			}
		}
		if t.rows[row].written > 1 {
			c.divided, c.numbers = c.divided+1, c.numbers+numbers
			if numbers == t.width(row) {
				c.pure++
			}
		}
	}
	return c
}

// joinNames mends plain columns in which names have spaces but no quotes, as in
// "North Gate 52.6 -0.6". Each row must be a name and then two or three numbers,
// and a name may end in a number only if a wider gap follows it.
func (t *table) joinNames() {
	if t.separator != ' ' {
		return
	}
	first, numbers := 0, maxColumns
	for first < len(t.rows) && t.isTitle(first) {
		first++
	}
	for row := first; row < len(t.rows); row++ {
		words := t.width(row)
		for words > 0 && isNumber(t.cell(row, words-1)) {
			words--
		}
		if numbers = min(numbers, t.width(row)-words); words == 0 || numbers < 2 {
			return
		}
	}
	if numbers > 3 || !slices.ContainsFunc(t.rows[first:], func(r record) bool { return r.width != t.rows[first].width }) {
		return
	}
	names := make([]span, len(t.rows))
	for row := first; row < len(t.rows); row++ {
		cells, words := t.cells[t.rows[row].first:], t.width(row)-numbers
		names[row] = span{cells[0].start, cells[words-1].end}
		if words == 1 {
			continue
		}
		if names[row].start >= names[row].end || int(names[row].end) > len(t.src) || strings.ContainsAny(t.text(names[row]), "\t\"") ||
			strings.Contains(t.text(names[row]), "  ") || isNumber(t.cell(row, words-1)) && cells[words].start < names[row].end+2 {
			return
		}
	}
	for row := first; row < len(t.rows); row++ {
		r := &t.rows[row]
		r.first, r.width, r.written = r.first+r.width-uint32(numbers+1), uint32(numbers+1), uint32(numbers+1)
		t.cells[r.first] = names[row]
	}
}

// A splitter cuts text into cells as RFC 4180 does, but allows padding around a
// quoted cell and takes a quote inside a bare cell for a letter.
type splitter struct {
	*table
	pos, lineNumber int
}

// split returns the rows that it could read even when it fails.
func split(content string, separator byte) (*table, error) {
	s := splitter{table: &table{src: content, separator: separator, padded: separator == ' '}, lineNumber: 1}
	const most = 1 << 22 // so that a file of empty lines or cells reserves little
	lines := strings.Count(content, "\n") + 1
	s.rows, s.cells = make([]record, 0, min(lines, most)), make([]span, 0, min(lines+strings.Count(content, string(separator)), 4*most))
	for s.pos < len(content) {
		if err := s.record(); err != nil {
			return s.table, err
		}
	}
	return s.table, nil
}

func (s *splitter) record() error {
	line, start := s.lineNumber, s.pos
	for more := true; more; s.pos++ {
		cell, err := s.field()
		if err != nil {
			return err
		}
		if s.pos-start > text.MaxLine {
			return text.Errorf(line, "the line is longer than the limit of %d MiB", text.MaxLine>>20)
		}
		if err := s.add(cell, line); err != nil {
			return err
		}
		more = s.pos < len(s.src) && s.src[s.pos] != '\n'
	}
	s.lineNumber++
	if s.isRemark(s.src[start : s.pos-1]) {
		s.cells = s.cells[:s.open]
	}
	return s.endRow(line)
}

// isRemark reports whether a line is a comment after the first row, or the rule
// under the header of a Markdown table.
func (s *splitter) isRemark(line string) bool {
	if len(s.rows) == 0 {
		return false
	}
	if strings.HasPrefix(line, "#") {
		return strings.HasPrefix(line, "# ") && s.separator == ' ' && !s.isWordsSoFar() || len(s.cells)-s.open == 1
	}
	return len(s.rows) <= maxPreamble && strings.Contains(line, "---") && strings.Trim(line, "-+:| \t") == ""
}

// isWordsSoFar reports whether no data has begun, so that a comment may yet be the header.
func (s *splitter) isWordsSoFar() bool { return s.isTitle(len(s.rows) - 1) }

func (s *splitter) ends(c byte) bool {
	return c == s.separator || c == '\n' || c == '\t' && s.separator == ' '
}

func (s *splitter) skipPadding() {
	for s.pos < len(s.src) && (s.src[s.pos] == ' ' || s.src[s.pos] == '\t' && s.separator != '\t') {
		s.pos++
	}
}

// field reads one cell and stops at the separator or line end after it.
func (s *splitter) field() (span, error) {
	s.skipPadding()
	start := s.pos
	if start < len(s.src) && s.src[start] == '"' {
		if cell, whole, err := s.quoted(); whole || err != nil {
			return cell, err
		}
		s.pos = start
	}
	for s.pos < len(s.src) && !s.ends(s.src[s.pos]) {
		s.pos++
	}
	return s.trimmed(start, s.pos), nil
}

func (s *splitter) trimmed(start, end int) span {
	raw := s.src[start:end]
	cell := trim(raw)
	if len(cell) < len(raw) {
		start += strings.Index(raw, cell)
	}
	return span{uint32(start), uint32(start + len(cell))}
}

// quoted reads a cell that begins with a quote. It is not whole if text follows
// the closing quote, as in `"Old" Mill`.
func (s *splitter) quoted() (cell span, whole bool, err error) {
	start, escaped := s.pos+1, false
	for s.pos = start; ; s.pos++ {
		length := strings.IndexByte(s.src[s.pos:], '"')
		if length < 0 {
			return span{}, false, text.Errorf(s.lineNumber, "a quote opens and never closes")
		}
		if s.pos += length + 1; s.pos == len(s.src) || s.src[s.pos] != '"' {
			break
		}
		escaped = true
	}
	end := s.pos - 1
	if s.separator != ' ' {
		s.skipPadding()
	}
	breaks := strings.Count(s.src[start:end], "\n")
	if s.pos < len(s.src) && !s.ends(s.src[s.pos]) {
		if breaks > 0 {
			return span{}, false, text.Errorf(s.lineNumber, "a quote opens and does not close at the end of a cell")
		}
		return span{}, false, nil
	}
	if s.lineNumber += breaks; escaped {
		return s.store(strings.ReplaceAll(s.src[start:end], `""`, `"`)), true, nil
	}
	return s.trimmed(start, end), true, nil
}
