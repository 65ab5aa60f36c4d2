package exact

import "runtime/metrics"

// Shares of the memory limit, measured by the live heap. The rest is left for
// the garbage collector and for writing a checkpoint.
const thriftyShare, stopShare = 0.35, 0.5

// lpBytesPerCity is about what the root needs before it has many cuts.
const lpBytesPerCity = 4000

// withinMemory reports whether the search may go on. Past the thrifty share it
// turns depth first, which opens few nodes, and halves the pool.
func (s *solver) withinMemory() bool {
	if s.settings.MemoryLimit <= 0 || s.work < 1e7 { // so little work has built nothing large
		return true
	}
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	share := float64(sample[0].Value.Uint64()) / float64(s.settings.MemoryLimit)
	if share > thriftyShare && !s.thrifty {
		s.thrifty = true
		s.open.SetDepthFirst(true)
		s.pool.capacity = len(s.pool.cuts)/2 + 100
	}
	s.outOfMemory = share > stopShare
	return !s.outOfMemory
}

// lpFits reports whether the memory limit leaves room for the root's LP.
func (s *solver) lpFits() bool {
	limit := s.settings.MemoryLimit
	s.outOfMemory = limit > 0 && int64(s.g.n)*lpBytesPerCity > limit
	return !s.outOfMemory
}
