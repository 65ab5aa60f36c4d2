package exact

import (
	"cmp"
	"slices"

	"github.com/tourcut/tourcut/internal/ineq"
	"github.com/tourcut/tourcut/internal/separate"
)

// A dendrogram is the single-linkage clustering of the support graph by cost.
// Where cities lie in clusters, the order of the clusters decides most of the
// length, while the LP's many fractions inside them decide little.
type dendrogram struct {
	clusters []cluster // the cities, then each merge in order of cost
	leader   []int32
}

type cluster struct {
	parts    [2]int32
	parent   int32 // or −1
	size     int32
	formed   float64 // the cost of the edge that completed it
	crossing float64 // x(δ(S))
}

// cluster builds the dendrogram of the support last loaded.
func (w *worker) cluster() *dendrogram {
	type link struct {
		separate.Edge
		cost float64
	}
	n, d := int32(w.g.n), &w.dendrogram
	links := make([]link, len(w.edges))
	for k, e := range w.edges {
		links[k] = link{e, float64(w.g.cost(e.U, e.V))}
	}
	slices.SortFunc(links, func(a, b link) int { return cmp.Compare(a.cost, b.cost) })
	w.relaxation.work += int64(250 * len(links))

	d.clusters = append(d.clusters[:0], slices.Repeat([]cluster{{parent: -1, size: 1, crossing: 2}}, int(n))...)
	top := make([]int32, 2*n) // a shortcut towards each cluster's outermost one
	for k := range top {
		top[k] = int32(k)
	}
	outermost := func(c int32) int32 {
		for top[c] != c {
			top[c], c = top[top[c]], top[top[c]]
		}
		return c
	}
	for _, l := range links {
		if a, b, merged := outermost(l.U), outermost(l.V), int32(len(d.clusters)); a != b {
			d.clusters[a].parent, d.clusters[b].parent, top[a], top[b] = merged, merged, merged, merged
			d.clusters = append(d.clusters, cluster{[2]int32{a, b}, -1, d.clusters[a].size + d.clusters[b].size, l.cost, 0})
		}
	}
	// An edge stops crossing at the first cluster that holds both its ends.
	for _, l := range links {
		for a, b := l.U, l.V; ; a = d.clusters[a].parent {
			if a, b = min(a, b), max(a, b); a == b {
				d.clusters[a].crossing -= 2 * l.X
				break
			}
			w.relaxation.work += 3
		}
	}
	for k := int(n); k < len(d.clusters); k++ {
		c := &d.clusters[k]
		c.crossing += d.clusters[c.parts[0]].crossing + d.clusters[c.parts[1]].crossing
	}
	return d
}

// moat returns how much farther a cluster is from the rest than it is wide.
func (d *dendrogram) moat(k int) float64 {
	if parent := d.clusters[k].parent; parent >= 0 {
		return d.clusters[parent].formed - d.clusters[k].formed
	}
	return 0
}

func (d *dendrogram) members(k int) ineq.Set {
	var cities []int32
	for stack := []int32{int32(k)}; len(stack) > 0; {
		c := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; d.clusters[c].size == 1 {
			cities = append(cities, c)
		} else {
			stack = append(stack, d.clusters[c].parts[:]...)
		}
	}
	return ineq.SetOf(cities)
}

// leaders merges each of the n cities into the largest cluster that holds it
// among the first count.
func (d *dendrogram) leaders(n, count int) []int32 {
	group := make([]int32, len(d.clusters)) // the chosen cluster around each one, or 0
	for k := len(group) - 1; k >= 0; k-- {
		c := d.clusters[k]
		if c.parent >= 0 && group[c.parent] != 0 {
			group[k] = group[c.parent]
		} else if k >= n && k < count {
			group[k] = int32(k)
		}
	}
	first := slices.Repeat([]int32{-1}, len(group))
	d.leader = d.leader[:0]
	for city, g := range group[:n] {
		if g == 0 || first[g] < 0 {
			first[g] = int32(city)
		}
		d.leader = append(d.leader, first[g])
	}
	return d.leader
}
