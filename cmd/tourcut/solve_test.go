package main

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSolvePrintsJSONAndWritesNothing(t *testing.T) {
	w := newWorkspace(t, "ten.tsp")
	out := w.run("tourcut solve ten.tsp --json --quiet", 0)
	assert.Empty(t, out.stderr)
	assert.Contains(t, out.stdout,
		`"cities":10,"method":"exact","status":"optimal","length":3370,"lower_bound":3370,"gap":0,"tour":[1,9,4,3,8,7,6,2,5,10],"labels":["1","9",`)
	assert.Contains(t, w.run("tourcut solve ten.tsp --json --method greedy", 0).stdout, `"lower_bound":null,"gap":null`)
	assert.Equal(t, []string{"ten.tsp"}, w.files())
}

func TestSpreadsheetToRouteAndPicture(t *testing.T) {
	w := newWorkspace(t, "stops.csv")
	out := w.run("tourcut solve stops.csv --start Depot --end Mill -o route.csv --plot route.html --plot-progress bound.svg", 0)
	assert.Contains(t, out.stderr, "great-circle")
	assert.Contains(t, out.stdout, "Length 3946.974 km, proven optimal\n")
	assert.Regexp(t, `(?s)\n +1 +0.00  Depot\n.* 3946.97  Mill\n$`, out.stdout)
	assert.Contains(t, strings.Split(w.read("route.csv"), "\n")[1], "Depot")
	assert.Contains(t, w.read("route.html"), `"Mill"`)
	assert.Contains(t, w.read("bound.svg"), "lower bound")
}

func TestPathFlags(t *testing.T) {
	w := newWorkspace(t, "ten.tsp")
	for flags, length := range map[string]float64{
		"--path": 2644, "--path --start 3": 2731, "--end 7": 2978, "--start 3 --end 7": 3118, "--start 3": 3370, "--start 3 --end 3": 3370,
	} {
		assert.Equal(t, length, *w.solve("ten.tsp -o a.tour "+flags, 0).Length, flags)
		assert.Equal(t, length, *w.parse(w.run("tourcut check ten.tsp a.tour --json "+flags, 0).stdout).Length, flags)
	}
}

func TestDegreeReportsAndDrawsSubtours(t *testing.T) {
	w := newWorkspace(t)
	w.write("a.csv", "x,y\n0,0\n3,0\n0,4\n100,0\n103,0\n100,4\n")
	r := w.solve("a.csv --method degree --plot a.svg", 0)
	assert.Equal(t, "relaxation", r.Status)
	assert.InDelta(t, 24, *r.LowerBound, 1e-4)
	require.Len(t, r.Subtours, 2)
	assert.ElementsMatch(t, []int{1, 2, 3}, r.Subtours[0])
	assert.Contains(t, w.read("a.svg"), "2 subtours")
	assert.Contains(t, w.run("tourcut solve a.csv --method degree", 0).stdout, "\nSubtour 2: 4 ")
}

func TestMemoryLimit(t *testing.T) {
	w := newWorkspace(t, "ten.tsp")
	assert.Equal(t, "optimal", w.solve("ten.tsp --memory-limit 40M", 0).Status)
	w.run("tourcut generate --cities 1000 -o a.tsp", 0)
	assert.Contains(t, w.run("tourcut solve a.tsp --method mtz --memory-limit 40M", 1).stderr, "limit")
}

func TestREADMECommands(t *testing.T) {
	w := newWorkspace(t)
	require.NoError(t, os.CopyFS(filepath.Join(w.dir, "testdata"), os.DirFS("../../testdata")))
	readme, err := os.ReadFile("../../README.md")
	require.NoError(t, err)
	for line := range strings.Lines(string(readme)) {
		if command, _, _ := strings.Cut(line, "#"); strings.HasPrefix(command, "tourcut ") && strings.Contains(command, " testdata/") {
			w.run(command, 0)
		}
	}
	assert.Contains(t, w.read("route.html"), "proven optimal")
}

func TestNamesCannotDriveTheTerminal(t *testing.T) {
	w := newWorkspace(t)
	w.write("a.csv", "name,x,y\n\u009b2J\u202eA,0,0\nB,3,0\nC,3,4\n")
	out := w.run("tourcut solve a.csv", 0)
	assert.Contains(t, out.stdout, "2J")
	assert.NotRegexp(t, "[\u009b\u202e]", out.stdout+out.stderr)
}

func TestWithoutATour(t *testing.T) {
	w := newWorkspace(t, "no-tour.csv")
	r := w.solve("no-tour.csv -o a.tour", 3)
	assert.Equal(t, "infeasible", r.Status)
	assert.Nil(t, r.Length)
	assert.Equal(t, "unknown", w.solve("no-tour.csv --method greedy --time-limit 0.3", 4).Status)
	assert.Equal(t, []string{"no-tour.csv"}, w.files())
}

func TestGenerateIntoSolve(t *testing.T) {
	w := newWorkspace(t)
	instance := w.run("tourcut generate --cities 25 --kind asymmetric --seed 4", 0).stdout
	cmd := w.command("tourcut solve - --json")
	cmd.Stdin = strings.NewReader(instance)
	r := w.parse(w.finish(cmd, 0).stdout)
	assert.Equal(t, []any{"asymmetric-25-4", 25, "optimal"}, []any{r.Name, r.Cities, r.Status})
}

func TestInitialTourIsRefined(t *testing.T) {
	w := newWorkspace(t, "ten.tsp")
	w.write("plain.sol", "10\n0 1 2 3 4 5 6 7 8 9\n")
	given := *w.parse(w.run("tourcut check ten.tsp plain.sol --json", 0).stdout).Length
	assert.Less(t, *w.solve("ten.tsp --method greedy --refine 2opt --initial-tour plain.sol", 0).Length, given)
	assert.Equal(t, 3370.0, *w.solve("ten.tsp --refine oropt --initial-tour plain.sol", 0).Length)
}

func TestTimeLimitGivesATour(t *testing.T) {
	w := newWorkspace(t)
	w.run("tourcut generate --cities 3000 -o a.tsp", 0)
	r := w.solve("a.tsp --time-limit 1.5s -o a.sol", 0)
	assert.Equal(t, "feasible", r.Status)
	assert.Equal(t, r.Length, w.parse(w.run("tourcut check a.tsp a.sol --json", 0).stdout).Length)
}

func TestTimeLimitHoldsWhileInputStalls(t *testing.T) {
	w := newWorkspace(t)
	stalled, writer, err := os.Pipe()
	require.NoError(t, err)
	defer stalled.Close()
	defer writer.Close()
	cmd := w.command("tourcut solve - --json --time-limit 0.1")
	cmd.Stdin = stalled
	out := w.finish(cmd, 4)
	assert.Contains(t, out.stderr, "while reading")
	assert.Equal(t, "unknown", w.parse(out.stdout).Status)
}

func TestSignalsKeepTheBestTour(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot be sent these signals")
	}
	w := newWorkspace(t)
	w.run("tourcut generate --cities 3000 -o a.tsp", 0)
	for signal, status := range map[syscall.Signal]int{syscall.SIGINT: 130, syscall.SIGTERM: 143} {
		cmd := w.command("tourcut solve a.tsp --json -o a.tour")
		var stdout bytes.Buffer
		cmd.Stdout = &stdout
		stderr, err := cmd.StderrPipe()
		require.NoError(t, err)
		require.NoError(t, cmd.Start())
		for lines := bufio.NewScanner(stderr); lines.Scan(); {
			if strings.Contains(lines.Text(), "best") {
				require.NoError(t, cmd.Process.Signal(signal))
				break
			}
		}
		require.Error(t, cmd.Wait())
		require.Equal(t, status, cmd.ProcessState.ExitCode())
		r := w.parse(stdout.String())
		assert.Equal(t, "feasible", r.Status)
		assert.Equal(t, r.Length, w.parse(w.run("tourcut check a.tsp a.tour --json", 0).stdout).Length)
	}
}

func TestProofIsCompressedByExtension(t *testing.T) {
	w := newWorkspace(t, "ten.tsp")
	w.solve("ten.tsp --threads 1 --proof a.proof", 0)
	w.solve("ten.tsp --threads 1 --proof a.proof.gz", 0)
	unzipped, err := gzip.NewReader(strings.NewReader(w.read("a.proof.gz")))
	require.NoError(t, err)
	proof, err := io.ReadAll(unzipped)
	require.NoError(t, err)
	assert.NotEmpty(t, proof)
	assert.Equal(t, w.read("a.proof"), string(proof))
}

func TestStatsAndProfiles(t *testing.T) {
	w := newWorkspace(t)
	w.run("tourcut generate --cities 60 -o a.tsp", 0)
	out := w.run("tourcut solve a.tsp --stats --json", 0)
	assert.Regexp(t, `phase +seconds +share +calls +yield`, out.stderr)
	assert.NotEmpty(t, w.parse(out.stdout).Stats["phases"])
	for kind, file := range map[string]string{"cpu": "cpu.pprof", "mem": "mem.pprof", "trace": "trace.out"} {
		w.solve("a.tsp --profile-dir out --profile "+kind, 0)
		assert.NotEmpty(t, w.read("out/"+file))
	}
}
