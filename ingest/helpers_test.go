package ingest_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/ingest/internal/loadtest"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/lattice"
)

type files = loadtest.Files

var (
	one      = loadtest.One
	warnings = loadtest.Warnings
	notes    = loadtest.Notes
	possibly = loadtest.Possibly
	relation = loadtest.Relation
)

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

func states(t testing.TB, g *hb.Graph) string {
	count, err := lattice.Count(t.Context(), g)
	require.NoError(t, err)
	return count.String()
}

// clocks makes a log, clock line first, of the given lines.
func clocks(lines ...string) files { return one(strings.Join(lines, "\nan event\n") + "\nan event\n") }
