package ineq

import "slices"

// A Span is the cities Lo to Hi−1.
type Span struct{ Lo, Hi int32 }

// A Set of cities is a list of increasing spans that do not touch. With cities
// numbered along a good tour, the sets that matter have few spans.
type Set []Span

// SetOf returns the set of the given distinct cities, which it sorts.
func SetOf(cities []int32) Set {
	slices.Sort(cities)
	var s Set
	for _, v := range cities {
		s = s.Append(Span{v, v + 1})
	}
	return s
}

// Append adds a span that lies after all of s.
func (s Set) Append(span Span) Set {
	if last := len(s) - 1; last >= 0 && s[last].Hi == span.Lo {
		s[last].Hi = span.Hi
		return s
	}
	return append(s, span)
}

// Size returns the number of cities.
func (s Set) Size() int {
	size := 0
	for _, span := range s {
		size += int(span.Hi - span.Lo)
	}
	return size
}

// Cities lists the members in increasing order.
func (s Set) Cities() []int32 {
	cities := make([]int32, 0, s.Size())
	for _, span := range s {
		for v := span.Lo; v < span.Hi; v++ {
			cities = append(cities, v)
		}
	}
	return cities
}

// Complement returns the cities below n that are not in s.
func (s Set) Complement(n int) Set {
	rest := make(Set, 0, len(s)+1)
	lo := int32(0)
	for _, span := range s {
		if lo < span.Lo {
			rest = append(rest, Span{lo, span.Lo})
		}
		lo = span.Hi
	}
	if int(lo) < n {
		rest = append(rest, Span{lo, int32(n)})
	}
	return rest
}

// Smaller returns s or its complement, whichever has fewer of the n cities.
func (s Set) Smaller(n int) Set {
	if size := s.Size(); 2*size > n || 2*size == n && s[0].Lo == 0 {
		return s.Complement(n)
	}
	return s
}

// Union returns the union of s and a set disjoint from it.
func (s Set) Union(t Set) Set {
	union := make(Set, 0, len(s)+len(t))
	for len(s)+len(t) > 0 {
		if len(s) == 0 || len(t) > 0 && t[0].Lo < s[0].Lo {
			s, t = t, s
		}
		union, s = union.Append(s[0]), s[1:]
	}
	return union
}

func (s Set) meets(t Set) bool {
	for len(s) > 0 && len(t) > 0 {
		switch {
		case s[0].Hi <= t[0].Lo:
			s = s[1:]
		case t[0].Hi <= s[0].Lo:
			t = t[1:]
		default:
			return true
		}
	}
	return false
}

func (s Set) wellFormed(n int) bool {
	end := int32(-1)
	for _, span := range s {
		if span.Lo <= end || span.Hi <= span.Lo {
			return false
		}
		end = span.Hi
	}
	return int(end) <= n
}

func (s Set) hash() uint64 {
	var h uint64
	for _, span := range s {
		h += Mix(uint64(span.Lo)<<32 | uint64(span.Hi))
	}
	return Mix(h)
}

// Mix is a bijection that spreads each input bit over the whole word.
func Mix(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}
