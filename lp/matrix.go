package lp

import (
	"slices"

	"github.com/tourcut/tourcut/lp/internal/lu"
)

// matrix holds the scaled coefficients by row and by column. Changes of shape
// edit only the rows; index then rebuilds the columns.
type matrix struct {
	rows    lu.Sparse
	cols    lu.Sparse // followed by the columns of −I
	indexed bool
}

func (a *matrix) index(n, m int) {
	a.cols.Transpose(a.rows.Entries, n)
	for i := range m {
		a.cols.Push(int32(i), -1)
		a.cols.Close()
	}
	a.indexed = true
}

// appendColumns adds the given columns, numbered from first. It needs count, by
// row, to be zero, and uses it up.
func (a *matrix) appendColumns(cols []lu.Entry, first int, count []int32) {
	for _, e := range cols {
		count[e.At]++
	}
	r, shift := &a.rows, int32(len(cols))
	r.Entries = resized(r.Entries, len(r.Entries)+len(cols))
	for i := len(count) - 1; shift > 0; i-- {
		from, to := r.Start[i], r.Start[i+1]
		r.Start[i+1] += shift
		shift -= count[i]
		copy(r.Entries[from+shift:], r.Entries[from:to])
		count[i] = to + shift
	}
	for _, e := range cols {
		r.Entries[count[e.At]] = lu.Entry{Of: e.At, At: int32(first) + e.Of, Value: e.Value}
		count[e.At]++
	}
}

// renumberRows gives each row its new number below m, or deletes it for −1.
func (a *matrix) renumberRows(number []int32, m int) {
	entries, kept := a.rows.Entries, int32(0)
	for _, e := range entries {
		e.Of = number[e.Of]
		entries[kept] = e
		kept += 1 + e.Of>>31
	}
	a.rows.Entries = entries[:kept]
	a.rows.Recount(m)
}

// renumberColumns gives each column its new number, or deletes it for −1.
func (a *matrix) renumberColumns(number []int32) {
	entries, kept := a.rows.Entries, int32(0)
	for _, e := range entries {
		e.At = number[e.At]
		entries[kept] = e
		kept += 1 + e.At>>31
	}
	a.rows.Entries = entries[:kept]
	a.rows.Recount(len(a.rows.Start) - 1)
}

func (a *matrix) copyFrom(b *matrix) {
	a.rows.CopyFrom(&b.rows)
	if a.indexed = b.indexed; a.indexed {
		a.cols.CopyFrom(&b.cols)
	}
}

// addScaled adds scale times a sparse vector to dst.
func addScaled(dst []float64, entries []lu.Entry, scale float64) {
	for _, e := range entries {
		dst[e.At] += scale * e.Value
	}
}

// resized returns s with length n. It keeps what s held, up to its capacity.
func resized[T any](s []T, n int) []T {
	if n > cap(s) {
		s = slices.Grow(s[:cap(s)], n+n/4-cap(s))
	}
	return s[:n]
}

func zeroed[T any](s []T, n int) []T {
	s = resized(s, n)
	clear(s)
	return s
}

func assign[T any](dst *[]T, src []T) { *dst = append((*dst)[:0], src...) }
