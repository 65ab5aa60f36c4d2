package cli

import (
	"slices"
	"strconv"
	"strings"
)

// Flags are the flags of one command, in the order of their help.
type Flags struct {
	list []*Flag
	help bool
}

// A Flag is one option of a command.
type Flag struct {
	name, usage string
	preset      string // the default, as text
	short       byte
	value       Value
	choices     []string
	required    bool
	given       bool
}

func (c *Command) flags() *Flags {
	f := &Flags{}
	if c.Flags != nil {
		c.Flags(f)
	}
	f.Add(Bool(&f.help), "help", "print this help").Short('h')
	return f
}

// Add declares --name, whose default is what value holds now. A word of usage
// in `backquotes` names the flag's argument in the help.
func (f *Flags) Add(value Value, name, usage string) *Flag {
	flag := &Flag{name: name, usage: usage, preset: value.String(), value: value}
	f.list = append(f.list, flag)
	return flag
}

// Short gives the flag a one-letter form too.
func (f *Flag) Short(letter byte) *Flag {
	f.short = letter
	return f
}

// Required makes it an error to leave the flag out.
func (f *Flag) Required() *Flag {
	f.required = true
	return f
}

// Offer lists values for shell completion. It does not limit the flag to them.
func (f *Flag) Offer(choices ...string) *Flag {
	f.choices = choices
	return f
}

func (f *Flag) isSwitch() bool {
	_, is := f.value.(*boolValue)
	return is
}

func (f *Flag) set(text string) error {
	f.given = true
	if err := f.value.Set(text); err != nil {
		return usagef("--%s %q: %w", f.name, text, err)
	}
	return nil
}

func (f *Flags) find(match func(*Flag) bool) *Flag {
	if k := slices.IndexFunc(f.list, match); k >= 0 {
		return f.list[k]
	}
	return nil
}

func (f *Flags) named(name string) *Flag { return f.find(func(g *Flag) bool { return g.name == name }) }

func (f *Flags) names() (names []string) {
	for _, flag := range f.list {
		names = append(names, flag.name)
	}
	return names
}

// parse sets the flags, which may stand anywhere before "--", and returns the other words.
func (f *Flags) parse(words []string) (args []string, err error) {
	for k := 0; k < len(words); k++ {
		var waiting *Flag
		switch word := words[k]; {
		case word == "--":
			return append(args, words[k+1:]...), nil
		case strings.HasPrefix(word, "--"):
			waiting, err = f.parseLong(word[2:])
		case len(word) > 1 && word[0] == '-':
			waiting, err = f.parseShort(word[1:])
		default:
			args = append(args, word)
		}
		if waiting != nil {
			if k++; k == len(words) {
				return nil, usagef("--%s needs a value", waiting.name)
			}
			err = waiting.set(words[k])
		}
		if err != nil {
			return nil, err
		}
	}
	return args, nil
}

// parseLong takes "name" or "name=value". It returns the flag if its value is the next word.
func (f *Flags) parseLong(word string) (waiting *Flag, err error) {
	name, text, joined := strings.Cut(word, "=")
	switch flag := f.named(name); {
	case flag == nil:
		return nil, usagef("unknown flag --%s%s", name, suggest(name, f.names(), "--"))
	case joined:
		return nil, flag.set(text)
	case flag.isSwitch():
		return nil, flag.set("true")
	default:
		return flag, nil
	}
}

// parseShort takes letters, of which the last may be followed by its value: "q",
// "qo", "oFILE" or "o=FILE". It returns that flag if its value is the next word.
func (f *Flags) parseShort(word string) (waiting *Flag, err error) {
	// "-output=x" would otherwise write to a file named "utput=x".
	if name, _, _ := strings.Cut(word, "="); f.named(name) != nil {
		return nil, usagef("-%s needs two dashes: --%s", name, name)
	}
	for k := range len(word) {
		flag, rest := f.find(func(g *Flag) bool { return g.short == word[k] }), word[k+1:]
		switch {
		case flag == nil:
			return nil, usagef("unknown flag %s", strconv.Quote("-"+word))
		case strings.HasPrefix(rest, "="):
			return nil, flag.set(rest[1:])
		case flag.isSwitch():
			if err := flag.set("true"); err != nil {
				return nil, err
			}
		case rest == "":
			return flag, nil
		default:
			return nil, flag.set(rest)
		}
	}
	return nil, nil
}

func (f *Flags) checkRequired() error {
	if flag := f.find(func(g *Flag) bool { return g.required && !g.given }); flag != nil {
		return usagef("--%s is required", flag.name)
	}
	return nil
}
