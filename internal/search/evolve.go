package search

import (
	"context"
	"math"
	"time"
)

// A plan sizes one run of the genetic algorithm.
type plan struct {
	members   int
	end       time.Time // if not zero, the run is paced to converge just then
	wantLinks bool
}

// Prices of entropy, in units of graph.scale.
const (
	firstPrice = 1.0
	blockPrice = 0.1 // below this, groups of AB-cycles are tried too
	lastPrice  = 0.01
)

const (
	usualGenerations = 60    // from the first price to the last,
	usualRate        = 0.025 // when this share of the children is adopted
	idleGenerations  = 8     // without a better tour, after which a run may end

	// From this size, a population repays α-nearness and, on up to driftLimit
	// nodes, the many tied children of grid-like instances.
	thoroughMembers = 40
	driftLimit      = 10_000

	recruitShare = 0.55 // of the time of a paced run, at most
)

// evolve breeds one population until it has converged. If the plan asks, it
// returns the edges that were in use when few enough were left.
func (s *session) evolve(ctx context.Context, pl plan) (links []link) {
	g := s.g
	p := &population{g: g, guide: newGuide(g, s.Candidates, s.Values), gate: s.Gate, depth: s.Depth, rng: newRandom(s.rng.next(), 0)}
	defer func() { s.work += p.work }()
	s.counters["populations"]++
	var champion *member // the best tour from before, which joins late
	if s.best != nil {
		champion = newMember(s.best, s.length)
	}
	if !s.recruit(ctx, p, pl) {
		return nil
	}
	phase := s.phases.Phase("crossover")
	began, children := phase.Begin(), 0
	p.prepare(s.threads, pl.members >= thoroughMembers && g.n <= driftLimit)
	scale, pace := g.scale(), pacer{haste: 1, end: pl.end, last: time.Now()}
	if p.guide != nil {
		pace.progress, pace.haste = guidedProgress, guidedHaste
	}
	for shortest, idle := int64(math.MaxInt64), 0; ; idle++ {
		if best := p.best(); best.length < shortest {
			shortest, idle = best.length, 0
			s.offer(best.order, best.length)
		}
		done := ctx.Err() != nil || s.reached() || p.census.distinct == int(g.n) ||
			pace.late || pace.progress > 1 && idle > idleGenerations
		if pl.wantLinks && links == nil && (done || p.census.distinct <= int(g.n)+g.p.N*3/4) {
			links = p.census.links()
		}
		if champion != nil && (done || pace.progress > 0.8) && ctx.Err() == nil {
			p.admit(champion)
			champion = nil
		}
		if done {
			break
		}
		price := pace.price()
		adopted, tried := p.generation(ctx, price*scale, price < blockPrice)
		pace.advance(adopted, tried, s.threads)
		children += adopted
		s.counters["generations"]++
		s.counters["children"] += int64(tried)
	}
	if !s.reached() {
		best := p.harvest(ctx)
		s.offer(best.order, best.length)
	}
	phase.End(began, children)
	return links
}

// A pacer lowers the price: slowly while many children are adopted, fast while
// few are, and if there is an end, so as to be done by then.
type pacer struct {
	progress  float64 // 0 at the first price and 1 at the last
	haste     float64 // multiplies the steps of a run with no end
	end, last time.Time
	late      bool // only the time for the harvest is left
}

// price falls geometrically, and five times as fast beyond the last.
func (p *pacer) price() float64 {
	return firstPrice * math.Pow(lastPrice/firstPrice, p.progress+4*max(0, p.progress-1))
}

func (p *pacer) advance(adopted, tried, threads int) {
	haste := min(4, max(0.5, usualRate*float64(tried+1)/float64(adopted+1)))
	if p.end.IsZero() {
		p.progress += p.haste * haste / usualGenerations
		return
	}
	now := time.Now()
	left := float64(p.end.Sub(now))/float64(now.Sub(p.last)+1) - 2*float64(threads) // usualGenerations
	p.last, p.late = now, left < 1
	p.progress += max(haste/(4*usualGenerations), max(haste, 0.8)*(1-p.progress)/max(left, 1))
}

// recruit fills the population, and reports whether there are enough to breed.
func (s *session) recruit(ctx context.Context, p *population, pl plan) bool {
	whole := ctx
	phase := s.phases.Phase("population")
	began := phase.Begin()
	if g := s.g; pl.members >= thoroughMembers && !s.sharpened && !g.directed && len(s.Candidates) == 0 && len(g.near) > 0 && g.n <= alphaLimit {
		s.sharpened = true
		s.work += g.sharpen(ctx, s.threads)
	}
	if !pl.end.IsZero() {
		var cancel func()
		ctx, cancel = context.WithTimeout(ctx, time.Duration(recruitShare*float64(time.Until(pl.end))))
		defer cancel()
	}
	for _, size := range [...]int{2 * s.threads, pl.members} { // the first few may be enough
		if size = max(2, min(size, pl.members)); size > len(p.members) && !s.reached() {
			p.recruit(ctx, s.matcher, size+size%2, s.threads)
		}
		for _, m := range p.members {
			s.offer(m.order, m.length)
		}
	}
	phase.End(began, len(p.members))
	return len(p.members) > 1 && whole.Err() == nil
}
