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
	price0       = tune("T0", 0.3)
	price1       = tune("T1", 0.01)
	generations  = tune("GENS", 66)
	blockFrom    = tune("BLOCK", 0.03)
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
	if !s.recruit(ctx, p, pl) {
		return nil
	}
	phase := s.phases.Phase("crossover")
	began, children := phase.Begin(), 0
	defer func() { phase.End(began, children) }()

	var champion *member
	if s.best != nil {
		champion = newMember(s.best, s.length)
	}
	p.prepare(s.threads)
	scale, start := g.scale(), time.Now()
	progress, shortest, idle := 0.0, int64(math.MaxInt64), 0
	for gen := 0; ; gen++ {
		best := p.best()
		s.offer(best.order, best.length)
		if idle++; best.length < shortest {
			shortest, idle = best.length, 0
		}
		done := ctx.Err() != nil || s.reached() || p.census.distinct == int(g.n) || progress > 1.1 && idle > patience
		if pl.wantLinks && links == nil && (done || p.census.distinct <= int(g.n)+g.p.N*3/4) {
			links = p.census.links()
		}
		if champion != nil && (done || progress > 0.8) && ctx.Err() == nil {
			p.admit(champion)
			champion, idle, done = nil, 0, s.reached()
		}
		if done {
			return links
		}
		price := price0 * math.Pow(price1/price0, progress+4*max(0, progress-1))
		adopted, tried := p.generation(ctx, price*scale, price < blockFrom)
		children += adopted
		s.counters["generations"]++
		s.counters["children"] += int64(tried)
		if verbose > 0 && gen%int(verbose) == 0 {
			sum := 0.0
			for _, m := range p.members {
				sum += float64(m.length - shortest)
			}
			fmt.Fprintf(os.Stderr, "P %d gen %d t %.3f work %.3f price %.4f best %d avg +%.1f H %.4f distinct %.3f tried %d adopted %d\n", len(p.members), gen, time.Since(start).Seconds(), float64(p.work)/1e9, price, shortest-s.offset, sum/float64(len(p.members)), p.census.entropy/float64(len(p.members))/float64(p.g.n), float64(p.census.distinct)/float64(p.g.n), tried, adopted)
		}
		if pl.end.IsZero() || progress > 1 {
			progress += 1 / generations
		} else {
			progress = 1.07 * float64(time.Since(start)) / float64(pl.end.Sub(start))
		}
	}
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
	p.recruit(ctx, s.matcher, max(2, pl.members+pl.members%2), s.threads)
	phase.End(began, len(p.members))
	if len(p.members) == 1 {
		s.offer(p.members[0].order, p.members[0].length)
	}
	return len(p.members) > 1
}
