package main

import (
	"context"
	"fmt"
	"io"

	"github.com/tourcut/tourcut/internal/cli"
	"github.com/tourcut/tourcut/internal/figure"
	"github.com/tourcut/tourcut/internal/output"
	"github.com/tourcut/tourcut/tsplib"
)

func newPlotCommand() *cli.Command {
	var (
		in          inputFlags
		route       routeFlags
		destination string
	)
	return &cli.Command{
		Use:     "plot FILE [TOUR] -o OUT",
		Short:   "Draw the cities and a tour",
		Example: "  tourcut plot board.tsp board.tour -o board.png",
		Args:    &cli.Arity{Least: 1, Most: 2, What: "a FILE and perhaps a TOUR"},
		Run: func(ctx context.Context, args []string, stdout, stderr io.Writer) error {
			if err := figure.CheckMapName(destination); err != nil {
				return usageError{err}
			}
			if err := checkDestinations(args, destination); err != nil {
				return err
			}
			doc, err := in.load(args[0], stderr)
			if err != nil {
				return err
			}
			if err := checkDrawable(doc.Instance); err != nil {
				return err
			}
			if len(args) == 1 {
				return saveFigure(destination, newMap(doc.Instance, nil, false))
			}
			tour, err := measureTour(args[1], doc, &route)
			if err != nil {
				return err
			}
			picture := newMap(doc.Instance, tour.order, tour.path)
			picture.Subtitle += ". Length " + withUnit(tour.length.String(), doc.Instance)
			return saveFigure(destination, picture)
		},
		Flags: func(flags *cli.Flags) {
			flags.Add(cli.String(&destination), "output", "the `file` to write: .svg, .png, .pdf, .html, .gp").Short('o').Required()
			route.register(flags)
			in.register(flags)
		},
	}
}

func checkDrawable(instance *tsplib.Instance) error {
	if instance.Points() == nil && instance.Display == nil {
		return fmt.Errorf("%s cannot be drawn: it has distances but no coordinates", instance.Name)
	}
	return nil
}

// newMap shows a drawable instance with a tour, which may be nil. Points in space are seen from above.
func newMap(instance *tsplib.Instance, tour []int, path bool) *figure.Map {
	m := &figure.Map{
		Title: instance.Name, Subtitle: plural(instance.Size(), "city", "cities"),
		Tour: tour, Open: path, Unit: instance.Unit,
	}
	if tour != nil {
		m.Legs = legs(instance, tour)
	}
	points := instance.Points()
	if points == nil {
		points = instance.Display
	}
	for city, p := range points {
		if lat, lon, ok := instance.LatLon(city); ok {
			p.X, p.Y, m.Geographic = lon, lat, true
		}
		m.Cities = append(m.Cities, figure.Point{X: p.X, Y: p.Y})
		m.Labels = append(m.Labels, instance.Label(city))
	}
	return m
}

func saveFigure(path string, f figure.Figure) error {
	return output.Atomic(path, func(w io.Writer) error { return f.Write(w, path) })
}
