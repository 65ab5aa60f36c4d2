package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
)

func (p *Program) helpCommand() *Command {
	return &Command{
		Use:   "help [COMMAND]",
		Short: "Explain a command",
		Args:  &Arity{0, 1, "at most one COMMAND"},
		Run: func(_ context.Context, args []string, stdout, _ io.Writer) error {
			if len(args) == 0 {
				return p.writeHelp(stdout)
			}
			c, err := p.find(args[0])
			if err != nil {
				return err
			}
			return p.writeCommandHelp(stdout, c, c.flags())
		},
	}
}

func (p *Program) writeHelp(w io.Writer) error {
	var commands strings.Builder
	for _, c := range p.commands() {
		fmt.Fprintf(&commands, "  %s\t%s\n", c.Name(), c.Short)
	}
	return writeSections(w, p.Short,
		section{"Usage", fmt.Sprintf("  %s COMMAND [flags]\n  %[1]s --version", p.Name)},
		section{"Examples", p.Example},
		section{"Commands", commands.String()},
		section{"", fmt.Sprintf("Run '%s COMMAND --help' for a command's flags.", p.Name)})
}

func (p *Program) writeCommandHelp(w io.Writer, c *Command, flags *Flags) error {
	if c.Raw { // its help is all its own
		return writeSections(w, cmp.Or(c.Long, c.Short))
	}
	var lines strings.Builder
	for _, flag := range flags.list {
		lines.WriteString(flag.helpLine())
	}
	return writeSections(w, cmp.Or(c.Long, c.Short),
		section{"Usage", "  " + p.Name + " " + c.Use + " [flags]"},
		section{"Examples", c.Example},
		section{"Flags", lines.String()})
}

func (f *Flag) helpLine() string {
	short, argument, usage := "   ", "", strings.ReplaceAll(f.usage, "`", "")
	if f.short != 0 {
		short = fmt.Sprintf("-%c,", f.short)
	}
	if parts := strings.Split(f.usage, "`"); len(parts) == 3 {
		argument = " " + parts[1]
	} else if !f.isSwitch() {
		argument = " value"
	}
	if f.preset != "" {
		usage += " (default " + f.preset + ")"
	}
	return fmt.Sprintf("  %s --%s%s\t%s\n", short, f.name, argument, usage)
}

type section struct{ heading, body string }

// writeSections leaves out empty sections, and aligns the others at their tabs.
func writeSections(w io.Writer, intro string, sections ...section) error {
	table := tabwriter.NewWriter(w, 0, 0, 3, ' ', 0)
	fmt.Fprintln(table, intro)
	for _, s := range sections {
		if s.body == "" {
			continue
		}
		if fmt.Fprintln(table); s.heading != "" {
			fmt.Fprintln(table, s.heading+":")
		}
		fmt.Fprintln(table, strings.TrimSuffix(s.body, "\n"))
	}
	return table.Flush()
}
