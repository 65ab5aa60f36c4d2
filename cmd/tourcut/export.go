package main

import (
	"context"
	"io"
	"path/filepath"
	"strings"

	"github.com/tourcut/tourcut/internal/cli"
	"github.com/tourcut/tourcut/internal/formulation"
	"github.com/tourcut/tourcut/internal/output"
	"github.com/tourcut/tourcut/internal/problem"
)

func newExportCommand() *cli.Command {
	var (
		in                  inputFlags
		routeFlags          routeFlags
		method, destination string
		memoryLimit         int64
	)
	return &cli.Command{
		Use:   "export FILE --method M -o OUT",
		Short: "Write a formulation for another solver",
		Long: `Write a formulation as an MPS or LP file for another solver. The column x_i_j
is 1 if the tour goes from city i to city j, counted from 1; the costs are the
instance's own distances. An open path is closed through one more city.`,
		Example: "  tourcut export board.tsp --method mtz -o board.mps",
		Args:    &cli.Arity{Least: 1, Most: 1, What: "one FILE"},
		Run: func(ctx context.Context, args []string, stdout, stderr io.Writer) error {
			if err := formulation.CheckExport(method); err != nil {
				return usageError{err}
			}
			extension := strings.ToLower(filepath.Ext(destination))
			if extension != ".mps" && extension != ".lp" {
				return usagef("%s: the name of a model must end in .mps or .lp", destination)
			}
			if err := checkDestinations(args, destination); err != nil {
				return err
			}
			doc, err := in.load(args[0], stderr)
			if err != nil {
				return err
			}
			route, err := routeFlags.resolve(doc)
			if err != nil {
				return err
			}
			reduction, err := problem.New(doc.Instance, route)
			if err != nil {
				return err
			}
			model, err := formulation.Export(ctx, reduction, method, limitMemory(memoryLimit))
			if err != nil {
				return err
			}
			if extension == ".lp" {
				return output.Atomic(destination, model.WriteLP)
			}
			return output.Atomic(destination, model.WriteMPS)
		},
		Flags: func(flags *cli.Flags) {
			flags.Add(cli.String(&method), "method", "the formulation's `name`: degree, mtz, mtz-indicator, gg").Required()
			flags.Add(cli.String(&destination), "output", "the `file` to write: .mps, .lp").Short('o').Required()
			flags.Add((*sizeFlag)(&memoryLimit), "memory-limit", "refuse a model that needs more than this `size`, such as 500M or 2G (default 3/4 of the memory)")
			routeFlags.register(flags)
			in.register(flags)
		},
	}
}
