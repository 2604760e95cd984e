package predicate_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/internal/dev/testlog"
	"github.com/causal-debug/causal/predicate"
)

const sample = `
{"process":"p1","init":{"x":7,"only":0.1,"role":"leader","log":{"len":3},"list":[1,"a"],"unset":null,"huge":1e400}}
{"process":"p1","id":"e1","label":"took the lock","send":"m1","to":["node-2","client"],"payload":{"amount":2.5}}
{"process":"node-2","init":{"x":-2,"role":"follower","waits_for":"p1"}}
{"process":"idle","init":{}}`

func TestWhatExpressionsMean(t *testing.T) {
	g := testlog.Text(t, sample)
	for want, sources := range map[string][]string{
		"true": {
			"0.1 + 0.2 == 0.3", "only * 3 = 0.3", "1/3 * 3 == 1", "huge + 1 > huge",
			"9223372036854775807 + 1 > 9223372036854775807",
			"-7 % 3 == -1", "7.5 % 2 == 1.5", "1 + 2 * 3 == 7", "-2 * -2 == 4",
			"|p1.x − `node-2`.x| ≥ 9 ∧ ¬false", "||-3| - |5|| == 2", "2 × 2 ≠ 5 → 1 ≤ 1",
			"!1 > 2", "true || false && false", "false -> false -> false", "not false and true or false",
			"p1.log.len == 3", "len(list) == 2 && 'a' in list", `p1.role in ["leader", "candidate"]`,
			`label(p1) =~ "^took"`, "done(e1) && done(p1:1)",
			"unset == null", "unset > 0 || true", "1/0 == null",
			"count(p: p.x > 0) == 1", "sum(p: p.x) == 5", "max(p: p.x) - min(p: p.x) == 9",
			"count(p: true) == 3", "count(p, q: p.x > q.x) == 1", "all(p: p.role != 'x')", "min(3, 1, 2) == 1",
			"count(transit) == 2", "sum(m in transit: m.amount) == 5",
			`any(m in transit: m.to == "client" && m.from == "p1" && m.id == "m1")`,
			"!cycle(waits_for)",
		},
		"false":   {"unset > 0 && false", "any(p, q: p.role == q.role)", "unset != null"},
		"unknown": {"1 in null", "unset > 0", "!(unset > 0)", "1/0 > 0", "unset + 1 == 1", `label(idle) == "x"`},
	} {
		for _, source := range sources {
			p, err := predicate.Compile(g, source)
			require.NoError(t, err, source)
			holds, known, err := p.Eval(t.Context(), g.Final())
			require.NoError(t, err)
			assert.Equal(t, want == "true", holds, source)
			assert.Equal(t, want != "unknown", known, source)
		}
	}
}

func TestErrorsShowThePlaceAndTheRemedy(t *testing.T) {
	g := testlog.Text(t, sample)
	for source, want := range map[string]string{
		"p1.rol == 'a'":                "\n  p1.rol == 'a'\n  ^~~~~~",
		"1 < onli":                     "only",
		"x > 0":                        "name the process",
		"p1.role > 3":                  "can never be compared",
		"p1.x":                         "truth value",
		"any(m, n in transit: true)":   "nest them",
		"count(m, n in transit) > 0":   "^",
		"(1 > 0":                       "^",
		"any(m in transit: m.amont>0)": "amount",
		"done(p1:9)":                   "p1 has 1 event",
		"1e999999999 > 0":              "smaller number",
		`label(p1) =~ "("`:             "regular expression",
		"":                             "column 1",

		strings.Repeat("(", 100_000) + "true": "deep",
		strings.Repeat("!", 100_000) + "true": "deep",
	} {
		_, err := predicate.Compile(g, source)
		assert.ErrorContains(t, err, want, source[:min(len(source), 40)])
	}
}

func TestValuesOfDifferentKindsAreUnequal(t *testing.T) {
	g := testlog.Text(t, `{"process":"a","init":{"n":1,"on":true}}
		{"process":"a","n":2,"on":false}
		{"process":"b","init":{"any":1}}
		{"process":"b","any":"one"}
		{"process":"b","any":true}
		{"process":"b","any":null}`)
	for source, want := range map[string]int64{
		"a.n == b.any": 1, "b.any == a.n": 1, "a.n != b.any": 5, "b.any != a.n": 5,
		"a.on == b.any": 1, "a.on != b.any": 5, "b.any != a.on": 5,
	} {
		p, err := predicate.Compile(g, source)
		require.NoError(t, err, source)
		tally, err := p.Count(t.Context(), predicate.Options{})
		require.NoError(t, err, source)
		assert.Equal(t, want, tally.Matching.Int64(), source)
	}
}
