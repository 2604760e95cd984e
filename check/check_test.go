package check_test

import (
	"context"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/check"
	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/ingest"
	engine "github.com/causal-debug/causal/internal/analysis/check"
)

func read(t *testing.T, log string) *hb.Graph {
	g, err := ingest.Load(t.Context(), nil, ingest.Options{Readers: map[string]io.Reader{"run.jsonl": strings.NewReader(log)}})
	require.NoError(t, err)
	return g
}

func run(t *testing.T, g *hb.Graph, text string, options check.Options) check.Report {
	properties, err := check.Parse("checks.txt", text)
	require.NoError(t, err)
	report, err := check.Run(t.Context(), g, properties, options)
	require.NoError(t, err)
	return report
}

const handover = `{"process":"a","init":{"leader":true}}
{"process":"b","init":{"leader":false}}
{"process":"a","send":"m","time":"2026-01-05T10:00:00.1Z"}
{"process":"a","leader":false,"time":"2026-01-05T10:00:03.1Z"}
{"process":"b","receive":"m","leader":true,"time":"2026-01-05T10:00:01.1Z"}`

func at(second int) time.Time { return time.Date(2026, 1, 5, 10, 0, second, 1e8, time.UTC) }

func TestEveryKindOfTheCommandHasAConstant(t *testing.T) {
	var want []check.Kind
	for _, kind := range engine.Kinds {
		want = append(want, check.Kind(kind.Name))
	}
	assert.Equal(t, want, []check.Kind{
		check.Never, check.Always, check.Possibly, check.Definitely, check.Finally, check.Stable,
		check.FIFO, check.Causal, check.Total, check.Delivered, check.Snapshots, check.Clocks,
	})
}

func TestEvidenceIsData(t *testing.T) {
	report := run(t, read(t, handover), `never "two": a.leader && b.leader
definitely: a.leader && b.leader
never for 1s: a.leader && b.leader
always: all(p: p.leader && !done(a:2) -> AF(!p.leader && EY(p.leader)))
fifo`, check.Options{})
	assert.Equal(t, check.Fail, report.Outcome)
	never, definitely, lasting, always, fifo := report.Results[0], report.Results[1], report.Results[2], report.Results[3], report.Results[4]

	assert.Len(t, never.Evidence[0].Details, 3)
	never.Evidence[0].Details = nil
	assert.Equal(t, check.Result{
		Property: check.Property{Kind: check.Never, Name: "two", Predicate: "a.leader && b.leader", File: "checks.txt", Line: 1},
		Name:     "two", Outcome: check.Fail, Summary: "a consistent state shows it", Method: "conjunctive", Findings: 1,
		Evidence: []check.Finding{{
			Text: "the state a=1, b=1 shows it", Events: []hb.Event{{Process: 0, Index: 1}, {Process: 1, Index: 1}}, Cut: hb.Cut{1, 1},
		}},
	}, never)
	assert.Equal(t, []hb.Event{{Process: 0, Index: 1}, {Process: 0, Index: 2}, {Process: 1, Index: 1}}, definitely.Evidence[0].Run)
	assert.Equal(t, &check.Episode{
		From: at(1), To: at(3), Began: hb.Event{Process: 1, Index: 1}, Ended: hb.Event{Process: 0, Index: 2}, Cut: hb.Cut{1, 1}, Certain: true,
	}, lasting.Evidence[0].Episode)
	assert.Equal(t, "never for 1s a.leader && b.leader", lasting.Name)
	assert.Equal(t, check.Pass, fifo.Outcome)

	require.NotEmpty(t, always.Evidence[0].Reasons)
	reason := always.Evidence[0].Reasons[0]
	assert.Equal(t, "AF(!p.leader && EY(p.leader))", reason.Formula)
	assert.Equal(t, map[string]string{"p": "b"}, reason.Bindings)
	assert.False(t, reason.Holds)
	assert.Equal(t, []hb.Cut{{1, 1}, {2, 1}}, []hb.Cut{reason.Cut, reason.End})
	assert.Equal(t, []hb.Event{{Process: 0, Index: 2}}, reason.Path)
}

func TestOnlyAPassIsAPass(t *testing.T) {
	assert.NotEqual(t, check.Pass, check.Report{}.Outcome)
	assert.NotEqual(t, check.Pass, check.Result{}.Outcome)
	assert.Equal(t, "nothing was checked", check.Report{}.String())

	g := read(t, handover)
	report, err := check.Run(t.Context(), g, nil, check.Options{})
	assert.ErrorContains(t, err, "there is nothing to check")
	assert.Zero(t, report)

	over, cancel := context.WithCancel(t.Context())
	cancel()
	report, err = check.Run(over, g, []check.Property{{Kind: check.FIFO}}, check.Options{})
	require.NoError(t, err)
	assert.Equal(t, check.Undecided, report.Outcome)

	report = run(t, g, "causal", check.Options{MaxMemory: 1})
	assert.Equal(t, check.Undecided, report.Outcome)
	assert.Contains(t, report.Results[0].Summary, "memory limit")
}

func TestEvidenceIsLimited(t *testing.T) {
	var log string
	for i := range 12 {
		log += fmt.Sprintf(`{"process":"a","send":%d,"to":"b"}`+"\n", i)
	}
	g := read(t, log+`{"process":"b","x":1}`)
	for limit, want := range map[int]int{-1: 0, 0: 10, 1: 1, 99: 12} {
		report := run(t, g, "delivered", check.Options{MaxFindings: limit})
		assert.Len(t, report.Results[0].Evidence, want)
		assert.Equal(t, 12, report.Results[0].Findings)
		assert.True(t, strings.HasSuffix(report.String(), "\n  and 2 more findings"), report)
	}
}

func TestAReportHasEveryRemark(t *testing.T) {
	g := read(t, `{"process":"a","recive":1,"time":"2026-01-05T10:00:02.1Z"}
{"process":"a","send":"m","x":1,"time":"2026-01-05T10:00:02.1Z"}
{"process":"b","receive":"m","time":"2026-01-05T10:00:01.1Z"}`)
	report := run(t, g, "never for 1s: x == 2\nsnapshots", check.Options{})
	var got []string
	for _, remark := range report.Remarks {
		got = append(got, fmt.Sprintf("%t %s:%d %.16s", remark.Warning, remark.File, remark.Line, remark.Text))
	}
	assert.Equal(t, []string{
		`true run.jsonl:1 "recive" is read`, "false :0 x starts unset i", "true run.jsonl:3 by the wall cloc", "true :0 snapshots has no",
	}, got)
	assert.Equal(t, check.Pass, report.Outcome)
	assert.Contains(t, report.String(), "the logs record no cut\nwarning: run.jsonl:1: ")
	assert.NotContains(t, report.String(), " --")

	_, remarks, err := check.When(t.Context(), g, "x == 2", 0)
	require.NoError(t, err)
	assert.Equal(t, report.Remarks[:3], remarks)
}

func TestAFaultyPropertyIsAnErrorWithItsPlace(t *testing.T) {
	g := read(t, `{"process":"a","x":1}`+"\n"+`{"process":"a","x":"--init"}`)
	for want, p := range map[hb.Error]check.Property{
		{Text: `"" is no kind of property`}:                    {},
		{File: "f", Line: 2, Text: `"Never" is no kind`}:       {Kind: "Never", File: "f", Line: 2},
		{Text: "never: it needs a predicate"}:                  {Kind: check.Never, Predicate: " "},
		{Text: "fifo: it takes no predicate"}:                  {Kind: check.FIFO, Predicate: "x"},
		{Text: "always: only never takes a duration"}:          {Kind: check.Always, Predicate: "true", For: new(time.Second)},
		{Text: "never: a duration cannot be negative"}:         {Kind: check.Never, Predicate: "true", For: new(-time.Second)},
		{Text: "fifo: the runs are chosen"}:                    {Kind: check.FIFO, Each: "run"},
		{File: "f", Text: "it is about the whole run"}:         {Kind: check.Clocks, Each: "trace", File: "f"},
		{Text: "fifo: there are no groups"}:                    {Kind: check.FIFO, Each: "trace"},
		{Predicate: `"é" == y`, Column: 8, Text: "no log has"}: {Kind: check.Never, Predicate: `"é" == y`},
		{Text: `never: no event has a "time"; say where the logs keep it with ingest.Options.Fields "time=PATH"`}: {
			Kind: check.Never, Predicate: "true", For: new(time.Duration),
		},
	} {
		report, err := check.Run(t.Context(), g, []check.Property{p}, check.Options{})
		assert.Zero(t, report)
		var fault *hb.Error
		require.ErrorAs(t, err, &fault, want.Text)
		fault.Text = fault.Text[:min(len(fault.Text), len(want.Text))]
		assert.Equal(t, want, *fault)
	}
	for _, source := range []string{"true", "y"} {
		_, _, err := check.When(t.Context(), g, source, 0)
		assert.ErrorAs(t, err, new(*hb.Error))
		assert.NotContains(t, err.Error(), " --")
	}
}

func TestParseTakesTextAsItWasSaved(t *testing.T) {
	properties, err := check.Parse("", "\uFEFF# comment\r\nnever for 2s each key \"n\": x\r\n")
	require.NoError(t, err)
	want := check.Property{Kind: check.Never, Name: "n", Predicate: "x", For: new(2 * time.Second), Each: "key", File: "checks", Line: 2}
	assert.Equal(t, []check.Property{want}, properties)

	for text, want := range map[string]string{
		"# none": "f: there is nothing", "\nfifi": `f:2: "fifi" is no kind`, "\x00\x01\x02": "f: this is binary",
	} {
		_, err := check.Parse("f", text)
		var fault *hb.Error
		require.ErrorAs(t, err, &fault)
		assert.ErrorContains(t, fault, want)
	}
}

func TestItLinksNoGraphviz(t *testing.T) {
	linked, err := exec.Command("go", "list", "-deps", ".").Output()
	require.NoError(t, err)
	assert.Contains(t, string(linked), "causal/predicate\n")
	assert.NotContains(t, string(linked), "graphviz")
}
