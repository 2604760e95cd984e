package document

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/causal-debug/causal/internal/base/budget"
)

func TestTheBoundsOfEachShape(t *testing.T) {
	const failure = "a service's error reply"
	nested := func(key string, depth int, inner string) string {
		return strings.Repeat(`{"`+key+`":`, depth) + inner + strings.Repeat("}", depth)
	}
	for text, want := range map[string]string{
		"":                                        "",
		` {"status":400}` + "\n":                  failure,
		`{"status":399}`:                          "",
		`{"status":599}`:                          failure,
		`{"status":600}`:                          "",
		`{"code":1,"title":"no"}`:                 failure + " (“no”)",
		`{"code":0,"title":"no"}`:                 "",
		`{"code":"x","title":"no"}`:               "",
		`{"errors":[{"msg":"no"}]}`:               failure + " (“no”)",
		nested("error", 5, `"no"`):                failure + " (“no”)",
		nested("error", 6, `"no"`):                failure,
		nested("a", 5, "[{}]"):                    "a response or a report, with 1 record under .a.a.a.a.a",
		nested("a", 6, "[{}]"):                    "",
		`{"a":1,"b":2,"c":3,"d":4,"e":5}`:         "",
		`{"a":1,"b":2,"c":3,"d":4,"e":5,"f":6}`:   "settings or a report, with the keys a, b, c, d and 2 more",
		`{"a":{},"b":2}`:                          "",
		`{"a":{},"b":2,"c":3}`:                    "settings or a report, with the keys a, b, c",
		"starting\n" + `{"traceEvents":[],"a":1}`: "",
	} {
		got := ""
		if kind := Recognise(&budget.Poll{Ctx: t.Context()}, []byte(text)); kind != nil {
			got = kind.What
		}
		assert.Equal(t, want, got, text)
	}
}
