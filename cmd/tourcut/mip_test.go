package main

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const smallMIP = `NAME small
OBJSENSE
    MAX
ROWS
 N value
 L weight
COLUMNS
 m 'MARKER' 'INTORG'
 a value 5 weight 2
 m 'MARKER' 'INTEND'
 b value 2 weight 1
RHS
 rhs weight 7.5
BOUNDS
 UP bnd a 10
ENDATA
`

func (w workspace) mip(args string, status int) (r mipReport) {
	w.t.Helper()
	require.NoError(w.t, json.Unmarshal([]byte(w.run("tourcut mip --json "+args, status).stdout), &r))
	return r
}

func TestMip(t *testing.T) {
	w := newWorkspace(t)
	w.write("small.mps", smallMIP)
	r := w.mip("small.mps", 0)
	assert.Equal(t, "optimal", r.Status)
	assert.InDelta(t, 18, *r.Objective, 1e-12)
	assert.InDelta(t, 18, *r.Bound, 1e-12)
	assert.InDeltaMapValues(t, map[string]float64{"a": 3, "b": 1.5}, r.Values, 1e-12)
	assert.Regexp(t, `(?s)objective +18\n.*presolve.*\nb +1.5\n`, w.run("tourcut mip small.mps --stats", 0).stdout)

	w.write("none.mps", strings.Replace(smallMIP, "7.5", "-1", 1))
	r = w.mip("none.mps", 3)
	assert.Equal(t, "infeasible", r.Status)
	assert.Nil(t, r.Objective)

	w.write("endless.mps", strings.Replace(smallMIP, "weight 1", "weight -1", 1))
	assert.Equal(t, "unbounded", w.mip("endless.mps", 0).Status)
	assert.Equal(t, "unknown", w.mip("small.mps --time-limit 1ns", 4).Status)

	w.write("bad.mps", strings.Replace(smallMIP, "7.5", "x", 1))
	assert.Regexp(t, `bad.mps.*13`, w.run("tourcut mip bad.mps", 1).stderr)
	assert.Contains(t, w.run("tourcut mip small.mps --threads -1", 2).stderr, "threads")
}
