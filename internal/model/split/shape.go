package split

import (
	"encoding/binary"

	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
)

// AppendShape appends bytes that are equal for two traces only if their parts are alike in all but times,
// places, ids, and the messages' own fields: the same processes, the same order, the same crashes, and the
// same values of the variables that are needed. With withLabels, they have the same labels too.
//
// It reports false for a group that has no shape: a key, a trace that is at fault, or one that times order.
func (parts *Parts) AppendShape(shape []byte, group int, withLabels bool) (_ []byte, hasShape bool) {
	if parts.isKey || parts.x.Skew != nil || parts.faultOf(group) != nil {
		return shape, false
	}
	part, outside := parts.chooseEvents(group)
	shape = appendNumbers(shape, len(part.Processes))
	for p, inWhole := range part.Processes {
		process, positions := parts.x.Processes[inWhole], part.Positions[p]
		shape = appendNumbers(shape, int(inWhole), len(positions))
		for k := 1; k < len(positions); k++ {
			at := int(positions[k])
			shape = append(shape, byte(process.Lifecycle(at)), bit(outside != nil && outside[p][k]))
			if withLabels {
				shape = appendText(shape, process.Label(at))
			}
			shape = parts.assignments[inWhole].appendShape(shape, at)
		}
	}
	for _, i := range parts.deliveries.of(group) {
		if d := parts.x.Deliveries[i]; d.Receive > 0 {
			shape = appendEvent(shape, part, parts.x.Messages[d.Message].Send)
			shape = appendEvent(shape, part, d.Arrival())
		}
	}
	return shape, true
}

func (a *assignments) appendShape(shape []byte, position int) []byte {
	if a.variables == nil {
		return shape
	}
	made := a.byEvent.of(position)
	shape = appendNumbers(shape, len(made))
	for _, one := range made {
		n, isInteger := one.value.Int64()
		shape = appendNumbers(shape, int(one.variable))
		shape = append(shape, bit(one.adds), byte(one.value.Kind()), bit(isInteger))
		switch {
		case isInteger:
			shape = binary.AppendVarint(shape, n)
		case one.value.Kind() != value.KindUnknown:
			shape = appendText(shape, one.value.Text())
		}
	}
	return shape
}

func appendEvent(shape []byte, part *trace.Part, inWhole trace.Event) []byte {
	e := inPart(part, inWhole)
	return appendNumbers(shape, int(e.P), int(e.K))
}

func appendNumbers(shape []byte, numbers ...int) []byte {
	for _, n := range numbers {
		shape = binary.AppendUvarint(shape, uint64(n))
	}
	return shape
}

func appendText(shape []byte, text string) []byte {
	return append(appendNumbers(shape, len(text)), text...)
}

func bit(b bool) byte {
	if b {
		return 1
	}
	return 0
}
