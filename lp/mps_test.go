package lp

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"
)

const everyFeature = `* a comment
NAME demo one
OBJSENSE
    MAX
ROWS
 L  below
 N  gain
 G  above
 E  up
 E  down
 N  loose
 L  maybe
COLUMNS
    a gain 1.5D1 below 2
    a maybe 1
    M 'MARKER' 'INTORG'
    b above 1 up 1
    c down 1
    M 'MARKER' 'INTEND'
    d loose 1
    e gain -1
    f gain 0
    g gain 0
    h gain 0
    i gain 0
    j gain 0
RHS
    R gain 7 below 4
    above 1 up 2
    R down 3 maybe 9
RANGES
    R below -1 above 2
    R up 3 down -4
BOUNDS
 UP B a -2
 PL B c
 FR d
 MI B e
 UP B e 1e30
 FX B f 3
 BV B g
 LI B h 2
 UI B h 5
 LO i -1
 UP i -0.5
 BV j 1
INDICATORS
 IF maybe b 0
ENDATA
`

func everyFeatureModel() *Model {
	row := func(name string, lower, upper float64, j int32, v float64) Row {
		return Row{name, lower, upper, []int32{j}, []float64{v}}
	}
	return &Model{
		Name: "demo one", Maximize: true, Offset: -7,
		Cols: []Column{
			{Name: "a", Cost: 15, Lower: -inf, Upper: -2},
			{Name: "b", Upper: 1, Integer: true},
			{Name: "c", Upper: inf, Integer: true},
			{Name: "d", Lower: -inf, Upper: inf},
			{Name: "e", Cost: -1, Lower: -inf, Upper: inf},
			{Name: "f", Lower: 3, Upper: 3},
			{Name: "g", Upper: 1, Integer: true},
			{Name: "h", Lower: 2, Upper: 5, Integer: true},
			{Name: "i", Lower: -1, Upper: -0.5},
			{Name: "j", Upper: 1, Integer: true},
		},
		Rows: []Row{
			row("below", 3, 4, 0, 2), row("above", 1, 3, 1, 1), row("up", 2, 5, 1, 1),
			row("down", -1, 3, 2, 1), row("loose", -inf, inf, 3, 1),
		},
		Indicators: []Indicator{{Col: 1, Row: row("maybe", -inf, 9, 0, 1)}},
	}
}

func gzipped(t *testing.T, text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, err := io.WriteString(w, text)
	require.NoError(t, errors.Join(err, w.Close()))
	return out.String()
}

func mpsText(t *testing.T, m *Model) string {
	var out strings.Builder
	require.NoError(t, m.WriteMPS(&out))
	return out.String()
}

func TestReadMPSInEveryDress(t *testing.T) {
	for name, text := range map[string]string{
		"plain":      everyFeature,
		"gzip":       gzipped(t, everyFeature),
		"windows":    "\ufeff" + strings.ReplaceAll(everyFeature, "\n", "\r\n"),
		"old mac":    strings.ReplaceAll(everyFeature, "\n", "\r"),
		"tabs":       strings.ReplaceAll(everyFeature, "    ", "\t"),
		"unindented": strings.NewReplacer("\n    ", "\n", "\n ", "\n").Replace(everyFeature),
		"one line":   strings.Replace(everyFeature, "OBJSENSE\n", "OBJSENSE", 1),
		"rewritten":  mpsText(t, everyFeatureModel()),
	} {
		m, err := ReadMPS(strings.NewReader(text))
		require.NoError(t, err, name)
		require.Equal(t, everyFeatureModel(), m, name)
	}
}

const fixedFormat = `NAME          SPACES
OBJNAME
    THE COST
ROWS
 N  OTHER
 N  THE COST
 G  ROW 1
COLUMNS
    COL 1     THE COST            2.   ROW 1               3.           00000010
RHS
              ROW 1               6.   $ a comment
BOUNDS
 UP BND 1     COL 1               4.
ENDATA
`

func TestReadFixedMPS(t *testing.T) {
	m, err := ReadMPS(strings.NewReader(fixedFormat))
	require.NoError(t, err)
	require.Equal(t, []Column{{Name: "COL 1", Cost: 2, Upper: 4}}, m.Cols)
	require.Equal(t, []Row{{"OTHER", -inf, inf, nil, nil}, {"ROW 1", 6, inf, []int32{0}, []float64{3}}}, m.Rows)

	_, err = ReadMPS(strings.NewReader(strings.Replace(fixedFormat, "4.", "4x", 1)))
	require.EqualError(t, err, `line 13: "4x" is not a number`)
}

func TestReadMPSNamesLineAndCause(t *testing.T) {
	for _, c := range []struct{ old, replacement, want string }{
		{everyFeature, "", "line 1: the file holds no model"},
		{everyFeature, "x y\n1 2\n", "line 1: expected a section"},
		{"ENDATA\n", "", "line 48: the file ends before ENDATA"},
		{"MAX", "BEST", `line 4: the sense "BEST"`},
		{"G  above", "X  above", `line 8: the row type "X"`},
		{"G  above", "G  below", `line 8: the row "below" is declared twice`},
		{"ROWS", "OBJNAME none\nROWS", `line 14: the objective "none" is not an N row`},
		{"a maybe 1", "a maybe", "line 15: expected a column"},
		{"a maybe 1", "a never 1", `line 15: the row "never" is not declared`},
		{"a maybe 1", "a maybe 1,5", `line 15: "1,5" is not a number`},
		{"a maybe 1", "a maybe NaN", `line 15: "NaN" is not a number`},
		{"a maybe 1", "a maybe 1e999", "line 15: the coefficient"},
		{"a maybe 1", "a below 1", `line 15: the column "a" has two values`},
		{"d loose 1", "d below 1\n a below 1", `line 21: the column "a" has two values`},
		{"'INTEND'", "'SOSORG'", "line 19: the marker"},
		{"R down 3", "S down 3", `line 30: RHS has the sets "R" and "S"`},
		{"R down 3", "R up 3", `line 30: the row "up": it has two values in RHS`},
		{"R down 3", "R down 1e30", `line 30: the row "down": the bounds are`},
		{"R up 3", "R loose 3", "line 33: the row \"loose\": an N row"},
		{"RANGES", "QUADOBJ", "line 31: the section QUADOBJ is not supported"},
		{"RANGES", "RANGE", `line 31: "RANGE" is not a section`},
		{"FX B f", "SC B f", "line 40: semi-continuous"},
		{"FX B f", "XX B f", `line 40: "XX" is not a type of bound`},
		{"FX B f", "FX B z", `line 40: the column "z" is not declared`},
		{"FX B f 3", "LO B f inf", "line 40: the bounds are"},
		{"maybe b 0", "maybe b 2", "line 48: expected IF"},
	} {
		_, err := ReadMPS(strings.NewReader(strings.Replace(everyFeature, c.old, c.replacement, 1)))
		require.ErrorContains(t, err, c.want)
	}
}

func TestReadMPSReportsBrokenStreams(t *testing.T) {
	packed := gzipped(t, everyFeature)
	_, err := ReadMPS(strings.NewReader(packed[:len(packed)-9]))
	require.ErrorIs(t, err, io.ErrUnexpectedEOF)
	_, err = ReadMPS(iotest.ErrReader(io.ErrClosedPipe))
	require.ErrorIs(t, err, io.ErrClosedPipe)
	_, err = readText(strings.NewReader(gzipped(t, strings.Repeat(" ", 1<<20+1))), 1<<20)
	require.ErrorContains(t, err, "limit of 1 MiB")
}

func TestWrittenMPSHasTheSameAnswer(t *testing.T) {
	for seed := range uint64(300) {
		u := newSubject(t, seed, 10)
		for j := range u.model.Cols {
			u.model.Cols[j].Name = []string{"", "same", "two words", "x1", "BND"}[u.rng.IntN(5)]
		}
		for i := range u.model.Rows {
			u.model.Rows[i].Name = []string{"", "obj", "RHS", "'MARKER'", "r2"}[u.rng.IntN(5)]
		}
		m, err := ReadMPS(strings.NewReader(mpsText(t, u.model)))
		require.NoError(t, err)
		s, err := NewSolver(m)
		require.NoError(t, err)
		require.NoError(t, certify(u.model, s, s.Solve(t.Context(), Limits{})), "seed %d", seed)
	}
}

func TestWriteLP(t *testing.T) {
	m := everyFeatureModel()
	m.Cols[0].Name, m.Rows[0].Name = "2a", "end"
	var out strings.Builder
	require.NoError(t, m.WriteLP(&out))
	require.Equal(t, `\ demo one
Maximize
 obj: + 15 x1 + 0 b + 0 c + 0 d - 1 x5 + 0 f + 0 g + 0 h + 0 i + 0 j - 7
Subject To
 r1: + 2 x1 >= 3
 r1_upper: + 2 x1 <= 4
 above: + 1 b >= 1
 above_upper: + 1 b <= 3
 up: + 1 b >= 2
 up_upper: + 1 b <= 5
 down: + 1 c >= -1
 down_upper: + 1 c <= 3
 maybe: b = 0 -> + 1 x1 <= 9
Bounds
 -inf <= x1 <= -2
 0 <= b <= 1
 d free
 x5 free
 f = 3
 0 <= g <= 1
 2 <= h <= 5
 -1 <= i <= -0.5
 0 <= j <= 1
Generals
 b
 c
 g
 h
 j
End
`, out.String())
}

func TestWritersReportFailure(t *testing.T) {
	r, w := io.Pipe()
	require.NoError(t, r.Close())
	require.ErrorIs(t, everyFeatureModel().WriteMPS(w), io.ErrClosedPipe)
	require.ErrorIs(t, everyFeatureModel().WriteLP(w), io.ErrClosedPipe)
	require.ErrorContains(t, (&Model{Rows: []Row{{Lower: 1}}}).WriteMPS(io.Discard), "crossed")
}

// FuzzReadMPS checks that whatever is read can be solved, written and read again.
func FuzzReadMPS(f *testing.F) {
	f.Add(everyFeature)
	f.Add(fixedFormat)
	f.Fuzz(func(t *testing.T, text string) {
		m, err := ReadMPS(strings.NewReader(text))
		if err != nil {
			return
		}
		s, err := NewSolver(m)
		require.NoError(t, err)
		s.Solve(t.Context(), Limits{Iterations: 1000})
		require.NoError(t, m.WriteLP(io.Discard))
		second, err := ReadMPS(strings.NewReader(mpsText(t, m)))
		require.NoError(t, err)
		shape := func(m *Model) string { return fmt.Sprint(len(m.Cols), len(m.Rows), len(m.Indicators), m.Maximize) }
		require.Equal(t, shape(m), shape(second))
	})
}
