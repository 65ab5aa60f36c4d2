package exact

import (
	"cmp"
	"slices"

	"github.com/tourcut/tourcut/internal/ineq"
)

// A pool remembers the cuts that have been useful, for the nodes that lack them.
// It never overwrites an element of cuts, so a worker may keep reading a copy of
// the slice while the pool grows.
type pool struct {
	cuts     []*ineq.Cut
	lastUsed map[uint64]int64 // by hash
	clock    int64
	capacity int
}

func newPool(capacity int) *pool { return &pool{lastUsed: map[uint64]int64{}, capacity: capacity} }

func (p *pool) add(cuts []*ineq.Cut) {
	for _, cut := range cuts {
		if p.lastUsed[cut.Hash] == 0 {
			p.cuts = append(p.cuts, cut)
		}
		p.clock++
		p.lastUsed[cut.Hash] = p.clock
	}
	if len(p.cuts) > p.capacity {
		p.shrink(p.capacity * 3 / 4)
	}
}

// shrink keeps that many of the most recently used cuts.
func (p *pool) shrink(size int) {
	cuts := slices.SortedFunc(slices.Values(p.cuts), func(a, b *ineq.Cut) int {
		return cmp.Compare(p.lastUsed[a.Hash], p.lastUsed[b.Hash])
	})
	cut := max(0, len(cuts)-size)
	for _, old := range cuts[:cut] {
		delete(p.lastUsed, old.Hash)
	}
	p.cuts = slices.Clone(cuts[cut:])
}
