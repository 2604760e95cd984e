package detect

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestHowAConditionIsSplit(t *testing.T) {
	x := sketch(t, "0 1 2 3 | 0 1 2 3 | 0 1 2 3")
	for source, want := range map[string]string{
		"a.x == 1 || b.x == 1":                     "conjunctive conjunctive",
		"a.x != b.x":                               "sliding-window sliding-window",
		"a.x == 1 && (b.x == 1 || c.x == 1)":       "conjunctive conjunctive",
		"a.x == 1 && (b.x == 1 || b.x + c.x > 3)":  "conjunctive minimum-cut",
		"a.x == 1 && (b.x == 1 || b.x * c.x == 2)": "branch-and-bound",
		"a.x > b.x && b.x > c.x":                   "branch-and-bound",
		"a.x * b.x == 2 || a.x + b.x + c.x > 4":    "minimum-cut branch-and-bound",
		"a.x != b.x && (a.x == 1 || b.x + 1 == 3)": "sliding-window sliding-window sliding-window sliding-window",
	} {
		d := detectorIn(t.Context(), t, x, source)
		var names []string
		for _, task := range d.planPossibly(d.factory.Condition()) {
			names = append(names, task.method.name)
		}
		assert.Equal(t, want, strings.Join(names, " "), source)
	}
}

func TestDistributingStopsAtItsLimit(t *testing.T) {
	d := detector(t, "0 1 | 0 1 | 0 1 | 0 1", "(a.x == 1 || b.x == 1) && (c.x == 1 || d.x == 1)")
	for limit, want := range []int{0, 0, 0, 0, 4, 4} {
		tasks, ok := d.distribute(nil, d.factory.Condition(), limit)
		assert.Len(t, tasks, want, limit)
		assert.Equal(t, want > 0, ok, limit)
	}
}

func TestPlansInWords(t *testing.T) {
	x := sketch(t, strings.Repeat("0 0 1 | ", 9)+"0 1 2 3")
	one := func(name string) string { return "conjunctive over " + name + " (1 of 21 events can change it)" }
	for _, row := range []struct {
		predicate, method string
		plan              []string
	}{
		{"a.x > 5", "value-bounds", []string{"value-bounds: " + valueBounds.reason}},
		{"a.x == 1", "conjunctive", []string{one("a") + ": " + conjunctive.reason}},
		{"a.x == 1 || b.x == 1", "conjunctive", []string{
			"split into 2 cases; it is possible if one of them is", one("a") + ": " + conjunctive.reason, one("b"),
		}},
		{"any(p: p.x == 1) || a.x * j.x == 2", "branch-and-bound+conjunctive", []string{
			"split into 11 cases; it is possible if one of them is",
			one("a") + ": " + conjunctive.reason, one("b"), one("c"), one("d"), one("e"), one("f"), one("g"), one("h"),
			"branch-and-bound over a, j (4 of 21 events can change it): " + branchAndBound.reason,
			"and 2 more like these",
		}},
	} {
		answer, err := detectorIn(t.Context(), t, x, row.predicate).Possibly(false)
		require.NoError(t, err)
		assert.Equal(t, row.method, answer.Method, row.predicate)
		assert.Equal(t, row.plan, answer.Plan, row.predicate)
	}
}

func TestEnumerationAnswersEveryQuestion(t *testing.T) {
	d := detector(t, "0 1 0 | 0 1 0", "a.x != b.x")
	plan := []string{"enumerate: " + enumeration.reason}
	answer, err := d.Possibly(true)
	require.NoError(t, err)
	assert.Equal(t, Answer{Holds: true, Method: "enumerate", Plan: plan, Witness: []int{0, 1}}, answer)

	answer, err = d.Definitely(true)
	require.NoError(t, err)
	assert.Equal(t, Answer{Holds: true, Method: "enumerate", Plan: plan}, answer)

	answer, err = d.Stable(true)
	require.NoError(t, err)
	assert.Equal(t, []string{"enumerate over a, b (4 of 4 events can change it): " + lapseWalk.reason}, answer.Plan)
	assert.Equal(t, []int{0, 1}, answer.Witness)
	assert.Equal(t, "a", spell(answer.Run))
}
