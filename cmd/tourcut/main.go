// Tourcut finds the shortest route through a set of cities, and proves it.
// Run "tourcut help" for its commands, or see docs/cli.md.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/tourcut/tourcut/internal/input"
	"github.com/tourcut/tourcut/internal/output"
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

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "tourcut",
		Short: "Find the shortest route through a set of cities, and prove it",
		Example: `  tourcut solve stops.csv --plot route.html
  tourcut solve board.tsp --time-limit 60 -o board.tour`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(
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
	)
	return root
}

// execute runs a command line. An error is one of usage if it says so, or if
// it comes before the command's own code starts.
func execute(args []string, stdout, stderr io.Writer) exitStatus {
	root := newRootCommand()
	root.SetArgs(append([]string{}, args...)) // cobra takes nil to mean os.Args
	root.SetOut(stdout)
	root.SetErr(stderr)
	started := false
	for _, cmd := range root.Commands() {
		run := cmd.RunE
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			started = true
			return run(cmd, args)
		}
	}
	cmd, err := root.ExecuteC()
	if status, ok := errors.AsType[exitStatus](err); ok || err == nil {
		return status
	}
	for line := range strings.Lines("tourcut: " + strings.TrimSpace(err.Error())) {
		fmt.Fprintln(stderr, output.Terminal(strings.ReplaceAll(strings.TrimSuffix(line, "\n"), "\t", "  ")))
	}
	if !started || errors.As(err, new(usageError)) || errors.As(err, new(input.OptionError)) {
		fmt.Fprintf(stderr, "Run '%s --help' for usage.\n", cmd.CommandPath())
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

// needs checks the number of arguments, and names what is missing.
func needs(least, most int, what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least || len(args) > most {
			return fmt.Errorf("%s takes %s, but was given %s", cmd.Name(), what, plural(len(args), "argument", "arguments"))
		}
		return nil
	}
}

func plural(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprint(n, " ", many)
}
