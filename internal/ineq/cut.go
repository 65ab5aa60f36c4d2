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
// subtour inequality x(δ(H)) ≥ 2. Its sets are the whole witness of
// its validity. The one other form is the [Path] cut.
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

// A Cut is a subtour, domino-parity or path inequality. It is immutable.
type Cut struct {
	Handle   Set
	Dominoes []Domino
	Path     *Path  // if not nil, in place of the handle and dominoes
	Hash     uint64 // the same for any order of the dominoes and of their halves
}

// New returns the cut with these sets, which it keeps.
func New(handle Set, dominoes []Domino) *Cut {
	hash := handle.hash()
	for _, d := range dominoes {
		hash += Mix(d.A.hash() + d.B.hash())
	}
	return &Cut{Handle: handle, Dominoes: dominoes, Hash: hash}
}

// RHS returns the right-hand side.
func (c *Cut) RHS() int {
	if c.Path != nil {
		return c.Path.rhs
	}
	return RHS(len(c.Dominoes))
}

// IsSubtour reports whether c is x(δ(Handle)) ≥ 2.
func (c *Cut) IsSubtour() bool { return len(c.Dominoes) == 0 && c.Path == nil }

// Coefficient returns c's coefficient on an edge whose ends have these labels.
func (c *Cut) Coefficient(u, v Label) int {
	if c.Path != nil {
		return PathCoefficient(u, v)
	}
	return Coefficient(u, v)
}

// RHS returns the right-hand side of a cut with that many dominoes.
func RHS(dominoes int) int {
	if dominoes == 0 {
		return 2
	}
	return 3*dominoes + 1
}

// Check returns an error unless every tour of n cities must satisfy c.
func (c *Cut) Check(n int) error {
	if c.Path != nil {
		return c.Path.check(n)
	}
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
// domino j, and HandleBit of both for the handle. For a path cut see [PathLabel].
type Label struct{ A, B uint64 }

// HandleBit marks the handle in both words of a Label.
const HandleBit uint64 = 1 << MaxDominoes

// Coefficient returns a subtour's or domino-parity cut's coefficient on an edge whose ends have these labels.
func Coefficient(u, v Label) int {
	a, b := u.A^v.A, u.B^v.B
	return bits.OnesCount64((a|b)<<1) + bits.OnesCount64(a&b)&1
}

// SameSubtour reports whether two cuts are the subtour inequality of one set.
func SameSubtour(c, d *Cut) bool {
	return c.IsSubtour() && d.IsSubtour() && slices.Equal(c.Handle, d.Handle)
}
