package hb_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/ingest"
)

type fields = map[string]any

func read(t *testing.T, log string) *hb.Graph {
	g, err := ingest.Load(t.Context(), []string{"-"}, ingest.Options{Stdin: strings.NewReader(log)})
	require.NoError(t, err)
	return g
}

func steps(g *hb.Graph) (all []hb.Step) {
	for e := range g.Events() {
		all = append(all, g.Step(e))
	}
	return all
}

func TestAGraphListsWhatWasLogged(t *testing.T) {
	g := read(t, `{"process":"a","init":{"x":0}}
{"process":"a","id":"e1","msg":"ask","send":"m","to":["b","c"],"payload":{"n":1.50},"time":"2026-01-05T10:00:00.12Z"}
{"process":"a","state":{"x":0,"log":{"all":[1,{"k":"v"},{}]},"ok":true}}
{"process":"a","send":"k","to":"b","marker":"s"}
{"process":"a","lifecycle":"crash"}
{"process":"b","receive":["m","k"]}
{"process":"b","receive":"m"}
{"process":"b","receive":"z","from":"client"}`)
	list := []any{json.Number("1"), fields{"k": "v"}, fields{}}
	assert.Equal(t, []hb.Step{
		{
			ID: "e1", Label: "ask", Send: []string{"m"}, To: []string{"b", "c"}, Payload: fields{"n": json.Number("1.5")},
			Time: time.Date(2026, 1, 5, 10, 0, 0, 120e6, time.UTC),
		},
		{State: fields{"log.all": list, "ok": true}},
		{Send: []string{"k"}, To: []string{"b"}},
		{Crash: true, State: fields{"log.all": nil, "ok": nil, "x": nil}},
		{Receive: []string{"m", "k"}, From: "a"},
		{Receive: []string{"m"}, From: "a"},
		{Receive: []string{"z"}, From: "client"},
	}, steps(g))

	messages := slices.Collect(g.Messages())
	assert.Equal(t, []hb.Message{
		{ID: "m", From: "a", To: "b", Send: hb.Event{0, 1}, Receive: hb.Event{1, 1}},
		{ID: "m", From: "a", To: "c", Send: hb.Event{0, 1}},
		{ID: "k", From: "a", To: "b", Send: hb.Event{0, 3}, Receive: hb.Event{1, 1}, Marker: "s"},
	}, messages)
	assert.Equal(t, fields{"n": json.Number("1.5")}, g.Payload(messages[1]))
	assert.Nil(t, g.Payload(messages[2]))
	assert.Nil(t, g.Payload(hb.Message{ID: "other", Send: hb.Event{0, 1}}))

	assert.Equal(t, fields{"log.all": nil, "ok": nil, "x": json.Number("0")}, maps.Collect(g.Variables(hb.Event{0, 0})))
	assert.Equal(t, fields{"log.all": list, "ok": true, "x": json.Number("0")}, maps.Collect(g.Variables(hb.Event{0, 3})))
	file, line := g.Place(hb.Event{1, 2})
	assert.Equal(t, "stdin:7", fmt.Sprint(file, ":", line))
}

func TestAStepLeavesOutWhatItsMessagesDisagreeOn(t *testing.T) {
	options := ingest.Options{
		Readers:  readers("a.log", "2026-01-05 10:00:00 to b and c", "b.log", "2026-01-05 10:00:01 term 007"),
		RuleText: "send /to (?<to>\\w)/ id=\"1\"\nsend /and (?<to>\\w)/ id=\"2\"\nset /term 00(?<term>\\d)/",
	}
	g, err := ingest.Load(t.Context(), nil, options)
	require.NoError(t, err)
	step := g.Step(hb.Event{0, 1})
	assert.Len(t, step.Send, 2)
	assert.Nil(t, step.To)
	assert.Equal(t, fields{"term": json.Number("7")}, g.Step(hb.Event{1, 1}).State)

	g = read(t, `{"process":"a","send":"m"}`+"\n"+`{"process":"b","send":"n"}`+"\n"+`{"process":"c","receive":["m","n"]}`)
	assert.Equal(t, hb.Step{Receive: []string{"m", "n"}}, g.Step(hb.Event{2, 1}))
}

func TestAnEventOfASpanHasItsIDs(t *testing.T) {
	g := read(t, `[{"traceId":"00000000000000aa","id":"00000000000000bb","name":"get","timestamp":1767607200000000,"duration":5,
		"localEndpoint":{"serviceName":"shop"}}]`)
	traceID, spanID := g.Span(hb.Event{0, 2})
	assert.Equal(t, []string{"00000000000000aa", "00000000000000bb"}, []string{traceID, spanID})
	traceID, spanID = read(t, `{"x":1}`).Span(hb.Event{0, 1})
	assert.Empty(t, traceID+spanID)
}

func TestWhatIsNotOfTheGraphDidNothing(t *testing.T) {
	g := read(t, `{"x":1,"send":"m","payload":{"n":1}}`)
	for _, e := range []hb.Event{{0, 2}, {0, -1}, {1, 0}, {-1, 0}, {1, 1}} {
		assert.Zero(t, g.Step(e))
		assert.Empty(t, maps.Collect(g.Variables(e)))
		assert.Nil(t, g.Payload(hb.Message{ID: "m", Send: e}))
		file, line := g.Place(e)
		traceID, spanID := g.Span(e)
		assert.Equal(t, "0", fmt.Sprint(file, line, traceID, spanID))
	}
}

func TestEachListCanBeLeftEarly(t *testing.T) {
	g := read(t, `{"x":1,"y":1,"send":["m","n"]}`+"\n"+`{"x":2}`)
	seen := 0
	for range g.Events() {
		seen++
		break
	}
	for range g.Vectors() {
		seen++
		break
	}
	for range g.Messages() {
		seen++
		break
	}
	for range g.Variables(hb.Event{0, 1}) {
		seen++
		break
	}
	assert.Equal(t, 4, seen)
}

// randomSteps gives each process steps that change something, as Graph.Step returns them.
func randomSteps(random *rand.Rand, names []string) [][]hb.Step {
	all := make([][]hb.Step, len(names))
	for i := range 30 {
		from, to := random.IntN(len(names)), random.IntN(len(names))
		id := fmt.Sprint("m", i)
		send := hb.Step{Send: []string{id}, To: []string{names[to]}, Payload: fields{"n": big.NewRat(1, 3), "id": id}}
		if random.IntN(2) == 0 {
			send.Time = time.Unix(1767607200+int64(i), random.Int64N(1e9)).UTC()
			send.State = fields{"i": json.Number(fmt.Sprint(i))}
		}
		all[from] = append(all[from], send)
		if random.IntN(4) > 0 {
			all[to] = append(all[to], hb.Step{ID: "got " + id, Label: "got", Receive: []string{id}, From: names[from]})
		}
	}
	return all
}

// Each process is built, and then read, by a goroutine of its own, which is for the race detector.
func TestAGraphGivesBackWhatItsBuilderWasTold(t *testing.T) {
	names := []string{"a", "b", "c", "d"}
	for seed := range uint64(20) {
		told := randomSteps(rand.New(rand.NewPCG(seed, 0)), names)
		var b hb.Builder
		var builders, readers sync.WaitGroup
		for p, name := range names {
			builders.Go(func() {
				b.Init(name, fields{"i": -1})
				for _, step := range told[p] {
					b.Add(name, step)
				}
			})
		}
		builders.Wait()
		g, err := b.Build()
		require.NoError(t, err)
		for range names {
			readers.Go(func() { assert.Equal(t, slices.Concat(told...), steps(g)) })
		}
		readers.Wait()
		var events []hb.Event
		for e, vector := range g.Vectors() {
			assert.Equal(t, g.Vector(e), vector)
			events = append(events, e)
		}
		assert.Equal(t, slices.Collect(g.Events()), events)
	}
}

func TestABuilderEndsALifeAsALogDoes(t *testing.T) {
	var b hb.Builder
	b.Add("a", hb.Step{State: fields{"x": 1}})
	b.Add("a", hb.Step{Start: true, State: fields{"x": 2}})
	b.Add("a", hb.Step{Crash: true})
	built, err := b.Build()
	require.NoError(t, err)
	logged := read(t, `{"process":"a","x":1}
{"process":"a","lifecycle":"start","x":2}
{"process":"a","lifecycle":"crash"}`)
	assert.Equal(t, steps(logged), steps(built))
	assert.Equal(t, []bool{true, true, true}, []bool{steps(built)[1].Crash, steps(built)[2].Start, steps(built)[3].Crash})
	assert.Equal(t, logged.Notes(), built.Notes())
	assert.Contains(t, built.Notes()[0], "ingest.Options.Down")
}

func TestAStepHasThePayloadThatAllItsMessagesShare(t *testing.T) {
	g := read(t, `{"send":["m","n"],"payload":{"n":1}}`)
	assert.Equal(t, fields{"n": json.Number("1")}, g.Step(hb.Event{0, 1}).Payload)
}
