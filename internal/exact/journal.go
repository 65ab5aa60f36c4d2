package exact

import (
	"io"
	"strconv"

	"github.com/tourcut/tourcut/internal/ineq"
	"github.com/tourcut/tourcut/internal/run"
)

// A step is one use of duals: to bound a subproblem, or also to settle its edges
// for the tours below cutoff.
type step struct {
	*duals
	eliminates bool
	cutoff     int64
}

// A journal writes the steps of a certificate, as docs/certificates.md defines
// them. A nil journal writes nothing.
type journal struct {
	out    io.Writer
	err    error
	line   []byte
	cutIDs map[uint64]int64 // by hash; a collision would spoil the proof, never falsify it
	cuts   int64
}

func newJournal(out io.Writer) *journal {
	if out == nil {
		return nil
	}
	return &journal{out: out, cutIDs: map[uint64]int64{}}
}

func (j *journal) word(w string) { j.line = append(j.line, w...) }

func (j *journal) numbers(values ...int64) {
	for _, value := range values {
		j.line = strconv.AppendInt(append(j.line, ' '), value, 10)
	}
}

func (j *journal) end() {
	if j.word("\n"); j.err == nil {
		_, j.err = j.out.Write(j.line)
	}
	j.line = j.line[:0]
}

func (j *journal) list(word string, values []int32) {
	j.word(word)
	for _, v := range values {
		j.numbers(int64(v))
	}
	j.end()
}

func (j *journal) order(g *graph) {
	if j != nil {
		j.list("order", g.vertex)
	}
}

// cutID returns a cut's number, and first writes the cut if it is new.
func (j *journal) cutID(cut *ineq.Cut) int64 {
	if id, known := j.cutIDs[cut.Hash]; known {
		return id
	}
	id := j.cuts
	j.cutIDs[cut.Hash] = id
	j.cuts++
	set := func(s ineq.Set) {
		j.numbers(int64(len(s)))
		for _, span := range s {
			j.numbers(int64(span.Lo), int64(span.Hi))
		}
	}
	if p := cut.Path; p != nil {
		j.word("path")
		j.numbers(id, int64(cut.RHS()), int64(p.Teeth()), int64(p.Top))
		for tooth := range p.Teeth() {
			set(p.Tooth(tooth + 1))
		}
		for level := range p.Top {
			set(p.Handle(level + 1))
		}
		j.end()
		return id
	}
	j.word("cut")
	j.numbers(id, int64(cut.RHS()), int64(len(cut.Dominoes)))
	set(cut.Handle)
	for _, d := range cut.Dominoes {
		set(d.A)
		set(d.B)
	}
	j.end()
	return id
}

func (j *journal) duals(node int64, s step) {
	if j == nil {
		return
	}
	for _, c := range s.cuts {
		j.cutID(c.cut)
	}
	switch {
	case s.ray:
		j.word("ray")
		j.numbers(node)
	case s.eliminates:
		j.word("settle")
		j.numbers(node, s.cutoff, int64(s.shift))
	default:
		j.word("bound")
		j.numbers(node, int64(s.shift))
	}
	j.numbers(s.pi...)
	j.numbers(int64(len(s.cuts)))
	for _, c := range s.cuts {
		j.numbers(j.cutID(c.cut), c.dual)
	}
	j.end()
}

func (j *journal) branch(node, firstChild int64, c choice) {
	if j == nil {
		return
	}
	if c.set != nil {
		id := j.cutID(c.set)
		j.word("branch-set")
		j.numbers(node, firstChild, firstChild+1, id)
	} else {
		j.word("branch-edge")
		j.numbers(node, firstChild, firstChild+1, int64(c.edge.u), int64(c.edge.v))
	}
	j.end()
}

func (j *journal) close(node int64) {
	if j != nil {
		j.word("close")
		j.numbers(node)
		j.end()
	}
}

// finish writes the tour and the claim to the certificate, if one is wanted, and
// returns the first error met.
func (j *journal) finish(tour []int32, bound int64, proof io.Writer) error {
	if proof == nil {
		return nil
	}
	j.out = proof
	if tour != nil {
		j.list("tour", tour)
	}
	switch bound {
	case run.NoTour:
		j.word("claim infeasible")
	case run.NoBound:
		j.word("claim nothing")
	default:
		j.word("claim bound")
		j.numbers(bound)
	}
	j.end()
	return j.err
}
