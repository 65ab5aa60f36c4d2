package ineq

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func set(cities ...int32) Set { return SetOf(cities) }

func TestSetOperations(t *testing.T) {
	s := set(4, 0, 1, 5, 7)
	require.Equal(t, Set{{0, 2}, {4, 6}, {7, 8}}, s)
	require.Equal(t, []int32{2, 3, 6}, s.Smaller(8).Cities())
	require.Equal(t, Set{{0, 9}}, s.Union(s.Complement(9)))
}

func TestCheckRefusesWhatATourCouldViolate(t *testing.T) {
	teeth := []Domino{{set(0), set(3)}, {set(1), set(4)}, {set(2), set(5)}}
	// path lists tooth, height and city for each part.
	path := func(top int, fields ...int) *Cut {
		var parts []PathPart
		for f := range slices.Chunk(fields, 3) {
			parts = append(parts, PathPart{f[0], f[1], set(int32(f[2]))})
		}
		return NewPath(top, parts)
	}
	require.NoError(t, New(set(0, 1, 2), teeth).Check(6))
	stretched := path(2, 0, 2, 7, 1, 0, 0, 1, 1, 6, 1, 2, 3, 2, 0, 1, 2, 2, 4, 3, 0, 2, 3, 2, 5)
	require.NoError(t, stretched.Check(8))
	require.Equal(t, 4*2+2*(1+2+2), stretched.RHS())
	require.Equal(t, []int32{3, 4, 5, 7}, stretched.Path.Handle(2).Cities())
	require.Equal(t, []int32{0, 3, 6}, stretched.Path.Tooth(1).Cities())
	for name, cut := range map[string]*Cut{
		"empty subtour":     New(nil, nil),
		"whole subtour":     New(Set{{0, 6}}, nil),
		"out of range":      New(set(6), nil),
		"even":              New(set(0, 1, 2), teeth[:2]),
		"overlap":           New(set(0), []Domino{{set(0, 1), set(1, 2)}}),
		"no rest":           New(set(0), []Domino{{Set{{0, 3}}, Set{{3, 6}}}}),
		"two teeth":         path(1, 1, 0, 0, 1, 1, 3, 2, 0, 1, 2, 1, 4),
		"no top":            path(2, 1, 0, 0, 1, 1, 3, 2, 0, 1, 2, 2, 4, 3, 0, 2, 3, 2, 5),
		"no last top":       path(2, 1, 0, 0, 1, 2, 3, 2, 0, 1, 2, 2, 4, 3, 0, 2, 3, 1, 5),
		"no foot":           path(2, 1, 1, 0, 1, 2, 3, 2, 0, 1, 2, 2, 4, 3, 0, 2, 3, 2, 5),
		"missing tooth":     path(1, 1, 0, 0, 1, 1, 3, 2, 0, 1, 2, 1, 4, 4, 0, 2, 4, 1, 5),
		"overlapping parts": path(1, 1, 0, 0, 1, 1, 3, 2, 0, 1, 2, 1, 4, 3, 0, 2, 3, 1, 4),
	} {
		require.Error(t, cut.Check(6), name)
	}
}
