package trace_test

import (
	"maps"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/dev/testlog"
	"github.com/causal-debug/causal/internal/model/split"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
)

func TestAssignedHasTheEventsThatChangeNothingToo(t *testing.T) {
	want := map[int]value.Value{1: value.Int(0), 2: value.Int(1), 3: value.Int(1), 300: value.Int(1), 301: value.Unknown, 302: value.Int(2)}
	v := &trace.Variable{Series: value.Constant(value.Int(0))}
	for _, k := range []int{1, 2, 3, 300, 301, 302} {
		v.Assign(k, want[k])
	}
	assert.Equal(t, []int32{0, 2, 301, 302}, v.At)
	assert.Equal(t, want, maps.Collect(v.Assigned()))
	for k := range v.Assigned() {
		if k == 2 {
			break
		}
	}
}

func TestAKeyIsShownInTheTermsOfTheWhole(t *testing.T) {
	whole := trace.Of(testlog.Text(t, `{"process":"a","time":1767607200}
		{"process":"a","key":1,"id":"e","time":1767607201}
		{"process":"a","send":"m","id":"f","time":1767607205}
		{"process":"b","receive":"m"}
		{"process":"b","key":1,"time":1767607206}
		{"process":"c","time":1767607209}`))
	parts, err := split.ByKey(whole, "key").Prepare(t.Context(), budget.Open(t.Context()), split.Needs{})
	require.NoError(t, err)
	x, err := parts.Make(0)
	require.NoError(t, err)

	assert.Equal(t, "b:2", x.Address(trace.At(1, 1)))
	assert.Equal(t, "a=3, b=2, c=0", x.FormatCut([]int{1, 1, 0}))
	assert.Equal(t, []int{1, 2, 0}, x.ShownCut([]int{0, 1, 0}), "an inconsistent cut gains no event of the key")
	for _, name := range []string{"e", "a:2"} {
		e, err := x.FindEvent(name)
		require.NoError(t, err)
		assert.Equal(t, trace.At(0, 1), e)
	}
	_, err = x.FindEvent("f")
	assert.ErrorContains(t, err, "outside this group")
	assert.Equal(t, []bool{false, true, false, true}, []bool{x.EndsLog(0), x.EndsLog(1), x.EndsLog(2), whole.EndsLog(0)})

	const start, second = 1767607200e9, 1e9
	first, last := x.Span()
	assert.Equal(t, [2]int64{start, start + 9*second}, [2]int64{first, last})
	assert.Equal(t, trace.WallClock{
		Earliest: []int64{trace.DistantPast, start + second, start + second},
		Latest:   []int64{start, start + second, trace.DistantFuture},
	}, x.WallClocks()[0])
}

func TestATraceNumbersItsOwnPartiesAndMarksTheEventsOfOthers(t *testing.T) {
	whole := trace.Of(testlog.Text(t, `{"process":"a","trace_id":"other"}
		{"process":"b","trace_id":"t","send":"m","to":["c","client"]}
		{"process":"b","trace_id":"t","send":"n","to":"client"}
		{"process":"b","trace_id":"t","send":"o"}
		{"process":"c","receive":"m"}
		{"process":"c","trace_id":"t"}`))
	parts, err := split.ByTrace(whole).Prepare(t.Context(), budget.Open(t.Context()), split.Needs{Everything: true})
	require.NoError(t, err)
	x, err := parts.Make(1)
	require.NoError(t, err)

	var addressees []int32
	for _, d := range x.Deliveries {
		addressees = append(addressees, d.To)
	}
	const c, client = 1, 2 // a takes no part, so b is 0
	assert.Equal(t, []int32{c, client, client, trace.Nobody}, addressees)
	assert.Equal(t, []bool{true, false}, []bool{x.Processes[c].IsOutside(1), x.Processes[c].IsOutside(2)})
}

func TestLoggedGivesWhatACrashOverrode(t *testing.T) {
	v := &trace.Variable{Series: value.Constant(value.Unknown)}
	v.Assign(1, value.Int(1))
	v.Assign(2, value.Unknown)
	assert.Equal(t, map[int]value.Value{1: value.Int(1), 2: value.Unknown}, maps.Collect(v.Logged()))
	v.AtCrashes = map[int]value.Value{2: value.Int(7)}
	assert.Equal(t, map[int]value.Value{1: value.Int(1), 2: value.Int(7)}, maps.Collect(v.Logged()))
}
