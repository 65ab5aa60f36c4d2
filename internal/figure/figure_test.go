package figure

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// hostileNames would each be code or markup in one of the formats.
var hostileNames = []string{
	"</script><script>hit=1", "<img src=x onerror=hit=1>", "a&b]]>\x00\x1b", "`touch hit`",
	"';system('touch hit');'", "x\n!touch hit", "{{data}}@a_b^c\\", "Zoë",
}

// ring places the names on an ellipse twice as wide as it is high.
func ring(names []string) *Map {
	m := &Map{Title: names[0], Subtitle: strings.Join(names, ""), Labels: names, Unit: "km"}
	for i := range names {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(names)))
		m.Cities, m.Tour, m.Legs = append(m.Cities, Point{200 * cos, 100 * sin}), append(m.Tour, i), append(m.Legs, 1.5)
	}
	return m
}

func hostileChart() *Chart {
	ch := &Chart{Title: hostileNames[3], XLabel: hostileNames[4], YLabel: hostileNames[5], LogX: true}
	for k, name := range hostileNames {
		ch.Series = append(ch.Series, Series{name, []Point{{1, 0}, {float64(2 + k), 1}}})
	}
	return ch
}

func render(t *testing.T, f Figure, name string) []byte {
	t.Helper()
	var out bytes.Buffer
	require.NoError(t, f.Write(&out, name))
	return out.Bytes()
}

// svgTexts returns the text of a well-formed SVG document made of drawing elements alone.
func svgTexts(t *testing.T, svg []byte) (texts []string) {
	t.Helper()
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		}
		require.NoError(t, err)
		switch token := token.(type) {
		case xml.StartElement:
			require.Contains(t, []string{"svg", "g", "path", "text"}, token.Name.Local)
		case xml.CharData:
			texts = append(texts, string(token))
		}
	}
}

func TestNamesStayTextInSVG(t *testing.T) {
	for _, f := range []Figure{ring(hostileNames), hostileChart()} {
		texts := svgTexts(t, render(t, f, "a.svg"))
		for _, name := range hostileNames {
			assert.Contains(t, texts, printable(name, maxLabel))
		}
	}
}

func TestNamesStayTextInGnuplot(t *testing.T) {
	gnuplot, err := exec.LookPath("gnuplot")
	if err != nil {
		t.Skip("gnuplot is not installed")
	}
	for _, f := range []Figure{ring(hostileNames), hostileChart()} {
		dir := t.TempDir()
		require.NoError(t, os.WriteFile(filepath.Join(dir, "a.gp"), render(t, f, "a.gp"), 0o600))
		cmd := exec.Command(gnuplot, "-e", "set terminal svg", "a.gp")
		cmd.Dir = dir
		svg, err := cmd.CombinedOutput()
		require.NoError(t, err, string(svg))
		assert.Contains(t, string(svg), "`touch hit`")
		assert.Contains(t, string(svg), `{{data}}@a_b^c\`)
		assert.NoFileExists(t, filepath.Join(dir, "hit"))
	}
}

// coloured returns the bounds of the pixels that have a series' colour.
func coloured(t *testing.T, m *Map, series int) box {
	t.Helper()
	picture, err := png.Decode(bytes.NewReader(render(t, m, "a.png")))
	require.NoError(t, err)
	b := box{emptySpan(), emptySpan()}
	for y := range picture.Bounds().Dy() {
		for x := range picture.Bounds().Dx() {
			if picture.At(x, y) == seriesColor(series) {
				b.x.include(float64(x))
				b.y.include(float64(y))
			}
		}
	}
	return b
}

func TestAxesAreEqual(t *testing.T) {
	b := coloured(t, ring(hostileNames), 0)
	assert.InDelta(t, 2, b.x.size()/b.y.size(), 0.02)
}

func TestNorthIsUpAndSubtoursDifferInColour(t *testing.T) {
	m := &Map{
		Geographic: true, Subtours: [][]int{{0, 1, 2, 3}, {4, 5, 6}},
		Cities: []Point{{0, 60}, {2, 60}, {2, 61}, {0, 61}, {3, 59}, {4, 59}, {4, 59.5}},
	}
	northWest, southEast := coloured(t, m, 0), coloured(t, m, 1)
	assert.Less(t, northWest.y.hi, southEast.y.lo)
	assert.Less(t, northWest.x.hi, southEast.x.lo)
	assert.InDelta(t, 1, northWest.x.size()/northWest.y.size(), 0.02, "at 60° a degree of longitude is half as long")
}

func TestDateLine(t *testing.T) {
	fiji := (&Map{Geographic: true, Cities: []Point{{178, -17}, {-179, -16}, {179, -18}}, Tour: []int{0, 1, 2}}).layOut()
	assert.Len(t, fiji.strokes, 1)
	assert.Less(t, fiji.x.size(), 4.0)

	world := &Map{Geographic: true, Cities: []Point{{-170, 0}, {-90, 0}, {0, 0}, {90, 0}, {170, 20}}, Tour: []int{0, 1, 2, 3, 4}}
	strokes := world.layOut().strokes
	require.Len(t, strokes, 2)
	assert.Equal(t, Point{180, 10}, strokes[0].points[5])
	assert.Equal(t, []Point{{-180, 10}, {-170, 0}}, strokes[1].points)
}

func TestOpenPathDoesNotReturn(t *testing.T) {
	m := &Map{Cities: []Point{{0, 0}, {1, 0}, {1, 1}}, Tour: []int{2, 0, 1}, Open: true}
	assert.Equal(t, []stroke{{0, []Point{{1, 1}, {0, 0}, {1, 0}}}}, m.layOut().strokes)
}

func TestDegenerateFigures(t *testing.T) {
	var figures []Figure
	for _, cities := range [][]Point{
		{{0, 0}}, {{5, 5}, {5, 5}}, {{0, 0}, {0, 9}}, {{1e-300, 0}, {0, 1e-300}}, {{-1e150, 0}, {1e150, 1}}, {{1e15, 1e15}, {1e15 + 1, 1e15}},
	} {
		figures = append(figures, &Map{Cities: cities, Tour: []int{0, 1}[:len(cities)]})
	}
	figures = append(figures, &Chart{}, &Chart{LogX: true, Series: []Series{{"one", []Point{{1, 7}}}, {"none", nil}}})
	for _, f := range figures {
		assert.NotRegexp(t, "NaN|Inf", string(render(t, f, "a.svg")))
		assert.NotRegexp(t, "range.*(NaN|Inf)", string(render(t, f, "a.gp")))
	}
}

func TestPDF(t *testing.T) {
	for _, f := range []Figure{ring(hostileNames), hostileChart()} {
		assert.True(t, bytes.HasPrefix(render(t, f, "A.PDF"), []byte("%PDF-")))
	}
}

func TestOutlineCoversTheText(t *testing.T) {
	c, err := newCanvas(io.Discard, ".pdf", 100, 100, 0)
	require.NoError(t, err)
	b := box{emptySpan(), emptySpan()}
	for _, step := range c.outline(10, Point{20, 50}, "Wrocław") {
		b.x.include(float64(step.Pos.X))
		b.y.include(float64(step.Pos.Y))
	}
	assert.InDelta(t, c.textWidth(10, "Wrocław"), b.x.size(), 1)
	assert.InDelta(t, 50, b.y.lo, 0.3)
	assert.InDelta(t, 57, b.y.hi, 0.5)
}

func TestUnknownFormat(t *testing.T) {
	assert.ErrorContains(t, ring(hostileNames).Write(io.Discard, "a.jpg"), ".svg")
	assert.ErrorContains(t, hostileChart().Write(io.Discard, "a.html"), ".gp")
}

func TestStepsStartWhereTheyEnterTheFrame(t *testing.T) {
	corners := steps([]Point{{0, 900}, {1, 500}, {2, 9}, {3, 7}}, 4, span{0, 10})
	assert.Equal(t, []Point{{2, 10}, {2, 9}, {3, 9}, {3, 7}, {4, 7}}, corners)
}

func TestTicks(t *testing.T) {
	texts := func(a axis) (all []string) {
		for _, tick := range a.ticks() {
			all = append(all, tick.text)
		}
		return all
	}
	assert.Equal(t, []string{"0.0", "0.2", "0.4", "0.6", "0.8", "1.0"}, texts(axis{span: span{-0.03, 1.03}, length: 400}))
	assert.Equal(t, []string{"1", "2", "5", "10", "20"}, texts(axis{span: span{1, 30}, length: 400, log: true}))
	assert.Equal(t, []string{"178°E", "180°", "178°W"}, texts(axis{span: span{177, 183}, length: 240, format: degrees("E", "W", 360)}))
}
