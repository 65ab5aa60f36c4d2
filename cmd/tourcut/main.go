// Tourcut finds the shortest route through a set of cities, and proves it.
// Run "tourcut help" for its commands, or see docs/cli.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"time"

	"github.com/tourcut/tourcut/internal/cli"
	"github.com/tourcut/tourcut/internal/input"
	"github.com/tourcut/tourcut/internal/output"
	_ "github.com/tourcut/tourcut/internal/warmup" // speeds up the start of the process
)

// processStart is the moment from which time limits count.
var processStart = time.Now()

// An exitStatus, returned as an error, ends the process with no message.
type exitStatus int

const (
	exitFailure    exitStatus = 1
	exitUsage      exitStatus = 2
	exitInfeasible exitStatus = 3
	exitNoResult   exitStatus = 4
)

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// A usageError is a fault in the command line and not in a file.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func main() {
	runtime.MemProfileRate = 0 // until --profile mem asks for it
	prepareHeap()
	args := os.Args[1:]
	if name := strings.TrimSuffix(strings.ToLower(filepath.Base(os.Args[0])), ".exe"); name == "concorde" || name == "linkern" {
		args = append([]string{name}, args...)
	}
	os.Exit(int(execute(args, os.Stdout, os.Stderr)))
}

func newProgram() *cli.Program {
	return &cli.Program{
		Name:  "tourcut",
		Short: "Find the shortest route through a set of cities, and prove it",
		Example: `  tourcut solve stops.csv --plot route.html
  tourcut solve board.tsp --time-limit 60 -o board.tour`,
		Version: version,
		Commands: []*cli.Command{
			newSolveCommand(),
			newCheckCommand(),
			newVerifyCommand(),
			newPlotCommand(),
			newGenerateCommand(),
			newBenchCommand(),
			newExportCommand(),
			newMipCommand(),
			newConcordeCommand(),
			newLinkernCommand(),
		},
	}
}

// execute runs a command line and reports its error.
func execute(args []string, stdout, stderr io.Writer) exitStatus {
	path, err := newProgram().Run(context.Background(), args, stdout, stderr)
	if status, ok := errors.AsType[exitStatus](err); ok || err == nil {
		return status
	}
	for line := range strings.Lines("tourcut: " + strings.TrimSpace(err.Error())) {
		fmt.Fprintln(stderr, output.Terminal(strings.ReplaceAll(strings.TrimSuffix(line, "\n"), "\t", "  ")))
	}
	if errors.As(err, new(cli.UsageError)) || errors.As(err, new(usageError)) || errors.As(err, new(input.OptionError)) {
		fmt.Fprintf(stderr, "Run '%s --help' for usage.\n", path)
		return exitUsage
	}
	return exitFailure
}

// version names the module's version, which the go command takes from the
// checkout, and the toolchain.
func version() string {
	module := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		module = info.Main.Version
	}
	return module + " " + runtime.Version() + " " + runtime.GOOS + "/" + runtime.GOARCH
}

func plural(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprint(n, " ", many)
}
