package shiviz_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/ingest/internal/loadtest"
	"github.com/causal-debug/causal/ingest/internal/shiviz"
	"github.com/causal-debug/causal/internal/model/trace"
)

type cases = []loadtest.Case

var log = loadtest.Log

const a1, a2, a3, b1, b1AfterA1 = `a {"a":1}`, `a {"a":2}`, `a {"a":3}`, `b {"b":1}`, `b {"a":1, "b":1}`

func regex(expression string) ingest.Options { return ingest.Options{Regex: expression} }

func TestEveryLayoutOfOneRun(t *testing.T) {
	all := cases{
		{Name: "clock first", Files: log(a1, "ask", b1AfterA1, "hear")},
		{Name: "blank lines", Files: log(a1, "", "ask", "", b1AfterA1, "", "hear", "")},
		{Name: "text first", Files: log("ask", a1, "hear", b1AfterA1)},
		{Name: "one line", Files: log(a1+" ask", b1AfterA1+" hear")},
		{Name: "a header", Files: log(`(?<event>\w+) at (?<host>\w+) (?<clock>.*)`, "", "ask at "+a1, "hear at "+b1AfterA1)},
		{Name: "a header of one line", Files: log(`(?<event>\w+) at (?<host>\w+) (?<clock>.*)`, "ask at "+a1, "hear at "+b1AfterA1)},
		{Name: "a flag", Files: log(`{"a":1}|a|ask`, `{"a":1,"b":1}|b|hear`), Options: regex(`(?<clock>.*)\|(?<host>.*)\|(?<event>.*)`)},
		{Name: "TLC", Files: log("State 2: <ask line 1>", `/\ Host = a`, `/\ Clock = "{\"a\":1}"`, "",
			"State 3: <hear line 2>", `/\ Host = "b"`, `/\ Clock = "{\"a\":1,\"b\":1}"`)},
		{Name: "JavaScript", Files: log("a { a: 1 }", "ask", "b { a: 1, b: 1 }", "hear")},
		{Name: "Python", Files: log("a {'a': 1}", "ask", "b {'a': 1, 'b': 1}", "hear")},
		{Name: "Java", Files: log("a {a=1}", "ask", "b {a=1, b=1}", "hear")},
		{Name: "Ruby, and a comma", Files: log(`a {"a"=>1}`, "ask", `b {"a":1,"b":1,}`, "hear")},
		{Name: "loose, on one line", Files: log("a {a:1} ask", "b {a:1, b:1} hear")},
	}
	for i := range all {
		all[i].Want = "a ask [1 0] | b hear [1 1]"
	}
	loadtest.RunOutlines(t, all)
}

func TestClocksThatTripOtherTools(t *testing.T) {
	loadtest.RunOutlines(t, cases{
		{Name: "holes", Files: log(a2, `a {"a":7}`, b1, `b {"a":5,"b":4}`), Want: "a [1 0] | a [2 0] | b [0 1] | b [1 2]"},
		{Name: "an entry of 0", Files: log(a1, `b {"a":0,"b":1}`), Want: "a [1 0] | b [0 1]"},
		{Name: "an unknown host", Files: log(`alice {"alice":1}`, `bob {"alise":1,"bob":1}`),
			Want: "alice [1 0] | bob [0 1]", Warning: `the nearest is "alice"`},
		{Name: "forgetting", Files: log(a1, b1AfterA1, `b {"b":2}`),
			Want: "a [1 0] | b [1 1] | b [1 2]", Warning: `run.log:3: the clock has lost what it knew of "a"`},
		{Name: "a cycle", Files: log(`a {"a":1,"b":1}`, b1AfterA1), Error: "is in the clock of"},
		{Name: "two runs", Files: log(a1, a2, a1), Error: "two writers or two runs share that name"},
	})
}

func TestLabelsAndDamage(t *testing.T) {
	all := cases{
		{Name: "no text after a blank", Files: log(a1, "x", b1, "", `c {"c":1}`, ""), Want: "a x [1 0 0] | b [0 1 0] | c [0 0 1]"},
		{Name: "no text between", Files: log(a1, "x", a2, a3), Want: "a x [1] | a [2] | a [3]"},
		{Name: "no text before a new host", Files: log(a1, "x", a2, b1, "y"), Want: "a x [1 0] | a [2 0] | b y [0 1]"},
		{Name: "no text before", Files: log("x", a1, a2), Want: "a x [1] | a [2]"},
		{Name: "text at both ends", Files: log("x", a1, "y"), Want: "a y [1]", Warning: "run.log:1: the log starts and ends with text"},
		{Name: "a stray line", Files: log(a1, "x", "stray", a2, "y"), Want: "a x [1] | a y [2]", Warning: "run.log:3: skipped 1 line"},
		{Name: "torn", Files: log(a1, "x", `a {"a":2,"b`), Want: "a x [1]", Warning: "run.log:3: the last line is cut short"},
		{Name: "torn in the middle", Files: log(a1, "x", `a {"a":2,"b`, "y"), Error: "run.log:3: the clock"},
		{Name: "no count", Files: log(a1, "x", `a {"a":"x"}`, "y"), Error: `it has the entry "x"`},
	}
	for _, label := range []string{"=== phase 1 ===", `put {"put":1}`, `{"process":"x"}`} {
		want := "a x [1] | a " + label + " [2] | a y [3]"
		all = append(all, loadtest.Case{Name: label, Files: log(a1, "x", a2, label, a3, "y"), Want: want})
	}
	loadtest.RunOutlines(t, all)
}

func TestExpressions(t *testing.T) {
	const header = `(?<host>\w+) (?<clock>{.*}) (?<event>.*)`
	loadtest.RunOutlines(t, cases{
		{Name: "other groups", Files: log("noise", "7 "+a1, "more"), Options: regex(`(?<n>\d+)(?<no>!)? (?<host>\w) (?<clock>.*)`),
			Want: "a {n=7} [1]", Warning: "run.log:1: skipped 2 lines of unmatched text"},
		{Name: "GoVector's times", Files: log("1767607201000000000 "+a1, "x"), Want: "a @01 x {timestamp=1767607201000000000} [1]"},
		{Name: "a header matches whole lines", Files: log(header, "-+", a1+" x - y", "# "+a2+" no", a3+" z", "---", a1+" again"),
			Want: "a x - y [1] | a z [2]", Warning: "run.log:4: skipped 1 line", Note: "holds 2 executions"},
		{Name: "unless it matches none", Files: log(header, "-+", "> "+a1+" x", "> "+a2+" y"),
			Want: "a x [1] | a y [2]", Warning: "skipped 2 lines"},
		{Name: "the flag goes first", Files: log(header, "", a1+" x y"), Options: regex(`(?<host>\w) (?<clock>{.*}) x (?<event>.*)`),
			Want: "a y [1]"},
		{Name: "a bad header", Files: log(header+"(", a1), Error: "run.log:1: missing closing )"},
		{Name: "a bad delimiter in it", Files: log(header, "(", a1+" x"), Error: "run.log:2: the delimiter: missing closing )"},
		{Name: "a bad delimiter", Files: log(a1), Options: ingest.Options{Delimiter: "(?=x)"}, Error: "--delimiter: invalid or unsupported"},
		{Name: "no clock", Files: log(a1), Options: regex(`(?<host>.*)`), Error: "--regex: the expression needs the groups"},
		{Name: "no host", Files: log(a1), Options: regex(`(?<clock>.*)`), Error: "--regex: the expression needs the groups"},
		{Name: "an empty host", Files: log(a1), Options: regex(`(?<host>b?)(?<clock>{.*})`), Error: "run.log:1: the group host is empty"},
		{Name: "no match", Files: log(a1), Options: regex(`(?<host>z)(?<clock>.*)`), Error: "run.log:1: the expression matches nothing"},
	})
}

func TestExecutions(t *testing.T) {
	const start = "=== Execution #Mon  ==="
	appended := log(" ", start, a1, "first", " ", start, a1, "second", a2, "more")
	joined := log(start, a1, "x", start, a1, "y", start, b1, "x", start, b1AfterA1, "y")
	second := ingest.Options{Execution: 2}
	loadtest.RunOutlines(t, cases{
		{Name: "the first", Files: appended, Want: "a first [1]", Note: "holds 2 executions"},
		{Name: "the second", Files: appended, Options: second, Want: "a second [1] | a more [2]"},
		{Name: "past the last", Files: appended, Options: ingest.Options{Execution: 3}, Error: "there is no execution 3"},
		{Name: "joined files line up", Files: joined, Want: "a x [1 0] | b x [0 1]"},
		{Name: "also in the second", Files: joined, Options: second, Want: "a y [1 0] | b y [1 1]"},
		{Name: "a section of two hosts", Files: log(start, a1, "x", b1, "x", start, b1, "y"), Options: second, Want: "b y [1]"},
		{Name: "a section with no event", Files: log("banner", start, a1, "x"), Want: "a x [1]", Warning: "run.log:1: skipped 1 line"},
		{Name: "joined, with times", Options: second, Want: "a @02 y {timestamp=1767607202} [1]",
			Files: log(start, "1767607201 "+b1, "x", start, "1767607201 "+a1, "x", start, "1767607202 "+a1, "y")},
	})
}

func TestRecognise(t *testing.T) {
	for text, want := range map[string]bool{
		a1:                                  true,
		"(?<host>.*) (?<clock>.*)":          true,
		"(?<host>.*)":                       false,
		`{"re":"(?<host>.*) (?<clock>.*)"}`: false,
		`a {"b":1}`:                         false,
		`a {"ab":1,"ba":1,"x":"a"}`:         false,
		`a {a: x}`:                          false,
		a1 + "\n{}":                         true,
		a1 + "\n{}\n{}":                     false,
		a1 + "\n" + a2 + "\n{}\n{}\n{}":     true,
		strings.Repeat(a1+"\n", 21) + strings.Repeat("{}\n", 99): true,
	} {
		assert.Equal(t, want, shiviz.Recognise([]byte(text)), text)
	}
}

func TestTheRunSaysWhichLayoutWasRead(t *testing.T) {
	for want, files := range map[string]loadtest.Files{
		"ShiViz (clock line first)": log(a1, "x"), "ShiViz (text line first)": log("x", a1), "ShiViz": log(a1 + " x"),
	} {
		assert.Equal(t, []string{want}, trace.Of(files.Graph(t)).Formats)
	}
}

func TestTheEdgesOfAFile(t *testing.T) {
	const header = `(?<host>\w+) (?<clock>{.*}) (?<event>.*)`
	loadtest.RunOutlines(t, cases{
		{Name: "a last label of one letter", Files: loadtest.One(a1 + "\n\nx"), Want: "a x [1]"},
		{Name: "a last stray of one letter", Files: loadtest.One(a1 + "\nx\ny"), Want: "a x [1]",
			Remarks: "warning: run.log:3: skipped 1 line of unmatched text, the first here: “y”; if they are events, give " +
				"--regex an expression that matches them"},
		{Name: "an empty clock", Files: log(a1, "x", "a {}", "y"), Error: "run.log:3: the clock has no entry for its own process"},
		{Name: "a last label that looks like a clock", Files: log(a1, "x", a2, `put {"put":1}`), Want: `a x [1] | a put {"put":1} [2]`},
		{Name: "a group is of its own event", Files: log("7 true "+a1, a2), Want: "a {n=7 ok=true} [1] | a [2]",
			Options: regex(`(?:(?<n>\d) (?<ok>\w+) )?(?<host>\w) (?<clock>.*)`)},
		{Name: "and does not come back", Files: log("7 "+a1, "8 "+b1, a2), Want: "a {n=7} [1 0] | a [2 0] | b {n=8} [0 1]",
			Options: regex(`(?:(?<n>\d) )?(?<host>\w) (?<clock>.*)`)},
		{Name: "a delimiter that matches nothing but a place", Files: log(a1, "x", a2, "y"), Options: ingest.Options{Delimiter: "^-*"},
			Want: "a x [1] | a y [2]"},
		{Name: "the flag's delimiter goes before the header's", Files: log(header, "-+", a1+" x", "---", a2+" y", "===", a1+" z"),
			Options: ingest.Options{Delimiter: "==="}, Want: "a x [1] | a y [2]", Warning: "run.log:4: skipped 1 line"},
		{Name: "and before the usual one", Files: log(a1, "x", "---", a1, "=== y ==="), Options: ingest.Options{Delimiter: "---"},
			Want: "a x [1]"},
		{Name: "a blank line for the delimiter", Files: log(header, "", a1+" x", "=== 2 ===", a1+" y"), Want: "a x [1]"},
	})
}

func TestRecogniseCountsTheFirst21ClocksAndRecords(t *testing.T) {
	clock, record := a1+"\n", "{}\n"
	assert.True(t, shiviz.Recognise([]byte(strings.Repeat(record, 12)+strings.Repeat(clock, 9)+strings.Repeat(record, 9))))
	assert.False(t, shiviz.Recognise([]byte(strings.Repeat(clock, 8)+strings.Repeat(record, 13)+clock)))
}
