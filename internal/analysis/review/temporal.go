package review

import (
	"context"
	"time"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/predicate"
)

// temporalPatience is how long the reasons may delay a verdict that is already known. They
// mostly cost less than the verdict did, but an inner operator may need a lattice of its own.
const temporalPatience = 20 * time.Second

// Temporal says why a predicate's temporal operators have their values in one state.
type Temporal struct {
	Reasons []probe.Reason
	// Unexplained says why there are no reasons, if the search for them failed.
	Unexplained string
}

// OfTemporal reviews a consistent cut. It is empty for a predicate with no temporal operator.
func OfTemporal(ctx context.Context, p *predicate.Predicate, cut []int) Temporal {
	temporal := probe.Of(p).Temporal
	if temporal == nil {
		return Temporal{}
	}
	ctx, cancel := budget.Within(ctx, temporalPatience)
	defer cancel()
	reasons, err := temporal.Reasons(ctx, cut)
	if err != nil {
		return Temporal{Unexplained: "the evidence for the temporal operators is left out: " + budget.Reason(ctx, err)}
	}
	return Temporal{Reasons: reasons}
}
