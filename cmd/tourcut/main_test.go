package main

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// asCommand, set in the environment, makes the test binary run as tourcut.
const asCommand = "TOURCUT_TEST_AS_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
	}
	os.Exit(m.Run())
}

// A workspace is a working folder in which the command runs as a real process.
type workspace struct {
	t   *testing.T
	dir string
}

// newWorkspace returns a folder with copies of the given files of testdata/cases.
func newWorkspace(t *testing.T, cases ...string) workspace {
	t.Parallel()
	w := workspace{t, t.TempDir()}
	for _, name := range cases {
		content, err := os.ReadFile(filepath.Join("..", "..", "testdata", "cases", name))
		require.NoError(t, err)
		w.write(name, string(content))
	}
	return w
}

func (w workspace) write(name, content string) {
	require.NoError(w.t, os.WriteFile(filepath.Join(w.dir, name), []byte(content), 0o600))
}

func (w workspace) read(name string) string {
	content, err := os.ReadFile(filepath.Join(w.dir, name))
	require.NoError(w.t, err)
	return string(content)
}

func (w workspace) files() (names []string) {
	entries, err := os.ReadDir(w.dir)
	require.NoError(w.t, err)
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

// command prepares a command line, whose first word is the name that the binary is called by.
func (w workspace) command(line string) *exec.Cmd {
	self, err := os.Executable()
	require.NoError(w.t, err)
	cmd := exec.CommandContext(w.t.Context(), self)
	cmd.Args, cmd.Dir = strings.Fields(line), w.dir
	cmd.Env = append(os.Environ(), asCommand+"=1", "GORACE=atexit_sleep_ms=0")
	return cmd
}

type transcript struct{ stdout, stderr string }

// finish runs a prepared command, which must end with the given status.
func (w workspace) finish(cmd *exec.Cmd, status int) transcript {
	w.t.Helper()
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	err := cmd.Run()
	require.Equal(w.t, status, cmd.ProcessState.ExitCode(), "%v: %v\n%s", cmd.Args, err, &stderr)
	require.NotContains(w.t, stderr.String(), "goroutine ")
	return transcript{stdout.String(), stderr.String()}
}

func (w workspace) run(line string, status int) transcript {
	w.t.Helper()
	return w.finish(w.command(line), status)
}

type printedResult struct {
	Name, Method, Status string
	Cities               int
	Length, Gap          *float64
	LowerBound           *float64 `json:"lower_bound"`
	Tour                 []int
	Labels               []string
	Subtours             [][]int
	Stats                map[string]any
}

func (w workspace) parse(stdout string) (r printedResult) {
	w.t.Helper()
	require.NoError(w.t, json.Unmarshal([]byte(stdout), &r), stdout)
	return r
}

func (w workspace) solve(args string, status int) printedResult {
	w.t.Helper()
	return w.parse(w.run("tourcut solve --json "+args, status).stdout)
}

func TestVersionAndHelp(t *testing.T) {
	w := newWorkspace(t)
	assert.Regexp(t, `^tourcut version \S+ go`, w.run("tourcut --version", 0).stdout)
	assert.Contains(t, w.run("tourcut", 0).stdout, "solve")
	help := w.run("tourcut solve --help", 0).stdout
	for _, method := range methodNames() {
		assert.Contains(t, help, " "+method)
	}
}

func TestFaultsAreNamed(t *testing.T) {
	w := newWorkspace(t, "ten.tsp", "bad-number.tsp", "hours.csv", "stops.csv")
	w.write("twice.sol", "10\n0 1 2 3 4 5 6 7 8 8\n")
	before := w.files()
	for _, c := range []struct {
		args   string
		status int
		cause  string
	}{
		{"solv ten.tsp", 2, "solve"},
		{"solve", 2, "one FILE"},
		{"solve ten.tsp --fast", 2, "--fast"},
		{"solve ten.tsp --method best", 2, "extra-mileage"},
		{"solve ten.tsp --time-limit soon", 2, "--time-limit"},
		{"solve ten.tsp --gap 5", 2, "1%"},
		{"solve ten.tsp --threads -2", 2, "threads"},
		{"solve ten.tsp --metric taxi", 2, "taxi"},
		{"solve ten.tsp --start 99", 2, "99"},
		{"solve ten.tsp --profile disk", 2, "cpu"},
		{"solve ten.tsp --method lk --proof p", 2, "exact"},
		{"solve ten.tsp -o a.doc", 2, ".gpx"},
		{"solve ten.tsp --plot a.jpg", 2, ".svg"},
		{"solve ten.tsp --plot a.svg --plot-progress ./a.svg", 2, "two different outputs"},
		{"solve missing.tsp", 1, "missing.tsp"},
		{"solve bad-number.tsp", 1, "line"},
		{"solve ten.tsp -o missing/a.tour", 1, "cannot write"},
		{"solve stops.csv -o ./stops.csv", 1, "input"},
		{"solve ten.tsp --proof ten.tsp", 1, "input"},
		{"solve ten.tsp --profile cpu --profile-dir ten.tsp", 1, "ten.tsp"},
		{"solve ten.tsp --initial-tour twice.sol", 1, "twice"},
		{"solve hours.csv --plot a.svg", 1, "no coordinates"},
		{"check ten.tsp twice.sol", 1, "twice"},
		{"plot ten.tsp", 2, "output"},
		{"plot hours.csv -o a.png", 1, "no coordinates"},
		{"generate --cities 0", 2, "from 1"},
		{"bench ten.tsp", 2, "--methods"},
		{"bench --methods exact,best ten.tsp", 2, "best"},
		{"bench --methods exact missing.tsp", 1, "missing.tsp"},
		{"bench --methods exact ten.tsp -o stops.csv", 1, "first line"},
		{"concorde -I ten.tsp", 2, "-I (the subtour bound alone) is not supported"},
		{"concorde -N 9 ten.tsp", 2, "-N 9"},
		{"concorde ten.tsp -s", 2, "-s needs a value"},
		{"concorde -Z ten.tsp", 2, "-Z"},
		{"linkern -b ten.tsp", 2, "-b"},
	} {
		out := w.run("tourcut "+c.args, c.status)
		assert.Contains(t, out.stderr, c.cause, c.args)
		assert.Empty(t, out.stdout, c.args)
	}
	assert.Equal(t, before, w.files())
}
