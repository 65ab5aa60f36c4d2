package figure

import (
	"math"
	"slices"
)

// A box is a rectangle on the page.
type box struct{ x, y span }

func (b box) overlaps(o box) bool {
	return b.x.lo < o.x.hi && o.x.lo < b.x.hi && b.y.lo < o.y.hi && o.y.lo < b.y.hi
}

// crossings counts the segments of a line that pass through the box: those
// whose bounds overlap it and that have its corners on both sides.
func (b box) crossings(line []Point) (count int) {
	for k, q := range line[1:] {
		p := line[k]
		side := emptySpan()
		for _, c := range []Point{{b.x.lo, b.y.lo}, {b.x.lo, b.y.hi}, {b.x.hi, b.y.lo}, {b.x.hi, b.y.hi}} {
			side.include((q.X-p.X)*(c.Y-p.Y) - (q.Y-p.Y)*(c.X-p.X))
		}
		if side.lo < 0 && side.hi > 0 && b.overlaps(box{span{min(p.X, q.X), max(p.X, q.X)}, span{min(p.Y, q.Y), max(p.Y, q.Y)}}) {
			count++
		}
	}
	return count
}

// drawLabels puts each name beside its city, where it covers the fewest lines
// and no city or earlier name. It leaves the name out if there is no such place.
func (m *Map) drawLabels(c *canvas, f frame, l layout) {
	const size, height, gap = 8.0, 6.0, 3.5
	cities := f.place(l.cities)
	var taken []box
	for _, p := range cities {
		taken = append(taken, box{span{p.X - 2, p.X + 2}, span{p.Y - 2, p.Y + 2}})
	}
	var lines [][]Point
	for _, s := range l.strokes {
		lines = append(lines, f.place(s.points))
	}
	for city, label := range m.Labels {
		label = printable(label, maxLabel)
		p, width := cities[city], c.textWidth(size, label)
		right, left, above, below, level := p.X+gap, p.X-gap-width, p.Y+gap, p.Y-gap-height, p.Y-height/2
		best, fewest := box{}, math.MaxInt
		for _, at := range []Point{
			{right, above}, {right, below}, {left, above}, {left, below},
			{right + 2, level}, {left - 2, level}, {p.X - width/2, above + 2}, {p.X - width/2, below - 2},
		} {
			b := box{span{at.X, at.X + width}, span{at.Y - 1, at.Y + height + 1}}
			if b.x.lo < f.x.from || b.x.hi > f.x.from+f.x.length || slices.ContainsFunc(taken, b.overlaps) {
				continue
			}
			covered := 0
			for _, line := range lines {
				covered += b.crossings(line)
			}
			if covered < fewest {
				best, fewest = b, covered
			}
		}
		if fewest < math.MaxInt {
			taken = append(taken, best)
			c.text(ink, size, Point{best.x.lo, best.y.lo + 1}, flushLeft, label)
		}
	}
}
