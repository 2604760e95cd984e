package check_test

import (
	"context"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/check"
	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/predicate"
)

const orders = `{"process":"a","trace_id":"t1","n":1,"time":"2026-01-05T10:00:00.1Z"}
{"process":"a","trace_id":"t2","n":2,"time":"2026-01-05T10:00:01.1Z"}
{"process":"a","trace_id":"t2","n":7,"time":"2026-01-05T10:00:02.1Z"}
{"process":"a","trace_id":"t1","n":3,"time":"2026-01-05T10:00:03.1Z"}
{"process":"a","trace_id":"t2","n":4,"time":"2026-01-05T10:00:04.1Z"}`

func TestAGroupAnswersAsItDoesWhenOpened(t *testing.T) {
	ctx := t.Context()
	small := []check.Property{{Kind: check.Never, Predicate: "n > 5"}}
	for _, by := range []string{"trace", "trace_id"} {
		groups, err := check.Each(read(t, orders), by)
		require.NoError(t, err)
		require.Equal(t, []string{"t1", "t2"}, groups.Names())
		report, err := groups.Check(ctx, small, check.Options{})
		require.NoError(t, err)
		assert.Equal(t, check.Fail, report.Outcome)
		assert.Equal(t, "t2", report.Results[0].Evidence[0].Group)
		episodes, _, err := groups.When(ctx, "n > 5", time.Second)
		require.NoError(t, err)
		assert.Equal(t, check.GroupEpisodes{Group: "t1"}, episodes[0])
		assert.Len(t, episodes[1].Episodes, 1)
		ranges, remarks, err := groups.Range(ctx, "n", predicate.Options{})
		require.NoError(t, err)
		assert.Equal(t, "t1 1/1 3/1 t2 2/1 7/1", strings.Trim(fmt.Sprintln(ranges[0].Group, ranges[0].Min, ranges[0].Max,
			ranges[1].Group, ranges[1].Min, ranges[1].Max), "\n"))
		assert.Contains(t, fmt.Sprint(remarks), `ingest.Options.Init "n=VALUE"`)

		for i, name := range groups.Names() {
			g, err := groups.Open(ctx, name)
			require.NoError(t, err)
			alone, err := check.Run(ctx, g, small, check.Options{})
			require.NoError(t, err)
			assert.Equal(t, check.GroupResult{Group: name, Outcome: alone.Outcome, Summary: alone.Results[0].Summary}, report.Results[0].Groups[i])
			own, _, err := check.When(ctx, g, "n > 5", time.Second)
			require.NoError(t, err)
			assert.Equal(t, own, episodes[i].Episodes, by)
			assert.NotContains(t, alone.String(), " --")
		}
	}
}

func TestAPropertyMayNameItsOwnGroups(t *testing.T) {
	report := run(t, read(t, orders), "never each trace: n > 5", check.Options{})
	assert.Equal(t, "fails in 1 of 2 traces", report.Results[0].Summary)
	assert.Len(t, report.Results[0].Groups, 2)
}

func TestAnOpenedGroupKeepsTheChecksOfItsLogs(t *testing.T) {
	folder := fstest.MapFS{"a.jsonl": {Data: []byte(orders)}, "checks.txt": {Data: []byte("never: n > 5")}}
	g, err := ingest.Load(t.Context(), nil, ingest.Options{FS: folder})
	require.NoError(t, err)
	traces, err := check.Each(g, "trace")
	require.NoError(t, err)
	one, err := traces.Open(t.Context(), "t1")
	require.NoError(t, err)
	report, err := check.Run(t.Context(), one, nil, check.Options{})
	require.NoError(t, err)
	assert.Equal(t, check.Pass, report.Outcome)
}

func TestRunsAreFoundInAnFSAsOnDisk(t *testing.T) {
	nightly := fstest.MapFS{
		"n/checks.txt": {Data: []byte("never: x > 1")}, "n/stray.log": {Data: []byte("x")},
		"n/r10/a.jsonl": {Data: []byte(`{"x":1}` + "\n" + `{"receive":"m"}`)},
	}
	for i := range 7 {
		nightly[fmt.Sprintf("n/r%d/a.jsonl", i)] = &fstest.MapFile{Data: fmt.Appendf(nil, `{"x":1}`+"\n"+`{"x":%d}`, i+1)}
	}
	judge := func(options ingest.Options) check.Report {
		runs, err := check.EachRun(t.Context(), []string{"n"}, options)
		require.NoError(t, err)
		report, err := runs.Check(t.Context(), nil, check.Options{})
		require.NoError(t, err)
		return report
	}
	report := judge(ingest.Options{FS: nightly})
	groups := report.Results[0].Groups
	assert.Equal(t, "r0 pass r1 fail r10 undecided", fmt.Sprint(groups[0].Group, " ", groups[0].Outcome, " ",
		groups[1].Group, " ", groups[1].Outcome, " ", groups[7].Group, " ", groups[7].Outcome))
	assert.Contains(t, groups[7].Summary, "ingest.Options.Partial")
	assert.Contains(t, report.Remarks[0].String(), "warning: passed over, as in no run's folder")
	assert.NotContains(t, report.String(), " --")

	t.Chdir(t.TempDir())
	require.NoError(t, os.CopyFS(".", nightly))
	assert.Equal(t, report, judge(ingest.Options{}))
	assert.Equal(t, check.Pass, judge(ingest.Options{Partial: true}).Results[0].Groups[7].Outcome)
}

func TestEachExecutionOfAShiVizLogIsARun(t *testing.T) {
	const execution = "=== %s ===\na {\"a\":1}\n%[1]s\n"
	folder := fstest.MapFS{"all.log": {Data: fmt.Appendf(fmt.Appendf(nil, execution, "good"), execution, "bad")}}
	options := ingest.Options{FS: folder, Regex: `(?<host>\S*) (?<clock>{.*})\n(?<event>.*)`, Delimiter: `^=== (?<trace>.*) ===$`}
	runs, err := check.EachRun(t.Context(), []string{"all.log"}, options)
	require.NoError(t, err)
	report, err := runs.Check(t.Context(), []check.Property{{Kind: check.Never, Predicate: `label(a) == "bad"`}}, check.Options{})
	require.NoError(t, err)
	assert.Equal(t, 1, report.Results[0].Findings)
	assert.Equal(t, "2", report.Results[0].Evidence[0].Group)
}

func TestGroupsThatALimitStopsAreUndecided(t *testing.T) {
	groups, err := check.Each(read(t, orders), "trace_id")
	require.NoError(t, err)
	over, cancel := context.WithCancel(t.Context())
	cancel()
	report, err := groups.Check(over, []check.Property{{Kind: check.Never, Predicate: "n > 9"}}, check.Options{})
	require.NoError(t, err)
	assert.Equal(t, check.Undecided, report.Outcome)
	report, err = groups.Check(t.Context(), []check.Property{{Kind: check.Never, Predicate: "n > 9"}}, check.Options{MaxMemory: 1})
	require.NoError(t, err)
	assert.Equal(t, check.Undecided, report.Outcome)
}

func TestWhatGivesNoGroupsIsAnError(t *testing.T) {
	ctx, g := t.Context(), read(t, orders)
	traces, err := check.Each(g, "trace")
	require.NoError(t, err)
	second := func(_ any, err error) error { return err }
	third := func(_, _ any, err error) error { return err }
	for want, err := range map[string]error{
		"use check.EachRun":      second(check.Each(g, "run")),
		"a graph is divided":     second(check.Each(g, "")),
		`no event has the field`: second(check.Each(g, "key")),
		"no logs given":          second(check.EachRun(ctx, nil, ingest.Options{})),
		"Readers does not allow": second(check.EachRun(ctx, nil, ingest.Options{Readers: map[string]io.Reader{"a": nil}})),
		"none: file does not":    second(check.EachRun(ctx, []string{"none"}, ingest.Options{FS: fstest.MapFS{}})),
		"there is no trace x":    second(traces.Open(ctx, "x")),
		"nothing to check":       second(traces.Check(ctx, nil, check.Options{})),
		"is no kind":             second(traces.Check(ctx, []check.Property{{}}, check.Options{})),
		`no log has "y"`:         third(traces.Range(ctx, "y", predicate.Options{})),
	} {
		assert.ErrorAs(t, err, new(*hb.Error), want)
		assert.ErrorContains(t, err, want)
	}
}
