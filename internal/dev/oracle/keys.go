package oracle

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
)

// WithKeys gives most events a field named key. Its values are "a", "b", and 7 both with and without
// quotes, and now and then a list. It must come last among the With methods.
func (x *Execution) WithKeys() *Execution {
	for _, e := range x.made {
		line := x.Lines[e.Process][e.Index]
		key := pick[any](x.rng, nil, "a", "a", "a", "b", "b", "7", json.Number("7"), []any{"a", "b"})
		if key != nil && line["lifecycle"] != "crash" { // A crash sets nothing.
			line["key"] = key
		}
	}
	return x
}

// Keys returns the names of the groups, in order.
func (x *Execution) Keys() (names []string) {
	for _, e := range x.made {
		names = append(names, x.keysOf(e)...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (x *Execution) keysOf(e Event) (names []string) {
	key := x.Lines[e.Process][e.Index]["key"]
	items, isList := key.([]any)
	if !isList && key != nil {
		items = []any{key}
	}
	for _, item := range items {
		names = append(names, fmt.Sprint(item))
	}
	return names
}

// Key returns the whole run as one key sees it. It has every event, in the same order, but only those
// of the key set variables, have labels, and put messages in transit. A crash still unsets everything.
func (x *Execution) Key(name string) *Execution {
	masked := *x
	masked.whole, masked.States, masked.outside = x, nil, map[Event]bool{}
	masked.Among(x)
	for p, lines := range x.Lines {
		states := []map[string]any{x.States[p][0]}
		for k := 1; k < len(lines); k++ {
			state := maps.Clone(states[k-1])
			if lines[k]["lifecycle"] == "start" {
				clear(state)
			}
			if slices.Contains(x.keysOf(Event{p, k}), name) {
				apply(state, lines[k]["state"].(map[string]any))
			} else {
				masked.outside[Event{p, k}] = true
			}
			if lines[k]["lifecycle"] == "crash" {
				clear(state)
			}
			states = append(states, state)
		}
		masked.States = append(masked.States, states)
	}
	return &masked
}

// concerns reports whether a message's way to one recipient begins or ends at an event that is not outside.
func (x *Execution) concerns(m *Message, to int) bool {
	return !x.outside[m.Send] || m.Received[to] > 0 && !x.outside[Event{to, m.Received[to]}]
}

// Sibling returns another execution of x's processes, which begins in the same state and shares no message id with others.
func (x *Execution) Sibling(seed uint64, events int) *Execution {
	other := &Execution{Names: x.Names, Lens: make([]int, len(x.Names)), rng: rand.New(rand.NewPCG(seed, 3))}
	other.idPrefix = fmt.Sprint(seed, "-")
	for p := range x.Names {
		other.States = append(other.States, x.States[p][:1:1])
		other.Labels = append(other.Labels, []string{""})
		other.Lines = append(other.Lines, x.Lines[p][:1:1])
	}
	for range events {
		other.addEvent(other.rng.IntN(len(x.Names)), 0.4)
	}
	return other
}

// Made returns the events in the order in which they happened.
func (x *Execution) Made() []Event { return x.made }

// Among makes x a group of logs that hold these executions, of the same processes.
func (x *Execution) Among(logs ...*Execution) { x.among = logs }

// staysInRange reports whether a quantifier takes p in a group where it lacks some of the scope's fields.
func (x *Execution) staysInRange(p int, s *scope) bool {
	for _, field := range s.fields {
		if !slices.ContainsFunc(x.among, func(other *Execution) bool { return other.hasAll(p, []string{field}) }) {
			return false
		}
	}
	for k := 1; k <= x.Lens[p] && s.ofTruths; k++ {
		given, _ := x.Lines[p][k]["state"].(map[string]any)
		isSet := func(field string) bool { return given[field] != nil && x.States[p][k][field] != nil }
		if !x.outside[Event{p, k}] && slices.ContainsFunc(s.fields, isSet) {
			return true
		}
	}
	return x.hasAll(p, s.outright)
}

var operatorCall = regexp.MustCompile(`\b[AE][FGXUPHYS]\(`)

// withoutOperators returns a term's text with the calls of temporal operators cut out.
func withoutOperators(text string) string {
	at := operatorCall.FindStringIndex(text)
	if at == nil {
		return text
	}
	end := at[1]
	for depth := 1; depth > 0; end++ {
		depth += map[byte]int{'(': 1, ')': -1}[text[end]]
	}
	return text[:at[0]] + withoutOperators(text[end:])
}
