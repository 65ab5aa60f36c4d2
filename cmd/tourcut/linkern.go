package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"runtime"
	"time"

	"github.com/tourcut/tourcut/internal/cli"
	"github.com/tourcut/tourcut/internal/output"
	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/internal/run"
	"github.com/tourcut/tourcut/internal/search"
	"github.com/tourcut/tourcut/internal/text"
	"github.com/tourcut/tourcut/tsplib"
)

func newLinkernCommand() *cli.Command {
	return standIn{
		name:  "linkern",
		usage: "[-s seed] [-R kicks] [-t seconds] [-o out] FILE",
		short: "Stand in for linkern, with its flags and files",
		flagHelp: `  -o file   write the tour there, as a list of edges
  -s seed   select the random choices
  -R kicks  the number of kicks (default one for each city)
  -r runs   multiply the kicks by this
  -t time   stop after this many seconds
  -h length stop at a tour this short
  -y file   start from this tour (-Y: given as edges)
  -N norm   0 MAX, 1 L1, 2 L2, 3 3D, 5 ATT, 6 GEO, 7 MATRIX, 18 JOHNSON
  -k n      with no FILE, take n random cities`,
		honoured: "o:s:R:r:t:h:y:Y:N:k:",
		ignored:  "a:D:g:I:K:q:Q",
		refused: map[byte]string{
			'b': "binary input", 'B': "binary input", 'E': "binary edge files",
			'G': "a grid for random points", 'S': "saving the tour as it improves",
		},
		run: runLinkern,
	}.command()
}

// runLinkern calls the search itself, since its effort is given in kicks and not in time.
func runLinkern(ctx context.Context, args standInArgs, instance *tsplib.Instance, stdout, _ io.Writer) error {
	destination := args.flags['o']
	if err := checkDestinations([]string{args.file}, destination); err != nil {
		return err
	}
	if args.has('t') {
		var limit durationFlag
		if err := limit.Set(args.flags['t']); err != nil {
			return usagef("-t: %w", err)
		}
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, processStart.Add(time.Duration(limit)))
		defer cancel()
	}
	reduction, err := problem.New(instance, problem.Closed())
	if err != nil {
		return err
	}
	effort, err := linkernEffort(args, reduction)
	if err != nil {
		return err
	}
	tour := search.Chained(ctx, reduction.Problem, effort).Tour
	if _, feasible := reduction.Problem.Length(tour); !feasible {
		fmt.Fprintln(stdout, "No tour was found")
		return exitNoResult
	}
	verdict, err := reduction.Judge(tour, run.NoBound, false)
	if err == nil && destination != "" {
		err = output.Atomic(destination, func(w io.Writer) error { return writeEdges(w, instance, verdict.Order) })
	}
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(stdout, "Final Cycle: %s\nTotal Running Time: %.2f\n", verdict.Length, time.Since(processStart).Seconds())
	return err
}

func linkernEffort(args standInArgs, reduction *problem.Reduction) (search.Effort, error) {
	effort := search.Effort{Seed: args.seed, Threads: runtime.GOMAXPROCS(0)}
	kicks, err := args.integer('R', reduction.Instance.Size(), 0)
	if err != nil {
		return effort, err
	}
	runs, err := args.integer('r', 1, 0)
	if err != nil {
		return effort, err
	}
	effort.Kicks = int(min(float64(kicks)*float64(max(runs, 1)), math.MaxInt32))
	if target, ok := text.Number(args.flags['h']); ok && reduction.Length(1).Exact {
		effort.Target, effort.HasTarget = int64(min(max(target, -1e18), 1e18)), true
	} else if !ok && args.has('h') {
		return effort, usagef("-h cannot be %q", args.flags['h'])
	}
	if path := cmp.Or(args.flags['y'], args.flags['Y']); path != "" {
		order, err := readTour(path, reduction.Instance)
		if err == nil {
			effort.Initial, err = reduction.Tour(order)
		}
		return effort, err
	}
	return effort, nil
}
