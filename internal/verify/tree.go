package verify

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/tourcut/tourcut/internal/problem"
)

// The bounds of a subproblem of which nothing is known, and of one with no tour.
const (
	noBound int64 = math.MinInt64
	noTour  int64 = math.MaxInt64
)

// maxSurvivors is how many edges of the complete graph a settle step may leave.
const maxSurvivors = 1 << 23

// A node is the tours that use its forced edges, use only live edges, and obey
// its decisions. After every step, each tour either lies in an open node or
// costs at least checker.floor.
type node struct {
	bound    int64 // no tour of the node costs less
	line     int   // of the last step that concerned the node
	live     *liveEdges
	edgeSide *decision // those taken since live was made
	setSide  *decision
}

// liveEdges are shared by a node's descendants until they settle their own.
type liveEdges struct {
	all    bool   // every edge of the graph is live, and free is not used
	free   []edge // without repeats; being forced or decided overrules being listed here
	forced []edge
	users  int
}

func (l *liveEdges) bytes() int { return 8 * (cap(l.free) + cap(l.forced)) }

type side uint8

const (
	undecided side = iota
	down           // the edge is unused, or the cut's set is crossed twice
	up             // the edge is used, or the set is crossed four times or more
)

// A decision is one side of a branch, linked to the one before.
type decision struct {
	earlier *decision
	edge    edge
	cut     int32
	side    side
}

// A floor is a lower bound on tours that have left the tree, and its origin.
type floor struct {
	bound, node int64
	line        int
	cutoff      bool
}

func (f *floor) lower(g floor) {
	if g.bound < f.bound {
		*f = g
	}
}

func (f floor) String() string {
	switch {
	case f.cutoff:
		return fmt.Sprintf("line %d sets aside tours that cost %d or more", f.line, f.bound)
	case f.bound == noBound:
		return fmt.Sprintf("no step bounds node %d (line %d)", f.node, f.line)
	}
	return fmt.Sprintf("node %d (line %d) has only the bound %d", f.node, f.line, f.bound)
}

func (c *checker) readNode() (int64, *node) {
	id := c.number("the node", 0, math.MaxInt64)
	n := c.open[id]
	if n == nil {
		c.refuse("node %d is not open", id)
	}
	n.line = c.line
	return id, n
}

func (c *checker) release(l *liveEdges) {
	if l.users--; l.users == 0 {
		c.take(-l.bytes())
	}
}

func (c *checker) readClose() {
	id, n := c.readNode()
	c.floor.lower(floor{bound: n.bound, line: c.line, node: id})
	c.release(n.live)
	delete(c.open, id)
}

// readBranch replaces a node by two that hold all its tours: an edge is unused
// or used, and a set's border is crossed twice or at least four times.
func (c *checker) readBranch(onSet bool) {
	id, parent := c.readNode()
	children := [2]int64{c.number("the first child", 1, math.MaxInt64), c.number("the second child", 1, math.MaxInt64)}
	var d decision
	if onSet {
		if d.cut = c.index("the cut", len(c.cuts)); c.cuts[d.cut].rhs != 2 {
			c.refuse("cut %d is not a subtour inequality", d.cut)
		}
	} else {
		d.edge = joining(c.index("a position", len(c.vertex)), c.index("a position", len(c.vertex)))
		if d.edge.u == d.edge.v || c.cost(d.edge) == problem.Absent {
			c.refuse("no edge joins the positions %d and %d", d.edge.u, d.edge.v)
		}
	}
	for k, childID := range children {
		if c.open[childID] != nil {
			c.refuse("node %d is open already", childID)
		}
		child := *parent
		last := &child.edgeSide
		if onSet {
			last = &child.setSide
		}
		*last = &decision{*last, d.edge, d.cut, down + side(k)}
		c.open[childID] = &child
		c.take(128)
	}
	c.nodes += 2
	parent.live.users++
	delete(c.open, id)
}

func (c *checker) readBound() {
	_, n := c.readNode()
	c.readDuals(n, false)
	n.bound = max(n.bound, c.sum(n).ceil(c.shift))
}

// readRay takes all costs as zero, so that any tour would refute a positive bound.
func (c *checker) readRay() {
	id, n := c.readNode()
	c.readDuals(n, true)
	if c.sum(n).ceil(0) <= 0 {
		c.refuse("the sum is not positive, so node %d may hold a tour", id)
	}
	n.bound = noTour
}

// readSettle bounds a node, and narrows it to its tours below a cutoff. Using a
// free edge with r > 0, or avoiding one with r < 0, adds |r| to the sum; where
// that exceeds the room, the tour costs more than cutoff − 1.
func (c *checker) readSettle() {
	id, n := c.readNode()
	cutoff := c.number("the cutoff", noBound+1, noTour-1)
	c.readDuals(n, false)
	sum := c.sum(n)
	n.bound = max(n.bound, sum.ceil(c.shift))
	c.floor.lower(floor{bound: cutoff, line: c.line, node: id, cutoff: true})
	room, live := sum.below(cutoff-1, c.shift), &liveEdges{users: 1}
	c.visitLive(n, room, func(e edge, reduced int64, forced bool) {
		if forced || reduced < -room {
			live.forced = append(live.forced, e)
		} else {
			live.free = append(live.free, e)
		}
		if n.live.all && len(live.free)+len(live.forced) > maxSurvivors {
			c.refuse("more than %d edges remain", maxSurvivors)
		}
	})
	c.release(n.live)
	c.take(live.bytes())
	n.live, n.edgeSide = live, nil
}

// proven returns the bound that the steps so far give for all tours.
func (c *checker) proven() floor {
	least := c.floor
	for _, id := range slices.Sorted(maps.Keys(c.open)) {
		least.lower(floor{bound: c.open[id].bound, line: c.open[id].line, node: id})
	}
	return least
}
