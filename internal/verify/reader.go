package verify

import (
	"bufio"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
)

// A refusal is the panic that carries an error up to Check.
type refusal struct{ error }

// A reader yields the fields of a certificate, which single spaces separate.
// It holds no more of the file than one buffer, however long a line is.
type reader struct {
	ctx    context.Context
	source io.Reader
	buffer []byte
	rest   []byte // the unread part of buffer
	line   int
	step   string // the line's first word
	spare  int64  // bytes of memory that may still be taken
}

func newReader(ctx context.Context, source io.Reader, memory int64) *reader {
	r := &reader{ctx: ctx, buffer: make([]byte, 32<<10), line: 1, spare: memory}
	start := bufio.NewReader(source)
	r.source = start
	if magic, _ := start.Peek(2); string(magic) == "\x1f\x8b" { // an error comes again with the first read
		var err error
		if r.source, err = gzip.NewReader(start); err != nil {
			r.refuse("cannot read the file: %w", err)
		}
	}
	return r
}

// refuse ends the check, and does not return.
func (r *reader) refuse(format string, args ...any) {
	where := fmt.Sprint("line ", r.line)
	if r.step != "" {
		where += " (" + r.step + ")"
	}
	panic(refusal{fmt.Errorf("%s: %w", where, fmt.Errorf(format, args...))})
}

// poll ends the check if its context has ended.
func (r *reader) poll() {
	if err := r.ctx.Err(); err != nil {
		panic(refusal{err})
	}
}

// take accounts for memory that the file makes the checker hold, or gives it
// back if bytes is negative.
func (r *reader) take(bytes int) {
	if r.spare -= int64(bytes); r.spare < 0 {
		r.refuse("the certificate needs more memory than the limit allows")
	}
}

// atEnd refills an empty buffer, and reports whether the file has no more.
func (r *reader) atEnd() bool {
	for len(r.rest) == 0 {
		r.poll()
		n, err := r.source.Read(r.buffer)
		if r.rest = r.buffer[:n]; errors.Is(err, io.EOF) {
			return n == 0
		} else if err != nil {
			r.refuse("cannot read the file: %w", err)
		}
	}
	return false
}

func (r *reader) peek() byte {
	if len(r.rest) == 0 && r.atEnd() {
		r.refuse("the file ends before its status line is complete")
	}
	return r.rest[0]
}

// skip consumes the next byte if it is b.
func (r *reader) skip(b byte) bool {
	if r.peek() != b {
		return false
	}
	r.rest = r.rest[1:]
	return true
}

// text reads up to the end of the line or one of the stops, but never far.
func (r *reader) text(stops string) string {
	var text []byte
	for b := r.peek(); len(text) < 120 && b != '\n' && b != '\r' && strings.IndexByte(stops, b) < 0; b = r.peek() {
		text, r.rest = append(text, b), r.rest[1:]
	}
	return string(text)
}

// word reads the next field of the line as text.
func (r *reader) word() string {
	if !r.skip(' ') {
		r.refuse("the line ends too soon")
	}
	return r.text(" ")
}

// number reads the next field of the line, which must lie from low to high.
func (r *reader) number(what string, low, high int64) int64 {
	if !r.skip(' ') {
		r.refuse("expected %s, found %q", what, r.peek())
	}
	sign, value, digits := int64(1), uint64(0), 0
	if r.skip('-') {
		sign = -1
	}
	for ; digits < 19 && r.peek()-'0' <= 9; digits++ { // 19 digits fit in 64 bits
		value, r.rest = 10*value+uint64(r.rest[0]-'0'), r.rest[1:]
	}
	if next := r.peek(); digits == 0 || value > math.MaxInt64 || next != ' ' && next != '\n' && next != '\r' {
		r.refuse("%s is not an integer of 64 bits", what)
	}
	signed := sign * int64(value)
	if signed < low || signed > high {
		r.refuse("%s is %d, outside the range %d to %d", what, signed, low, high)
	}
	return signed
}

// index reads a number from 0 to size−1.
func (r *reader) index(what string, size int) int32 {
	return int32(r.number(what, 0, min(int64(size)-1, math.MaxInt32)))
}

// permutation reads each of 0 to size−1 once.
func (r *reader) permutation(what string, size int) []int32 {
	values, seen := make([]int32, size), make([]bool, size)
	for k := range values {
		if values[k] = r.index(what, size); seen[values[k]] {
			r.refuse("%d is listed twice", values[k])
		}
		seen[values[k]] = true
	}
	return values
}

func (r *reader) endLine() {
	if r.skip('\r'); !r.skip('\n') {
		r.refuse("the line goes on after its last field")
	}
	r.line, r.step = r.line+1, ""
	r.poll()
}
