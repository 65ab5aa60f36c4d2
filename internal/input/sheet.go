package input

import (
	"encoding/xml"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/tourcut/tourcut/internal/text"
)

// A style is what a cell's number format changes about its meaning.
type style struct {
	date, clock bool
	digits      int // a code such as a postcode, padded with zeros to this length
}

func styleOf(id int, code string) style {
	if code == "" { // a built-in format
		return style{date: id >= 14 && id <= 17 || id == 22, clock: id >= 18 && id <= 22 || id >= 45 && id <= 47}
	}
	if strings.Trim(code, "0") == "" {
		return style{digits: len(code)}
	}
	var letters strings.Builder // of the code, outside quotes, brackets and escapes
	for k := 0; k < len(code); k++ {
		switch c := code[k]; c {
		case '\\', '_', '*':
			k++
		case '"':
			k += 1 + strings.IndexByte(code[k+1:]+`"`, '"')
		case '[':
			k += 1 + strings.IndexByte(code[k+1:]+"]", ']')
		default:
			letters.WriteByte(c | 0x20)
		}
	}
	return style{date: strings.ContainsAny(letters.String(), "dy"), clock: strings.ContainsAny(letters.String(), "hs")}
}

func (b *workbook) readStyles(part string) error {
	codes, inCells := map[string]string{}, false
	return b.walk(part, visitor{
		start: func(e xml.StartElement) error {
			switch id := attribute(e, "numFmtId"); {
			case e.Name.Local == "numFmt":
				codes[id] = attribute(e, "formatCode")
			case e.Name.Local == "cellXfs":
				inCells = true
			case e.Name.Local == "xf" && inCells:
				number, _ := strconv.Atoi(id)
				b.styles = append(b.styles, styleOf(number, codes[id]))
			}
			return nil
		},
		end: func(name string, _ []byte) (bool, error) {
			inCells = inCells && name != "cellXfs"
			return true, nil
		},
	})
}

// display writes a stored number as the user would know it.
func (b *workbook) display(stored string, s style) string {
	value, ok := text.Number(stored)
	switch {
	case !ok:
		return stored
	case !s.date && !s.clock || value < 0 || value > 3e6:
		shown := text.FormatNumber(value)
		if text.AllDigits(shown) {
			return strings.Repeat("0", max(0, min(s.digits, 32)-len(shown))) + shown
		}
		return shown
	}
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if b.from1904 {
		epoch = epoch.AddDate(4, 0, 2)
	}
	moment := time.Unix(epoch.Unix()+int64(math.Round(value*86400)), 0).UTC()
	switch {
	case !s.date:
		return moment.Format(time.TimeOnly)
	case !s.clock:
		return moment.Format(time.DateOnly)
	}
	return moment.Format(time.DateTime)
}

// A sheetReader builds a table from a worksheet, whose row numbers serve as lines.
type sheetReader struct {
	*table
	book       *workbook
	shared     []span // of the shared strings already stored
	number     int    // of the row
	hiddenRows int

	kind    string // of the cell being read
	style   style
	formula bool
}

func (b *workbook) table(part string) (t *table, hiddenRows int, err error) {
	r := sheetReader{table: &table{padded: true}, book: b, shared: make([]span, len(b.strings))}
	err = b.walk(part, visitor{r.start, r.end})
	return r.table, r.hiddenRows, err
}

func (r *sheetReader) start(e xml.StartElement) error {
	switch e.Name.Local {
	case "row":
		r.number++
		if number, err := strconv.ParseInt(attribute(e, "r"), 10, 32); err == nil && number > 0 {
			r.number = int(number)
		}
		if isTrue(attribute(e, "hidden")) {
			r.hiddenRows++
		}
	case "f":
		r.formula = true
	case "c":
		r.kind, r.style, r.formula = attribute(e, "t"), style{}, false
		if index, err := strconv.Atoi(attribute(e, "s")); err == nil && index >= 0 && index < len(r.book.styles) {
			r.style = r.book.styles[index]
		}
		column := 0 // from 1: A is 1, AA is 27
		for _, letter := range strings.TrimRight(attribute(e, "r"), "0123456789") {
			column = min(26*column+int(letter|0x20-'a')+1, maxColumns+2)
		}
		if column != 0 && column <= len(r.cells)-r.open {
			return text.Errorf(r.number, "the cell %s is out of order", text.Quote(attribute(e, "r")))
		}
		return r.pad(column-1, r.number)
	}
	return nil
}

func (r *sheetReader) end(name string, content []byte) (used bool, err error) {
	if name == "row" {
		return true, r.endRow(r.number)
	}
	if name != "c" {
		return false, nil
	}
	var cell span
	switch value := string(content); {
	case value == "" && r.formula && r.kind != "str":
		cell = r.store("#formula with no saved value")
	case value == "":
	case r.kind == "s":
		index, err := strconv.Atoi(strings.TrimSpace(value))
		if err != nil || index < 0 || index >= len(r.shared) {
			return false, text.Errorf(r.number, "the workbook is damaged: it has no shared text %s", text.Quote(value))
		}
		if r.shared[index].end == 0 {
			r.shared[index] = r.store(r.book.strings[index])
		}
		cell = r.shared[index]
	case r.kind == "b":
		cell = r.store(strings.ToUpper(strconv.FormatBool(isTrue(value))))
	case r.kind == "" || r.kind == "n":
		cell = r.store(r.book.display(value, r.style))
	default:
		cell = r.store(unescape(value))
	}
	return true, r.add(cell, r.number)
}
