package output

import (
	"bufio"
	"encoding/json"
	"io"
	"math"

	"github.com/tourcut/tourcut/internal/input"
	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/tsplib"
)

func writeJSON(w io.Writer, doc *input.Document, route Route) error {
	if route.Report != nil {
		return json.NewEncoder(w).Encode(route.Report)
	}
	inst, arrivals := doc.Instance, stops(doc.Instance, route)
	report := struct {
		Name   string        `json:"name"`
		Cities int           `json:"cities"`
		Length problem.Value `json:"length"`
		Tour   []int         `json:"tour"`
		Labels []string      `json:"labels"`
	}{Name: inst.Name, Cities: inst.Size(), Length: arrivals[len(arrivals)-1].total}
	for _, city := range route.Order {
		report.Tour, report.Labels = append(report.Tour, city+1), append(report.Labels, inst.Label(city))
	}
	return json.NewEncoder(w).Encode(report)
}

// A position is a longitude and a latitude, in GeoJSON's order.
type position [2]float64

func positionOf(inst *tsplib.Instance, city int) position {
	lat, lon, _ := inst.LatLon(city)
	return position{math.Remainder(lon, 360), lat}
}

type geometry struct {
	Type        string `json:"type"`
	Coordinates any    `json:"coordinates"`
}

type feature struct {
	Type       string         `json:"type"`
	Properties map[string]any `json:"properties"`
	Geometry   geometry       `json:"geometry"`
}

// writeGeoJSON writes the route as a line, then each stop as a point with the
// user's own columns.
func writeGeoJSON(w io.Writer, doc *input.Document, route Route) error {
	inst, arrivals := doc.Instance, stops(doc.Instance, route)
	line := make([]position, max(2, len(arrivals))) // a line needs two positions
	for k := range line {
		line[k] = positionOf(inst, arrivals[k%len(arrivals)].city)
	}
	shape := geometry{"LineString", line}
	if parts := cutAtDateLine(line); len(parts) > 1 {
		shape = geometry{"MultiLineString", parts}
	}
	out := bufio.NewWriter(w)
	encoder := json.NewEncoder(out)
	_, _ = out.WriteString(`{"type":"FeatureCollection","features":[` + "\n")
	summary := map[string]any{"name": inst.Name, "length_km": arrivals[len(arrivals)-1].total, "closed": !route.Path}
	if err := encoder.Encode(feature{"Feature", summary, shape}); err != nil {
		return err
	}
	order, leg, total := unused("order", doc.Header), unused("leg_km", doc.Header), unused("total_km", doc.Header)
	for k, at := range arrivals[:len(route.Order)] {
		properties := map[string]any{"name": inst.Label(at.city), order: at.order, leg: at.leg, total: at.total}
		if doc.Row != nil {
			for column, cell := range doc.Row(at.city) {
				if heading := doc.Header[column]; heading != "" {
					properties[heading] = cell
				}
			}
		}
		_ = out.WriteByte(',')
		if err := encoder.Encode(feature{"Feature", properties, geometry{"Point", line[k]}}); err != nil {
			return err
		}
	}
	_, _ = out.WriteString("]}\n")
	return out.Flush()
}

// cutAtDateLine splits a line where it crosses 180°, as RFC 7946 asks: a map
// would otherwise draw that leg the long way round.
func cutAtDateLine(line []position) [][]position {
	parts := [][]position{{line[0]}}
	for k, to := range line[1:] {
		if from := line[k]; math.Abs(to[0]-from[0]) > 180 {
			edge, lat := math.Copysign(180, from[0]), from[1]
			if span := to[0] + 2*edge - from[0]; span != 0 {
				lat += (to[1] - from[1]) * (edge - from[0]) / span
			}
			parts[len(parts)-1] = append(parts[len(parts)-1], position{edge, lat})
			parts = append(parts, []position{{-edge, lat}})
		}
		parts[len(parts)-1] = append(parts[len(parts)-1], to)
	}
	return parts
}
