package textlog_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/ingest/internal/loadtest"
	"github.com/causal-debug/causal/ingest/internal/textlog"
)

// atOne is 10:00:01. It has a zone, so that it needs no remark.
const atOne = "2026-01-05T10:00:01Z"

// afterTime checks what each text is as the rest of a line that starts with a time.
func afterTime(t *testing.T, wants map[string]string) {
	for text, want := range wants {
		x, err := one(atOne+text+"\n").Load(t, ingest.Options{Rules: []string{"none"}, Format: "text"})
		require.NoError(t, err, text)
		assert.Equal(t, want, strings.TrimPrefix(loadtest.Transcript(x), "a @01 "), text)
	}
}

func TestWhatMayStandBeforeALevel(t *testing.T) {
	afterTime(t, map[string]string{
		" 1 2 3 4 INFO won":       `won {level="INFO" pid=4}`,
		" 1 2 3 4 5 INFO won":     `1 2 3 4 5 INFO won`,
		" [main] won":             `[main] won`,
		" n1 INFO won":            `n1 INFO won`,
		" n1 | INFO won":          `won {level="INFO" logger="n1"}`,
		" | | INFO won":           `| INFO won`,
		" [main]INFO won":         `won {level="INFO" thread="main"}`,
		":INFO|won":               `won {level="INFO"}`,
		" [critical] won":         `won {level="critical"}`,
		" main.go:x: won":         `main.go:x: won`,
		" in main.go:1: won":      `in main.go:1: won`,
		" [main] INFO Node - won": `won {level="INFO" logger="Node" thread="main"}`,
		" [main] 7 [INFO] - won":  `won {level="INFO" pid=7 thread="main"}`,
	})
}

func TestWhatMayStandAfterALevel(t *testing.T) {
	afterTime(t, map[string]string{
		" INFO 7 votes won":       `7 votes won {level="INFO"}`,
		" INFO x --- won":         `x --- won {level="INFO"}`,
		" INFO a#8: won":          `a#8: won {level="INFO"}`,
		" INFO 7#b: won":          `7#b: won {level="INFO"}`,
		" INFO Node - won":        `Node - won {level="INFO"}`,
		" INFO z:1 - won":         `won {level="INFO" logger="z:1"}`,
		" INFO [main] Node - won": `won {level="INFO" logger="Node" thread="main"}`,
		" INFO 1.5 - won":         `1.5 - won {level="INFO"}`,
		" INFO 12 - won":          `12 - won {level="INFO"}`,
		" INFO a.b=1 - won":       `a.b=1 - won {a.b=1 level="INFO"}`,
		" I | ":                   `I |`,
		" I | it won: yes":        `it won: yes {level="INFO"}`,
		"\tinfo\twon":             `won {level="info"}`,
		"\tinfo\twon\t{\"a\":1}":  `won {a=1 level="info"}`,
		"\tinfo\tit won\tagain":   "it won\tagain" + ` {level="info"}`,
	})
}

func TestWhereAValueEnds(t *testing.T) {
	afterTime(t, map[string]string{
		` a=f(x) b=(y)z)`:      `a=f(x) b=(y)z) {a="f(x)" b="(y)z"}`,
		` a="x"b=1`:            `a="x"b=1 {a="x"}`,
		` a="x=,"`:             `a="x=," {a="x=,"}`,
		` a="x c=1" b="c=" 1"`: `a="x c=1" b="c=" 1" {a="x c=1" b="c="}`,
		` a=x,y`:               `a=x,y {a="x,y"}`,
		` a=) (b c)`:           `a=) (b c)`,
		` a= (b c)`:            `a= (b c)`,
	})
}

func TestTheObjectThatALabelEndsIn(t *testing.T) {
	afterTime(t, map[string]string{
		` {x} {y} {z} won {"a":1}`: `{x} {y} {z} won {a=1}`,
		` x {" {" {"a":1}`:         `x {" {" {a=1}`,
		` x {" {" {" {"a":1}`:      `x {" {" {" {"a":1}`,
	})
}

func TestWhichLinesAreInALayout(t *testing.T) {
	const date = "2026/01/05 10:00:01"
	for line, want := range map[string]bool{
		date:                            true,
		date + "x":                      false,
		"[448] " + date:                 true,
		"[44] " + date:                  false,
		"[44x] " + date:                 false,
		"448] " + date:                  false,
		"info " + date:                  true,
		"X0105 10:00:01.5 a":            false,
		"7:M " + date:                   true,
		"7:Q " + date:                   false,
		"7;M " + date:                   false,
		"7:M_" + date:                   false,
		":M " + date:                    false,
		"7:M":                           false,
		"<30>" + atOne + " h db: a":     true,
		"ts=" + atOne + " a=1":          true,
		"ts=" + atOne + " t=x":          true,
		"ts=" + atOne + " a=1 and more": true,
		"ts=" + atOne + " and more":     false,
		"ts=x msg=a":                    false,
		"":                              false,
	} {
		assert.Equal(t, want, textlog.Starts([]byte(line)), line)
	}
}

func TestLinesThatLackAPartOfTheirLayout(t *testing.T) {
	runLines(t, []lineCase{
		{"klog with no caller", "I0105 10:00:01.5 it won", `@01.5 it won {level="INFO"}`},
		{"Redis with no level", "7:M 05 Jan 2026 10:00:01 won", `@01 won {letter="M" pid=7}`},
		{"Redis with no text", "7:M 05 Jan 2026 10:00:01 *", `@01 {letter="M" level="notice" pid=7}`},
		{"a small level", "info 2026/01/05 10:00:01 won", `@01 won {level="info"}`},
		{"a bracket with one letter", "[2026-01-05 10:00:01 a/b] won", `@01 a/b] won`},
		{"a bracket with no name", "[2026-01-05 10:00:01/b] won", `@01 /b] won`},
	})
}

func TestLogfmt(t *testing.T) {
	long := strings.Repeat("a", 1000)
	runLines(t, []lineCase{
		{"keys", `msg=won a=1 é=2 /b=3 c*=4 -d=5 .e=6 =7 f:g=8`, `won {a=1 f:g=8 é=2}`},
		{"a word that is no pair is text", `a=1 msg=won -x=1 it`, `won -x=1 it {a=1}`},
		{"structures", `msg=won a={"b":1} c=[1]`, `won {a.b=1 c=[1]}`},
		{"t stays a variable, unless it starts the line", `msg=won t=` + atOne, `@01 won {t="` + atOne + `"}`},
		{"no other key is", `t=x msg=won a=` + atOne, `won {a="` + atOne + `" t="x"}`},
		{"a message goes on to 1000 bytes", "a=1 msg=" + long + " b c", long + " b {a=1 c=true}"},
	})
}
