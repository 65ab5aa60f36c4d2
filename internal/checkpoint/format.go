package checkpoint

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/tourcut/tourcut/internal/ineq"
)

const (
	magic  = "tourcut-checkpoint "
	header = magic + "1\n"
)

// Write writes the search to w.
func (s *Search) Write(w io.Writer) error {
	c := &codec{data: append([]byte(header), s.Fingerprint[:]...)}
	s.fields(c)
	digest := sha256.New()
	for _, part := range [][]byte{c.data, s.Journal} {
		if _, err := io.MultiWriter(digest, w).Write(part); err != nil {
			return err
		}
	}
	_, err := w.Write(digest.Sum(nil))
	return err
}

// Parse returns the search that data holds; its Journal is part of data.
func Parse(data []byte) (*Search, error) {
	if !bytes.HasPrefix(data, []byte(magic)) {
		return nil, errors.New("it is not a tourcut checkpoint")
	}
	if !bytes.HasPrefix(data, []byte(header)) {
		return nil, errors.New("it has a format version that this release does not know")
	}
	end := len(data) - sha256.Size
	if end < len(header)+sha256.Size || sha256.Sum256(data[:end]) != [sha256.Size]byte(data[end:]) {
		return nil, errors.New("it is damaged: the checksum does not match")
	}
	s := &Search{Fingerprint: [32]byte(data[len(header):])}
	c := &codec{reading: true, data: data[len(header)+len(s.Fingerprint) : end]}
	s.fields(c)
	if s.Journal = c.data; c.failed {
		return nil, errors.New("it is damaged: a number is missing or out of range")
	}
	if err := s.check(); err != nil {
		return nil, fmt.Errorf("it is damaged: %w", err)
	}
	return s, nil
}

// fields passes over the numbers of a search in the order of the format. The
// same pass writes and reads, so the two cannot drift apart.
func (s *Search) fields(c *codec) {
	list(c, &s.Tour, number)
	list(c, &s.Order, number)
	number(c, &s.Solved)
	number(c, &s.NextNode)
	number(c, &s.NextCut)
	list(c, &s.Cuts, cutFields)
	list(c, &s.Pool, number)
	list(c, &s.States, stateFields)
	list(c, &s.Nodes, func(c *codec, n *Node) {
		number(c, &n.Number)
		number(c, &n.Bound)
		number(c, &n.Depth)
		number(c, &n.State)
		number(c, &n.Decision)
		number(c, &n.Edge.U)
		number(c, &n.Edge.V)
		number(c, &n.Set)
	})
}

func cutFields(c *codec, cut *Cut) {
	set := func(c *codec, s *ineq.Set) {
		list(c, s, func(c *codec, span *ineq.Span) {
			number(c, &span.Lo)
			number(c, &span.Hi)
		})
	}
	var sets ineq.Cut
	var path ineq.Path
	if !c.reading {
		if sets = *cut.Cut; cut.Path != nil {
			path = ineq.Path{Top: cut.Path.Top, Parts: cut.Path.Parts}
		}
	}
	number(c, &cut.Number)
	set(c, &sets.Handle)
	list(c, &sets.Dominoes, func(c *codec, d *ineq.Domino) {
		set(c, &d.A)
		set(c, &d.B)
	})
	list(c, &path.Parts, func(c *codec, part *ineq.PathPart) {
		number(c, &part.Tooth)
		number(c, &part.Height)
		set(c, &part.Cities)
	})
	if len(path.Parts) > 0 {
		number(c, &path.Top)
		c.failed = c.failed || len(sets.Handle)+len(sets.Dominoes) > 0
	}
	if c.reading && len(path.Parts) > 0 {
		cut.Cut = ineq.NewPath(path.Top, path.Parts)
	} else if c.reading {
		cut.Cut = ineq.New(sets.Handle, sets.Dominoes)
	}
}

func stateFields(c *codec, s *State) {
	complete := 0
	if s.Complete {
		complete = 1
	}
	number(c, &complete)
	s.Complete = complete != 0
	for _, edges := range []*[]Edge{&s.Core, &s.Spare, &s.Forced, &s.Dead} {
		var last Edge
		list(c, edges, func(c *codec, e *Edge) {
			step, reach := e.U-last.U, e.V-e.U
			number(c, &step)
			number(c, &reach)
			next := Edge{last.U + step, last.U + step + reach}
			c.failed = c.failed || step < 0 || step == 0 && next.V <= last.V
			*e, last = next, next
		})
	}
	list(c, &s.Rows, func(c *codec, r *Row) {
		number(c, &r.Cut)
		number(c, &r.Sense)
	})
}

// A codec appends signed varints to data, or takes them from it.
type codec struct {
	reading, failed bool
	data            []byte
}

func number[T uint8 | int | int32 | int64](c *codec, x *T) {
	if !c.reading {
		c.data = binary.AppendVarint(c.data, int64(*x))
		return
	}
	value, size := binary.Varint(c.data)
	if size <= 0 || int64(T(value)) != value {
		c.failed = true
		return
	}
	*x, c.data = T(value), c.data[size:]
}

// list handles a count and that many items. It allocates only for items that are there.
func list[S ~[]T, T any](c *codec, items *S, item func(*codec, *T)) {
	count := len(*items)
	number(c, &count)
	c.failed = c.failed || count < 0
	for k := 0; k < count && !c.failed; k++ {
		if c.reading {
			*items = append(*items, *new(T))
		}
		item(c, &(*items)[k])
	}
}
