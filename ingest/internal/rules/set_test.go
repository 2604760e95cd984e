package rules_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/ingest/internal/loadtest"
	"github.com/causal-debug/causal/ingest/internal/rules"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfile"
	"github.com/causal-debug/causal/internal/model/trace"
)

func TestTheRunListsEachRuleAndItsMatches(t *testing.T) {
	x, err := loadtest.Files{
		"rules.txt": "set /won/ x=1\nzone '+01:00'\ntime '%Hh%M'\ncheck never: x == 2\nline /^<(?<time>.*)> (?<label>.*)/\nstart /up/",
		"a.log":     "<11h00> up\n<11h01> won\n<11h02> idle\n<2026-01-05 11:03:00> won",
	}.Load(t, ingest.Options{Extract: []string{"(?<y>up)"}})
	require.NoError(t, err)
	line := func(n int) diag.Pos { return diag.Pos{File: "rules.txt", Line: n} }
	assert.Equal(t, []trace.Rule{
		{Pos: line(1), Text: "set /won/ x=1", Matches: 2},
		{Pos: line(3), Text: "time '%Hh%M'", Matches: 3},
		{Pos: line(5), Text: "line /^<(?<time>.*)> (?<label>.*)/", Matches: 4},
		{Pos: line(6), Text: "start /up/", Matches: 1},
		{Text: "--extract '(?<y>up)'", Matches: 1},
	}, x.Rules)
	assert.Equal(t, []trace.RuleCheck{{Pos: line(4), Text: "never: x == 2"}}, x.RuleChecks)
	assert.Equal(t, `a @00 up {y="up" start}`+"\na @10:01:00 won {x=1}\na @10:02:00 idle\na @10:03:00 won", loadtest.Transcript(x))
	assert.Equal(t, "note: times with no date are taken to start on 2026-01-05, like the other times given", loadtest.Remarks(x))
	assert.True(t, x.Processes[0].Matched(2))
	assert.False(t, x.Processes[0].Matched(3))
}

const elected = "2026-01-05T10:00:01Z 8e became leader at term 2"

func TestAPresetCountsTheMatchesOfEachRunAfresh(t *testing.T) {
	for range 2 {
		x, err := loadtest.Log(elected).Load(t, ingest.Options{})
		require.NoError(t, err)
		most := 0
		for _, rule := range x.Rules {
			most = max(most, rule.Matches)
		}
		assert.Equal(t, 1, most)
		assert.NotEmpty(t, x.RuleChecks)
	}
}

func TestRulesThatSetARoleReplaceAPresetSilently(t *testing.T) {
	loadtest.Run(t, []loadtest.Case{{
		Files: loadtest.Files{"a.log": elected, "rules.txt": "set /(?<role>leader)/"},
		Want:  `a @01 8e became leader at term 2 {role="leader"}`, Remarks: loadtest.None,
	}})
}

func TestOnlyRulesThatTheUserGaveAreChosen(t *testing.T) {
	for named, want := range map[string]bool{"": false, "none": false, "etcd": true} {
		set, err := rules.Load(textfile.Store{}, strings.Fields(named), nil, nil)
		require.NoError(t, err)
		assert.Equal(t, want, set.Chosen(), named)
		assert.Empty(t, set.Files(), "a preset is no file")
	}
	store := textfile.Store{FS: fstest.MapFS{"own.txt": {}}}
	set, err := rules.Load(store, []string{"etcd", "own.txt"}, nil, nil)
	require.NoError(t, err)
	assert.Equal(t, []string{"own.txt"}, set.Files())
}

func TestWhatAnAssignmentSpells(t *testing.T) {
	loadtest.Run(t, []loadtest.Case{
		{Name: "pieces", Files: ruled(`set label /(?<n>13)/#c`+"\n"+`set /(?<m>13)/ a=$m b="$m" c=$m$$ d=x$m.$m`, "p: 13"),
			Want: `p 13 {a=13 b="13" c="13$" d="x13.13" m=13 n=13}`},
		{Name: "a group is spelled as it was logged", Files: ruled(`set /(?<m>1.50)/ a="$m"`, "p: 1.50"), Want: `p 1.50 {a="1.50" m="1.50"}`},
		{Name: "label is the label, whatever the pairs say", Files: ruled("set label /won/ x=1", "p: won label=lost"),
			Want: `p won label=lost {label="lost" x=1}`},
		{Name: "a variable of the starting line", Files: ruled("start /up/\nset /up/ x=1\nset /b/ y=$.x", "p: up\np: b"),
			Want: "p up {x=1 start}\np b {y=1}"},
		{Name: "none from the crashing line", Files: ruled("crash /end/\nset /end/ x=1\nset /b/ y=$.x", "p: end\np: b"),
			Want: "p end {crash}\np b", Remarks: "warning: rules.txt:3: this rule matches 1 line, but none has all that it refers to; " +
				"check each $name against its groups and the fields"},
		{Name: "one from the line after it", Files: ruled("crash /end/\nset /a/ x=1\nset /b/ y=$.x", "p: end\np: a\np: b"),
			Want: "p end {crash}\np a {x=1}\np b {y=1}", Remarks: "none"},
		{Name: "a field that the line lacks matches nothing", Files: ruled("set level /^/ x=1", "p: a\np: b level=1"),
			Want: "p a\np b level=1 {level=1 x=1}"},
		{Name: "a message needs its peer, and an id that is not empty",
			Files: ruled("send /a/ id=1 to=$peer\nsend /b(?<id>.*)/", "p: a\np: b"), Want: "p a\np b",
			Remarks: "warning: rules.txt:1: this rule matches 1 line, but none has all that it refers to; check each $name " +
				"against its groups and the fields\n" +
				"warning: rules.txt:2: this rule matches 1 line, but none has all that it refers to; check each $name against its " +
				"groups and the fields"},
	})
}

func TestALongPreambleIsAnEarlierLife(t *testing.T) {
	const rules = "start /boot/\nready /won/\nline /^(?<time>[^|]*)\\|(?<label>.*)/"
	for times, isRestart := range map[[2]string]bool{
		{"10:00:00", "10:00:10"}: false, {"10:00:00", "10:00:10.001"}: true, {"", "10:00:11"}: false, {"10:00:00", ""}: false,
	} {
		log := fmt.Sprintf("%s|banner\n%s|boot\n|won", times[0], times[1])
		x, err := loadtest.Files{"rules.txt": rules, "a.log": log}.Load(t, ingest.Options{})
		require.NoError(t, err)
		assert.Equal(t, isRestart, strings.Contains(loadtest.Transcript(x), "crash"), times)
	}
}

func TestEachOfManyRulesFindsALabelThatIsOnlyItsText(t *testing.T) {
	var rules, log strings.Builder
	for i := range 66 {
		fmt.Fprintf(&rules, "set /label %02d/ x=%[1]d\n", i)
		fmt.Fprintf(&log, "p: label %02d\n", i)
	}
	rules.WriteString("set reason /deadline/ y=1")
	log.WriteString(`p: a reason="dead\u006cine"`)
	x, err := ruled(rules.String(), log.String()).Load(t, ingest.Options{})
	require.NoError(t, err)
	assert.Equal(t, loadtest.None, loadtest.Remarks(x), "every rule matches a line")
}

func TestALineRuleUsesTheTimeRulesToClaimAFile(t *testing.T) {
	loadtest.Run(t, []loadtest.Case{{
		Files: loadtest.Files{"a.txt": "Jan2026 05 10h00|won", "rules.txt": `line /^(?<time>.*)\|(?<label>.*)/` + "\ntime '%b%Y %d %Hh%M'"},
		Want:  "a @00 won",
	}})
}
