package episode_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/internal/analysis/episode"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/dev/oracle"
	"github.com/causal-debug/causal/internal/dev/testlog"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/predicate"
)

func TestTemporalEpisodesMatchTheOracle(t *testing.T) {
	t.Parallel()
	episodes, completed := 0, 0
	for seed := range *seeds / 2 {
		x := oracle.Random(seed, oracle.Shape{Processes: 3, Events: 14}).WithAllTimes()
		states := x.Lattice()
		// leastAbove is the first consistent cut that holds cut, since the lexical order extends inclusion.
		leastAbove := func(cut []int) []int {
			return states[slices.IndexFunc(states, func(state []int) bool { return oracle.Below(cut, state) })]
		}
		term := x.Generator(seed).Temporal(2)
		found := find(t, x, term.Text)
		if found == nil {
			continue
		}
		var got []oracle.Episode
		for _, e := range found.Episodes {
			span := inMilliseconds(e)
			got = append(got, span)
			require.Equal(t, leastAbove(x.CutAt(span.From)), found.CutAt(e.From), "seed %d", seed)
		}
		want := x.Episodes(func(cut []int) bool { return term.Holds(leastAbove(cut)) })
		require.Equal(t, want, got, "seed %d: %s", seed, term.Text)
		episodes += len(got)

		isNoted := strings.Contains(strings.Join(found.Remarks.Notes.Lines(), ""), "need a consistent state")
		isEarly := func(t int) bool { return !x.Consistent(x.CutAt(t)) }
		require.Equal(t, slices.ContainsFunc(slices.Collect(maps.Values(x.Standing)), isEarly), isNoted, "seed %d", seed)
		if isNoted {
			completed++
		}
	}
	assert.Greater(t, episodes, 50)
	assert.Greater(t, completed, 5)
}

func TestALabellingThatDoesNotFitGivesNoEpisodes(t *testing.T) {
	x := oracle.Random(1, oracle.Shape{Processes: 6, Events: 60}).WithAllTimes()
	p, err := predicate.Compile(testlog.Text(t, x.Log()), "AU(sum(p: p.x) != 3, count(p: p.b) == 2)")
	require.NoError(t, err)
	_, err = episode.Find(budget.Ensure(t.Context(), 20_000), probe.Of(p), 0)
	assert.ErrorIs(t, err, budget.ErrMemory)
}
