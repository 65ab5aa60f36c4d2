package checkpoint

import (
	"crypto/sha256"
	"encoding/binary"
	"math"

	"github.com/tourcut/tourcut/internal/problem"
)

// allPairsLimit is the most cities with positions whose costs are all hashed.
const allPairsLimit = 3000

// Fingerprint identifies a problem. It is part of the format and must not change.
func Fingerprint(p *problem.Problem) [32]byte {
	digest := sha256.New()
	var pending []byte
	add := func(values ...int64) {
		for _, value := range values {
			pending = binary.LittleEndian.AppendUint64(pending, uint64(value))
		}
		if len(pending) > 1<<14 {
			digest.Write(pending)
			pending = pending[:0]
		}
	}
	n := int32(p.N)
	add(int64(n), int64(len(p.Fixed)))
	for _, e := range p.Fixed {
		add(int64(e.U), int64(e.V))
	}
	switch {
	case p.N > allPairsLimit && p.Points != nil:
		// The positions and the metric decide the costs, and n costs tell the metric.
		for i, point := range p.Points {
			add(int64(math.Float64bits(point.X)), int64(math.Float64bits(point.Y)), int64(math.Float64bits(point.Z)))
			add(p.Cost(int32(i), int32(i+1)%n))
		}
	case p.N > allPairsLimit && p.Edges != nil:
		for _, e := range p.Edges {
			add(int64(e.U), int64(e.V), p.Cost(e.U, e.V), p.Cost(e.V, e.U))
		}
	default:
		for i := range n {
			for j := range n {
				if j < i || j > i && p.Asymmetric {
					add(p.Cost(i, j))
				}
			}
		}
	}
	digest.Write(pending)
	return [32]byte(digest.Sum(nil))
}
