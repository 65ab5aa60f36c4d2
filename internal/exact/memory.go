package exact

import "runtime"

// Shares of the memory limit, measured by the live heap. The rest is left for
// the garbage collector and for writing a checkpoint.
const thriftyShare, stopShare = 0.35, 0.5

// checkInterval is the work between two looks at the heap, which stop the world.
const checkInterval = 30e6

// lpBytesPerCity is about what the root needs before it has many cuts.
const lpBytesPerCity = 4000

// withinMemory reports whether the search may go on. Past the thrifty share it
// turns depth first, which opens few nodes, and halves the pool.
func (s *solver) withinMemory() bool {
	if s.settings.MemoryLimit <= 0 || s.work < s.memoryChecked+checkInterval {
		return !s.outOfMemory
	}
	s.memoryChecked = s.work
	share := s.heapShare()
	if share > stopShare || share > thriftyShare && !s.thrifty {
		runtime.GC() // much of it may be garbage
		share = s.heapShare()
	}
	if share > thriftyShare && !s.thrifty {
		s.thrifty = true
		s.open.SetDepthFirst(true)
		s.pool.capacity = len(s.pool.cuts)/2 + 100
	}
	s.outOfMemory = share > stopShare
	return !s.outOfMemory
}

func (s *solver) heapShare() float64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc) / float64(s.settings.MemoryLimit)
}

// lpFits reports whether the memory limit leaves room for the root's LP.
func (s *solver) lpFits() bool {
	limit := s.settings.MemoryLimit
	s.outOfMemory = limit > 0 && int64(s.g.n)*lpBytesPerCity > limit
	return !s.outOfMemory
}
