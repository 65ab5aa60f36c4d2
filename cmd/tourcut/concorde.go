package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"time"

	"github.com/tourcut/tourcut"
	"github.com/tourcut/tourcut/internal/cli"
	"github.com/tourcut/tourcut/internal/output"
	"github.com/tourcut/tourcut/tsplib"
)

func newConcordeCommand() *cli.Command {
	return standIn{
		name:  "concorde",
		usage: "[-s seed] [-o out] [-t tour] [-N norm] FILE",
		short: "Stand in for Concorde, with its flags and files",
		flagHelp: `  -o file   write the tour there (default STEM.sol in the working folder)
  -f        write the tour as a list of edges
  -s seed   select the random choices
  -t file   start from this tour
  -N norm   0 MAX, 1 L1, 2 L2, 3 3D, 5 ATT, 6 GEO, 7 MATRIX, 18 JOHNSON
  -k n      with no FILE, solve n random cities`,
		honoured: "o:fs:t:N:k:",
		ignored:  "BC:dD:e:F:J:mP:qu:UvVwxy",
		refused: map[byte]string{
			'E': "a full edge file", 'g': "working for a boss", 'h': "being a boss", 'K': "a cut server",
			'i': "the blossom bound alone", 'I': "the subtour bound alone", 'M': "a master file",
			'n': "a problem location", 'r': "a grid for random points", 'R': "a restart file",
			'S': "a problem file", 'X': "the root's fractional solution", 'z': "a dump of reduced costs",
		},
		run: runConcorde,
	}.command()
}

func runConcorde(ctx context.Context, args standInArgs, instance *tsplib.Instance, stdout, _ io.Writer) error {
	destination := cmp.Or(args.flags['o'], concordeStem(args.file)+".sol")
	if err := checkDestinations([]string{args.file}, destination); err != nil {
		return err
	}
	options := tourcut.Options{Seed: args.seed, MemoryLimit: limitMemory(0)}
	if args.has('t') {
		var err error
		if options.InitialTour, err = readTour(args.flags['t'], instance); err != nil {
			return err
		}
	}
	result, err := tourcut.Solve(ctx, instance, options)
	if err != nil {
		return err
	}
	switch result.Status {
	case tourcut.Infeasible:
		fmt.Fprintln(stdout, "No tour exists")
		return exitInfeasible
	case tourcut.Unknown:
		fmt.Fprintln(stdout, "No tour was found")
		return exitNoResult
	}
	err = output.Atomic(destination, func(w io.Writer) error {
		if args.has('f') {
			return writeEdges(w, instance, result.Tour)
		}
		return tsplib.WriteSol(w, result.Tour)
	})
	if err != nil {
		return err
	}
	if result.Status != tourcut.Optimal {
		fmt.Fprintf(stdout, "Final lower bound %f, upper bound %f\n", result.LowerBound, result.Length)
		if ctx.Err() != nil {
			return exitNoResult
		}
		return errors.New("the search stopped before proving its tour optimal") // callers take success for a proof
	}
	length := fmt.Sprintf("%.2f", result.Length)
	if instance.Integral() {
		length = result.LengthText() + ".00"
	}
	_, err = fmt.Fprintf(stdout, "Optimal Solution: %s\nNumber of bbnodes: %d\nTotal Running Time: %.2f (seconds)\n",
		length, max(1, result.Stats.Counters["nodes"]), time.Since(processStart).Seconds())
	return err
}

// concordeStem is the name that Concorde gives a problem: the file's, up to its first dot.
func concordeStem(path string) string {
	stem, _, _ := strings.Cut(filepath.Base(path), ".")
	return cmp.Or(stem, "unnamed")
}
