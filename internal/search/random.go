package search

import "math/bits"

// random is a small generator (wyrand) that inlines into the hot loops.
type random uint64

// newRandom returns one of a seed's independent streams.
func newRandom(seed, stream uint64) random {
	r := random(seed)
	r = random(r.next() + stream)
	return random(r.next())
}

func (r *random) next() uint64 {
	*r += 0xa0761d6478bd642f
	high, low := bits.Mul64(uint64(*r), uint64(*r)^0xe7037ed1a0b428db)
	return high ^ low
}

// below returns a number in [0, n).
func (r *random) below(n int) int { return int((r.next() >> 32) * uint64(n) >> 32) }

func (r *random) shuffle(list []int32) {
	for i := len(list) - 1; i > 0; i-- {
		j := r.below(i + 1)
		list[i], list[j] = list[j], list[i]
	}
}
