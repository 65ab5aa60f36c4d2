package search

import "math"

// A census counts the members of the population that use each edge. With F(e)
// of P members using edge e, the population's entropy is −Σ F(e)·ln(F(e)/P).
type census struct {
	tallies  [][]tally // by the lower node
	distinct int       // edges in use
	growth   []float64 // by F: the entropy gained when F grows by one
}

type tally struct{ node, count int32 }

func newCensus(n int32, members []*member) *census {
	const room = 6
	size := len(members)
	c := &census{tallies: make([][]tally, n), growth: make([]float64, size+1)}
	term := func(f int) float64 { return -float64(f) * math.Log(float64(max(f, 1))/float64(size)) }
	for f := range c.growth {
		// Rounded, so that sums are exact and a tie in entropy is seen as one.
		c.growth[f] = math.Round((term(f+1)-term(f))*4096) / 4096
	}
	store := make([]tally, room*int(n))
	for v := range c.tallies {
		c.tallies[v] = store[room*v:][:0:room]
	}
	for _, m := range members {
		m.eachLink(c.add)
	}
	return c
}

func (c *census) count(e link) int32 {
	high := max(e.a, e.b)
	for _, t := range c.tallies[min(e.a, e.b)] {
		if t.node == high {
			return t.count
		}
	}
	return 0
}

func (c *census) add(e link) {
	list, high := &c.tallies[min(e.a, e.b)], max(e.a, e.b)
	for i := range *list {
		if t := &(*list)[i]; t.node == high {
			t.count++
			return
		}
	}
	*list = append(*list, tally{high, 1})
	c.distinct++
}

func (c *census) remove(e link) {
	low, high := min(e.a, e.b), max(e.a, e.b)
	list, i := c.tallies[low], 0
	for list[i].node != high {
		i++
	}
	if list[i].count--; list[i].count == 0 {
		list[i] = list[len(list)-1]
		c.tallies[low] = list[:len(list)-1]
		c.distinct--
	}
}

// loss returns the entropy lost if one member swaps these edges.
func (c *census) loss(removed, added []link) float64 {
	sum := 0.0
	for i, e := range removed {
		sum += c.growth[max(c.count(e), 1)-1] - c.growth[c.count(added[i])]
	}
	return sum
}

// links lists the edges in use.
func (c *census) links() []link {
	links := make([]link, 0, c.distinct)
	for v, tallies := range c.tallies {
		for _, t := range tallies {
			links = append(links, link{int32(v), t.node})
		}
	}
	return links
}
