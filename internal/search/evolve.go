package search

import (
	"context"
	"fmt"
	"math"
	"os"
	"time"
)

// A plan sizes one run of the genetic algorithm.
type plan struct {
	members   int
	end       time.Time // if not zero, the run is paced to converge just then
	wantLinks bool
}

var (
	price0       = tune("T0", 1)
	price1       = tune("T1", 0.01)
	generations  = tune("GENS", 66)
	blockFrom    = tune("BLOCK", 0.1)
	patience     = int(tune("PAT", 8))
	verbose      = tune("V", 0)
	recruitShare = tune("RSHARE", 0.45)
)

// evolve breeds one population until it has converged. If the plan asks, it
// returns the edges that were in use when few enough were left.
func (s *session) evolve(ctx context.Context, pl plan) (links []link) {
	g := s.g
	p := &population{g: g, rng: newRandom(s.rng.next(), 0)}
	defer func() { s.work += p.work }()
	s.counters["populations"]++
	thorough := pl.members >= int(tune("THOROUGH", 40))
	if !s.sharpened && !g.directed && len(s.Candidates) == 0 && len(g.near) > 0 && thorough {
		s.sharpened = true
		s.work += g.sharpen(ctx, s.threads)
	}
	var champion *member
	if s.best != nil {
		champion = newMember(s.best, s.length)
	}
	if !s.recruit(ctx, p, pl) {
		return nil
	}
	phase := s.phases.Phase("crossover")
	began, children := phase.Begin(), 0
	defer func() { phase.End(began, children) }()

	p.prepare(s.threads, thorough)
	scale, pace := g.scale(), pacer{end: pl.end, last: time.Now()}
	shortest, idle := int64(math.MaxInt64), 0
	for gen := 0; ; gen++ {
		best := p.best()
		s.offer(best.order, best.length)
		if idle++; best.length < shortest {
			shortest, idle = best.length, 0
		}
		done := ctx.Err() != nil || s.reached() || p.census.distinct == int(g.n) || pace.late || pace.progress > 1 && idle > patience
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
		price := price0 * math.Pow(price1/price0, pace.progress+4*max(0, pace.progress-1))
		adopted, tried := p.generation(ctx, price*scale, price < blockFrom)
		children += adopted
		s.counters["generations"]++
		s.counters["children"] += int64(tried)
		if verbose > 0 && gen%int(verbose) == 0 {
			fmt.Fprintf(os.Stderr, "P %d gen %d left %.3f work %.3f price %.4f best %d H %.4f distinct %.3f tried %d adopted %d\n", len(p.members), gen, time.Until(pl.end).Seconds(), float64(p.work)/1e9, price, shortest-s.offset, p.census.entropy/float64(len(p.members))/float64(p.g.n), float64(p.census.distinct)/float64(p.g.n), tried, adopted)
		}
		pace.advance(adopted, tried, s.threads)
	}
	if !s.reached() && tune("HARVEST", 1) == 1 {
		p.harvest(ctx)
		best := p.best()
		s.offer(best.order, best.length)
	}
	return links
}

// A pacer lowers the price: slowly while many children are adopted, fast while
// few are, and if there is an end, so as to be done by then.
type pacer struct {
	progress  float64 // 0 at the first price and 1 at the last
	end, last time.Time
	late      bool // only the time for the harvest is left
}

var usualRate = tune("RATE", 0.025)

func (p *pacer) advance(adopted, tried, threads int) {
	haste := min(4, max(0.5, usualRate*float64(tried+1)/float64(adopted+1)))
	if p.end.IsZero() {
		p.progress += haste / generations
		return
	}
	now := time.Now()
	left := float64(p.end.Sub(now))/float64(now.Sub(p.last)+1) - 2*float64(threads) // generations
	p.last, p.late = now, left < 1
	p.progress += max(haste/(4*generations), max(haste, 0.8)*(1-p.progress)/max(left, 1))
}

// recruit fills the population, and reports whether there are enough to breed.
func (s *session) recruit(ctx context.Context, p *population, pl plan) bool {
	phase := s.phases.Phase("population")
	began := phase.Begin()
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
	return len(p.members) > 1
}
