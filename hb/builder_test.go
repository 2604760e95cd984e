package hb_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/model/trace"
)

func TestEveryFieldOfAStepReachesTheGraph(t *testing.T) {
	var b hb.Builder
	b.Init("p", map[string]any{"x": 1})
	b.Add("p", hb.Step{
		ID:      "ask",
		Label:   "asking",
		Send:    []string{"m"},
		To:      []string{"q", "r"},
		Payload: map[string]any{"amount": 5, "by": map[string]string{"name": "p"}},
		State:   map[string]any{"x": 2},
	})
	b.Add("q", hb.Step{Receive: []string{"m"}, From: "p"})
	b.Add("r", hb.Step{Receive: []string{"other"}, From: "outsider"})
	g, err := b.Build()
	require.NoError(t, err)

	x := trace.Of(g)
	assert.Equal(t, `[{amount 5} {by.name "p"}]`, fmt.Sprint(x.Messages[0].Payload))
	assert.Equal(t, "{[0 1] [1 2]}", fmt.Sprint(x.Processes[0].Variable("x").Series))
	assert.Equal(t, "asking", x.Processes[0].Label(1))
	ask, err := g.Event("ask")
	require.NoError(t, err)
	report, err := g.CheckCut(hb.Cut{1, 0, 0})
	require.NoError(t, err)
	assert.Equal(t, []hb.Message{
		{ID: "m", From: "p", To: "q", Send: ask, Receive: hb.Event{Process: 1, Index: 1}},
		{ID: "m", From: "p", To: "r", Send: ask},
	}, report.InTransit)
	require.Len(t, g.Warnings(), 1)
	assert.Contains(t, g.Warnings()[0], "outsider")
}

// nested returns 1 inside so many slices.
func nested(depth int) any {
	if depth == 0 {
		return 1
	}
	return []any{nested(depth - 1)}
}

func TestGoValuesBecomeExactValues(t *testing.T) {
	for want, item := range map[string]any{
		"true":                             true,
		`"7"`:                              "7",
		"-8":                               int8(-8),
		"18446744073709551615":             uint64(math.MaxUint64),
		"0.1":                              0.1,
		"0.3":                              float32(0.3),
		"1/3":                              big.NewRat(1, 3),
		"9":                                big.NewInt(9),
		"1500":                             json.Number("1.5e3"),
		`[null, null, {"a": [1], "b": 2}]`: []any{nil, (*big.Int)(nil), map[string]any{"b": 2, "a": []int{1}}},
		strings.Repeat("[", 100) + "1" + strings.Repeat("]", 100): nested(100),
	} {
		var b hb.Builder
		b.Add("p", hb.Step{State: map[string]any{"x": item}})
		g, err := b.Build()
		require.NoError(t, err, want)
		assert.Equal(t, want, trace.Of(g).Processes[0].Variable("x").Get(1).String())
	}
}

func TestBuildingEmptiesTheBuilder(t *testing.T) {
	var b hb.Builder
	b.Add("", hb.Step{ID: "e"})
	_, err := b.Build()
	require.ErrorContains(t, err, "a process has no name")
	b.Add("p10", hb.Step{ID: "e"})
	b.Add("p2", hb.Step{})
	b.Add("p2", hb.Step{})
	g, err := b.Build()
	require.NoError(t, err)
	assert.Equal(t, []string{"p2", "p10"}, g.Processes())
	assert.Equal(t, hb.Cut{2, 1}, g.Final())
}

func TestBuilderRefusesWhatIsNoExecution(t *testing.T) {
	endless := map[string]any{}
	endless["x"] = endless
	for want, steps := range map[string][]hb.Step{
		"no process": nil,
		`p:1 receives message "m", but no step sends it`: {{Receive: []string{"m"}}},
		`no step of "p" sends it`:                        {{Receive: []string{"m"}, From: "p"}},
		"both a crash and a start":                       {{Crash: true, Start: true}},
		"in the year 2262":                               {{Time: time.Date(2262, 1, 1, 0, 0, 0, 0, time.UTC)}},
		"in the year 1677":                               {{Time: time.Date(1677, 12, 1, 0, 0, 0, 0, time.UTC)}},
		"two steps":                                      {{ID: "e"}, {}, {}, {ID: "e"}},
		"causal cycle":                                   {{Receive: []string{"m"}}, {Send: []string{"m"}}},
		"cannot be a value":                              {{State: map[string]any{"x": struct{}{}}}},
		"nests more than 100":                            {{State: map[string]any{"x": nested(101)}}},
		"100 deep":                                       {{Payload: endless}},
		"a map[int]int cannot":                           {{State: map[string]any{"x": map[int]int{}}}},
		`"x"`:                                            {{State: map[string]any{"x": math.NaN()}}},
	} {
		var b hb.Builder
		for _, step := range steps {
			b.Add("p", step)
		}
		_, err := b.Build()
		var fault *hb.Error
		require.ErrorAs(t, err, &fault, want)
		assert.ErrorContains(t, fault, want)
	}
}

func TestWhatIsNotOfTheGraphHasNoTimeOrOrder(t *testing.T) {
	var b hb.Builder
	b.Add("p", hb.Step{State: map[string]any{"unset": (*big.Rat)(nil), "large": big.NewInt(7)}})
	g, err := b.Build()
	require.NoError(t, err)
	for _, e := range []hb.Event{{}, {Process: 0, Index: 2}, {Process: 1, Index: 1}, {Process: -1, Index: 1}} {
		relation, _ := g.Order(e, hb.Event{Index: 1})
		assert.Zero(t, relation)
		assert.Zero(t, g.Lamport(e))
		assert.Nil(t, g.Vector(e))
		assert.Equal(t, "no event", g.Describe(e))
	}
	assert.Equal(t, "no cut", g.FormatCut(hb.Cut{1, 1}))
	_, err = g.CheckCut(hb.Cut{2})
	assert.ErrorAs(t, err, new(*hb.Error))
	_, err = g.ParseCut("q=1")
	assert.ErrorAs(t, err, new(*hb.Error))
	_, err = g.Event("q:1")
	assert.ErrorAs(t, err, new(*hb.Error))
	assert.Equal(t, "p:1", g.Describe(hb.Event{Index: 1}))
	assert.Equal(t, "[Relation(0) before after concurrent same Relation(5)]", fmt.Sprint([]hb.Relation{0, 1, 2, 3, 4, 5}))
}
