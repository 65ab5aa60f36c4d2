package input

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/tourcut/tourcut/internal/text"
)

// plain rewrites the characters that stand in for a digit, a sign or the space
// between thousands.
func plain(cell string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r >= '！' && r <= '～': // full width
			return r - '！' + '!'
		case r == '−' || r == '–':
			return '-'
		case r == '’' || r == '\'' || isBlank(r):
			return ' '
		}
		return r
	}, cell)
}

// parseNumber reads a number with the given decimal mark. The other mark, or a
// space, may separate thousands.
func parseNumber(cell string, mark byte) (float64, bool) {
	if cell == "" || cell[0] > '9' && cell[0] < utf8.RuneSelf || cell[len(cell)-1] == ',' {
		return 0, false
	}
	if value, ok := text.Decimal(cell, mark); ok {
		return value, true
	}
	whole, fraction, _ := strings.Cut(strings.TrimSpace(plain(cell)), string(mark))
	if at := strings.IndexAny(whole, "., "); at >= 0 {
		groups := strings.Split(whole, whole[at:at+1])
		for _, group := range groups[1:] {
			if !text.LooksGrouped(groups[0]+","+group, ',') {
				return 0, false
			}
		}
		whole = strings.Join(groups, "")
	}
	if fraction != "" {
		return text.Number(whole + "." + fraction)
	}
	return text.Number(whole)
}

// isNumber reports whether a cell is a number under either decimal mark.
func isNumber(cell string) bool {
	_, ok := parseNumber(cell, '.')
	if !ok {
		_, ok = parseNumber(cell, ',')
	}
	return ok
}

// isValue reports whether a cell could be an entry of a matrix.
func isValue(cell string) bool { return cell == "" || isNumber(cell) || text.NoRoad(cell) }

// A notation reads the numbers of one table. Most cells allow one reading only;
// mark settles those such as 1,234 and 1.234 that allow two.
type notation struct {
	mark   byte // zero if nothing settles them
	forced bool // by the user, for all cells
	typed  bool // the file has real numbers, written with a point; only its text cells are in doubt
	commas bool // some cell has a decimal comma
}

// notation learns the decimal mark from the cells that leave no doubt.
func (t *table) notation(s settings, cells iter.Seq[string]) notation {
	if s.mark != 0 {
		return notation{mark: s.mark, forced: true, typed: t.separator == 0, commas: s.mark == ','}
	}
	var points, commas bool
	for cell := range cells {
		hasPoint, hasComma := strings.IndexByte(cell, '.') >= 0, strings.IndexByte(cell, ',') >= 0
		if !hasPoint && (commas || !hasComma) || !hasComma && points {
			continue // the cell is unlikely to tell anything new
		}
		_, byPoint := parseNumber(cell, '.')
		_, byComma := parseNumber(cell, ',')
		points, commas = points || byPoint && !byComma, commas || byComma && !byPoint
	}
	n := notation{typed: t.separator == 0, commas: commas}
	switch {
	case points && !commas:
		n.mark = '.'
	case commas && !points:
		n.mark = ','
	}
	// A point is the usual mark, unless commas or semicolons suggest otherwise.
	n.typed = n.typed || !commas && t.separator != ';'
	return n
}

var errNotNumber = errors.New("is not a number")

// number reads one cell.
func (n notation) number(cell string) (float64, error) {
	if value, ok := text.Number(cell); ok && (n.typed || n.mark == '.') {
		return value, nil
	}
	if n.mark != 0 {
		if value, ok := parseNumber(cell, n.mark); ok {
			return value, nil
		}
	}
	byPoint, pointOK := parseNumber(cell, '.')
	byComma, commaOK := parseNumber(cell, ',')
	switch {
	case n.forced || !pointOK && !commaOK:
		return 0, fmt.Errorf("%s %w", text.Quote(cell), errNotNumber)
	case !pointOK:
		return byComma, nil
	case !commaOK || byPoint == byComma:
		return byPoint, nil
	}
	return 0, fmt.Errorf("%s may be %s or %s: give --decimal point or --decimal comma",
		text.Quote(cell), text.FormatNumber(byPoint), text.FormatNumber(byComma))
}

// distance reads a cell of a matrix or an edge list; no road is +Inf.
func (n notation) distance(cell string) (float64, error) {
	if cell == "" {
		return math.Inf(1), nil
	}
	value, err := n.number(cell)
	switch {
	case err != nil && text.NoRoad(cell):
		return math.Inf(1), nil
	case err != nil && strings.EqualFold(cell, "nan"):
		return 0, fmt.Errorf("%w; for no road write inf, or leave the cell empty", err)
	case value < -1e290:
		return 0, fmt.Errorf("%s is below the limit of -1e290", text.Quote(cell))
	}
	return value, err
}

// parseDegrees reads an angle such as 49,5, 49.5°N, W 8.25 or 49°26'32.1"N. The
// hemispheres are the letters for the positive and the negative side.
func parseDegrees(cell, hemispheres string) (float64, error) {
	if value, ok := text.Number(cell); ok {
		return value, nil
	}
	if value, ok := text.Decimal(cell, ','); ok {
		return value, nil
	}
	invalid := func() error { return fmt.Errorf("%s %w", text.Quote(cell), errNotNumber) }
	rest, sign := strings.ToUpper(strings.ReplaceAll(strings.TrimSpace(plain(cell)), ",", ".")), 1.0
	if bare := strings.Trim(rest, hemispheres); len(bare) == len(rest)-1 {
		if rest[0] == hemispheres[1] || rest[len(rest)-1] == hemispheres[1] {
			sign = -1
		}
		rest = bare
	} else if bare, negative := strings.CutPrefix(rest, "-"); negative {
		rest, sign = bare, -1
	}
	parts := strings.FieldsFunc(rest, func(r rune) bool { return strings.ContainsRune(` °º˚′″”":`, r) })
	if len(parts) == 0 || len(parts) > 3 || len(parts) > 1 && !strings.ContainsAny(strings.ToUpper(cell), "°º˚:"+hemispheres) {
		return 0, invalid()
	}
	degrees, unit := 0.0, 1.0
	for k, part := range parts {
		value, ok := text.Number(part)
		if !ok || part[0] == '-' || k > 0 && value >= 60 || k < len(parts)-1 && !text.AllDigits(part) {
			return 0, invalid()
		}
		degrees, unit = degrees+value/unit, unit*60
	}
	return sign * degrees, nil
}
