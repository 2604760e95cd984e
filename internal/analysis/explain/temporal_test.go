package explain_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/internal/analysis/explain"
	"github.com/causal-debug/causal/internal/dev/testlog"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/predicate"
)

// reasonsAt explains a predicate about one process a, whose x counts from 0 to 4, where x is k.
func reasonsAt(t *testing.T, source string, k int) (*predicate.Predicate, []probe.Reason) {
	g := testlog.Text(t, `{"process":"a","init":{"x":0}}
{"process":"a","x":1}
{"process":"a","x":2}
{"process":"a","x":3}
{"process":"a","x":4}`)
	p, err := predicate.Compile(g, source)
	require.NoError(t, err)
	reasons, err := probe.Of(p).Temporal.Reasons(t.Context(), []int{k})
	require.NoError(t, err)
	return p, reasons
}

func TestEachKindOfReasonHasItsSentence(t *testing.T) {
	const unknown = " (it is unknown in that state, which counts as false)"
	for _, row := range []struct {
		formula string
		at      int
		want    string
	}{
		{"EF(x>3)", 2, "true here: on this run from there, x>3 comes to hold, in the state a=4"},
		{"AF(x>3)", 2, "true here: on every run from there, x>3 comes to hold; on this one, in the state a=4"},
		{"AP(x<1)", 2, "true here: on every run to there, x<1 has held; on this one, in the state a=0"},
		{"EF(x<1)", 2, "false here: x<1 holds in no state from there on"},
		{"AF(x<1)", 2, "false here: on this run from there to the end of the logs, x<1 never holds"},
		{"AP(x>3)", 2, "false here: on this run from the start of the logs to there, x>3 never holds"},
		{"AF(x<1)", 4, "false here: the logs end there, and x<1 does not hold"},
		{"EF(x>1)", 2, "true here: x>1 itself holds there"},

		{"AH(x<3)", 2, "true here: x<3 holds in every state up to there"},
		{"AG(x<3)", 2, "false here: on this run from there, x<3 stops holding, in the state a=3"},
		{"EH(x>0)", 2, "false here: on every run to there, x>0 has failed to hold; on this one, in the state a=0"},
		{"EG(x>1)", 2, "true here: on this run from there to the end of the logs, x>1 holds throughout"},
		{"EH(x<1)", 0, "true here: the logs begin there, and x<1 holds"},
		{"AG(x<1)", 2, "false here: x<1 itself does not hold there"},

		{"EX(x>2)", 2, "true here: x>2 holds in the state a=3, one event later"},
		{"AY(x>2)", 2, "false here: x>2 does not hold in the state a=1, one event earlier"},
		{"AX(x>2)", 2, "true here: x>2 holds in every state one event later"},
		{"EY(x>2)", 2, "false here: x>2 holds in no state one event earlier"},

		{"EU(x>1, x>3)", 2, "true here: on this run from there, x>1 holds until x>3 does, in the state a=4"},
		{"AS(x>0, x<1)", 2, "true here: on every run to there, x>0 has held ever since x<1 did; on this one, in the state a=0"},
		{"EU(x<3, x>3)", 2, "false here: on no run from there does x<3 hold until x>3 does"},
		{"ES(x>1, x<1)", 2, "false here: on no run to there has x>1 held ever since a state in which x<1 did"},
		{"AU(x<3, x>3)", 2, "false here: on this run from there, x<3 stops holding in the state a=3, before x>3 has held"},
		{"AS(x>1, x<1)", 2, "false here: on this run to there, x>1 does not hold in the state a=1, and x<1 has not held since"},
		{"AU(x<1, x>3)", 2, "false here: neither x<1 nor x>3 holds there"},

		{"AG(1/(3-x)>0)", 2, "false here: on this run from there, 1/(3-x)>0 stops holding, in the state a=3" + unknown},
		{"AU(1/(2-x)>0, x>3)", 2, "false here: neither 1/(2-x)>0 nor x>3 holds there" + unknown},
		{"EU(1/(3-x)>0, x>2)", 2, "true here: on this run from there, 1/(3-x)>0 holds until x>2 does, in the state a=3"},
	} {
		p, reasons := reasonsAt(t, row.formula, row.at)
		assert.Equal(t, row.formula+" is "+row.want, explain.Reason(trace.Of(p), reasons[0], "here"))
	}
}

func TestReasonsNestUnderTheStateThatTheyAreAbout(t *testing.T) {
	p, reasons := reasonsAt(t, "any(p: EF(p.x>2 && EY(x>1)))", 1)
	assert.Equal(t, `EF(p.x>2 && EY(x>1)) is true there, for p = a: on this run from there, p.x>2 && EY(x>1)
comes to hold, in the state a=3:
  a:2 → a:3
  process  last event  logged at  values
  a        a:3         stdin:4    x=3
  EY(x>1) is true in that state: x>1 holds in the state a=2, one event earlier:
    a:3`, strings.Join(explain.Reasons(p, reasons), "\n"))

	p, reasons = reasonsAt(t, "EF(x>1) && AG(EP(x<1))", 1)
	assert.Equal(t, `EF(x>1) is true there: on this run from there, x>1 comes to hold, in the state a=2:
  a:2
AG(EP(x<1)) is true there: EP(x<1) holds in every state from there on.
  EP(x<1) is true there: on this run to there, x<1 has held, in the state a=0:
    a:1`, strings.Join(explain.Reasons(p, reasons), "\n"))
	assert.Contains(t, explain.PlacedReason(trace.Of(p), reasons[0]), "is true in the state a=1: ")
}
