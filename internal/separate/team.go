package separate

import (
	"context"

	"github.com/tourcut/tourcut/internal/parallel"
)

// A Team is one Finder for each thread. Items go to whichever is free, but
// results are joined in the items' order, so they do not depend on timing.
type Team []*Finder

// NewTeam returns a team of that many finders.
func NewTeam(threads int) Team {
	team := make(Team, threads)
	for k := range team {
		team[k] = new(Finder)
	}
	return team
}

// Work returns the sum of the members' work.
func (t Team) Work() (work int64) {
	for _, f := range t {
		work += f.Work
	}
	return work
}

func (t Team) each(ctx context.Context, count int, job func(f *Finder, item int)) {
	parallel.Each(len(t), count, func(member, item int) {
		if ctx.Err() == nil {
			job(t[member], item)
		}
	})
}

// Collect appends what job finds for the items 0 to count−1.
func (t Team) Collect(ctx context.Context, dst []Violated, count int, job func(f *Finder, dst []Violated, item int) []Violated) []Violated {
	found := make([][]Violated, count)
	t.each(ctx, count, func(f *Finder, item int) {
		start := len(f.collected)
		f.collected = job(f, f.collected, item)
		found[item] = f.collected[start:]
	})
	for _, cuts := range found {
		dst = append(dst, cuts...)
	}
	for _, f := range t {
		f.collected = f.collected[:0]
	}
	return dst
}
