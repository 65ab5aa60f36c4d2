package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/tourcut/tourcut"
	"github.com/tourcut/tourcut/internal/input"
	"github.com/tourcut/tourcut/internal/output"
	"github.com/tourcut/tourcut/internal/text"
	"github.com/tourcut/tourcut/tsplib"
)

// A report is a result with what is needed to present it.
type report struct {
	doc     *input.Document
	method  tourcut.Method
	result  *tourcut.Result
	seconds float64
	savedIn string // the file that holds the tour, if any
}

// jsonResult is the object that --json prints. What is not known is null.
type jsonResult struct {
	Name       string         `json:"name"`
	Cities     int            `json:"cities"`
	Method     tourcut.Method `json:"method"`
	Status     string         `json:"status"`
	Length     *json.Number   `json:"length"`
	LowerBound *json.Number   `json:"lower_bound"`
	Gap        *float64       `json:"gap"`
	Unit       string         `json:"unit,omitempty"`
	Path       bool           `json:"path,omitempty"`
	Tour       []int          `json:"tour"`
	Labels     []string       `json:"labels"`
	Subtours   [][]int        `json:"subtours,omitempty"`
	Seconds    float64        `json:"seconds"`
	Stats      map[string]any `json:"stats"`
}

type jsonPhase struct {
	Name    string  `json:"name"`
	Seconds float64 `json:"seconds"`
	Calls   int64   `json:"calls"`
	Yield   int64   `json:"yield"`
}

func (r *report) json(withPhases bool) jsonResult {
	instance, result := r.doc.Instance, r.result
	number := func(text string) *json.Number {
		if text == "" {
			return nil
		}
		return new(json.Number(text))
	}
	out := jsonResult{
		Name: instance.Name, Cities: instance.Size(), Method: r.method, Status: result.Status.String(),
		Length: number(result.LengthText()), LowerBound: number(result.LowerBoundText()),
		Unit: instance.Unit, Path: result.Path, Tour: positions(result.Tour), Labels: labels(instance, result.Tour),
		Seconds: math.Round(r.seconds*1e6) / 1e6, Stats: map[string]any{},
	}
	if !math.IsInf(result.Gap, 0) {
		out.Gap = &result.Gap
	}
	for _, cycle := range result.Subtours {
		out.Subtours = append(out.Subtours, positions(cycle))
	}
	for name, count := range result.Stats.Counters {
		out.Stats[name] = count
	}
	if withPhases {
		phases := []jsonPhase{}
		for _, p := range result.Stats.Phases {
			phases = append(phases, jsonPhase{p.Name, p.Time.Seconds(), p.Calls, p.Yield})
		}
		out.Stats["phases"] = phases
	}
	return out
}

func positions(cities []int) []int {
	numbers := slices.Clone(cities)
	for k := range numbers {
		numbers[k]++
	}
	return numbers
}

func labels(instance *tsplib.Instance, cities []int) []string {
	names := slices.Grow([]string(nil), len(cities))
	for _, city := range cities {
		names = append(names, instance.Label(city))
	}
	return names
}

func printJSON(w io.Writer, value any) error { return json.NewEncoder(w).Encode(value) }

// readable rounds a real length to seven digits for a person, and leaves an integer whole.
func readable(number string) string {
	v, err := strconv.ParseFloat(number, 64)
	if err != nil || !strings.ContainsAny(number, ".e") {
		return number
	}
	return rounded(v, 7)
}

// rounded keeps the given number of significant digits, or the whole part if that has more.
func rounded(v float64, digits int) string {
	if math.Abs(v) >= math.Pow10(digits) {
		return text.FormatNumber(math.Round(v))
	}
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64) // parses what was just formatted
	return text.FormatNumber(v)
}

func percent(share float64) string { return rounded(100*share, 3) + "%" }

func withUnit(number string, instance *tsplib.Instance) string {
	return strings.TrimSpace(readable(number) + " " + output.Terminal(instance.Unit))
}

func routeKind(path bool) string {
	if path {
		return "path"
	}
	return "tour"
}

// verdict says in one line what was found and what was proven.
func (r *report) verdict() string {
	result, kind := r.result, routeKind(r.result.Path)
	length := "Length " + withUnit(result.LengthText(), r.doc.Instance)
	bound := ""
	if result.LowerBoundText() != "" {
		bound = "; lower bound " + withUnit(result.LowerBoundText(), r.doc.Instance)
	}
	switch result.Status {
	case tourcut.Optimal:
		return length + ", proven optimal"
	case tourcut.Feasible:
		if bound != "" {
			bound += ", gap " + percent(result.Gap)
		}
		return length + ", not proven optimal" + bound
	case tourcut.Infeasible:
		return "No " + kind + " exists (proven)"
	case tourcut.Relaxation:
		return "A relaxation with " + plural(len(result.Subtours), "subtour", "subtours") + bound
	}
	return "No " + kind + " was found" + bound
}

// maxListed is the most cities listed on the screen as well as in the output file.
const maxListed = 200

// print writes the report for a person.
func (r *report) print(w io.Writer) error {
	out := bufio.NewWriter(w)
	instance, tour := r.doc.Instance, r.result.Tour
	fmt.Fprintf(out, "%s: %s, method %s, %.2f s\n%s\n",
		output.Terminal(instance.Name), plural(instance.Size(), "city", "cities"), r.method, r.seconds, r.verdict())
	for k, cycle := range r.result.Subtours {
		printWrapped(out, fmt.Sprintf("Subtour %d:", k+1), labels(instance, cycle))
	}
	switch {
	case tour == nil:
	case len(tour) > maxListed && r.savedIn != "":
		fmt.Fprintf(out, "The order is in %s\n", output.Terminal(r.savedIn))
	case slices.ContainsFunc(instance.Labels, func(name string) bool { return !text.AllDigits(name) }):
		r.printStops(out)
	default:
		printWrapped(out, "Order:", labels(instance, tour))
	}
	return out.Flush()
}

func printWrapped(out *bufio.Writer, heading string, names []string) {
	const width = 79
	separator := " "
	if slices.ContainsFunc(names, func(name string) bool { return strings.Contains(name, " ") }) {
		separator = ", "
	}
	out.WriteString(heading + " ")
	column := len(heading) + 1
	for k, name := range names {
		if name = output.Terminal(name); k > 0 && column+len(separator)+len(name) > width {
			out.WriteString(strings.TrimSpace(separator) + "\n  ")
			column = 2
		} else if k > 0 {
			out.WriteString(separator)
			column += len(separator)
		}
		out.WriteString(name)
		column += len(name)
	}
	out.WriteByte('\n')
}

// printStops lists named cities one to a line, with the leg into each and the distance so far.
func (r *report) printStops(out *bufio.Writer) {
	instance, tour := r.doc.Instance, r.result.Tour
	if !r.result.Path && len(tour) > 1 {
		tour = append(slices.Clip(tour), tour[0])
	}
	format := func(v float64) string { return rounded(v, 7) }
	if size := math.Abs(r.result.Length); !instance.Integral() && 1e-3 < size && size < 1e15 {
		decimals := max(0, 5-int(math.Floor(math.Log10(size))))
		format = func(v float64) string { return strconv.FormatFloat(v, 'f', decimals, 64) }
	}
	width := max(7, len(format(r.result.Length))+1)
	fmt.Fprintf(out, "\n%5s  %*s  %*s  %s\n", "", width, "leg", width, "total", "city")
	total := 0.0
	for k, leg := range legs(instance, tour) {
		total += leg
		legText, order := format(leg), strconv.Itoa(k+1)
		if k == 0 {
			legText = ""
		} else if k == instance.Size() {
			order = "back"
		}
		fmt.Fprintf(out, "%5s  %*s  %*s  %s\n", order, width, legText, width, format(total), output.Terminal(instance.Label(tour[k])))
	}
}

// legs returns the distance into each stop from the one before, and zero for the first.
func legs(instance *tsplib.Instance, stops []int) []float64 {
	distances := make([]float64, len(stops))
	for k := 1; k < len(stops); k++ {
		distances[k] = instance.Distance(stops[k-1], stops[k])
	}
	return distances
}

func printStats(w io.Writer, stats tourcut.Stats) {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "phase\t%9s%8s%11s%12s\n", "seconds", "share", "calls", "yield")
	for _, p := range stats.Phases {
		fmt.Fprintf(table, "%s\t%9.3f%7.1f%%%11d%12d\n", p.Name, p.Time.Seconds(), 100*p.Time.Seconds()/stats.Elapsed.Seconds(), p.Calls, p.Yield)
	}
	fmt.Fprintf(table, "whole solve\t%9.3f\n\n", stats.Elapsed.Seconds())
	for _, name := range slices.Sorted(maps.Keys(stats.Counters)) {
		fmt.Fprintf(table, "%s\t%d\n", name, stats.Counters[name])
	}
	table.Flush()
}
