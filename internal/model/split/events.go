package split

import (
	"slices"

	"github.com/causal-debug/causal/internal/model/trace"
)

// chooseEvents returns where the events of a group's part are in the whole, and which are outside the group.
func (parts *Parts) chooseEvents(group int) (part *trace.Part, outside []trace.Column[bool]) {
	members := parts.members.of(group)
	extra, addressees := parts.otherEnds(group)
	switch {
	case parts.isKey && parts.needs.AllEvents:
		extra = parts.x.Order.Between(parts.x.Order.Bottom(), parts.x.Order.Lens)
	case parts.isKey:
		extra = append(extra, parts.needs.Events...)
		for p, positions := range parts.lifecycles {
			extra = appendEvents(extra, p, positions)
		}
	default:
		extra = parts.appendInterruptions(extra, members)
	}
	events := members
	if len(extra) > 0 {
		events = slices.Concat(members, extra)
		slices.SortFunc(events, trace.CompareEvents)
		events = slices.Compact(events)
	}
	part = &trace.Part{Family: parts.family, Name: parts.Names[group], Processes: parts.processesOf(events, addressees)}
	part.Positions = make([][]int32, len(part.Processes))
	store := make([]int32, 0, len(events)+len(part.Processes))
	rest := events
	for p, inWhole := range part.Processes {
		start := len(store)
		store = append(store, 0)
		for ; len(rest) > 0 && rest[0].P == inWhole; rest = rest[1:] {
			store = append(store, rest[0].K)
		}
		part.Positions[p] = slices.Clip(store[start:])
	}
	if len(events) > len(members) {
		outside = parts.markOutside(part, group)
	}
	return part, outside
}

// processesOf returns the processes of a part: all for a key, and for a trace those that take part in it.
func (parts *Parts) processesOf(events []trace.Event, addressees []int32) []int32 {
	if parts.isKey {
		all := make([]int32, len(parts.x.Processes))
		for p := range all {
			all[p] = int32(p)
		}
		return all
	}
	const usual = 4 // Room for so many saves most traces a second allocation.
	processes := append(make([]int32, 0, usual), addressees...)
	for i, e := range events {
		if i == 0 || e.P != events[i-1].P {
			processes = append(processes, e.P)
		}
	}
	slices.Sort(processes)
	return slices.Compact(processes)
}

func (parts *Parts) markOutside(part *trace.Part, group int) []trace.Column[bool] {
	outside := make([]trace.Column[bool], len(part.Processes))
	for p, positions := range part.Positions {
		outside[p] = make([]bool, len(positions))
		for k := 1; k < len(positions); k++ {
			outside[p][k] = !parts.groups.has(part.InWhole(trace.At(p, k)), group)
		}
	}
	return outside
}

// appendInterruptions adds the crashes and starts that befall a trace: those of a process between
// its first and last events in the trace, and a crash that is its very next event.
func (parts *Parts) appendInterruptions(events, members []trace.Event) []trace.Event {
	for first, i := 0, 0; i < len(members); i++ {
		last := members[i]
		if i+1 < len(members) && members[i+1].P == last.P {
			continue
		}
		end := last.K + 1
		if parts.x.Processes[last.P].Lifecycle(int(end)).Ends() {
			end++
		}
		positions := parts.lifecycles[last.P]
		from, _ := slices.BinarySearch(positions, members[first].K)
		to, _ := slices.BinarySearch(positions, end)
		events = appendEvents(events, int(last.P), positions[from:to])
		first = i + 1
	}
	return events
}

func appendEvents(events []trace.Event, p int, positions []int32) []trace.Event {
	for _, k := range positions {
		events = append(events, trace.At(p, int(k)))
	}
	return events
}

func lifecyclesOf(process *trace.Process) (positions []int32) {
	for k := 1; k <= process.Len; k++ {
		if process.Lifecycle(k) != trace.Ordinary {
			positions = append(positions, int32(k))
		}
	}
	return positions
}

// inPart returns the event of a part that e of the whole is. The part must have it.
func inPart(part *trace.Part, e trace.Event) trace.Event {
	p, _ := slices.BinarySearch(part.Processes, e.P)
	k, _ := slices.BinarySearch(part.Positions[p], e.K)
	return trace.At(p, k)
}
