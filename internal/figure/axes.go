package figure

import (
	"math"
	"strconv"
)

// Margins around the frame, in points.
const (
	marginLeft   = 72.0
	marginRight  = 28.0
	marginBottom = 44.0
	marginTop    = 48.0
)

const tickTextSize = 9

// A span is an interval of data; it is empty while lo > hi.
type span struct{ lo, hi float64 }

func emptySpan() span { return span{math.Inf(1), math.Inf(-1)} }

func (s *span) include(v float64) { s.lo, s.hi = min(s.lo, v), max(s.hi, v) }

func (s span) size() float64 { return s.hi - s.lo }

func (s span) middle() float64 { return s.lo + s.size()/2 }

func (s span) resized(size float64) span { return span{s.middle() - size/2, s.middle() + size/2} }

// visible returns s, or a span of positive size around it if it has none.
func (s span) visible() span {
	if s.lo > s.hi {
		return span{0, 1}
	}
	if scale := math.Abs(s.middle()); s.size() <= 1e-12*scale {
		return s.resized(max(1, 1e-3*scale))
	}
	return s
}

// An axis maps a span of data to a stretch of the page.
type axis struct {
	span
	from, length float64 // on the page
	log          bool
	format       func(v float64, decimals int) string // nil for plain numbers
}

func (a axis) at(v float64) float64 {
	if a.log {
		return a.from + a.length*math.Log(v/a.lo)/math.Log(a.hi/a.lo)
	}
	return a.from + a.length*(v-a.lo)/a.size()
}

type tick struct {
	value float64
	text  string
}

// ticks returns round values about 80 points apart.
func (a axis) ticks() []tick {
	count := max(2, a.length/80)
	if a.log && a.hi >= 8*a.lo {
		return a.logTicks(count)
	}
	rough := a.size() / count
	step := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, factor := range []float64{10, 5, 2} {
		if rough/step >= 0.72*factor {
			step *= factor
			break
		}
	}
	decimals := max(0, int(-math.Floor(math.Log10(step)+1e-9)))
	var ticks []tick
	first := math.Ceil(a.lo/step - 1e-9)
	for k := range int(math.Floor(a.hi/step+1e-9)-first) + 1 {
		v := (first + float64(k)) * step
		ticks = append(ticks, tick{v, a.text(v, decimals)})
	}
	return ticks
}

func (a axis) logTicks(count float64) []tick {
	decades := math.Log10(a.hi / a.lo)
	factors := []float64{1, 2, 5}
	if 2*decades > count {
		factors = factors[:1]
	}
	var ticks []tick
	for e := math.Floor(math.Log10(a.lo)); e <= math.Log10(a.hi); e += math.Ceil(decades / count) {
		for _, factor := range factors {
			if v := factor * math.Pow(10, e); a.lo <= v && v <= a.hi {
				ticks = append(ticks, tick{v, a.text(v, max(0, int(-e)))})
			}
		}
	}
	return ticks
}

func (a axis) text(v float64, decimals int) string {
	if a.format != nil {
		return a.format(v, decimals)
	}
	if text := strconv.FormatFloat(v, 'f', decimals, 64); len(text) <= 10 {
		return text
	}
	return strconv.FormatFloat(v, 'g', 6, 64)
}

// degrees formats an angle with the letter of its hemisphere, and leaves it blank past the limit.
func degrees(positive, negative string, limit float64) func(float64, int) string {
	return func(v float64, decimals int) string {
		if math.Abs(v) > limit {
			return ""
		}
		v = math.Remainder(v, 360)
		text := strconv.FormatFloat(math.Abs(v), 'f', decimals, 64) + "°"
		switch {
		case v == 0 || math.Abs(v) == 180:
			return text
		case v > 0:
			return text + positive
		}
		return text + negative
	}
}

// A frame is the part of the page that shows data.
type frame struct{ x, y axis }

func (f frame) place(points []Point) []Point {
	placed := make([]Point, len(points))
	for i, p := range points {
		placed[i] = Point{f.x.at(p.X), f.y.at(p.Y)}
	}
	return placed
}

// draw draws the grid, the border and the ticks' values.
func (f frame) draw(c *canvas) {
	left, right, bottom, top := f.x.from, f.x.from+f.x.length, f.y.from, f.y.from+f.y.length
	for _, t := range f.x.ticks() {
		x := f.x.at(t.value)
		c.line(gridColor, 0.5, Point{x, bottom}, Point{x, top})
		c.text(faintInk, tickTextSize, Point{x, bottom - 13}, centred, t.text)
	}
	for _, t := range f.y.ticks() {
		y := f.y.at(t.value)
		c.line(gridColor, 0.5, Point{left, y}, Point{right, y})
		c.text(faintInk, tickTextSize, Point{left - 5, y - 3}, flushRight, t.text)
	}
	c.line(faintInk, 0.6, Point{left, bottom}, Point{right, bottom}, Point{right, top}, Point{left, top}, Point{left, bottom})
}
