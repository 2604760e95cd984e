package workload_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/dev/bench/workload"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/predicate"
)

func TestOnlyTheBugBreaksTheInvariants(t *testing.T) {
	for name, shape := range map[string]workload.Shape{
		"3x400":         {Processes: 3, Events: 400, Seed: 1},
		"3x400bugtimed": {Processes: 3, Events: 400, Seed: 1, Bug: true, Timed: true},
	} {
		assert.Equal(t, name, shape.Name())
		assert.Equal(t, shape.Logs(), shape.Logs(), "a seed fixes its logs")
		folder := t.TempDir()
		require.NoError(t, shape.Write(folder))
		g, err := ingest.Load(t.Context(), []string{folder}, ingest.Options{Strict: true})
		require.NoError(t, err)
		assert.EqualValues(t, []int{400, 400, 400}, g.Final())
		assert.Equal(t, shape.Timed, trace.Of(g).HasTimes())

		for _, broken := range []string{"count(p: p.cs) > 1", "sum(p: p.balance) + sum(m in transit: m.amount) != 3000"} {
			p, err := predicate.Compile(g, broken)
			require.NoError(t, err)
			result, err := p.Possibly(t.Context(), predicate.Options{})
			require.NoError(t, err)
			assert.Equal(t, shape.Bug, result.Verdict == predicate.True, "%s in %s", broken, name)
		}
	}
}
