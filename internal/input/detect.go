package input

import (
	"fmt"
	"io"

	"github.com/tourcut/tourcut/tsplib"
)

// Formats lists the values of Options.Format.
func Formats() []string {
	return []string{"auto", "tsplib", "points", "matrix", "edges", "json", "geojson"}
}

// Metrics lists the values of Options.Metric.
func Metrics() []string {
	return []string{"euclidean", "haversine", "euc_2d", "euc_3d", "man_2d", "man_3d", "max_2d", "max_3d", "ceil_2d", "att", "geo"}
}

func read(r io.Reader, options Options) (*Document, error) {
	inst, err := tsplib.Read(r)
	if err != nil {
		return nil, err
	}
	if options.Metric != "" {
		metric, err := tsplib.ParseMetric(options.Metric)
		if err != nil {
			return nil, optionErrorf("--metric: %w", err)
		}
		if inst, err = inst.WithMetric(metric); err != nil {
			return nil, err
		}
	}
	note := fmt.Sprintf("TSPLIB file, %d cities, metric %s", inst.Size(), inst.Metric())
	return &Document{Instance: inst, Notes: []string{note}, Warnings: inst.Warnings}, nil
}
