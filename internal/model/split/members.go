package split

import (
	"slices"
	"strings"

	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
)

// attributePrefix is before the variables that a span's attributes set.
const attributePrefix = "attr."

// ByKey makes a group of each value of a field, or of a span's attribute.
//
// An event is in a group if its own record gives the field that value, even if the variable had it
// already. A span's end goes with its start. Values are compared as text, so 7 and "7" are one
// group, and a list puts its event in the group of each item.
func ByKey(x *trace.Execution, field string) *Split {
	s := newSorter(x)
	for p, process := range x.Processes {
		for _, name := range []string{field, attributePrefix + field} {
			if v := process.Variable(name); v != nil {
				s.sortByValue(p, v)
			}
		}
		s.joinEnds(p)
	}
	return s.finish(field, true)
}

func (s *sorter) sortByValue(p int, v *trace.Variable) {
	var previous value.Value
	var groups []int32 // of previous
	for k, to := range v.Logged() {
		if to != previous {
			previous, groups = to, groups[:0]
			items := to.Items()
			if to.Kind() != value.KindList {
				items = []value.Value{to}
			}
			for _, item := range items {
				if item.Known() {
					groups = append(groups, s.number(item.Text(), item.Text()))
				}
			}
		}
		for _, group := range groups {
			s.groups.add(trace.At(p, k), group)
		}
	}
}

// joinEnds puts the end of each span in the groups of its start.
func (s *sorter) joinEnds(p int) {
	process, of := s.x.Processes[p], s.groups.single[p]
	open := map[*trace.SpanRef]int32{}
	for k := 1; k <= process.Len; k++ {
		span := s.x.SpanOf(trace.At(p, k))
		if span == nil || span.Logged || process.IsOutside(k) {
			continue
		}
		if groups, isEnd := open[span]; isEnd {
			of[k] = groups
			delete(open, span)
		} else if of[k] != noGroup {
			open[span] = of[k]
		}
	}
}

// ByTrace makes a group of each trace. An event is in the trace of its span or, if it has none, in
// the one that its record names under a usual field, such as trace_id.
func ByTrace(x *trace.Execution) *Split {
	s := newSorter(x)
	for p, process := range x.Processes {
		previous, group := "", int32(noGroup)
		for k := 1; k <= process.Len; k++ {
			span := x.SpanOf(trace.At(p, k))
			if span == nil || process.IsOutside(k) {
				continue
			}
			if span.Trace != previous {
				previous, group = span.Trace, s.traceNumber(span.Trace, true)
			}
			s.groups.single[p][k] = group
		}
		for _, field := range TraceFields(process) {
			s.sortByTraceField(p, field)
		}
	}
	return s.finish("trace", false)
}

func (s *sorter) sortByTraceField(p int, v *trace.Variable) {
	for k, to := range v.Logged() {
		if !to.Known() || s.groups.single[p][k] != noGroup {
			continue
		}
		id := to.Text()
		if parts := strings.Split(id, "-"); len(parts) == 4 && strings.HasSuffix(strings.ToLower(v.Name), "traceparent") {
			id = parts[1] // W3C Trace Context: version, trace id, parent id, flags
		}
		s.groups.single[p][k] = s.traceNumber(id, isHexID(id))
	}
}

// traceNumber returns the group of a trace id, or noGroup for the zeros that stand for none. A
// hexadecimal id may be in either case, and Jaeger drops its leading zeros.
func (s *sorter) traceNumber(id string, isHex bool) int32 {
	if group, isKnown := s.numbers[id]; isKnown { // It is its own key, as most are.
		return group
	}
	key := id
	if isHex {
		id = strings.ToLower(id)
		key = strings.TrimLeft(id, "0")
	}
	if key == "" {
		return noGroup
	}
	return s.number(key, id)
}

// shortestHexID is the length of the 64-bit ids of Zipkin and Jaeger. A shorter id may be a count or a word.
const shortestHexID = 16

func isHexID(id string) bool {
	return len(id) >= shortestHexID && strings.Trim(id, "0123456789abcdefABCDEF") == ""
}

// TraceFields returns the variables of a process that hold trace ids, the likeliest first: those whose
// name ends in trace_id, however it is punctuated, or in traceparent. A field that is just named trace
// counts only for want of those, and only if it has no spaces, since it is often a stack trace.
func TraceFields(process *trace.Process) (fields []*trace.Variable) {
	var parents, bare []*trace.Variable
	for _, v := range process.Variables {
		name := strings.ToLower(v.Name)
		switch letters := punctuation.Replace(name); {
		case strings.HasPrefix(name, attributePrefix), strings.HasPrefix(name, "open."):
		case strings.HasSuffix(letters, "traceid") && !strings.Contains(letters, "parent"):
			fields = append(fields, v)
		case strings.HasSuffix(name, "traceparent"):
			parents = append(parents, v)
		case (name == "trace" || strings.HasSuffix(name, "/trace")) && !slices.ContainsFunc(v.Values, isProse):
			bare = append(bare, v)
		}
	}
	slices.SortStableFunc(fields, func(a, b *trace.Variable) int { return len(a.Name) - len(b.Name) })
	fields = append(fields, parents...)
	if fields == nil {
		return bare
	}
	return fields
}

var punctuation = strings.NewReplacer("_", "", ".", "", "-", "")

func isProse(v value.Value) bool {
	return v.Kind() == value.KindBool || v.Kind() == value.KindString && strings.ContainsAny(v.Text(), " \n")
}

// membership gives the groups of each event.
type membership struct {
	// single has, by process and position, a group's number, noGroup, or firstList minus an index into lists.
	single [][]int32
	lists  [][]int32 // of the few events that are in several groups
}

const (
	noGroup   = -1
	firstList = -2
)

// of returns e's groups. The caller must not change them.
func (m *membership) of(e trace.Event) []int32 {
	switch entry := m.single[e.P][e.K]; {
	case entry == noGroup:
		return nil
	case entry <= firstList:
		return m.lists[firstList-entry]
	}
	return m.single[e.P][e.K : e.K+1]
}

func (m *membership) has(e trace.Event, group int) bool {
	return slices.Contains(m.of(e), int32(group))
}

func (m *membership) add(e trace.Event, group int32) {
	switch entry := &m.single[e.P][e.K]; {
	case *entry == noGroup:
		*entry = group
	case m.has(e, int(group)):
	case *entry <= firstList:
		m.lists[firstList-*entry] = append(m.lists[firstList-*entry], group)
	default:
		m.lists = append(m.lists, []int32{*entry, group})
		*entry = firstList - int32(len(m.lists)-1)
	}
}

// sorter numbers the groups as it meets them.
type sorter struct {
	x       *trace.Execution
	groups  membership
	numbers map[string]int32
	names   []string
}

func newSorter(x *trace.Execution) *sorter {
	s := &sorter{x: x, numbers: map[string]int32{}}
	for _, process := range x.Processes {
		s.groups.single = append(s.groups.single, slices.Repeat([]int32{noGroup}, process.Len+1))
	}
	return s
}

// number returns the group of a key. Of several spellings, the group is named by the longest.
func (s *sorter) number(key, spelling string) int32 {
	group, known := s.numbers[key]
	if !known {
		group = int32(len(s.names))
		s.numbers[key] = group
		s.names = append(s.names, spelling)
	} else if len(spelling) > len(s.names[group]) {
		s.names[group] = spelling
	}
	return group
}

// finish numbers the groups again, in order of name, and lists the events of each.
func (s *sorter) finish(noun string, isKey bool) *Split {
	order := make([]int32, len(s.names))
	for i := range order {
		order[i] = int32(i)
	}
	compare := NameOrder(s.names)
	slices.SortFunc(order, func(a, b int32) int { return compare(s.names[a], s.names[b]) })
	names, renumbered := make([]string, len(order)), make([]int32, len(order))
	for group, old := range order {
		names[group], renumbered[old] = s.names[old], int32(group)
	}
	for _, entries := range slices.Concat(s.groups.single, s.groups.lists) {
		for i, old := range entries {
			if old >= 0 {
				entries[i] = renumbered[old]
			}
		}
	}
	members := fillBuckets(len(names), func(put func(int, trace.Event)) {
		for p, process := range s.x.Processes {
			for k := 1; k <= process.Len; k++ {
				for _, group := range s.groups.of(trace.At(p, k)) {
					put(int(group), trace.At(p, k))
				}
			}
		}
	})
	return &Split{Names: names, Noun: noun, x: s.x, isKey: isKey, members: members, groups: s.groups}
}

// NameOrder returns how to sort the names of some groups. That is natural order, with k2 before k10,
// unless they are ids: the digits of a hexadecimal id are no numbers to a reader.
func NameOrder(names []string) func(a, b string) int {
	isID := func(name string) bool { return isHexID(strings.ReplaceAll(name, "-", "")) }
	if len(names) > 0 && !slices.ContainsFunc(names, func(name string) bool { return len(name) != len(names[0]) || !isID(name) }) {
		return strings.Compare
	}
	return textfmt.Natural
}
