package bind

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/syntax"
)

// In sample, m1 goes from p1:1 to p2:1, and m2 from p1:2 to node-3, which never receives it.
const sample = `
{"process":"node-3","init":{"x":5,"odd name":1}}
{"process":"p1","init":{"x":7,"role":"leader","log":{"len":3},"list":[1,"a"],"yes":true,"unset":null}}
{"process":"p1","id":"e1","label":"took the lock","send":"m1","to":"p2","payload":{"amount":2.5,"kind":"pay"}}
{"process":"p1","send":"m2","to":"node-3","payload":{"amount":4,"to":"bank"},"state":{"x":8}}
{"process":"p2","init":{"x":-2,"role":"follower"}}
{"process":"p2","receive":"m1","state":{"late":1}}`

const anyKind = value.KindBool | value.KindNumber | value.KindString | value.KindList

// load reads a log, with defaults as --init gives them.
func load(t *testing.T, log string, defaults ...string) *trace.Execution {
	t.Helper()
	g, err := ingest.Load(diag.ForCommand(t.Context()), []string{"-"}, ingest.Options{Stdin: strings.NewReader(log), Init: defaults})
	require.NoError(t, err)
	return trace.Of(g)
}

func tryBind(t *testing.T, x *trace.Execution, source string, want value.Kind) (*Program, error) {
	t.Helper()
	root, err := syntax.Parse(source)
	require.NoError(t, err, source)
	return Bind(x, source, root, want)
}

func mustBind(t *testing.T, x *trace.Execution, source string) *Program {
	t.Helper()
	program, err := tryBind(t, x, source, anyKind)
	require.NoError(t, err, source)
	return program
}

// assertValues evaluates each source in cut, or in the final cut if that is nil.
func assertValues(t *testing.T, x *trace.Execution, cut []int, values map[string]string) {
	t.Helper()
	if cut == nil {
		for _, process := range x.Processes {
			cut = append(cut, process.Len)
		}
	}
	for source, want := range values {
		got := mustBind(t, x, source).NewEvaluator(t.Context()).At(cut)
		assert.Equal(t, want, got.String(), source)
	}
}

// assertErrors takes sources in which « and » enclose the place of the error, and how each error's text begins.
func assertErrors(t *testing.T, x *trace.Execution, texts map[string]string) {
	t.Helper()
	for marked, want := range texts {
		source := strings.NewReplacer("«", "", "»", "").Replace(marked)
		_, err := tryBind(t, x, source, anyKind)
		var fault *syntax.Error
		if assert.ErrorAs(t, err, &fault, marked) {
			assert.Equal(t, marked, source[:fault.Start]+"«"+source[fault.Start:fault.End]+"»"+source[fault.End:])
			assert.Equal(t, want, fault.Text[:min(len(want), len(fault.Text))], marked)
		}
	}
}

func TestWhatNamesMean(t *testing.T) {
	assertValues(t, load(t, sample), nil, map[string]string{
		"p1.x":                      "8",
		"`node-3`.x":                "5",
		"`odd name`":                "1",
		"late":                      "1",
		"p2":                        `"p2"`,
		"p1.log.len":                "3",
		"list.len":                  "2",
		"p1.role.len":               "6",
		"max(p: p.role.len)":        "8",
		"sum(p1: p1.x)":             "11", // A quantified name hides a process.
		"sum(p: count(p: p.x > 0))": "6",  // It also hides an outer one.
		`label("p1")`:               `""`,
		"up(p2)":                    "true",
	})
}

func TestNamesWithDots(t *testing.T) {
	x := load(t, `{"process":"a","b":{"x":1,"y":2}}{"process":"a.b","x":3}{"process":"x"}`)
	assertValues(t, x, nil, map[string]string{"a.b.x": "3", "a.b.y": "2", "a.`b.x`": "1", "b.y": "2", "x": "3"})
}

func TestAQualifiedNameReadsThatVariable(t *testing.T) {
	for _, test := range []struct{ process, variable, want string }{
		{"p1", "log.len", "p1.log.len"},
		{"node-1", "a b", "`node-1`.`a b`"},
		{"a.b", "x", "`a.b`.x"},
		{"a.b`c", "x", "`a.b``c`.x"},
	} {
		assert.Equal(t, test.want, Qualified(test.process, test.variable))
		x := load(t, `{"process":"`+test.process+`","`+test.variable+`":1}`)
		assertValues(t, x, nil, map[string]string{test.want: "1"})
	}
}

func TestADefaultServesAProcessThatLacksTheVariableUntilItCrashes(t *testing.T) {
	x := load(t, `{"process":"a","x":1}{"process":"b"}{"process":"b","lifecycle":"crash"}{"process":"c"}`, "x=9")
	assertValues(t, x, []int{0, 1, 1}, map[string]string{"a.x": "9", "b.x": "9", "c.x": "9", "count(p: p.x > 0)": "1"})
	assertValues(t, x, nil, map[string]string{"a.x": "1", "b.x": "null", "c.x": "9", "up(b)": "false"})
}

func TestErrorsOfNames(t *testing.T) {
	assertErrors(t, load(t, sample), map[string]string{
		"«role» == 1":                  `p1, p2 each have "role"; name the process, as in p1.role, or range over them`,
		"«lat»":                        `no log has "lat"; the nearest name is late`,
		"«oddname»":                    "no log has \"oddname\"; the nearest name is `odd name`",
		"«p11.role»":                   `no log has "p11.role"; the nearest name is p1.role`,
		"«p1.rol»":                     `no log has the variable "rol"; the nearest name is p1.role`,
		"«p1.leader»":                  `no log has the variable "leader"; the nearest name is`,
		"«p1.late»":                    `p1 never sets "late"; the nearest name is p2.late, or give it a value with --init p1.late=VALUE`,
		"«`node-3`.late»":              `node-3 never sets "late"`,
		"0 < «node»-3":                 "no log has \"node\"; put the process's name in backticks",
		"«node»-3 > 0":                 "no log has \"node\"; put the process's name in backticks, as in `node-3`.x",
		"p1.role == «leader»":          `no log has "leader"; if you mean the text, put it in quotes: "leader"`,
		"«p1.msg»":                     `no log has the variable "msg"; an event's text is label(p)`,
		"«message»":                    `no log has "message"; an event's text is label(p)`,
		"«len»":                        `no log has "len"`,
		"«p1.x.len»":                   `no log has the variable "x.len"`,
		"«p1.len»":                     `no log has the variable "len"`,
		"«p1.role.size»":               `no log has the variable "role.size"`,
		"«none.len»":                   `no log has "none.len"`,
		"any(p: «p.len»)":              `no log has the variable "len"`,
		"any(p: «p.rol»)":              `no log has the variable "rol"; the nearest name is role`,
		"any(p: true) && «p.x»":        `no log has "p.x"`,
		"any(m in transit: «m»)":       "m is a message, not a value; read a field of it, as in m.id",
		"any(m in transit: «m.amont»)": `no message has "amont" in its "payload"; the nearest name is amount`,
		"any(m in transit: up(«m»))":   `no process is named "m"`,
		"label(«1 + 1»)":               "label takes a process, as in label(p1)",
		"done(«e9»)":                   `no event has the id "e9"`,
		"cycle(«1»)":                   "cycle takes the name of a variable",
		"cycle(«rol»)":                 `no log has the variable "rol"; the nearest name is role`,
		"cycle(«yes»)":                 "yes is a truth value; cycle needs a variable that names the process",
		"«any(p, p: true)»":            `the quantifier names "p" twice`,
		"«any(m, n in transit: true)»": "a quantifier over messages takes one name; nest them",
		"any(a, b, c, d: «any(e, f, g, h, i: true)»)": "more than 8 quantified names are in scope",
	})
	assertErrors(t, load(t, `{"process":"p1"}`), map[string]string{"«x»": `no log has "x"; the logs set no variables`})
}

func TestErrorsOfTypes(t *testing.T) {
	assertErrors(t, load(t, sample), map[string]string{
		"yes && «p1.x»":        "p1.x is a number, but a truth value is needed here; compare it with something",
		"!«p1.role»":           "p1.role is a string, but a truth value is needed here",
		"1 + «yes»":            "yes is a truth value, but a number is needed here; arithmetic is for numbers",
		"-«'1'»":               "'1' is a string, but a number is needed here",
		"len(«p1.x»)":          "p1.x is a number, but a string or a list is needed here; only those have a length",
		"«abs()»":              "abs cannot take 0 arguments; give it one",
		"«abs(1, 2)»":          "abs cannot take 2 arguments; give it one",
		"«min()»":              "min cannot take 0 arguments; give it one",
		"[1, «p1.x»]":          "a list can hold only plain values",
		"p1.role =~ «p2.role»": "=~ needs a regular expression in quotes",
		"p1.role =~ «'('»":     "bad regular expression: missing closing ); use RE2 syntax",
		"«p1.x» =~ 'a'":        "p1.x is a number, but a string is needed here; only a string can match",
		"'a' in «p1.role»":     "p1.role is a string, but a list is needed here",
		"«yes in list»":        "yes is a truth value, but each item of list is a number or a string, so it can never be among them",
		"«p1.x < null»":        "null has no order",
		"«null >= p1.x»":       "null has no order",
		"«p1.role > 3»":        "p1.role is a string and 3 is a number, so they can never be compared",
		"«'a' == p1.x»":        "'a' is a string and p1.x is a number, so they can never be compared",
		"«yes» < true":         "yes is a truth value, but a number or a string is needed here; only those have an order",
		"sum(p: «p.x > 0»)":    "p.x > 0 is a truth value, but a number is needed here; count(…) counts what is true",
		"count(p: «p.x»)":      "p.x is a number, but a truth value is needed here; compare it with something, or add",
		"all(p: «p»)":          "p is a string, but a truth value is needed here",
	})
}

func TestTheWholeMustBeOfTheWantedKind(t *testing.T) {
	x := load(t, sample)
	_, err := tryBind(t, x, "p1.x", value.KindBool)
	assert.ErrorContains(t, err, "this is a number, not a truth value; compare it with something")
	_, err = tryBind(t, x, "yes", value.KindNumber)
	assert.ErrorContains(t, err, "this is a truth value, not a number; give a numeric expression")
	_, err = tryBind(t, x, "unset", value.KindBool)
	assert.NoError(t, err)
}

func TestAProgramSaysWhatItReads(t *testing.T) {
	x := load(t, sample)
	for _, test := range []struct {
		source, inputs, variables string
		changes                   [][]int32
		transit, compares         bool
	}{
		{"late + p1.x + p1.x", "p1.x p2.late", "late x", [][]int32{nil, {0, 2}, {0, 1}}, false, false},
		{"all(p: p.role != 'x')", "p1.role p2.role", "role", [][]int32{nil, {0}, {0}}, false, false},
		{"any(p, q: p.late > q.late)", "p2.late", "late", [][]int32{nil, nil, {0, 1}}, false, true},
		{"sum(p: p.late)", "p2.late", "late", [][]int32{nil, nil, {0, 1}}, false, true},
		{"done(p1:1) && up(p2)", "done(e1) up(p2)", "", [][]int32{nil, {0, 1}, {0}}, false, false},
		{"label(p1)", "label(p1)", "", [][]int32{nil, {0, 1, 2}, nil}, false, false},
		{"count(transit)", "", "", [][]int32{{0}, {0, 1, 2}, {0, 1}}, true, false},
	} {
		program := mustBind(t, x, test.source)
		var inputs []string
		for _, input := range program.Inputs {
			inputs = append(inputs, input.Name)
			_, variable, _ := strings.Cut(input.Name, ".")
			assert.Equal(t, variable, input.Variable(), test.source)
		}
		assert.Equal(t, test.inputs, strings.Join(inputs, " "), test.source)
		assert.Equal(t, test.variables, strings.Join(program.Variables, " "), test.source)
		assert.Equal(t, test.changes, program.Changes(), test.source)
		assert.Equal(t, test.transit, program.ReadsTransit, test.source)
		assert.Equal(t, test.compares, program.ComparesProcesses, test.source)
	}
}

func TestAnExpressionKnowsTheQuantifiedNamesThatItDependsOn(t *testing.T) {
	outer := mustBind(t, load(t, sample), "any(p: any(q, r: p.x > r.x))").Root
	inner := outer.Args[0]
	assert.Equal(t, []uint8{0, 0b001, 0b101}, []uint8{outer.Free, inner.Free, inner.Args[0].Free})
	assert.Equal(t, []int{1, 2}, inner.Slots)
}
