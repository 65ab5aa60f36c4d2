package bnc

import (
	"cmp"
	"slices"
)

// A pool keeps the cuts that have been in any worker's LP, for the others to
// scan. Workers hold on to its slice, so that is only appended to or replaced.
type pool struct {
	cuts     []*row
	lastUsed map[uint64]int64 // by hash: the tick when it was last tight or added
	tick     int64
	nonzeros int
	capacity int   // in nonzeros
	total    int64 // distinct cuts ever kept
}

// A pool may hold this many nonzeros, plus so many for each in the program.
const (
	poolBase       = 20_000
	poolPerNonzero = 4
)

func (p *pool) reset(m *reduction) {
	*p = pool{lastUsed: map[uint64]int64{}, total: p.total, capacity: poolBase + poolPerNonzero*len(m.columns.entries)}
}

// use records cuts as useful now, and keeps those that are new.
func (p *pool) use(cuts []*row) {
	p.tick++
	for _, cut := range cuts {
		if cut.guard != 0 {
			continue
		}
		if _, known := p.lastUsed[cut.hash]; !known {
			p.cuts = append(p.cuts, cut)
			p.nonzeros += len(cut.index)
			p.total++
		}
		p.lastUsed[cut.hash] = p.tick
	}
	if p.nonzeros > p.capacity {
		p.shrink()
	}
}

// shrink forgets the cuts that have gone unused longest.
func (p *pool) shrink() {
	cuts := slices.Clone(p.cuts)
	slices.SortStableFunc(cuts, func(a, b *row) int { return cmp.Compare(p.lastUsed[b.hash], p.lastUsed[a.hash]) })
	for p.nonzeros > p.capacity*3/4 {
		last := cuts[len(cuts)-1]
		cuts = cuts[:len(cuts)-1]
		p.nonzeros -= len(last.index)
		delete(p.lastUsed, last.hash)
	}
	p.cuts = cuts
}
