package separate

import (
	"slices"

	"github.com/tourcut/tourcut/internal/ineq"
)

// revisitPath is Revisit for one path cut.
func (f *Finder) revisitPath(dst []Violated, s *Support, cut *ineq.Cut, maxSlack float64) []Violated {
	f.Paint(cut, s.cities.n)
	f.Work += int64(20*len(f.Touched) + 100)
	top := cut.Path.Top
	switch by := float64(cut.RHS()) - leftSide(&s.cities, &f.Canvas); {
	case by > minParityViolation*float64(top):
		return append(dst, Violated{Cut: cut, By: by})
	case by > -maxSlack*float64(top):
		return f.appendPath(dst, &s.cities, top, cut.Path.Teeth())
	}
	return dst
}

// appendPath moves cities between the teeth and heights of the draft, a path cut
// on the cities, while that lowers its left side and widens no gap. It appends
// it if it is violated.
func (f *Finder) appendPath(dst []Violated, g *graph, top, teeth int) []Violated {
	f.IsPath = true
	members := f.stretcher.members[:teeth+1]
	clear(members)
	count := func(l ineq.Label, by int32) {
		tooth, _, height := l.Place()
		members[tooth][height] += by
	}
	for _, v := range f.Touched {
		count(f.Label[v], 1)
	}
	f.tighten(g, func(v int32) (ineq.Label, float64) { return f.bestPlace(g, v) }, func(v int32, l ineq.Label) {
		count(f.Label[v], -1)
		count(l, 1)
	})
	rhs := top * (teeth + 1)
	var seen uint64
	for _, v := range f.Touched {
		if tooth, gap, _ := f.Label[v].Place(); seen>>tooth&1 == 0 {
			seen, rhs = seen|1<<tooth, rhs+2*gap
		}
	}
	f.Work += int64(30 * len(f.Touched))
	if float64(rhs)-leftSide(g, &f.Canvas) < minParityViolation*float64(top) {
		return dst
	}
	// Moves may have narrowed a gap, which only adds to the violation.
	cut := ineq.NewPath(top, f.pathParts())
	f.Paint(cut, g.n)
	return append(dst, Violated{Cut: cut, By: float64(cut.RHS()) - leftSide(g, &f.Canvas)})
}

// bestPlace is bestMove for a path cut: v may take a neighbour's tooth, its height
// or both, unless it is the last city at its height in a tooth.
func (f *Finder) bestPlace(g *graph, v int32) (best ineq.Label, saving float64) {
	own, out, agreeing := f.Label[v], g.out(v), 0.0
	for _, a := range out {
		if f.Label[a.to] == own {
			agreeing += a.x
		}
	}
	// A city that agrees with half its weight can at best drift, and would do so
	// down whole paths of 1-edges.
	saving = -1
	if tooth, _, height := own.Place(); agreeing > 1-tieTol || tooth > 0 && f.stretcher.members[tooth][height] == 1 {
		return own, saving
	}
	try := func(l ineq.Label) {
		gain := 0.0
		for _, a := range out {
			gain += a.x * float64(ineq.PathCoefficient(own, f.Label[a.to])-ineq.PathCoefficient(l, f.Label[a.to]))
		}
		if gain > saving+tieTol {
			best, saving = l, gain
		}
	}
	for _, a := range out {
		l := f.Label[a.to]
		if l != own {
			try(l)
		}
		if l.A != own.A && l.B != own.B {
			try(ineq.Label{A: l.A, B: own.B})
			try(ineq.Label{A: own.A, B: l.B})
		}
	}
	return best, saving
}

// pathParts sorts the draft's cities into the parts of a path cut.
func (f *Finder) pathParts() (parts []ineq.PathPart) {
	keys := make([]uint64, len(f.Touched))
	for k, v := range f.Touched {
		tooth, _, height := f.Label[v].Place()
		keys[k] = uint64(tooth)<<40 | uint64(height)<<32 | uint64(v)
	}
	slices.Sort(keys)
	f.Work += int64(80*len(keys) + 500)
	for k, key := range keys {
		if k == 0 || key>>32 != keys[k-1]>>32 {
			parts = append(parts, ineq.PathPart{Tooth: int(key >> 40), Height: int(key >> 32 & 0xff)})
		}
		last := &parts[len(parts)-1].Cities
		*last = last.Append(ineq.Span{Lo: int32(key), Hi: int32(key) + 1})
	}
	return parts
}
