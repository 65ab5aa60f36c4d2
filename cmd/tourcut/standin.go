package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"

	"github.com/tourcut/tourcut/internal/cli"
	"github.com/tourcut/tourcut/internal/generate"
	"github.com/tourcut/tourcut/internal/output"
	"github.com/tourcut/tourcut/internal/text"
	"github.com/tourcut/tourcut/tsplib"
)

// A standIn takes the place of a program of the Concorde suite. Its flags are
// spelt as for getopt: a letter, followed by a colon if it takes a value.
type standIn struct {
	name, usage, short, flagHelp string
	honoured                     string
	ignored                      string // those that only tune the original
	refused                      map[byte]string
	run                          func(ctx context.Context, args standInArgs, instance *tsplib.Instance, stdout, stderr io.Writer) error
}

type standInArgs struct {
	flags map[byte]string
	file  string // empty for a random instance
	seed  uint64
}

func (s standIn) command() *cli.Command {
	help := s.short + ".\n\nUsage: " + s.name + " " + s.usage + "\n" + s.flagHelp + "\n\nAccepted and ignored: -" +
		strings.Join(strings.Split(strings.ReplaceAll(s.ignored, ":", ""), ""), " -")
	return &cli.Command{
		Use:   s.name + " " + s.usage,
		Short: s.short,
		Long:  help,
		Raw:   true,
		Run: func(ctx context.Context, words []string, stdout, stderr io.Writer) error {
			if len(words) == 0 || words[0] == "--help" {
				fmt.Fprintln(stdout, help)
				if len(words) == 0 {
					return exitUsage
				}
				return nil
			}
			args, err := s.parse(words)
			if err != nil {
				return usageError{err}
			}
			instance, err := args.instance()
			if err != nil {
				return err
			}
			for _, warning := range instance.Warnings {
				fmt.Fprintln(stderr, "warning:", output.Terminal(warning))
			}
			fmt.Fprintf(stdout, "Problem Name: %s\nNumber of Nodes: %d\n", output.Terminal(instance.Name), instance.Size())
			ctx, finish := catchSignals(ctx)
			return finish(s.run(ctx, args, instance, stdout, stderr))
		},
	}
}

func (s standIn) parse(words []string) (standInArgs, error) {
	args := standInArgs{flags: map[byte]string{}}
	known := s.honoured + s.ignored
	for len(words) > 0 {
		word := words[0]
		words = words[1:]
		if len(word) < 2 || word[0] != '-' {
			if args.file != "" {
				return args, fmt.Errorf("%s takes one file, but was given %s and %s", s.name, args.file, word)
			}
			args.file = word
			continue
		}
		for letters := word[1:]; letters != ""; {
			letter, value := letters[0], ""
			letters = letters[1:]
			if what, ok := s.refused[letter]; ok {
				return args, fmt.Errorf("-%c (%s) is not supported", letter, what)
			}
			if letter == ':' || strings.IndexByte(known, letter) < 0 {
				return args, fmt.Errorf("unknown flag in %s", word)
			}
			if strings.Contains(known, string(letter)+":") {
				if value, letters = letters, ""; value == "" && len(words) > 0 {
					value, words = words[0], words[1:]
				}
				if value == "" {
					return args, fmt.Errorf("-%c needs a value", letter)
				}
			}
			args.flags[letter] = value
		}
	}
	if args.file == "" && !args.has('k') {
		return args, fmt.Errorf("%s needs a file", s.name)
	}
	seed, err := args.integer('s', 0, math.MinInt)
	args.seed = uint64(seed)
	return args, err
}

func (a standInArgs) has(letter byte) bool {
	_, ok := a.flags[letter]
	return ok
}

func (a standInArgs) integer(letter byte, otherwise, least int) (int, error) {
	if !a.has(letter) {
		return otherwise, nil
	}
	v, err := strconv.Atoi(a.flags[letter])
	if err != nil || v < least {
		return 0, usagef("-%c cannot be %q", letter, a.flags[letter])
	}
	return v, nil
}

// norm returns the metric that -N names by Concorde's number for it.
func (a standInArgs) norm() (tsplib.Metric, error) {
	norms := map[string]tsplib.Metric{
		"0": tsplib.Max2D, "1": tsplib.Man2D, "2": tsplib.Euc2D, "3": tsplib.Euc3D,
		"5": tsplib.ATT, "6": tsplib.Geo, "7": tsplib.Explicit, "18": tsplib.Ceil2D,
	}
	metric, ok := norms[cmp.Or(a.flags['N'], "2")]
	if !ok {
		return 0, usagef("-N %s is not supported: the norms are 0, 1, 2, 3, 5, 6, 7 and 18", a.flags['N'])
	}
	return metric, nil
}

func (a standInArgs) instance() (*tsplib.Instance, error) {
	metric, err := a.norm()
	if err != nil {
		return nil, err
	}
	var instance *tsplib.Instance
	if a.file != "" {
		instance, err = readConcordeFile(a.file, metric)
	} else {
		spec := generate.Spec{Kind: generate.Uniform, Seed: a.seed}
		if spec.Cities, err = a.integer('k', 0, 1); err == nil {
			instance, err = generated(spec)
		}
	}
	if err != nil || !a.has('N') || instance.Metric() == metric {
		return instance, err
	}
	if instance, err = instance.WithMetric(metric); err != nil {
		return nil, usagef("-N %s: %w", a.flags['N'], err)
	}
	return instance, nil
}

// readConcordeFile reads a TSPLIB file or, if it begins with a number, a list
// of points under the given metric.
func readConcordeFile(path string, metric tsplib.Metric) (*tsplib.Instance, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	content, err := text.Read(file)
	var instance *tsplib.Instance
	if err == nil && strings.IndexAny(strings.TrimSpace(content), "0123456789") == 0 {
		instance, err = parsePointList(content, metric)
	} else if err == nil {
		instance, err = tsplib.Read(strings.NewReader(content))
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	instance.Name = cmp.Or(instance.Name, concordeStem(path))
	return instance, nil
}

// parsePointList reads Concorde's own format: the number of cities, then their coordinates.
func parsePointList(content string, metric tsplib.Metric) (*tsplib.Instance, error) {
	if metric == tsplib.Explicit {
		return nil, errors.New("-N 7 (a matrix) is supported only for TSPLIB files")
	}
	var numbers []float64
	for line, words := range strings.Split(content, "\n") {
		for word := range strings.FieldsSeq(words) {
			v, ok := text.Number(word)
			if !ok {
				return nil, text.Errorf(line+1, "%s is not a number", text.Quote(word))
			}
			numbers = append(numbers, v)
		}
	}
	dimensions := 2
	if metric == tsplib.Euc3D {
		dimensions = 3
	}
	cities, numbers := numbers[0], numbers[1:]
	points := make([]tsplib.Point, len(numbers)/dimensions)
	if len(numbers)%dimensions != 0 || float64(len(points)) != cities {
		return nil, fmt.Errorf("the file announces %g cities with %d coordinates each, but %d numbers follow", cities, dimensions, len(numbers))
	}
	for i := range points {
		var c [3]float64
		copy(c[:dimensions], numbers[i*dimensions:])
		points[i] = tsplib.Point{X: c[0], Y: c[1], Z: c[2]}
	}
	return tsplib.FromPoints(points, metric)
}

// writeEdges writes a tour as "n n" and a line "from to length" for each edge.
func writeEdges(w io.Writer, instance *tsplib.Instance, tour []int) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "%d %d\n", len(tour), len(tour))
	for k, from := range tour {
		to := tour[(k+1)%len(tour)]
		fmt.Fprintf(out, "%d %d %s\n", from, to, text.FormatNumber(instance.Distance(from, to)))
	}
	return out.Flush()
}
