package main

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestVerifySaysWhatIsProven(t *testing.T) {
	w := newWorkspace(t, "ten.tsp", "stops.csv", "no-tour.csv")
	solved := w.solve("ten.tsp --proof ten.proof.gz", 0)
	assert.True(t, strings.HasPrefix(w.read("ten.proof.gz"), "\x1f\x8b"))
	assert.Contains(t, w.run("tourcut verify ten.tsp ten.proof.gz", 0).stdout, "Proven: the shortest closed tour has length 3370\n")

	piped := w.command("tourcut verify --json ten.tsp -")
	piped.Stdin = strings.NewReader(w.read("ten.proof.gz"))
	printed := w.finish(piped, 0).stdout
	proven := w.parse(printed)
	proven.Method, proven.Stats = solved.Method, solved.Stats
	assert.Equal(t, solved, proven)
	assert.Contains(t, printed, `"verified":true`)

	w.solve("stops.csv --start Depot --end Mill --proof path.proof", 0)
	for _, flags := range []string{"", "--start Depot --end Mill"} {
		assert.Contains(t, w.run("tourcut verify stops.csv path.proof "+flags, 0).stdout,
			"Proven: the shortest path from Depot to Mill has length 3946.974 km, to one part in a million\n")
	}
	assert.Contains(t, w.run("tourcut verify stops.csv path.proof --end Mill", 1).stderr, "for another route")

	w.solve("no-tour.csv --proof none.proof", 3)
	assert.Contains(t, w.run("tourcut verify no-tour.csv none.proof", 0).stdout, "Proven: no closed tour exists\n")
}

func TestVerifyWeakerClaims(t *testing.T) {
	w := newWorkspace(t, "ten.tsp")
	w.solve("ten.tsp --proof whole.proof", 0)
	steps, ending, _ := strings.Cut(w.read("whole.proof"), "\ntour ")
	tour, _, _ := strings.Cut("\ntour "+ending, "\nclaim")
	for _, c := range []struct {
		ending, want string
		status       int
	}{
		{tour + "\nclaim bound 3033\nstatus feasible\n", "length 3370, and none is shorter than 3033\nNot proven optimal: the gap is 10%", 0},
		{tour + "\nclaim nothing\nstatus feasible\n", "length 3370\nNot proven optimal: there is no lower bound", 0},
		{"\nclaim bound 3033\nstatus unknown\n", "Proven: no closed tour is shorter than 3033", 0},
		{"\nclaim nothing\nstatus unknown\n", "Nothing is proven", 4},
	} {
		w.write("weak.proof", steps+c.ending)
		assert.Contains(t, w.run("tourcut verify ten.tsp weak.proof", c.status).stdout, c.want)
	}
}

func TestVerifyRefuses(t *testing.T) {
	w := newWorkspace(t, "ten.tsp", "tiny4.tsp")
	w.solve("ten.tsp --proof ten.proof", 0)
	w.write("raised.proof", strings.Replace(w.read("ten.proof"), "claim bound 3370", "claim bound 3371", 1))
	for args, want := range map[string]string{
		"ten.tsp raised.proof":                 "(claim): the bound 3371 is not proven",
		"tiny4.tsp ten.proof":                  "for another instance",
		"ten.tsp ten.proof --metric euclidean": "for other distances",
		"ten.tsp ten.tsp":                      "not a certificate",
		"ten.tsp .":                            "cannot read",
		"ten.tsp missing.proof":                "missing.proof",
	} {
		refused := w.run("tourcut verify "+args, 1)
		assert.Contains(t, refused.stderr, want)
		assert.Empty(t, refused.stdout)
	}
	printed := w.run("tourcut verify --json ten.tsp raised.proof", 1).stdout
	assert.Contains(t, printed, `"verified":false,"error":"line `)
	assert.Contains(t, printed, `"status":"unknown","length":null,"lower_bound":null`)
	w.run("tourcut verify - -", 2)
	w.run("tourcut verify ten.tsp", 2)
}
