package labelling

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/cuts/walk"
	"github.com/causal-debug/causal/internal/dev/oracle"
	"github.com/causal-debug/causal/internal/dev/testlog"
	"github.com/causal-debug/causal/internal/model/poset"
	"github.com/causal-debug/causal/internal/model/trace"
)

var rules = map[string]Rule{
	"EU": {}, "AU": {Every: true}, "EX": {OneStep: true},
	"ES": {Past: true}, "AS": {Every: true, Past: true}, "EY": {OneStep: true, Past: true},
}

func build(ctx context.Context, t *testing.T, order *poset.Order, axes []walk.Axis, limit int64) (*Lattice, error) {
	s, err := walk.New(t.Context(), budget.Open(t.Context()), order, axes)
	require.NoError(t, err)
	return New(&budget.Poll{Ctx: ctx}, budget.Open(budget.Ensure(ctx, limit)), s)
}

// someEvents keeps about two events in three, of all processes but perhaps the last.
func someEvents(rng *rand.Rand, order *poset.Order) []walk.Axis {
	axes := walk.WholeAxes(order)
	for a, axis := range axes {
		axes[a].Kept = slices.DeleteFunc(slices.Clone(axis.Kept), func(k int32) bool { return k > 0 && rng.IntN(3) == 0 })
	}
	return axes[:max(1, len(axes)-rng.IntN(2))]
}

// randomSet holds about so many states in eight. It also returns the set as a condition on cuts.
func randomSet(t *testing.T, rng *rand.Rand, l *Lattice, eighths int) (Set, oracle.Condition) {
	set, err := l.NewSet(budget.Open(t.Context()))
	require.NoError(t, err)
	for state := range int32(l.States) {
		if rng.IntN(8) < eighths {
			set.Add(state)
		}
	}
	return set, (&Table{lattice: l, marks: set}).Holds
}

func TestEveryRuleMatchesTheOracle(t *testing.T) {
	for seed := range uint64(60) {
		x, g := testlog.Random(t, seed, oracle.Shape{Processes: 4, Events: 12})
		rng, order, cuts := rand.New(rand.NewPCG(seed, 3)), trace.Of(g).Order, x.Lattice()
		whole, err := build(t.Context(), t, order, walk.WholeAxes(order), 0)
		require.NoError(t, err)
		require.Equal(t, len(cuts), whole.States)
		for want, cut := range cuts {
			state, ok := whole.number(cut)
			require.True(t, ok)
			require.EqualValues(t, want, state)
		}
		axes := someEvents(rng, order)
		projected, err := build(t.Context(), t, order, axes, 0)
		require.NoError(t, err)
		for _, name := range []string{"EU", "AU", "EX", "ES", "AS", "EY"} {
			lattices := []*Lattice{whole, projected, Chain(axes[0])}
			if rules[name].OneStep {
				lattices = lattices[:1]
			}
			for _, l := range lattices {
				hold, holdsAt := randomSet(t, rng, l, 6)
				goal, goalAt := randomSet(t, rng, l, 2)
				if seed%3 == 0 {
					hold, holdsAt = nil, func([]int) bool { return true }
				}
				table, err := l.Label(&budget.Poll{Ctx: t.Context()}, budget.Open(t.Context()), rules[name], hold, goal)
				require.NoError(t, err)
				want := x.Apply(name, holdsAt, goalAt)
				wrong := slices.IndexFunc(cuts, func(cut []int) bool { return table.Holds(cut) != want(cut) })
				require.Equal(t, -1, wrong, "seed %d: %s", seed, name)
			}
		}
	}
}

func TestAnInconsistentCutIsNoState(t *testing.T) {
	order, _ := poset.New([]int{1, 1, 1}, []poset.Edge{{From: poset.Event{P: 0, K: 1}, To: poset.Event{P: 1, K: 1}}})
	l, err := build(t.Context(), t, order, walk.WholeAxes(order), 0)
	require.NoError(t, err)
	_, everywhere := randomSet(t, rand.New(rand.NewPCG(1, 1)), l, 8)
	assert.True(t, everywhere([]int{1, 1, 0}))
	assert.False(t, everywhere([]int{0, 1, 0}))
}

func TestALatticeKnowsItsAxes(t *testing.T) {
	l := Chain(walk.Axis{Process: 1, Kept: []int32{0, 2}})
	assert.True(t, l.Has([]walk.Axis{{Process: 1, Kept: []int32{0, 2}}}))
	assert.False(t, l.Has([]walk.Axis{{Process: 0, Kept: []int32{0, 2}}}))
	assert.False(t, l.Has([]walk.Axis{{Process: 1, Kept: []int32{0, 1}}}))
}

func TestLimitsStopTheWork(t *testing.T) {
	order, _ := poset.New([]int{15, 15, 15}, nil)
	axes := walk.WholeAxes(order)
	const nodes = 1 + 16 + 16*16
	_, err := build(t.Context(), t, order, axes, nodes*nodeBytes-1)
	require.ErrorIs(t, err, budget.ErrMemory)
	l, err := build(t.Context(), t, order, axes, nodes*nodeBytes)
	require.NoError(t, err)
	assert.EqualValues(t, 400*nodeBytes+2*4000/8, LeastBytes(&walk.Space{Top: []int32{399, 9}}, 4000))

	goal, _ := randomSet(t, rand.New(rand.NewPCG(1, 1)), l, 1)
	_, err = l.Label(&budget.Poll{Ctx: t.Context()}, budget.Open(budget.Ensure(t.Context(), 4096/8)), Rule{}, nil, goal)
	require.ErrorIs(t, err, budget.ErrMemory)

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = build(ended, t, order, axes, 0)
	require.ErrorIs(t, err, context.Canceled)
	_, err = l.Label(&budget.Poll{Ctx: ended}, budget.Open(ended), Rule{}, nil, goal)
	require.ErrorIs(t, err, context.Canceled)

	order, _ = poset.New([]int{1 << 16, 1 << 15}, nil)
	_, err = build(t.Context(), t, order, walk.WholeAxes(order), 0)
	require.ErrorIs(t, err, ErrTooLarge)
}
