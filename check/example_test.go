package check_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"strings"
	"testing/fstest"
	"time"

	"github.com/causal-debug/causal/check"
	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/ingest"
)

// The leader a passes its role on to b, and steps down only afterwards.
func ExampleRun() {
	var b hb.Builder
	b.Init("a", map[string]any{"leader": true})
	b.Init("b", map[string]any{"leader": false})
	b.Add("a", hb.Step{Send: []string{"yours"}})
	b.Add("a", hb.Step{State: map[string]any{"leader": false}})
	b.Add("b", hb.Step{Receive: []string{"yours"}, State: map[string]any{"leader": true}})
	g, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	report, err := check.Run(context.Background(), g, []check.Property{
		{Kind: check.Never, Name: "two leaders", Predicate: "count(p: p.leader) > 1"},
		{Kind: check.Delivered},
	}, check.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, result := range report.Results {
		fmt.Println(result.Outcome, result.Name)
		for _, finding := range result.Evidence {
			fmt.Println("  at", g.FormatCut(finding.Cut))
		}
	}
	// Output:
	// fail two leaders
	//   at a=1, b=1
	// pass delivered
}

// With no properties, Run takes those of the checks.txt in the folder. A report prints as the command does.
func ExampleRun_folder() {
	ctx := context.Background()
	g, err := ingest.Load(ctx, []string{"testdata/handover"}, ingest.Options{})
	if err != nil {
		log.Fatal(err)
	}
	report, err := check.Run(ctx, g, nil, check.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if report.Outcome != check.Pass {
		fmt.Println(report)
	}
	// Output:
	// FAIL  two leaders: a consistent state shows it
	// pass  delivered: nothing was lost or duplicated among 1 message
	//
	// testdata/handover/checks.txt:1: two leaders (never count(p: p.leader) > 1)
	//   the state a=1, b=1 shows it
	//     process  last event  logged at                    values       label
	//     a        a:1         testdata/handover/a.jsonl:2  leader=true  handing over
	//     b        b:1         testdata/handover/b.jsonl:2  leader=true  taking over
}

func ExampleParse() {
	ctx := context.Background()
	g, _ := ingest.Load(ctx, []string{"testdata/handover"}, ingest.Options{})
	properties, _ := check.Parse("mine.txt", "fifo\nnever: a.leader && b.laeder")
	_, err := check.Run(ctx, g, properties, check.Options{})
	if fault, ok := errors.AsType[*hb.Error](err); ok {
		fmt.Println(fault.File, fault.Line, fault.Column)
		fmt.Println(fault.Text)
	}
	// Output:
	// mine.txt 2 13
	// no log has the variable "laeder"; the nearest name is b.leader
}

func ExampleWhen() {
	ctx := context.Background()
	g, _ := ingest.Load(ctx, nil, ingest.Options{
		Readers: map[string]io.Reader{
			"n1.log": strings.NewReader("2026-01-05T10:00:00.0Z became leader\n2026-01-05T10:00:09.5Z became follower"),
			"n2.log": strings.NewReader("2026-01-05T10:00:07.0Z became leader\n2026-01-05T10:00:12.0Z became follower"),
		},
		RuleText: `set /became (?<role>\w+)/`,
	})
	episodes, _, err := check.When(ctx, g, `count(p: p.role == "leader") > 1`, time.Second)
	if err != nil {
		log.Fatal(err)
	}
	for _, e := range episodes {
		fmt.Println(e.From.Format(time.TimeOnly), "for", e.To.Sub(e.From), "since", g.Describe(e.Began))
	}
	// Output: 10:00:07 for 2.5s since n2:1 (n2.log:1)
}

func ExampleEach() {
	var b hb.Builder
	b.Add("a", hb.Step{State: map[string]any{"key": "tea", "writing": true}})
	b.Add("a", hb.Step{State: map[string]any{"key": "tea", "writing": false}, Send: []string{"done"}})
	b.Add("a", hb.Step{State: map[string]any{"key": "cocoa", "writing": true}})
	b.Add("b", hb.Step{State: map[string]any{"key": "tea", "writing": true}, Receive: []string{"done"}})
	b.Add("b", hb.Step{State: map[string]any{"key": "cocoa", "writing": true}})
	g, _ := b.Build()

	keys, err := check.Each(g, "key")
	if err != nil {
		log.Fatal(err)
	}
	race := check.Property{Kind: check.Never, Predicate: "count(p: p.writing) > 1"}
	report, err := keys.Check(context.Background(), []check.Property{race}, check.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, in := range report.Results[0].Groups {
		fmt.Println(in.Group, in.Outcome)
	}
	// Output:
	// cocoa fail
	// tea pass
}

func ExampleEachRun() {
	nightly := fstest.MapFS{
		"checks.txt":      {Data: []byte("finally: a.done")},
		"monday/a.jsonl":  {Data: []byte(`{"done":false}` + "\n" + `{"done":true}`)},
		"tuesday/a.jsonl": {Data: []byte(`{"done":false}` + "\n" + `{"done":false}`)},
	}
	ctx := context.Background()
	runs, err := check.EachRun(ctx, nil, ingest.Options{FS: nightly})
	if err != nil {
		log.Fatal(err)
	}
	report, _ := runs.Check(ctx, nil, check.Options{})
	fmt.Println(report.Results[0].Summary, "-", report.Results[0].Evidence[0].Group)
	// Output: fails in 1 of 2 runs - tuesday
}
