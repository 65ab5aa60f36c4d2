package separate

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/tourcut/tourcut/internal/buffer"
	"github.com/tourcut/tourcut/internal/ineq"
)

// A stretcher is the workspace in which a comb becomes a path cut. It works on
// the cities, since shrinking a path of 1-edges would take away its heights.
type stretcher struct {
	teeth  []tooth
	handle []int32
	place  []uint8 // by city: its tooth, or 0, plus inside if it is in the handle

	members [ineq.MaxTeeth + 1][maxTop + 1]int32 // of the draft, by tooth and height
}

const (
	inside = 0x80
	maxTop = 12 // levels; with 6, cities along lines took a twentieth longer, and with 2 thrice as long
)

// In units of x.
const (
	minToothSlack = 0.01  // below this a tooth gains nothing from more rungs
	levelToll     = 0.005 // what more levels must add to the violation
	stretchSlack  = 0.2   // how far from violated a stretched comb may be and still be tightened
)

type tooth struct {
	cities []int32 // after chain, in the order in which a growing handle takes them
	slack  float64 // x(δ(T)) − 2
	rungs  []rung  // cheapest first
}

// A rung is a place at which a level may cross a tooth.
type rung struct {
	above int     // how many of the tooth's cities lie above it
	cost  float64 // what that adds to the handle's border
}

// Stretch appends the path cuts that come of the known combs and path cuts, when
// the one handle gives way to several nested ones that cross each slack tooth at
// different places.
func (f *Finder) Stretch(dst []Violated, s *Support, known []*ineq.Cut) []Violated {
	t, g := &f.stretcher, &s.cities
	t.place = buffer.Zeroed(t.place, g.n)
	for _, cut := range known {
		if f.loadComb(g, cut) {
			if top, violation := f.bestTop(g); top > 1 && violation > -stretchSlack {
				dst = f.appendStretched(dst, g, top)
			}
		}
		for _, v := range f.cityCanvas.Touched {
			t.place[v] = 0
		}
	}
	return dst
}

// loadComb takes the teeth and the handle of a comb, or the middle handle of a
// path cut. It reports false for any other cut.
func (f *Finder) loadComb(g *graph, cut *ineq.Cut) bool {
	t, c := &f.stretcher, &f.cityCanvas
	count := len(cut.Dominoes)
	if cut.Path != nil {
		count = cut.Path.Teeth()
	}
	if c.Reset(g.n); count < 3 {
		return false
	}
	c.Paint(cut, g.n)
	f.Work += int64(10*len(c.Touched) + 100)
	t.teeth, t.handle = buffer.Sized(t.teeth, count), t.handle[:0]
	for k := range t.teeth {
		t.teeth[k].cities = t.teeth[k].cities[:0]
	}
	var aInside, aOutside uint64 // the dominoes seen to lie that way round
	for _, v := range c.Touched {
		l := c.Label[v]
		tooth, _, height := l.Place()
		high := cut.Path != nil && 2*height > cut.Path.Top
		if cut.Path == nil {
			dominoes := (l.A | l.B) &^ ineq.HandleBit
			if dominoes&(dominoes-1) != 0 {
				return false
			}
			if tooth, high = bits.Len64(dominoes), l.A&ineq.HandleBit != 0; high == (l.A&dominoes != 0) {
				aInside |= dominoes
			} else {
				aOutside |= dominoes
			}
		}
		if t.place[v] = uint8(tooth); high {
			t.place[v], t.handle = t.place[v]|inside, append(t.handle, v)
		}
		if tooth > 0 {
			t.teeth[tooth-1].cities = append(t.teeth[tooth-1].cities, v)
		}
	}
	return aInside&aOutside == 0
}

// bestTop returns the number of levels that promises the greatest violation per
// level, and that violation. It neglects the edges between teeth.
func (f *Finder) bestTop(g *graph) (top int, violation float64) {
	t := &f.stretcher
	border := func(cities []int32, mask uint8) (sum float64) {
		for _, u := range cities {
			for _, a := range g.out(u) {
				if (t.place[a.to]^t.place[u])&mask != 0 {
					sum += a.x
				}
			}
		}
		f.Work += int64(10 * len(cities))
		return sum
	}
	slack := 0.0
	for k := range t.teeth {
		tooth := &t.teeth[k]
		tooth.slack = border(tooth.cities, inside-1) - 2
		slack += tooth.slack
	}
	if slack < minToothSlack {
		return 0, 0
	}
	ceiling := float64(len(t.teeth)+1) - border(t.handle, inside) // with no slack in any tooth
	if ceiling < minToothSlack {
		return 0, 0
	}
	for k := range t.teeth {
		f.chain(g, &t.teeth[k])
	}
	top, violation = 1, ceiling-slack
	for _, levels := range [...]int{2, 3, 4, 6, maxTop} {
		sum := ceiling
		for k := range t.teeth {
			_, cost := t.teeth[k].bestGap(levels)
			sum -= cost / float64(levels)
		}
		if sum > violation+levelToll {
			top, violation = levels, sum
		}
	}
	return top, violation
}

// chain orders a tooth's cities so that the handle can grow or shrink through
// them cheaply, each time by the city most attached to the other side.
func (f *Finder) chain(g *graph, tooth *tooth) {
	place, cities, above := f.stretcher.place, tooth.cities, 0
	for k, v := range cities {
		if place[v]&inside != 0 {
			cities[k], cities[above] = cities[above], v
			above++
		}
	}
	tooth.rungs = append(tooth.rungs[:0], rung{above, 0})
	if tooth.slack < minToothSlack {
		return
	}
	// cross moves cities[at], chosen from cities[lo:hi], to the other side.
	cross := func(at, lo, hi int) (change float64) {
		best, most := at, -1.0
		for k, v := range cities[lo:hi] {
			across := 0.0
			for _, a := range g.out(v) {
				if (place[a.to]^place[v])&inside != 0 {
					across += a.x
				}
			}
			if across > most {
				best, most = lo+k, across
			}
		}
		f.Work += int64(8 * (hi - lo))
		cities[at], cities[best] = cities[best], cities[at]
		place[cities[at]] ^= inside
		return 2 - 2*most
	}
	limit := tooth.slack + 0.5
	at, cost := above, 0.0
	for ; at < min(len(cities)-1, above+maxTop) && cost < limit; at++ {
		cost += cross(at, at, len(cities))
		tooth.rungs = append(tooth.rungs, rung{at + 1, cost})
	}
	for _, v := range cities[above:at] {
		place[v] ^= inside
	}
	for at, cost = above, 0; at > max(1, above-maxTop) && cost < limit; at-- {
		cost += cross(at-1, 0, at)
		tooth.rungs = append(tooth.rungs, rung{at - 1, cost})
	}
	for _, v := range cities[at:above] {
		place[v] ^= inside
	}
	slices.SortStableFunc(tooth.rungs, func(a, b rung) int { return cmp.Compare(a.cost, b.cost) })
}

// bestGap returns the gap β at which the tooth adds least to the left side, when
// the levels go β at a time to the cheapest rungs.
func (t *tooth) bestGap(levels int) (gap int, cost float64) {
	cost = math.Inf(1)
	for beta := levels; beta > 0 && beta*len(t.rungs) >= levels; beta-- {
		sum := float64(beta) * t.slack
		for k := 0; k*beta < levels; k++ {
			sum += float64(min(beta, levels-k*beta)) * t.rungs[k].cost
		}
		if sum < cost-tieTol {
			gap, cost = beta, sum
		}
	}
	return gap, cost
}

// appendStretched drafts the loaded comb with that many levels.
func (f *Finder) appendStretched(dst []Violated, g *graph, top int) []Violated {
	t := &f.stretcher
	f.Reset(g.n)
	for _, v := range t.handle {
		if t.place[v] == inside {
			f.Add(v, v+1, ineq.PathLabel(0, 0, top))
		}
	}
	for k := range t.teeth {
		tooth := &t.teeth[k]
		gap, _ := tooth.bestGap(top)
		for rank, v := range tooth.cities {
			height := 0
			for r := 0; r*gap < top; r++ {
				if rank < tooth.rungs[r].above {
					height += min(gap, top-r*gap)
				}
			}
			f.Add(v, v+1, ineq.PathLabel(k+1, gap, height))
		}
	}
	return f.appendPath(dst, g, top, len(t.teeth))
}
