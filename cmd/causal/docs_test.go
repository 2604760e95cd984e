//go:build unix

package main

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/internal/dev/testlog"
)

var update = flag.Bool("update", false, "rewrite the output that the docs show")

var (
	// A console block is run, and a block under "Save this as `NAME`" is saved first.
	block   = regexp.MustCompile("(?ms)(?:Save this as `([^`]+)`[^\n]*\n\n)?^```(\\w*)\n(.*?)^```$")
	session = regexp.MustCompile(`(?m)^\$ (.*)\n((?:(?:[^$\n].*)?\n)*)`)
	// A server never ends, and these files are the reader's own.
	notTried = regexp.MustCompile(`^causal view \S+ *(#|$)|run\.ndjson|run\.log|trace\.json`)
	link     = regexp.MustCompile(`\]\(([^)#:]+)(?:#[^)]*)?\)`)
)

func pages(t *testing.T) []string {
	all, err := filepath.Glob(filepath.Join(testlog.Root(), "docs", "*.md"))
	require.NoError(t, err)
	return append(all, filepath.Join(testlog.Root(), "README.md"), filepath.Join(testlog.Root(), "CONTRIBUTING.md"))
}

func TestTheDocsShowWhatTheCommandsPrint(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds and runs other programs")
	}
	for _, page := range pages(t) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(page)
			require.NoError(t, err)
			folder := t.TempDir()
			for _, name := range []string{"testdata", "examples"} {
				require.NoError(t, os.CopyFS(filepath.Join(folder, name), os.DirFS(filepath.Join(testlog.Root(), name))))
			}
			makeModule(t, folder)
			got := block.ReplaceAllStringFunc(string(text), func(whole string) string {
				match := block.FindStringSubmatch(whole)
				switch {
				case match[1] != "":
					require.NoError(t, os.MkdirAll(filepath.Dir(filepath.Join(folder, match[1])), 0o777))
					require.NoError(t, os.WriteFile(filepath.Join(folder, match[1]), []byte(match[3]), 0o666))
				case match[2] == "console":
					return "```console\n" + replay(t, folder, match[3]) + "```"
				case match[2] == "sh":
					try(t, folder, match[3])
				}
				return whole
			})
			if *update {
				require.NoError(t, os.WriteFile(page, []byte(got), 0o666))
			} else {
				assert.Equal(t, string(text), got, "go test ./cmd/causal -run Docs -update rewrites it")
			}
		})
	}
}

// makeModule lets the Go programs in a folder import this copy of causal, with no need of the network.
func makeModule(t *testing.T, folder string) {
	const module = "github.com/causal-debug/causal"
	ours, err := os.ReadFile(filepath.Join(testlog.Root(), "go.mod"))
	require.NoError(t, err)
	theirs := strings.Replace(string(ours), "module "+module, "module docs", 1)
	theirs += fmt.Sprintf("\nrequire %s v0.0.0\n\nreplace %[1]s => %q\n", module, testlog.Root())
	require.NoError(t, os.WriteFile(filepath.Join(folder, "go.mod"), []byte(theirs), 0o666))
	sums, err := os.ReadFile(filepath.Join(testlog.Root(), "go.sum"))
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(filepath.Join(folder, "go.sum"), sums, 0o666))
}

// testTimes matches what go test prints that differs from run to run: durations, and the package's line.
var testTimes = regexp.MustCompile(`(?m) \(\d+\.\d+s\)$|^(ok  |FAIL)\t.*\n`)

// replay returns a session with the output that its commands really have.
func replay(t *testing.T, folder, shown string) (replayed string) {
	for _, match := range session.FindAllStringSubmatch(shown, -1) {
		program, _, _ := strings.Cut(match[1], " ")
		if _, err := exec.LookPath(program); err != nil {
			t.Log(program, "is not installed, so its example is not run")
			return shown
		}
		command := exec.Command("sh", "-c", strings.Replace(match[1], "go run ./cmd/causal", "causal", 1))
		command.Dir = folder
		out, _ := command.CombinedOutput() // a false verdict is an exit status too
		if strings.HasPrefix(match[1], "go test") {
			out = testTimes.ReplaceAll(out, nil)
		}
		replayed += fmt.Sprintf("$ %s\n%s", match[1], out)
	}
	return replayed
}

// try sees that the commands shown with no output give an answer.
func try(t *testing.T, folder, shown string) {
	for line := range strings.SplitSeq(shown, "\n") {
		if strings.HasPrefix(line, "causal ") && !notTried.MatchString(line) {
			command := exec.Command("sh", "-c", line)
			command.Dir = folder
			out, _ := command.CombinedOutput()
			assert.Contains(t, []int{0, 1}, command.ProcessState.ExitCode(), "%s\n%s", line, out)
		}
	}
}

func TestTheDocsNameEveryFlagAndLinkToWhatExists(t *testing.T) {
	var all string
	for _, page := range pages(t) {
		text, err := os.ReadFile(page)
		require.NoError(t, err)
		all += string(text)
		for _, match := range link.FindAllStringSubmatch(block.ReplaceAllString(string(text), ""), -1) {
			_, err := os.Stat(filepath.Join(filepath.Dir(page), match[1]))
			assert.NoError(t, err, page)
		}
	}
	for _, command := range new(app).rootCommand().Commands() {
		command.Flags().VisitAll(func(f *pflag.Flag) {
			assert.True(t, strings.Contains(all, "--"+f.Name), "--%s of %s", f.Name, command.Name())
		})
	}
}
