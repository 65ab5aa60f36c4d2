package checkpoint

import (
	"bytes"
	"crypto/sha256"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/internal/ineq"
)

func sample() *Search {
	set := func(cities ...int32) ineq.Set { return ineq.SetOf(cities) }
	return &Search{
		Fingerprint: [32]byte{7}, Tour: []int32{0, 2, 1, 3, 5, 4}, Order: []int32{5, 4, 3, 2, 1, 0},
		Solved: 1, NextNode: 3, NextCut: 1, Pool: []int{1, 2}, Journal: []byte("steps"),
		Cuts: []Cut{
			{ineq.New(set(0, 2), nil), 0},
			{ineq.New(set(0, 1, 2), []ineq.Domino{{A: set(0), B: set(3)}}), -1},
			{ineq.NewPath(2, []ineq.PathPart{
				{Tooth: 1, Cities: set(0)}, {Tooth: 1, Height: 2, Cities: set(3)},
				{Tooth: 2, Cities: set(1)}, {Tooth: 2, Height: 2, Cities: set(4)},
				{Tooth: 3, Cities: set(2)}, {Tooth: 3, Height: 2, Cities: set(5)},
			}), -1},
		},
		States: []State{{Complete: true, Core: []Edge{{0, 1}, {0, 4}, {2, 3}}, Forced: []Edge{{4, 5}}, Rows: []Row{{0, 2}, {2, 0}}}},
		Nodes:  []Node{{Number: 1, Bound: -5, Depth: 1, Decision: EdgeUsed, Edge: Edge{0, 4}}, {Number: 2, Decision: SetCrossedTwice}},
	}
}

func encode(t testing.TB, s *Search) []byte {
	var data bytes.Buffer
	require.NoError(t, s.Write(&data))
	return data.Bytes()
}

func TestRoundTrip(t *testing.T) {
	parsed, err := Parse(encode(t, sample()))
	require.NoError(t, err)
	require.Equal(t, sample(), parsed)
}

func TestNonsenseIsRefusedDespiteItsChecksum(t *testing.T) {
	for name, spoil := range map[string]func(*Search){
		"order":    func(s *Search) { s.Order[0] = 4 },
		"cut":      func(s *Search) { s.Cuts[2].Path.Top++ },
		"pool":     func(s *Search) { s.Pool[0] = 3 },
		"edge":     func(s *Search) { s.States[0].Forced[0].V = 6 },
		"repeat":   func(s *Search) { s.States[0].Forced[0] = Edge{0, 1} },
		"sense":    func(s *Search) { s.States[0].Rows[1].Sense = 1 },
		"decision": func(s *Search) { s.Nodes[0].Edge = Edge{1, 2} },
		"state":    func(s *Search) { s.Nodes[1].State = 1 },
	} {
		s := sample()
		spoil(s)
		_, err := Parse(encode(t, s))
		require.ErrorContains(t, err, "damaged", name)
	}
}

// FuzzParse mends the checksum, so that the fields behind it are reached.
func FuzzParse(f *testing.F) {
	data := encode(f, sample())
	f.Add(data[:len(data)-sha256.Size])
	f.Fuzz(func(t *testing.T, body []byte) {
		digest := sha256.Sum256(body)
		if s, err := Parse(append(bytes.Clone(body), digest[:]...)); err == nil {
			again, err := Parse(encode(t, s))
			require.NoError(t, err)
			require.Equal(t, s, again)
		}
	})
}
