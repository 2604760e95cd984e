package loadtest

import (
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/predicate"
)

// One returns the one file run.log, with the given text.
func One(text string) Files { return Files{"run.log": text} }

// Read loads the files as the command would a folder of them. They stay in memory, so messages have short paths.
func (f Files) Read(t testing.TB, options ingest.Options) (*hb.Graph, error) {
	folder := fstest.MapFS{}
	for name, text := range f {
		folder[name] = &fstest.MapFile{Data: []byte(text), ModTime: Written}
	}
	options.FS = folder
	return ingest.Load(diag.ForCommand(t.Context()), []string{"."}, options)
}

// With is [Files.Read] for files that must load.
func (f Files) With(t testing.TB, options ingest.Options) *hb.Graph {
	t.Helper()
	g, err := f.Read(t, options)
	require.NoError(t, err)
	return g
}

// Graph reads files that must load with no options, and allows warnings.
func (f Files) Graph(t testing.TB) *hb.Graph {
	t.Helper()
	return f.With(t, ingest.Options{})
}

// Strict reads files that must load with no warning.
func (f Files) Strict(t testing.TB) *hb.Graph {
	t.Helper()
	return f.With(t, ingest.Options{Strict: true})
}

// Warnings returns those of a graph, one a line.
func Warnings(g *hb.Graph) string { return strings.Join(g.Warnings(), "\n") }

// Notes returns those of a graph, one a line.
func Notes(g *hb.Graph) string { return strings.Join(trace.Of(g).Remarks.Notes.Lines(), "\n") }

// Possibly reports whether a predicate holds in some consistent state.
func Possibly(t testing.TB, g *hb.Graph, source string) bool {
	t.Helper()
	p, err := predicate.Compile(g, source)
	require.NoError(t, err)
	result, err := p.Possibly(t.Context(), predicate.Options{})
	require.NoError(t, err)
	return result.Verdict == predicate.True
}

// Relation says how the first event stands to the second, as in "before".
func Relation(t testing.TB, g *hb.Graph, first, second string) string {
	t.Helper()
	a, err := g.Event(first)
	require.NoError(t, err)
	b, err := g.Event(second)
	require.NoError(t, err)
	relation, _ := g.Order(a, b)
	return relation.String()
}
