package input

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tourcut/tourcut/internal/text"
)

// A choice is one item of --columns: a role, and a heading or position if the
// item has the form role=column.
type choice struct {
	role   role
	column string
}

func parseChoices(s settings) (choices []choice, paired bool, err error) {
	items := strings.Split(s.Columns, ",")
	paired = strings.Contains(s.Columns, "=")
	for _, item := range items {
		word, column, isPair := strings.Cut(item, "=")
		c := choice{meaningOf(trim(word)).role, trim(column)}
		if c.role == roleID {
			c.role = roleName
		}
		skipped := squeeze(word) == "" || among(squeeze(word), "skip ignore other")
		switch {
		case isPair != paired || isPair && c.column == "":
			return nil, false, optionErrorf("--columns takes either roles in order (name,lat,lon) or pairs (lat=North,lon=3), found %s", text.Quote(item))
		case c.role == roleNone && (isPair || !skipped):
			return nil, false, optionErrorf("--columns: %s is not a role; the roles are %s, and _ for a column to skip; role=heading picks a column by its heading",
				text.Quote(trim(word)), strings.Join(roleNames[:], ", "))
		case !isPair:
			c.column = trim(word)
		}
		if c.role != roleName && c.role != roleNone && slices.ContainsFunc(choices, func(o choice) bool { return o.role == c.role }) {
			return nil, false, optionErrorf("--columns gives %s twice", roleNames[c.role])
		}
		choices = append(choices, c)
	}
	return choices, paired, nil
}

// layoutByOption follows --columns. A list as long as the table is wide gives
// the roles in order. A shorter one picks columns by heading if it can.
func (t *table) layoutByOption(doc *Document, s settings) (l layout, err error) {
	choices, paired, err := parseChoices(s)
	if err != nil {
		return l, err
	}
	width, found := t.widest(len(t.rows)/2), false
	if paired || len(choices) < width {
		l, found = t.chooseByHeading(choices, paired)
	}
	if !found {
		if l, err = t.chooseByPosition(choices, paired); err != nil {
			return l, err
		}
		t.warnOfHeadings(doc, &l)
	}
	t.completeFromHeadings(&l, s)
	groups := 0
	for _, has := range []bool{l.isEdges(), l.isDegrees(), l.has(roleX, roleY)} {
		if has {
			groups++
		}
	}
	switch {
	case groups != 1:
		return l, optionErrorf("--columns must give exactly one of: lat and lon, x and y, from and to")
	case s.kind != "" && l.isEdges() != (s.kind == "edges"):
		return l, optionErrorf("--columns %s does not describe --format %s", s.Columns, s.kind)
	case l.isEdges() && !l.has(roleWeight) && l.header >= 0 && len(choices) < width:
		if err := t.findWeight(&l); err != nil {
			return l, err
		}
	}
	if l.isDegrees() {
		l.clear(roleX, roleY, roleZ)
	}
	if paired || len(choices) < width {
		t.findNames(&l)
	}
	return l, nil
}

// chooseByHeading looks for a row that has a heading for every choice.
func (t *table) chooseByHeading(choices []choice, paired bool) (l layout, found bool) {
	for row := 0; row < min(len(t.rows), maxPreamble+1) && !found; row++ {
		l = newLayout(row, row+1)
		headings, matched := t.row(row), 0
		byRole, _ := t.columnsByRole(row)
		for _, c := range choices {
			column := slices.IndexFunc(headings, func(h string) bool { return strings.EqualFold(canonical(h), canonical(c.column)) })
			switch position, err := strconv.Atoi(c.column); {
			case c.role == roleNone:
				return l, false
			case err == nil && position > t.margin:
				column = position - 1 - t.margin
			case column >= 0:
				matched++
			case !paired && len(byRole[c.role]) == 1:
				column = byRole[c.role][0]
				matched++
			}
			if found = column >= 0; !found {
				break
			}
			l.column[c.role] = column
		}
		found = found && matched > 0
	}
	return l, found
}

func (t *table) chooseByPosition(choices []choice, paired bool) (layout, error) {
	l, width := newLayout(t.findBody()), t.widest(0)
	for k, c := range choices {
		column := k
		if paired {
			position, err := strconv.Atoi(c.column)
			if err != nil {
				return l, optionErrorf("--columns: no row has the heading %s together with the others given", text.Quote(c.column))
			}
			column = position - 1 - t.margin
		} else if len(choices) == width+t.margin {
			column -= t.margin
		}
		if c.role == roleNone {
			continue
		}
		if column < 0 || column >= width {
			return l, optionErrorf("--columns puts %s in column %d, which the table does not have", roleNames[c.role], column+t.margin+1)
		}
		l.column[c.role] = column
	}
	switch {
	case l.header < 0 || !t.isWords(l.header):
	case l.isEdges() && !l.has(roleWeight): // all rows are words
		if l.header, l.first = 0, 1; t.namesAnEnd(0, l.column[roleFrom:roleTo+1]) {
			l.header, l.first = -1, 0
		}
	case slices.ContainsFunc(l.numericColumns(), func(column int) bool {
		_, err := parseDegrees(t.cell(l.header, column), "NSEW")
		return err == nil || isPair(t.cell(l.header, column))
	}): // angles such as 49°N are not words
		for l.header, l.first = -1, 0; l.first < len(t.rows)-1 && !hasDigit(t.cell(l.first, l.numericColumns()[0])); l.first++ {
			l.header = l.first
		}
	}
	return l, nil
}

// warnOfHeadings warns where --columns overrules a heading.
func (t *table) warnOfHeadings(doc *Document, l *layout) {
	for _, r := range []role{roleLat, roleLon, roleFrom, roleTo} {
		heading := t.heading(l, r)
		if m := meaningOf(heading).role; m != r && slices.Contains([]role{roleLat, roleLon, roleFrom, roleTo}, m) {
			doc.warnf("--columns reads the column %s as %s", text.Quote(heading), roleNames[r])
		}
	}
}

// completeFromHeadings fills the roles that a partial choice such as
// weight=time or name=Customer leaves to the header.
func (t *table) completeFromHeadings(l *layout, s settings) {
	if l.header < 0 || l.complete() {
		return
	}
	byRole, _ := t.columnsByRole(l.header)
	groups := [][]role{{roleLat, roleLon}, {roleX, roleY, roleZ}, {roleFrom, roleTo, roleWeight}}
	begun := slices.IndexFunc(groups, func(group []role) bool {
		return slices.ContainsFunc(group, func(r role) bool { return l.has(r) })
	})
	if begun < 0 {
		if named, err := t.readHeadings(l.header, s); err == nil {
			named.column[roleName] = l.column[roleName]
			*l = named
		}
		return
	}
	for _, r := range groups[begun] {
		if !l.has(r) && len(byRole[r]) == 1 {
			l.column[r] = byRole[r][0]
		}
	}
}
