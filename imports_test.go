package tourcut_test

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A program that embeds the solver must not pay for the command line or the
// figures, and no part of tourcut may start a process or open a socket.
func TestImports(t *testing.T) {
	listing, err := exec.Command("go", "list", "-f", `{{.ImportPath}}|{{join .Imports " "}}|{{join .Deps " "}}`, "./...").Output()
	require.NoError(t, err)
	public := 0
	for line := range strings.Lines(string(listing)) {
		parts := strings.Split(line, "|")
		name, imports, dependencies := parts[0], strings.Fields(parts[1]), strings.Fields(parts[2])
		assert.NotContains(t, imports, "net", name)
		assert.NotContains(t, dependencies, "net/http", name)
		assert.NotContains(t, dependencies, "os/exec", name)
		assert.NotContains(t, dependencies, "gonum.org/v1/plot", "%s would parse fonts at every start", name)
		if strings.Contains(name, "/internal/") || strings.Contains(name, "/cmd/") {
			continue
		}
		public++
		for _, dependency := range dependencies {
			assert.NotRegexp(t, `^(net$|github.com/spf13/|github.com/pkg/profile|golang.org/x/term|gonum.org/v1/plot)`, dependency, name)
		}
	}
	assert.GreaterOrEqual(t, public, 5)
}
