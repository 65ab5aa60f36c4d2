package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/tourcut/tourcut"
	"github.com/tourcut/tourcut/internal/figure"
)

// A monitor keeps the latest progress of a solve for display, and its history for a chart.
type monitor struct {
	keepHistory bool

	mu            sync.Mutex
	latest        *tourcut.Progress
	tours, bounds []figure.Point // seconds and length
}

func (m *monitor) update(p tourcut.Progress) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.latest = &p
	if m.keepHistory {
		m.tours = record(m.tours, p.Elapsed, p.Length)
		m.bounds = record(m.bounds, p.Elapsed, p.LowerBound)
	}
}

// record adds a changed value to a history, merging changes too close in time to be drawn apart.
func record(history []figure.Point, at time.Duration, value float64) []figure.Point {
	last := len(history) - 1
	switch {
	case math.IsInf(value, 0) || last >= 0 && history[last].Y == value:
	case last > 0 && at.Seconds() < 1.001*history[last].X:
		history[last].Y = value
	default:
		history = append(history, figure.Point{X: at.Seconds(), Y: value})
	}
	return history
}

func (m *monitor) line() string {
	m.mu.Lock()
	defer m.mu.Unlock()
	line := fmt.Sprintf("%7.1f s", time.Since(processStart).Seconds())
	p := m.latest
	if p == nil {
		return line
	}
	if !math.IsInf(p.LowerBound, 0) {
		line += "  bound " + rounded(p.LowerBound, 7)
	}
	if !math.IsInf(p.Length, 0) {
		line += "  best " + rounded(p.Length, 7)
	}
	if !math.IsInf(p.Gap, 0) {
		line += "  gap " + percent(p.Gap)
	}
	if p.Nodes > 0 {
		line += fmt.Sprintf("  nodes %d (%d open)", p.Nodes, p.OpenNodes)
	}
	return line
}

// show prints progress until stop is called. A terminal gets one live line; a
// log gets a line after 1, 2, 4 ... seconds, and then every minute.
func (m *monitor) show(w io.Writer) (stop func()) {
	done := make(chan struct{})
	var printer sync.WaitGroup
	printer.Go(func() {
		shown := 0 // the width of the live line; spaces erase it on any terminal
		for wait := 250 * time.Millisecond; ; {
			select {
			case <-done:
				if shown > 0 {
					fmt.Fprintf(w, "\r%s\r", strings.Repeat(" ", shown))
				}
				return
			case <-time.After(wait):
			}
			columns := terminalWidth(w)
			elapsed := time.Since(processStart)
			if columns > 0 {
				line := fmt.Sprintf("%-*s", shown, m.line())
				shown = min(len(line), columns-1)
				fmt.Fprint(w, "\r", line[:shown])
			} else if elapsed < time.Second {
				wait = time.Second - elapsed
			} else {
				fmt.Fprintln(w, m.line())
				wait = min(elapsed, time.Minute)
			}
		}
	})
	return func() {
		close(done)
		printer.Wait()
	}
}

// terminalWidth returns zero if w is not a terminal.
func terminalWidth(w io.Writer) int {
	file, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return 0
	}
	if columns, _, err := term.GetSize(int(file.Fd())); err == nil && columns > 0 {
		return columns
	}
	return 80
}

// chart draws the best tour and the bound against time. The first few values
// of each are far off, and are left outside the frame so that the rest can be read.
func (m *monitor) chart(r *report) *figure.Chart {
	chart := &figure.Chart{
		Title:    r.doc.Instance.Name + ", method " + string(r.method),
		Subtitle: r.verdict(),
		XLabel:   "seconds",
		YLabel:   strings.TrimSpace("length " + r.doc.Instance.Unit),
		YMin:     math.Inf(1),
		YMax:     math.Inf(-1),
	}
	end := r.result.Stats.Elapsed.Seconds()
	add := func(name string, history []figure.Point, final float64) {
		if math.IsInf(final, 0) {
			return
		}
		history = append(history, figure.Point{X: end, Y: final})
		chart.Series = append(chart.Series, figure.Series{Name: name, Points: history})
		for k, p := range history {
			if k+1 == len(history) || history[k+1].X > history[0].X+(end-history[0].X)/50 {
				chart.YMin, chart.YMax = min(chart.YMin, p.Y), max(chart.YMax, p.Y)
			}
		}
	}
	add("best tour", m.tours, r.result.Length)
	add("lower bound", m.bounds, r.result.LowerBound)
	return chart
}
