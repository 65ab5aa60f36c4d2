package figure

import (
	"bufio"
	_ "embed"
	"encoding/json"
	"html"
	"io"
	"strings"
)

//go:embed page.html
var page string

// pageData is what the page's script reads. Points are flat lists of x and y,
// at one scale and relative to the middle of the map.
type pageData struct {
	Title    string       `json:"title"`
	Subtitle string       `json:"subtitle"`
	Width    float64      `json:"width"`
	Height   float64      `json:"height"`
	Cities   []float32    `json:"cities"`
	Labels   []string     `json:"labels"`
	Stops    []int        `json:"stops"`
	Ordered  bool         `json:"ordered"`
	Legs     []float64    `json:"legs"`
	Unit     string       `json:"unit"`
	Strokes  []pageStroke `json:"strokes"`
}

type pageStroke struct {
	Colour string    `json:"colour"`
	Points []float32 `json:"points"`
}

func (m *Map) writeHTML(w io.Writer, l layout) error {
	flatten := func(points []Point) []float32 {
		flat := make([]float32, 0, 2*len(points))
		for _, p := range points {
			flat = append(flat, float32((p.X-l.x.middle())*l.xScale/l.y.size()), float32((p.Y-l.y.middle())/l.y.size()))
		}
		return flat
	}
	data := pageData{
		Title: printable(m.Title, maxTitle), Subtitle: printable(m.Subtitle, 2*maxTitle),
		Width: l.x.size() * l.xScale / l.y.size(), Height: 1,
		Cities: flatten(l.cities), Labels: m.Labels, Stops: m.Tour, Ordered: len(m.Tour) > 0,
		Legs: m.Legs, Unit: m.Unit, Strokes: []pageStroke{},
	}
	if !data.Ordered {
		for city := range m.Cities {
			data.Stops = append(data.Stops, city)
		}
	}
	for _, s := range l.strokes {
		data.Strokes = append(data.Strokes, pageStroke{hex(seriesColor(s.cycle)), flatten(s.points)})
	}
	head, rest, _ := strings.Cut(page, "{{title}}")
	body, tail, _ := strings.Cut(rest, "{{data}}")
	out := bufio.NewWriter(w)
	out.WriteString(head + html.EscapeString(data.Title) + body)
	// The encoder escapes <, > and &, so no name can close the script element.
	if err := json.NewEncoder(out).Encode(data); err != nil {
		return err
	}
	out.WriteString(tail)
	return out.Flush()
}
