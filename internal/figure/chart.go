package figure

import (
	"io"

	"gonum.org/v1/plot/vg"
)

// A Chart shows step functions: each series keeps a point's Y until its next point.
type Chart struct {
	Title, Subtitle string
	XLabel, YLabel  string
	LogX            bool    // needs every X to be positive
	YMin, YMax      float64 // the range shown, if they differ; steps beyond it are cut off
	Series          []Series
}

// A Series has its points in order of X.
type Series struct {
	Name   string
	Points []Point
}

// Write implements Figure.
func (ch *Chart) Write(w io.Writer, name string) error {
	if err := CheckChartName(name); err != nil {
		return err
	}
	if extension(name) == ".gp" {
		return ch.writeGnuplot(w)
	}
	const legendRow, legendColumns = 15.0, 3
	legendHeight := legendRow * float64((len(ch.Series)+legendColumns-1)/legendColumns)
	x, y := ch.spans()
	f := frame{
		x: axis{span: x, from: marginLeft, length: 520, log: ch.LogX},
		y: axis{span: y, from: marginBottom + legendHeight + 6, length: 320},
	}
	c, err := newCanvas(w, extension(name), marginLeft+f.x.length+marginRight, f.y.from+f.y.length+marginTop, 144)
	if err != nil {
		return err
	}
	c.heading(ch.Title, ch.Subtitle)
	f.draw(c)
	c.text(ink, 10, Point{marginLeft + f.x.length/2, f.y.from - 29}, centred, printable(ch.XLabel, maxTitle))
	c.uprightText(10, Point{14, f.y.from + f.y.length/2}, printable(ch.YLabel, maxTitle))
	// Dashes keep curves apart where they coincide, and in print.
	dashes := [][]vg.Length{nil, {7, 3}, {2, 2}, {8, 2, 2, 2}}
	for k, s := range ch.Series {
		key := Point{marginLeft + f.x.length*float64(k%legendColumns)/legendColumns, legendHeight - legendRow*float64(k/legendColumns)}
		c.SetLineDash(dashes[k%len(dashes)], 0)
		c.line(seriesColor(k), 1.6, f.place(steps(s.Points, x.hi, y))...)
		c.line(seriesColor(k), 1.6, key, Point{key.X + 26, key.Y})
		c.SetLineDash(nil, 0)
		c.text(ink, 10, Point{key.X + 31, key.Y - 3.5}, flushLeft, printable(s.Name, maxLabel))
	}
	return c.finish()
}

func (ch *Chart) spans() (x, y span) {
	x, y = emptySpan(), emptySpan()
	for _, s := range ch.Series {
		for _, p := range s.Points {
			x.include(p.X)
			y.include(p.Y)
		}
	}
	if ch.YMin < ch.YMax {
		y = span{ch.YMin, ch.YMax}
	}
	if ch.LogX && x.lo >= x.hi {
		x = span{min(x.lo, 1), 2 * max(x.hi, 1)}
	}
	y = y.visible()
	return x.visible(), y.resized(1.06 * y.size())
}

// steps returns the corners of a step function drawn up to X = end, without
// the parts that lie outside y.
func steps(points []Point, end float64, y span) []Point {
	var corners []Point
	for i, p := range points {
		until := end
		if i+1 < len(points) {
			until = points[i+1].X
		}
		level := min(max(p.Y, y.lo), y.hi)
		if level != p.Y && len(corners) <= 1 {
			corners = append(corners[:0], Point{until, level})
			continue
		}
		corners = append(corners, Point{p.X, level}, Point{until, level})
	}
	return corners
}
