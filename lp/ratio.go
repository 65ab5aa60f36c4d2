package lp

import (
	"math"

	"github.com/tourcut/tourcut/lp/internal/kernel"
)

// A candidate may enter: a dual step t takes t·alpha from its slack, the
// distance of its reduced cost from the wrong sign.
type candidate struct {
	v            int32
	alpha, slack float64
	drop         float64 // what flipping it takes from the leaving variable's infeasibility
}

// ratioTest chooses the entering variable, or −1 if the dual is unbounded, and
// lists in s.flips the boxed variables whose breakpoints the step passes. The
// leaving variable lies excess above its upper bound (sign +1) or below its
// lower bound (sign −1).
//
// Breakpoints are passed in groups that the dual tolerance cannot tell apart
// (Harris, 1973) for as long as the dual objective still rises (Fourer, 1994).
// The largest pivot of the last group enters.
func (s *Solver) ratioTest(sign, excess, least float64) int {
	const weakPivot = 0.05 // share of an earlier group's pivot below which the longer step is not worth it
	s.gather(sign, excess, least)
	list := s.candidates
	s.flips = s.flips[:0]
	entering, flips, passed, largest := -1, 0, 0, 0.0
	for passed < len(list) && excess > primalTol {
		bound := math.Inf(1)
		for _, c := range list[passed:] {
			if c.slack+dualTol < bound*c.alpha {
				bound = (c.slack + dualTol) / c.alpha
			}
		}
		first, best := passed, candidate{}
		for k := passed; k < len(list); k++ {
			if c := list[k]; c.slack <= bound*c.alpha {
				list[k], list[passed] = list[passed], c
				passed++
				excess -= c.drop
				if c.alpha > best.alpha {
					best = c
				}
			}
		}
		if passed == first {
			break
		}
		if best.alpha >= weakPivot*largest {
			entering, flips = int(best.v), first
			largest = min(max(largest, best.alpha), 1)
		}
		s.work += int64(2 * (len(list) - first))
	}
	if excess > primalTol {
		return -1
	}
	for _, c := range list[:flips] {
		s.flips = append(s.flips, c.v)
	}
	return entering
}

// gather lists the candidates with a pivot above least. No step passes one that
// absorbs the whole excess by itself, so those beyond it are left out.
func (s *Solver) gather(sign, excess, least float64) {
	alpha := s.row.alpha
	for _, v := range s.free {
		if s.state[v] == AtZero {
			s.direction[v] = math.Copysign(1, sign*alpha[v])
		}
	}
	s.candidates = s.candidates[:0]
	bound := 1e100
	d, direction := s.d[:len(alpha)], s.direction[:len(alpha)]
	if s.row.listed {
		for _, v := range s.row.list {
			if a := sign * direction[v] * alpha[v]; direction[v]*d[v] < bound*a && a > least {
				bound = s.admit(int(v), a, excess, bound)
			}
		}
	} else {
		for v := 0; ; v++ {
			if v = kernel.NextBreakpoint(alpha, d, direction, v, sign, bound, least); v == len(alpha) {
				break
			}
			bound = s.admit(v, sign*direction[v]*alpha[v], excess, bound)
		}
	}
	kept := 0
	for _, c := range s.candidates {
		s.candidates[kept] = c
		if c.slack <= bound*c.alpha {
			kept++
		}
	}
	s.work += int64(15 * len(s.candidates))
	s.candidates = s.candidates[:kept]
}

// admit lists a candidate and returns the new bound on the step.
func (s *Solver) admit(v int, alpha, excess, bound float64) float64 {
	c := candidate{int32(v), alpha, s.direction[v] * s.d[v], alpha * (s.upper[v] - s.lower[v])}
	if c.slack < -dualTol/2 { // Keep the bound positive; the pivot shifts this cost if need be.
		c.slack = -dualTol / 2
	}
	s.candidates = append(s.candidates, c)
	if c.drop >= excess && c.slack+dualTol < bound*alpha {
		return (c.slack + dualTol) / alpha
	}
	return bound
}
