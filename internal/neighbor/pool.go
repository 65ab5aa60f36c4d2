package neighbor

import (
	"math"

	"github.com/tourcut/tourcut/internal/problem"
)

// A Pool is a shrinking set of cities that answers "which is cheapest to reach
// from here?" exactly. It is not safe for concurrent use.
type Pool struct {
	p       *problem.Problem
	tree    *Tree
	index   *Index // or nil
	present []bool
	loose   []int32 // the members without a position
	place   []int32 // by city: its index in loose, or in the tree's sites
	lowest  []int32 // by node: its lowest-numbered member, or none

	from, best int32 // the query under way
	at         position
	bestCost   int64
}

const none = math.MaxInt32

// NewPool returns a pool of all cities. The tree indexes p.Points; it is nil if
// there are none.
func NewPool(p *problem.Problem, tree *Tree) *Pool {
	s := &Pool{p: p, tree: tree, present: make([]bool, p.N), place: make([]int32, p.N)}
	if tree != nil {
		s.lowest = make([]int32, len(tree.nodes))
		for i := range tree.sites {
			s.place[tree.sites[i].city] = int32(i)
		}
	}
	s.Fill(func(int32) bool { return true })
	return s
}

// Fill makes the pool hold exactly the cities that member accepts.
func (s *Pool) Fill(member func(city int32) bool) {
	s.loose = s.loose[:0]
	for city := range int32(s.p.N) {
		if s.present[city] = member(city); s.present[city] && !s.positioned(city) {
			s.place[city] = int32(len(s.loose))
			s.loose = append(s.loose, city)
		}
	}
	for index := len(s.lowest) - 1; index >= 0; index-- {
		s.refresh(int32(index))
	}
}

func (s *Pool) positioned(city int32) bool { return s.tree != nil && int(city) < len(s.tree.sites) }

func (s *Pool) refresh(index int32) {
	n := &s.tree.nodes[index]
	if n.right != 0 {
		s.lowest[index] = min(s.lowest[index+1], s.lowest[n.right])
		return
	}
	lowest := int32(none)
	for i := n.begin; i < n.end; i++ {
		if city := s.tree.sites[i].city; s.present[city] {
			lowest = min(lowest, city)
		}
	}
	s.lowest[index] = lowest
}

// Has reports whether the city is in the pool.
func (s *Pool) Has(city int32) bool { return s.present[city] }

// Remove takes the city out, if it is in.
func (s *Pool) Remove(city int32) {
	if !s.present[city] {
		return
	}
	s.present[city] = false
	if s.positioned(city) {
		s.removeBelow(0, city)
		return
	}
	last := s.loose[len(s.loose)-1]
	s.loose[s.place[city]], s.place[last] = last, s.place[city]
	s.loose = s.loose[:len(s.loose)-1]
}

func (s *Pool) removeBelow(index, city int32) {
	if right := s.tree.nodes[index].right; right != 0 {
		if s.place[city] < s.tree.nodes[right].begin {
			s.removeBelow(index+1, city)
		} else {
			s.removeBelow(right, city)
		}
	}
	if s.lowest[index] == city {
		s.refresh(index)
	}
}

// Cheapest returns the member, other than from, that is cheapest to go to, the
// lowest-numbered on a tie, or −1 if there is none. Its edge may be absent.
func (s *Pool) Cheapest(from int32) int32 {
	s.from, s.best, s.bestCost = from, none, math.MaxInt64
	if x := s.index; x != nil {
		for _, city := range x.lists.Of(from) {
			if s.present[city] {
				if s.consider(city); s.best != city && s.p.Cost(from, city) > s.bestCost {
					break
				}
			}
		}
		if s.bestCost < x.horizon[from] {
			return s.best
		}
	}
	for _, city := range s.loose {
		s.consider(city)
	}
	if s.positioned(from) {
		s.at = positionOf(s.p.Points[from])
		s.visit(0)
	} else if s.tree != nil {
		for city := range int32(len(s.tree.sites)) {
			if s.present[city] {
				s.consider(city)
			}
		}
	}
	if s.best == none {
		return -1
	}
	return s.best
}

func (s *Pool) consider(city int32) {
	if city == s.from {
		return
	}
	if cost := s.p.Cost(s.from, city); cost < s.bestCost || cost == s.bestCost && city < s.best {
		s.best, s.bestCost = city, cost
	}
}

func (s *Pool) visit(index int32) {
	if s.lowest[index] == none {
		return
	}
	n := &s.tree.nodes[index]
	if s.best != none {
		least := s.p.CostAtLeast(math.Sqrt(n.squaredDistance(&s.at)))
		if least > s.bestCost || least == s.bestCost && s.lowest[index] > s.best {
			return
		}
	}
	if n.right == 0 {
		for i := n.begin; i < n.end; i++ {
			if city := s.tree.sites[i].city; s.present[city] {
				s.consider(city)
			}
		}
		return
	}
	near, far := index+1, n.right
	if d := s.at[n.axis] - n.split; d > 0 || d == 0 && s.lowest[far] < s.lowest[near] {
		near, far = far, near
	}
	s.visit(near)
	s.visit(far)
}
