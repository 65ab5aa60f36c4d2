package separate

import (
	"math"

	"github.com/tourcut/tourcut/internal/buffer"
)

// A domino of a planar graph is three edge-disjoint paths between two faces:
// the borders between A, B and the rest. Its excess is their length less 3.
type domino struct {
	from, to, excess int32
	darts            []int32
}

const far = math.MaxInt32

// A pathSearch finds the shortest triples of paths out of one face, as
// minimum-cost flows by successive shortest paths.
type pathSearch struct {
	faces   []faceState
	carries []bool // by dart
	heap    heap
	level   []int32 // faces to scan at the present distance
	ball    []int32 // the faces within reach of the source
	visited []int32 // the faces that the last backward search labelled
	raised  []int32
	used    []int32
	arena   []int32
	found   []domino
}

type faceState struct {
	// potential is the distance from the source less the ball's radius, so zero
	// outside the ball, plus raise.
	potential, raise int32
	entry            int32 // the last dart of a shortest path from the source
	distance, exit   int32 // reduced distance to the target, and the first dart there
}

func (p *pathSearch) reset(d *dual) {
	p.faces = buffer.Filled(p.faces, d.faces, faceState{distance: far})
	p.carries = buffer.Zeroed(p.carries, len(d.face))
	p.visited, p.arena, p.found = p.visited[:0], p.arena[:0], p.found[:0]
}

// workPerSource ends the search from one face. A large face has hundreds of others
// in reach, and the searches for the farther ones mostly fail at great cost.
const workPerSource = 30_000

// dominoesFrom records the lightest domino between source and each later face,
// if its excess is below maxExcess.
//
// Successive paths do not get shorter, and any two form a cut, of length 2 or
// more. So the first lies between 1 − maxExcess and 1 + maxExcess/3, and each
// later search has only what is left of the excess to spend.
func (f *Finder) dominoesFrom(d *dual, source, maxExcess int32) {
	p := &f.paths
	const radius = unit * 14 / 10 // past the longest first path, for better potentials
	f.growBall(d, source, radius)
	end := f.Work + workPerSource
	if maxExcess >= unit {
		end += 2 * workPerSource
	}
	for _, target := range p.ball {
		first := p.faces[target].potential + radius
		if target <= source || first <= unit-maxExcess {
			continue
		}
		budget := 3*unit + maxExcess - 3*first
		if budget <= 0 || f.Work > end {
			break
		}
		if p.lastSteps(d, target) >= budget {
			continue
		}
		for face := target; face != source; face = d.face[p.faces[face].entry] {
			p.carry(p.faces[face].entry)
		}
		if second := f.augment(d, source, target, budget/2); second != far {
			p.raisePotentials(second)
			if third := f.augment(d, source, target, budget-2*second); third != far {
				p.record(source, target, 3*first+2*second+third-3*unit)
			}
			for _, face := range p.raised {
				p.faces[face].potential -= p.faces[face].raise
			}
		}
		for _, dart := range p.used {
			p.carries[dart] = false
		}
		p.used = p.used[:0]
	}
	for _, face := range p.ball {
		p.faces[face].potential = 0
	}
}

// lastSteps returns the least reduced length of three different links into a face.
func (p *pathSearch) lastSteps(d *dual, face int32) int32 {
	first, second, third := int32(8*unit), int32(8*unit), int32(8*unit)
	for _, l := range d.out(face) {
		reduced := p.faces[l.to].potential + l.length - p.faces[face].potential
		first, second, third = min(first, reduced), min(second, max(first, reduced)), min(third, max(second, reduced))
	}
	return first + second + third
}

func (f *Finder) growBall(d *dual, source, radius int32) {
	p := &f.paths
	p.ball, p.heap = p.ball[:0], p.heap[:0]
	p.faces[source].potential = -radius
	p.heap.push(0, source)
	for len(p.heap) > 0 {
		distance, face := p.heap.pop()
		if distance-radius > p.faces[face].potential {
			continue
		}
		p.ball = append(p.ball, face)
		f.Work += int64(70 + 8*len(d.out(face)))
		for _, l := range d.out(face) {
			if next := &p.faces[l.to]; distance+l.length-radius < next.potential {
				next.potential, next.entry = distance+l.length-radius, l.id
				p.heap.push(distance+l.length, l.to)
			}
		}
	}
}

// carry sends one unit over a dart, cancelling any that runs against it.
func (p *pathSearch) carry(dart int32) {
	if p.carries[dart^1] {
		p.carries[dart^1] = false
		return
	}
	p.carries[dart], p.used = true, append(p.used, dart)
}

// augment adds a path of reduced length below limit and returns that length, or
// far. It searches backwards, where the potentials lead straight to the source.
func (f *Finder) augment(d *dual, source, target, limit int32) int32 {
	p := &f.paths
	faces := p.faces
	for _, face := range p.visited {
		faces[face].distance = far
	}
	p.visited, p.heap = append(p.visited[:0], target), p.heap[:0]
	faces[target].distance = 0
	// Most steps cost nothing, and skip the heap.
	p.level = append(p.level[:0], target)
	for distance := int32(0); len(p.level)+len(p.heap) > 0; {
		var face int32
		if last := len(p.level) - 1; last >= 0 {
			face, p.level = p.level[last], p.level[:last]
		} else {
			distance, face = p.heap.pop()
		}
		if distance >= limit {
			break
		}
		if distance > faces[face].distance {
			continue
		}
		out := d.out(face)
		f.Work += int64(30 + 6*len(out))
		base := distance - faces[face].potential
		for _, l := range out {
			before := &faces[l.to]
			through := base + before.potential + l.length
			if p.carries[l.id] {
				through -= 2 * l.length
			}
			if through >= limit || through >= before.distance || p.carries[l.id^1] {
				continue
			}
			if before.distance == far {
				p.visited = append(p.visited, l.to)
			}
			before.distance, before.exit = through, l.id^1
			if l.to == source {
				limit = through
			} else if through == distance {
				p.level = append(p.level, l.to)
			} else {
				p.heap.push(through, l.to)
			}
		}
	}
	if faces[source].distance != far {
		for face := source; face != target; face = d.face[faces[face].exit^1] {
			p.carry(faces[face].exit)
		}
	}
	return faces[source].distance
}

// raisePotentials keeps reduced lengths non-negative after a path of that length.
func (p *pathSearch) raisePotentials(length int32) {
	p.raised = append(p.raised[:0], p.visited...)
	for _, face := range p.raised {
		state := &p.faces[face]
		state.raise = max(0, length-state.distance)
		state.potential += state.raise
	}
}

func (p *pathSearch) record(source, target, excess int32) {
	start := len(p.arena)
	for _, dart := range p.used {
		if p.carries[dart] {
			p.carries[dart], p.arena = false, append(p.arena, dart)
		}
	}
	// Dropped edges can make the excess negative.
	p.found = append(p.found, domino{source, target, max(excess, 0), p.arena[start:len(p.arena):len(p.arena)]})
}
