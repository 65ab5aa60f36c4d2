package tsplib

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/tourcut/tourcut/internal/text"
)

// An entry is a number in a tour file, with its line.
type entry struct{ id, line int }

// ReadTour reads a tour of the instance and checks that it visits each city
// once. It takes a TSPLIB TOUR file, a Concorde solution (the number of cities,
// then the cities counted from 0), linkern's list of edges, or a bare list of
// cities.
func ReadTour(r io.Reader, in *Instance) ([]int, error) {
	content, err := text.Read(r)
	if err != nil {
		return nil, err
	}
	s := newScanner(content)
	s.commaSeparates = true
	headed, err := s.tourHeader(in.n)
	if err != nil {
		return nil, err
	}
	entries, err := s.tourEntries()
	if err != nil {
		return nil, err
	}
	n := in.n
	fromZero := func(id int) (int, bool) { return id, id >= 0 && id < n }
	hasZero := slices.ContainsFunc(entries, func(e entry) bool { return e.id == 0 })
	if !headed && hasZero {
		switch count := entries[0].id; {
		case count == n && len(entries) == 3*n+2 && entries[1].id == n:
			if entries, err = chain(entries[2:]); err != nil {
				return nil, err
			}
			return in.visit(entries, fromZero)
		case count == n && (len(entries) != n || in.ids == nil):
			return in.visit(entries[1:], fromZero)
		case count == len(entries)-1 && len(entries) != n && count > 0:
			return nil, text.Errorf(entries[0].line, "the tour has %d cities, but the instance has %d", count, n)
		}
	}
	if len(entries) == n+1 && entries[0].id == entries[n].id {
		entries = entries[:n] // the return to the start is written out
	}
	cityOf := in.cityOf()
	switch {
	case in.idsArePositions() && hasZero && len(entries) == n && !slices.ContainsFunc(entries, func(e entry) bool { return e.id >= n }):
		cityOf = fromZero
	case !in.idsArePositions() && !slices.ContainsFunc(entries, func(e entry) bool { return e.id < 1 || e.id > n }):
		cityOf = func(id int) (int, bool) { return id - 1, true }
	}
	return in.visit(entries, cityOf)
}

// idsArePositions reports whether the node numbers are 1..n in some order, as
// TSPLIB requires. Tour files use them if so, and positions from 1 otherwise.
func (in *Instance) idsArePositions() bool {
	return in.ids == nil || slices.Min(in.ids) == 1 && slices.Max(in.ids) == in.n
}

// tourHeader moves past a TSPLIB header and reports whether there was one.
func (s *scanner) tourHeader(n int) (headed bool, err error) {
	for s.skip() {
		key, length := s.keyword()
		if key == "" && !headed {
			return false, nil
		}
		if key == "TOUR_SECTION" {
			s.pos += length
			return true, nil
		}
		value := strings.Trim(s.restOfLine()[length:], " \t\",;")
		if key == "" || strings.HasSuffix(key, "_SECTION") {
			break
		}
		if key == "DIMENSION" && value != strconv.Itoa(n) {
			return false, s.errorf("the tour's DIMENSION is %s, but the instance has %d cities", text.Quote(value), n)
		}
		headed = true
	}
	return false, s.errorf("expected TOUR_SECTION or a list of cities: this is not a tour file")
}

func (s *scanner) tourEntries() ([]entry, error) {
	var entries []entry
	for ended := false; s.inData(); {
		id, err := s.integer()
		isLength := len(entries) > 2 && len(entries)%3 == 1 && entries[0].id == entries[1].id // of one of linkern's edges
		switch {
		case err != nil:
			return nil, err
		case id == -1 && !isLength:
			ended = true
		case ended:
			return nil, s.errorf("a second tour begins; a file may hold only one")
		case len(entries) > 3*text.MaxCities+2:
			return nil, s.errorf("more cities than the limit of %d", text.MaxCities)
		default:
			entries = append(entries, entry{id, s.line})
		}
	}
	return entries, nil
}

// chain turns triples "from to length" into the list of their first cities.
func chain(triples []entry) ([]entry, error) {
	var cities []entry
	for k := 0; k < len(triples); k += 3 {
		if to, next := triples[k+1], triples[(k+3)%len(triples)]; to.id != next.id {
			return nil, text.Errorf(to.line, "the edge ends at %d, but the next one starts at %d", to.id, next.id)
		}
		cities = append(cities, triples[k])
	}
	return cities, nil
}

// visit turns entries into cities and checks that each comes once.
func (in *Instance) visit(entries []entry, cityOf func(id int) (int, bool)) ([]int, error) {
	tour, lineOf := make([]int, 0, in.n), make([]int, in.n)
	for _, e := range entries {
		city, found := cityOf(e.id)
		if !found {
			return nil, text.Errorf(e.line, "city %d is not among the instance's %d", e.id, in.n)
		}
		if lineOf[city] != 0 {
			return nil, text.Errorf(e.line, "city %d is visited twice, first on line %d", e.id, lineOf[city])
		}
		tour, lineOf[city] = append(tour, city), e.line
	}
	if missing := slices.Index(lineOf, 0); missing >= 0 {
		return nil, fmt.Errorf("the tour has %d of the instance's %d cities: city %s is missing", len(tour), in.n, text.Quote(in.Label(missing)))
	}
	return tour, nil
}

// WriteTour writes a tour of the instance as a TSPLIB TOUR file.
func WriteTour(w io.Writer, in *Instance, tour []int) error {
	if err := checkPermutation(tour, in.n); err != nil {
		return err
	}
	out := printer{bufio.NewWriter(w)}
	out.field("NAME", in.Name)
	out.printf("TYPE : TOUR\nDIMENSION : %d\nTOUR_SECTION\n", in.n)
	renumbered := in.ids != nil && in.idsArePositions()
	for _, city := range tour {
		if renumbered {
			out.numbers(float64(in.ids[city]))
		} else {
			out.numbers(float64(city + 1))
		}
	}
	out.printf("-1\nEOF\n")
	return out.Flush()
}

// WriteSol writes a tour as Concorde does: the number of cities, then the
// cities counted from 0, ten to a line.
func WriteSol(w io.Writer, tour []int) error {
	if err := checkPermutation(tour, len(tour)); err != nil {
		return err
	}
	out := printer{bufio.NewWriter(w)}
	out.printf("%d\n", len(tour))
	for cities := range slices.Chunk(tour, 10) {
		line := out.AvailableBuffer()
		for _, city := range cities {
			line = append(strconv.AppendInt(line, int64(city), 10), ' ')
		}
		_, _ = out.Write(append(line, '\n'))
	}
	return out.Flush()
}

func checkPermutation(tour []int, n int) error {
	visited, valid := make([]bool, n), len(tour) == n
	for k := 0; valid && k < n; k++ {
		if valid = tour[k] >= 0 && tour[k] < n && !visited[tour[k]]; valid {
			visited[tour[k]] = true
		}
	}
	if !valid {
		return errors.New("the tour does not visit each city once")
	}
	return nil
}
