package cli_test

import (
	"context"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tourcut/tourcut/internal/cli"
)

// run runs a program whose command "pack" prints what it was given.
func run(words ...string) (string, error) {
	output, count, sizes, quiet, ratio := "a.out", 0, []int{7}, false, 0.0
	echo := func(_ context.Context, args []string, stdout, _ io.Writer) error {
		_, err := fmt.Fprint(stdout, args, " ", output, " ", count, " ", sizes, " ", quiet)
		return err
	}
	program := cli.Program{Name: "demo", Short: "Shows flags", Version: func() string { return "1.2" }, Commands: []*cli.Command{
		{Use: "pack FILE...", Short: "Pack files", Args: &cli.Arity{Least: 0, Most: 2, What: "two FILEs"}, Run: echo, Flags: func(f *cli.Flags) {
			f.Add(cli.String(&output), "output", "the `file` to write").Short('o')
			f.Add(cli.Int(&count), "count", "a number")
			f.Add(cli.Float(&ratio), "ratio", "a share")
			f.Add(cli.List(&sizes, cli.ParseInt[int]), "sizes", "a `list`").Offer("10", "12", "20")
			f.Add(cli.Bool(&quiet), "quiet", "say less").Short('q')
		}},
		{Use: "need", Run: echo, Flags: func(f *cli.Flags) { f.Add(cli.Int(&count), "count", "").Required() }},
		{Use: "raw", Raw: true, Run: echo},
	}}
	var stdout strings.Builder
	_, err := program.Run(context.Background(), words, &stdout, io.Discard)
	return stdout.String(), err
}

func TestFlagsAreRead(t *testing.T) {
	for line, want := range map[string]string{
		"pack":                             "[] a.out 0 [7] false",
		"pack x --count 3 y":               "[x y] a.out 3 [7] false",
		"pack --count=010 - -q":            "[-] a.out 10 [7] true",
		"pack --count -2 --output=a=b":     "[] a=b -2 [7] false",
		"pack -o - --quiet x":              "[x] - 0 [7] true",
		"pack -qob":                        "[] b 0 [7] true",
		"pack -qo b --quiet=false":         "[] b 0 [7] false",
		"pack -o=b -- -q --count":          "[-q --count] b 0 [7] false",
		"pack --sizes 1,2 --sizes=3":       "[] a.out 0 [1 2 3] false",
		"pack --count 1 --count 2":         "[] a.out 2 [7] false",
		"need --count 0":                   "[] a.out 0 [7] false",
		"raw -q --help":                    "[-q --help] a.out 0 [7] false",
		"--version":                        "demo version 1.2\n",
		"__complete :p":                    "pack\n",
		"__complete help :n":               "need\n",
		"__complete completion :z":         "zsh\n",
		"__complete pack x :--q":           "--quiet\n",
		"__complete pack --sizes :1":       "10\n12\n",
		"__complete pack --sizes :10,2":    "10,20\n",
		"__complete pack --quiet :":        "",
		"__complete pack --output :":       "",
		"__complete unknown --output :--q": "",
	} {
		got, err := run(strings.Fields(line)...)
		require.NoError(t, err, line)
		assert.Equal(t, want, got, line)
	}
}

func TestFaultsAreNamed(t *testing.T) {
	for line, want := range map[string]string{
		"pakc":                              `unknown command "pakc"; did you mean pack?`,
		"unrelated":                         `unknown command "unrelated"`,
		"help me":                           `unknown command "me"`,
		"-q pack":                           "a command must come before -q",
		"pack a b c":                        "pack takes two FILEs, but was given 3 arguments",
		"pack --out x":                      "unknown flag --out; did you mean --output?",
		"pack --=":                          "unknown flag --",
		"pack -output x":                    "-output needs two dashes: --output",
		"pack -qz":                          `unknown flag "-qz"`,
		"pack -o":                           "--output needs a value",
		"pack --count 1.5":                  `--count "1.5": need a whole number`,
		"pack --count 99999999999999999999": `--count "99999999999999999999": the number is too large`,
		"pack --ratio NaN":                  `--ratio "NaN": need a number`,
		"pack --sizes 1,,2":                 `--sizes "1,,2": need a whole number`,
		"pack --quiet=maybe":                `--quiet "maybe": need true or false`,
		"need":                              "--count is required",
		"completion csh":                    `unknown shell "csh": choose from bash, fish, powershell, zsh`,
	} {
		got, err := run(strings.Fields(line)...)
		require.EqualError(t, err, want, line)
		require.ErrorAs(t, err, new(cli.UsageError), line)
		assert.Empty(t, got, line)
	}
}

func TestHelpShowsDefaultsAndNotWhatWasGiven(t *testing.T) {
	help, err := run("pack", "-o", "other", "a", "b", "c", "-h")
	require.NoError(t, err)
	assert.Equal(t, `Pack files

Usage:
  demo pack FILE... [flags]

Flags:
  -o, --output file   the file to write (default a.out)
      --count value   a number
      --ratio value   a share
      --sizes list    a list (default 7)
  -q, --quiet         say less
  -h, --help          print this help
`, help)
	same, err := run("help", "pack")
	require.NoError(t, err)
	assert.Equal(t, help, same)
}

func TestBashScriptPassesTheWords(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("needs bash")
	}
	script, err := run("completion", "bash")
	require.NoError(t, err)
	out, err := exec.CommandContext(t.Context(), "bash", "-c", script+`
		demo() { printf '%s\n' "$@"; }
		COMP_WORDS=(demo pack "a b" --si later) COMP_CWORD=3
		_demo demo --si; printf '%s|' "${COMPREPLY[@]}"`).Output()
	require.NoError(t, err)
	assert.Equal(t, "__complete|pack|a b|:--si|", string(out))
}
