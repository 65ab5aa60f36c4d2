package main

import (
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tourcut/tourcut/internal/formulation"
	"github.com/tourcut/tourcut/internal/output"
	"github.com/tourcut/tourcut/internal/problem"
)

func newExportCommand() *cobra.Command {
	var (
		in                  inputFlags
		routeFlags          routeFlags
		method, destination string
		memoryLimit         int64
	)
	cmd := &cobra.Command{
		Use:   "export FILE --method M -o OUT",
		Short: "Write a formulation for another solver",
		Long: `Write a formulation as an MPS or LP file for another solver. The column x_i_j
is 1 if the tour goes from city i to city j, counted from 1; the costs are the
instance's own distances. An open path is closed through one more city.`,
		Example: "  tourcut export board.tsp --method mtz -o board.mps",
		Args:    needs(1, 1, "one FILE"),
		RunE: func(cmd *cobra.Command, args []string) error {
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
			doc, err := in.load(args[0], cmd.ErrOrStderr())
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
			model, err := formulation.Export(cmd.Context(), reduction, method, limitMemory(memoryLimit))
			if err != nil {
				return err
			}
			if extension == ".lp" {
				return output.Atomic(destination, model.WriteLP)
			}
			return output.Atomic(destination, model.WriteMPS)
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&method, "method", "", "the formulation's `name`: degree, mtz, mtz-indicator, gg")
	flags.StringVarP(&destination, "output", "o", "", "the `file` to write: .mps, .lp")
	flags.Var((*sizeFlag)(&memoryLimit), "memory-limit", "refuse a model that needs more, such as 500M or 2G (default 3/4 of the memory)")
	_ = cmd.MarkFlagRequired("method") // fails only for an unknown flag
	_ = cmd.MarkFlagRequired("output")
	routeFlags.register(cmd)
	in.register(cmd)
	return cmd
}
