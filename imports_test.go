package tourcut_test

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A program that embeds the solver must not pay for the command line or the
// figures, and no part of tourcut may start a process, open a socket or use cgo.
func TestImports(t *testing.T) {
	list := exec.Command("go", "list", "-f", `{{.ImportPath}}|{{join .Deps " "}}`, "./...")
	list.Env = append(list.Environ(), "CGO_ENABLED=1")
	listing, err := list.Output()
	require.NoError(t, err)
	public := 0
	for line := range strings.Lines(string(listing)) {
		name, rest, _ := strings.Cut(line, "|")
		dependencies := strings.Fields(rest)
		assert.NotContains(t, dependencies, "net", name)
		assert.NotContains(t, dependencies, "runtime/cgo", name)
		assert.NotContains(t, dependencies, "os/exec", name)
		assert.NotContains(t, dependencies, "gonum.org/v1/plot", "%s would parse fonts at every start", name)
		if strings.Contains(name, "/internal/") || strings.Contains(name, "/cmd/") {
			continue
		}
		public++
		for _, dependency := range dependencies {
			assert.NotRegexp(t, `^(github.com/tourcut/tourcut/internal/(cli|warmup)|github.com/pkg/profile|golang.org/x/term|gonum.org/v1/plot)`, dependency, name)
		}
	}
	assert.GreaterOrEqual(t, public, 5)
}
