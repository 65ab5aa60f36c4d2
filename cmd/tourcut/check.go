package main

import (
	"context"
	"fmt"
	"io"

	"github.com/tourcut/tourcut/internal/cli"
	"github.com/tourcut/tourcut/internal/input"
	"github.com/tourcut/tourcut/internal/output"
	"github.com/tourcut/tourcut/internal/problem"
)

func newCheckCommand() *cli.Command {
	var (
		in     inputFlags
		route  routeFlags
		asJSON bool
	)
	return &cli.Command{
		Use:   "check FILE TOUR",
		Short: "Validate and measure a tour",
		Long: `Check that TOUR (a TSPLIB .tour or a Concorde .sol file) visits each city of
FILE once, keeps to the roads and uses every fixed edge, and print its length.`,
		Args: &cli.Arity{Least: 2, Most: 2, What: "a FILE and a TOUR"},
		Run: func(ctx context.Context, args []string, stdout, stderr io.Writer) error {
			doc, err := in.load(args[0], stderr)
			if err != nil {
				return err
			}
			tour, err := measureTour(args[1], doc, &route)
			if err != nil {
				return err
			}
			instance := doc.Instance
			if asJSON {
				return printJSON(stdout, struct {
					Name   string        `json:"name"`
					Cities int           `json:"cities"`
					Length problem.Value `json:"length"`
					Unit   string        `json:"unit,omitempty"`
					Path   bool          `json:"path,omitempty"`
				}{instance.Name, instance.Size(), tour.length, instance.Unit, tour.path})
			}
			_, err = fmt.Fprintf(stdout, "%s: a valid %s of %s\nLength %s\n", output.Terminal(instance.Name),
				routeKind(tour.path), plural(instance.Size(), "city", "cities"), withUnit(tour.length.String(), instance))
			return err
		},
		Flags: func(flags *cli.Flags) {
			route.register(flags)
			in.register(flags)
			flags.Add(cli.Bool(&asJSON), "json", "print the result as one JSON object")
		},
	}
}

type measuredTour struct {
	order  []int
	path   bool
	length problem.Value
}

// measureTour reads a tour file, and fails unless it is a route of the kind asked for.
func measureTour(path string, doc *input.Document, flags *routeFlags) (measuredTour, error) {
	route, err := flags.resolve(doc)
	if err != nil {
		return measuredTour{}, err
	}
	reduction, err := problem.New(doc.Instance, route)
	if err != nil {
		return measuredTour{}, err
	}
	order, err := readTour(path, doc.Instance)
	if err != nil {
		return measuredTour{}, err
	}
	length, err := reduction.Measure(order)
	if err != nil {
		return measuredTour{}, fmt.Errorf("%s: %w", path, err)
	}
	return measuredTour{order, reduction.Route.Path, length}, nil
}
