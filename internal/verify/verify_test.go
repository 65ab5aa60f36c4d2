package verify_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"go/build"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/internal/input"
	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/internal/verify"
	"github.com/tourcut/tourcut/tsplib"
)

// prism is the example of docs/certificates.md: two triangles with sides of 2,
// joined by rungs of 1. Its shortest tour is 10 long, and subtours prove only 9.
func prism(t testing.TB) *tsplib.Instance {
	return matrix(t, [][]float64{
		{0, 2, 2, 1, 5, 5}, {2, 0, 2, 5, 1, 5}, {2, 2, 0, 5, 5, 1},
		{1, 5, 5, 0, 2, 2}, {5, 1, 5, 2, 0, 2}, {5, 5, 1, 2, 2, 0},
	})
}

const (
	prismHeader = "tourcut-proof 1\ncities 6 symmetric\nroute tour\nscale 1 exact\n"
	prismOrder  = "order 0 1 2 3 4 5\n"
	prismCut    = "cut 0 10 3 1 0 3 1 0 1 1 3 4 1 1 2 1 4 5 1 2 3 1 5 6\n"
	prismPath   = "path 0 10 3 1 2 0 1 3 4 2 1 2 4 5 2 2 3 5 6 1 0 3\n" // the same inequality
	prismBound  = "bound 0 0 0 0 0 0 0 0 1 0 1\n"
	prismEnding = "close 0\ntour 0 1 2 5 4 3\nclaim bound 10\nstatus optimal\n"
	prismProof  = prismHeader + prismOrder + prismCut + prismBound + prismEnding
)

func matrix(t testing.TB, rows [][]float64) *tsplib.Instance {
	instance, err := tsplib.FromMatrix(rows)
	require.NoError(t, err)
	return instance
}

func check(instance *tsplib.Instance, proof string) (verify.Proven, error) {
	return verify.Check(context.Background(), instance, strings.NewReader(proof), verify.Options{MemoryLimit: 64 << 20})
}

func stored(t testing.TB, instanceFile, name string) (*tsplib.Instance, string) {
	doc, err := input.Load(filepath.Join("..", "..", "testdata", instanceFile), input.Options{})
	require.NoError(t, err)
	proof, err := os.ReadFile(filepath.Join("..", "..", "testdata", "certificates", name+".v1.proof"))
	require.NoError(t, err)
	return doc.Instance, strings.ReplaceAll(string(proof), "\r", "")
}

func compressed(t testing.TB, content string) string {
	var file bytes.Buffer
	w := gzip.NewWriter(&file)
	_, err := io.WriteString(w, content)
	require.NoError(t, errors.Join(err, w.Close()))
	return file.String()
}

// Every later release must accept these files, so never write them anew. Between
// them they hold each kind of step and of rounding.
func TestVersion1StaysReadable(t *testing.T) {
	for _, c := range []struct {
		instance, proof, status string
		length                  float64
	}{
		{"certificates/oneway22.atsp", "oneway22", "optimal", 496},
		{"certificates/rows21.tsp", "rows21", "optimal", 2701},
		{"cases/no-tour.csv", "no-tour", "infeasible", 0},
		{"cases/hours.csv", "hours", "optimal", 4.823},
		{"cases/unit-square.csv", "unit-square", "optimal", 2.78270232},
		{"cases/stops.csv", "stops", "optimal", 3946.97447},
	} {
		proven, err := check(stored(t, c.instance, c.proof))
		require.NoError(t, err, c.proof)
		assert.Equal(t, c.status, proven.Status(), c.proof)
		assert.InDelta(t, c.length, proven.Length.Float, 1e-8*c.length, c.proof)
	}
}

func TestDocumentedExampleInEveryEncoding(t *testing.T) {
	page, err := os.ReadFile(filepath.Join("..", "..", "docs", "certificates.md"))
	require.NoError(t, err)
	assert.Contains(t, strings.ReplaceAll(string(page), "\r", ""), prismProof)
	for _, file := range []io.Reader{
		strings.NewReader(prismProof),
		strings.NewReader(compressed(t, prismProof)),
		strings.NewReader(strings.ReplaceAll(prismProof, "\n", "\r\n")),
		strings.NewReader(strings.Replace(prismProof, prismCut, prismPath, 1)),
		iotest.OneByteReader(strings.NewReader(prismProof)),
		iotest.DataErrReader(strings.NewReader(prismProof)),
	} {
		proven, err := verify.Check(t.Context(), prism(t), file, verify.Options{})
		require.NoError(t, err)
		assert.True(t, proven.Optimal)
		assert.Equal(t, "10", proven.Length.String())
		assert.Equal(t, []int{0, 1, 2, 5, 4, 3}, proven.Order)
	}
}

func TestRefusalsNameTheStep(t *testing.T) {
	const (
		subtour = "cut 1 2 0 1 0 3\n"
		huge    = "2305843009213693952" // 2⁶¹
	)
	for _, c := range []struct{ old, new, want string }{
		{prismProof, "", "line 1: this is not a certificate"},
		{"tourcut-proof", "NAME:", "line 1: this is not a certificate"},
		{"proof 1", "proof 2", "line 1: the format has version 2"},
		{"cities 6", "cities 99999999999", "line 2: the certificate is for another instance"},
		{" symmetric", " asymmetric", "line 2: the certificate is for another instance"},
		{"route tour", "route path 0 6", "line 3: an end of the route"},
		{"route tour", "route path 2 2", "line 3: the certificate is for another route"},
		{"route tour", "route path x", "line 3: the certificate is for another route"},
		{"scale 1", "scale 2", "line 4: the certificate is for other distances"},
		{"order 0 1", "order 1 1", "line 5 (order): 1 is listed twice"},
		{"4 5\ncut", "4\ncut", `line 5 (order): expected a vertex, found '\n'`},
		{"4 5\ncut", "4 5 6\ncut", "line 5 (order): the line goes on"},
		{prismOrder, "", "line 5 (cut): the order must come first"},
		{prismCut, prismOrder, "line 6 (order): the order is given twice"},
		{"cut 0", "cut 1", "line 6 (cut): the cut's number is 1"},
		{"cut 0 10", "cut 0 12", "line 6 (cut): cut 0 has the right-hand side 12, but its sets prove 10"},
		{"10 3 1", "7 2 1", "line 6 (cut): cut 0 has an even number of dominoes"},
		{"10 3 1", "196 65 1", "line 6 (cut): the number of dominoes is 65"},
		{"1 0 1 1 3 4", "1 0 4 1 3 4", "line 6 (cut): the halves of a domino of cut 0 overlap"},
		{"1 0 1 1 3 4", "0 1 3 4", "line 6 (cut): a domino of cut 0 has an empty half"},
		{"1 0 1 1 3 4", "1 0 1 0", "line 6 (cut): a domino of cut 0 has an empty half"},
		{"1 0 1 1 3 4", "1 0 3 1 3 6", "line 6 (cut): a domino of cut 0 has an empty half, or leaves out no vertex"},
		{"1 0 1 1 3 4", "2 0 1 0 1 1 3 4", "line 6 (cut): the start of an interval is 0"},
		{prismCut, "cut 0 2 0 0\n", "line 6 (cut): the set of cut 0 is empty or everything"},
		{prismCut, "cut 0 2 0 2 0 3 3 6\n", "line 6 (cut): the set of cut 0 is empty or everything"},
		{prismCut, "cut 0 2 0 9999999999 0 3\n", "line 6 (cut): the number of intervals is 9999999999"},
		{prismCut, strings.Replace(prismPath, "10", "12", 1), "line 6 (path): cut 0 has the right-hand side 12, but its sets prove 10"},
		{prismCut, "path 0 10 4 1\n", "line 6 (path): cut 0 has an even number of teeth"},
		{prismCut, "path 0 10 1 1\n", "line 6 (path): the number of teeth is 1"},
		{prismCut, "path 0 10 3 64\n", "line 6 (path): the number of handles is 64"},
		{prismCut, "path 0 10 3 1 1 0 4 2 1 2 4 5 2 2 3 5 6 1 0 3\n", "line 6 (path): the teeth of cut 0 overlap"},
		{prismCut, "path 0 20 3 2 2 0 1 3 4 2 1 2 4 5 2 2 3 5 6 1 0 3 1 0 4\n", "line 6 (path): the teeth of cut 0 overlap, or its handles are not nested"},
		{prismCut, "path 0 10 3 1 2 0 1 3 4 2 1 2 4 5 2 2 3 5 6 1 0 2\n", "line 6 (path): a tooth of cut 0 has no vertex in all"},
		{prismCut, "path 0 10 3 1 2 0 1 3 4 2 1 2 4 5 2 2 3 5 6 1 0 4\n", "line 6 (path): a tooth of cut 0 has no vertex in all the handles, or none outside"},
		{prismCut, prismPath + "branch-set 0 1 2 0\n", "line 7 (branch-set): cut 0 is not a subtour"},
		{"1 0 1\nclose", "1 0 -1\nclose", "line 7 (bound): cut 0 is an inequality here, but its multiplier -1 is negative"},
		{"1 0 1\nclose", "1 1 1\nclose", "line 7 (bound): a cut is 1"},
		{"1 0 1\nclose", "2000000000 0 1\nclose", "line 7 (bound): expected a cut"},
		{"1 0 1\nclose", "1 0 1.0\nclose", "line 7 (bound): a cut's multiplier is not an integer"},
		{"1 0 1\nclose", "1 0 18446744073709551617\nclose", "line 7 (bound): a cut's multiplier is not an integer"},
		{"1 0 1\nclose", "1 0 9223372036854775808\nclose", "line 7 (bound): a cut's multiplier is not an integer"},
		{"1 0 1\nclose", "1 0 " + huge + "\nclose", "line 7 (bound): a cut's multiplier is " + huge},
		{"bound 0 0 0", "bound 0 0 " + huge, "line 7 (bound): the multipliers at position 0 are too large"},
		{"bound 0 0 0", "bound 0 0 -" + huge, "line 7 (bound): the multipliers at position 0 are too large"},
		{"bound 0 0", "bound 0 21", "line 7 (bound): the shift is 21"},
		{"bound 0 0", "bound 3 0", "line 7 (bound): node 3 is not open"},
		{"bound 0 0", "bind 0 0", `line 7: unknown step "bind"`},
		{prismBound, "ray 0 0 0 0 0 0 0 0\n", "line 7 (ray): the sum is not positive"},
		{prismBound, "branch-set 0 1 2 0\n", "line 7 (branch-set): cut 0 is not a subtour inequality"},
		{prismBound, "branch-edge 0 1 1 0 1\n", "line 7 (branch-edge): node 1 is open already"},
		{prismBound, "branch-edge 0 1 2 4 4\n", "line 7 (branch-edge): no edge joins"},
		{prismBound, "branch-edge 0 1 2 0 1\n", "line 8 (close): node 0 is not open"},
		{prismBound, subtour + "branch-set 0 1 2 1\nbound 2 0 0 0 0 0 0 0 1 1 -1\n", "line 9 (bound): cut 1 is an inequality here"},
		{prismBound, "", "line 9 (claim): the bound 10 is not proven: no step bounds node 0 (line 7)"},
		{"bound 0 0", "settle 0 9 0", "line 10 (claim): the bound 10 is not proven: line 7 sets aside tours that cost 9 or more"},
		{"claim bound 10", "claim bound 11", "line 10 (claim): the bound 11 is not proven: node 0 (line 8) has only the bound 10"},
		{"claim bound 10", "claim infeasible", "line 10 (claim): a tour may exist"},
		{"claim bound 10", "claim optimal", `line 10 (claim): unknown claim "optimal"`},
		{"claim bound 10", "close 0", "line 10 (close): only the claim may follow the tour"},
		{"claim bound 10", "claim bound 9", `line 11 (status): the status is given as "optimal", but the tour and the bound make it "feasible"`},
		{"claim bound 10", "claim bound -9223372036854775807", `make it "feasible"`}, // length − bound overflows
		{"tour 0 1 2 5 4 3", "tour 0 1 2 3 4 5", `make it "feasible"`},
		{"tour 0 1 2 5 4 3\n", "", `make it "unknown"`},
		{"status optimal\n", "", "line 11: the file ends before its status line"},
		{"status optimal\n", "status optimal\nclose 0\n", "line 12: the file goes on"},
	} {
		require.Contains(t, prismProof, c.old)
		_, err := check(prism(t), strings.Replace(prismProof, c.old, c.new, 1))
		assert.ErrorContains(t, err, c.want, "%q in place of %q", c.new, c.old)
	}
}

func TestRouteMustBeTheOneAskedFor(t *testing.T) {
	instance, proof := stored(t, "cases/hours.csv", "hours")
	for route, matches := range map[problem.Route]bool{
		{Path: true, Start: 8, End: problem.Free}: true,
		{Path: true, Start: 7, End: problem.Free}: false,
		{Path: true, Start: 8, End: 1}:            false,
		{Start: 8, End: problem.Free}:             false,
	} {
		_, err := verify.Check(t.Context(), instance, strings.NewReader(proof), verify.Options{Route: &route})
		assert.Equal(t, matches, err == nil, "%+v: %v", route, err)
	}
}

func TestClaimsThatNeedNoSteps(t *testing.T) {
	inf := math.Inf(1)
	broken := matrix(t, [][]float64{{0, inf, 1, 1}, {inf, 0, 1, 1}, {1, 1, 0, 1}, {1, 1, 1, 0}})
	unfixed := *broken
	broken.Fixed = []tsplib.Edge{{From: 0, To: 1}}
	two := matrix(t, [][]float64{{0, 3}, {3, 0}})
	for _, c := range []struct {
		instance   *tsplib.Instance
		body, want string
	}{
		{two, "tour 1 0\nclaim bound 6\nstatus optimal\n", ""},
		{two, "claim bound 7\nstatus unknown\n", "the bound 7 is not proven"},
		{two, "order 0 1\nray 0 1 0 0\nclaim infeasible\nstatus infeasible\n", "steps need three cities"},
		{matrix(t, [][]float64{{0, 3}, {inf, 0}}), "claim infeasible\nstatus infeasible\n", ""},
		{broken, "claim infeasible\nstatus infeasible\n", ""},
		{&unfixed, "claim infeasible\nstatus infeasible\n", "a tour may exist"},
		{&unfixed, "tour 0 1 2 3\nclaim nothing\nstatus feasible\n", "the tour uses an absent edge"},
		{&unfixed, "tour 0 2 1 3\nclaim nothing\nstatus feasible\n", ""},
	} {
		reduction, err := problem.New(c.instance, problem.Closed())
		require.NoError(t, err)
		if _, err = check(c.instance, verify.Header(reduction)+c.body); c.want == "" {
			assert.NoError(t, err, c.body)
		} else {
			assert.ErrorContains(t, err, c.want, c.body)
		}
	}
}

// With every π at 2⁶¹ each reduced cost is near −2⁶², and a sum that wrapped at
// 64 bits could come out positive.
func TestSumsDoNotWrap(t *testing.T) {
	for count := range 7 {
		pi := strings.Repeat(" 2305843009213693952", count) + strings.Repeat(" -2305843009213693952", 6-count)
		for _, step := range []string{"ray 0", "bound 0 0", "bound 0 20", "settle 0 11 0"} {
			_, err := check(prism(t), prismHeader+prismOrder+step+pi+" 0\nclaim bound 11\nstatus unknown\n")
			assert.Regexp(t, "not proven|not positive", err, "%s%s", step, pi)
		}
	}
}

// An endless file repeats a line, which it is given the count of.
type endless struct {
	pending string
	line    func(count int) string
	count   int
}

func (e *endless) Read(p []byte) (int, error) {
	if e.pending == "" {
		e.pending = e.line(e.count)
		e.count++
	}
	n := copy(p, e.pending)
	e.pending = e.pending[n:]
	return n, nil
}

func TestEndlessFilesAreRefused(t *testing.T) {
	repeat := func(text string) func(int) string { return func(int) string { return text } }
	start := prismHeader + prismOrder
	for want, file := range map[string]*endless{
		"unknown step":    {pending: start, line: repeat("x")},
		"not an integer":  {pending: start + "close ", line: repeat("0")},
		"(close): the no": {pending: start + "close", line: repeat(" ")},
		"(cut): the cert": {pending: start, line: func(k int) string { return fmt.Sprintf("cut %d 2 0 1 0 3\n", k) }},
		"(bound): the ce": {pending: start + prismCut + "bound 0 0 0 0 0 0 0 0 2000000000", line: repeat(" 0 1")},
		"-edge): the cer": {pending: start, line: func(k int) string { return fmt.Sprintf("branch-edge %d %d %d 0 1\n", 2*k, 2*k+1, 2*k+2) }},
	} {
		_, err := verify.Check(t.Context(), prism(t), file, verify.Options{MemoryLimit: 1 << 20})
		assert.ErrorContains(t, err, want)
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := verify.Check(ctx, prism(t), &endless{pending: start + prismCut, line: func(k int) string {
		if k == 1000 {
			cancel()
		}
		return prismBound
	}}, verify.Options{})
	assert.ErrorIs(t, err, context.Canceled)
}

func TestSettledEdgesCountAgainstTheMemoryLimit(t *testing.T) {
	const n = 200 // so a list of all edges takes about 160 kB
	instance, err := tsplib.FromFunc(n, func(_, _ int) float64 { return 1 })
	require.NoError(t, err)
	run := func(closing bool) error {
		var file strings.Builder
		fmt.Fprintf(&file, "tourcut-proof 1\ncities %d symmetric\nroute tour\nscale 1 exact\norder", n)
		for v := range n {
			fmt.Fprint(&file, " ", v)
		}
		for k := range 20 {
			fmt.Fprintf(&file, "\nbranch-edge %d %d %d 0 1\nsettle %[2]d 1000 0%[4]s 0", 2*k, 2*k+1, 2*k+2, strings.Repeat(" 0", n))
			if closing {
				fmt.Fprint(&file, "\nclose ", 2*k+1)
			}
		}
		file.WriteString("\nclaim nothing\nstatus unknown\n")
		_, err := verify.Check(t.Context(), instance, strings.NewReader(file.String()), verify.Options{MemoryLimit: 1 << 20})
		return err
	}
	assert.NoError(t, run(true))
	assert.ErrorContains(t, run(false), "(settle): the certificate needs more memory")
}

func TestCheckerIsShortAndIndependent(t *testing.T) {
	const module = "github.com/tourcut/tourcut/"
	trusted := []string{"internal/problem", "internal/sphere", "internal/text", "tsplib"}
	var walk func(dir string) *build.Package
	walk = func(dir string) *build.Package {
		pkg, err := build.ImportDir(filepath.Join("..", "..", dir), 0)
		require.NoError(t, err)
		for _, path := range pkg.Imports {
			if inner, ours := strings.CutPrefix(path, module); ours {
				require.Contains(t, trusted, inner, "imported by %s", dir)
				walk(inner)
			} else {
				assert.Regexp(t, `^([a-z0-9/]+$|golang.org/x/text/)`, path, "imported by %s", dir)
			}
		}
		return pkg
	}
	lines := 0
	for _, name := range walk("internal/verify").GoFiles {
		source, err := os.ReadFile(name)
		require.NoError(t, err)
		lines += len(bytes.FieldsFunc(source, func(r rune) bool { return r == '\n' || r == '\r' }))
	}
	assert.Less(t, lines, 1000, "lines of code and comments")
}
