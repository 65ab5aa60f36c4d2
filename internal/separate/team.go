package separate

import (
	"context"
	"sync"
)

// A Team is one Finder for each thread. Work is dealt out in turn and results
// are joined in order, so they do not depend on timing.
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

func (t Team) each(job func(f *Finder, member int)) {
	var group sync.WaitGroup
	for member := 1; member < len(t); member++ {
		group.Go(func() { job(t[member], member) })
	}
	job(t[0], 0)
	group.Wait()
}

// Collect appends what job finds for the items 0 to count−1.
func (t Team) Collect(ctx context.Context, dst []Violated, count int, job func(f *Finder, dst []Violated, item int) []Violated) []Violated {
	found := make([][]Violated, len(t))
	found[0] = dst
	t.each(func(f *Finder, member int) {
		own := found[member]
		for item := member; item < count && ctx.Err() == nil; item += len(t) {
			own = job(f, own, item)
		}
		found[member] = own
	})
	for _, more := range found[1:] {
		found[0] = append(found[0], more...)
	}
	return found[0]
}
