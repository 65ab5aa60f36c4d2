package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/tourcut/tourcut"
	"github.com/tourcut/tourcut/internal/bench"
	"github.com/tourcut/tourcut/internal/cli"
	"github.com/tourcut/tourcut/internal/figure"
	"github.com/tourcut/tourcut/internal/generate"
	"github.com/tourcut/tourcut/internal/output"
	"github.com/tourcut/tourcut/tsplib"
)

// A benchCommand is the flags of one run of bench.
type benchCommand struct {
	input   inputFlags
	options tourcut.Options

	methods      []string
	seeds        []uint64
	timeLimit    time.Duration
	cities       []int
	count        int
	kind         string
	table, from  string
	plot, title  string
	measure      string
	shiftSeconds float64

	stdout, stderr io.Writer
}

func newBenchCommand() *cli.Command {
	b := &benchCommand{
		seeds: []uint64{0}, timeLimit: time.Minute, count: 1, kind: generate.Uniform,
		table: "bench.csv", measure: string(bench.Time), shiftSeconds: 1,
	}
	return &cli.Command{
		Use:   "bench --methods a,b [FILE...]",
		Short: "Compare methods over instances",
		Long: `Run each method on each instance with each seed, one run at a time. Each run is
added to a CSV file as it ends, and the same command resumes from that file.
Prints shifted geometric means of the times; a run with no proof is a failure.`,
		Example: `  tourcut bench --methods loop,callback --cities 50,100 --count 5 --plot time.svg
  tourcut bench --methods lk,genetic --time-limit 2 --measure length *.tsp
  tourcut bench --from bench.csv --plot time.pdf`,
		Run: func(ctx context.Context, files []string, stdout, stderr io.Writer) error {
			b.stdout, b.stderr = stdout, stderr
			ctx, finish := catchSignals(ctx)
			return finish(b.run(ctx, files))
		},
		Flags: func(flags *cli.Flags) {
			flags.Add(cli.List(&b.methods, cli.ParseString[string]), "methods", "the `list` of methods to compare; with --from, those to keep").Offer(methodNames()...)
			flags.Add(cli.List(&b.seeds, cli.ParseUint), "seeds", "the `list` of seeds")
			flags.Add((*durationFlag)(&b.timeLimit), "time-limit", "the `time` for each run")
			flags.Add(cli.List(&b.cities, cli.ParseInt[int]), "cities", "generate instances with this `list` of sizes")
			flags.Add(cli.Int(&b.count), "count", "the `number` of instances generated for each size")
			flags.Add(cli.String(&b.kind), "kind", kindUsage)
			flags.Add(cli.String(&b.table), "output", "the CSV `file` to add to and resume from").Short('o')
			flags.Add(cli.String(&b.from), "from", "run nothing, and compare the runs in this CSV `file`")
			flags.Add(cli.String(&b.plot), "plot", "draw the performance profile in a `file`: .svg, .png, .pdf, .gp")
			flags.Add(cli.String(&b.measure), "measure", "the `quantity` that the profile compares: time, length")
			flags.Add(cli.String(&b.title), "title", "the `text` above the profile")
			flags.Add(cli.Float(&b.shiftSeconds), "shift", "the shift of the geometric means, in `seconds`")
			registerSearchFlags(flags, &b.options)
			b.input.register(flags)
		},
	}
}

func (b *benchCommand) run(ctx context.Context, files []string) error {
	if err := b.check(files); err != nil {
		return usageError{err}
	}
	var records []bench.Record
	var err error
	if b.from != "" {
		records, err = b.read()
	} else {
		records, err = b.runPlan(ctx, files)
	}
	if err != nil {
		return err
	}
	comparison := bench.Compare(records)
	if comparison.Partial > 0 {
		fmt.Fprintf(b.stderr, "warning: left out %s that not every method has run\n", plural(comparison.Partial, "case", "cases"))
	}
	if comparison.Cases() == 0 {
		if ctx.Err() != nil {
			return exitNoResult
		}
		return errors.New("there is no instance and seed that every method has run")
	}
	if b.plot != "" {
		chart := comparison.Profile(bench.Measure(b.measure))
		if b.title != "" {
			chart.Title = b.title
		}
		err = saveFigure(b.plot, chart)
	}
	return errors.Join(err, b.printSummary(comparison))
}

func (b *benchCommand) check(files []string) error {
	if b.plot != "" {
		if err := figure.CheckChartName(b.plot); err != nil {
			return err
		}
	}
	hasInstances := len(files)+len(b.cities) > 0
	switch measure := bench.Measure(b.measure); {
	case measure != bench.Time && measure != bench.Length:
		return fmt.Errorf("unknown measure %q: choose from time, length", measure)
	case b.shiftSeconds < 0 || math.IsNaN(b.shiftSeconds) || math.IsInf(b.shiftSeconds, 0):
		return errors.New("--shift must be zero or more seconds")
	case b.from != "" && hasInstances:
		return errors.New("--from runs nothing, so it takes no instances")
	case b.from != "":
		return nil
	case len(b.methods) == 0 || !hasInstances:
		return errors.New("bench needs --methods with files or --cities, or else --from")
	case b.count < 1 || b.count > 1e6:
		return errors.New("--count must be from 1 to a million")
	}
	for _, method := range b.methods {
		if err := b.optionsFor(method).Validate(); err != nil {
			return err
		}
	}
	for _, cities := range b.cities {
		if err := (generate.Spec{Kind: b.kind, Cities: cities}).Check(); err != nil {
			return err
		}
	}
	return nil
}

// optionsFor reads a method's name, which may carry its own refinement, as in greedy+2opt.
func (b *benchCommand) optionsFor(name string) tourcut.Options {
	options := b.options
	method, refinement, refined := strings.Cut(name, "+")
	if options.Method = tourcut.Method(method); refined {
		options.Refine = tourcut.Refinement(refinement)
	}
	return options
}

func (b *benchCommand) read() ([]bench.Record, error) {
	if err := checkDestinations([]string{b.from}, b.plot); err != nil {
		return nil, err
	}
	file, err := os.Open(b.from)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	records, err := bench.Read(file)
	if err == nil && len(b.methods) > 0 {
		records, err = bench.Select(records, b.methods)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", b.from, err)
	}
	return records, nil
}

func (b *benchCommand) runPlan(ctx context.Context, files []string) (records []bench.Record, err error) {
	if err := checkDestinations(files, b.table, b.plot); err != nil {
		return nil, err
	}
	b.options.MemoryLimit = limitMemory(b.options.MemoryLimit)
	plan := &bench.Plan{Methods: b.methods, TimeLimit: b.timeLimit, Report: b.printRun}
	plan.Seeds = b.seeds
	for _, file := range files {
		if _, err := os.Stat(file); err != nil { // now, and not after hours
			return nil, err
		}
		plan.Instances = append(plan.Instances, b.instance(filepath.Base(file), func() (*tsplib.Instance, error) {
			doc, err := b.input.load(file, b.stderr)
			if err != nil {
				return nil, err
			}
			return doc.Instance, nil
		}))
	}
	for _, cities := range b.cities {
		for k := range b.count {
			spec := generate.Spec{Kind: b.kind, Cities: cities, Seed: uint64(k + 1)}
			plan.Instances = append(plan.Instances, b.instance(spec.Name(), func() (*tsplib.Instance, error) { return generated(spec) }))
		}
	}
	log, err := bench.OpenLog(b.table)
	if err != nil {
		return nil, err
	}
	records, err = plan.Run(ctx, log)
	return records, errors.Join(err, log.Close())
}

func (b *benchCommand) instance(name string, load func() (*tsplib.Instance, error)) bench.Instance {
	return bench.Instance{Name: name, Load: func() (bench.Solver, error) {
		instance, err := load()
		return func(ctx context.Context, method string, seed uint64) (bench.Record, error) {
			options := b.optionsFor(method)
			options.Seed = seed
			r, err := tourcut.Solve(ctx, instance, options)
			return bench.Record{
				Cities: instance.Size(), Status: r.Status.String(), Nodes: r.Stats.Counters["nodes"],
				Length: finiteOrNaN(r.Length), Bound: finiteOrNaN(r.LowerBound),
			}, err
		}, err
	}}
}

func finiteOrNaN(v float64) float64 {
	if math.IsInf(v, 0) {
		return math.NaN()
	}
	return v
}

func (b *benchCommand) printRun(done, total int, r bench.Record, failure error) {
	run := output.Terminal(fmt.Sprintf("%s, %s, seed %d", r.Instance, r.Method, r.Seed))
	switch {
	case failure != nil:
		fmt.Fprintf(b.stderr, "warning: %s: %s\n", run, output.Terminal(failure.Error()))
	case b.input.quiet:
	case math.IsNaN(r.Length):
		fmt.Fprintf(b.stderr, "[%d/%d] %s: %s, %.3f s\n", done, total, run, r.Status, r.Seconds)
	default:
		fmt.Fprintf(b.stderr, "[%d/%d] %s: %s, length %s, %.3f s\n", done, total, run, r.Status, rounded(r.Length, 7), r.Seconds)
	}
}

func (b *benchCommand) printSummary(c *bench.Comparison) error {
	table := tabwriter.NewWriter(b.stdout, 0, 0, 3, ' ', 0)
	fmt.Fprintln(table, "method\truns\tproven\ttours\tseconds\tabove best")
	for _, s := range c.Summaries(b.shiftSeconds) {
		excess := "-"
		if s.Tours > 0 {
			excess = percent(s.Excess)
		}
		fmt.Fprintf(table, "%s\t%d\t%d\t%d\t%s\t%s\n", output.Terminal(s.Method), c.Cases(), s.Solved, s.Tours, rounded(s.Seconds, 3), excess)
	}
	fmt.Fprintf(table, "\nseconds: geometric mean with a shift of %g s; a time-out counts as the limit\n", b.shiftSeconds)
	return table.Flush()
}
