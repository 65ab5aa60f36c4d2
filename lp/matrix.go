package lp

import (
	"slices"

	"github.com/tourcut/tourcut/lp/internal/lu"
)

// matrix holds the scaled coefficients by row and by column.
//
// Changes of shape edit only the rows; index then rebuilds the rest. Each row
// lists its priced columns first, so that a pivot row never visits basic or
// fixed ones, and links between the two copies move a column across that
// divide without a search.
type matrix struct {
	rows             lu.Sparse
	cols             lu.Sparse // followed by the logical columns, −I
	pricedEnd        []int32   // by row: the end of its priced entries
	priced           []bool    // by column
	rowLink, colLink []int32   // by entry: its place in the other copy
	indexed          bool
}

// index rebuilds the columns and the links for n columns, of which those with
// a direction are priced.
func (a *matrix) index(n int, direction []float64) {
	m, entries := len(a.rows.Start)-1, len(a.rows.Index)
	a.priced = resized(a.priced, n)
	for j := range a.priced {
		a.priced[j] = direction[j] != 0
	}
	start := zeroed(a.cols.Start, n+m+2)
	for _, j := range a.rows.Index {
		start[j+2]++
	}
	for j := 2; j < n+2; j++ {
		start[j] += start[j-1]
	}
	a.pricedEnd = resized(a.pricedEnd, m)
	a.rowLink, a.colLink = resized(a.rowLink, entries), resized(a.colLink, entries)
	index, value := resized(a.cols.Index, entries+m), resized(a.cols.Value, entries+m)
	for i := range m {
		a.partition(i)
		for e := a.rows.Start[i]; e < a.rows.Start[i+1]; e++ {
			next := &start[a.rows.Index[e]+1]
			at := *next
			*next++
			index[at], value[at] = int32(i), a.rows.Value[e]
			a.rowLink[e], a.colLink[at] = at, e
		}
		index[entries+i], value[entries+i] = int32(i), -1
		start[n+i+1] = int32(entries + i + 1)
	}
	a.cols = lu.Sparse{Start: start[:n+m+1], Index: index, Value: value}
	a.indexed = true
}

// partition moves the priced entries of row i to its front.
func (a *matrix) partition(i int) {
	index, value := a.rows.Vector(i)
	end := 0
	for e, j := range index {
		if a.priced[j] {
			index[e], index[end] = index[end], j
			value[e], value[end] = value[end], value[e]
			end++
		}
	}
	a.pricedEnd[i] = a.rows.Start[i] + int32(end)
}

// setPriced moves column j to the given side of each of its rows.
func (a *matrix) setPriced(j int, priced bool) {
	if j >= len(a.priced) || a.priced[j] == priced {
		return
	}
	a.priced[j] = priced
	index, value := a.rows.Index, a.rows.Value
	for at := a.cols.Start[j]; at < a.cols.Start[j+1]; at++ {
		end := &a.pricedEnd[a.cols.Index[at]]
		from, to := a.colLink[at], *end
		if priced {
			*end++
		} else {
			*end--
			to--
		}
		other := a.rowLink[to]
		index[from], index[to] = index[to], index[from]
		value[from], value[to] = value[to], value[from]
		a.rowLink[from], a.rowLink[to] = other, at
		a.colLink[other], a.colLink[at] = from, to
	}
}

// appendColumns adds the given columns, numbered from first. It uses count, by
// row, as scratch.
func (a *matrix) appendColumns(cols *lu.Sparse, first int, count []int32) {
	for _, i := range cols.Index {
		count[i]++
	}
	r := &a.rows
	shift := int32(len(cols.Index))
	total := len(r.Index) + len(cols.Index)
	r.Index, r.Value = resized(r.Index, total), resized(r.Value, total)
	for i := len(count) - 1; i >= 0; i-- {
		from, to := r.Start[i], r.Start[i+1]
		r.Start[i+1] += shift
		shift -= count[i]
		copy(r.Index[from+shift:], r.Index[from:to])
		copy(r.Value[from+shift:], r.Value[from:to])
		count[i] = to + shift
	}
	for k := range len(cols.Start) - 1 {
		index, value := cols.Vector(k)
		for e, i := range index {
			r.Index[count[i]], r.Value[count[i]] = int32(first+k), value[e]
			count[i]++
		}
	}
	a.indexed = false
}

func (a *matrix) deleteRows(drop []bool) {
	r := &a.rows
	kept, from := 0, int32(0)
	for i, dropped := range drop {
		to := r.Start[i+1]
		if !dropped {
			at := r.Start[kept]
			if at != from {
				copy(r.Index[at:], r.Index[from:to])
				copy(r.Value[at:], r.Value[from:to])
			}
			kept++
			r.Start[kept] = at + to - from
		}
		from = to
	}
	r.Truncate(kept)
	a.indexed = false
}

// renumberColumns gives each column its new number, or deletes it for −1.
func (a *matrix) renumberColumns(number []int32) {
	r := &a.rows
	var from, kept int32
	for i, to := range r.Start {
		for ; from < to; from++ {
			j := number[r.Index[from]]
			r.Index[kept], r.Value[kept] = j, r.Value[from]
			kept += 1 + j>>31
		}
		r.Start[i] = kept
	}
	r.Truncate(len(r.Start) - 1)
	a.indexed = false
}

func (a *matrix) copyFrom(b *matrix) {
	a.rows.CopyFrom(&b.rows)
	if a.indexed = b.indexed; a.indexed {
		a.cols.CopyFrom(&b.cols)
		assign(&a.pricedEnd, b.pricedEnd)
		assign(&a.priced, b.priced)
		assign(&a.rowLink, b.rowLink)
		assign(&a.colLink, b.colLink)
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
