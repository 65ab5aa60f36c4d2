package search

import (
	"cmp"
	"context"
	"slices"

	"github.com/tourcut/tourcut/internal/parallel"
)

// A population is a set of tours that improve each other by crossover while
// the price of entropy falls, until they agree.
type population struct {
	g        *graph
	guide    *guide // or nil
	gate     *parallel.Gate
	members  []*member
	census   *census
	breeders []*breeder // one for each thread
	depth    int        // of the members' Lin–Kernighan moves; zero picks moveDepth
	rng      random
	pairing  []int32
	work     int64
}

// The noise of the members' greedy tours, in 256ths. A doubled graph needs more,
// because the assignment draws all its tours together.
const plainNoise, directedNoise uint64 = 120, 200

// recruit adds local optima of guided or randomised greedy tours, until there are
// size members or ctx ends.
func (p *population) recruit(ctx context.Context, m *matcher, size, threads int) {
	fresh, seed := make([]*member, size-len(p.members)), p.rng.next()
	matchers, optimizers := make([]*matcher, threads), make([]*optimizer, threads)
	parallel.Each(threads, len(fresh), func(worker, i int) {
		if p.gate.Pass(); ctx.Err() != nil {
			return
		}
		rng := newRandom(seed, uint64(i))
		if matchers[worker] == nil {
			matchers[worker] = m.clone()
		}
		order := p.draw(ctx, matchers[worker], &rng)
		if optimizers[worker] == nil {
			optimizers[worker] = newOptimizer(p.g, order, cmp.Or(p.depth, moveDepth))
		}
		o := optimizers[worker]
		o.reset(order)
		if p.guide == nil {
			o.descend(ctx, &rng)
		} else { // the rest of the tour follows the LP
			for _, v := range order {
				if matchers[worker].open(v) {
					o.push(v)
				}
			}
			o.settle(ctx)
		}
		o.work += workPerGreedyNode * int64(p.g.n)
		fresh[i] = newMember(o.tour.appendTo(order[:0]), o.length)
	})
	p.members = append(p.members, slices.DeleteFunc(fresh, func(m *member) bool { return m == nil })...)
	for _, o := range optimizers {
		if o != nil {
			p.work += o.work
		}
	}
}

const workPerGreedyNode = 150

func (p *population) draw(ctx context.Context, m *matcher, rng *random) []int32 {
	switch {
	case p.guide != nil:
		return m.follow(ctx, p.guide, rng)
	case p.g.directed:
		return m.greedy(ctx, rng, directedNoise)
	}
	return m.greedy(ctx, rng, plainNoise)
}

func (p *population) best() *member {
	best := p.members[0]
	for _, m := range p.members {
		if m.length < best.length {
			best = m
		}
	}
	return best
}

// harvest crosses the best member with all the others at no price, for as long
// as that gains. It gathers what they still have to offer in a fraction of the
// time that converging would take, and returns that member.
func (p *population) harvest(ctx context.Context) *member {
	best, x := p.best(), p.breeders[0]
	// Timing decides which pair x crossed last, so it gets a fresh random state.
	x.price, x.rng = 0, newRandom(p.rng.next(), 0)
	for length := best.length + 1; best.length < length; {
		length = best.length
		for _, other := range p.members {
			if other != best && ctx.Err() == nil {
				x.cross(best, other, true)
				x.report()
			}
		}
	}
	p.collect()
	return best
}

// generation crosses each member with the next in a random cycle, and returns
// the numbers of children adopted and tried.
//
// Threads take a batch of pairs that share no member, and the census stands
// still during a batch, so that the result does not depend on their timing.
func (p *population) generation(ctx context.Context, price float64, blocks bool) (adopted, tried int) {
	size, seed := len(p.members), p.rng.next()
	p.rng.shuffle(p.pairing)
	cross := func(x *breeder, i int) {
		if p.gate.Pass(); ctx.Err() == nil {
			x.price, x.rng = price, newRandom(seed, uint64(i))
			x.cross(p.members[p.pairing[i]], p.members[p.pairing[(i+1)%size]], blocks)
		}
	}
	if threads := len(p.breeders); threads == 1 {
		for i := range size {
			cross(p.breeders[0], i)
			p.breeders[0].report()
		}
	} else {
		batch := max(threads, size/8)
		for parity := range 2 {
			for begin := 0; begin < size/2; begin += batch {
				parallel.Each(threads, min(batch, size/2-begin), func(worker, i int) {
					cross(p.breeders[worker], 2*(begin+i)+parity)
				})
				for _, x := range p.breeders {
					x.report()
				}
			}
		}
	}
	return p.collect()
}

// collect sums and clears the breeders' counts.
func (p *population) collect() (adopted, tried int) {
	for _, x := range p.breeders {
		adopted, tried, p.work = adopted+x.accepted, tried+x.tried, p.work+x.work
		x.accepted, x.tried, x.work = 0, 0, 0
	}
	return adopted, tried
}

// prepare takes the census, once the members are all there.
func (p *population) prepare(threads int, drift bool) {
	p.census, p.pairing = newCensus(p.g.n, p.members), identity(len(p.members))
	for range threads {
		p.breeders = append(p.breeders, &breeder{g: p.g, census: p.census, drift: drift})
	}
}

// admit puts a tour in the place of the longest member, if it is shorter.
func (p *population) admit(m *member) {
	worst := 0
	for i, other := range p.members {
		if other.length > p.members[worst].length {
			worst = i
		}
	}
	if m.length >= p.members[worst].length {
		return
	}
	p.members[worst].eachLink(p.census.remove)
	m.eachLink(p.census.add)
	p.members[worst] = m
}
