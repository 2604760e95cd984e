package explain_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/internal/analysis/explain"
	"github.com/causal-debug/causal/internal/analysis/group"
	"github.com/causal-debug/causal/internal/dev/oracle"
	"github.com/causal-debug/causal/internal/dev/testlog"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/internal/model/trace"
)

// askKeys returns the answer to possibly in each key, or nil if the predicate is in error.
func askKeys(t *testing.T, log, source string) []group.Result[*group.Detail] {
	set, err := group.Of(testlog.Text(t, log), "key")
	if err != nil {
		return nil
	}
	keeper := group.Keeper[*group.Detail]{All: true, Keep: func(d *group.Detail) *group.Detail { return d }}
	results, _, _ := group.Judge(t.Context(), set, group.Question{Kind: group.Possibly, Source: source}, keeper)
	return results
}

func TestAKeysPathIsOneOfTheWholeRun(t *testing.T) {
	paths := 0
	for seed := range testlog.Seeds(150) {
		o := oracle.Random(seed, oracle.Shape{Processes: 3, Events: 12}).WithKeys()
		for _, result := range askKeys(t, o.Log(), o.Generator(seed).Temporal(1).Text) {
			for _, own := range result.Kept.Answer.Review.Reasons {
				_, r := explain.InWhole(trace.Of(result.Kept.Graph), own)
				if r.Path == nil {
					continue
				}
				from, to, end := r.At, r.Path.To, o.Lens
				if r.Path.Past {
					from, to, end = to, from, make([]int, len(end))
				}
				cut := slices.Clone(from)
				for _, e := range r.Path.Events {
					cut[e.P]++
					require.True(t, cut[e.P] == int(e.K) && o.Consistent(cut), "seed %d", seed)
				}
				require.Equal(t, to, cut, "seed %d", seed)
				if r.Path.Ending == probe.Exhausted {
					require.Equal(t, end, r.Path.To, "seed %d", seed)
				}
				paths++
			}
		}
	}
	require.Greater(t, uint64(paths), testlog.Seeds(150)/3, "too few formulas had a path")
}

func TestAPathAmongManyKeysSaysThatItIsAbridged(t *testing.T) {
	for keys, want := range map[int]string{3: "never holds:\n  a:2", 1025: "never holds:\n  (no events)\n  (only the events of this group"} {
		log := `{"process":"a","key":0,"waiting":true,"cs":false}` + "\n"
		for key := 1; key < keys; key++ {
			log += fmt.Sprintf(`{"process":"a","key":%d}`+"\n", key)
		}
		d := askKeys(t, log, "a.waiting && !AF(a.cs)")[0].Kept
		text := strings.Join(explain.Reasons(d.Predicate, d.Answer.Review.Reasons), "\n")
		assert.Contains(t, text, "to the end of the logs")
		assert.Contains(t, text, want)
		assert.Contains(t, explain.Run(trace.Of(d.Graph), nil), "only the events of this group")
	}
}
