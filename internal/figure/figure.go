// Package figure draws maps of tours and step charts.
//
// Pictures go through gonum/plot's SVG, PNG and PDF canvases, but the axes are
// laid out here: importing the plot package itself parses twelve fonts at the
// start of every process, which takes longer than a small solve.
package figure

import (
	"fmt"
	"image/color"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
)

// A Figure can be written in the formats that its type lists.
type Figure interface {
	// Write writes the figure in the format that the file name's extension gives.
	Write(w io.Writer, name string) error
}

// A Point is a position in the data's own units.
type Point struct{ X, Y float64 }

// CheckMapName reports whether a Map can be written to a file of this name.
func CheckMapName(name string) error { return checkName(name, ".svg", ".png", ".pdf", ".html", ".gp") }

// CheckChartName reports whether a Chart can be written to a file of this name.
func CheckChartName(name string) error { return checkName(name, ".svg", ".png", ".pdf", ".gp") }

func checkName(name string, extensions ...string) error {
	if !slices.Contains(extensions, extension(name)) {
		return fmt.Errorf("%s: the name of this figure must end in one of %s", name, strings.Join(extensions, ", "))
	}
	return nil
}

func extension(name string) string { return strings.ToLower(filepath.Ext(name)) }

var (
	ink       = color.RGBA{0x22, 0x22, 0x22, 0xff}
	faintInk  = color.RGBA{0x66, 0x66, 0x66, 0xff}
	gridColor = color.RGBA{0xe6, 0xe6, 0xe6, 0xff}
	markColor = color.RGBA{0xd5, 0x5e, 0x00, 0xff}
)

// palette begins with Okabe and Ito's colours, which colour-blind readers can tell apart.
var palette = []color.RGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0xcc, 0x79, 0xa7, 0xff},
	{0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff}, {0x5d, 0x3a, 0x9b, 0xff}, {0x8c, 0x56, 0x4b, 0xff},
	{0x99, 0x99, 0x33, 0xff}, {0x88, 0x22, 0x55, 0xff}, {0x44, 0x44, 0x44, 0xff},
}

func seriesColor(k int) color.RGBA { return palette[k%len(palette)] }

func hex(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

// printable replaces what could break a line or an XML document, and cuts the
// text to at most limit characters.
func printable(text string, limit int) string {
	runes := []rune(text)
	if len(runes) > limit {
		runes = append(runes[:limit-1], '…')
	}
	for i, r := range runes {
		if !unicode.IsGraphic(r) {
			runes[i] = ' '
		}
	}
	return string(runes)
}

// Longest texts drawn, in characters.
const (
	maxTitle = 90
	maxLabel = 28
)
