// Package testlog loads executions for tests: from a string with Text or Load, from a
// seed with Random, and from testdata with Example.
package testlog

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/dev/oracle"
)

// Text loads a log from a string.
func Text(t testing.TB, log string) *hb.Graph {
	t.Helper()
	g, err := ingest.Load(diag.ForCommand(t.Context()), []string{"-"}, ingest.Options{Stdin: strings.NewReader(log)})
	require.NoError(t, err, log)
	return g
}

// Load is Text with options. Unless they name rules it uses none, so that no preset is tried.
func Load(t testing.TB, log string, options ingest.Options) *hb.Graph {
	t.Helper()
	options.Stdin = strings.NewReader(log)
	if options.Rules == nil {
		options.Rules = []string{"none"}
	}
	g, err := ingest.Load(diag.ForCommand(t.Context()), []string{"-"}, options)
	require.NoError(t, err, log)
	return g
}

// Messages writes a log with a line for each word of steps. The word a!m>b,c has
// process a send m to b and c, a!m names no addressee, and b?m has b receive m.
func Messages(steps string) string {
	var log strings.Builder
	for step := range strings.FieldsSeq(steps) {
		if process, id, isReceive := strings.Cut(step, "?"); isReceive {
			fmt.Fprintf(&log, `{"process":%q,"receive":%q}`+"\n", process, id)
			continue
		}
		process, rest, _ := strings.Cut(step, "!")
		id, to, _ := strings.Cut(rest, ">")
		fmt.Fprintf(&log, `{"process":%q,"send":%q`, process, id)
		if to != "" {
			fmt.Fprintf(&log, `,"to":["%s"]`, strings.ReplaceAll(to, ",", `","`))
		}
		log.WriteString("}\n")
	}
	return log.String()
}

// Random returns a seed's execution and its graph. One in four is under a bound on
// skew, one in five has crashes, and one in seven has numbers in quotes.
func Random(t testing.TB, seed uint64, shape oracle.Shape) (*oracle.Execution, *hb.Graph) {
	t.Helper()
	x := oracle.Random(seed, shape)
	var options ingest.Options
	if seed%7 == 6 {
		x.WithNumerals()
	}
	if seed%5 == 2 {
		x.WithCrashes()
	}
	if seed%4 == 3 && len(x.WithSkew().Times) > 0 {
		options.Skew = new(time.Duration(x.Skew) * time.Millisecond)
	}
	options.Stdin = strings.NewReader(x.Log())
	g, err := ingest.Load(diag.ForCommand(t.Context()), []string{"-"}, options)
	require.NoError(t, err, "seed %d", seed)
	return x, g
}

// Seeds returns how many random executions to try, which is fewer in a short test.
func Seeds(usual uint64) uint64 {
	if testing.Short() {
		return usual / 10
	}
	return usual
}

// Root returns the repository's top folder.
func Root() string { return root }

// root is found before any test changes the working folder.
var root = findRoot()

func findRoot() string {
	folder, _ := os.Getwd() // with none, the tests that need files fail
	for folder != filepath.Dir(folder) {
		if _, err := os.Stat(filepath.Join(folder, "go.mod")); err == nil {
			break
		}
		folder = filepath.Dir(folder)
	}
	return folder
}

// Example loads a folder of testdata.
func Example(t testing.TB, name string) *hb.Graph {
	t.Helper()
	g, err := ingest.Load(diag.ForCommand(t.Context()), []string{filepath.Join(Root(), "testdata", name)}, ingest.Options{Strict: true})
	require.NoError(t, err)
	return g
}

// Public returns the path of a log that another system wrote. Those are not in
// the repository, so the test is skipped where they are absent.
func Public(t testing.TB, name string) string {
	t.Helper()
	folder := os.Getenv("CAUSAL_TRACES")
	if folder == "" {
		folder = filepath.Join(Root(), "..", "shared", "traces")
	}
	if _, err := os.Stat(folder); err != nil {
		t.Skip("the public traces are not here; set CAUSAL_TRACES to their folder")
	}
	return filepath.Join(folder, name)
}
