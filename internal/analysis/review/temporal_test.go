package review_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/internal/analysis/review"
	"github.com/causal-debug/causal/internal/dev/testlog"
	"github.com/causal-debug/causal/predicate"
)

func TestAWitnessWithTemporalOperatorsHasReasonsOrSaysWhyNot(t *testing.T) {
	g := testlog.Example(t, "requests")
	p, err := predicate.Compile(g, "p2.waiting && EP(p1.cs)")
	require.NoError(t, err)
	final := g.Final()
	reviewed := review.Of(t.Context(), p, final)
	require.Len(t, reviewed.Reasons, 1)
	assert.Empty(t, reviewed.Unexplained)
	assert.Contains(t, reviewed.Silence, "--down p2")

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	reviewed = review.Of(ended, p, final)
	assert.Nil(t, reviewed.Reasons)
	require.Len(t, reviewed.Notes(), 1)
	assert.Contains(t, reviewed.Notes()[0], "the evidence for the temporal operators is left out: context canceled")
}
