package group_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/analysis/group"
	"github.com/causal-debug/causal/internal/dev/testlog"
)

const starving = `{"process":"p1","order":"A","trace_id":"A","waiting":true,"x":1}
	{"process":"p1","order":"A","trace_id":"A","waiting":false,"cs":true,"y":1}
	{"process":"p2","order":"A","trace_id":"A","waiting":false,"cs":true,"x":2,"y":1}
	{"process":"p1","order":"B","trace_id":"B","waiting":true,"x":4}
	{"process":"p2","order":"B","trace_id":"B"}`

func TestAQuantifierKeepsAProcessWhoseUnsetVariableIsTheAnswer(t *testing.T) {
	for _, by := range []group.By{"order", group.ByTrace} {
		set := divide(t, starving, by, ingest.Options{})
		for source, want := range map[string]string{
			"!all(p: p.waiting -> AF(p.cs))": "ft", "any(p: !EF(p.cs))": "ft", "count(p: !EF(p.cs)) == 2": "ft",
			"any(p: p.x == 4 || p.cs)": "tt", "final && any(p: p.waiting && p.cs == null)": "ft",
			// A process that has no part in the group spoils nothing.
			"sum(p: p.x) == 4": "ft", "min(p: p.x) == 4": "ft", "all(p: p.waiting)": "ft", "EF(all(p: p.waiting))": "ft",
			"all(p: p.waiting && !EF(p.cs))": "ft", "sum(p: p.x + p.y) == 0": "ft",
		} {
			assert.Equal(t, "true "+want, verdicts(ask(t, set, group.Possibly, source)), "%s by %s", source, by)
		}
		assert.Contains(t, ask(t, set, group.Range, "sum(p: p.x + p.y)").Caveats,
			"sum(p: p.x + p.y) leaves out a process that sets only some of what it reads, in "+by.Title("B"))
		withDefault := divide(t, starving, by, ingest.Options{Init: []string{"cs=false"}})
		assert.Equal(t, "true ft", verdicts(ask(t, withDefault, group.Possibly, "all(p: p.waiting && !p.cs)")))
	}
}

func TestARunSaysThatItLeavesOutAProcessThatStarves(t *testing.T) {
	const served = `{"waiting":true}` + "\n" + `{"cs":true}`
	folder(t, map[string]string{"n/1/a.jsonl": served, "n/2/a.jsonl": served, "n/2/b.jsonl": `{"waiting":true}`})
	set, err := runs(t, ingest.Options{}, "n")
	require.NoError(t, err)
	assert.Equal(t, []string{"all(p: p.waiting -> AF(p.cs)) leaves out a process that sets only some of what it reads, in run 2"},
		ask(t, set, group.Definitely, "all(p: p.waiting -> AF(p.cs))").Caveats)
}

func TestWhatOnlyEventsInNoGroupChangeIsNotQuiet(t *testing.T) {
	keys, err := group.Of(testlog.Example(t, "shop"), "key")
	require.NoError(t, err)
	for _, source := range []string{"store.open.commit > 1", "any(p: p.open.commit > 1)", "gateway.open > 0"} {
		_, err = group.Ask(t.Context(), keys, group.Question{Kind: group.Possibly, Source: source}, keepNames)
		assert.ErrorContains(t, err, "only spans that are in no group count in", source)
	}
	assert.Empty(t, ask(t, keys, group.Possibly, `sum(p: p.open + p.errors) > 1 && seen("rmw") > 0`).Caveats)

	const log = `{"process":"a","init":{"x":0,"y":0,"z":0}}
		{"process":"a","key":1,"trace_id":"t1","y":1,"label":"put"}
		{"process":"b","key":2,"trace_id":"t2"}
		{"process":"a","x":1,"label":"commit"}`
	for _, by := range []group.By{"key", group.ByTrace} {
		set, all := divide(t, log, by, ingest.Options{}), " in all "+by.Count(2)
		for _, call := range []string{`seen("commit")`, `seen(a, "commit")`} {
			assert.Contains(t, ask(t, set, group.Possibly, call+" > 0").Caveats, call+" matches no event, and so is always 0,"+all)
		}
		assert.Empty(t, ask(t, set, group.Possibly, `seen("put") + seen("nowhere") > 0`).Caveats)
	}
	assert.Equal(t, []string{"a.x is set by no event, and so keeps its initial value, in all 2 keys"},
		ask(t, divide(t, log, "key", ingest.Options{}), group.Possibly, "a.x + a.y + a.z > 0").Caveats)
}

func TestTransitSaysThatItLeavesOutMessagesBetweenTraces(t *testing.T) {
	set := divide(t, `{"process":"a","trace_id":"t1","send":"m1","to":"b"}
		{"process":"b","trace_id":"t2","receive":"m1"}
		{"process":"b","trace_id":"t3","send":"m2"}`, group.ByTrace, ingest.Options{})
	assert.Equal(t, []string{"transit leaves out a message to or from another trace, in 2 of 3 traces, such as trace t1"},
		ask(t, set, group.Possibly, "count(transit) > 0").Caveats)
	assert.Empty(t, ask(t, set, group.Possibly, "true").Caveats)
}
