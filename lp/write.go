package lp

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tourcut/tourcut/lp/internal/lu"
)

// A sheet is a model laid out for writing: the indicators' rows follow the
// others, coefficients are merged, and all names are legal and distinct. Write
// errors stay in the buffer until Flush reports them.
type sheet struct {
	*bufio.Writer
	model              *Model
	rows               []Row
	entries            lu.Sparse // by row
	rowNames, colNames []string
	objective          string
	taken              map[string]bool
}

func newSheet(w io.Writer, m *Model, legal func(string) bool) (*sheet, error) {
	if err := m.check(); err != nil {
		return nil, err
	}
	h := &sheet{Writer: bufio.NewWriter(w), model: m, rows: slices.Clone(m.Rows)}
	for _, ind := range m.Indicators {
		h.rows = append(h.rows, ind.Row)
	}
	h.entries = (&Model{Cols: m.Cols, Rows: h.rows}).byRow()
	for _, c := range m.Cols {
		h.colNames = append(h.colNames, c.Name)
	}
	for _, r := range h.rows {
		h.rowNames = append(h.rowNames, r.Name)
	}
	h.mendNames(h.colNames, "x", legal)
	h.mendNames(h.rowNames, "r", legal)
	h.objective = h.unused("obj")
	return h, nil
}

// mendNames replaces the names that are illegal or repeated by numbered ones.
func (h *sheet) mendNames(names []string, prefix string, legal func(string) bool) {
	h.taken = make(map[string]bool, len(names))
	for k, name := range names {
		if name == "" || len(name) > 255 || !legal(name) || h.taken[name] {
			names[k] = ""
		}
		h.taken[names[k]] = true
	}
	for k, name := range names {
		if name == "" {
			names[k] = h.unused(prefix + strconv.Itoa(k+1))
		}
	}
}

func (h *sheet) unused(name string) string {
	for h.taken[name] {
		name += "_"
	}
	h.taken[name] = true
	return name
}

// line writes the words with a space between them.
func (h *sheet) line(words ...string) { h.text(strings.Join(words, " ") + "\n") }

func (h *sheet) text(s string) { _, _ = h.WriteString(s) }

func number(v float64) string { return strconv.FormatFloat(v+0, 'g', -1, 64) }

// title returns the model's name on one line.
func (h *sheet) title() string { return strings.Join(splitFree(nil, h.model.Name), " ") }

// WriteMPS writes the model in free MPS format, with every number in full.
// Names that are empty, repeated or not single words are replaced. The format
// keeps a row with two bounds as one bound and a range, which may round the
// other, and has no way to state a row whose bounds cross.
func (m *Model) WriteMPS(w io.Writer) error {
	h, err := newSheet(w, m, func(name string) bool {
		return !strings.ContainsAny(name[:1], "$*'") && !strings.ContainsFunc(name, func(r rune) bool { return r <= ' ' })
	})
	if err != nil {
		return err
	}
	for i, r := range h.rows {
		if r.Lower > r.Upper {
			return fmt.Errorf("lp: row %q: MPS cannot hold the crossed bounds %v and %v", h.rowNames[i], r.Lower, r.Upper)
		}
	}
	h.line(strings.TrimSpace("NAME " + h.title()))
	if m.Maximize {
		h.line("OBJSENSE\n    MAX")
	}
	h.line("ROWS\n N ", h.objective)
	for i, r := range h.rows {
		kind, _ := mpsSide(r)
		h.line("", kind, "", h.rowNames[i])
	}
	h.mpsColumns()
	h.mpsSides()
	h.mpsBounds()
	if len(m.Indicators) > 0 {
		h.line("INDICATORS")
	}
	for k, ind := range m.Indicators {
		h.line(" IF", h.rowNames[len(m.Rows)+k], h.colNames[ind.Col], ind.trigger())
	}
	h.line("ENDATA")
	return h.Flush()
}

func (ind *Indicator) trigger() string {
	if ind.Active {
		return "1"
	}
	return "0"
}

// mpsSide returns a row's type and right-hand side. Of two bounds it takes the
// smaller in magnitude, from which a range reaches the other more exactly.
func mpsSide(r Row) (kind string, rhs float64) {
	switch {
	case r.Lower == r.Upper:
		return "E", r.Lower
	case !finite(r.Lower) && !finite(r.Upper):
		return "N", 0
	case math.Abs(r.Lower) <= math.Abs(r.Upper):
		return "G", r.Lower
	}
	return "L", r.Upper
}

func (h *sheet) mpsColumns() {
	var cols lu.Sparse
	cols.Transpose(h.entries.Entries, len(h.colNames))
	h.line("COLUMNS")
	integer := false
	mark := func(next bool) {
		if next && !integer {
			h.line("    MARKER 'MARKER' 'INTORG'")
		} else if integer && !next {
			h.line("    MARKER 'MARKER' 'INTEND'")
		}
		integer = next
	}
	for j, c := range h.model.Cols {
		mark(c.Integer)
		column := cols.Vector(j)
		if c.Cost != 0 || len(column) == 0 {
			h.line("   ", h.colNames[j], h.objective, number(c.Cost))
		}
		for _, e := range column {
			h.line("   ", h.colNames[j], h.rowNames[e.At], number(e.Value))
		}
	}
	mark(false)
}

func (h *sheet) mpsSides() {
	h.line("RHS")
	set := h.unused("RHS")
	if h.model.Offset != 0 {
		h.line("   ", set, h.objective, number(-h.model.Offset))
	}
	for i, r := range h.rows {
		if _, rhs := mpsSide(r); rhs != 0 {
			h.line("   ", set, h.rowNames[i], number(rhs))
		}
	}
	header := "RANGES\n"
	for i, r := range h.rows {
		if span := r.Upper - r.Lower; span > 0 && finite(span) {
			h.line(header+"   ", "RNG", h.rowNames[i], number(span))
			header = ""
		}
	}
}

func (h *sheet) mpsBounds() {
	set := "BND"
	for slices.Contains(h.colNames, set) {
		set += "_"
	}
	h.line("BOUNDS")
	for j, c := range h.model.Cols {
		name := h.colNames[j]
		switch {
		case c.Lower == c.Upper:
			h.line(" FX", set, name, number(c.Lower))
			continue
		case !finite(c.Lower) && !finite(c.Upper):
			h.line(" FR", set, name)
			continue
		case !finite(c.Lower):
			h.line(" MI", set, name)
		case c.Lower != 0 || c.Upper < 0:
			h.line(" LO", set, name, number(c.Lower))
		}
		if finite(c.Upper) {
			h.line(" UP", set, name, number(c.Upper))
		} else if c.Integer { // Readers differ on the default.
			h.line(" PL", set, name)
		}
	}
}

// WriteLP writes the model in the LP format of CPLEX. Names that the format
// forbids are replaced, a row with two different bounds becomes two rows, and
// a row with none is left out.
func (m *Model) WriteLP(w io.Writer) error {
	h, err := newSheet(w, m, legalInLP)
	if err != nil {
		return err
	}
	if title := h.title(); title != "" {
		h.line(`\`, title)
	}
	if m.Maximize {
		h.line("Maximize")
	} else {
		h.line("Minimize")
	}
	// Zero costs are written too: readers number columns as they first appear.
	costs := make([]lu.Entry, len(m.Cols))
	for j, c := range m.Cols {
		costs[j] = lu.Entry{At: int32(j), Value: c.Cost}
	}
	h.text(" " + h.objective + ":")
	h.terms(costs)
	if m.Offset != 0 {
		h.text(signed(m.Offset))
	}
	h.line("\nSubject To")
	for i, r := range h.rows {
		switch name := h.rowNames[i]; {
		case r.Lower == r.Upper:
			h.constraint(i, name, "=", r.Lower)
		case finite(r.Lower) && finite(r.Upper):
			h.constraint(i, name, ">=", r.Lower)
			h.constraint(i, h.unused(name+"_upper"), "<=", r.Upper)
		case finite(r.Lower):
			h.constraint(i, name, ">=", r.Lower)
		case finite(r.Upper):
			h.constraint(i, name, "<=", r.Upper)
		}
	}
	h.lpBounds()
	h.line("End")
	return h.Flush()
}

var lpKeywords = strings.Fields(`min max minimize maximize minimise maximise minimum maximum subject such st s.t. st.
	bound bounds free gen general generals int integer integers bin binary binaries semi semis sos end`)

// legalInLP accepts the names that no reader takes for a keyword or a number.
func legalInLP(name string) bool {
	name = strings.ToLower(name)
	if strings.Trim(name, "abcdefghijklmnopqrstuvwxyz0123456789_.,()#$%&@") != "" || strings.ContainsAny(name[:1], "0123456789.") {
		return false
	}
	exponent := name[0] == 'e' && (len(name) == 1 || strings.ContainsAny(name[1:2], "e0123456789"))
	return !exponent && !strings.HasPrefix(name, "inf") && !strings.HasPrefix(name, "nan") && !slices.Contains(lpKeywords, name)
}

func signed(v float64) string {
	if v < 0 {
		return " - " + number(-v)
	}
	return " + " + number(v)
}

func (h *sheet) terms(entries []lu.Entry) {
	const lineWidth = 200 // some readers stop at 510
	width := lineWidth / 2
	for _, e := range entries {
		term := signed(e.Value) + " " + h.colNames[e.At]
		if width += len(term); width > lineWidth {
			h.text("\n ")
			width = len(term)
		}
		h.text(term)
	}
}

func (h *sheet) constraint(i int, name, relation string, rhs float64) {
	h.text(" " + name + ":")
	if k := i - len(h.model.Rows); k >= 0 {
		ind := &h.model.Indicators[k]
		h.text(" " + h.colNames[ind.Col] + " = " + ind.trigger() + " ->")
	}
	row := h.entries.Vector(i)
	if len(row) == 0 && len(h.colNames) > 0 {
		row = []lu.Entry{{}}
	}
	h.terms(row)
	h.line("", relation, number(rhs))
}

func (h *sheet) lpBounds() {
	h.line("Bounds")
	for j, c := range h.model.Cols {
		switch name := h.colNames[j]; {
		case c.Lower == c.Upper:
			h.line("", name, "=", number(c.Lower))
		case !finite(c.Lower) && !finite(c.Upper):
			h.line("", name, "free")
		case !finite(c.Lower):
			h.line(" -inf <=", name, "<=", number(c.Upper))
		case finite(c.Upper):
			h.line("", number(c.Lower), "<=", name, "<=", number(c.Upper))
		case c.Lower != 0:
			h.line("", name, ">=", number(c.Lower))
		}
	}
	header := "Generals\n"
	for j, c := range h.model.Cols {
		if c.Integer {
			h.line(header, h.colNames[j])
			header = ""
		}
	}
}
