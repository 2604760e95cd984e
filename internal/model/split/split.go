// Package split divides an execution into groups, by trace or by the value of a field, and makes a
// small execution of each.
//
// Begin with ByTrace or ByKey, which sort the events into groups in one pass, then Split.Prepare
// and Parts.Make. Making a part costs its own events, and not those of the whole:
//
//   - members.go says which events a group has, and events.go adds those from outside that it needs.
//   - variables.go replays the assignments of the group's events, and of no others.
//   - messages.go keeps the messages that the group's events send or receive.
//   - order.go orders a key's events as the whole run does. A trace has only its own order.
//   - shape.go tells which traces are alike, without making them.
package split

import (
	"context"
	"slices"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/model/poset"
	"github.com/causal-debug/causal/internal/model/trace"
)

// Split says which events of an execution are in which group.
type Split struct {
	// Names are those of the groups, sorted. A group's number is its place here.
	Names []string
	// Noun is what a group is called.
	Noun string

	x       *trace.Execution
	isKey   bool
	members buckets[trace.Event] // by group, in order of process and position
	groups  membership
}

// Events returns those of a group, in order of process and position. The caller must not change them.
func (s *Split) Events(group int) []trace.Event { return s.members.of(group) }

// Needs says what the parts are for, so that they can leave out the rest.
type Needs struct {
	// Variables are the names of those to keep, unless Everything is set.
	Variables []string
	// Events are those of the whole that a key's part must have, though they are outside it.
	Events []trace.Event
	// AllEvents puts every event of the whole among those. Each part then costs as much as the whole.
	AllEvents bool
	// Messages asks that all of a key's order be given as messages, and not only as edges.
	Messages bool
	// Everything is for a part of which anything may be asked.
	Everything bool
	// OwnPositions has evidence about a key count the part's events, and not those of the whole.
	OwnPositions bool
}

// Parts makes the executions of the groups. It is safe for concurrent use.
type Parts struct {
	*Split
	needs       Needs
	family      *trace.Family
	causal      *poset.Clocks // of the order that messages alone give, if that is needed and is not family.Order
	assignments []*assignments
	lifecycles  [][]int32 // each process's crashes and starts

	// These are indexes into the lists of the whole, by group.
	deliveries, repeats, unsent, faults buckets[int32]

	hasCrossings []bool // by trace: it has a message to or from another
}

// mostListed is how many events the runs of all keys together may list, which is about ten megabytes of
// JSON. Beyond it each lists only its own events, since the cost would be events times groups.
const mostListed = 1 << 20

// Prepare indexes what the parts need. A key's order takes vector clocks, which are charged to memory.
func (s *Split) Prepare(ctx context.Context, memory *budget.Account, needs Needs) (parts *Parts, err error) {
	needs.Messages = needs.Messages || needs.Everything
	parts = &Parts{Split: s, needs: needs, family: &trace.Family{Noun: s.Noun, Whole: s.x}}
	if s.isKey {
		parts.family.ShowsWhole = !needs.OwnPositions
		isShort := needs.AllEvents || len(s.Names)*s.x.Order.Size() <= mostListed
		parts.family.ListsWholeRuns = isShort && parts.family.ShowsWhole
		parts.family.Order, err = s.x.Order.Clocks(ctx, memory, nil)
		if err != nil {
			return nil, err
		}
	}
	if s.isKey && needs.Messages && s.x.Causal != s.x.Order {
		parts.causal, err = s.x.Causal.Clocks(ctx, memory, nil)
		if err != nil {
			return nil, err
		}
	}
	isNeeded := func(name string) bool { return needs.Everything || slices.Contains(needs.Variables, name) }
	for p, process := range s.x.Processes {
		parts.assignments = append(parts.assignments, indexAssignments(s.x, p, isNeeded, s.isKey))
		parts.lifecycles = append(parts.lifecycles, lifecyclesOf(process))
	}
	parts.indexMessages()
	parts.indexFaults()
	return parts, budget.Stopped(ctx)
}

// Make returns the execution of one group. An error is about that group alone.
func (parts *Parts) Make(group int) (*trace.Execution, error) {
	if err := parts.faultOf(group); err != nil {
		return nil, err
	}
	part, outside := parts.chooseEvents(group)
	part.HasCrossings = parts.hasCrossings[group] || parts.x.Part != nil && parts.x.Part.HasCrossings
	draft := trace.NewPart(part, outside)
	for p, process := range draft.Processes {
		process.Variables = parts.assignments[part.Processes[p]].replay(process, part.Positions[p])
	}
	parts.addMessages(draft, group)
	return draft.Execution, parts.addOrder(draft)
}

// faultOf returns the first fault that reading the logs found at an event of the group. A key has
// the order of the whole run, so any fault spoils it.
func (parts *Parts) faultOf(group int) error {
	if parts.isKey && len(parts.x.TraceFaults) > 0 {
		return parts.x.TraceFaults[0].Err
	}
	if faults := parts.faults.of(group); len(faults) > 0 {
		return parts.x.TraceFaults[faults[0]].Err
	}
	return nil
}

// indexFaults sorts the faults by group. A missing log leaves one in nearly every trace.
func (parts *Parts) indexFaults() {
	parts.faults = fillBuckets(len(parts.Names), func(put func(int, int32)) {
		for i, fault := range parts.x.TraceFaults {
			for _, group := range parts.groups.of(fault.Event) {
				put(int(group), int32(i))
			}
		}
	})
}

// buckets are lists that share one array.
type buckets[T any] struct {
	starts []int32
	items  []T
}

// fillBuckets makes n buckets by a counting sort, so it calls each twice. A bucket keeps the order of its items.
func fillBuckets[T any](n int, each func(put func(bucket int, item T))) buckets[T] {
	starts := make([]int32, n+2)
	each(func(bucket int, _ T) { starts[bucket+2]++ })
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	items := make([]T, starts[n+1])
	each(func(bucket int, item T) {
		items[starts[bucket+1]] = item
		starts[bucket+1]++
	})
	return buckets[T]{starts, items}
}

func (b buckets[T]) of(bucket int) []T { return b.items[b.starts[bucket]:b.starts[bucket+1]] }
