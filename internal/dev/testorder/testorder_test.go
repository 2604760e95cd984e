package testorder

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/causal-debug/causal/internal/model/poset"
)

// The answers for this order are worked out by hand: process 0 has two events, and its first is before the one of process 1.
func handMade() *Case {
	a1, a2, b1 := at(0, 1), at(0, 2), at(1, 1)
	return &Case{lens: []int{2, 1}, past: map[poset.Event]map[poset.Event]bool{
		a1: {a1: true}, a2: {a1: true, a2: true}, b1: {a1: true, b1: true},
	}}
}

func TestTheBruteForceAnswers(t *testing.T) {
	c := handMade()
	assert.Equal(t, []poset.Event{at(0, 1), at(0, 2), at(1, 1)}, c.Events())
	assert.True(t, c.AtOrBefore(at(0, 1), at(1, 1)))
	assert.False(t, c.AtOrBefore(at(1, 1), at(0, 1)))
	assert.Equal(t, []int{1, 1}, c.Vector(at(1, 1)))
	assert.Equal(t, "[[0 0] [0 1] [1 0] [1 1] [2 0] [2 1]]", fmt.Sprint(c.Cuts()))
	assert.Equal(t, "[[0 0] [1 0] [1 1] [2 0] [2 1]]", fmt.Sprint(c.Lattice()))
	assert.Equal(t, [][]poset.Event{{at(0, 1), at(0, 2), at(1, 1)}, {at(0, 1), at(1, 1), at(0, 2)}}, c.Runs([]int{0, 0}, []int{2, 1}))
}

func TestRandomOrdersAgreeWithTheirClosuresAndVary(t *testing.T) {
	withEdges, withTimeline := 0, 0
	for seed := range uint64(12) {
		c := Random(seed, 3, 20)
		assert.Equal(t, c.Edges, Random(seed, 3, 20).Edges, "a seed fixes its order")
		for _, e := range c.Events() {
			assert.Equal(t, fmt.Sprint(c.Vector(e)), fmt.Sprint(c.Order.Vector(e)), "seed %d", seed)
		}
		withEdges += min(len(c.Edges), 1)
		if len(c.Events()) < 20 {
			withTimeline++
		}
	}
	assert.Equal(t, 12, withEdges)
	assert.Equal(t, 4, withTimeline)
}

func TestOfRefusesACycle(t *testing.T) {
	assert.Equal(t, "[1 1]", fmt.Sprint(Of([]int{1, 1}, Edge(0, 1, 1, 1)).Vector(at(1, 1))))
	assert.Panics(t, func() { Of([]int{1, 1}, Edge(0, 1, 1, 1), Edge(1, 1, 0, 1)) })
}
