package predicate_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/internal/dev/oracle"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/predicate"
)

// temporalShapes are smaller than the others, since a nested formula costs the oracle a lattice for each operator.
var temporalShapes = []oracle.Shape{{Processes: 3, Events: 11}, {Processes: 4, Events: 9}, {Processes: 3, Events: 8}}

func TestTemporalAnswersMatchTheOracle(t *testing.T) {
	t.Parallel()
	seen := outcomes{}
	for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
		e := newExecution(t, seed, temporalShapes[seed%3])
		generator := e.x.Generator(seed)
		for _, depth := range []int{1, 1, 2, 3} {
			term := generator.Temporal(depth)
			if p := e.compile(t, term.Text); p != nil {
				tr := e.newTrial(p, term.Holds)
				tr.askEverything(t, seen)
				tr.explainWitness(t)
			}
		}
		e.checkRange(t, generator.TemporalNumber(), predicate.Options{Enumerate: seed%5 == 0})
		e.checkEval(t, generator.Temporal(2))
	}
	t.Log(seen)
	if *seeds < usualSeeds {
		return
	}
	assert.Subset(t, slices.Collect(maps.Keys(seen)), []string{
		"possibly labelling true", "possibly labelling false", "definitely labelling true", "definitely labelling false",
		"possibly slice true", "possibly slice false", "possibly local-scan true", "possibly local-scan false",
		"possibly single-steps true", "possibly single-steps false", "possibly never-met true", "possibly monotone true",
		"stable labelling true", "stable labelling false",
	})
}

func TestEvalIsSafeForConcurrentUse(t *testing.T) {
	e := newExecution(t, 1, shapes[0])
	generator := e.x.Generator(1)
	term := generator.Operator("AU", generator.Operator("EX", generator.Operand()), generator.Operand())
	p := e.compile(t, term.Text)
	tr := e.newTrial(p, term.Holds)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			_, err := p.Possibly(t.Context(), predicate.Options{})
			assert.NoError(t, err)
			for i, cut := range e.lattice {
				holds, _, err := p.Eval(t.Context(), cut)
				assert.NoError(t, err)
				assert.Equal(t, tr.holds[i], holds)
			}
		})
	}
	group.Wait()
}

// explainWitness sees that the reasons for a witness can be found, and pass their own checks.
func (tr *trial) explainWitness(t *testing.T) {
	witness := tr.possibly(t, predicate.Options{}).Witness
	if temporal := probe.Of(tr.p).Temporal; witness != nil && temporal != nil {
		reasons, err := temporal.Reasons(t.Context(), witness)
		require.NoError(t, err, tr.about)
		for _, reason := range reasons {
			if reason.Path != nil {
				tr.statesOf(t, reason, tr.about)
			}
		}
	}
}

// A wait is the question that people ask most, and has a method of its own.
func TestWaitsMatchTheOracle(t *testing.T) {
	t.Parallel()
	seen := outcomes{}
	for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
		e := newExecution(t, seed, shapes[seed%3])
		generator := e.x.Generator(seed)
		for _, name := range []string{"AF", "AP"} {
			guard, goal := generator.Operand(), generator.Operand()
			inevitable := generator.Operator(name, goal)
			p := e.compile(t, guard.Text+" && !"+inevitable.Text)
			if p == nil {
				continue
			}
			tr := e.newTrial(p, func(cut []int) bool { return guard.Holds(cut) && !inevitable.Holds(cut) })
			result := tr.possibly(t, predicate.Options{})
			seen.add(name, result)
			if result.Witness != nil {
				reasons, err := probe.Of(p).Temporal.Reasons(t.Context(), result.Witness)
				require.NoError(t, err, tr.about)
				e.checkPath(t, reasons[0], []oracle.Term{goal}, tr.about)
			}
		}
	}
	t.Log(seen)
	if *seeds >= usualSeeds {
		want := []string{"AF last-wait true", "AF last-wait false", "AP last-wait true", "AP last-wait false"}
		assert.Subset(t, slices.Collect(maps.Keys(seen)), want)
	}
}

// Every operator's path is held against its definition, state by state.
func TestReasonsShowRealPaths(t *testing.T) {
	t.Parallel()
	endings := map[string]bool{}
	for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
		e := newExecution(t, seed, temporalShapes[seed%3])
		generator := e.x.Generator(seed)
		for i := range 4 {
			name := oracle.Operators[(4*int(seed)+i+int(seed/4))%len(oracle.Operators)]
			operands := []oracle.Term{generator.Temporal(i / 3)}
			if strings.ContainsAny(name[1:], "US") {
				operands = append(operands, generator.Operand())
			}
			term := generator.Operator(name, operands...)
			p := e.compile(t, term.Text)
			if p == nil {
				continue
			}
			if seed%6 == 0 { // The reasons then come from the labelling of the whole lattice.
				_, err := p.Possibly(t.Context(), predicate.Options{Enumerate: true})
				require.NoError(t, err)
			}
			for at := 0; at < len(e.lattice); at += max(1, (len(e.lattice)-1)/4) {
				about := fmt.Sprintf("seed %d at %v: %s", seed, e.lattice[at], term.Text)
				reasons, err := probe.Of(p).Temporal.Reasons(t.Context(), e.lattice[at])
				require.NoError(t, err, about)
				require.Len(t, reasons, 1, about)
				require.Equal(t, term.Holds(e.lattice[at]), reasons[0].Holds, about)
				e.checkPath(t, reasons[0], operands, about)
				if path := reasons[0].Path; path != nil {
					endings[fmt.Sprint(name, path.Ending)] = true
				}
			}
		}
	}
	if *seeds >= usualSeeds {
		assert.Len(t, endings, 24, "each operator settled, AF, AP, EG, EH, AU and AS exhausted, and the last two broken")
	}
}

func (e *execution) checkPath(t *testing.T, reason probe.Reason, operands []oracle.Term, about string) {
	every, tense := reason.Operator[0] == 'A', reason.Operator[1:]
	lasting := strings.ContainsAny(tense, "GH") || every && strings.ContainsAny(tense, "XY") // a false operand settles it
	if reason.Path == nil {
		require.Equal(t, every, reason.Holds, about)
		require.Equal(t, every, lasting, about)
		return
	}
	states := e.statesOf(t, reason, about)
	settles := func(cut []int) bool { return operands[len(operands)-1].Holds(cut) != lasting }
	goesOn := func(cut []int) bool { return len(operands) == 1 || operands[0].Holds(cut) }
	last := states[len(states)-1]
	require.Equal(t, reason.Path.Ending == probe.Settled, reason.Holds != lasting, about)
	require.Equal(t, reason.Path.Ending == probe.Settled, settles(last), about)
	if strings.ContainsAny(tense, "XY") {
		require.Len(t, states, 2, about)
		return
	}
	// Going back, a path may end with events that change nothing, so a few of its last states may be alike.
	if first := slices.IndexFunc(states, func(cut []int) bool { return settles(cut) || !goesOn(cut) }); first >= 0 {
		require.Equal(t, settles(last), settles(states[first]), about)
		require.NotEqual(t, probe.Exhausted, reason.Path.Ending, about)
	} else {
		require.Equal(t, probe.Exhausted, reason.Path.Ending, about)
		require.Empty(t, e.x.Steps(last, reason.Path.Past), about)
	}
}

// statesOf returns the states of a reason's path, beginning with its own.
func (e *execution) statesOf(t *testing.T, reason probe.Reason, about string) [][]int {
	path := reason.Path
	require.Equal(t, oracle.IsPast(reason.Operator), path.Past, about)
	from, to := reason.At, path.To
	if path.Past {
		from, to = to, from
	}
	states := [][]int{from}
	for _, event := range path.Events {
		cut := slices.Clone(states[len(states)-1])
		cut[event.P]++
		require.EqualValues(t, event.K, cut[event.P], about)
		require.True(t, e.x.Consistent(cut), about)
		states = append(states, cut)
	}
	require.Equal(t, to, states[len(states)-1], about)
	if path.Past {
		slices.Reverse(states)
	}
	return states
}
