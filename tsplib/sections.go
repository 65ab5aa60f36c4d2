package tsplib

import (
	"math"
	"slices"

	"github.com/tourcut/tourcut/internal/text"
)

// nodes are the lines of a section of coordinates.
type nodes struct {
	ids, lines []int
	points     []Point
	axes       int
}

// A link is a pair of node numbers and the line that gives it.
type link struct{ from, to, line int }

// room bounds a count from the header by what the rest of the file can hold.
func (p *parser) room(claimed, bytesEach int) int {
	return min(claimed, (len(p.src)-p.pos)/bytesEach+1)
}

func (p *parser) readNodes() (nodes, error) {
	size := p.room(p.dimension, len("1 0 0\n"))
	list := nodes{ids: make([]int, 0, size), lines: make([]int, 0, size), points: make([]Point, 0, size)}
	for p.inData() {
		id, err := p.integer()
		if err != nil {
			return list, err
		}
		var at [3]float64
		axes := 0
		for ; p.skipInLine(); axes++ {
			value, err := p.number(p.word())
			if err != nil {
				return list, err
			}
			at[min(axes, 2)] = value
		}
		switch {
		case id == -1 && axes == 0:
			return list, nil
		case axes < 2 || axes > 3:
			return list, p.errorf("expected a city's number and 2 or 3 coordinates, found %d numbers", axes+1)
		case list.axes != 0 && axes != list.axes:
			return list, p.errorf("%d coordinates, where the lines above have %d", axes, list.axes)
		case len(list.ids) == text.MaxCities:
			return list, p.errorf("more cities than the limit of %d", text.MaxCities)
		}
		list.axes = axes
		list.ids, list.lines = append(list.ids, id), append(list.lines, p.line)
		list.points = append(list.points, Point{at[0], at[1], at[2]})
	}
	return list, nil
}

// numbering returns a section's node numbers, or nil if they are 1..n in order.
func (list *nodes) numbering() ([]int, error) {
	inOrder := true
	for k, id := range list.ids {
		inOrder = inOrder && id == k+1
	}
	if inOrder {
		return nil, nil
	}
	lineOf := make(map[int]int, len(list.ids))
	for k, id := range list.ids {
		if first, repeated := lineOf[id]; repeated {
			return nil, text.Errorf(list.lines[k], "city %d was already given on line %d", id, first)
		}
		lineOf[id] = list.lines[k]
	}
	return list.ids, nil
}

func (p *parser) buildPoints() (err error) {
	list, line := &p.coordinates, p.seen["NODE_COORD_SECTION"]
	switch {
	case line == 0:
		return p.errorf("the file ends with no NODE_COORD_SECTION")
	case p.dimension != 0 && len(list.ids) != p.dimension:
		return text.Errorf(line, "NODE_COORD_SECTION lists %d cities, but DIMENSION is %d", len(list.ids), p.dimension)
	case len(list.ids) == 0:
		return text.Errorf(line, "NODE_COORD_SECTION lists no cities")
	case p.metric.spatial() && list.axes != 3:
		return text.Errorf(list.lines[0], "%s needs 3 coordinates, found %d", p.metric, list.axes)
	}
	for k, point := range list.points {
		if err := checkPoint(point, p.metric); err != nil {
			return text.Errorf(list.lines[k], "%w", err)
		}
	}
	if p.in.ids, err = list.numbering(); err != nil {
		return err
	}
	return p.in.setPoints(list.points, p.metric)
}

// buildDisplay keeps the positions that come with explicit distances.
func (p *parser) buildDisplay() error {
	list := &p.display
	if len(list.ids) == 0 {
		list = &p.coordinates
	}
	if p.metric != Explicit || len(list.ids) == 0 {
		return nil
	}
	if _, err := list.numbering(); err != nil {
		return err
	}
	least := slices.Min(list.ids)
	if len(list.ids) != p.in.n || slices.Max(list.ids) != least+p.in.n-1 {
		p.warnf("line %d: ignored the positions, which do not number the %d cities", list.lines[0], p.in.n)
		return nil
	}
	p.in.Display = make([]Point, p.in.n)
	for k, id := range list.ids {
		p.in.Display[id-least] = list.points[k]
	}
	return nil
}

func (p *parser) readWeights() ([]float64, error) {
	if p.dimension > text.MaxMatrixCities {
		return nil, p.matrixTooLarge()
	}
	// Twice a triangle's count leaves room to spread it in place.
	weights := make([]float64, 0, p.room(p.dimension*p.dimension, 1))
	for {
		if weights = p.plainIntegers(weights); !p.inData() {
			return weights, nil
		}
		word := p.word()
		value, err := p.number(word)
		switch {
		case err != nil && text.NoRoad(word):
			value = math.Inf(1)
		case err != nil:
			return nil, err
		case value < -maxMagnitude:
			return nil, p.errorf("the weight %s is below the limit of %g", text.Quote(word), -maxMagnitude)
		case len(weights) > text.MaxMatrixCities*text.MaxMatrixCities:
			return nil, p.errorf("more weights than a matrix of %d cities, the limit, holds", text.MaxMatrixCities)
		}
		weights = append(weights, value)
	}
}

func (p *parser) matrixTooLarge() error {
	return text.Errorf(p.seen["DIMENSION"], "DIMENSION: %d cities are more than the limit of %d for a matrix", p.dimension, text.MaxMatrixCities)
}

// A layout says which entries of each row a matrix lists. A triangle listed by
// columns is the opposite triangle listed by rows.
type layout struct{ lower, diagonal, upper bool }

func parseLayout(name string) (l layout, known bool) {
	switch name {
	case "FULL_MATRIX":
		return layout{lower: true, diagonal: true, upper: true}, true
	case "UPPER_ROW", "LOWER_COL":
		return layout{upper: true}, true
	case "LOWER_ROW", "UPPER_COL":
		return layout{lower: true}, true
	case "UPPER_DIAG_ROW", "LOWER_DIAG_COL":
		return layout{diagonal: true, upper: true}, true
	case "LOWER_DIAG_ROW", "UPPER_DIAG_COL":
		return layout{lower: true, diagonal: true}, true
	}
	return layout{}, false
}

// columns returns the range of columns that row i of n lists.
func (l layout) columns(i, n int) (from, to int) {
	from, to = i+1, i
	if l.diagonal {
		from, to = i, i+1
	}
	if l.lower {
		from = 0
	}
	if l.upper {
		to = n
	}
	return from, to
}

func (p *parser) buildMatrix() error {
	if err := p.needDimension(); err != nil {
		return err
	}
	n, line := p.dimension, p.seen["EDGE_WEIGHT_SECTION"]
	if n > text.MaxMatrixCities {
		return p.matrixTooLarge()
	}
	if p.layout == "" && len(p.weights) == n*n {
		p.layout = "FULL_MATRIX"
	}
	l, known := parseLayout(p.layout)
	if !known {
		return text.Errorf(line, "weights need an EDGE_WEIGHT_FORMAT such as FULL_MATRIX or UPPER_ROW, found %s", text.Quote(p.layout))
	}
	count := 0
	for i := range n {
		from, to := l.columns(i, n)
		count += to - from
	}
	if len(p.weights) != count {
		return text.Errorf(line, "EDGE_WEIGHT_SECTION lists %d weights, but %s with DIMENSION %d has %d", len(p.weights), p.layout, n, count)
	}
	p.in.n, p.in.matrix = n, spread(p.weights, l, n)
	if err := p.in.survey(); err != nil {
		return err
	}
	if p.in.asymmetric && p.kind != "ATSP" && p.kind != "" {
		p.warnf("TYPE is %s, but the matrix is not symmetric: solving it as given, as an ATSP", p.kind)
	}
	return nil
}

// spread turns the listed weights into the full matrix, in place if they have room.
func spread(weights []float64, l layout, n int) []float64 {
	if l.lower && l.upper {
		return weights
	}
	end := len(weights)
	matrix := slices.Grow(weights, n*n-end)[:n*n]
	for i := n - 1; i >= 0; i-- {
		from, to := l.columns(i, n)
		copy(matrix[i*n+from:], matrix[end-(to-from):end])
		end -= to - from
	}
	for i := range n {
		from, to := l.columns(i, n)
		for j := from; j < to; j++ {
			matrix[j*n+i] = matrix[i*n+j]
		}
	}
	return matrix
}

// readLinks reads pairs of nodes up to a -1, or lists that each give a node,
// its neighbours and a -1.
func (p *parser) readLinks(adjacency bool) ([]link, error) {
	var links []link
	from, open := 0, false
	for p.inData() {
		id, err := p.integer()
		switch {
		case err != nil:
			return nil, err
		case id == -1 && !open:
			return links, nil
		case id == -1 && adjacency:
			open = false
		case id == -1:
			return nil, p.errorf("the edge from %d has no other end", from)
		case open:
			links, open = append(links, link{from, id, p.line}), adjacency
		default:
			from, open = id, true
		}
	}
	if open && !adjacency {
		return nil, p.errorf("the edge from %d has no other end", from)
	}
	return links, nil
}

// cityOf returns the function that finds the city with a given node number.
func (in *Instance) cityOf() func(id int) (city int, found bool) {
	if in.ids == nil {
		return func(id int) (int, bool) { return id - 1, id >= 1 && id <= in.n }
	}
	cities := make(map[int]int, in.n)
	for city, id := range in.ids {
		cities[id] = city
	}
	return func(id int) (int, bool) { city, found := cities[id]; return city, found }
}

func (p *parser) resolve(links []link) ([]Edge, error) {
	if len(links) == 0 {
		return nil, nil
	}
	cityOf, edges := p.in.cityOf(), make([]Edge, len(links))
	for k, l := range links {
		from, fromFound := cityOf(l.from)
		to, toFound := cityOf(l.to)
		if !fromFound || !toFound {
			return nil, text.Errorf(l.line, "the edge %d %d names a city that is not among the %d", l.from, l.to, p.in.n)
		}
		edges[k] = Edge{from, to}
	}
	return edges, nil
}

// buildEdges sets the fixed edges, and keeps only the listed roads if there is a list.
func (p *parser) buildEdges() (err error) {
	in := p.in
	for _, l := range p.fixed {
		if l.from == l.to {
			return text.Errorf(l.line, "a fixed edge joins city %d to itself", l.from)
		}
	}
	if in.Fixed, err = p.resolve(p.fixed); err != nil {
		return err
	}
	if p.kind == "ATSP" && len(in.Fixed) > 0 {
		in.asymmetric = true // fixed edges have a direction even if the distances have none
	}
	if !p.has("EDGE_DATA_SECTION") {
		return nil
	}
	edges, err := p.resolve(p.edges)
	if err != nil {
		return err
	}
	roads := make([]WeightedEdge, len(edges))
	for k, e := range edges {
		roads[k] = WeightedEdge{e.From, e.To, 1}
		if in.matrix != nil || in.points != nil {
			roads[k].Weight = in.Distance(e.From, e.To)
		}
	}
	if in.points != nil {
		in.Display = in.points
	}
	directed := p.kind == "ATSP" || in.asymmetric
	in.metric, in.points, in.places, in.matrix = Explicit, nil, nil, nil
	return in.setEdges(in.n, roads, directed)
}
