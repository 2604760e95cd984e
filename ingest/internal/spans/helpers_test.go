package spans_test

import (
	"fmt"
	"strings"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/ingest/internal/loadtest"
	"github.com/causal-debug/causal/internal/model/trace"
)

type files = loadtest.Files

var (
	one      = loadtest.One
	warnings = loadtest.Warnings
	notes    = loadtest.Notes
	possibly = loadtest.Possibly
	order    = loadtest.Relation
)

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
