package tsplib_test

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/tsplib"
)

const (
	triangle = "NAME : t\nTYPE : TSP\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 30.5 0\n3 0 40\nEOF\n"
	explicit = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n31 40\n50\n"
)

func read(t testing.TB, content string) *tsplib.Instance {
	t.Helper()
	in, err := tsplib.Read(strings.NewReader(content))
	require.NoError(t, err, content)
	return in
}

func distances(in *tsplib.Instance) (all []float64) {
	for i := range in.Size() {
		for j := range in.Size() {
			all = append(all, in.Distance(i, j))
		}
	}
	return all
}

func TestEveryLayout(t *testing.T) {
	want := []float64{0, 1, 2, 3, 1, 0, 4, 5, 2, 4, 0, 6, 3, 5, 6, 0}
	for layout, weights := range map[string]string{
		"FULL_MATRIX": "9 1 2 3 1 9 4 5 2 4 9 6 3 5 6 9",
		"UPPER_ROW":   "1 2 3 4 5 6", "LOWER_COL": "1 2 3 4 5 6",
		"LOWER_ROW": "1 2 4 3 5 6", "UPPER_COL": "1 2 4 3 5 6",
		"UPPER_DIAG_ROW": "0 1 2 3 0 4 5 0 6 0", "LOWER_DIAG_COL": "0 1 2 3 0 4 5 0 6 0",
		"LOWER_DIAG_ROW": "0 1 0 2 4 0 3 5 6 0", "UPPER_DIAG_COL": "0 1 0 2 4 0 3 5 6 0",
	} {
		in := read(t, "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: "+layout+"\nEDGE_WEIGHT_SECTION\n"+weights)
		require.Equal(t, want, distances(in), layout)
	}
}

func TestResavedForms(t *testing.T) {
	want := []float64{0, 31, 40, 31, 0, 50, 40, 50, 0}
	for _, clean := range []string{triangle, explicit} {
		header, data, _ := strings.Cut(clean, "SECTION\n")
		header += "SECTION\n"
		for _, content := range []string{
			clean, "\ufeff" + clean, strings.ToLower(clean), "My drill holes\n\n" + clean, "```\n" + clean + "```\n",
			strings.ReplaceAll(clean, "\n", "\r"), strings.ReplaceAll(clean, "\n", " \r\n\r\n"),
			strings.ReplaceAll(clean, " ", "\t"), strings.ReplaceAll(clean, " ", "\u00a0"), strings.ReplaceAll(clean, ":", ""),
			strings.ReplaceAll(clean, ".", ","), strings.ReplaceAll(clean, "\n", ";;\n"), strings.ReplaceAll(clean, "\n", ",,\n"),
			`"` + strings.ReplaceAll(strings.TrimSpace(clean), "\n", "\"\n\"") + `"`,
			header + strings.ReplaceAll(data, " ", ","), header + strings.ReplaceAll(data, " ", ", "),
			header + "# a remark\n" + strings.ReplaceAll(data, "40", "4.0e+01"),
		} {
			require.Equal(t, want, distances(read(t, content)), content)
		}
	}
}

func TestFaultsNameLineAndCause(t *testing.T) {
	for _, c := range []struct{ clean, old, new, message string }{
		{triangle, "30.5", "3o", `line 7: "3o" is not a number`},
		{triangle, "30.5", "0x10", `line 7: "0x10" is not a number`},
		{triangle, "30.5", "1e999", `line 7: "1e999" is not a number`},
		{triangle, "30.5", "1,234", "line 7: the comma"},
		{triangle, "2 30.5 0", "2 30.5", "line 7: expected a city's number and 2 or 3 coordinates"},
		{triangle, "2 30.5 0", "2 30 5 0", "line 7: 3 coordinates, where the lines above have 2"},
		{triangle, "3 0 40", "1 0 40", "line 8: city 1 was already given on line 6"},
		{triangle, ": 3", ": 2", "line 5: NODE_COORD_SECTION lists 3 cities, but DIMENSION is 2"},
		{triangle, ": 3", ": -3", "line 3: DIMENSION"},
		{triangle, "EUC_2D", "XRAY1", `line 4: EDGE_WEIGHT_TYPE: unknown metric "XRAY1"`},
		{triangle, "EUC_2D", "EUC_3D", "line 6: EUC_3D needs 3 coordinates"},
		{triangle, "EDGE_WEIGHT_TYPE : EUC_2D", "", "line 5: coordinates need an EDGE_WEIGHT_TYPE"},
		{triangle, "NODE_COORD_SECTION", "", "line 6:"},
		{triangle, ": TSP", ": TOUR", "line 2: TYPE: this file holds a TOUR"},
		{triangle, "EOF", "DEMAND_SECTION", `line 9: "DEMAND_SECTION" is not part`},
		{triangle, "EOF", "DIMENSION: 4", "line 9: a second DIMENSION"},
		{triangle, "EOF", "FIXED_EDGES_SECTION\n1 4\n-1", "line 10: the edge 1 4 names a city"},
		{triangle, "EOF", "FIXED_EDGES_SECTION\n1 -1", "line 10: the edge from 1 has no other end"},
		{triangle, "EOF", "FIXED_EDGES_SECTION\n2 2", "line 10: a fixed edge joins city 2 to itself"},
		{explicit, "50", "", "line 4: EDGE_WEIGHT_SECTION lists 2 weights, but UPPER_ROW with DIMENSION 3 has 3"},
		{"DIMENSION: 3\nEDGE_DATA_SECTION\n1 2", "3", "9999999", "line 1: DIMENSION is 9999999, but only 1 edges"},
		{explicit, "50", "50 60", "lists 4 weights"},
		{explicit, "50", "NaN", `line 6: "NaN" is not a number`},
		{explicit, "UPPER_ROW", "SIDEWAYS", "SIDEWAYS"},
		{explicit, ": 3", ": 20001", "line 1: DIMENSION: 20001 cities are more than the limit"},
	} {
		_, err := tsplib.Read(strings.NewReader(strings.Replace(c.clean, c.old, c.new, 1)))
		require.ErrorContains(t, err, c.message)
	}
}

func TestHamiltonianCycleProblems(t *testing.T) {
	inf := math.Inf(1)
	for format, data := range map[string]string{"EDGE_LIST": "1 2\n2 3\n-1", "ADJ_LIST": "2 1 3 -1\n3 2 -1\n-1"} {
		in := read(t, "TYPE: HCP\nDIMENSION: 3\nEDGE_DATA_FORMAT: "+format+"\nEDGE_DATA_SECTION\n"+data+"\nFIXED_EDGES :\n1 2\n-1\nEOF")
		require.Equal(t, []float64{0, 1, inf, 1, 0, 1, inf, 1, 0}, distances(in))
		require.Equal(t, []tsplib.Edge{{From: 0, To: 1}}, in.Fixed)
	}
}

func TestReadTour(t *testing.T) {
	in := read(t, triangle)
	for _, content := range []string{
		"NAME : t\nTYPE : TOUR\nDIMENSION : 3\nTOUR_SECTION\n2\n1\n3\n-1\nEOF", "tour_section: 2 1 3 -1 -1", "TOUR_SECTION\n1 0 2",
		"3\n1 0 2\n", "3 3\n1 0 31\n0 2 -1\n2 1 50\n", "2 1 3", "2,1,3,2", "1 0 2",
	} {
		tour, err := tsplib.ReadTour(strings.NewReader(content), in)
		require.NoError(t, err, content)
		require.Equal(t, []int{1, 0, 2}, tour, content)
	}
	for content, message := range map[string]string{
		"TOUR_SECTION\n1\n2\n2":             "line 4: city 2 is visited twice, first on line 3",
		"TOUR_SECTION\n1 2 9":               "line 2: city 9 is not among",
		"TOUR_SECTION\n1 3 -1":              `city "2" is missing`,
		"TOUR_SECTION\n1 2 3 -1\n3 2 1 -1":  "line 3: a second tour",
		"DIMENSION : 4\nTOUR_SECTION\n1 2":  "line 1: the tour's DIMENSION",
		"4\n0 1 2 3":                        "the tour has 4 cities, but the instance has 3",
		"3 3\n0 1 31\n2 1 50\n1 0 31\n":     "line 2: the edge ends at 1",
		"TOUR_SECTION\n1 2.5 3":             `"2.5" is not a city's number`,
		triangle:                            "not a tour file",
		"TOUR_SECTION\n1 2 3 -1\nsomething": `"something"`,
	} {
		_, err := tsplib.ReadTour(strings.NewReader(content), in)
		require.ErrorContains(t, err, message)
	}
}

func TestToursSurviveAnyNumbering(t *testing.T) {
	for _, ids := range [][]any{{1, 2, 3}, {3, 1, 2}, {0, 1, 2}, {2, 0, 3}, {10, 20, 30}} {
		in := read(t, fmt.Sprintf("EDGE_WEIGHT_TYPE: ATT\nNODE_COORD_SECTION\n%d 0 0\n%d 5 5\n%d 9 1", ids...))
		require.Equal(t, fmt.Sprint(ids[0]), in.Label(0))
		var tour, sol bytes.Buffer
		require.NoError(t, tsplib.WriteTour(&tour, in, []int{2, 0, 1}))
		require.NoError(t, tsplib.WriteSol(&sol, []int{2, 0, 1}))
		for _, file := range []*bytes.Buffer{&tour, &sol, bytes.NewBufferString(fmt.Sprintln("TOUR_SECTION", ids[2], ids[0], ids[1]))} {
			got, err := tsplib.ReadTour(file, in)
			require.NoError(t, err, ids)
			require.Equal(t, []int{2, 0, 1}, got, ids)
		}
		require.Error(t, tsplib.WriteTour(&tour, in, []int{0, 0, 1}))
	}
}

// FuzzRead checks that whatever is read can be written and read again unchanged.
func FuzzRead(f *testing.F) {
	paths, err := filepath.Glob("../testdata/cases/*tsp*")
	require.NoError(f, err)
	for _, path := range paths {
		content, err := os.ReadFile(path)
		require.NoError(f, err)
		f.Add(content)
	}
	f.Add([]byte("TYPE: HCP\nDIMENSION: 3\nEDGE_DATA_FORMAT: ADJ_LIST\nEDGE_DATA_SECTION\n1 2 3 -1\n-1\n"))
	f.Add([]byte(strings.Replace(explicit, "40", "inf", 1) + "DISPLAY_DATA_SECTION\n1 0 0\n2 1 1\n3 0,5 2\n"))
	f.Fuzz(func(t *testing.T, content []byte) {
		in, err := tsplib.Read(bytes.NewReader(content))
		if err != nil || in.Size() > 50 {
			return
		}
		var written strings.Builder
		require.NoError(t, in.Write(&written))
		again := read(t, written.String())
		require.Equal(t, distances(in), distances(again))
		require.Equal(t, in.Fixed, again.Fixed)
	})
}

func FuzzReadTour(f *testing.F) {
	for _, seed := range []string{"DIMENSION: 3\nTOUR_SECTION\n1 2 3 -1\nEOF", "3\n0 2 1", "3 3\n0 1 5\n1 2 5\n2 0 5"} {
		f.Add(seed)
	}
	in := read(f, triangle)
	f.Fuzz(func(t *testing.T, content string) {
		if tour, err := tsplib.ReadTour(strings.NewReader(content), in); err == nil {
			require.ElementsMatch(t, []int{0, 1, 2}, tour)
		}
	})
}

func BenchmarkReadMatrix(b *testing.B) {
	rng, content := rand.New(rand.NewPCG(1, 1)), []byte("DIMENSION: 1000\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n")
	for range 1000 * 1000 {
		content = fmt.Appendf(content, "%d ", rng.IntN(10000))
	}
	for b.Loop() {
		_, err := tsplib.Read(bytes.NewReader(content))
		require.NoError(b, err)
	}
}
