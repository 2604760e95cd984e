package main

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/causal-debug/causal/internal/dev/bench/workload"
)

// groupsOfSpans asks one question of every key and one of every trace, beside a command that only reads the spans.
func (t *table) groupsOfSpans() {
	folder := filepath.Join(t.workloads, "shop")
	planted := must(workload.Shop{Requests: 62_500, Seed: t.seed}.Write(folder))
	var jq outcome
	if installed("jq") {
		jq = t.time(append([]string{"jq", "empty"}, must(filepath.Glob(folder+"/*.json"))...)...)
	}
	load := t.askOf("shop", folder, "possibly", "orders.open > 100").expect("false")
	load.beside("jq", jq.took)
	ask := func(predicate, each string, want []string) {
		question := []string{"possibly", predicate, "--each", each}
		t.expectGroups(folder, question, want)
		t.askOf("shop", folder, question...).within(2, "reading them", load.took, 0)
	}
	ask("orders.open.rmw > 1", "key", planted.RacedKeys)
	ask(`seen("start commit") > 0 && seen("end prepare") == 0`, "trace", planted.UnpreparedTraces)
}

// expectGroups ends the benchmark unless the answer is true in just the groups that are wanted.
func (t *table) expectGroups(logs string, question, want []string) {
	var answer struct {
		Groups []struct{ Group, Verdict string }
	}
	command := slices.Concat([]string{t.causal}, question, []string{logs, "--json"})
	must(0, json.Unmarshal([]byte(t.once(command...).output), &answer))
	var found []string
	for _, g := range answer.Groups {
		if g.Verdict != "false" {
			found = append(found, g.Group)
		}
	}
	slices.Sort(found)
	if !slices.Equal(found, want) {
		must(0, fmt.Errorf("%v on %s: its %d groups are not the workload's %d", question, logs, len(found), len(want)))
	}
}
