package bench

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/internal/figure"
)

func compare(t *testing.T, table string) *Comparison {
	t.Helper()
	records, err := Read(strings.NewReader(table))
	require.NoError(t, err)
	return Compare(records)
}

const twoSolvers = `Method,Instance,Seconds,Status,Length,time_limit
A,p,1,optimal,100,15
B,p,3,optimal,100,15
B,q,7,optimal,-200,15
A,q,15.5,feasible,-180,15
A,r,3,optimal,50,15
B,r,0.1,failed,,15
A,s,1,optimal,9,15
`

func TestSummaries(t *testing.T) {
	c := compare(t, twoSolvers)
	assert.Equal(t, 3, c.Cases())
	assert.Equal(t, 1, c.Partial)
	a, b := c.Summaries(1)[0], c.Summaries(1)[1]
	assert.Equal(t, []int{2, 3, 2, 2}, []int{a.Solved, a.Tours, b.Solved, b.Tours})
	assert.InDelta(t, math.Cbrt(2*16*4)-1, a.Seconds, 1e-9)
	assert.InDelta(t, math.Cbrt(4*8*16)-1, b.Seconds, 1e-9, "a quick failure counts as the limit")
	assert.InDelta(t, 0.1/3, a.Excess, 1e-9)
	assert.Zero(t, b.Excess)
}

func TestProfiles(t *testing.T) {
	c := compare(t, twoSolvers)
	curve := func(m Measure, method int) []figure.Point {
		points := c.Profile(m).Series[method].Points
		return points[:len(points)-1] // the last one only reaches the right-hand side
	}
	assert.Equal(t, []figure.Point{{X: 1, Y: 2.0 / 3}}, curve(Time, 0), "a time-out never counts as solved")
	assert.Equal(t, []figure.Point{{X: 1, Y: 1.0 / 3}, {X: 3, Y: 2.0 / 3}}, curve(Time, 1))
	assert.Equal(t, []figure.Point{{X: 1, Y: 2.0 / 3}, {X: 1.1, Y: 1}}, curve(Length, 0))
}

func TestReadNamesTheFault(t *testing.T) {
	for table, cause := range map[string]string{
		"instance,method\np,A\n":                   `line 1: no column named "seconds"`,
		"instance,method,seconds\np,A,1\np,B,1o\n": `line 3: seconds is "1o"`,
		"instance,method,seconds\np,A,-1\n":        "line 2: seconds is negative",
		"instance,method,seconds\np,A,\n":          "line 2: seconds is missing",
		"instance,method,seconds\np,A,1\np,A,2\n":  "line 3: the same instance, method and seed as line 2",
		"instance,method,seconds\np,A\n":           "line 2: wrong number of fields",
	} {
		_, err := Read(strings.NewReader(table))
		assert.ErrorContains(t, err, cause)
	}
}

// runPlan runs two methods on two instances, and interrupts the run after stopAfter others.
func runPlan(t *testing.T, path string, limit time.Duration, stopAfter int) (records []Record, ran int, err error) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	load := func() (Solver, error) {
		return func(_ context.Context, method string, _ uint64) (Record, error) {
			if ran++; ran > stopAfter {
				cancel()
			}
			if method == "broken" {
				return Record{}, errors.New("too large")
			}
			return Record{Status: "optimal", Length: 5, Bound: 5}, nil
		}, nil
	}
	plan := &Plan{
		Instances: []Instance{{"=1+1", load}, {"a,b", load}}, Methods: []string{"sound", "broken"},
		Seeds: []uint64{7}, TimeLimit: limit, Report: func(int, int, Record, error) {},
	}
	log, err := OpenLog(path)
	if err != nil {
		return nil, 0, err
	}
	defer log.Close()
	records, err = plan.Run(ctx, log)
	return records, ran, err
}

func TestResume(t *testing.T) {
	path := filepath.Join(t.TempDir(), "runs.csv")
	records, _, err := runPlan(t, path, time.Minute, 3)
	require.NoError(t, err)
	assert.Len(t, records, 3, "the interrupted run is not recorded")
	assert.Equal(t, StatusFailed, records[1].Status)

	content, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Contains(t, string(content), "\n'=1+1,")
	require.NoError(t, os.WriteFile(path, content[:len(content)-4], 0o600)) // a torn last row
	records, ran, err := runPlan(t, path, time.Minute, 9)
	require.NoError(t, err)
	assert.Len(t, records, 4)
	assert.Equal(t, 2, ran)

	_, ran, err = runPlan(t, path, time.Minute, 9)
	require.NoError(t, err)
	assert.Zero(t, ran)
	_, _, err = runPlan(t, path, time.Second, 9)
	assert.ErrorContains(t, err, "time limit of 60 s")
}

func TestForeignFileIsLeftAlone(t *testing.T) {
	path := filepath.Join(t.TempDir(), "stops.csv")
	require.NoError(t, os.WriteFile(path, []byte("x,y\n1,2"), 0o600))
	_, _, err := runPlan(t, path, time.Minute, 9)
	assert.ErrorContains(t, err, "first line")
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, "x,y\n1,2", string(content))
}
