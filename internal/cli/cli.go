// Package cli runs a program of subcommands with GNU-style flags, help and
// shell completion.
//
// It stands in for cobra, whose flag package imports net. Wherever a C compiler
// is present, that import makes a plain "go install" use cgo and link the C
// library dynamically, which also adds a fifth to the time of a small solve.
package cli

import (
	"context"
	"fmt"
	"io"
	"strings"
)

// A Program is a set of commands.
type Program struct {
	Name, Short, Example string
	Version              func() string
	Commands             []*Command
}

// A Command is one job of a program.
type Command struct {
	Use   string // its name, then its arguments
	Short string
	Long  string // the help above the flags, if there is more to say than Short
	// Example holds indented command lines.
	Example string
	// Args, if not nil, limits the number of arguments.
	Args *Arity
	// Flags, if not nil, declares the flags. It is called only for the chosen command.
	Flags func(*Flags)
	// Raw hands every word to Run, flags included.
	Raw bool
	Run func(ctx context.Context, args []string, stdout, stderr io.Writer) error
}

// An Arity is how many arguments a command takes, and what to call them.
type Arity struct {
	Least, Most int
	What        string
}

// Name returns the word that selects the command.
func (c *Command) Name() string {
	name, _, _ := strings.Cut(c.Use, " ")
	return name
}

// A UsageError is a fault in the command line, found before any command ran.
type UsageError struct{ error }

func usagef(format string, args ...any) error { return UsageError{fmt.Errorf(format, args...)} }

// Run runs the command that words select. It also returns the start of the
// command line that "--help" should follow to explain it.
func (p *Program) Run(ctx context.Context, words []string, stdout, stderr io.Writer) (path string, err error) {
	if len(words) == 0 {
		return p.Name, p.writeHelp(stdout)
	}
	switch words[0] {
	case "-h", "--help":
		return p.Name, p.writeHelp(stdout)
	case "-v", "--version", "version":
		_, err = fmt.Fprintln(stdout, p.Name, "version", p.Version())
		return p.Name, err
	case completeWord:
		return p.Name, p.complete(words[1:], stdout)
	}
	c, err := p.find(words[0])
	if err != nil {
		return p.Name, err
	}
	path, args := p.Name+" "+c.Name(), words[1:]
	if !c.Raw {
		flags := c.flags()
		if args, err = flags.parse(args); err != nil {
			return path, err
		}
		if flags.help {
			return path, p.writeCommandHelp(stdout, c, flags)
		}
		if err := c.Args.check(c.Name(), len(args)); err != nil {
			return path, err
		}
		if err := flags.checkRequired(); err != nil {
			return path, err
		}
	}
	return path, c.Run(ctx, args, stdout, stderr)
}

// commands lists the program's own commands, then those that every program has.
func (p *Program) commands() []*Command {
	own := p.Commands
	return append(own[:len(own):len(own)], p.completionCommand(), p.helpCommand())
}

func (p *Program) commandNames() (names []string) {
	for _, c := range p.commands() {
		names = append(names, c.Name())
	}
	return names
}

func (p *Program) find(name string) (*Command, error) {
	for _, c := range p.commands() {
		if c.Name() == name {
			return c, nil
		}
	}
	if len(name) > 1 && name[0] == '-' {
		return nil, usagef("a command must come before %s", name)
	}
	return nil, usagef("unknown command %q%s", name, suggest(name, p.commandNames(), ""))
}

func (a *Arity) check(command string, given int) error {
	switch {
	case a == nil || a.Least <= given && given <= a.Most:
		return nil
	case given == 1:
		return usagef("%s takes %s, but was given 1 argument", command, a.What)
	}
	return usagef("%s takes %s, but was given %d arguments", command, a.What, given)
}

// suggest proposes the known name that a mistyped word is nearest to, if any is near.
func suggest(word string, known []string, prefix string) string {
	best, least := "", min(3, 1+len(word)/2)
	for _, name := range known {
		distance := editDistance(strings.ToLower(word), name)
		if len(word) > 2 && strings.HasPrefix(name, word) {
			distance = 0
		}
		if distance < least {
			best, least = name, distance
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + prefix + best + "?"
}

// editDistance is Levenshtein's, by bytes.
func editDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
