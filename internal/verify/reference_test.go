package verify_test

import (
	"maps"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/tourcut/tourcut/internal/problem"
)

// The reference is a second checker, written straight from the format's page:
// every edge is listed, every set is a table, and every number is unbounded.

type pair [2]int64

type referenceCut struct {
	rhs  int64
	sets [][]bool // the handle, then A and B of each domino

	weights []int64 // for a path cut, by set: its teeth and handles
}

func (c referenceCut) coefficient(e pair) (total int64) {
	u, v := e[0], e[1]
	if c.weights != nil {
		for k, set := range c.sets {
			if set[u] != set[v] {
				total += c.weights[k]
			}
		}
		return total
	}
	inF := c.sets[0][u] != c.sets[0][v]
	for j := 1; j < len(c.sets); j += 2 {
		a, b := c.sets[j], c.sets[j+1]
		if (a[u] || b[u]) != (a[v] || b[v]) {
			total++
		}
		if a[u] && b[v] || b[u] && a[v] {
			total, inF = total+1, !inF
		}
	}
	if inF {
		total++
	}
	return total
}

type referenceNode struct {
	bound int64
	live  map[pair]bool  // true if forced
	sides map[int64]bool // by cut; true if crossed four times or more
}

type reference struct {
	fields []int64 // the rest of the line
	cost   map[pair]int64
	size   int64
	cuts   []referenceCut
	open   map[int64]referenceNode
	least  int64
}

type invalid struct{}

func need(condition bool) {
	if !condition {
		panic(invalid{})
	}
}

func (r *reference) next() int64 {
	need(len(r.fields) > 0)
	value := r.fields[0]
	r.fields = r.fields[1:]
	return value
}

// referenceBound returns the bound that the steps of a certificate prove, which
// is math.MaxInt64 for no tour, and whether every step is valid.
func referenceBound(p *problem.Problem, lines []string) (bound int64, valid bool) {
	defer func() {
		if cause := recover(); cause != nil && cause != (invalid{}) {
			panic(cause)
		}
	}()
	r := &reference{least: math.MaxInt64}
	for _, line := range lines {
		words := strings.Fields(line)
		for _, word := range words[1:] {
			value, err := strconv.ParseInt(word, 10, 64)
			need(err == nil)
			r.fields = append(r.fields, value)
		}
		need((words[0] == "order") == (r.open == nil))
		switch words[0] {
		case "order":
			r.order(p)
		case "cut":
			r.cut()
		case "path":
			r.path()
		default:
			r.step(words[0])
		}
		need(len(r.fields) == 0)
	}
	for _, n := range r.open {
		r.least = min(r.least, n.bound)
	}
	return r.least, true
}

func (r *reference) order(p *problem.Problem) {
	order := r.fields
	r.fields, r.size, r.cost = nil, int64(len(order)), map[pair]int64{}
	need(p.Asymmetric && len(order) == 2*p.N || !p.Asymmetric && len(order) == p.N)
	for k, v := range slices.Sorted(slices.Values(order)) {
		need(int64(k) == v)
	}
	root := referenceNode{math.MinInt64, map[pair]bool{}, map[int64]bool{}}
	add := func(a, b int32, cost int64, fixed bool) {
		u, v := int64(slices.Index(order, int64(a))), int64(slices.Index(order, int64(b)))
		if e := (pair{min(u, v), max(u, v)}); cost != problem.Absent {
			r.cost[e], root.live[e] = cost, fixed || root.live[e]
		}
	}
	for i := range int32(p.N) {
		for j := range int32(p.N) {
			switch fixed := slices.Contains(p.Fixed, problem.Edge{U: i, V: j}); {
			case p.Asymmetric && i == j:
				add(2*i, 2*i+1, 0, true)
			case p.Asymmetric:
				add(2*i+1, 2*j, p.Cost(i, j), fixed)
			case i != j:
				add(i, j, p.Cost(i, j), fixed)
			}
		}
	}
	r.open = map[int64]referenceNode{0: root}
}

func (r *reference) cut() {
	id, rhs, p := r.next(), r.next(), r.next()
	need(id == int64(len(r.cuts)) && (p == 0 && rhs == 2 || p%2 == 1 && rhs == 3*p+1))
	c := referenceCut{rhs: rhs}
	for range 2*p + 1 {
		c.sets = append(c.sets, r.set())
	}
	need(p > 0 || slices.Contains(c.sets[0], true) && slices.Contains(c.sets[0], false))
	for j := range p {
		kinds := map[[2]bool]bool{}
		for v := range r.size {
			kinds[[2]bool{c.sets[2*j+1][v], c.sets[2*j+2][v]}] = true
		}
		need(len(kinds) == 3 && !kinds[[2]bool{true, true}])
	}
	r.cuts = append(r.cuts, c)
}

func (r *reference) set() []bool {
	set, end, count := make([]bool, r.size), int64(0), r.next()
	need(count >= 0)
	for range count {
		lo, hi := r.next(), r.next()
		need(end <= lo && lo < hi && hi <= r.size)
		for end = lo; end < hi; end++ {
			set[end] = true
		}
	}
	return set
}

func (r *reference) path() {
	id, rhs, teeth, top := r.next(), r.next(), r.next(), r.next()
	need(id == int64(len(r.cuts)) && teeth%2 == 1 && 3 <= teeth && teeth <= 63 && 1 <= top && top <= 63)
	c, height, taken := referenceCut{rhs: rhs}, make([]int64, r.size), make([]bool, r.size)
	for range teeth + top {
		c.sets, c.weights = append(c.sets, r.set()), append(c.weights, 1)
	}
	for level, handle := range c.sets[teeth:] {
		for v, member := range handle {
			if member {
				need(height[v] == int64(level))
				height[v]++
			}
		}
	}
	valid := (teeth + 1) * top
	for j, tooth := range c.sets[:teeth] {
		var heights []int64
		for v, member := range tooth {
			if member {
				need(!taken[v])
				taken[v], heights = true, append(heights, height[v])
			}
		}
		need(slices.Contains(heights, 0) && slices.Contains(heights, top))
		slices.Sort(heights)
		for k := range heights[1:] {
			c.weights[j] = max(c.weights[j], heights[k+1]-heights[k])
		}
		valid += 2 * c.weights[j]
	}
	need(rhs == valid)
	r.cuts = append(r.cuts, c)
}

func (r *reference) cutID() int64 {
	id := r.next()
	need(0 <= id && id < int64(len(r.cuts)))
	return id
}

func (r *reference) step(kind string) {
	id := r.next()
	n, isOpen := r.open[id]
	need(isOpen)
	delete(r.open, id)
	switch kind {
	case "close":
		r.least = min(r.least, n.bound)
	case "branch-edge", "branch-set":
		r.branch(id, n, kind == "branch-set")
	default:
		r.open[id] = r.duals(n, kind)
	}
}

func (r *reference) branch(parent int64, n referenceNode, onSet bool) {
	ids := []int64{r.next(), r.next()}
	down := referenceNode{n.bound, maps.Clone(n.live), maps.Clone(n.sides)}
	if onSet {
		cut := r.cutID()
		need(len(r.cuts[cut].sets) == 1)
		down.sides[cut], n.sides[cut] = false, true
	} else {
		u, v := r.next(), r.next()
		e := pair{min(u, v), max(u, v)}
		_, exists := r.cost[e]
		need(exists)
		delete(down.live, e)
		n.live[e] = true
	}
	for k, child := range []referenceNode{down, n} {
		_, taken := r.open[ids[k]]
		need(!taken && ids[k] > 0 && ids[k] != parent)
		r.open[ids[k]] = child
	}
}

func product(a, b int64) *big.Int { return new(big.Int).Mul(big.NewInt(a), big.NewInt(b)) }

func (r *reference) duals(n referenceNode, kind string) referenceNode {
	var cutoff, unit int64
	if kind == "settle" {
		cutoff = r.next()
	}
	if kind != "ray" {
		shift := r.next()
		need(0 <= shift && shift <= 20)
		unit = 1 << shift
	}
	sum, pi, reduced := new(big.Int), make([]int64, r.size), map[pair]*big.Int{}
	for v := range pi {
		pi[v] = r.next()
		sum.Add(sum, product(2, pi[v]))
	}
	for e := range n.live {
		reduced[e] = product(r.cost[e], unit)
		reduced[e].Sub(reduced[e], big.NewInt(pi[e[0]])).Sub(reduced[e], big.NewInt(pi[e[1]]))
	}
	count := r.next()
	need(count >= 0)
	for range count {
		id, y := r.cutID(), r.next()
		up, decided := n.sides[id]
		need(y >= 0 || decided && !up)
		if sum.Add(sum, product(y, r.cuts[id].rhs)); up {
			sum.Add(sum, product(y, 2))
		}
		for e, value := range reduced {
			if times := r.cuts[id].coefficient(e); times != 0 {
				value.Sub(value, product(y, times))
			}
		}
	}
	for e, forced := range n.live {
		if forced || reduced[e].Sign() < 0 {
			sum.Add(sum, reduced[e])
		}
	}
	if kind == "ray" {
		need(sum.Sign() > 0)
		n.bound = math.MaxInt64
		return n
	}
	ceiling := new(big.Int).Add(sum, big.NewInt(unit-1))
	if n.bound = max(n.bound, ceiling.Div(ceiling, big.NewInt(unit)).Int64()); kind == "bound" {
		return n
	}
	r.least = min(r.least, cutoff)
	room := product(cutoff-1, unit)
	room.Sub(room, sum)
	for e, forced := range n.live {
		if !forced && reduced[e].Cmp(room) > 0 {
			delete(n.live, e)
		} else if new(big.Int).Neg(reduced[e]).Cmp(room) > 0 {
			n.live[e] = true
		}
	}
	return n
}
