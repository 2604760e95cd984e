// Package oracle is the slow and obvious reference that tests hold the product
// against: seeded random executions and predicates, and every answer worked out
// from its definition by brute force. It shares no code with the product.
//
// Begin with Random, which makes an Execution. The answers are its methods, in answers.go,
// episodes.go and temporal.go, and its Generator makes predicates that know their own values.
//
// Tests rely on what each seed gives, so keep the order in which random numbers are drawn.
package oracle

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Event is the event at Index, from 1, of a process.
type Event struct{ Process, Index int }

// Message is one message, to any number of recipients.
type Message struct {
	ID       string
	Send     Event
	To       []int
	Received map[int]int // recipient → index of its first receive
	Payload  map[string]any
}

// Execution is a random run and the log lines that record it.
type Execution struct {
	Names    []string
	Lens     []int
	Messages []*Message
	States   [][]map[string]any // [process][position]: the variables that are set
	Labels   [][]string
	Lines    [][]map[string]any // [process][position]; position 0 is the init line

	// Times are in milliseconds, for the events that have one. Standing is the same by a clock
	// that stands still where the logged one steps back. Events more than Skew apart by that are ordered.
	Times, Standing map[Event]int
	Skew            int

	outside  map[Event]bool // the events that are not of the key; see Key
	whole    *Execution     // that the key is of
	among    []*Execution   // all that was logged, if this is one group of it
	idPrefix string         // of its messages

	hasCrashes, hasNumerals bool
	rng                     *rand.Rand
	made                    []Event            // in the order in which they happened
	steps                   map[string][][]int // what Steps has returned
}

// Shape bounds a random execution.
type Shape struct{ Processes, Events int }

// Random returns the execution of a seed. Its messages are multicast, lost,
// duplicated and reordered; its variables go unset and change type.
func Random(seed uint64, most Shape) *Execution {
	rng := rand.New(rand.NewPCG(seed, 1))
	n := max(1, most.Processes-rng.IntN(3))
	x := &Execution{Lens: make([]int, n), rng: rng}
	for p := range n {
		x.Names = append(x.Names, fmt.Sprintf("p%d", p+1))
	}
	for p := range n {
		initial := x.initialState(p)
		x.States = append(x.States, []map[string]any{{}})
		x.Labels = append(x.Labels, []string{""})
		x.Lines = append(x.Lines, []map[string]any{{"process": x.Names[p], "init": initial}})
		apply(x.States[p][0], initial)
	}
	talk := []float64{0.1, 0.3, 0.6}[rng.IntN(3)] // the chance that an event sends
	for range most.Events - rng.IntN(most.Events/2+1) {
		x.addEvent(rng.IntN(n), talk)
	}
	return x
}

func pick[T any](rng *rand.Rand, items ...T) T { return items[rng.IntN(len(items))] }

// randomValue draws a value for a variable. The variables are x (a small integer), b (a truth
// value), s (a string), y (a decimal that may be unset), big (beyond int64), any (of any
// type), list, and waits. Not every process has every one, but p1 does.
func (x *Execution) randomValue(name string) any {
	switch name {
	case "x":
		return json.Number(fmt.Sprint(x.rng.IntN(7) - 2))
	case "b":
		return x.rng.IntN(2) == 0
	case "s":
		return pick(x.rng, "leader", "follower", "p1", "p2")
	case "y":
		return pick[any](x.rng, nil, json.Number("0.1"), json.Number("0.2"), json.Number("0.3"),
			json.Number("-1.25"), json.Number("0"), json.Number("2"))
	case "big":
		return json.Number(pick(x.rng, "9223372036854775807", "-9223372036854775808", "1e30", "1e-30", "1", "9007199254740993"))
	case "list":
		return pick(x.rng, []any{}, []any{json.Number("1")}, []any{json.Number("2"), json.Number("0")}, []any{json.Number("1"), nil})
	case "waits":
		anyone := func() string { return pick(x.rng, x.Names...) }
		return pick[any](x.rng, nil, nil, anyone(), anyone(), []any{anyone(), anyone()})
	}
	return x.randomValue(pick(x.rng, "x", "b", "s", "y"))
}

var optionalVariables = []string{"s", "y", "big", "any", "list", "waits"}

func (x *Execution) initialState(p int) map[string]any {
	state := map[string]any{"x": x.randomValue("x"), "b": x.rng.IntN(5) == 0, "waits": nil}
	for _, name := range optionalVariables {
		if name != "waits" && (p == 0 || x.rng.IntN(8) > 0) {
			state[name] = x.randomValue(name)
		}
	}
	return state
}

func apply(state, changes map[string]any) {
	for name, v := range changes {
		state[name] = v
		if v == nil {
			delete(state, name)
		}
	}
}

func (x *Execution) addEvent(p int, talk float64) {
	x.Lens[p]++
	e := Event{p, x.Lens[p]}
	line := map[string]any{"process": x.Names[p]}
	changes := map[string]any{}
	x.made = append(x.made, e)
	var receives []string
	for x.rng.Float64() < talk*1.3 && len(receives) < 2 {
		m := x.deliverable(p)
		if m == nil || slices.Contains(receives, m.ID) {
			break
		}
		receives = append(receives, m.ID)
		if m.Received[p] == 0 {
			m.Received[p] = e.Index
		}
	}
	if receives != nil {
		line["receive"] = receives
	}
	if x.rng.Float64() < talk {
		x.addSend(e, line)
	}
	for _, name := range append([]string{"x", "x", "b", "b", "waits"}, optionalVariables...) {
		if _, has := x.Lines[p][0]["init"].(map[string]any)[name]; has && x.rng.IntN(3) == 0 {
			changes[name] = x.randomValue(name)
		}
	}
	state := map[string]any{}
	apply(state, x.States[p][e.Index-1])
	apply(state, changes)
	label := pick(x.rng, "", "lock", "unlock")
	line["state"] = changes
	line["label"] = label
	x.States[p] = append(x.States[p], state)
	x.Lines[p] = append(x.Lines[p], line)
	x.Labels[p] = append(x.Labels[p], label)
}

func (x *Execution) deliverable(p int) *Message {
	var waiting []*Message
	for _, m := range x.Messages {
		if slices.Contains(m.To, p) && (m.Received[p] == 0 || x.rng.IntN(20) == 0) {
			waiting = append(waiting, m)
		}
	}
	if waiting == nil {
		return nil
	}
	return pick(x.rng, waiting...)
}

func (x *Execution) addSend(e Event, line map[string]any) {
	m := &Message{ID: fmt.Sprintf("%sm%d", x.idPrefix, len(x.Messages)+1), Send: e, Received: map[int]int{}, Payload: map[string]any{}}
	var names []string
	for len(m.To) == 0 || x.rng.IntN(6) == 0 {
		if to := x.rng.IntN(len(x.Names)); !slices.Contains(m.To, to) {
			m.To = append(m.To, to)
			names = append(names, x.Names[to])
		}
	}
	if len(x.Messages) == 0 || x.rng.IntN(5) > 0 {
		m.Payload["n"] = json.Number(pick(x.rng, "1", "2", "3", "0.5", "0", "-1"))
	}
	x.Messages = append(x.Messages, m)
	line["send"] = m.ID
	line["to"] = names
	line["payload"] = m.Payload
}

// Epoch is the millisecond since 1970 that Times count from.
const Epoch = 1767607200000

// WithSkew gives most events a time by a clock that jitters and can step back, and
// takes a bound on the skew that fits.
func (x *Execution) WithSkew() *Execution { return x.withTimes(true) }

// WithAllTimes is WithSkew that leaves no event without a time.
func (x *Execution) WithAllTimes() *Execution { return x.withTimes(false) }

func (x *Execution) withTimes(gaps bool) *Execution {
	jitter, now := x.rng.IntN(6), 0
	x.Times, x.Standing = map[Event]int{}, map[Event]int{}
	x.Skew = jitter + x.rng.IntN(4)
	greatest := make([]int, len(x.Names))
	for _, e := range x.made {
		now += x.rng.IntN(3)
		if x.rng.IntN(6) > 0 || !gaps {
			x.Times[e] = now + x.rng.IntN(jitter+1)
			greatest[e.Process] = max(greatest[e.Process], x.Times[e])
			x.Standing[e] = greatest[e.Process]
			x.Lines[e.Process][e.Index]["time"] = Epoch + x.Times[e]
		}
	}
	return x
}

// Log returns the execution as native JSON lines.
func (x *Execution) Log() string {
	var log strings.Builder
	for _, line := range slices.Concat(x.Lines...) {
		if err := json.NewEncoder(&log).Encode(line); err != nil {
			panic(err) // the lines hold only JSON values
		}
	}
	return log.String()
}
