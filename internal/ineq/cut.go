// Package ineq represents the inequalities of the exact solver.
//
// Write δ(S) for the edges with one end in S and E(A:B) for those between A
// and B. A domino is a pair A, B of disjoint non-empty sets that leave out some
// city. For an odd number p of dominoes and any set H, the handle, every tour
// satisfies the domino-parity inequality (Letchford, 2000)
//
//	Σⱼ [x(δ(Aⱼ ∪ Bⱼ)) + x(E(Aⱼ:Bⱼ))] + x(F) ≥ 3p + 1,
//
// where F holds the edges that lie in an odd number of δ(H), E(A₁:B₁), …,
// E(Aₚ:Bₚ). Each bracket is at least 3 and the left side is even. Blossoms and
// combs are special cases, and with no domino the same left side gives the
// subtour inequality x(δ(H)) ≥ 2. So one form serves every cut, and its sets
// are the whole witness of its validity.
package ineq

import (
	"errors"
	"math/bits"
	"slices"
)

// MaxDominoes is the most that a cut may have; it lets a Label fit two words.
const MaxDominoes = 63

// A Domino is a pair of disjoint non-empty sets whose union is not everything.
type Domino struct{ A, B Set }

// A Cut is a subtour or domino-parity inequality. It is immutable.
type Cut struct {
	Handle   Set
	Dominoes []Domino
	Hash     uint64 // the same for any order of the dominoes and of their halves
}

// New returns the cut with these sets, which it keeps.
func New(handle Set, dominoes []Domino) *Cut {
	hash := handle.hash()
	for _, d := range dominoes {
		hash += mix(d.A.hash() + d.B.hash())
	}
	return &Cut{Handle: handle, Dominoes: dominoes, Hash: hash}
}

// RHS returns the right-hand side.
func (c *Cut) RHS() int { return RHS(len(c.Dominoes)) }

// RHS returns the right-hand side of a cut with that many dominoes.
func RHS(dominoes int) int {
	if dominoes == 0 {
		return 2
	}
	return 3*dominoes + 1
}

// Check returns an error unless every tour of n cities must satisfy c.
func (c *Cut) Check(n int) error {
	p := len(c.Dominoes)
	switch size := c.Handle.Size(); {
	case !c.Handle.wellFormed(n):
		return errors.New("the handle is malformed")
	case p == 0 && (size == 0 || size == n):
		return errors.New("the subtour's set is empty or everything")
	case p > MaxDominoes || p > 0 && p%2 == 0:
		return errors.New("the number of dominoes is even or too large")
	}
	for _, d := range c.Dominoes {
		if !d.A.wellFormed(n) || !d.B.wellFormed(n) || len(d.A) == 0 || len(d.B) == 0 ||
			d.A.Size()+d.B.Size() >= n || d.A.meets(d.B) {
			return errors.New("a domino does not split the cities in three")
		}
	}
	return nil
}

// A Label says which sets of a cut hold a city: bit j of A or B for a half of
// domino j, and HandleBit of both for the handle.
type Label struct{ A, B uint64 }

// HandleBit marks the handle in both words of a Label.
const HandleBit uint64 = 1 << MaxDominoes

// Coefficient returns a cut's coefficient on an edge whose ends have these labels.
func Coefficient(u, v Label) int {
	a, b := u.A^v.A, u.B^v.B
	return bits.OnesCount64((a|b)<<1) + bits.OnesCount64(a&b)&1
}

// Depth counts the sets H and Aⱼ ∪ Bⱼ that hold the city. An edge's coefficient
// never exceeds the sum of its ends' depths, and equals it if one is zero.
func (l Label) Depth() int { return bits.OnesCount64(l.A | l.B) }

// A Canvas spreads one cut over the cities, so that coefficients cost O(1).
type Canvas struct {
	Label   []Label // by city; zero outside Touched
	Touched []int32
}

// Reset blanks the canvas and makes room for n cities.
func (c *Canvas) Reset(n int) {
	for _, v := range c.Touched {
		c.Label[v] = Label{}
	}
	c.Touched = c.Touched[:0]
	if len(c.Label) < n {
		c.Label = make([]Label, n)
	}
}

// Paint replaces the canvas's contents by a cut on n cities.
func (c *Canvas) Paint(cut *Cut, n int) {
	c.Reset(n)
	c.addSet(cut.Handle, Label{HandleBit, HandleBit})
	for j, d := range cut.Dominoes {
		c.addSet(d.A, Label{A: 1 << j})
		c.addSet(d.B, Label{B: 1 << j})
	}
}

func (c *Canvas) addSet(s Set, l Label) {
	for _, span := range s {
		c.Add(span.Lo, span.Hi, l)
	}
}

// Add sets the bits of l, which is not zero, on cities lo to hi−1.
func (c *Canvas) Add(lo, hi int32, l Label) {
	labels := c.Label[lo:hi]
	for k, old := range labels {
		if old.A|old.B == 0 {
			c.Touched = append(c.Touched, lo+int32(k))
		}
		labels[k] = Label{old.A | l.A, old.B | l.B}
	}
}

// Equal reports whether two cuts list the same sets in the same order.
func (c *Cut) Equal(d *Cut) bool {
	return slices.Equal(c.Handle, d.Handle) && slices.EqualFunc(c.Dominoes, d.Dominoes, func(a, b Domino) bool {
		return slices.Equal(a.A, b.A) && slices.Equal(a.B, b.B)
	})
}
