package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestCheckNamesAMissingFixedEdge(t *testing.T) {
	w := newWorkspace(t, "ten.tsp", "fixed-edge.tsp")
	w.solve("ten.tsp -o a.sol", 0)
	assert.Contains(t, w.run("tourcut check ten.tsp a.sol", 0).stdout, "Length 3370\n")
	assert.Contains(t, w.run("tourcut check fixed-edge.tsp a.sol", 1).stderr, "fixed edge")
}

func TestPlotFormats(t *testing.T) {
	w := newWorkspace(t, "stops.csv")
	w.solve("stops.csv -o a.tour", 0)
	for file, mark := range map[string]string{
		"a.svg": "Length 4295.246 km", "a.png": "\x89PNG", "a.pdf": "%PDF", "a.html": "<canvas", "a.gp": "plot $route",
	} {
		w.run("tourcut plot stops.csv a.tour -o "+file, 0)
		assert.Contains(t, w.read(file), mark)
	}
	w.run("tourcut plot stops.csv -o cities.svg", 0)
	assert.Contains(t, w.read("cities.svg"), "°N")
}

func TestBenchResumesAndRedraws(t *testing.T) {
	w := newWorkspace(t, "ten.tsp")
	const instances = " ten.tsp --cities 12 --count 2 --seeds 1,2"
	assert.Contains(t, w.run("tourcut bench --methods exact"+instances, 0).stderr, "[6/6] uniform-12-2, exact, seed 2: optimal")
	first := w.read("bench.csv")
	assert.Contains(t, first, "\nten.tsp,10,exact,1,optimal,3370,3370,")

	out := w.run("tourcut bench --methods exact,greedy+2opt --plot a.svg"+instances, 0)
	assert.NotContains(t, out.stderr, "exact")
	assert.Regexp(t, `\nexact +6 +6 +6 .* 0%\ngreedy\+2opt +6 +0 +6 `, out.stdout)
	assert.True(t, strings.HasPrefix(w.read("bench.csv"), first))
	assert.Equal(t, out.stdout, w.run("tourcut bench --from bench.csv --plot b.svg", 0).stdout)
	assert.Equal(t, w.read("a.svg"), w.read("b.svg"))

	w.write("other.csv", "instance,method,seconds\np,Solver A,1\np,Solver B,2\np,Solver C,3\n")
	out = w.run("tourcut bench --from other.csv --plot c.svg", 0)
	assert.Regexp(t, `Solver B +1 +1 +0 +2 `, out.stdout)
	assert.Contains(t, w.read("c.svg"), "Solver C")
}

func TestConcordeStandIn(t *testing.T) {
	w := newWorkspace(t, "ten.tsp")
	w.write("file1.x.dat", w.read("ten.tsp"))
	out := w.run("/opt/bin/concorde -xV -s7 -u 4000 file1.x.dat", 0)
	assert.Regexp(t, `\nOptimal Solution: 3370.00\n(.*\n)*Total Running Time: \d+\.\d\d \(seconds\)\n$`, out.stdout)
	assert.Equal(t, strings.Fields("10 0 8 3 2 7 6 5 1 4 9"), strings.Fields(w.read("file1.sol")))

	w.run("tourcut concorde -t file1.sol -o again ten.tsp", 0)
	assert.Equal(t, w.read("file1.sol"), w.read("again"))

	w.write("points", "4\n0 0\n10 0\n10 12\n0 13\n")
	assert.Contains(t, w.run("concorde -N 2 points", 0).stdout, "Optimal Solution: 45.00")
	assert.Contains(t, w.run("concorde -N 1 -f points", 0).stdout, "Optimal Solution: 46.00")
	assert.Equal(t, "4 4\n0 1 10\n1 2 12\n2 3 11\n3 0 13\n", w.read("points.sol"))
	assert.Contains(t, w.run("concorde -N 3 points", 1).stderr, "4 cities with 3 coordinates")
	assert.Contains(t, w.run("concorde", 2).stdout, "Usage: concorde")
}

func TestLinkernStandIn(t *testing.T) {
	w := newWorkspace(t, "ten.tsp")
	assert.Contains(t, w.run("linkern.exe -s 1 -R 100 -t 60 -k 10 -Q -o edges ten.tsp", 0).stdout, "Final Cycle: 3370\n")
	lines := strings.Split(strings.TrimSpace(w.read("edges")), "\n")
	require.Len(t, lines, 11)
	assert.Equal(t, []string{"10 10", "0 8 93", "8 3 413"}, lines[:3])
	assert.Contains(t, w.run("linkern -R 0 -Y edges ten.tsp", 0).stdout, "Final Cycle: 3370\n")
	assert.Contains(t, w.run("linkern -k 30", 0).stdout, "Number of Nodes: 30\n")
	assert.Equal(t, []string{"edges", "ten.tsp"}, w.files())
}
