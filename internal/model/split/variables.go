package split

import (
	"cmp"
	"slices"
	"strings"

	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
)

// assignments has what each event of one process does to the variables that are needed.
type assignments struct {
	variables []*trace.Variable   // those of the whole
	byEvent   buckets[assignment] // by position, and then by variable
	// unchanged has the variables that every part starts with, as they are where no event sets them.
	unchanged []*trace.Variable
	numbers   []int32 // of unchanged, in variables
}

type assignment struct {
	variable int32
	k        int32 // in the part, once the assignment is copied there
	value    value.Value
	// adds says that the variable counts spans, and that value is what this event adds to it.
	// The count that the whole has there includes the spans of other groups.
	adds bool
}

// indexAssignments inverts the variables of process p. A trace does not start with the counts of
// operations, since as an execution of its own it knows only of those that it has.
func indexAssignments(x *trace.Execution, p int, isNeeded func(name string) bool, isKey bool) *assignments {
	process := x.Processes[p]
	a := &assignments{}
	for _, v := range process.Variables {
		if isNeeded(v.Name) {
			a.variables = append(a.variables, v)
		}
	}
	if a.variables == nil {
		return a
	}
	isOfSpan := func(k int) bool {
		span := x.SpanOf(trace.At(p, k))
		return span != nil && !span.Logged
	}
	countsOperation := make([]bool, len(a.variables))
	a.byEvent = fillBuckets(process.Len+1, func(put func(int, assignment)) {
		for i, v := range a.variables {
			mayCount, count := isCounter(v.Name), v.Values[0]
			for k, to := range v.Assigned() {
				made := assignment{variable: int32(i), value: to}
				if mayCount && isOfSpan(k) && to.Kind() == value.KindNumber && count.Kind() == value.KindNumber {
					made.value, made.adds = value.Add(to, value.Neg(count)), true
					count = to
					countsOperation[i] = strings.HasPrefix(v.Name, operationPrefix)
				}
				put(k, made)
			}
		}
	})
	for i, v := range a.variables {
		if v.Values[0].Known() && (isKey || !countsOperation[i]) {
			constant := &trace.Variable{Name: v.Name, Series: value.Constant(v.Values[0]), OnlyDefault: v.OnlyDefault}
			a.unchanged, a.numbers = append(a.unchanged, constant), append(a.numbers, int32(i))
		}
	}
	return a
}

// operationPrefix is before the variable that counts the open spans of one operation.
const operationPrefix = "open."

// isCounter reports whether spans keep a count under that name.
func isCounter(name string) bool {
	return name == "open" || name == "errors" || strings.HasPrefix(name, operationPrefix)
}

// replay returns the variables of a part's process, whose events are at these positions of the whole.
// A variable that starts unset, and that no event of the group sets, is left out.
func (a *assignments) replay(process *trace.Process, positions []int32) []*trace.Variable {
	if a.variables == nil {
		return nil
	}
	made := a.collect(process, positions)
	if len(made) == 0 {
		return a.unchanged
	}
	var variables []*trace.Variable
	next := 0 // of unchanged
	for len(made) > 0 {
		number, n := made[0].variable, 1
		for n < len(made) && made[n].variable == number {
			n++
		}
		for ; next < len(a.numbers) && a.numbers[next] < number; next++ {
			variables = append(variables, a.unchanged[next])
		}
		isInitial := next < len(a.numbers) && a.numbers[next] == number
		if isInitial {
			next++
		}
		if v := replayOne(a.variables[number], made[:n], process); isInitial || v.Assignments > 0 {
			variables = append(variables, v)
		}
		made = made[n:]
	}
	return append(variables, a.unchanged[next:]...)
}

// collect returns the assignments that count in a part, by variable and then by position. An event
// outside the group sets nothing, but a crash and the start after it unset every variable of every group.
func (a *assignments) collect(process *trace.Process, positions []int32) (made []assignment) {
	hasCrashed := false
	for k := 1; k < len(positions); k++ {
		lifecycle := process.Lifecycle(k)
		hasCrashed = hasCrashed || lifecycle.Ends()
		unsets := hasCrashed && lifecycle != trace.Ordinary
		if process.IsOutside(k) && !unsets {
			continue
		}
		for _, one := range a.byEvent.of(int(positions[k])) {
			if process.IsOutside(k) {
				one = assignment{variable: one.variable}
			}
			one.k = int32(k)
			made = append(made, one)
		}
	}
	if len(a.variables) > 1 {
		slices.SortStableFunc(made, func(a, b assignment) int { return cmp.Compare(a.variable, b.variable) })
	}
	return made
}

func replayOne(whole *trace.Variable, made []assignment, process *trace.Process) *trace.Variable {
	v := &trace.Variable{Name: whole.Name, OnlyDefault: whole.OnlyDefault}
	v.At = make([]int32, 1, len(made)+1)
	v.Values = append(make([]value.Value, 0, len(made)+1), whole.Values[0])
	count := whole.Values[0]
	for _, one := range made {
		if one.adds {
			count = value.Add(count, one.value)
			one.value = count
		}
		v.Assign(int(one.k), one.value)
		if !process.IsOutside(int(one.k)) {
			v.Assignments++
		}
	}
	return v
}
