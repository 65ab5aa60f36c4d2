package figure

import (
	"io"
	"math"
	"slices"
)

// A Map shows cities with a tour, with subtours or alone, at one scale in both directions.
type Map struct {
	Title, Subtitle string
	Cities          []Point
	Geographic      bool     // X is longitude and Y latitude, in degrees
	Labels          []string // by city
	Tour            []int
	Open            bool      // Tour, or the first of Subtours, is a path and does not return
	Legs            []float64 // optional: the distance into each stop of Tour from the one before
	Unit            string    // of Legs
	Subtours        [][]int
}

const (
	maxLabelled = 100  // cities up to which names are drawn
	maxDotted   = 5000 // cities up to which dots are drawn on top of a tour
	mapSide     = 620  // points on the frame's longer side
)

// Write implements Figure.
func (m *Map) Write(w io.Writer, name string) error {
	if err := CheckMapName(name); err != nil {
		return err
	}
	l := m.layOut()
	switch ext := extension(name); ext {
	case ".html":
		return m.writeHTML(w, l)
	case ".gp":
		return m.writeGnuplot(w, l)
	default:
		return m.draw(w, ext, l)
	}
}

// A layout is a map's geometry, the same in every format.
type layout struct {
	cities  []Point // with longitudes in west..west+360
	strokes []stroke
	x, y    span
	xScale  float64 // the length of a unit of X in units of Y
}

// A stroke is an unbroken part of a tour or subtour.
type stroke struct {
	cycle  int
	points []Point
}

// layOut projects geographic cities equirectangularly, true to scale at their middle latitude.
func (m *Map) layOut() layout {
	l := layout{cities: m.Cities, x: emptySpan(), y: emptySpan(), xScale: 1}
	var west float64
	if m.Geographic {
		west = westernEdge(m.Cities)
		l.cities = slices.Clone(m.Cities)
		for i := range l.cities {
			l.cities[i].X -= 360 * math.Floor((l.cities[i].X-west)/360)
		}
	}
	for k, cycle := range m.cycles() {
		if !m.Open || k > 0 {
			cycle = append(slices.Clip(cycle), cycle[0])
		}
		points := []Point{l.cities[cycle[0]]}
		for _, city := range cycle[1:] {
			from, to := points[len(points)-1], l.cities[city]
			if m.Geographic && math.Abs(to.X-from.X) > 180 {
				leave, enter := crossing(from, to, west)
				l.strokes = append(l.strokes, stroke{k, append(points, leave)})
				points = []Point{enter}
				l.x = span{west, west + 360}
			}
			points = append(points, to)
		}
		l.strokes = append(l.strokes, stroke{k, points})
	}
	for _, p := range l.cities {
		l.x.include(p.X)
		l.y.include(p.Y)
	}
	if m.Geographic {
		l.xScale = max(0.1, math.Cos(l.y.middle()*math.Pi/180))
	}
	// Leave a border, and give collinear cities a frame with some depth.
	longer := max(l.x.size()*l.xScale, l.y.size())
	if longer <= 1e-12*max(math.Abs(l.x.lo), math.Abs(l.y.lo)) {
		longer = max(l.x.visible().size(), l.y.visible().size())
	}
	if len(l.strokes) == len(m.cycles()) { // otherwise strokes run off both sides
		l.x = l.x.resized(max(l.x.size()*l.xScale+0.08*longer, 0.25*longer) / l.xScale)
	}
	l.y = l.y.resized(max(l.y.size()+0.08*longer, 0.25*longer))
	return l
}

func (m *Map) cycles() [][]int {
	if len(m.Tour) > 0 {
		return [][]int{m.Tour}
	}
	return m.Subtours
}

// westernEdge returns the meridian at which to cut the globe: the date line,
// unless the cities leave a wide gap elsewhere and a narrower one there.
func westernEdge(cities []Point) float64 {
	longitudes := make([]float64, len(cities))
	for i, p := range cities {
		longitudes[i] = math.Remainder(p.X, 360)
	}
	slices.Sort(longitudes)
	edge, widest := -180.0, max(90, longitudes[0]+360-longitudes[len(cities)-1])
	for i, east := range longitudes[1:] {
		if gap := east - longitudes[i]; gap > widest {
			edge, widest = east-gap/2, gap
		}
	}
	return edge
}

// crossing returns where the short way between two places leaves the map at
// one side and enters it at the other.
func crossing(from, to Point, west float64) (leave, enter Point) {
	out, in := west+360, west
	if from.X < to.X {
		out, in = in, out
	}
	y := from.Y
	if before, after := math.Abs(out-from.X), math.Abs(to.X-in); before > 0 {
		y += (to.Y - from.Y) * before / (before + after)
	}
	return Point{out, y}, Point{in, y}
}

func (m *Map) draw(w io.Writer, ext string, l layout) error {
	n := float64(len(m.Cities))
	scale := mapSide / max(l.x.size()*l.xScale, l.y.size())
	f := frame{
		x: axis{span: l.x, from: marginLeft, length: scale * l.x.size() * l.xScale},
		y: axis{span: l.y, from: marginBottom - 14, length: scale * l.y.size()},
	}
	if m.Geographic {
		f.x.format, f.y.format = degrees("E", "W", math.Inf(1)), degrees("N", "S", 90)
	}
	// Marks shrink and pixels multiply with the usual distance between neighbours.
	spacing := math.Sqrt(f.x.length * f.y.length / n)
	dpi := int(min(max(72*8/spacing, 144), 360))
	c, err := newCanvas(w, ext, marginLeft+max(f.x.length, 0.7*mapSide)+marginRight, f.y.from+f.y.length+marginTop, dpi)
	if err != nil {
		return err
	}
	c.heading(m.Title, m.Subtitle)
	f.draw(c)
	for _, s := range l.strokes {
		c.line(seriesColor(s.cycle), min(max(spacing/6, 0.2), 1.4), f.place(s.points)...)
	}
	cities := f.place(l.cities)
	if len(cities) <= maxDotted || len(l.strokes) == 0 {
		c.dots(ink, min(max(spacing/15, 0.6), 2.4), cities...)
	}
	if len(m.Tour) > 0 {
		c.dots(markColor, 4, cities[m.Tour[0]])
		if m.Open {
			c.dots(ink, 4, cities[m.Tour[len(m.Tour)-1]])
		}
	}
	if len(cities) <= maxLabelled {
		m.drawLabels(c, f, l)
	}
	return c.finish()
}
