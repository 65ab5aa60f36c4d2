package ineq

import (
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
	local := func(least int, far uint8, parts ...Set) *Cut {
		return NewLocal(Local{parts, &Table{{0, 1, far}, {1, 0, 1}, {far, 1, 0}}, least})
	}
	require.NoError(t, New(set(0, 1, 2), teeth).Check(6))
	require.NoError(t, local(4, 2, set(0), set(1)).Check(6))
	for name, cut := range map[string]*Cut{
		"empty subtour":     New(nil, nil),
		"whole subtour":     New(Set{{0, 6}}, nil),
		"out of range":      New(set(6), nil),
		"even":              New(set(0, 1, 2), teeth[:2]),
		"overlap":           New(set(0), []Domino{{set(0, 1), set(1, 2)}}),
		"no rest":           New(set(0), []Domino{{Set{{0, 3}}, Set{{3, 6}}}}),
		"too high":          local(5, 2, set(0), set(1)),
		"no metric":         local(4, 3, set(0), set(1)),
		"overlapping parts": local(4, 2, set(0, 1), set(1)),
	} {
		require.Error(t, cut.Check(6), name)
	}
}
