package trace

import (
	"fmt"
	"slices"
	"sync"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/poset"
	"github.com/causal-debug/causal/internal/model/value"
)

// Part says that an execution is one group among others, and how it stands to the execution that
// it was taken from. Package split makes those of traces and keys.
//
// A part numbers its events from 1, like any execution, so that no algorithm need know of parts.
// Only what is shown to people is translated, by ShownEvent and ShownCut.
type Part struct {
	*Family
	Name string
	// IsAlone says that the part was opened by itself, so that nobody sums up what it lacks.
	IsAlone bool
	// HasCrossings says that it is, or lies in, a trace with a message to or from another, which it leaves out.
	HasCrossings bool
	// Processes and Positions lead into Whole. Positions[p][k] is the place there of p's kth event.
	Processes []int32
	Positions [][]int32
}

// Family is what the parts of one execution share.
type Family struct {
	// Noun is what one part is called: "trace", "run", or the name of a field.
	Noun string
	// Whole is nil for runs, which are read one by one.
	Whole *Execution
	// Order is set for the parts that keep all of Whole's processes, and its order among their events.
	// It has the vector clocks of that order.
	Order *poset.Clocks
	// ShowsWhole says that evidence gives Whole's cuts and positions. It needs Order.
	ShowsWhole bool
	// ListsWholeRuns says that a run given as evidence is to have all of Whole's events. It needs ShowsWhole.
	ListsWholeRuns bool

	shared sync.Map
}

// Shared returns what work gives, which is done once for all parts of a family. The key must be
// comparable, and of a type that only the caller uses.
func Shared[T any](f *Family, key any, work func() (T, error)) (T, error) {
	once, ok := f.shared.Load(key)
	if !ok {
		once, _ = f.shared.LoadOrStore(key, sync.OnceValues(work))
	}
	return once.(func() (T, error))()
}

// EmptyRun returns a run among others that has one process and no event.
func EmptyRun(audience diag.Audience) *Execution {
	d := NewDraft()
	d.Audience = audience
	d.AddProcess("")
	d.SetEvents(0, Columns{Places: make([]Place, 1)})
	d.Order, _ = poset.New([]int{0}, nil)
	d.Causal = d.Order
	d.Part = &Part{Family: &Family{Noun: "run"}}
	return d.Execution
}

// Whole returns the execution that x was taken from, or nil.
func (x *Execution) Whole() *Execution {
	if x.Part == nil {
		return nil
	}
	return x.Part.Whole
}

// KeepsOrder reports whether x is a part whose order and wall clocks are those of its whole.
func (x *Execution) KeepsOrder() bool { return x.Part != nil && x.Part.Order != nil }

// ShowsWhole reports whether evidence about x is given in the terms of its whole.
func (x *Execution) ShowsWhole() bool { return x.Part != nil && x.Part.ShowsWhole }

// InWhole returns the event of the whole that e is.
func (part *Part) InWhole(e Event) Event {
	return Event{P: part.Processes[e.P], K: part.Positions[e.P][e.K]}
}

// ShownEvent returns e as people are to see it.
func (x *Execution) ShownEvent(e Event) Event {
	if !x.ShowsWhole() {
		return e
	}
	return x.Part.Whole.ShownEvent(x.Part.InWhole(e))
}

// ShownCut returns cut as people are to see it. For a consistent cut of a part that shows its whole,
// that is the least consistent cut of the whole which has the same events of the part.
func (x *Execution) ShownCut(cut []int) []int {
	if !x.ShowsWhole() {
		return cut
	}
	part := x.Part
	shown, past := make([]int, len(cut)), make([]int, len(cut))
	for p, k := range cut {
		if k == 0 {
			continue
		}
		part.Order.Vector(part.InWhole(At(p, k)), past)
		for q, known := range past {
			shown[q] = max(shown[q], known)
		}
	}
	for p, k := range cut {
		if k < x.Processes[p].Len { // An inconsistent cut stays as it is.
			shown[p] = min(shown[p], int(part.Positions[p][k+1])-1)
		}
	}
	return part.Whole.ShownCut(shown)
}

// EndsLog reports whether p's last event is the last that it logged, which in a part it seldom is.
func (x *Execution) EndsLog(p int) bool {
	whole := x.Whole()
	if whole == nil {
		return true
	}
	last := x.Part.InWhole(At(p, x.Processes[p].Len))
	return int(last.K) == whole.Processes[last.P].Len && whole.EndsLog(int(last.P))
}

// IsOutside reports whether p's kth event belongs to no group, or to another. A part has such events
// where its own depend on them: crashes, and the other ends of its messages. They set no variable.
func (p *Process) IsOutside(k int) bool { return p.outside.Get(k) }

type eventName string

// findInWhole is FindEvent for a part that shows its whole.
func (x *Execution) findInWhole(name string) (Event, error) {
	part := x.Part
	e, err := Shared(part.Family, eventName(name), func() (Event, error) { return part.Whole.FindEvent(name) })
	if err != nil {
		return e, err
	}
	k, found := slices.BinarySearch(part.Positions[e.P], e.K)
	if !found {
		return e, fmt.Errorf("the event %s is outside this group; ask of all the groups at once", textfmt.Safe(name))
	}
	return At(int(e.P), k), nil
}

// NewPart begins the execution that part describes, with its events and all that it inherits. It has
// no variables, messages or order yet. outside has a column for each process, or is nil.
func NewPart(part *Part, outside []Column[bool]) Draft {
	whole := part.Whole
	x := &Execution{
		Part: part, Skew: whole.Skew, FromClocks: whole.FromClocks, ByChannel: whole.ByChannel,
		Untyped: whole.Untyped, Defaults: whole.Defaults, OwnDefaults: whole.OwnDefaults,
		Files: whole.Files, CutFiles: whole.CutFiles, CheckFiles: whole.CheckFiles, RuleFiles: whole.RuleFiles,
		Rules: whole.Rules, RuleChecks: whole.RuleChecks, Formats: whole.Formats, Audience: whole.Audience,
		ReadCheckFile: whole.ReadCheckFile,
		SoleProcess:   whole.SoleProcess, CountsSeconds: whole.CountsSeconds, UnitIsUnclear: whole.UnitIsUnclear,
		Processes: make([]*Process, len(part.Processes)),
	}
	x.Remarks.Doubts = slices.Clip(whole.Remarks.Doubts)
	if part.Order != nil {
		x.parties, x.partyIndex = whole.parties, whole.partyIndex
	} else {
		x.parties = make([]value.Value, len(part.Processes))
		for p, inWhole := range part.Processes {
			x.parties[p] = whole.parties[inWhole]
		}
	}
	processes := make([]Process, len(part.Processes))
	var store columnStore
	for _, positions := range part.Positions {
		store.size += len(positions)
	}
	for p, inWhole := range part.Processes {
		from, positions := whole.Processes[inWhole], part.Positions[p]
		processes[p] = Process{Name: from.Name, Len: len(positions) - 1, events: store.pick(&from.events, positions)}
		if outside != nil {
			processes[p].outside = outside[p]
		}
		x.Processes[p] = &processes[p]
	}
	return Draft{x}
}

// PartyFromWhole returns the number that a part gives to a party of its whole.
func (d Draft) PartyFromWhole(party int32) int32 {
	if party == Nobody || d.KeepsOrder() {
		return party
	}
	if p, found := slices.BinarySearch(d.Part.Processes, party); found {
		return int32(p)
	}
	name := d.Part.Whole.parties[party]
	if i := slices.Index(d.parties, name); i >= 0 {
		return int32(i)
	}
	d.parties = append(d.parties, name)
	return int32(len(d.parties) - 1)
}

// columnStore gives the processes of a part one array for each kind of column, since there may be a
// million parts of a few events each.
type columnStore struct {
	Columns
	size int // of each array
}

// pick copies some positions of a process's columns. The timestamps that the program recorded
// count events that the part lacks, so they are left behind.
func (s *columnStore) pick(from *Columns, positions []int32) Columns {
	picked := Columns{
		Places:     pick(&s.Places, s.size, from.Places, positions),
		IDs:        pick(&s.IDs, s.size, from.IDs, positions),
		Labels:     pick(&s.Labels, s.size, from.Labels, positions),
		Times:      pick(&s.Times, s.size, from.Times, positions),
		Matched:    pick(&s.Matched, s.size, from.Matched, positions),
		Lifecycles: pick(&s.Lifecycles, s.size, from.Lifecycles, positions),
		Spans:      pick(&s.Spans, s.size, from.Spans, positions),
	}
	for n := len(picked.Times); n > 0 && !picked.Times[n-1].OK; n-- {
		picked.Times = picked.Times[:n-1] // HasTimes goes by the length.
	}
	return picked
}

func pick[T any](store *Column[T], size int, from Column[T], positions []int32) Column[T] {
	if len(from) == 0 {
		return nil
	}
	if *store == nil {
		*store = make([]T, 0, size)
	}
	start := len(*store)
	for _, k := range positions {
		*store = append(*store, from.Get(int(k)))
	}
	return slices.Clip((*store)[start:])
}

// inheritedClocks returns the wall clocks of the whole, at the events of a part that keeps its order.
func (x *Execution) inheritedClocks() []WallClock {
	clocks := make([]WallClock, len(x.Processes))
	for p, whole := range x.Part.Whole.WallClocks() {
		clock := &clocks[p]
		for _, k := range x.Part.Positions[p] {
			clock.Earliest = append(clock.Earliest, whole.Earliest[k])
			clock.Latest = append(clock.Latest, whole.Latest[k])
		}
		clock.Earliest = append(clock.Earliest, clock.Earliest[len(clock.Earliest)-1])
		clock.Latest = append(clock.Latest, DistantFuture)
	}
	return clocks
}

type logSpan struct{}

// inheritedSpan returns the Span of the whole.
func (x *Execution) inheritedSpan() (first, last int64) {
	span, _ := Shared(x.Part.Family, logSpan{}, func() (span [2]int64, _ error) {
		span[0], span[1] = x.Part.Whole.Span()
		return span, nil
	})
	return span[0], span[1]
}
