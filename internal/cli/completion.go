package cli

import (
	"context"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
)

// completeWord is the hidden command that the scripts call, with the words before
// the cursor and then the one under it. That one has a colon in front, since some
// shells drop an empty argument. No output means that the shell should offer files.
const completeWord = "__complete"

// scripts are by shell; PROGRAM stands for the program's name.
var scripts = map[string]string{
	"bash": `_PROGRAM() {
	local IFS=$'\n'
	COMPREPLY=($("$1" __complete "${COMP_WORDS[@]:1:COMP_CWORD-1}" ":$2" 2>/dev/null))
}
complete -o default -F _PROGRAM PROGRAM
`,
	"zsh": `#compdef PROGRAM
_PROGRAM() {
	local -a found
	found=(${(f)"$(${words[1]} __complete "${(@)words[2,CURRENT-1]}" ":$PREFIX" 2>/dev/null)"})
	if (( $#found )); then compadd -a found; else _files; fi
}
if [[ $funcstack[1] == _PROGRAM ]]; then _PROGRAM; else compdef _PROGRAM PROGRAM; fi
`,
	"fish": `function __PROGRAM_complete
	set -l words (commandline -opc)
	set -l current (commandline -ct)
	set -l found (PROGRAM __complete $words[2..-1] ":$current" 2>/dev/null)
	set -q found[1]; and printf '%s\n' $found
end
complete -c PROGRAM -n '__PROGRAM_complete >/dev/null' -f -a '(__PROGRAM_complete)'
`,
	"powershell": `Register-ArgumentCompleter -Native -CommandName PROGRAM -ScriptBlock {
	param($word, $ast, $cursor)
	$before = @($ast.CommandElements | Select-Object -Skip 1 |
		Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { $_.ToString() })
	PROGRAM __complete @before ":$word"
}
`,
}

func shells() []string { return slices.Sorted(maps.Keys(scripts)) }

func (p *Program) completionCommand() *Command {
	return &Command{
		Use:     "completion SHELL",
		Short:   "Print a completion script for bash, zsh, fish or powershell",
		Example: "  source <(" + p.Name + " completion bash)",
		Args:    &Arity{1, 1, "one SHELL"},
		Run: func(_ context.Context, args []string, stdout, _ io.Writer) error {
			script, known := scripts[strings.ToLower(args[0])]
			if !known {
				return usagef("unknown shell %q: choose from %s", args[0], strings.Join(shells(), ", "))
			}
			_, err := io.WriteString(stdout, strings.ReplaceAll(script, "PROGRAM", p.Name))
			return err
		},
	}
}

func (p *Program) complete(words []string, stdout io.Writer) error {
	if len(words) == 0 {
		return nil
	}
	current := strings.TrimPrefix(words[len(words)-1], ":")
	for _, candidate := range p.candidates(words[:len(words)-1], current) {
		if strings.HasPrefix(candidate, current) {
			if _, err := fmt.Fprintln(stdout, candidate); err != nil {
				return err
			}
		}
	}
	return nil
}

// candidates lists the words that may follow those before.
func (p *Program) candidates(before []string, current string) []string {
	switch {
	case len(before) == 0 || slices.Equal(before, []string{"help"}):
		return p.commandNames()
	case slices.Equal(before, []string{"completion"}):
		return shells()
	}
	c, err := p.find(before[0])
	if err != nil || c.Raw {
		return nil
	}
	flags := c.flags()
	name, isFlag := strings.CutPrefix(before[len(before)-1], "--")
	if flag := flags.named(name); isFlag && flag != nil && !flag.isSwitch() {
		// In a list, the last item is the one being typed.
		return prefixed(current[:strings.LastIndexByte(current, ',')+1], flag.choices)
	}
	if strings.HasPrefix(current, "-") {
		return prefixed("--", flags.names())
	}
	return nil
}

func prefixed(prefix string, words []string) (out []string) {
	for _, word := range words {
		out = append(out, prefix+word)
	}
	return out
}
