package input

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tourcut/tourcut/internal/text"
	"github.com/tourcut/tourcut/tsplib"
)

// splitPair cuts a cell such as "49.4, 8.7" or "(49,4; 8,7)" in two.
func splitPair(cell string) (first, second string, ok bool) {
	cell = strings.Trim(cell, "()[] ")
	for _, separator := range []string{";", ", ", ",", " "} {
		if strings.Count(cell, separator) == 1 {
			first, second, _ = strings.Cut(cell, separator)
			return trim(first), trim(second), true
		}
	}
	return "", "", false
}

func isPair(cell string) bool {
	first, second, ok := splitPair(cell)
	_, firstErr := parseDegrees(first, "NS")
	_, secondErr := parseDegrees(second, "EW")
	return ok && firstErr == nil && secondErr == nil
}

func (t *table) readPoints(doc *Document, l *layout, s settings) error {
	n := len(t.rows) - l.first
	if n > text.MaxCities {
		return t.errorf(l.first+text.MaxCities, "more cities than the limit of %d", text.MaxCities)
	}
	if l.has(roleLatLon) && l.unnamed && !s.spherical() {
		return t.errorf(l.header, "%s may hold degrees or plane coordinates: for latitude then longitude give --metric haversine, or else split the column",
			text.Quote(t.heading(l, roleLatLon)))
	}
	if s.spherical() && !l.isDegrees() {
		t.takeAsDegrees(doc, l)
	}
	points, err := t.coordinates(doc, l, s)
	if err != nil {
		return err
	}
	if l.header < 0 && n > 2 && slices.Equal(t.row(l.first), []string{"0", "1"}) && !text.AllDigits(t.cell(l.first+1, 0)) {
		doc.warnf("line %d: read 0 and 1 as a point; if they are a data frame's column numbers, replace them with x and y", t.line(l.first))
	}
	metric := s.metric
	switch {
	case metric != tsplib.Explicit:
	case l.isDegrees():
		metric = tsplib.Haversine
	default:
		metric = tsplib.Euclidean
		if err := t.doubtPlane(doc, l, points); err != nil {
			return err
		}
	}
	if !slices.Contains([]tsplib.Metric{tsplib.Euclidean, tsplib.Euc3D, tsplib.Man3D, tsplib.Max3D}, metric) {
		l.clear(roleZ)
	}
	for i, p := range points {
		if !l.has(roleZ) {
			points[i].Z = 0
		}
		if l.isDegrees() && metric != tsplib.Haversine && metric != tsplib.Geo {
			points[i].X, points[i].Y = p.Y, p.X // east is to the right
		}
	}
	inst, err := tsplib.FromPoints(points, metric)
	if err != nil {
		return err
	}
	if unit := unitOf(t.heading(l, roleX)); unit != "" && metric != tsplib.ATT {
		if other := unitOf(t.heading(l, roleY)); other != "" && other != unit {
			return t.errorf(l.header, "x is in %s but y is in %s", unit, other)
		}
		inst.Unit = unit
	}
	if l.has(roleName) {
		inst.Labels = make([]string, n)
		for i := range n {
			inst.Labels[i] = t.cell(l.first+i, l.column[roleName])
		}
	}
	doc.Instance = inst
	t.keepColumns(doc, l)
	doc.describe("table of %s, %s; %s", count(n, "point", "points"),
		t.describeColumns(l, roleName, roleLat, roleLon, roleLatLon, roleX, roleY, roleZ), describeDistances(inst))
	return nil
}

// takeAsDegrees gives x and y to a metric of the sphere. Headed so, they are
// longitude and latitude as on a map; with no heading, latitude comes first.
func (t *table) takeAsDegrees(doc *Document, l *layout) {
	l.column[roleLat], l.column[roleLon] = l.column[roleY], l.column[roleX]
	if l.unnamed {
		l.column[roleLat], l.column[roleLon] = l.column[roleX], l.column[roleY]
		doc.warnf("took latitude to come before longitude; if it does not, give --columns %s", t.rolesInOrder(l, "lon", "lat"))
	}
	l.clear(roleX, roleY, roleZ)
}

// rolesInOrder spells a value for --columns with the given roles for x and y.
func (t *table) rolesInOrder(l *layout, x, y string) string {
	roles := slices.Repeat([]string{"_"}, max(t.widest(l.first), slices.Max(l.column[:])+1))
	if l.has(roleName) {
		roles[l.column[roleName]] = "name"
	}
	if len(roles) > 8 {
		return fmt.Sprintf("%s=%d,%s=%d", x, l.column[roleX]+t.margin+1, y, l.column[roleY]+t.margin+1)
	}
	roles[l.column[roleX]], roles[l.column[roleY]] = x, y
	return strings.Join(roles, ",")
}

func (t *table) coordinates(doc *Document, l *layout, s settings) ([]tsplib.Point, error) {
	columns := l.numericColumns()
	numbers := t.notation(s, func(yield func(string) bool) {
		for row := l.first; row < len(t.rows); row++ {
			for _, column := range columns {
				if !yield(t.cell(row, column)) {
					return
				}
			}
		}
	})
	doc.DecimalComma = numbers.commas && !l.has(roleLatLon)
	if l.has(roleZ) && t.isEmptyColumn(l.first, l.column[roleZ]) && t.cell(len(t.rows)-1, l.column[roleZ]) == "" {
		l.clear(roleZ)
	}
	degrees, checked := l.isDegrees(), s.metric == tsplib.Explicit || s.metric == tsplib.Haversine
	points := make([]tsplib.Point, len(t.rows)-l.first)
	for i := range points {
		var err error
		if degrees {
			points[i], err = t.place(l.first+i, l, checked)
		} else {
			points[i], err = t.point(l.first+i, l, numbers)
		}
		if err != nil {
			if name := t.cell(l.first+i, l.column[roleName]); name != "" {
				err = fmt.Errorf("%s: %w", text.Quote(name), err)
			}
			return nil, t.errorf(l.first+i, "%w", err)
		}
	}
	if degrees && checked {
		t.warnOfNullIsland(doc, l, points)
	}
	return points, nil
}

func (t *table) point(row int, l *layout, numbers notation) (tsplib.Point, error) {
	var at [3]float64
	for axis := range at {
		r := roleX + role(axis)
		if l.column[r] < 0 {
			continue
		}
		cell := t.cell(row, l.column[r])
		if cell == "" {
			return tsplib.Point{}, errors.New(roleNames[r] + " is empty")
		}
		var err error
		if at[axis], err = numbers.number(cell); err != nil {
			return tsplib.Point{}, fmt.Errorf("%s %w", roleNames[r], err)
		}
	}
	return tsplib.Point{X: at[0], Y: at[1], Z: at[2]}, nil
}

func (t *table) place(row int, l *layout, checked bool) (p tsplib.Point, err error) {
	lat, lon := t.cell(row, l.column[roleLat]), t.cell(row, l.column[roleLon])
	if both := t.cell(row, l.column[roleLatLon]); both != "" {
		var ok bool
		if lat, lon, ok = splitPair(both); !ok {
			return p, fmt.Errorf("%s is not a latitude and a longitude", text.Quote(both))
		}
	}
	if lat == "" {
		return p, errors.New("the latitude is empty")
	}
	if lon == "" {
		return p, errors.New("the longitude is empty")
	}
	if p.X, err = parseDegrees(lat, "NS"); err != nil {
		return p, fmt.Errorf("the latitude %w", err)
	}
	if p.Y, err = parseDegrees(lon, "EW"); err != nil {
		return p, fmt.Errorf("the longitude %w", err)
	}
	const advice = "; if the columns are swapped give --columns, and if they are not degrees give --metric euclidean"
	switch {
	case checked && math.Abs(p.X) > 90:
		return p, fmt.Errorf("the latitude %s is not between -90 and 90%s", text.FormatNumber(p.X), advice)
	case checked && (p.Y < -180 || p.Y > 360):
		return p, fmt.Errorf("the longitude %s is not between -180 and 360%s", text.FormatNumber(p.Y), advice)
	}
	return p, nil
}

// warnOfNullIsland points at a place with latitude and longitude 0, which is
// open sea and what geocoders give for an address that they cannot find.
func (t *table) warnOfNullIsland(doc *Document, l *layout, points []tsplib.Point) {
	if i := slices.Index(points, tsplib.Point{}); i >= 0 {
		doc.warnf("line %d: latitude and longitude are both 0, which often marks an address that was not found", t.line(l.first+i))
	}
}

// doubtPlane speaks up when points about to be read as a plane could be degrees:
// they are in range, not all whole, and not within the unit square. With no
// heading that is an error. Under x and y, it takes a map's look to earn a warning.
func (t *table) doubtPlane(doc *Document, l *layout, points []tsplib.Point) error {
	low, high, whole := points[0], points[0], true
	for _, p := range points {
		low.X, low.Y, high.X, high.Y = min(low.X, p.X), min(low.Y, p.Y), max(high.X, p.X), max(high.Y, p.Y)
		whole = whole && p.X == math.Floor(p.X) && p.Y == math.Floor(p.Y)
	}
	reachX, reachY := max(-low.X, high.X), max(-low.Y, high.Y)
	inRange := min(reachX, reachY) <= 90 && max(reachX, reachY) <= 180 && !l.has(roleZ)
	plausible := inRange && !whole && max(reachX, reachY) > 1
	switch {
	case l.unnamed && plausible:
		return t.errorf(l.first, "no heading says whether these numbers are degrees or points in a plane: give --columns %s, --columns %s or --columns %s",
			t.rolesInOrder(l, "lat", "lon"), t.rolesInOrder(l, "lon", "lat"), t.rolesInOrder(l, "x", "y"))
	case l.unnamed && inRange:
		doc.notef("with no heading, the numbers were taken for points in a plane; for degrees give --columns %s", t.rolesInOrder(l, "lat", "lon"))
	case plausible && l.header >= 0 && unitOf(t.heading(l, roleX)) == "" && (high.X-low.X < reachX/2 || high.Y-low.Y < reachY/2):
		doc.warnf("x and y were read as a plane, but look like degrees: --metric haversine reads x as longitude and y as latitude, and --metric euclidean confirms the plane")
	}
	return nil
}

// keepColumns lets the output repeat the user's own rows.
func (t *table) keepColumns(doc *Document, l *layout) {
	doc.Header = make([]string, t.widest(l.first))
	if l.header >= 0 {
		doc.Header = append(t.row(l.header), doc.Header[min(len(doc.Header), t.width(l.header)):]...)
	} else {
		for column := range doc.Header {
			doc.Header[column] = fmt.Sprintf("column%d", column+1)
			if r := slices.Index(l.column[:], column); r >= 0 {
				doc.Header[column] = roleNames[r]
			}
		}
	}
	first := l.first
	doc.Row = func(city int) []string { return t.row(first + city) }
}
