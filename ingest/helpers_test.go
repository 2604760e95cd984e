package ingest_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/lattice"
	"github.com/causal-debug/causal/predicate"
)

type files map[string]string

func (f files) load(t testing.TB, options ingest.Options) (*hb.Graph, error) {
	folder := t.TempDir()
	for name, text := range f {
		require.NoError(t, os.MkdirAll(filepath.Dir(filepath.Join(folder, name)), 0o777))
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666))
	}
	return ingest.Load(diag.ForCommand(t.Context()), []string{folder}, options)
}

func (f files) mustLoad(t testing.TB, options ingest.Options) *hb.Graph {
	t.Helper()
	g, err := f.load(t, options)
	require.NoError(t, err)
	return g
}

func one(text string) files { return files{"run.log": text} }

// meaning spells all that a verdict can depend on.
func meaning(g *hb.Graph) string {
	x := trace.Of(g)
	var out strings.Builder
	for p, process := range x.Processes {
		fmt.Fprintln(&out, process.Name)
		for k := 1; k <= process.Len; k++ {
			fmt.Fprintln(&out, " ", x.ID(trace.At(p, k)), process.Label(k), x.Time(trace.At(p, k)), x.Order.Vector(trace.At(p, k)))
		}
		for _, v := range process.Variables {
			fmt.Fprintln(&out, " ", v.Name, v.At, v.Values)
		}
	}
	for _, d := range x.Deliveries {
		m := x.Messages[d.Message]
		payload := strings.Split(strings.Trim(fmt.Sprint(m.Payload), "[]{}"), "} {")
		fmt.Fprintln(&out, m.ID.Text, m.Send, x.Party(d.To), d.Receive, m.Marker, slices.Sorted(slices.Values(payload)))
	}
	for _, r := range g.CheckRecorded() {
		fmt.Fprintln(&out, r.Name, r.Cut, len(r.Problems))
	}
	fmt.Fprintln(&out, x.Repeats, x.Unsent)
	return out.String()
}

func warnings(g *hb.Graph) string { return strings.Join(g.Warnings(), "\n") }
func notes(g *hb.Graph) string    { return strings.Join(trace.Of(g).Remarks.Notes.Lines(), "\n") }

func states(t testing.TB, g *hb.Graph) string {
	count, err := lattice.Count(t.Context(), g)
	require.NoError(t, err)
	return count.String()
}

func possibly(t testing.TB, g *hb.Graph, source string) bool {
	t.Helper()
	p, err := predicate.Compile(g, source)
	require.NoError(t, err)
	result, err := p.Possibly(t.Context(), predicate.Options{})
	require.NoError(t, err)
	return result.Verdict == predicate.True
}

func relation(t testing.TB, g *hb.Graph, first, second string) string {
	t.Helper()
	a, err := g.Event(first)
	require.NoError(t, err)
	b, err := g.Event(second)
	require.NoError(t, err)
	r, _ := g.Order(a, b)
	return r.String()
}

// clocks makes a log, clock line first, of the given lines.
func clocks(lines ...string) files { return one(strings.Join(lines, "\nan event\n") + "\nan event\n") }
