package input

import (
	"slices"
	"strings"

	"github.com/tourcut/tourcut/internal/text"
	"github.com/tourcut/tourcut/tsplib"
)

// matrixKeys are the squeezed keys under which JSON holds a matrix.
const matrixKeys = "durations distances times weights costs matrix distancematrix durationmatrix timematrix costmatrix traveltimes sourcestotargets"

func readJSON(content string, s settings) (*Document, error) {
	root, err := parseJSON(content)
	if err != nil {
		return nil, err
	}
	if s.Format == "geojson" || isGeoJSON(root) || root.first().get("geometry").exists() && isGeoJSON(root.first()) {
		return readGeoJSON(root, s)
	}
	if !root.isObject() {
		return readJSONTable(root, s)
	}
	var matrices, lists []string
	for key, member := range root.members() {
		switch first := member.first(); {
		case first.isArray() && (among(squeeze(key), matrixKeys) || strings.EqualFold(key, s.Columns)):
			matrices = append(matrices, key)
		case first.isArray() || first.isObject():
			lists = append(lists, key)
		}
	}
	if chosen := slices.IndexFunc(matrices, func(key string) bool { return strings.EqualFold(key, s.Columns) }); chosen >= 0 {
		matrices, s.Columns = matrices[chosen:chosen+1], ""
	}
	switch {
	case len(matrices) > 1:
		return nil, text.Errorf(root.line(), "there are both %s and %s: choose with --columns %s or --columns %s",
			text.Quote(matrices[0]), text.Quote(matrices[1]), matrices[0], matrices[1])
	case len(matrices) == 1:
		return readJSONMatrix(root, matrices[0], s)
	case len(lists) == 1:
		return readJSONTable(root.get(lists[0]), s)
	case root.get("message").exists():
		return nil, text.Errorf(root.line(), "the JSON holds no matrix, only the message %s", text.Quote(root.get("message").text()))
	}
	return nil, text.Errorf(root.line(), `the JSON object holds no "durations", "distances" or "matrix", no GeoJSON, and no single list of points or edges`)
}

// jsonCell returns a value as a cell of a table whose text is the document's.
func (t *table) jsonCell(v jsonValue) span {
	if !v.exists() || v.raw() == "null" {
		return span{}
	}
	if v.raw()[0] == '"' {
		return t.store(v.text())
	}
	return v.p.nodes[v.at].span
}

// arrayTable makes a table of an array of arrays. Entries that are objects give
// their member with the key, as some routing servers write them.
func arrayTable(rows jsonValue, key string) (*table, error) {
	t, null := &table{src: rows.p.src}, span{}
	for row := range rows.elements() {
		if !row.isArray() {
			return nil, text.Errorf(row.line(), "expected a row in brackets, found %s", text.Quote(row.raw()))
		}
		for entry := range row.elements() {
			if entry.isObject() && entry.get(key).exists() {
				entry = entry.get(key)
			}
			cell := t.jsonCell(entry)
			if cell.start == cell.end { // kept visible, so that no row or column vanishes
				if null.end == 0 {
					null = t.store("null")
				}
				cell = null
			}
			if err := t.add(cell, entry.line()); err != nil {
				return nil, err
			}
		}
		if err := t.endRow(row.line()); err != nil {
			return nil, err
		}
	}
	return t, nil
}

// A recordTable builds a table from records whose keys are its headings.
type recordTable struct {
	*table
	header  []string
	columns map[string]int
}

func newRecordTable(src string) *recordTable {
	return &recordTable{table: &table{src: src, padded: true, rows: make([]record, 1)}, columns: map[string]int{}}
}

// set fills a cell of the row being built.
func (r *recordTable) set(key string, cell span, line int) error {
	column, known := r.columns[key]
	if !known {
		column, r.columns[key], r.header = len(r.header), len(r.header), append(r.header, key)
	}
	if r.open+column < len(r.cells) {
		r.cells[r.open+column] = cell
		return nil
	}
	if err := r.pad(column, line); err != nil {
		return err
	}
	return r.add(cell, line)
}

// setMembers fills cells from an object, and from the objects within it.
func (r *recordTable) setMembers(prefix string, object jsonValue) (err error) {
	for key, member := range object.members() {
		if member.isObject() {
			err = r.setMembers(prefix+key+".", member)
		} else {
			err = r.set(prefix+key, r.jsonCell(member), member.line())
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// finish writes the header into the first row, which was kept for it.
func (r *recordTable) finish(line int) error {
	if len(r.rows) == 1 {
		return text.Errorf(line, "the JSON lists no cities")
	}
	r.rows[0] = record{uint32(len(r.cells)), uint32(len(r.header)), uint32(len(r.header)), uint32(line)}
	for _, key := range r.header {
		if trim(key) == "" {
			key = "_"
		}
		r.cells = append(r.cells, r.store(key))
	}
	return nil
}

// readJSONTable reads an array of rows, or of objects, as a table.
func readJSONTable(list jsonValue, s settings) (*Document, error) {
	if !list.isArray() {
		return nil, text.Errorf(list.line(), "expected a JSON array or object, found %s", text.Quote(list.raw()))
	}
	if !list.first().isObject() {
		t, err := arrayTable(list, "")
		if err != nil {
			return nil, err
		}
		return readTable(t, s)
	}
	records := newRecordTable(list.p.src)
	for object := range list.elements() {
		rows := len(records.rows)
		if err := records.setMembers("", object); err != nil {
			return nil, err
		}
		if err := records.endRow(object.line()); err != nil {
			return nil, err
		}
		if len(records.rows) == rows {
			return nil, text.Errorf(object.line(), "expected an object with values, found %s", text.Quote(object.raw()))
		}
	}
	if err := records.finish(list.line()); err != nil {
		return nil, err
	}
	return readTable(records.table, s)
}

func readJSONMatrix(root jsonValue, key string, s settings) (*Document, error) {
	rows, member := root.get(key), ""
	if entry := rows.first().first(); entry.isObject() {
		if member = s.Columns; member == "" || !entry.get(member).exists() {
			return nil, text.Errorf(entry.line(), "the entries of %s are objects such as %s: choose their member with --columns", text.Quote(key), text.Quote(entry.raw()))
		}
	} else if s.Columns != "" {
		return nil, optionErrorf("--columns %s: the JSON has no such matrix, only %s", s.Columns, text.Quote(key))
	}
	t, err := arrayTable(rows, member)
	if err != nil {
		return nil, err
	}
	if len(t.rows) == 0 {
		return nil, text.Errorf(rows.line(), "%s is empty", text.Quote(key))
	}
	doc := &Document{}
	s.Columns = ""
	if err := t.readMatrix(doc, grid{header: -1}, s); err != nil {
		return nil, err
	}
	if err := describeCities(doc.Instance, root); err != nil {
		return nil, err
	}
	if doc.Instance.Labels != nil {
		doc.Notes[0] = strings.Replace(doc.Notes[0], "without names", "with names", 1)
	}
	doc.Notes[0] = "JSON " + text.Quote(key) + ": " + doc.Notes[0]
	return doc, nil
}

// describeCities takes names and positions from the lists beside a matrix.
func describeCities(inst *tsplib.Instance, root jsonValue) error {
	sources, destinations := slices.Collect(root.get("sources").elements()), slices.Collect(root.get("destinations").elements())
	for i := range min(len(sources), len(destinations)) {
		if from, to := locationOf(sources[i]), locationOf(destinations[i]); !slices.Equal(from, to) {
			return text.Errorf(destinations[i].line(), "source %d and destination %d are different places; a tour needs the same list for both", i+1, i+1)
		}
	}
	for _, key := range []string{"names", "labels", "cities", "stops", "ids", "locations", "sources"} {
		list := slices.Collect(root.get(key).elements())
		if len(list) != inst.Size() {
			if len(list) > 0 && (key == "names" || key == "labels") {
				return text.Errorf(root.get(key).line(), "%q lists %d cities, but the matrix has %d", key, len(list), inst.Size())
			}
			continue
		}
		var labels []string
		var display []tsplib.Point
		for _, city := range list {
			if at := locationOf(city); len(at) >= 2 {
				display = append(display, tsplib.Point{X: at[0], Y: at[1]})
			}
			if city.isObject() || city.isArray() {
				city = city.get("name")
			}
			labels = append(labels, trim(city.text()))
		}
		if inst.Labels == nil && slices.ContainsFunc(labels, func(label string) bool { return label != "" }) {
			inst.Labels = labels
		}
		if len(display) == len(list) {
			inst.Display = display
		}
	}
	return nil
}

// locationOf returns the longitude and latitude of a routing server's waypoint.
func locationOf(waypoint jsonValue) (at []float64) {
	for coordinate := range waypoint.get("location").elements() {
		value, ok := text.Number(coordinate.text())
		if !ok {
			return nil
		}
		at = append(at, value)
	}
	return at
}
