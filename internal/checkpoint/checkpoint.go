// Package checkpoint reads and writes the saved state of an exact search, in the
// format of docs/checkpoints.md. The state speaks of cities, edges, sets and
// branches, and never of the simplex.
package checkpoint

import (
	"errors"
	"fmt"

	"github.com/tourcut/tourcut/internal/ineq"
)

// A Search is everything needed to go on. Cities in Cuts, States and Nodes are
// positions in Order.
type Search struct {
	Fingerprint [32]byte
	Tour        []int32 // the best tour of the problem, if any
	Order       []int32 // empty if the search had not begun
	Solved      int64   // the number of nodes finished
	NextNode    int64   // the number that the next new node gets
	NextCut     int64   // and that of the next cut in the certificate
	Cuts        []Cut
	Pool        []int // indices into Cuts
	States      []State
	Nodes       []Node // the open ones
	Journal     []byte // the certificate's steps so far, as gzip members
}

// A Cut comes with its number in the certificate, or −1 if it has none yet.
type Cut struct {
	*ineq.Cut
	Number int64
}

// An Edge joins two cities, with U < V.
type Edge struct{ U, V int32 }

// A State lists what is known of a subproblem. Each list of edges is sorted.
type State struct {
	// Complete says that an edge in no list is free; otherwise it is dead.
	Complete            bool
	Core                []Edge // free, and worth having in the LP
	Spare, Forced, Dead []Edge
	Rows                []Row
}

// A Row is a cut that a subproblem uses.
type Row struct {
	Cut   int // index into Cuts
	Sense int // 0: the cut itself; for a subtour's set, 1: crossed twice, 2: four times or more
}

// The kinds of decision that a node adds to its state.
const (
	NoDecision = iota
	EdgeUnused
	EdgeUsed
	SetCrossedTwice
	SetCrossedMore
)

// A Node is an open subproblem: a state and perhaps one more decision.
type Node struct {
	Number, Bound int64
	Depth, State  int
	Decision      int
	Edge          Edge // for EdgeUnused and EdgeUsed
	Set           int  // for the other two: index into Cuts
}

// check makes sure that every index is in range and every cut is valid.
func (s *Search) check() error {
	n := len(s.Order)
	if !isPermutation(s.Order) || !isPermutation(s.Tour) {
		return errors.New("a list of cities is no permutation")
	}
	for k, cut := range s.Cuts {
		if err := cut.Check(n); err != nil {
			return fmt.Errorf("cut %d: %w", k, err)
		}
	}
	isCut := func(k int) bool { return k >= 0 && k < len(s.Cuts) }
	isSet := func(k int) bool { return isCut(k) && s.Cuts[k].IsSubtour() }
	ok := true
	for _, k := range s.Pool {
		ok = ok && isCut(k)
	}
	listed := make([]map[Edge]bool, len(s.States)) // by state: its edges that nodes decide
	for _, node := range s.Nodes {
		if node.State < 0 || node.State >= len(s.States) || node.Decision < 0 || node.Decision > SetCrossedMore {
			return fmt.Errorf("node %d is malformed", node.Number)
		}
		ok = ok && (node.Decision < SetCrossedTwice || isSet(node.Set))
		if node.Decision == EdgeUnused || node.Decision == EdgeUsed {
			if listed[node.State] == nil {
				listed[node.State] = map[Edge]bool{}
			}
			listed[node.State][node.Edge] = true
		}
	}
	for k, state := range s.States {
		for _, row := range state.Rows {
			ok = ok && (row.Sense == 0 && isCut(row.Cut) || (row.Sense == 1 || row.Sense == 2) && isSet(row.Cut))
		}
		seen := map[Edge]bool{}
		for _, edges := range [][]Edge{state.Core, state.Spare, state.Forced, state.Dead} {
			for _, e := range edges {
				ok = ok && 0 <= e.U && e.U < e.V && int(e.V) < n && !seen[e]
				seen[e] = true
			}
		}
		for _, e := range state.Core {
			delete(listed[k], e)
		}
		ok = ok && len(listed[k]) == 0
	}
	if !ok {
		return errors.New("it refers to an edge or cut that it does not hold")
	}
	return nil
}

func isPermutation(list []int32) bool {
	seen := make([]bool, len(list))
	for _, v := range list {
		if v < 0 || int(v) >= len(list) || seen[v] {
			return false
		}
		seen[v] = true
	}
	return true
}
