package input

import (
	"slices"
	"strings"

	"github.com/tourcut/tourcut/internal/text"
)

func isGeoJSON(v jsonValue) bool {
	return among(strings.ToLower(v.get("type").text()),
		"featurecollection feature geometrycollection point multipoint linestring multilinestring polygon multipolygon")
}

// A geoReader gathers GeoJSON's points into a table: longitude, latitude, then
// the properties.
type geoReader struct {
	*recordTable
	others, otherLine int // geometries that are not points
}

// The headings of the coordinates while they must not meet a property's.
const lonKey, latKey = "\x00lon", "\x00lat"

func readGeoJSON(root jsonValue, s settings) (*Document, error) {
	g := geoReader{recordTable: newRecordTable(root.p.src)}
	if err := g.walk(root, jsonValue{}); err != nil {
		return nil, err
	}
	if len(g.rows) == 1 {
		return nil, text.Errorf(root.line(), "the GeoJSON has no Point or MultiPoint")
	}
	if crs := root.get("crs").raw(); s.Metric == "" && len(crs) > len("null") && !strings.Contains(crs, "CRS84") && !strings.Contains(crs, "4326") {
		return nil, text.Errorf(root.get("crs").line(), "the GeoJSON has its own \"crs\": give --metric euclidean if it is projected, or --metric haversine if it is in degrees")
	}
	for column, heading := range []string{"lon", "lat"} {
		for slices.Contains(g.header, heading) {
			heading = "geometry_" + heading
		}
		g.header[column] = heading
	}
	if err := g.finish(root.line()); err != nil {
		return nil, err
	}
	l := newLayout(0, 1)
	l.column[roleLon], l.column[roleLat] = 0, 1
	if s.Columns != "" {
		property, _ := strings.CutPrefix(s.Columns, "name=")
		if l.column[roleName] = slices.Index(g.header, property); !l.has(roleName) {
			return nil, optionErrorf("--columns for GeoJSON is name=PROPERTY, and no feature has the property %s", text.Quote(property))
		}
	}
	g.findNames(&l)
	doc := &Document{}
	if err := g.readPoints(doc, &l, s); err != nil {
		return nil, err
	}
	names := "without names"
	if l.has(roleName) {
		names = g.describeColumns(&l, roleName)
	}
	doc.Notes[0] = "GeoJSON with " + count(doc.Instance.Size(), "point", "points") + ", " + names + "; " + describeDistances(doc.Instance)
	if g.others > 0 {
		doc.warnf("line %d: skipped %s", g.otherLine, count(g.others, "geometry that is not a point", "geometries that are not points"))
	}
	return doc, nil
}

// walk visits a GeoJSON object, or a list of them, within a feature.
func (g *geoReader) walk(v, feature jsonValue) error {
	list := v
	switch kind := strings.ToLower(v.get("type").text()); {
	case v.isArray():
	case kind == "featurecollection":
		list = v.get("features")
	case kind == "geometrycollection":
		list = v.get("geometries")
	case kind == "feature" || kind == "" && v.get("geometry").exists():
		if !v.get("geometry").isObject() {
			return text.Errorf(v.line(), "the feature with properties %s has no geometry", text.Quote(v.get("properties").raw()))
		}
		return g.walk(v.get("geometry"), v)
	case kind == "point":
		return g.addPoint(v.get("coordinates"), feature, v.line())
	case kind == "multipoint":
		for position := range v.get("coordinates").elements() {
			if err := g.addPoint(position, feature, position.line()); err != nil {
				return err
			}
		}
	case isGeoJSON(v):
		if g.others++; g.others == 1 {
			g.otherLine = v.line()
		}
	default:
		return text.Errorf(v.line(), "%s has no GeoJSON type", text.Quote(v.raw()))
	}
	for element := range list.elements() {
		if err := g.walk(element, feature); err != nil {
			return err
		}
	}
	return nil
}

func (g *geoReader) addPoint(position, feature jsonValue, line int) error {
	at := slices.Collect(position.elements())
	if len(at) < 2 || trim(at[0].text()) == "" || trim(at[1].text()) == "" {
		return text.Errorf(line, "a point needs the coordinates [longitude, latitude], found %s", text.Quote(position.raw()))
	}
	for k, key := range []string{lonKey, latKey} {
		if err := g.set(key, g.jsonCell(at[k]), line); err != nil {
			return err
		}
	}
	if id := feature.get("id"); id.exists() {
		if err := g.set("id", g.jsonCell(id), line); err != nil {
			return err
		}
	}
	if err := g.setMembers("", feature.get("properties")); err != nil {
		return err
	}
	return g.endRow(line)
}
