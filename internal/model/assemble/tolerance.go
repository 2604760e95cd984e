package assemble

import (
	"context"
	"slices"

	"github.com/causal-debug/causal/internal/model/poset"
	"github.com/causal-debug/causal/internal/model/trace"
)

// Tolerance says which errors are none when the logs are read for their groups. It travels in a
// context, since it is no option that a user gives.
type Tolerance uint8

const (
	// UnknownDefaults lets a default name a variable that the logs lack, as one run among others may.
	UnknownDefaults Tolerance = 1 << iota
	// FaultsInTraces makes a causal cycle, or a receive with no send, one of the execution's TraceFaults, so
	// that it spoils only its own traces.
	FaultsInTraces
)

type toleranceKey struct{}

// Tolerating returns a context that also carries t.
func Tolerating(ctx context.Context, t Tolerance) context.Context {
	return context.WithValue(ctx, toleranceKey{}, ToleranceOf(ctx)|t)
}

// ToleranceOf returns what ctx carries.
func ToleranceOf(ctx context.Context) Tolerance {
	t, _ := ctx.Value(toleranceKey{}).(Tolerance)
	return t
}

// mostCycles is how many are broken, at a pass over the execution each. More mean that the logs are misread.
const mostCycles = 100

// breakCycle records a cycle against its events, and takes its messages to have never arrived.
func (b *builder) breakCycle(cycle []poset.Edge) {
	err := b.cycleError(cycle)
	for _, edge := range cycle {
		b.TraceFaults = append(b.TraceFaults, trace.Fault{Event: edge.From, Err: err}, trace.Fault{Event: edge.To, Err: err})
	}
	for i, d := range b.Deliveries {
		if slices.Contains(cycle, poset.Edge{From: b.Messages[d.Message].Send, To: d.Arrival()}) {
			b.Deliveries[i].Receive = 0
		}
	}
	b.Remarks.Warnings.Add(b.Pos(cycle[0].From), "a causal cycle passes through here, so the traces that have it cannot be judged; "+
		"read the logs whole to see it")
}
