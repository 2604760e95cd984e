package spans_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/predicate"
)

type files map[string]string

func one(text string) files { return files{"run.log": text} }

func (f files) load(t testing.TB, options ingest.Options) (*hb.Graph, error) {
	folder := t.TempDir()
	for name, text := range f {
		require.NoError(t, os.MkdirAll(filepath.Dir(filepath.Join(folder, name)), 0o777))
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666))
	}
	return ingest.Load(diag.ForCommand(t.Context()), []string{folder}, options)
}

// graph allows warnings, and strict does not.
func (f files) graph(t testing.TB) *hb.Graph  { return f.with(t, ingest.Options{}) }
func (f files) strict(t testing.TB) *hb.Graph { return f.with(t, ingest.Options{Strict: true}) }

func (f files) with(t testing.TB, options ingest.Options) *hb.Graph {
	t.Helper()
	g, err := f.load(t, options)
	require.NoError(t, err)
	return g
}

// meaning spells all that a verdict can depend on, but for the tags that stand for a kind or a status.
func meaning(g *hb.Graph) string {
	x := trace.Of(g)
	var out strings.Builder
	for p, process := range x.Processes {
		fmt.Fprintln(&out, process.Name)
		for k := 1; k <= process.Len; k++ {
			e := trace.At(p, k)
			fmt.Fprintln(&out, " ", x.ID(e), process.Label(k), x.Time(e), x.Order.Vector(e), x.SpanOf(e))
		}
		for _, v := range process.Variables {
			if v.Name != "attr.span.kind" && v.Name != "attr.error" {
				fmt.Fprintln(&out, " ", v.Name, v.At, v.Values)
			}
		}
	}
	return out.String()
}

// messages lists each as "1.start>2.start", by the spans' numbers.
func messages(g *hb.Graph) []string {
	x, all := trace.Of(g), []string{}
	short := func(e trace.Event) string { return strings.TrimLeft(x.ID(e), "0") }
	for _, d := range x.Deliveries {
		all = append(all, short(x.Messages[d.Message].Send)+">"+short(d.Arrival()))
	}
	return all
}

// labels are those of the first process.
func labels(g *hb.Graph) (all []string) {
	process := trace.Of(g).Processes[0]
	for k := 1; k <= process.Len; k++ {
		all = append(all, process.Label(k))
	}
	return all
}

func warnings(g *hb.Graph) string { return strings.Join(g.Warnings(), "\n") }
func notes(g *hb.Graph) string    { return strings.Join(trace.Of(g).Remarks.Notes.Lines(), "\n") }

func possibly(t testing.TB, g *hb.Graph, source string) bool {
	t.Helper()
	p, err := predicate.Compile(g, source)
	require.NoError(t, err)
	result, err := p.Possibly(t.Context(), predicate.Options{})
	require.NoError(t, err)
	return result.Verdict == predicate.True
}

// order says how the first event stands to the second.
func order(t testing.TB, g *hb.Graph, first, second string) string {
	t.Helper()
	a, err := g.Event(first)
	require.NoError(t, err)
	b, err := g.Event(second)
	require.NoError(t, err)
	relation, _ := g.Order(a, b)
	return relation.String()
}
