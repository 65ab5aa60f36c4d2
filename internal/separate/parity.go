package separate

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/tourcut/tourcut/internal/buffer"
)

// Parity separates domino-parity inequalities by Letchford's method (2000): in
// the planar dual, a violated one is a cycle of length below 1 made of edges
// and an odd number of dominoes. It is exact on a planar support graph that
// meets the subtour inequalities, up to the limits on a domino's excess and on
// the work for one face. From any other graph it first drops light edges, and
// measures what it finds again. The zero value is ready.
type Parity struct {
	dual     dual
	dominoes []domino
	first    []int32 // by face, into links
	links    []link  // shortest first; to is 2·face, plus 1 over a domino
}

// dominoToll is added to each domino's length, so that ties go to cuts with few.
const dominoToll = unit / 200

// Separate appends violated cuts whose dominoes each have an excess
// x(δ(A ∪ B)) + x(E(A:B)) − 3 below maxExcess, which is at most 1. While it
// finds fewer than enough, it tries again up to retries times, with no limit on
// the excess and with other ways of making the graph planar.
func (g *Parity) Separate(ctx context.Context, dst []Violated, s *Support, team Team, rng *rand.Rand, maxExcess float64, enough, retries int) []Violated {
	d, before := &g.dual, len(dst)
	for try := 0; try <= retries && s.n >= 6 && ctx.Err() == nil; try++ {
		noise := 0.3
		if try > 0 {
			maxExcess = 1
		}
		if try > 1 {
			noise = 4
		}
		if !d.build(s, rng, noise, try%2 == 1) {
			break
		}
		dst = g.search(ctx, dst, s, team, maxExcess)
		// Retries are futile on a planar graph, and on one that is far from planar.
		if len(dst)-before >= enough || maxExcess == 1 && len(d.dropped) == 0 || len(d.dropped) > 4+s.n/50 {
			break
		}
	}
	return dst
}

func (g *Parity) search(ctx context.Context, dst []Violated, s *Support, team Team, maxExcess float64) []Violated {
	d := &g.dual
	team[0].Work, d.work = team[0].Work+d.work, 0
	for _, f := range team {
		f.paths.reset(d)
		f.cycles.reset(d)
	}
	team.each(ctx, d.faces, func(f *Finder, face int) { f.dominoesFrom(d, int32(face), int32(maxExcess*unit)) })
	g.dominoes = g.dominoes[:0]
	for _, f := range team {
		g.dominoes = append(g.dominoes, f.paths.found...)
	}
	if len(team) > 1 {
		slices.SortFunc(g.dominoes, func(a, b domino) int { return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to)) })
	}
	g.link()
	team[0].Work += int64(80 * len(g.links))
	team.each(ctx, d.faces, func(f *Finder, face int) { f.cyclesThrough(g, int32(face)) })
	var cycles []cycle
	for _, f := range team {
		cycles = append(cycles, f.cycles.found...)
	}
	cycles = shortestCycles(cycles, s.n*3/10+6)
	return team.Collect(ctx, dst, len(cycles), func(f *Finder, dst []Violated, k int) []Violated {
		return f.appendCycle(dst, s, g, cycles[k].links)
	})
}

// link builds the graph of faces joined by edges and by dominoes.
func (g *Parity) link() {
	d := &g.dual
	g.first = buffer.Zeroed(g.first, d.faces+1)
	for _, face := range d.face {
		g.first[face]++
	}
	for _, domino := range g.dominoes {
		g.first[domino.from]++
		g.first[domino.to]++
	}
	for face := range d.faces {
		g.first[face+1] += g.first[face]
	}
	g.links = buffer.Sized(g.links, int(g.first[d.faces]))
	add := func(face int32, l link) {
		g.first[face]--
		g.links[g.first[face]] = l
	}
	for face := range int32(d.faces) {
		for _, l := range d.out(face) {
			add(face, link{2 * l.to, l.length, l.id >> 1})
		}
	}
	for k, domino := range g.dominoes {
		length := domino.excess + dominoToll
		add(domino.from, link{2*domino.to + 1, length, ^int32(k)})
		add(domino.to, link{2*domino.from + 1, length, ^int32(k)})
	}
	for face := range d.faces {
		slices.SortFunc(g.links[g.first[face]:g.first[face+1]], func(a, b link) int { return cmp.Compare(a.length, b.length) })
	}
}
