package main

import (
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/pkg/profile"

	"github.com/tourcut/tourcut"
	"github.com/tourcut/tourcut/internal/cli"
	"github.com/tourcut/tourcut/internal/figure"
	"github.com/tourcut/tourcut/internal/input"
	"github.com/tourcut/tourcut/internal/output"
	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/tsplib"
)

// A solveCommand is the flags of one run of solve.
type solveCommand struct {
	input   inputFlags
	route   routeFlags
	options tourcut.Options

	file, initialTour                 string
	output, plot, plotProgress, proof string
	timeLimit                         time.Duration
	json, stats                       bool
	profile, profileDir               string

	stdout, stderr io.Writer
}

func newSolveCommand() *cli.Command {
	s := &solveCommand{options: tourcut.Options{Method: tourcut.Exact}, profileDir: "."}
	return &cli.Command{
		Use:   "solve FILE",
		Short: "Find the shortest tour and prove it",
		Long: `Find the shortest tour and prove it. FILE is a TSPLIB file, a table of points,
a distance matrix or an edge list (CSV, TSV, xlsx, JSON, GeoJSON), or - for
standard input. A limit or Ctrl-C gives the best tour so far and a true bound.

Methods:
  tuned           exact, heuristic
  formulations    degree, loop, mtz, mtz-lazy, mtz-indicator, gg, callback,
                  callback-fractional
  constructions   greedy, extra-mileage
  searches        vns, tabu, lk, genetic
  matheuristics   hard-fixing, soft-fixing

Exit status: 0 a result, 1 bad input or a failure, 2 bad usage, 3 no tour
exists, 4 none found within the limits, 130 or 143 after a signal.`,
		Example: `  tourcut solve stops.csv --start Depot -o route.csv --plot route.html
  tourcut solve board.tsp --method heuristic --time-limit 30 --json`,
		Args: &cli.Arity{Least: 1, Most: 1, What: "one FILE"},
		Run: func(ctx context.Context, args []string, stdout, stderr io.Writer) error {
			s.file, s.stdout, s.stderr = args[0], stdout, stderr
			ctx, finish := catchSignals(ctx)
			return finish(s.run(ctx))
		},
		Flags: func(flags *cli.Flags) {
			flags.Add(cli.String(&s.options.Method), "method", "the `name` of a method above").Offer(methodNames()...)
			flags.Add((*durationFlag)(&s.timeLimit), "time-limit", "wall `time` for the whole process, such as 90, 0.25s or 1h")
			s.route.register(flags)
			flags.Add(cli.String(&s.output), "output", "write the tour to a `file`: .tour, .sol, .csv, .json, .geojson, .gpx").Short('o')
			flags.Add(cli.String(&s.plot), "plot", "draw the tour in a `file`: .svg, .png, .pdf, .html, .gp")
			flags.Add(cli.String(&s.plotProgress), "plot-progress", "draw the bound and the best tour over time in a `file`: .svg, .png, .pdf, .gp")
			flags.Add(cli.Bool(&s.json), "json", "print the result as one JSON object")
			s.input.register(flags)
			flags.Add(cli.String(&s.initialTour), "initial-tour", "start from the tour in this `file`")
			flags.Add(cli.String(&s.proof), "proof", "write a certificate to this `file`, compressed if it ends in .gz")
			flags.Add(cli.String(&s.options.Checkpoint), "checkpoint", "save the search in this `file`, and resume from it if it exists")
			flags.Add(cli.Uint(&s.options.Seed), "seed", "the `number` that selects the random choices")
			registerSearchFlags(flags, &s.options)
			flags.Add(cli.Bool(&s.stats), "stats", "report time and yield per phase and separator")
			flags.Add(cli.String(&s.profile), "profile", "write a profile of this `kind`: cpu, mem, trace").Offer("cpu", "mem", "trace")
			flags.Add(cli.String(&s.profileDir), "profile-dir", "the `folder` for the profile")
		},
	}
}

func (s *solveCommand) run(ctx context.Context) error {
	if err := s.check(); err != nil {
		return err
	}
	if s.profile != "" {
		stop, err := startProfile(s.profile, s.profileDir)
		if err != nil {
			return err
		}
		defer stop()
	}
	s.options.TimePhases = s.stats || s.profile != ""
	s.options.MemoryLimit = limitMemory(s.options.MemoryLimit)

	doc, err := s.load(ctx)
	if err != nil {
		return err
	}
	if err := s.bind(doc); err != nil {
		return err
	}
	if s.timeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, processStart.Add(s.timeLimit-s.timeToReport(doc.Instance)))
		defer cancel()
	}
	monitor := &monitor{keepHistory: s.plotProgress != ""}
	if !s.input.quiet || monitor.keepHistory {
		s.options.Progress = monitor.update
	}
	result, err := s.solve(ctx, doc, monitor)
	if result == nil {
		return err
	}
	if result.Stats.Counters["memory_limit_reached"] > 0 {
		fmt.Fprintln(s.stderr, "tourcut: the search stopped short of the memory limit; raise --memory-limit to go on")
	}
	// Files come first, since a closed pipe ends the process; and one that
	// cannot be written must not cost the user the rest.
	report := &report{doc: doc, method: s.options.Method, result: result, seconds: time.Since(processStart).Seconds()}
	if err := errors.Join(err, s.save(report, monitor), s.print(report)); err != nil {
		return err
	}
	switch result.Status {
	case tourcut.Infeasible:
		return exitInfeasible
	case tourcut.Unknown:
		return exitNoResult
	}
	return nil
}

// check finds what is wrong with the flags alone, before any time is spent.
func (s *solveCommand) check() error {
	options := s.options
	if s.initialTour != "" {
		options.InitialTour = []int{}
	}
	if s.proof != "" {
		options.Proof = io.Discard
	}
	faults := []error{options.Validate()}
	if s.output != "" {
		faults = append(faults, output.CheckFormat(s.output, nil))
	}
	if s.plot != "" {
		faults = append(faults, figure.CheckMapName(s.plot))
	}
	if s.plotProgress != "" {
		faults = append(faults, figure.CheckChartName(s.plotProgress))
	}
	if err := errors.Join(faults...); err != nil {
		return usageError{err}
	}
	return checkDestinations([]string{s.file, s.initialTour}, s.output, s.plot, s.plotProgress, s.proof, s.options.Checkpoint)
}

// readingGrace lets a small file be read, and given a tour, under the shortest limit.
const readingGrace = 50 * time.Millisecond

// promptFileSize bounds the files that are read without a goroutine to watch the
// clock. Even compressed a thousandfold, they take a fraction of a second.
const promptFileSize = 16 << 10

// load reads the instance, but gives up on a signal or at the time limit, even
// if the input has stalled.
func (s *solveCommand) load(ctx context.Context) (*input.Document, error) {
	if info, err := os.Stat(s.file); err == nil && s.file != "-" && info.Mode().IsRegular() && info.Size() < promptFileSize {
		return s.input.load(s.file, s.stderr)
	}
	var doc *input.Document
	done := make(chan error, 1)
	go func() {
		var err error
		doc, err = input.Load(s.file, s.input.Options)
		done <- err
	}()
	var expired <-chan time.Time
	if s.timeLimit > 0 {
		expired = time.After(max(time.Until(processStart.Add(s.timeLimit)), readingGrace))
	}
	select {
	case err := <-done:
		if err == nil {
			s.input.describe(doc, s.stderr)
		}
		return doc, err
	case <-expired:
		fmt.Fprintln(s.stderr, "tourcut: the time limit ran out while reading", output.Terminal(s.file))
	case <-ctx.Done():
		fmt.Fprintln(s.stderr, "tourcut: stopped while reading", output.Terminal(s.file))
	}
	if s.json {
		unread := jsonResult{Name: filepath.Base(s.file), Method: s.options.Method, Status: tourcut.Unknown.String()}
		unread.Seconds, unread.Stats = time.Since(processStart).Seconds(), map[string]any{}
		if err := printJSON(s.stdout, unread); err != nil {
			return nil, err
		}
	}
	return nil, exitNoResult
}

// bind completes the options and checks that depend on the instance.
func (s *solveCommand) bind(doc *input.Document) error {
	if s.output != "" {
		if err := output.CheckFormat(s.output, doc); err != nil {
			return err
		}
	}
	if s.plot != "" {
		if err := checkDrawable(doc.Instance); err != nil {
			return err
		}
	}
	route, err := s.route.resolve(doc)
	if err != nil {
		return err
	}
	s.options.Path = route.Path
	if route.Start != problem.Free {
		s.options.Start = &route.Start
	}
	if route.End != problem.Free {
		s.options.End = &route.End
	}
	if s.initialTour != "" {
		s.options.InitialTour, err = readTour(s.initialTour, doc.Instance)
	}
	return err
}

// timeToReport is the part of the time limit kept for measuring, writing and
// drawing the tour. The rates were measured on a million cities.
func (s *solveCommand) timeToReport(instance *tsplib.Instance) time.Duration {
	fixed, perCity := 2*time.Millisecond, 600*time.Nanosecond
	if instance.Labels != nil {
		perCity += time.Microsecond
	}
	if ext := strings.ToLower(filepath.Ext(s.output)); ext != "" && ext != ".tour" && ext != ".sol" {
		perCity += 1500 * time.Nanosecond
	}
	if s.plot != "" || s.plotProgress != "" {
		fixed += 150 * time.Millisecond
	}
	if s.plot != "" {
		perCity += 12 * time.Microsecond
	}
	return min(fixed, s.timeLimit/4) + min(time.Duration(instance.Size())*perCity, s.timeLimit/2)
}

// solve returns a result whenever there is one, even with an error in saving its proof.
func (s *solveCommand) solve(ctx context.Context, doc *input.Document, m *monitor) (*tourcut.Result, error) {
	if !s.input.quiet {
		defer m.show(s.stderr)()
	}
	var result *tourcut.Result
	solve := func(proof io.Writer) error {
		s.options.Proof = proof
		r, err := tourcut.Solve(ctx, doc.Instance, s.options)
		if err == nil || r.Status != tourcut.Unknown {
			result = &r
		}
		return err
	}
	var err error
	switch {
	case s.proof == "":
		err = solve(nil)
	case strings.EqualFold(filepath.Ext(s.proof), ".gz"):
		err = output.Atomic(s.proof, func(w io.Writer) error {
			compressed, _ := gzip.NewWriterLevel(w, gzip.BestSpeed) // fails only for an unknown level
			if err := solve(compressed); err != nil {
				return err
			}
			return compressed.Close()
		})
	default:
		err = output.Atomic(s.proof, solve)
	}
	return result, err
}

func (s *solveCommand) save(r *report, m *monitor) error {
	var faults []error
	if s.output != "" && r.result.Tour == nil {
		fmt.Fprintf(s.stderr, "warning: %s was not written, because there is no tour\n", output.Terminal(s.output))
	} else if s.output != "" {
		route := output.Route{Order: r.result.Tour, Path: r.result.Path}
		if strings.EqualFold(filepath.Ext(s.output), ".json") {
			route.Report = r.json(s.stats)
		}
		err := output.Write(s.output, r.doc, route)
		if faults = append(faults, err); err == nil {
			r.savedIn = s.output
		}
	}
	if s.plot != "" {
		picture := newMap(r.doc.Instance, r.result.Tour, r.result.Path)
		picture.Subtours, picture.Subtitle = r.result.Subtours, picture.Subtitle+". "+r.verdict()
		faults = append(faults, saveFigure(s.plot, picture))
	}
	if s.plotProgress != "" {
		faults = append(faults, saveFigure(s.plotProgress, m.chart(r)))
	}
	return errors.Join(faults...)
}

func (s *solveCommand) print(r *report) error {
	if s.stats {
		printStats(s.stderr, r.result.Stats)
	}
	if s.json {
		return printJSON(s.stdout, r.json(s.stats))
	}
	return r.print(s.stdout)
}

func startProfile(kind, dir string) (stop func(), err error) {
	var mode func(*profile.Profile)
	file := kind + ".pprof"
	switch kind {
	case "cpu":
		mode = profile.CPUProfile
	case "mem":
		mode = profile.MemProfileAllocs
	case "trace":
		mode, file = profile.TraceProfile, "trace.out"
	default:
		return nil, usagef("unknown profile %q: choose from cpu, mem, trace", kind)
	}
	// The profile package ends the process on an error, so meet any here first.
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	if err := output.Check(filepath.Join(dir, file)); err != nil {
		return nil, err
	}
	return profile.Start(mode, profile.ProfilePath(dir), profile.NoShutdownHook, profile.Quiet).Stop, nil
}
