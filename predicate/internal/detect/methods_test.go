package detect

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/predicate/internal/normal"
)

// possiblyRows give the method that must answer, and its witness or nil. See sketch for
// the executions. oracle_test.go also asks each predicate of random executions.
var possiblyRows = []struct {
	method, execution, predicate string
	witness                      []int
}{
	{"value-bounds", "0 1 | 0 2", "a.x + b.x <= 3", []int{0, 0}},
	{"value-bounds", "0 1 | 0 2", "a.x + b.x > 3", nil},

	{"conjunctive", "0 1 0 1 | 0 1 0 1", "a.x == 1 && b.x == 1", []int{1, 1}},
	{"conjunctive", "0 1 0>m 1 | 0 1<m", "a.x == 1 && b.x == 1", []int{3, 1}},
	{"conjunctive", "0 1 0>m | 0 1<m", "a.x == 1 && b.x == 1", nil},
	{"conjunctive", "0 1>m | 0 0 0<m", "a.x == 1 && count(transit) == 0", []int{1, 2}},
	{"conjunctive", "0 0<m 1>lost | 0 0>m", "a.x == 1 && count(transit) == 0", nil},

	// The goal holds at once in each of these, so no other method has a part.
	{"slice", "0 2 0 | 0 2 0", "a.x == 2 && b.x == 2 && EF(a.x * b.x == 4)", []int{1, 1}},
	{"slice", "0 2 0 | 0 2 0", "a.x == 2 && b.x == 2 && EP(a.x * b.x == 4)", []int{1, 1}},
	{"slice", "0 2 0 | 0 2 0", "final && AF(a.x * b.x == 4)", nil},

	// The guards hold nowhere, so no method of definitely has a part. temporal_test.go has more.
	{"last-wait", "0 1>m 0>n | 0 2<m 3<n | 0 1", "a.x == 1 && b.x == 3 && !AF(a.x * b.x == 2)", nil},

	{"sliding-window", "0 3 0 | 0 1 2", "a.x + b.x > 3", []int{1, 2}},
	{"sliding-window", "0 3 0>m | 0 1 2<m", "a.x + b.x >= 4", []int{1, 1}},
	{"sliding-window", "0 3 0>m | 0 1 3<m", "a.x + b.x > 4", nil},
	{"sliding-window", "0 3 5 | 1 4 3", "a.x == b.x", []int{1, 2}},
	{"sliding-window", "0 3<m 5 | 1 3 4>m", "a.x == b.x", nil},
	{"sliding-window", "0 3 2 | 0 1 3", "a.x != 3 && b.x != 3 && a.x + b.x > 2", []int{2, 1}},
	{"sliding-window", "0 1 | 1 4 0", "|a.x - b.x| > 2", []int{0, 1}},

	{"minimum-cut", "0 2 0 | 0 2 0 | 0 2 0", "sum(p: p.x) > 3", []int{1, 1, 1}},
	{"minimum-cut", "0 2 0>m | 0 2<m 0>n | 0 2<n", "sum(p: p.x) > 3", nil},
	{"minimum-cut", "0 3 1 | 0 2 0 | 0 2 0", "a.x < 3 && sum(p: p.x) > 3", []int{2, 1, 1}},
	{"minimum-cut", "0 2>m | 2 1 0<m", "count(transit) == 0 && a.x + b.x > 2", nil},
	{"minimum-cut", "0 1>m 1>n | 0 0<m | 0 0<n", "count(transit) > 0", []int{2, 0, 0}},
	{"minimum-cut", "0 1 2 | 0 1 | 0 1", "sum(p: p.x) == 2", []int{1, 1, 0}},
	{"minimum-cut", "1 0 | 1 0 | 1 0 2", "sum(p: p.x) == 1", []int{1, 1, 0}},
	{"minimum-cut", "0 2 0>m | 0 2<m 0>n | 0 2<n", "sum(p: p.x) == 4", nil},

	{"wait-for-cycle", `null "b" null | null "c" | null "a"`, "cycle(x)", []int{1, 1, 1}},
	{"wait-for-cycle", `null "b" null>m | null "c" | null "a"<m`, "cycle(x)", nil},
	{"wait-for-cycle", `null "b" | null ["c","a"] | null null`, "cycle(x) && done(c:1)", []int{1, 1, 1}},
	{"wait-for-cycle", `null "b" null>m | null "a" | null null<m`, "cycle(x) && done(c:1)", nil},

	{"message-flights", "0 5>m | 9 4 0<m", "any(each in transit: each.n > b.x)", []int{1, 1}},
	{"message-flights", "0 5>m | 9 5 0<m", "any(each in transit: each.n > b.x)", nil},
	{"message-flights", "0 5>m 7>lost | 9 4 6<m", "any(each in transit: each.n > 5 && each.n > b.x)", []int{2, 1}},

	{"branch-and-bound", "1 2 3 | 1 2 3", "a.x * b.x == 6", []int{1, 2}},
	{"branch-and-bound", "1 2 3 | 1 2 3", "a.x * b.x == 5", nil},
	{"branch-and-bound", "1 2 3 | 1 2 3 | 0 1", "a.x * b.x % 4 == c.x + 2", []int{0, 1, 0}},
	// The sum steps over the bound, so minimum-cut declines.
	{"branch-and-bound", "0 4 | 0 2 | 0 1", "sum(p: p.x) == 3", []int{0, 1, 1}},
	{"branch-and-bound", "0 4 | 0 4 | 0 1", "sum(p: p.x) == 3", nil},
}

// definitelyRows give the method that must answer, and its avoiding run or "".
var definitelyRows = []struct{ method, execution, predicate, run string }{
	{"end-state", "1 0 | 1 0", "a.x * b.x == 1", ""},
	{"end-state", "0 1 | 0 1", "a.x * b.x == 1", ""},
	{"value-bounds", "0 1 2 | 0 2", "a.x + b.x > 4", "aba"},
	{"local-state", "0 1 0 | 0 2 0", "a.x == 1 || a.x * b.x == 2", ""},

	{"overlapping-intervals", "0 1 0 | 0 1 0", "a.x == 1 && b.x == 1", "bbaa"},
	{"overlapping-intervals", "0 1>m 0<n | 0 1>n 0<m", "a.x == 1 && b.x == 1", ""},
	{"overlapping-intervals", "0 1>m 0 | 0 1 0<m", "a.x == 1 && b.x == 1", "aabb"},
	{"overlapping-intervals", "0 1 0<n | 0 1>n 0", "all(p: p.x == 1)", "bbaa"},
	{"overlapping-intervals", "0 1>m 0<n | 0 1>n 0<m | 0 1 0", "a.x == 1 && b.x == 1 || b.x * c.x > a.x", ""},

	{"lamport-run", "0 1 0 | 0 0 2 0", "a.x * b.x == 2", "ababb"},

	{"row-reachability", "0 1 0 | 0 2 0", "a.x * b.x == 2", "aabb"},
	{"row-reachability", "0 1>m 0<n | 0 2>n 0<m", "a.x * b.x == 2", ""},
	{"row-reachability", "0 1 2 | 0 1 2", "a.x + b.x == 2", ""},

	{"run-search", "0 1 0 | 0 1 0 | 0 1 0", "sum(p: p.x) > 1", "aabbcc"},
	{"run-search", "0 1 2 | 0 1 2 | 0 1 2", "sum(p: p.x) == 3", ""},
	{"run-search", "0 1 0 | 0 1 0 | 0 1 0", "a.x == 1 && b.x == 1 || b.x == 1 && c.x == 1", "aabbcc"},
	{"run-search", "0 1>m 0<n | 0 2>n 0<m | 0 1", "a.x * b.x > c.x", ""},
}

func TestEachMethodOfPossibly(t *testing.T) {
	for _, row := range possiblyRows {
		answer, err := detector(t, row.execution, row.predicate).Possibly(false)
		require.NoError(t, err, row)
		assert.Equal(t, row.method, answer.Method, row)
		assert.Equal(t, row.witness, answer.Witness, row)
		assert.Equal(t, row.witness != nil, answer.Holds, row)
	}
}

func TestEachMethodOfDefinitely(t *testing.T) {
	for _, row := range definitelyRows {
		answer, err := detector(t, row.execution, row.predicate).Definitely(false)
		require.NoError(t, err, row)
		assert.Equal(t, row.method, answer.Method, row)
		assert.Equal(t, row.run, spell(answer.Run), row)
		assert.Equal(t, row.run == "", answer.Holds, row)
	}
}

func TestEveryMethodHasRows(t *testing.T) {
	var possibly, definitely []string
	for _, row := range possiblyRows {
		possibly = append(possibly, row.method)
	}
	for _, row := range definitelyRows {
		definitely = append(definitely, row.method)
	}
	for _, method := range possiblyMethods {
		assert.Contains(t, possibly, method.name, "add rows to possiblyRows")
	}
	for _, method := range definitelyMethods {
		assert.Contains(t, definitely, method.name, "add rows to definitelyRows")
	}
}

// tryFirst puts a method at the head of the table, until the test ends.
func tryFirst(t *testing.T, find func(*Detector, *budget.Account, *task) ([]int, error)) {
	usual := possiblyMethods
	t.Cleanup(func() { possiblyMethods = usual })
	method := &possiblyMethod{
		label:      label{name: "new", reason: "it is under test"},
		mayDecline: true,
		match:      func(conjunction) (*normal.Node, bool) { return nil, true },
		find:       find,
	}
	possiblyMethods = slices.Concat([]*possiblyMethod{method}, usual)
}

func TestANewMethodAnswersDeclinesOrIsCaughtOut(t *testing.T) {
	ask := func(cut []int, err error) (Answer, error) {
		tryFirst(t, func(*Detector, *budget.Account, *task) ([]int, error) { return cut, err })
		return detector(t, "0 1 1 | 0 1", "a.x == 1 && b.x == 1").Possibly(false)
	}
	answer, err := ask(nil, errDeclined)
	require.NoError(t, err)
	assert.Equal(t, "conjunctive", answer.Method)
	assert.Equal(t, []int{1, 1}, answer.Witness)

	answer, err = ask([]int{2, 1}, nil)
	require.NoError(t, err)
	plan := []string{"new over a, b (2 of 3 events can change it): it is under test"}
	assert.Equal(t, Answer{Holds: true, Method: "new", Plan: plan, Witness: []int{2, 1}}, answer)

	_, err = ask([]int{2, 0}, nil)
	assert.ErrorIs(t, err, errUnsound)
}

func TestACaseThatRunsOutOfMemoryLeavesTheOthersToBeTried(t *testing.T) {
	for _, row := range []struct {
		second  []int
		wantErr error
	}{{[]int{1, 1}, nil}, {nil, budget.ErrMemory}} {
		calls := 0
		tryFirst(t, func(*Detector, *budget.Account, *task) ([]int, error) {
			calls++
			if calls == 1 {
				return nil, budget.ErrMemory
			}
			return row.second, nil
		})
		answer, err := detector(t, "0 1 | 0 1", "a.x == 1 || b.x == 1").Possibly(false)
		assert.ErrorIs(t, err, row.wantErr)
		assert.Equal(t, row.second, answer.Witness)
	}
}
