package input_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/internal/input"
	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/internal/problem/oracle"
)

// checkReading holds for any input: an error, or an instance that can be solved.
func checkReading(t *testing.T, content string, o options) {
	defer func() {
		if fault := recover(); fault != nil {
			t.Fatalf("%q with %+v: %v\n%s", content, o, fault, debug.Stack())
		}
	}()
	doc, err := input.Read(strings.NewReader(content), "file", o)
	if err != nil {
		return
	}
	require.NotEmpty(t, doc.Notes)
	for city := 0; doc.Row != nil && city < doc.Instance.Size(); city++ {
		require.LessOrEqual(t, len(doc.Row(city)), len(doc.Header))
	}
	if doc.Instance.Size() > 7 {
		return
	}
	r, err := problem.New(doc.Instance, problem.Closed())
	require.NoError(t, err)
	for i := range int32(r.Problem.N) {
		for j := range int32(r.Problem.N) {
			if i != j && r.Problem.Cost(i, j) != problem.Absent {
				require.LessOrEqual(t, max(r.Problem.Cost(i, j), -r.Problem.Cost(i, j)), problem.MaxCost, content)
			}
		}
	}
	tour, cost := oracle.Solve(r.Problem)
	_, err = r.Judge(tour, cost, tour == nil)
	require.NoError(t, err, content)
}

// Byte mutations seldom keep a table's shape, so this one builds tables from cells.
func TestRandomTables(t *testing.T) {
	cells := []string{"", "", "0", "0", "1", "2", "3", "-4.5", "1,5", "1e18", "1e-300", "1e300", "-1e280", "inf", "-", "A", "B", "C", "#", "Total", "km",
		"x", "y", "z", "lat", "lon", "latlon", "from", "to", "name", `"1 2"`}
	columns := []string{"", "", "", "", "name", "x,y", "name,lat,lon", "from,to", "from,to,weight", "x=2,y=A", "weight=km", "latlon", "_,_"}
	for seed := range uint64(10_000) {
		rng := rand.New(rand.NewPCG(seed, 1))
		few, width, separator := 3+rng.IntN(len(cells)-2), 1+rng.IntN(5), string(",; \t"[rng.IntN(4)])
		var content strings.Builder
		for row := range 1 + rng.IntN(6) {
			for column := range width + rng.IntN(8)/7 - rng.IntN(8)/7 {
				switch {
				case seed%3 == 0 && row*column == 0 && rng.IntN(8) > 0:
					content.WriteString([]string{"", "A", "B", "C", "Total", "D", "E"}[row+column])
				case seed%3 == 1 && row == 0:
					content.WriteString(cells[len(cells)-1-rng.IntN(12)])
				default:
					content.WriteString(cells[rng.IntN(few)])
				}
				content.WriteString(separator)
			}
			content.WriteString("\n")
		}
		checkReading(t, content.String(), options{
			Columns: columns[rng.IntN(len(columns))],
			Format:  []string{"", "", "", "points", "matrix", "edges"}[rng.IntN(6)],
			Metric:  []string{"", "", "", "", "haversine", "att"}[rng.IntN(6)],
		})
	}
}

func samples(f *testing.F, pattern string) (contents []string) {
	paths, err := filepath.Glob(filepath.Join(cases, pattern))
	require.NoError(f, err)
	for _, path := range paths {
		content, err := os.ReadFile(path)
		require.NoError(f, err)
		contents = append(contents, string(content))
	}
	return contents
}

func FuzzTable(f *testing.F) {
	for _, content := range samples(f, "*.csv") {
		f.Add(content, "", uint8(0))
	}
	for k, content := range []string{",A,B\nA,0,1e30\nB,.5,0", "A 1 2\nB 3 4", "1\n2 3", "a;b;1,5\nb;c;2", ",A,B\nB,1\nC,2,3", "# x y\n1 2", "lat/lon\n1°N 2°E"} {
		for _, columns := range []string{"", "name", "name,x,y", "lat=2,lon=A", "from,to"} {
			f.Add(content, columns, uint8(k))
		}
	}
	f.Add("0,0,\n0,,\n,0,Total,\n", "", uint8(5))
	f.Fuzz(func(t *testing.T, content, columns string, mode uint8) {
		checkReading(t, content, options{
			Columns:  columns,
			Format:   []string{"", "points", "matrix", "edges"}[mode%4],
			Metric:   []string{"", "haversine", "euc_2d", "geo"}[mode/4%4],
			Directed: mode >= 128,
		})
	})
}

func FuzzJSON(f *testing.F) {
	for _, content := range append(samples(f, "*json"), `[{"x":1,"y":{"a":2}},{"y":3}]`, `[[1,2],[3,"4"]]`, `{"matrix":[[0,1],[null,0]],"names":["a","b"]}`,
		`{"type":"GeometryCollection","geometries":[{"type":"MultiPoint","coordinates":[[1,2]]}]}`) {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) { checkReading(t, content, options{Format: "json"}) })
}

// FuzzWorkbook changes a sheet's XML, which the archive's checksums would shield.
func FuzzWorkbook(f *testing.F) {
	f.Add(stopsSheet)
	f.Add(notesSheet)
	f.Fuzz(func(t *testing.T, sheet string) { checkReading(t, workbook(t, sheet), options{}) })
}

func BenchmarkMillionRows(b *testing.B) {
	rng, content := rand.New(rand.NewPCG(1, 1)), []byte("name,lat,lon\n")
	for k := range 1_000_000 {
		content = fmt.Appendf(content, "Stop %d,%.6f,%.6f\n", k, 40+20*rng.Float64(), 30*rng.Float64())
	}
	for name, content := range map[string][]byte{
		"plain":          content,
		"decimal commas": []byte(strings.NewReplacer(",", ";", ".", ",", "\n", "\r\n").Replace(string(content))),
		"plane":          []byte(strings.NewReplacer(",", ";", ".", ",", "lat", "x", "lon", "y").Replace(string(content))),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_, err := input.Read(bytes.NewReader(content), "file", options{})
				require.NoError(b, err)
			}
		})
	}
}
