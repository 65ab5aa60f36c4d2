package main

import (
	"bytes"
	"context"
	"io"

	"github.com/tourcut/tourcut/internal/cli"
	"github.com/tourcut/tourcut/internal/generate"
	"github.com/tourcut/tourcut/internal/output"
	"github.com/tourcut/tourcut/tsplib"
)

const kindUsage = "the `kind` of random instance: uniform, clustered, asymmetric"

func newGenerateCommand() *cli.Command {
	var (
		spec        = generate.Spec{Kind: generate.Uniform, Seed: 1}
		destination string
	)
	return &cli.Command{
		Use:     "generate --cities N",
		Short:   "Write a random TSPLIB instance",
		Example: "  tourcut generate --cities 500 --kind clustered | tourcut solve -",
		Args:    &cli.Arity{Least: 0, Most: 0, What: "only flags"},
		Run: func(ctx context.Context, _ []string, stdout, stderr io.Writer) error {
			if err := spec.Check(); err != nil {
				return usageError{err}
			}
			if destination == "" || destination == "-" {
				return spec.Write(stdout)
			}
			return output.Atomic(destination, spec.Write)
		},
		Flags: func(flags *cli.Flags) {
			flags.Add(cli.Int(&spec.Cities), "cities", "the `number` of cities").Required()
			flags.Add(cli.String(&spec.Kind), "kind", kindUsage)
			flags.Add(cli.Uint(&spec.Seed), "seed", "the `number` that selects the instance")
			flags.Add(cli.String(&destination), "output", "the `file` to write (default standard output)").Short('o')
		},
	}
}

// generated returns the instance that generate would write.
func generated(spec generate.Spec) (*tsplib.Instance, error) {
	var file bytes.Buffer
	if err := spec.Write(&file); err != nil {
		return nil, err
	}
	return tsplib.Read(&file)
}
