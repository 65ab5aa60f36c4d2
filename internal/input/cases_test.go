package input_test

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/internal/input"
	"github.com/tourcut/tourcut/internal/problem"
	"github.com/tourcut/tourcut/internal/problem/oracle"
)

const cases = "../../testdata/cases"

// solveCase does what `tourcut solve` does, with dynamic programming as the solver.
func solveCase(file string, flags []string) (problem.Verdict, error) {
	value := map[string]string{}
	for k, flag := range flags {
		value[flag] = flags[min(k+1, len(flags)-1)]
	}
	doc, err := input.Load(filepath.Join(cases, file), input.Options{Metric: value["--metric"], Columns: value["--columns"]})
	if err != nil {
		return problem.Verdict{}, err
	}
	route := problem.Closed()
	route.Path = value["--path"] != ""
	for flag, end := range map[string]*int{"--start": &route.Start, "--end": &route.End} {
		if name := value[flag]; name != "" {
			if *end, err = doc.City(name); err != nil {
				return problem.Verdict{}, err
			}
		}
	}
	r, err := problem.New(doc.Instance, route)
	if err != nil {
		return problem.Verdict{}, err
	}
	tour, cost := oracle.Solve(r.Problem)
	return r.Judge(tour, cost-r.Slack, tour == nil)
}

func TestCases(t *testing.T) {
	listing, err := os.ReadFile(filepath.Join(cases, "cases.tsv"))
	require.NoError(t, err)
	rows := strings.Split(strings.TrimSpace(string(listing)), "\n")[1:]
	require.Len(t, rows, 55)
	for _, row := range rows {
		cells := strings.Split(row, "\t")
		file, flags, expected := cells[0], cells[1], cells[2]
		t.Run(file+" "+flags, func(t *testing.T) {
			verdict, err := solveCase(file, strings.Fields(flags))
			if cause, isError := strings.CutPrefix(expected, "error:"); isError {
				require.Error(t, err)
				require.Contains(t, strings.ReplaceAll(err.Error(), file, ""), cause)
				return
			}
			require.NoError(t, err)
			if expected == "infeasible" {
				require.True(t, verdict.Infeasible)
				return
			}
			require.True(t, verdict.Optimal)
			if !strings.Contains(expected, ".") {
				require.Equal(t, expected, verdict.Length.String())
			}
			length, err := strconv.ParseFloat(expected, 64)
			require.NoError(t, err)
			require.InDelta(t, length, verdict.Length.Float, 1e-6*math.Abs(length))
		})
	}
}
