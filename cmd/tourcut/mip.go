package main

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"
	"runtime"
	"strconv"
	"time"

	"github.com/tourcut/tourcut"
	"github.com/tourcut/tourcut/bnc"
	"github.com/tourcut/tourcut/internal/cli"
	"github.com/tourcut/tourcut/internal/formulation"
	"github.com/tourcut/tourcut/internal/output"
	"github.com/tourcut/tourcut/internal/run"
	"github.com/tourcut/tourcut/lp"
)

// A mipCommand is the flags of one run of mip.
type mipCommand struct {
	options             bnc.Options
	timeLimit           time.Duration
	json, quiet, stats  bool
	profile, profileDir string
}

func newMipCommand() *cli.Command {
	m := &mipCommand{profileDir: "."}
	return &cli.Command{
		Use:   "mip MODEL.mps",
		Short: "Solve a linear or mixed-integer program",
		Long: `Solve a linear or mixed-integer program from an MPS file (fixed or free form,
perhaps gzipped), or - for standard input. A limit or Ctrl-C gives the best
solution so far and a bound.

Exit status: 0 a result, 1 bad input or a failure, 2 bad usage, 3 no solution
exists, 4 none found within the limits, 130 or 143 after a signal.`,
		Example: "  tourcut mip model.mps --time-limit 60 --json",
		Args:    &cli.Arity{Least: 1, Most: 1, What: "one MODEL"},
		Run: func(ctx context.Context, args []string, stdout, stderr io.Writer) error {
			ctx, finish := catchSignals(ctx)
			return finish(m.run(ctx, args[0], stdout, stderr))
		},
		Flags: func(flags *cli.Flags) {
			flags.Add((*durationFlag)(&m.timeLimit), "time-limit", "wall `time` for the whole process, such as 90, 0.25s or 1h")
			flags.Add((*shareFlag)(&m.options.Gap), "gap", "stop at this proven relative `gap`, such as 0.01 or 1%")
			flags.Add(cli.Int(&m.options.NodeLimit), "node-limit", "stop after this `number` of nodes")
			flags.Add((*sizeFlag)(&m.options.MemoryLimit), "memory-limit", "stop before the tree uses this `size`, such as 500M or 2G (default 3/4 of the memory)")
			flags.Add(cli.Int(&m.options.Threads), "threads", "the `number` of threads (default every available core)")
			flags.Add(cli.Bool(&m.options.NoCuts), "no-cuts", "branch without cutting planes")
			flags.Add(cli.Bool(&m.json), "json", "print the result as one JSON object")
			flags.Add(cli.Bool(&m.quiet), "quiet", "print no progress").Short('q')
			flags.Add(cli.Bool(&m.stats), "stats", "report time and yield per phase and separator")
			flags.Add(cli.String(&m.profile), "profile", "write a profile of this `kind`: cpu, mem, trace").Offer("cpu", "mem", "trace")
			flags.Add(cli.String(&m.profileDir), "profile-dir", "the `folder` for the profile")
		},
	}
}

func (m *mipCommand) run(ctx context.Context, path string, stdout, stderr io.Writer) error {
	if err := (tourcut.Options{Threads: m.options.Threads}).Validate(); err != nil {
		return usageError{err}
	}
	if m.options.NodeLimit < 0 {
		return usagef("the node limit is negative")
	}
	if m.profile != "" {
		stop, err := startProfile(m.profile, m.profileDir)
		if err != nil {
			return err
		}
		defer stop()
	}
	if m.timeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, processStart.Add(m.timeLimit))
		defer cancel()
	}
	m.options.Threads = cmp.Or(m.options.Threads, runtime.GOMAXPROCS(0))
	m.options.MemoryLimit = limitMemory(m.options.MemoryLimit) / 2 // the rest is the collector's
	model, err := readModel(path)
	if err != nil {
		return err
	}
	report, err := m.solve(ctx, model, stderr)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	if m.json {
		err = json.NewEncoder(stdout).Encode(report)
	} else {
		err = report.print(stdout)
	}
	switch {
	case err != nil:
		return err
	case report.Status == bnc.Infeasible.String():
		return exitInfeasible
	case report.Status == bnc.Unknown.String():
		return exitNoResult
	}
	return nil
}

func readModel(path string) (*lp.Model, error) {
	file := os.Stdin
	if path != "-" {
		var err error
		if file, err = os.Open(path); err != nil {
			return nil, err
		}
		defer file.Close()
	}
	model, err := lp.ReadMPS(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return model, nil
}

func (m *mipCommand) solve(ctx context.Context, model *lp.Model, stderr io.Writer) (*mipReport, error) {
	var phases *run.Phases
	if m.stats || m.profile != "" {
		phases = new(run.Phases)
	}
	m.options.Trace = formulation.Tracer(phases)
	if !m.quiet {
		monitor := &monitor{}
		m.options.Progress = func(p bnc.Progress) {
			monitor.update(tourcut.Progress{Length: p.Objective, LowerBound: p.Bound, Gap: mipGap(p), Nodes: p.Nodes, OpenNodes: p.Open})
		}
		defer monitor.show(stderr)()
	}
	result, err := bnc.Solve(ctx, model, m.options)
	if err != nil {
		return nil, err
	}
	report := &mipReport{
		Name: model.Name, Status: result.Status.String(),
		Objective: ifFinite(result.Objective), Bound: ifFinite(result.Bound), Gap: ifFinite(mipGap(result.Progress)),
		Iterations: result.Iterations, Nodes: result.Nodes, Seconds: time.Since(processStart).Seconds(),
	}
	if result.Values != nil {
		report.Values = make(map[string]float64, len(result.Values))
		for j, v := range result.Values {
			report.Values[model.Cols[j].Name] = v + 0
			report.order = append(report.order, model.Cols[j].Name)
		}
	}
	if m.stats {
		for _, t := range phases.Totals() {
			report.Phases = append(report.Phases, mipPhase{t.Name, t.Time.Seconds(), t.Calls, t.Yield})
		}
	}
	return report, nil
}

func mipGap(p bnc.Progress) float64 {
	short := math.Abs(p.Objective - p.Bound)
	if math.IsInf(p.Objective, 0) || math.IsInf(p.Bound, 0) {
		return math.Inf(1)
	}
	return short / math.Abs(cmp.Or(p.Objective, short, 1))
}

func ifFinite(v float64) *float64 {
	if math.IsInf(v, 0) || math.IsNaN(v) {
		return nil
	}
	return &v
}

type mipReport struct {
	Name       string             `json:"name"`
	Status     string             `json:"status"`
	Objective  *float64           `json:"objective"`
	Bound      *float64           `json:"bound"`
	Gap        *float64           `json:"gap"`
	Iterations int64              `json:"iterations"`
	Nodes      int64              `json:"nodes"`
	Seconds    float64            `json:"seconds"`
	Values     map[string]float64 `json:"values"`
	Phases     []mipPhase         `json:"phases,omitempty"`
	order      []string           // of the columns in the model
}

type mipPhase struct {
	Name    string  `json:"name"`
	Seconds float64 `json:"seconds"`
	Calls   int64   `json:"calls"`
	Yield   int64   `json:"yield"`
}

func (r *mipReport) print(stdout io.Writer) error {
	w := bufio.NewWriter(stdout)
	number := func(v float64) string { return strconv.FormatFloat(v, 'g', 13, 64) }
	fmt.Fprintf(w, "status      %s\n", r.Status)
	if r.Objective != nil {
		fmt.Fprintf(w, "objective   %s\n", number(*r.Objective))
	}
	if r.Bound != nil && r.Status != bnc.Optimal.String() {
		fmt.Fprintf(w, "bound       %s\n", number(*r.Bound))
		if r.Gap != nil {
			fmt.Fprintf(w, "gap         %s\n", percent(*r.Gap))
		}
	}
	fmt.Fprintf(w, "iterations  %d\nnodes       %d\nseconds     %.3f\n", r.Iterations, r.Nodes, r.Seconds)
	if r.Phases != nil {
		fmt.Fprintf(w, "\n%-18s %9s %10s %10s\n", "phase", "seconds", "calls", "yield")
	}
	for _, p := range r.Phases {
		fmt.Fprintf(w, "%-18s %9.3f %10d %10d\n", p.Name, p.Seconds, p.Calls, p.Yield)
	}
	if r.Values != nil {
		fmt.Fprintln(w, "\ncolumns that are not zero:")
	}
	for _, name := range r.order {
		if v := r.Values[name]; v != 0 {
			fmt.Fprintf(w, "%-12s %s\n", output.Terminal(name), number(v))
		}
	}
	return w.Flush()
}
