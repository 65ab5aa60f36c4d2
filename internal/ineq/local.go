package ineq

import (
	"errors"
	"slices"
)

// MaxParts is the most parts that a local cut may list. Checking one takes time
// exponential in their number.
const MaxParts = 16

// A Table weighs the pairs of parts of a local cut. Part 0 is all unlisted cities.
type Table [MaxParts + 1][MaxParts + 1]uint8

// A Local cut splits the cities into a few parts and gives each edge the weight
// of its ends' parts (Applegate, Bixby, Chvátal and Cook, 2001). If the weights
// are a metric, a tour can be shortcut to a cycle through the parts, so it weighs
// at least as much as the lightest such cycle.
type Local struct {
	Parts   []Set // parts 1 and up
	Weights *Table
	Least   int // the right-hand side
}

// NewLocal returns the cut with these parts and weights, which it keeps.
func NewLocal(l Local) *Cut {
	var names [MaxParts + 1]uint64
	hash := uint64(l.Least)
	for i, part := range l.Parts {
		names[i+1] = part.hash()
		for j, name := range names[:i+1] {
			hash += Mix(name+names[i+1]) * uint64(l.Weights[i+1][j])
		}
	}
	return &Cut{Local: &l, Hash: hash}
}

// PartLabel returns the label of the cities in a part of a local cut.
func PartLabel(part int) Label { return Label{A: uint64(part)} }

func (l *Local) check(n int) error {
	k := len(l.Parts)
	if k < 2 || k > MaxParts {
		return errors.New("the number of parts is out of range")
	}
	var all Set
	for _, part := range l.Parts {
		if len(part) == 0 || !part.wellFormed(n) || part.meets(all) {
			return errors.New("the parts are empty or overlap")
		}
		all = all.Union(part)
	}
	if all.Size() == n {
		return errors.New("the parts leave no city out")
	}
	w := l.Weights
	for i := range k + 1 {
		for j := range k + 1 {
			for via := range k + 1 {
				if w[i][i] != 0 || w[i][j] != w[j][i] || int(w[i][j]) > int(w[i][via])+int(w[via][j]) {
					return errors.New("the weights are no metric")
				}
			}
		}
	}
	if l.Least < 0 || l.hasCycleBelow(l.Least) {
		return errors.New("a cycle through the parts is lighter than the right-hand side")
	}
	return nil
}

// hasCycleBelow is Held and Karp's dynamic program over paths from part 0.
func (l *Local) hasCycleBelow(limit int) bool {
	k, w := len(l.Parts), l.Weights
	const none = 1 << 14
	best := slices.Repeat([]uint16{none}, k<<k)
	for last := range k {
		best[k<<last+last] = uint16(w[0][last+1])
	}
	for set := range 1 << k {
		for last, weight := range best[set*k : (set+1)*k] {
			if weight == none || int(weight)+int(w[last+1][0]) >= limit {
				continue
			}
			if set == 1<<k-1 {
				return true
			}
			for next := range k {
				if at := (set|1<<next)*k + next; set>>next&1 == 0 {
					best[at] = min(best[at], weight+uint16(w[last+1][next+1]))
				}
			}
		}
	}
	return false
}
