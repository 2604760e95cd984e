package bind

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/internal/dev/oracle"
	"github.com/causal-debug/causal/internal/dev/testlog"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/syntax"
)

func bindTo(t *testing.T, x *trace.Execution, source string) (*Program, error) {
	root, err := syntax.Parse(source)
	require.NoError(t, err, source)
	return Bind(x, source, root, value.KindBool)
}

// In both logs, a.final is true only in a's first state.
const (
	oneHasFinal = `{"process":"a","init":{"final":true}}
{"process":"a","final":false}
{"process":"EF","init":{"x":1}}
{"process":"initial","init":{"x":2}}`
	twoHaveFinal = oneHasFinal + `
{"process":"initial","final":false}`
)

func TestNamesInTheLogsKeepTheirMeaning(t *testing.T) {
	const isAName = " is a name in these logs, and means that here; write "
	for _, row := range []struct {
		log, source string
		atFirst     bool
		note        string
	}{
		{oneHasFinal, "final && final", true, "final" + isAName + "final() for the final state"},
		{oneHasFinal, "a.final && `final` && EF.x == 1 && initial.x == 2", true, ""},
		{oneHasFinal, `initial == "initial"`, true, "initial" + isAName + "initial() for the initial state"},
		{oneHasFinal, `any(final: final == "a")`, true, ""},
		{oneHasFinal, "final()", false, ""},
		{oneHasFinal, "initial()", true, ""},
		{twoHaveFinal, "final", false, "final means the final state here; for the variable, name its process, as in any(p: p.final)"},
	} {
		x := trace.Of(testlog.Text(t, row.log))
		program, err := bindTo(t, x, row.source)
		require.NoError(t, err, row.source)
		assert.Equal(t, row.atFirst, program.NewEvaluator(t.Context()).Holds(x.Order.Bottom()), row.source)
		assert.Equal(t, row.note, strings.Join(program.Notes, "\n"), row.source)
	}
}

func TestAMisusedOperatorIsAnError(t *testing.T) {
	x := trace.Of(testlog.Text(t, `{"process":"a","x":1}`))
	for source, want := range map[string]string{
		"EU(x > 0)":        "EU cannot take 1 argument; give it 2 conditions, as in EU(p1.waiting, p1.served)",
		"AF(x > 0, x > 1)": "AF cannot take 2 arguments; give it 1 condition, as in AF(p1.x > 0)",
		"AS(x > 0, x + 1)": "x + 1 is a number, but a truth value is needed here; compare it with something",
		"AF(y)":            `no log has "y"`,
		"AF(x > 0) + 1":    "AF(x > 0) is a truth value, but a number is needed here",
		"final(x > 0)":     "final takes no argument; write final && a to ask for a in that state",
		"AF && x > 0":      "the temporal operator needs brackets, as in AF(p1.x > 0)",
		"FINAL":            "for the final state, write final()",
	} {
		_, err := bindTo(t, x, source)
		assert.ErrorContains(t, err, want, source)
	}
}

func TestEndsAndStepsAreChanges(t *testing.T) {
	x := trace.Of(testlog.Text(t, `{"process":"a","x":0}
{"process":"a"}
{"process":"a","x":1}
{"process":"a"}
{"process":"a"}
{"process":"b"}
{"process":"c","init":{}}`))
	for source, want := range map[string][][]int32{
		"AF(x > 0)":              {{0, 1, 3}, nil, nil},
		"AF(final && x > 0)":     {{0, 1, 3, 5}, {0, 1}, {0}},
		"EY(AF(x > 0))":          {{0, 1, 2, 3, 4, 5}, {0, 1}, {0}},
		"EY(x > 0) && AF(x > 0)": {{0, 1, 2, 3, 4, 5}, {0, 1}, {0}},
	} {
		program, err := bindTo(t, x, source)
		require.NoError(t, err)
		assert.Equal(t, want, program.Changes(), source)
	}
}

func TestDefinitionsMatchTheOracle(t *testing.T) {
	for seed := range uint64(100) {
		x, g := testlog.Random(t, seed, oracle.Shape{Processes: 3, Events: 9})
		generator := x.Generator(seed)
		for range 3 {
			term := generator.Temporal(2)
			program, err := bindTo(t, trace.Of(g), term.Text)
			if err != nil {
				continue // It is ill typed.
			}
			definitions := NewDefinitions(program, 1<<30)
			ev := definitions.Program.NewEvaluator(t.Context())
			for _, cut := range x.Lattice() {
				require.Equal(t, term.Holds(cut), ev.Holds(cut), "seed %d at %v: %s", seed, cut, term.Text)
			}
			require.False(t, definitions.GaveUp())
		}
	}
}

func TestDefinitionsGiveUpOnALargeLattice(t *testing.T) {
	x, g := testlog.Random(t, 1, oracle.Shape{Processes: 12, Events: 400})
	program, err := bindTo(t, trace.Of(g), "AG(p1.x < 100)")
	require.NoError(t, err)
	cut := make([]int, len(x.Lens))
	assert.False(t, program.NewEvaluator(t.Context()).At(cut).Known(), "with no way to evaluate it")
	definitions := NewDefinitions(program, 1<<20)
	definitions.Program.NewEvaluator(t.Context()).At(cut)
	assert.True(t, definitions.GaveUp())
}
