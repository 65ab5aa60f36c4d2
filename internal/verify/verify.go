package verify

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/tsplib"
)

const (
	magic         = "tourcut-proof"
	version       = 1
	defaultMemory = 2 << 30

	// leastCost is below the cost of every tour. A lower bound that is lower
	// still says nothing, and could overflow on its way to the user's units.
	leastCost = -1 << 62
)

// Header returns the lines that open a certificate for a reduction.
func Header(r *problem.Reduction) string {
	return fmt.Sprintf("%s %d\n%s\n%s\nscale %s\n", magic, version, citiesLine(r.Instance), routeLine(r.Route), r.Scale())
}

func citiesLine(instance *tsplib.Instance) string {
	if instance.Symmetric() {
		return fmt.Sprintf("cities %d symmetric", instance.Size())
	}
	return fmt.Sprintf("cities %d asymmetric", instance.Size())
}

func routeLine(route problem.Route) string {
	if route.Path {
		return fmt.Sprintf("route path %d %d", route.Start, route.End)
	}
	return "route tour"
}

// Options adjust a check.
type Options struct {
	Route       *problem.Route // if not nil, the route that the certificate must be about
	MemoryLimit int64          // about the most bytes that the file may make the checker hold
}

// Proven is what a certificate shows.
type Proven struct {
	problem.Verdict
	Route       problem.Route
	Cuts, Nodes int
}

type checker struct {
	*reader
	graph
	duals
	cuts    []cut
	borders []border // of the cut being read
	open    map[int64]*node
	floor   floor
	nodes   int
	tour    []int32
}

// Check reads a certificate, compressed with gzip or not. Unless that proves
// all it claims of the instance, the error names the line that fails.
func Check(ctx context.Context, instance *tsplib.Instance, file io.Reader, o Options) (proven Proven, err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case refusal:
			proven, err = Proven{}, cause.error
		default:
			panic(cause)
		}
	}()
	c := &checker{reader: newReader(ctx, file, cmp.Or(o.MemoryLimit, defaultMemory)), floor: floor{bound: noTour}, nodes: 1}
	reduction := c.readHeader(instance, o.Route)
	c.problem = reduction.Problem
	c.open = map[int64]*node{0: {bound: evidentBound(c.problem), line: c.line - 1, live: &liveEdges{users: 1}}}
	c.readSteps()
	proven = Proven{Verdict: c.readClaim(reduction), Route: reduction.Route, Cuts: len(c.cuts), Nodes: c.nodes}
	if word := c.text(" "); word != "status" {
		c.refuse("expected the status, found %q", word)
	}
	c.step = "status"
	if stated := c.word(); stated != proven.Status() {
		c.refuse("the status is given as %q, but the tour and the bound make it %q", stated, proven.Status())
	}
	if c.endLine(); !c.atEnd() {
		c.refuse("the file goes on after its status line")
	}
	return proven, nil
}

// readHeader rebuilds the problem. Of the header, only the route has any effect
// on it, and that is reported; the rest serves to explain a mismatch.
func (c *checker) readHeader(instance *tsplib.Instance, wanted *problem.Route) *problem.Reduction {
	for k := range len(magic) {
		if c.atEnd() || !c.skip(magic[k]) {
			c.refuse("this is not a certificate, which would start with %q", magic)
		}
	}
	if v := c.number("the version", 0, math.MaxInt64); v != version {
		c.refuse("the format has version %d, and this program reads version %d", v, version)
	}
	c.endLine()
	match := func(got, want, cause string) {
		if got != want {
			c.refuse("the certificate is for %s: it has %q in place of %q", cause, got, want)
		}
		c.endLine()
	}
	match(c.text(""), citiesLine(instance), "another instance")

	stated, route := c.text(""), problem.Closed()
	if wanted != nil {
		route = *wanted
	} else if ends, isPath := strings.CutPrefix(stated, "route path "); isPath {
		route.Path = true
		_, _ = fmt.Sscan(ends, &route.Start, &route.End) // what does not parse does not match below
	}
	reduction, err := problem.New(instance, route)
	if err != nil {
		c.refuse("%w", err)
	}
	match(stated, routeLine(reduction.Route), "another route")
	match(c.text(""), "scale "+reduction.Scale(), "other distances")
	return reduction
}

// readSteps reads up to and including the word "claim".
func (c *checker) readSteps() {
	steps := map[string]func(){
		"cut": c.readCut, "path": c.readPath, "bound": c.readBound, "settle": c.readSettle, "ray": c.readRay, "close": c.readClose,
		"branch-edge": func() { c.readBranch(false) }, "branch-set": func() { c.readBranch(true) },
	}
	for ; ; c.endLine() {
		word := c.text(" ")
		if steps[word] == nil && word != "order" && word != "tour" && word != "claim" {
			c.refuse("unknown step %q", word)
		}
		switch c.step = word; {
		case word == "claim":
			return
		case c.tour != nil:
			c.refuse("only the claim may follow the tour")
		case word == "tour":
			c.tour = c.permutation("a city", c.problem.N)
			if _, feasible := c.problem.Length(c.tour); !feasible {
				c.refuse("the tour uses an absent edge or misses a fixed one")
			}
		case word == "order":
			c.readOrder()
		case c.vertex == nil:
			c.refuse("the order must come first")
		case c.problem.N <= 2:
			c.refuse("steps need three cities or more")
		default:
			steps[word]()
		}
	}
}

// readClaim holds the claim against the tree, and puts it in the user's terms.
func (c *checker) readClaim(r *problem.Reduction) problem.Verdict {
	claimed, shown := noBound, c.proven()
	switch kind := c.word(); kind {
	case "nothing":
	case "bound":
		if claimed = c.number("the bound", noBound+1, noTour-1); claimed > shown.bound {
			c.refuse("the bound %d is not proven: %v", claimed, shown)
		}
	case "infeasible":
		if claimed = noTour; claimed > shown.bound {
			c.refuse("a tour may exist: %v", shown)
		}
	default:
		c.refuse("unknown claim %q", kind)
	}
	infeasible := claimed == noTour
	if infeasible || claimed < leastCost {
		claimed = noBound
	}
	verdict, err := r.Judge(c.tour, claimed, infeasible)
	if err != nil {
		c.refuse("%w", err)
	}
	c.endLine()
	return verdict
}
