package detect

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/dev/oracle"
	"github.com/causal-debug/causal/internal/dev/testlog"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/bind"
	"github.com/causal-debug/causal/predicate/internal/normal"
)

// Two sketches of processes whose x rises and falls. In meeting, a and b are at 1 together on every run.
const (
	apart   = "0 1 0 | 0 1 0 | 0 1 0"
	meeting = "0 1>m 0<n | 0 1>n 0<m | 0 1 0"
)

// temporalRows give all the methods that must have a part in possibly, and its witness or nil.
var temporalRows = []struct {
	methods, execution, predicate string
	witness                       []int
}{
	{"conjunctive+local-scan", apart, "b.x == 1 && !AF(a.x == 1)", []int{2, 1, 0}},
	{"local-scan+value-bounds", apart, "!all(p: p.x == 1 -> AF(p.x == 0))", nil},
	{"conjunctive+local-scan", apart, "c.x == 1 && !AF(a.x == 1 || b.x == 1)", []int{2, 2, 1}},
	{"conjunctive+local-scan", apart, "EP(any(p: p.x == 1))", []int{1, 0, 0}},
	{"conjunctive+local-scan", "0 1 0", "a.x == 0 && EY(a.x == 1)", []int{2}},

	{"conjunctive+slice", apart, "c.x == 1 && EP(a.x == 1 && b.x == 1)", []int{1, 1, 1}},
	{"conjunctive+slice", meeting, "c.x == 1 && AG(a.x == 0 || b.x == 0)", []int{2, 1, 1}},
	{"conjunctive+slice", "0 1>m 0 | 0 0 0<m", "!EF(a.x == 1 && count(transit) == 0)", []int{2, 0}},
	{"conjunctive+slice", "0 1>m 1>lost | 0 0 0<m", "!EF(a.x == 1 && count(transit) == 0)", []int{2, 0}},
	{"conjunctive+slice", "0 1>m 1>n 0 | 0 1<m 0<n", "!EF(a.x + b.x == 2 && count(transit) == 0)", []int{2, 0}},
	{"conjunctive+end-state", apart, "c.x == 1 && AF(a.x * b.x == 0)", []int{0, 0, 1}},
	{"end-state+value-bounds", apart, "AF(final && a.x * b.x == 0) == false", nil},
	{"never-met+value-bounds", "0 1 0>m | 0 1<m 0", "AF(a.x + b.x == 2)", nil},
	{"never-met+single-steps+value-bounds", meeting, "AF(final && EY(a.x * b.x == 1))", nil},
	{"conjunctive+monotone+slice", apart, "AF(EF(a.x == 1 && b.x == 1)) && c.x == 1", []int{0, 0, 1}},
	{"conjunctive", apart, "AX(false)", []int{2, 2, 2}},

	{"minimum-cut", apart, "AF(sum(p: p.x) > 1)", []int{1, 1, 1}},
	{"conjunctive", apart, "EG(sum(p: p.x) != 2)", []int{2, 2, 2}},
	{"minimum-cut+slice", apart, "done(a:2) && EF(sum(p: p.x) > 1 && a.x == 0)", []int{2, 0, 0}},
	{"overlapping-intervals+slice", meeting, "initial && AF(a.x == 1 && b.x == 1)", []int{0, 0, 0}},
	{"overlapping-intervals+slice", apart, "final && AP(a.x == 1 && b.x == 1)", nil},
	{"slice", apart, "!done(a:2) && !done(b:2) && EP(sum(p: p.x) > 1)", []int{1, 1, 2}},
	{"single-steps+slice", apart, "final && EY(a.x + b.x == 1)", []int{2, 2, 2}},

	{"last-wait+overlapping-intervals", meeting, "!done(a:1) && !AF(a.x == 1 && b.x == 1)", nil},
	{"last-wait+overlapping-intervals", meeting, "done(a:2) && !AP(a.x == 1 && b.x == 1)", nil},
	{"last-wait+overlapping-intervals", apart, "c.x == 1 && !AF(a.x == 1 && b.x == 1)", []int{1, 2, 1}},

	// The run that last-wait finds has no witness.
	{"branch-and-bound+labelling", meeting, "a.x == 1 && !AF(a.x == 1 && b.x == 1)", []int{1, 2, 0}},
	{"branch-and-bound+labelling", meeting, "c.x == 1 && AU(a.x == 0, b.x == 1 && a.x == 0)", []int{0, 1, 1}},
	{"branch-and-bound+labelling+single-steps", apart, "EY(a.x == 1) && EY(b.x == 1) && a.x + b.x == 0", []int{2, 2, 0}},
}

func TestEachShapeOfTemporalFormula(t *testing.T) {
	for _, row := range temporalRows {
		answer, err := detector(t, row.execution, row.predicate).Possibly(false)
		require.NoError(t, err, row)
		assert.Equal(t, row.methods, answer.Method, row)
		assert.Equal(t, row.witness, answer.Witness, row)

		literal, err := detector(t, row.execution, row.predicate).Possibly(true)
		require.NoError(t, err, row)
		assert.Equal(t, "enumerate+labelling", literal.Method, row)
		assert.Equal(t, answer.Holds, literal.Holds, row)
	}
}

func TestInevitabilityIsDefiniteIfItsGoalIs(t *testing.T) {
	for execution, want := range map[string]bool{meeting: true, apart: false} {
		answer, err := detector(t, execution, "AF(AU(c.x == 0, a.x == 1 && b.x == 1))").Definitely(false)
		require.NoError(t, err)
		assert.Equal(t, want, answer.Holds)
		assert.Equal(t, "overlapping-intervals", answer.Method)
	}
}

func TestThePlanNamesEachOperatorOnce(t *testing.T) {
	answer, err := detector(t, meeting, "any(p: EP(p.x == 1)) && AU(a.x == 0, b.x == 1)").Possibly(false)
	require.NoError(t, err)
	assert.Equal(t, []string{
		"EP(p.x == 1) by local-scan: " + localScan.reason,
		"AU(a.x == 0, b.x == 1) by labelling (7 states of a, b): " + labelled.reason,
	}, answer.Plan[:2])
}

func TestOperatorsOnNoEvents(t *testing.T) {
	for source, want := range map[string]bool{
		"EX(true)": false, "AY(false)": true, "AF(initial && final)": true, "EU(true, a.x > b.x)": false,
	} {
		for _, enumerate := range []bool{false, true} {
			d := detector(t, "0 | 1", source)
			d.solver.literally = enumerate
			assert.True(t, d.factory.Condition().Is(want), source)
		}
	}
}

// wide has 41^8 states, which nothing can label.
var wide = strings.Repeat(counting(40)+" | ", 7) + counting(40)

func TestALatticeThatCannotFitLeavesItUndecided(t *testing.T) {
	x := sketch(t, wide)
	ctx := withMemory(t, 0)
	_, err := detectorIn(ctx, t, x, "a.x == 1 && EX(a.x == 5 && b.x == 1)").Possibly(false)
	assert.Equal(t, "memory limit reached (2 GiB) while building the lattice that EX(a.x == 5 && b.x == 1) reads, "+
		"which has 7984925229121 states since every event is a step", budget.Reason(ctx, err))

	_, err = detectorIn(withMemory(t, 1<<60), t, x, "a.x == 1 && EX(a.x == 5 && b.x == 1)").Possibly(false)
	assert.ErrorContains(t, err, "can be labelled")

	// The first or the last state of the guards may be a witness, and so may a state of another case.
	for source, want := range map[string][]int{
		"a.x == 1 && EX(b.x == 1)":                       {1, 0, 0, 0, 0, 0, 0, 0},
		"a.x == 1 && EY(b.x == 39)":                      {1, 40, 40, 40, 40, 40, 40, 40},
		"a.x == 1 && EY(b.x == 20) || a.x * b.x == 1521": {39, 39, 0, 0, 0, 0, 0, 0},
	} {
		answer, err := detectorIn(withMemory(t, 0), t, x, source).Possibly(false)
		require.NoError(t, err, source)
		assert.Equal(t, want, answer.Witness, source)
	}
}

func TestAWitnessNeedsOnlyItsOwnCase(t *testing.T) {
	const source = "AU(a.x < 30, sum(p: p.x) == 100) && c.x == 0 || b.x == 2 && EF(a.x + b.x == 3)"
	d := detectorIn(withMemory(t, 0), t, sketch(t, wide), source)
	answer, err := d.Possibly(false)
	require.NoError(t, err)
	reasons, err := d.Reasons([]int{0, 2, 0, 0, 0, 0, 0, 0})
	require.NoError(t, err)
	assert.True(t, answer.Holds)
	assert.Equal(t, "EF(a.x + b.x == 3): true, b to [0 3 0 0 0 0 0 0]", outline(reasons))
}

func TestEveryLimitGivesTheVerdictOrNone(t *testing.T) {
	x := sketch(t, "0 1 2 3 0 | 0 2 1 3 0 | 0 3 1 2 0")
	const source = "a.x == 1 && EY(AU(sum(p: p.x) < 5, a.x * b.x == 2)) && !EF(a.x + b.x + c.x == 9)"
	want, err := detectorIn(t.Context(), t, x, source).Possibly(true)
	require.NoError(t, err)
	decided := 0
	for limit := int64(1000); limit < 200_000; limit += 1000 {
		ctx := withMemory(t, limit)
		d := detectorIn(ctx, t, x, source)
		answer, err := d.Possibly(false)
		d.Close()
		require.Equal(t, limit, budget.Open(ctx).Free(), "all memory is given back")
		if err != nil {
			require.ErrorIs(t, err, budget.ErrMemory)
			continue
		}
		require.Equal(t, want.Holds, answer.Holds, limit)
		decided++
	}
	assert.Positive(t, decided)
}

func judgeOf(t *testing.T, x *trace.Execution, source string) *Judge {
	program, err := compile(t, x, source, value.KindBool)
	require.NoError(t, err)
	return NewJudge(program)
}

func TestAJudgeLabelsOnlyWhenItIsAskedOftenAndThatIsQuick(t *testing.T) {
	for execution, labels := range map[string]bool{counting(40) + " | " + counting(40): true, wide: false} {
		x := sketch(t, execution)
		j := judgeOf(t, x, "EX(a.x == 3)")
		cut := x.Order.Bottom()
		for cut[0] = range 40 {
			v, err := j.At(t.Context(), cut)
			require.NoError(t, err)
			require.Equal(t, cut[0] == 2 || cut[0] == 3, v.IsTrue())
			require.Equal(t, labels && cut[0] >= searchesBeforeLabelling, len(j.detector.solver.lattices) > 0, cut[0])
		}
	}
}

func TestAWaitIsExplainedByTheRunThatWasFound(t *testing.T) {
	for source, want := range map[string]string{
		"c.x == 1 && !AF(a.x == 1 && b.x == 1)":               "AF(a.x == 1 && b.x == 1): false, ac to [2 2 2]",
		"c.x == 1 && !AP(a.x == 1 && b.x == 1)":               "AP(a.x == 1 && b.x == 1): false, bbaca to [0 0 0]",
		"c.x == 1 && !AF(a.x == 1 && b.x == 1 || !done(c:1))": "AF(a.x == 1 && b.x == 1 || !done(c:1)): false, ac to [2 2 2]",
	} {
		program, err := compile(t, sketch(t, apart), source, value.KindBool)
		require.NoError(t, err)
		d := New(t.Context(), program)
		answer, err := d.Possibly(false)
		require.NoError(t, err)
		d.Close()
		j := NewJudge(program)
		j.Adopt(d)
		reasons, err := j.Reasons(t.Context(), answer.Witness)
		require.NoError(t, err)
		assert.Equal(t, want, outline(reasons))
		assert.Empty(t, d.solver.lattices, source)
		j.Forget()
		assert.Nil(t, j.detector)
	}
}

func TestALocalWaitIsExplainedWithoutVectorClocks(t *testing.T) {
	d := detector(t, meeting, "AF(a.x == 1) && !AF(c.x == 1)")
	reasons, err := d.Reasons([]int{0, 0, 2})
	require.NoError(t, err)
	assert.Equal(t, "AF(a.x == 1): true, a to [1 0 2]; AF(c.x == 1): false, abab to [2 2 2]", outline(reasons))
	assert.Nil(t, d.clocks)
}

func TestAJudgeOutlivesAContext(t *testing.T) {
	j := judgeOf(t, sketch(t, apart), "a.x == 1 && EU(b.x == 0, c.x == 1)")
	for range 2 {
		ctx, cancel := context.WithCancel(t.Context())
		v, err := j.At(ctx, []int{1, 0, 0})
		require.NoError(t, err)
		assert.True(t, v.IsTrue())
		cancel()
	}
	holds, err := j.HoldsIfDead(withMemory(t, 5000), []int{1, 0, 0}, 0)
	require.NoError(t, err)
	assert.False(t, holds)
	assert.EqualValues(t, 5000, j.detector.memory.Free(), "it is under the latest call's limit")

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = j.At(ended, []int{1, 1, 0})
	require.ErrorIs(t, err, context.Canceled)
	assert.Nil(t, j.detector, "what it had may be wrong now")
}

func TestAWrongLabellingIsCaughtByTheDefinitions(t *testing.T) {
	misled := func(wrongGoal func(f *normal.Factory) *normal.Node) *Detector {
		d := detector(t, meeting, "EU(a.x == 0, a.x == 1 && b.x == 1) && done(b:1)")
		formula := d.factory.Condition().Formulas()[0]
		formula.Hold, formula.Goal = d.factory.Truth(false), wrongGoal(d.factory)
		return d
	}
	tooLate := func(f *normal.Factory) *normal.Node { return f.And(f.Reached(0, 2), f.Not(f.Reached(1, 2))) }
	_, err := misled(tooLate).Possibly(false)
	require.ErrorIs(t, err, errUnsound)
	_, err = misled(tooLate).Stable(false)
	require.ErrorIs(t, err, errUnsound)
	_, err = misled(func(f *normal.Factory) *normal.Node { return f.Truth(false) }).Definitely(false)
	require.ErrorIs(t, err, errUnsound)
}

// outline spells reasons as "formula for names: value, path to state (inner)".
func outline(reasons []probe.Reason) string {
	var parts []string
	for _, r := range reasons {
		part := r.Formula
		for _, b := range r.Bindings {
			part += " for " + b.Value
		}
		part += fmt.Sprint(": ", r.Holds)
		if r.Path != nil {
			part += fmt.Sprintf(", %s to %v", spell(r.Path.Events), r.Path.To)
		}
		if r.Inner != nil {
			part += " (" + outline(r.Inner) + ")"
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, "; ")
}

func TestReasonsAreForTheOperatorsThatSettleTheValue(t *testing.T) {
	x := sketch(t, meeting+" | 0 2")
	for source, want := range map[string]string{
		"a.x == 1 || EF(b.x == 1)":          "",
		"a.x == 0 || EF(b.x == 1)":          "EF(b.x == 1): true, b to [1 1 0 0]",
		"EF(b.x == 1) && EP(b.x == 1)":      "EP(b.x == 1): false",
		"EF(b.x == 2) || EP(b.x == 1)":      "EF(b.x == 2): false; EP(b.x == 1): false",
		"all(p: p.x == 0 -> AF(p.x == 1))":  "AF(p.x == 1) for d: false, bcdabc to [2 2 2 1]",
		"count(p: EP(p.x == 1)) > 0":        "EP(p.x == 1) for a: true,  to [1 0 0 0]",
		"count(p: EP(p.x == 2)) > 0":        "EP(p.x == 2) for a: false; EP(p.x == 2) for b: false; EP(p.x == 2) for c: false",
		"all(p, q: EP(a.x == 1))":           "EP(a.x == 1): true,  to [1 0 0 0]",
		"any(m in transit: EX(b.x == m.n))": "EX(b.x == m.n) for m: true, b to [1 1 0 0]",
		"AG(!EY(EP(b.x == 1)))":             "AG(!EY(EP(b.x == 1))): false, b to [1 1 0 0] (EY(EP(b.x == 1)): true, a to [0 1 0 0])",
		"AU(EF(b.x == 1), EP(d.x == 2))": "AU(EF(b.x == 1), EP(d.x == 2)): false, bb to [1 2 0 0] " +
			"(EF(b.x == 1): false; EP(d.x == 2): false)",
		"EU(EF(b.x == 1), EP(d.x == 2))": "EU(EF(b.x == 1), EP(d.x == 2)): true, d to [1 0 0 1] (EP(d.x == 2): true,  to [1 0 0 1])",
	} {
		reasons, err := judgeOf(t, x, source).Reasons(t.Context(), []int{1, 0, 0, 0})
		require.NoError(t, err, source)
		assert.Equal(t, want, outline(reasons), source)
	}
}

// A question mostly reaches one state of an operator. This asks of them all, back and forth in
// time, which tries the searches, what is remembered of them, and the labelling that follows.
func TestEveryOperatorMatchesTheOracleInEveryState(t *testing.T) {
	t.Parallel()
	for seed := range 3 * *seeds {
		x, g := testlog.Random(t, seed, oracle.Shape{Processes: 4, Events: 12})
		generator, states := x.Generator(seed), x.Lattice()
		slices.SortFunc(states, func(a, b []int) int { return slices.Compare(a[1:], b[1:]) })
		for i := range 4 {
			name := oracle.Operators[(4*int(seed)+i+int(seed/4))%len(oracle.Operators)]
			operands := []oracle.Term{generator.Temporal(i / 2)}
			if strings.ContainsAny(name[1:], "US") {
				operands = append(operands, generator.Operand())
			}
			term := generator.Operator(name, operands...)
			program, err := compile(t, trace.Of(g), term.Text, value.KindBool)
			if err != nil {
				continue // It is ill typed.
			}
			j := NewJudge(program)
			for _, cut := range states {
				v, err := j.At(t.Context(), cut)
				require.NoError(t, err)
				require.Equal(t, term.Holds(cut), v.IsTrue(), "seed %d at %v: %s", seed, cut, term.Text)
			}
		}
	}
}

// On executions this small the definitions check every witness, so this tries what checks it on a large one.
func TestWhatIsAtHandGivesTheRightValue(t *testing.T) {
	t.Parallel()
	for seed := range 6 * *seeds {
		x, g := testlog.Random(t, seed, oracle.Shape{Processes: 3, Events: 9})
		term, states := x.Generator(seed).Temporal(2), x.Lattice()
		cut := states[int(seed)%len(states)]
		for source, want := range map[string]bool{term.Text: term.Holds(cut), term.Text + " == null": term.At(cut) == nil} {
			program, err := compile(t, trace.Of(g), source, value.KindBool)
			if err != nil {
				continue // It is ill typed.
			}
			ev := New(t.Context(), program).evaluatorFor([]*bind.Expr{program.Root}, bind.Env{}, cut)
			require.Equal(t, want, ev.Holds(cut), "seed %d at %v: %s", seed, cut, source)
		}
	}
	d := detector(t, apart, "count(p: AF(p.x == 1 && a.x == 1)) == 3")
	cut := []int{1, 1, 1}
	assert.True(t, d.evaluatorFor([]*bind.Expr{d.program.Root}, bind.Env{}, cut).Holds(cut))
}

// With no groups, every quantifier over messages is left to the plain evaluator or to message-flights.
func TestOperatorsInsideUnwrittenQuantifiersMatchTheOracle(t *testing.T) {
	t.Parallel()
	for seed := range 6 * *seeds {
		x, g := testlog.Random(t, seed, oracle.Shape{Processes: 3, Events: 10})
		term := x.Generator(seed).TemporalInTransit()
		program, err := compile(t, trace.Of(g), term.Text, value.KindBool)
		if err != nil {
			continue // It is ill typed.
		}
		d := detectorOf(t.Context(), program, "each in transit")
		answer, err := d.Possibly(false)
		require.NoError(t, err, "seed %d: %s", seed, term.Text)
		matching, _, _, err := d.Count(false)
		require.NoError(t, err)
		want := slices.DeleteFunc(x.Lattice(), func(cut []int) bool { return !term.Holds(cut) })
		require.Equal(t, len(want) > 0, answer.Holds, "seed %d: %s", seed, term.Text)
		require.EqualValues(t, len(want), matching.Int64(), "seed %d: %s", seed, term.Text)
	}
}
