package figure

import (
	"image/color"
	"io"
	"math"
	"slices"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/text/encoding/charmap"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// piece is the most points in one path: XML parsers limit an attribute's
// length, and the rasteriser slows down on long paths.
const piece = 1000

// A canvas is a page measured in points, with y running upwards.
type canvas struct {
	vg.CanvasWriterTo
	font    *opentype.Font
	ansi    bool // the PDF canvas takes only Windows-1252; other text is drawn as shapes
	height  float64
	writeTo io.Writer
}

func newCanvas(w io.Writer, ext string, width, height float64, dpi int) (*canvas, error) {
	face, err := opentype.Parse(liberationsansregular.TTF)
	if err != nil {
		return nil, err
	}
	c := &canvas{font: face, height: height, writeTo: w}
	x, y := vg.Length(width), vg.Length(height)
	switch ext {
	case ".svg":
		c.CanvasWriterTo = vgsvg.New(x, y)
	case ".pdf":
		c.CanvasWriterTo, c.ansi = vgpdf.New(x, y), true
	default:
		c.CanvasWriterTo = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(x, y), vgimg.UseDPI(dpi))}
	}
	c.SetColor(color.White)
	c.Fill(vg.Rectangle{Max: vg.Point{X: x, Y: y}}.Path())
	return c, nil
}

func (c *canvas) finish() error {
	_, err := c.WriteTo(c.writeTo)
	return err
}

func (p Point) vg() vg.Point { return vg.Point{X: vg.Length(p.X), Y: vg.Length(p.Y)} }

func (c *canvas) line(colour color.Color, width float64, points ...Point) {
	c.SetColor(colour)
	c.SetLineWidth(vg.Length(width))
	for ; len(points) > 1; points = points[min(piece, len(points)-1):] {
		var path vg.Path
		path.Move(points[0].vg())
		for _, p := range points[1:min(piece+1, len(points))] {
			path.Line(p.vg())
		}
		c.Stroke(path)
	}
}

// dots draws discs as polygons, which every canvas can fill many at a time.
func (c *canvas) dots(colour color.Color, radius float64, centres ...Point) {
	corners := 12
	if radius < 1 {
		corners = 4
	}
	c.SetColor(colour)
	for group := range slices.Chunk(centres, piece/corners) {
		var path vg.Path
		for _, p := range group {
			path.Move(Point{p.X + radius, p.Y}.vg())
			for k := 1; k < corners; k++ {
				sin, cos := math.Sincos(2 * math.Pi * float64(k) / float64(corners))
				path.Line(Point{p.X + radius*cos, p.Y + radius*sin}.vg())
			}
			path.Close()
		}
		c.Fill(path)
	}
}

// An anchor is the share of a text's width that lies left of its position.
type anchor float64

const (
	flushLeft  anchor = 0
	centred    anchor = 0.5
	flushRight anchor = 1
)

func (c *canvas) face(size float64) font.Face {
	return font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: vg.Length(size)}, Face: c.font}
}

func (c *canvas) textWidth(size float64, text string) float64 {
	face := c.face(size)
	return float64(face.Width(text))
}

func (c *canvas) text(colour color.Color, size float64, at Point, a anchor, text string) {
	if text == "" {
		return
	}
	at.X -= float64(a) * c.textWidth(size, text)
	c.SetColor(colour)
	if c.ansi {
		encoded, err := charmap.Windows1252.NewEncoder().String(text)
		if err != nil {
			c.Fill(c.outline(size, at, text))
			return
		}
		text = encoded
	}
	c.FillString(c.face(size), at.vg(), text)
}

// outline returns the shapes of a text's letters, leaving out any that cannot be loaded.
func (c *canvas) outline(size float64, at Point, text string) (path vg.Path) {
	const em = 2048 << 6 // large, so that fixed point loses nothing
	scale := size / em
	var buffer sfnt.Buffer
	for _, r := range text {
		glyph, _ := c.font.GlyphIndex(&buffer, r)
		segments, _ := c.font.LoadGlyph(&buffer, glyph, em, nil)
		var pen vg.Point
		for _, s := range segments {
			arg := func(k int) vg.Point {
				return Point{at.X + scale*float64(s.Args[k].X), at.Y - scale*float64(s.Args[k].Y)}.vg()
			}
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				pen = arg(0)
				path.Move(pen)
			case sfnt.SegmentOpQuadTo: // as a cubic, the only curve in PDF; TrueType has no cubics of its own
				control, end := arg(0).Scale(2.0/3), arg(1)
				path.CubeTo(control.Add(pen.Scale(1.0/3)), control.Add(end.Scale(1.0/3)), end)
				pen = end
			default:
				pen = arg(0)
				path.Line(pen)
			}
		}
		at.X += c.textWidth(size, string(r))
	}
	return path
}

// uprightText writes centred text that runs from bottom to top.
func (c *canvas) uprightText(size float64, at Point, text string) {
	c.Push()
	c.Translate(at.vg())
	c.Rotate(math.Pi / 2)
	c.text(ink, size, Point{}, centred, text)
	c.Pop()
}

// heading writes the title and subtitle in the top margin.
func (c *canvas) heading(title, subtitle string) {
	c.text(ink, 14, Point{marginLeft, c.height - 22}, flushLeft, printable(title, maxTitle))
	c.text(faintInk, 10, Point{marginLeft, c.height - 37}, flushLeft, printable(subtitle, 2*maxTitle))
}
