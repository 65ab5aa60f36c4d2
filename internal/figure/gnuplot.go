package figure

import (
	"bufio"
	"fmt"
	"io"
	"strings"
)

const gnuplotPreamble = `# To view:  gnuplot -p FILE
# To save:  gnuplot -e "set terminal svg; set output 'figure.svg'" FILE
set encoding utf8
set grid
`

// quote returns a single-quoted gnuplot string, in which backquotes, macros
// and escapes mean nothing. Apostrophes become typographic ones.
func quote(text string, limit int) string {
	return "'" + strings.ReplaceAll(printable(text, limit), "'", "’") + "'"
}

func startGnuplot(w io.Writer, title, subtitle string, x, y span) *bufio.Writer {
	out := bufio.NewWriter(w)
	out.WriteString(gnuplotPreamble)
	fmt.Fprintf(out, "set title %s.\"\\n\".%s noenhanced\n", quote(title, maxTitle), quote(subtitle, 2*maxTitle))
	fmt.Fprintf(out, "set xrange [%g:%g]\nset yrange [%g:%g]\n", x.lo, x.hi, y.lo, y.hi)
	return out
}

func writeBlock(out *bufio.Writer, name string, points []Point) {
	fmt.Fprintf(out, "$%s << END\n", name)
	for _, p := range points {
		fmt.Fprintf(out, "%g %g\n", p.X, p.Y)
	}
	out.WriteString("END\n")
}

func (m *Map) writeGnuplot(w io.Writer, l layout) error {
	out := startGnuplot(w, m.Title, m.Subtitle, l.x, l.y)
	fmt.Fprintf(out, "set size ratio %g\nunset key\n", -1/l.xScale)
	if len(l.cities) <= maxLabelled {
		for city, label := range m.Labels {
			p := l.cities[city]
			fmt.Fprintf(out, "set label %s at %g,%g offset 0.5,0.5 font ',8' noenhanced front\n", quote(label, maxLabel), p.X, p.Y)
		}
	}
	var plots []string
	if len(l.strokes) > 0 {
		out.WriteString("$route << END\n")
		for _, s := range l.strokes {
			for _, p := range s.points {
				fmt.Fprintf(out, "%g %g 0x%s\n", p.X, p.Y, hex(seriesColor(s.cycle))[1:])
			}
			out.WriteString("\n")
		}
		out.WriteString("END\n")
		plots = append(plots, "$route using 1:2:3 with lines linecolor rgb variable")
	}
	if len(l.cities) <= maxDotted || len(plots) == 0 {
		style := "points pointtype 7 pointsize 0.4"
		if len(l.cities) > maxDotted {
			style = "dots"
		}
		writeBlock(out, "cities", l.cities)
		plots = append(plots, fmt.Sprintf("$cities with %s linecolor rgb '%s'", style, hex(ink)))
	}
	return finishGnuplot(out, plots)
}

func (ch *Chart) writeGnuplot(w io.Writer) error {
	x, y := ch.spans()
	out := startGnuplot(w, ch.Title, ch.Subtitle, x, y)
	fmt.Fprintf(out, "set xlabel %s noenhanced\nset ylabel %s noenhanced\n", quote(ch.XLabel, maxTitle), quote(ch.YLabel, maxTitle))
	out.WriteString("set key below noenhanced\n")
	if ch.LogX {
		out.WriteString("set logscale x\n")
	}
	var plots []string
	for k, s := range ch.Series {
		if len(s.Points) == 0 {
			continue
		}
		writeBlock(out, fmt.Sprint("series", k), steps(s.Points, x.hi, y))
		plots = append(plots, fmt.Sprintf("$series%d with lines linewidth 2 dashtype %d linecolor rgb '%s' title %s",
			k, k%4+1, hex(seriesColor(k)), quote(s.Name, maxLabel)))
	}
	if len(plots) == 0 {
		plots = append(plots, "NaN notitle")
	}
	return finishGnuplot(out, plots)
}

func finishGnuplot(out *bufio.Writer, plots []string) error {
	fmt.Fprintf(out, "plot %s\n", strings.Join(plots, ", \\\n     "))
	return out.Flush()
}
