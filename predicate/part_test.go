package predicate_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/analysis/group"
	"github.com/causal-debug/causal/internal/dev/testlog"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/predicate"
)

const twoRequests = `{"process":"a","trace_id":"full","id":"e","x":1,"v":"7","list":[1],"waits":"b","send":"m","payload":{"n":1}}
	{"process":"b","trace_id":"full","x":1,"y":2,"d":1,"final":1,"receive":"m"}
	{"process":"a","trace_id":"bare","x":"text","v":7,"final":1}`

// finalValue spells a predicate's value in the last state, and the names that are missing.
func finalValue(t *testing.T, g *hb.Graph, source string) string {
	p, err := predicate.Compile(g, source)
	require.NoError(t, err, source)
	holds, known, err := p.Eval(t.Context(), g.Final())
	require.NoError(t, err)
	text := "unknown"
	if known {
		text = fmt.Sprint(holds)
	}
	for _, lack := range probe.Of(p).Lacks {
		if lack.IsMissing() {
			text += " " + lack.Name
		}
	}
	return text
}

func TestAGroupBindsWhatItLacksAsUnset(t *testing.T) {
	options := ingest.Options{Init: []string{"d=3"}}
	whole := testlog.Load(t, twoRequests, options)
	part, err := group.Within(t.Context(), whole, []group.Selector{{By: group.ByTrace, Name: "bare"}}, group.ToAsk)
	require.NoError(t, err)
	run := testlog.Load(t, `{"process":"a","v":7,"d":0}`, options)
	trace.Of(run).Part = trace.EmptyRun(0).Part
	for source, want := range map[string]string{
		"b.y == 2": "unknown b.y", "a.v == y": "unknown y", "y == null": "true y", "list.len > 0": "unknown list.len", "b.d == 3": "true",
		"all(p: p.y > 5)": "true p.y", "any(m in transit: m.n > 0)": "false m.n", "cycle(waits)": "false waits",
		`seen(b, "") == 0`: "true b", "up(b)": "unknown b", "done(e)": "unknown e",
	} {
		assert.Equal(t, want, finalValue(t, part, source), source)
		assert.Equal(t, want, finalValue(t, run, source), source)
	}
	// The whole settles the types, the numerals and what a bare word means.
	for source, want := range map[string]string{"a.x > 0": "unknown", `a.v == "7"`: "true", "a.x != b": "true", "final": "true"} {
		assert.Equal(t, want, finalValue(t, part, source), source)
	}
	p, err := predicate.Compile(part, "b.y > 0")
	require.NoError(t, err)
	assert.Contains(t, p.Notes(), "b.y is missing, and so unset, in this group")
	_, err = predicate.Compile(part, "b.z > 0")
	assert.ErrorContains(t, err, "the nearest name is")
}
