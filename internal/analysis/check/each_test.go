package check_test

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/analysis/check"
	"github.com/causal-debug/causal/internal/analysis/group"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/dev/testlog"
)

func TestALineMayNameItsGroups(t *testing.T) {
	for line, want := range map[string]string{
		`never each trace "n": x`:          "n|each trace never x",
		`never "n" each attr.key: x`:       "n|each attr.key never x",
		`each key never for 1s: x`:         "|each key never for 1s x",
		`each trace: never "n": x`:         "n|each trace never x",
		"never for 1s each `run` \"n\": x": "n|each `run` never for 1s x",
		`never for each key: x`:            "|each key never x",
		`fifo EACH trace`:                  "|each trace fifo",
		`never "each trace": each > 1`:     "each trace|never each > 1",
	} {
		p, err := check.ParseLine(diag.Pos{}, line)
		require.NoError(t, err, line)
		assert.Equal(t, want, p.Label+"|"+p.Statement())
	}
	for line, want := range map[string]string{
		`never each: x`: "expected trace or the name", `never each run: x`: "the runs are chosen", `clocks each key`: "about the whole run",
		`never each a each b: x`: "expected a colon", `never eachkey: x`: "expected a colon",
	} {
		_, err := check.ParseLine(diag.Pos{}, line)
		assert.ErrorContains(t, err, want, line)
	}
}

func stated(t *testing.T, text string) []*check.Property {
	properties, err := check.Parse("f", text)
	require.NoError(t, err)
	return properties
}

func summaries(results []*check.Result) (lines []string) {
	for _, r := range results {
		lines = append(lines, string(r.Outcome)+": "+r.Summary)
	}
	return lines
}

const twoKeys = `{"process":"a","init":{"c":0}}
	{"process":"a","key":1,"trace_id":"t","x":1,"send":"m"}
	{"process":"a","key":2,"trace_id":"t","x":2,"send":"n"}
	{"process":"a","key":2,"trace_id":"u","send":["o","p"]}
	{"process":"b","key":2,"trace_id":"u","receive":"p"}
	{"process":"b","key":2,"trace_id":"u","receive":"o"}
	{"process":"b","key":2,"trace_id":"t","receive":"n","y":1}
	{"process":"b","key":1,"trace_id":"t","receive":"m"}`

func TestAPropertyIsJudgedInItsOwnGroups(t *testing.T) {
	g := testlog.Text(t, twoKeys)
	properties, _, err := check.Suite(g, nil, stated(t, `never each key: y == 1
		definitely each key: x > 0
		causal each key
		never each key: c == 1`))
	require.NoError(t, err)
	results, err := check.RunSuite(t.Context(), g, properties)
	require.NoError(t, err)
	assert.Equal(t, []string{
		"fail: fails in 1 of 2 keys; y is missing, and so unset, in key 1", "pass: passes in 2 of 2 keys",
		"fail: fails in 1 of 2 keys", "pass: passes in 2 of 2 keys",
	}, summaries(results))
	findings := slices.Collect(results[0].Evidence(5))
	require.Len(t, findings, 1)
	assert.Equal(t, "key 2: the state a=3, b=3 shows it", findings[0].Text)
	assert.Equal(t, []group.Selector{{By: "key", Name: "2"}}, findings[0].In)
	assert.Equal(t, []check.Position{{Process: "a", Events: 3}, {Process: "b", Events: 3}}, findings[0].State)
	assert.Nil(t, findings[0].Cut)
	assert.Contains(t, results[3].Remarks.Warnings.Lines()[0], "no event sets c")

	_, err = check.RunSuite(t.Context(), g, stated(t, "fifo each kye"))
	assert.ErrorContains(t, err, `f:1: there are no groups: no event has the field "kye"`)
	results, err = check.RunSuite(budget.With(t.Context(), budget.NewMeter(1)), g, properties[:1])
	require.NoError(t, err)
	assert.Equal(t, check.Undecided, results[0].Outcome)
}

func TestASuiteInEachTrace(t *testing.T) {
	set, err := group.Of(testlog.Text(t, twoKeys), group.ByTrace)
	require.NoError(t, err)
	count := func(_ *hb.Graph, results []*check.Result) int { return len(results) }
	grouped, err := check.RunEach(t.Context(), set, nil, stated(t, "snapshots\nfifo\nnever each key: x == 2\nalways each trace: x > 0"), count)
	require.NoError(t, err)
	assert.Equal(t, []string{
		"pass: the logs record no cut", "fail: fails in 1 of 2 traces", "fail: fails in 1 of 2 keys",
		"pass: passes in 2 of 2 traces; x is missing, and so unset, in trace u",
	}, summaries(grouped.Results))
	assert.Equal(t, []check.Outcome{check.Fail, check.Pass}, []check.Outcome{grouped.Groups[0].Outcome, grouped.Groups[1].Outcome})
	assert.Equal(t, 2, grouped.Groups[0].Kept)
	assert.Contains(t, grouped.Remarks.Notes.Lines()[0], "x starts unset")
	_, err = check.RunEach[int](t.Context(), set, nil, nil, nil)
	assert.ErrorIs(t, err, check.ErrNothingToCheck)

	silent, err := group.Of(testlog.Text(t, `{"process":"a","trace_id":"t"}`), group.ByTrace)
	require.NoError(t, err)
	grouped, err = check.RunEach[int](t.Context(), silent, nil, stated(t, "fifo"), nil)
	require.NoError(t, err)
	assert.Contains(t, check.Remarks(grouped.Results).Warnings.Lines()[0], "fifo has nothing to check: the logs have no message")
}

func checkRuns(t *testing.T, files map[string]string, given string) (*check.Grouped[int], error) {
	t.Chdir(t.TempDir())
	for name, text := range files {
		require.NoError(t, os.MkdirAll(filepath.Dir(name), 0o777))
		require.NoError(t, os.WriteFile(name, []byte(text), 0o666))
	}
	load := func(ctx context.Context, paths []string, _ int) (*hb.Graph, error) {
		return ingest.Load(ctx, paths, ingest.Options{})
	}
	set, err := group.Runs(t.Context(), []string{"."}, load, false)
	require.NoError(t, err)
	return check.RunEach[int](t.Context(), set, nil, stated(t, given), nil)
}

func TestEachRunBringsItsOwnProperties(t *testing.T) {
	files := map[string]string{
		"checks.txt": `never "big": a.x > 5`, "1/a.jsonl": `{"x":1,"key":1}`, "1/checks.txt": "never \"big\": a.x > 5\nnever: a.typo",
		"2/a.jsonl": `{"x":9,"key":7}`, "2/checks.txt": "never each key: a.x == 9\nnever each other: a.x == 9",
	}
	grouped, err := checkRuns(t, files, "")
	require.NoError(t, err)
	got := summaries(grouped.Results)
	require.Len(t, got, 4)
	assert.Equal(t, []string{"fail: fails in 1 of 2 runs", "fail: fails in 1 of 1 run"}, []string{got[0], got[2]})
	assert.Contains(t, got[1], `undecided: 1/checks.txt:2: predicate, column 1: no log has the variable "typo"`)
	assert.Contains(t, got[3], `undecided: 2/checks.txt:2: there are no groups`)
	assert.Equal(t, "checks.txt", grouped.Results[0].Pos.File)
	for f := range grouped.Results[2].Evidence(1) {
		assert.Equal(t, []group.Selector{{By: "run", Name: "2"}, {By: "key", Name: "7"}}, f.In)
	}
	var tests []string
	for _, r := range check.ByRun(grouped.Results)[:3] {
		tests = append(tests, r.Name()+" "+string(r.Outcome))
	}
	assert.Equal(t, []string{"1: big pass", "2: big fail", "1: never a.typo undecided"}, tests)

	files["3/a.jsonl"] = `{"receive":"m"}`
	grouped, err = checkRuns(t, files, "never: a.x == 1\nnever: a.x == 2\nnever: a.x == 2")
	require.NoError(t, err)
	assert.Equal(t, []string{
		"fail: fails in 1 of 3 runs, and is undecided in 1 of 3 runs (run 3: unreadable)",
		"undecided: fails in none, but is undecided in 1 of 3 runs (run 3: unreadable)",
	}, summaries(grouped.Results))
	assert.Equal(t, check.Undecided, grouped.Groups[2].Outcome)
	for given, want := range map[string]string{"never: a.z": "the nearest name", "never: a.x +": "ends too soon"} {
		_, err = checkRuns(t, files, given)
		assert.ErrorContains(t, err, want)
	}
	_, err = checkRuns(t, map[string]string{"1/a.jsonl": `{"x":1}`}, "")
	assert.ErrorIs(t, err, check.ErrNothingToCheck)
}

func TestOnlyResultsOverRunsAreTakenApart(t *testing.T) {
	g := testlog.Text(t, twoKeys)
	properties, _, err := check.Suite(g, nil, stated(t, "never each key: y == 1\nnever: y == 2"))
	require.NoError(t, err)
	results, err := check.RunSuite(t.Context(), g, properties)
	require.NoError(t, err)
	assert.Equal(t, results, check.ByRun(results))
}
