package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestExportedModelsSolveToTheSameLength(t *testing.T) {
	w := newWorkspace(t, "ten.tsp")
	for _, route := range []string{"", " --start 3 --end 7"} {
		want := w.solve("ten.tsp"+route, 0).Length
		for _, method := range []string{"mtz", "mtz-indicator", "gg"} {
			w.run("tourcut export ten.tsp -o ten.mps --method "+method+route, 0)
			assert.Equal(t, want, w.mip("ten.mps", 0).Objective, method+route)
		}
	}
	w.run("tourcut export ten.tsp --method mtz -o ten.lp", 0)
	assert.Regexp(t, `order_2_3:.* 10 x_2_3`, w.read("ten.lp"))
}

func TestExportRefusals(t *testing.T) {
	w := newWorkspace(t, "ten.tsp")
	w.run("tourcut generate --cities 5000 -o big.tsp", 0)
	before := w.files()
	assert.Contains(t, w.run("tourcut export ten.tsp --method loop -o a.mps", 2).stderr, "choose from degree, mtz")
	assert.Contains(t, w.run("tourcut export ten.tsp --method mtz -o a.txt", 2).stderr, ".mps or .lp")
	assert.Contains(t, w.run("tourcut export big.tsp --method mtz -o a.mps", 1).stderr, "limit")
	assert.Contains(t, w.run("tourcut solve big.tsp --method mtz", 1).stderr, "use the method exact")
	assert.Equal(t, before, w.files())
}
