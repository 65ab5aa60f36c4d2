package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/tourcut/tourcut"
	"github.com/tourcut/tourcut/internal/cli"
	"github.com/tourcut/tourcut/internal/input"
	"github.com/tourcut/tourcut/internal/output"
	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/tsplib"
)

// inputFlags belong to every command that reads an instance.
type inputFlags struct {
	input.Options
	quiet bool
}

func (f *inputFlags) register(flags *cli.Flags) {
	flags.Add(cli.String(&f.Format), "format", "the `kind` of file: "+strings.Join(input.Formats(), ", ")).Offer(input.Formats()...)
	flags.Add(cli.String(&f.Metric), "metric", "the `name` of the distance between points, such as euclidean (unrounded), haversine or euc_2d")
	flags.Add(cli.String(&f.Columns), "columns", "the `list` of a table's columns, such as name,lat,lon")
	flags.Add(cli.String(&f.Sheet), "sheet", "the `name` or position of a workbook's sheet")
	flags.Add(cli.String(&f.Encoding), "encoding", "the `name` of the text encoding, such as windows-1251 or shift_jis")
	flags.Add(cli.String(&f.Decimal), "decimal", "the decimal `mark` of a table: point, comma")
	flags.Add(cli.Bool(&f.Directed), "directed", "each pair in an edge list runs one way only")
	flags.Add(cli.Bool(&f.quiet), "quiet", "print no progress and no notes, only warnings").Short('q')
}

// load reads an instance, and says how it was read.
func (f *inputFlags) load(path string, stderr io.Writer) (*input.Document, error) {
	doc, err := input.Load(path, f.Options)
	if err == nil {
		f.describe(doc, stderr)
	}
	return doc, err
}

func (f *inputFlags) describe(doc *input.Document, stderr io.Writer) {
	if !f.quiet {
		for _, note := range doc.Notes {
			fmt.Fprintln(stderr, output.Terminal(note))
		}
	}
	for _, warning := range doc.Warnings {
		fmt.Fprintln(stderr, "warning:", output.Terminal(warning))
	}
}

// routeFlags choose between a closed tour and the four kinds of path.
type routeFlags struct {
	path       bool
	start, end string
}

func (f *routeFlags) register(flags *cli.Flags) {
	flags.Add(cli.Bool(&f.path), "path", "an open path, which does not return to its start")
	flags.Add(cli.String(&f.start), "start", "the first `city`, by name or else by position from 1")
	flags.Add(cli.String(&f.end), "end", "the last `city`; implies --path")
}

func (f *routeFlags) resolve(doc *input.Document) (route problem.Route, err error) {
	route = problem.Route{Path: f.path, Start: problem.Free, End: problem.Free}
	if f.start != "" {
		if route.Start, err = doc.City(f.start); err != nil {
			return route, usagef("--start: %w", err)
		}
	}
	if f.end != "" {
		if route.End, err = doc.City(f.end); err != nil {
			return route, usagef("--end: %w", err)
		}
	}
	return route, nil
}

// registerSearchFlags adds the flags that solve and bench pass to every method.
func registerSearchFlags(flags *cli.Flags, o *tourcut.Options) {
	flags.Add(cli.String(&o.Refine), "refine", "local `search` after a construction or on the initial tour: 2opt, 3opt, oropt").Offer("2opt", "3opt", "oropt")
	flags.Add((*shareFlag)(&o.Gap), "gap", "stop at this proven relative `gap`, such as 0.01 or 1%")
	flags.Add(cli.Int(&o.Threads), "threads", "the `number` of threads (default every available core)")
	flags.Add((*sizeFlag)(&o.MemoryLimit), "memory-limit", "stop before using this `size`, such as 500M or 2G (default 3/4 of the memory)")
	flags.Add(cli.Bool(&o.NoFirstTour), "no-first-tour", "start exact and the formulations without a heuristic tour")
	flags.Add((*shareFlag)(&o.FixShare), "fix-share", "hard-fixing: the `share` of the tour's edges fixed at first (default 90%)")
	flags.Add((*shareFlag)(&o.FixStep), "fix-step", "hard-fixing: the `share` by which that falls after a round with no gain (default 20%)")
	flags.Add(cli.Int(&o.Radius), "radius", "soft-fixing: how many `edges` of the tour may change at first")
	flags.Add(cli.Int(&o.RadiusStep), "radius-step", "soft-fixing: how many more `edges` after a round with no gain")
	flags.Add((*durationFlag)(&o.Slice), "slice", "hard-fixing and soft-fixing: the `time` for one round")
}

func methodNames() (names []string) {
	for _, method := range tourcut.Methods() {
		names = append(names, string(method))
	}
	return names
}

// checkDestinations reports whether each named file can be written without
// harm to an input or to another of them. Empty names are skipped.
func checkDestinations(inputs []string, destinations ...string) error {
	taken := map[string]bool{}
	for _, path := range destinations {
		if path == "" {
			continue
		}
		absolute, err := filepath.Abs(path)
		if err != nil {
			return err
		}
		if taken[absolute] {
			return usagef("%s is named for two different outputs", path)
		}
		taken[absolute] = true
		if err := output.Check(path, inputs...); err != nil {
			return err
		}
	}
	return nil
}

// readTour reads a tour of the instance from a file, or standard input for "-".
func readTour(path string, instance *tsplib.Instance) ([]int, error) {
	file := os.Stdin
	if path != "-" {
		var err error
		if file, err = os.Open(path); err != nil {
			return nil, err
		}
		defer file.Close()
	}
	tour, err := tsplib.ReadTour(file, instance)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return tour, nil
}
