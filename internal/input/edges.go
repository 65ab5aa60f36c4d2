package input

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/tourcut/tourcut/internal/text"
	"github.com/tourcut/tourcut/tsplib"
)

func (t *table) readEdges(doc *Document, l *layout, s settings) error {
	numbers := t.notation(s, func(yield func(string) bool) {
		for row := l.first; row < len(t.rows) && yield(t.cell(row, l.column[roleWeight])); row++ {
			continue
		}
	})
	var labels []string
	cityOf := map[string]int{}
	edges := make([]tsplib.WeightedEdge, 0, len(t.rows)-l.first)
	for row := l.first; row < len(t.rows); row++ {
		var ends [2]int
		for k, r := range []role{roleFrom, roleTo} {
			name := t.cell(row, l.column[r])
			if name == "" {
				return t.errorf(row, "the edge's %q cell is empty", roleNames[r])
			}
			key := cityKey(name)
			city, known := cityOf[key]
			if !known {
				city, cityOf[key], labels = len(labels), len(labels), append(labels, name)
			}
			if ends[k] = city; len(doc.Warnings) < 3 && name != labels[city] && spelling(name) != spelling(labels[city]) {
				doc.warnf("line %d: took %s for %s", t.line(row), text.Quote(name), text.Quote(labels[city]))
			}
		}
		weight := 1.0
		if column := l.column[roleWeight]; column >= 0 {
			if t.separator == ' ' && column >= t.width(row) || !t.padded && column >= int(t.rows[row].written) {
				return t.errorf(row, "the line ends before the weight")
			}
			var err error
			if weight, err = numbers.distance(t.cell(row, column)); err != nil {
				return t.errorf(row, "the weight %w", err)
			}
		}
		edges = append(edges, tsplib.WeightedEdge{From: ends[0], To: ends[1], Weight: weight})
	}
	sortNumbered(labels, edges)
	inst, err := tsplib.FromEdges(len(labels), edges, s.Directed)
	if err != nil {
		return err
	}
	inst.Labels, inst.Unit = labels, unitOf(t.heading(l, roleWeight))
	doc.Instance, doc.DecimalComma = inst, numbers.commas
	direction := "a pair given once runs both ways (--directed for one way)"
	if s.Directed {
		direction = "each runs one way"
	}
	doc.describe("list of %s among %s, %s; %s; %s", count(len(edges), "edge", "edges"), count(len(labels), "city", "cities"),
		t.describeColumns(l, roleFrom, roleTo, roleWeight), direction, describeDistances(inst))
	if !l.has(roleWeight) {
		doc.warnf("there is no column of weights, so every edge has length 1")
	}
	for k, e := range edges {
		if e.From != e.To && inst.Distance(e.From, e.To) != e.Weight {
			doc.warnf("line %d: the edge from %s to %s is listed more than once; the shortest counts",
				t.line(l.first+k), text.Quote(labels[e.From]), text.Quote(labels[e.To]))
			break
		}
	}
	t.warnOfDeadEnd(doc, l.first, edges)
	return nil
}

// spelling evens out what a reader cannot tell apart, or a spreadsheet changes:
// 7 and 7.0, the kinds of space, wide letters and the two ways to write an accent.
func spelling(name string) string {
	if whole, found := strings.CutSuffix(name, ".0"); found && text.AllDigits(whole) {
		return whole
	}
	if name = norm.NFKC.String(name); strings.Contains(name, "  ") {
		return strings.Join(strings.Fields(name), " ")
	}
	return name
}

// cityKey also ignores letter case, except in what may be a code, such as a or Xk3.
func cityKey(name string) string {
	if name = spelling(name); len(name) <= 2 || hasDigit(name) {
		return name
	}
	return strings.ToLower(name)
}

// sortNumbered puts cities that all have numbers for names in the order of those
// numbers, so that city 3 of 1..n is also at position 3.
func sortNumbered(labels []string, edges []tsplib.WeightedEdge) {
	values, order := make([]float64, len(labels)), make([]int, len(labels))
	for city, label := range labels {
		value, ok := text.Number(label)
		if !ok || value != math.Floor(value) {
			return
		}
		values[city], order[city] = value, city
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	old, renumbered := slices.Clone(labels), make([]int, len(labels))
	for position, city := range order {
		labels[position], renumbered[city] = old[city], position
	}
	for k, e := range edges {
		edges[k].From, edges[k].To = renumbered[e.From], renumbered[e.To]
	}
}

// warnOfDeadEnd names a city that only one line mentions, which no closed tour
// can pass through and which is often a misspelling.
func (t *table) warnOfDeadEnd(doc *Document, first int, edges []tsplib.WeightedEdge) {
	mentions := make([]int32, doc.Instance.Size())
	for _, e := range edges {
		mentions[e.From]++
		mentions[e.To]++
	}
	if city := slices.Index(mentions, 1); city >= 0 && len(mentions) > 2 {
		k := slices.IndexFunc(edges, func(e tsplib.WeightedEdge) bool { return e.From == city || e.To == city })
		doc.warnf("line %d: %s is on no other line, so a route can only start or end there", t.line(first+k), text.Quote(doc.Instance.Label(city)))
	}
}
