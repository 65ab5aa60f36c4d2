package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"time"

	"github.com/tourcut/tourcut/internal/cli"
	"github.com/tourcut/tourcut/internal/input"
	"github.com/tourcut/tourcut/internal/output"
	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/internal/verify"
	"github.com/tourcut/tourcut/tsplib"
)

// A verifyCommand is the flags of one run of verify.
type verifyCommand struct {
	input       inputFlags
	route       routeFlags
	memoryLimit int64
	json        bool
}

func newVerifyCommand() *cli.Command {
	v := &verifyCommand{}
	return &cli.Command{
		Use:   "verify FILE PROOF",
		Short: "Check a certificate written by solve --proof",
		Long: `Check in integer arithmetic that PROOF proves what it claims about FILE, and
print what that is: an optimal tour, a lower bound, or that no tour exists.
Either may be compressed with gzip, and one may be - for standard input.

Give the flags with which solve read FILE. The certificate names its own route;
with --path, --start or --end it must be about that route.

Exit status: 0 the claim is proven, 1 it is not or the input is bad, 2 bad
usage, 4 the certificate is sound but claims nothing.`,
		Example: `  tourcut solve board.tsp --proof board.proof.gz
  tourcut verify board.tsp board.proof.gz`,
		Args: &cli.Arity{Least: 2, Most: 2, What: "a FILE and a PROOF"},
		Run: func(ctx context.Context, args []string, stdout, stderr io.Writer) error {
			return v.run(ctx, args[0], args[1], stdout, stderr)
		},
		Flags: func(flags *cli.Flags) {
			v.route.register(flags)
			v.input.register(flags)
			flags.Add((*sizeFlag)(&v.memoryLimit), "memory-limit", "refuse a certificate that needs more than this `size`, such as 500M or 2G (default 3/4 of the memory)")
			flags.Add(cli.Bool(&v.json), "json", "print the result as one JSON object")
		},
	}
}

func (v *verifyCommand) run(ctx context.Context, file, proofName string, stdout, stderr io.Writer) error {
	if file == "-" && proofName == "-" {
		return usagef("only one of FILE and PROOF can be standard input")
	}
	proof := io.Reader(os.Stdin)
	if proofName != "-" {
		opened, err := os.Open(proofName)
		if err != nil {
			return err
		}
		defer opened.Close()
		proof = opened
	}
	doc, err := v.input.load(file, stderr)
	if err != nil {
		return err
	}
	options, err := v.options(doc)
	if err != nil {
		return err
	}
	proven, refusal := verify.Check(ctx, doc.Instance, proof, options)
	if v.json {
		err = printJSON(stdout, newJSONProof(doc.Instance, &proven, refusal))
	} else if refusal == nil {
		err = printProven(stdout, doc.Instance, &proven)
	}
	switch {
	case refusal != nil:
		return fmt.Errorf("%s is refused: %w", proofName, refusal)
	case err == nil && proven.Order == nil && !proven.HasBound && !proven.Infeasible:
		return exitNoResult
	}
	return err
}

func (v *verifyCommand) options(doc *input.Document) (verify.Options, error) {
	// The other half is for the instance, and for garbage not yet collected.
	options := verify.Options{MemoryLimit: (limitMemory(v.memoryLimit) + 1) / 2}
	if v.route == (routeFlags{}) {
		return options, nil
	}
	route, err := v.route.resolve(doc)
	options.Route = &route
	return options, err
}

// jsonProof is the object that verify --json prints. What is not proven is null.
type jsonProof struct {
	Name       string         `json:"name"`
	Cities     int            `json:"cities"`
	Verified   bool           `json:"verified"`
	Error      string         `json:"error,omitempty"`
	Status     string         `json:"status"`
	Length     *problem.Value `json:"length"`
	LowerBound *problem.Value `json:"lower_bound"`
	Gap        *float64       `json:"gap"`
	Unit       string         `json:"unit,omitempty"`
	Path       bool           `json:"path,omitempty"`
	Start      int            `json:"start,omitempty"`
	End        int            `json:"end,omitempty"`
	Tour       []int          `json:"tour"`
	Labels     []string       `json:"labels"`
	Seconds    float64        `json:"seconds"`
	Stats      map[string]int `json:"stats"`
}

func newJSONProof(instance *tsplib.Instance, p *verify.Proven, refusal error) jsonProof {
	out := jsonProof{
		Name: instance.Name, Cities: instance.Size(), Verified: refusal == nil, Status: p.Status(), Unit: instance.Unit,
		Path: p.Route.Path, Tour: positions(p.Order), Labels: labels(instance, p.Order),
		Seconds: math.Round(time.Since(processStart).Seconds()*1e6) / 1e6, Stats: map[string]int{"nodes": p.Nodes, "cuts": p.Cuts},
	}
	if refusal != nil {
		out.Error = refusal.Error()
	}
	if p.Route.Path {
		out.Start, out.End = p.Route.Start+1, p.Route.End+1 // a free end becomes zero, and is left out
	}
	if p.Order != nil {
		out.Length = &p.Length
	}
	if p.HasBound {
		out.LowerBound = &p.Bound
	}
	if p.Order != nil && p.HasBound {
		out.Gap = &p.Gap
	}
	return out
}

func printProven(w io.Writer, instance *tsplib.Instance, p *verify.Proven) error {
	route := "closed tour"
	if p.Route.Path {
		route = "path from " + routeEnd(instance, p.Route.Start) + " to " + routeEnd(instance, p.Route.End)
	}
	length, bound := withUnit(p.Length.String(), instance), withUnit(p.Bound.String(), instance)
	var claim string
	switch {
	case p.Infeasible:
		claim = "Proven: no " + route + " exists"
	case p.Optimal:
		claim = "Proven: the shortest " + route + " has length " + length
		if !p.Length.Exact || !p.Bound.Exact {
			claim += ", to one part in a million"
		}
	case p.Order != nil && p.HasBound:
		claim = fmt.Sprintf("Proven: a %s has length %s, and none is shorter than %s\nNot proven optimal: the gap is %s", route, length, bound, percent(p.Gap))
	case p.Order != nil:
		claim = "Proven: a " + route + " has length " + length + "\nNot proven optimal: there is no lower bound"
	case p.HasBound:
		claim = "Proven: no " + route + " is shorter than " + bound
	default:
		claim = "Nothing is proven: the certificate holds no " + routeKind(p.Route.Path) + " and no bound"
	}
	_, err := fmt.Fprintf(w, "%s: %s, checked %s and %s in %.2f s\n%s\n", output.Terminal(instance.Name), plural(instance.Size(), "city", "cities"),
		plural(p.Cuts, "cut", "cuts"), plural(p.Nodes, "node", "nodes"), time.Since(processStart).Seconds(), claim)
	return err
}

func routeEnd(instance *tsplib.Instance, city int) string {
	if city == problem.Free {
		return "any city"
	}
	return output.Terminal(instance.Label(city))
}
