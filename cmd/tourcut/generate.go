package main

import (
	"bytes"

	"github.com/spf13/cobra"

	"github.com/tourcut/tourcut/internal/generate"
	"github.com/tourcut/tourcut/internal/output"
	"github.com/tourcut/tourcut/tsplib"
)

const kindUsage = "the `kind` of random instance: uniform, clustered, asymmetric"

func newGenerateCommand() *cobra.Command {
	var (
		spec        generate.Spec
		destination string
	)
	cmd := &cobra.Command{
		Use:     "generate --cities N",
		Short:   "Write a random TSPLIB instance",
		Example: "  tourcut generate --cities 500 --kind clustered | tourcut solve -",
		Args:    needs(0, 0, "only flags"),
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := spec.Check(); err != nil {
				return usageError{err}
			}
			if destination == "" || destination == "-" {
				return spec.Write(cmd.OutOrStdout())
			}
			return output.Atomic(destination, spec.Write)
		},
	}
	flags := cmd.Flags()
	flags.IntVar(&spec.Cities, "cities", 0, "the `number` of cities")
	flags.StringVar(&spec.Kind, "kind", generate.Uniform, kindUsage)
	flags.Uint64Var(&spec.Seed, "seed", 1, "the `number` that selects the instance")
	flags.StringVarP(&destination, "output", "o", "", "the `file` to write (default standard output)")
	_ = cmd.MarkFlagRequired("cities") // fails only for an unknown flag
	return cmd
}

// generated returns the instance that generate would write.
func generated(spec generate.Spec) (*tsplib.Instance, error) {
	var file bytes.Buffer
	if err := spec.Write(&file); err != nil {
		return nil, err
	}
	return tsplib.Read(&file)
}
