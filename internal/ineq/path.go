package ineq

import (
	"cmp"
	"errors"
	"slices"
)

// Limits of a path cut.
const (
	MaxTeeth = 63
	MaxTop   = 63
)

// A Path cut gives each city a height from 0 to Top, and has an odd number t ≥ 3
// of disjoint teeth, each with a city at either extreme. With βⱼ the widest gap
// between the heights in tooth Tⱼ, every tour satisfies
//
//	Σ |height(u) − height(v)|·x(u,v) + Σⱼ βⱼ·x(δ(Tⱼ)) ≥ (t+1)·Top + 2 Σⱼ βⱼ
//
// (Cornuéjols, Fonlupt and Naddef, 1985). A tour that passes through each tooth
// once crosses each of the Top levels in every tooth, and so at least t+1 times.
// Each further pass pays 2βⱼ and spares at most βⱼ levels two crossings each.
// With Top = 1 it is a comb.
type Path struct {
	Top   int
	Parts []PathPart // by tooth, then by height; unlisted cities have height 0 and no tooth

	gaps []uint8 // β, by tooth; 0 for none
	rhs  int
}

// A PathPart is the cities of one height in one tooth, or in none if Tooth is 0.
type PathPart struct {
	Tooth, Height int
	Cities        Set
}

// NewPath returns the cut with these parts, which it keeps. They need not be valid.
func NewPath(top int, parts []PathPart) *Cut {
	p := &Path{Top: top, Parts: parts, gaps: []uint8{0}}
	hash, name := uint64(top), uint64(0) // a tooth's name does not depend on its number
	for k, part := range parts {
		if k > 0 && part.Tooth == parts[k-1].Tooth && part.Tooth > 0 {
			gap := &p.gaps[len(p.gaps)-1]
			*gap = max(*gap, uint8(part.Height-parts[k-1].Height))
		} else if part.Tooth > 0 {
			p.gaps, hash, name = append(p.gaps, 0), hash+Mix(name), 0
		}
		name += Mix(part.Cities.hash() + uint64(part.Height))
	}
	for _, gap := range p.gaps {
		p.rhs += top + 2*int(gap)
	}
	return &Cut{Path: p, Hash: hash + Mix(name)}
}

// Teeth returns the number of teeth.
func (p *Path) Teeth() int { return len(p.gaps) - 1 }

// Tooth returns the cities of a tooth, counted from 1.
func (p *Path) Tooth(tooth int) Set {
	return p.union(func(part PathPart) bool { return part.Tooth == tooth })
}

// Handle returns the cities of at least that height.
func (p *Path) Handle(height int) Set {
	return p.union(func(part PathPart) bool { return part.Height >= height })
}

func (p *Path) union(wanted func(PathPart) bool) (union Set) {
	for _, part := range p.Parts {
		if wanted(part) {
			union = union.Union(part.Cities)
		}
	}
	return union
}

// Label returns the label of a part's cities.
func (p *Path) Label(part PathPart) Label {
	return PathLabel(part.Tooth, int(p.gaps[part.Tooth]), part.Height)
}

// PathLabel returns the label of a city at some height in a tooth with that gap β.
func PathLabel(tooth, gap, height int) Label {
	return Label{A: uint64(height), B: uint64(tooth<<8 | gap)}
}

// Place undoes PathLabel.
func (l Label) Place() (tooth, gap, height int) { return int(l.B >> 8), int(l.B & 0xff), int(l.A) }

// PathCoefficient returns a path cut's coefficient on an edge whose ends have these labels.
func PathCoefficient(u, v Label) int {
	climb := int(max(u.A, v.A) - min(u.A, v.A))
	if u.B != v.B {
		return climb + int(u.B&0xff+v.B&0xff)
	}
	return climb
}

func (p *Path) check(n int) error {
	if teeth := p.Teeth(); p.Top < 1 || p.Top > MaxTop || teeth < 3 || teeth > MaxTeeth || teeth%2 == 0 {
		return errors.New("the top or the number of teeth is out of range")
	}
	var spans []Span
	last := PathPart{} // stands for the unlisted cities
	for _, part := range p.Parts {
		climbs := part.Tooth == last.Tooth && part.Height > last.Height && part.Height <= p.Top
		begins := part.Tooth == last.Tooth+1 && part.Height == 0 && (last.Tooth == 0 || last.Height == p.Top)
		if !climbs && !begins || len(part.Cities) == 0 || !part.Cities.wellFormed(n) {
			return errors.New("a part is empty or out of order")
		}
		spans, last = append(spans, part.Cities...), part
	}
	if last.Height != p.Top {
		return errors.New("a tooth does not reach the top")
	}
	slices.SortFunc(spans, func(a, b Span) int { return cmp.Compare(a.Lo, b.Lo) })
	for k := 1; k < len(spans); k++ {
		if spans[k].Lo < spans[k-1].Hi {
			return errors.New("the parts overlap")
		}
	}
	return nil
}
