package output

import (
	"encoding/xml"
	"io"
	"strconv"

	"github.com/tourcut/tourcut/internal/input"
)

type gpxPoint struct {
	Lat  string `xml:"lat,attr"`
	Lon  string `xml:"lon,attr"`
	Name string `xml:"name"`
}

type gpxFile struct {
	XMLName   xml.Name   `xml:"http://www.topografix.com/GPX/1/1 gpx"`
	Version   string     `xml:"version,attr"`
	Creator   string     `xml:"creator,attr"`
	Waypoints []gpxPoint `xml:"wpt"`
	Name      string     `xml:"rte>name"`
	Route     []gpxPoint `xml:"rte>rtept"`
}

// writeGPX writes GPX 1.1: a waypoint for each stop, and one route through them.
func writeGPX(w io.Writer, doc *input.Document, route Route) error {
	file := gpxFile{Version: "1.1", Creator: "tourcut", Name: doc.Instance.Name}
	decimal := func(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) } // GPX allows no exponent
	for _, at := range stops(doc.Instance, route) {
		p := positionOf(doc.Instance, at.city)
		if p[0] == 180 { // GPX's longitudes stop short of 180
			p[0] = -180
		}
		file.Route = append(file.Route, gpxPoint{decimal(p[1]), decimal(p[0]), doc.Instance.Label(at.city)})
	}
	file.Waypoints = file.Route[:len(route.Order)]
	if _, err := io.WriteString(w, xml.Header); err != nil {
		return err
	}
	encoder := xml.NewEncoder(w)
	encoder.Indent("", " ")
	if err := encoder.Encode(file); err != nil {
		return err
	}
	_, err := io.WriteString(w, "\n")
	return err
}
