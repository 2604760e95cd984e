package textpage

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/dev/testlog"
	"github.com/causal-debug/causal/predicate"
)

var update = flag.Bool("update", false, "rewrite the pages in testdata")

// styleMarks spell the styles so that a page can be read in a file.
var styleMarks = strings.NewReplacer(
	"\x1b[1m", "<bold>", "\x1b[1;31m", "<red>", "\x1b[1;32m", "<green>", "\x1b[1;33m", "<yellow>", "\x1b[0m", "</>")

// golden returns a printer whose pages must, when the test ends, be those in the test's file in testdata.
func golden(t *testing.T) Printer {
	var pages strings.Builder
	t.Cleanup(func() {
		path := filepath.Join(testlog.Root(), "internal", "output", "textpage", "testdata", strings.TrimPrefix(t.Name(), "Test")+".txt")
		got := styleMarks.Replace(pages.String())
		if *update {
			require.NoError(t, os.WriteFile(path, []byte(got), 0o666))
		}
		want, err := os.ReadFile(path)
		require.NoError(t, err)
		assert.Equal(t, string(want), got, "go test -update rewrites it")
	})
	return Printer{W: &pages, Colour: true}
}

// example reads a folder of the examples by a relative path, so that pages are the same on any machine.
func example(t *testing.T, name string) *hb.Graph {
	t.Chdir(filepath.Join(testlog.Root(), "testdata"))
	g, err := ingest.Load(diag.ForCommand(t.Context()), []string{name}, ingest.Options{})
	require.NoError(t, err)
	return g
}

func load(t *testing.T, log string, options ingest.Options) *hb.Graph {
	options.Stdin = strings.NewReader(log)
	g, err := ingest.Load(diag.ForCommand(t.Context()), []string{"-"}, options)
	require.NoError(t, err)
	return g
}

func compile(t *testing.T, g *hb.Graph, source string) *predicate.Predicate {
	p, err := predicate.Compile(g, source)
	require.NoError(t, err)
	return p
}

// repeat returns n copies of some lines, with # numbered from 1 in two digits.
func repeat(n int, lines string) (log string) {
	for i := range n {
		log += strings.ReplaceAll(lines, "#", fmt.Sprintf("%02d", i+1)) + "\n"
	}
	return log
}

func TestOnlyAStyleWithColourPaints(t *testing.T) {
	assert.Equal(t, "\x1b[1;31mno\x1b[0m", Printer{Colour: true}.Paint(Red, "no"))
	assert.Equal(t, "no", Printer{Colour: true}.Paint("", "no"))
	assert.Equal(t, "no", Printer{}.Paint(Red, "no"))
}

func TestAStreamedTableWidensOnlyAfterEachBatch(t *testing.T) {
	for _, c := range []struct {
		narrowRows int
		last       string
		heading    string
	}{
		{batchRows - 1, "b", "key     value"},
		{batchRows, "b", "key  value"},
		{1, strings.Repeat("b", batchBytes-1), "key     value"},
		{1, strings.Repeat("b", batchBytes), "key  value"},
	} {
		rows := append(slices.Repeat([][]string{{"a", "", c.last}}, c.narrowRows), []string{"longer", "", "c"})
		var page strings.Builder
		Printer{W: &page}.streamTable("", []string{"key", "unused", "value"}, slices.Values(rows))
		lines := strings.Split(page.String(), "\n")
		require.Len(t, lines, len(rows)+2)
		assert.Equal(t, c.heading, lines[0])
		assert.Equal(t, "longer  c", lines[len(rows)])
	}
}
