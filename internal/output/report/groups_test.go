package report_test

import (
	"encoding/json"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/internal/analysis/check"
	"github.com/causal-debug/causal/internal/analysis/group"
	"github.com/causal-debug/causal/internal/dev/testlog"
	"github.com/causal-debug/causal/internal/output/report"
)

// requirePaths holds the values at some dotted paths of o against their JSON.
func requirePaths(t *testing.T, o report.Object, want map[string]string) {
	var document any
	require.NoError(t, json.Unmarshal(report.Append(nil, o), &document))
	for path, text := range want {
		at := document
		for step := range strings.SplitSeq(path, ".") {
			if i, err := strconv.Atoi(step); err == nil {
				at = at.([]any)[i]
			} else {
				at = at.(map[string]any)[step]
			}
		}
		got, err := json.Marshal(at)
		require.NoError(t, err)
		assert.JSONEq(t, text, string(got), path)
	}
}

func keys(t *testing.T) *group.Set {
	set, err := group.Of(testlog.Text(t, `{"process":"a","time":1767607200}
		{"process":"a","key":"j","x":1,"time":1767607201}
		{"process":"a","key":"k","x":2,"y":1,"time":1767607202}
		{"process":"a","time":1767607204}`), "key")
	require.NoError(t, err)
	return set
}

func TestAnswersAboutGroups(t *testing.T) {
	for q, want := range map[group.Question]map[string]string{
		{Kind: group.Possibly, Source: "y == 1"}: {
			"verdict": `"true"`, "each": `"key"`, "counts.false": "1", "witness.group": `"k"`, "witness.cut": `{"a":3}`,
			"groups.0.lacks": `["y"]`, "groups.1.lacks": "null", "groups.1.witness.events.0.index": "3",
			"notes.0": `"y is missing, and so unset, in key j"`,
		},
		{Kind: group.Definitely, Source: "x == 2"}: {"counterexample.run": `["a:1","a:2","a:3","a:4"]`, "groups.1.verdict": `"true"`},
		{Kind: group.Range, Source: "x"}:           {"expression": `"x"`, "min.group": `"j"`, "max.value": "2", "groups.0.max.value": "1"},
		{Kind: group.When, Source: "x > 0"}:        {"seconds": "5", "episodes.1.group": `"k"`, "episodes.1.cut": `{"a":3}`},
	} {
		answer, err := group.Ask(t.Context(), keys(t), q, report.Keeper(q, nil))
		require.NoError(t, err)
		requirePaths(t, report.Groups(answer), want)
	}
}

func TestAnUnreadableGroupSaysWhy(t *testing.T) {
	results := []group.Result[json.RawMessage]{{Status: group.Status{Group: "r", Reason: "torn", Unreadable: true, Warnings: []string{"w"}}}}
	answer, err := group.Summarise(group.ByRun, group.Question{Kind: group.When}, results)
	require.NoError(t, err)
	requirePaths(t, report.Groups(answer), map[string]string{
		"reason":   `"run r: torn"`,
		"groups.0": `{"group":"r","verdict":"undecided","episodes":[],"reason":"torn","error":"torn","warnings":["w"]}`,
	})
}

func TestChecksInGroups(t *testing.T) {
	properties, err := check.Parse("f", "never: x == 2\nnever each key: x == 1")
	require.NoError(t, err)
	set := keys(t)
	grouped, err := check.RunEach(t.Context(), set, nil, properties, report.KeepSuite(nil))
	require.NoError(t, err)
	requirePaths(t, report.GroupedSuite(set.Whole, grouped), map[string]string{
		"result": `"fail"`, "counts.fail": "2", "checks.0.counts.pass": "1", "checks.0.groups": "null", "checks.1.groups.1.result": `"pass"`,
		"checks.0.evidence.0.group": `"k"`, "checks.0.evidence.0.cut": `{"a":3}`, "groups.1.checks.0.evidence.0.cut": `{"a":3}`,
	})
}

func TestRunsAndRangesOverSpansGiveTheirIDs(t *testing.T) {
	g := testlog.Text(t, `{"traceId":"f1","id":"e1","name":"work","timestamp":10,"duration":90,"localEndpoint":{"serviceName":"a"}}`)
	set, err := group.Of(g, group.ByTrace)
	require.NoError(t, err)
	const last = `{"event":"a:2","trace_id":"f1","span_id":"e1"}`
	for q, path := range map[group.Question]string{
		{Kind: group.Definitely, Source: "a.open > 1"}: "counterexample.spans.1", {Kind: group.Range, Source: `seen("")`}: "max.spans.0",
	} {
		answer, err := group.Ask(t.Context(), set, q, report.Keeper(q, nil))
		require.NoError(t, err)
		requirePaths(t, report.Groups(answer), map[string]string{path: last})
	}
}
