package textpage

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/internal/analysis/check"
	"github.com/causal-debug/causal/internal/analysis/group"
	"github.com/causal-debug/causal/internal/dev/testlog"
)

func TestGroups(t *testing.T) {
	pr := golden(t)
	pr.Open = func(in ...group.Selector) string { return fmt.Sprint("open ", in) }
	var log string
	for i, x := range []int{1, 2, 0, 2, 0, 2} {
		for key := range 5 {
			log += fmt.Sprintf(`{"process":"a","key":%d,"x":%d,"time":%d}`+"\n", key, x*key, 1767607200+5*i+key)
		}
	}
	set, err := group.Of(testlog.Text(t, log+`{"process":"a","key":4,"y":1,"time":1767607240}`), "key")
	require.NoError(t, err)
	for _, q := range []group.Question{
		{Kind: group.Possibly, Source: "x > 0"}, {Kind: group.Possibly, Source: "y > 1"},
		{Kind: group.Definitely, Source: "x > 0"}, {Kind: group.Range, Source: "x"}, {Kind: group.Range, Source: "x / 0"},
		{Kind: group.When, Source: "x == 8"}, {Kind: group.When, Source: "x == 9"},
	} {
		answer, err := group.Ask(t.Context(), set, q, pr.Keeper(q, q.Kind == group.Definitely))
		require.NoError(t, err)
		pr.Groups(answer)
		pr.Printf("----\n")
	}
	unreadable := []group.Result[GroupText]{{Status: group.Status{Group: "r", Reason: "two\nlines", Unreadable: true}}}
	answer, err := group.Summarise(group.ByRun, group.Question{Kind: group.Possibly, Source: "x"}, unreadable)
	require.NoError(t, err)
	pr.Groups(answer)

	properties, err := check.Parse("f", "never: x > 0\nnever: x > 9")
	require.NoError(t, err)
	grouped, err := check.RunEach[int](t.Context(), set, nil, properties, nil)
	require.NoError(t, err)
	pr.Suite(grouped.Results)
}
