package check

import (
	"context"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/trace"
)

// judge is what a kind has at hand while it decides one property.
type judge struct {
	*Property
	ctx context.Context
	g   *hb.Graph
	x   *trace.Execution

	// These go into the result, whatever is concluded.
	method    string
	remarks   diag.Remarks
	isStopped bool
}

// Run judges a property that was compiled for g. If ctx ends or memory runs out,
// the outcome is Undecided.
func Run(ctx context.Context, g *hb.Graph, p *Property) (*Result, error) {
	if p.Each != "" {
		return runOwnGroups(ctx, g, p)
	}
	j := &judge{Property: p, ctx: budget.Ensure(ctx, 0), g: g, x: trace.Of(g)}
	c, err := j.decide()
	if budget.Exhausted(err) {
		return &Result{Property: p, Outcome: Undecided, Summary: budget.Reason(j.ctx, err), isStopped: true}, nil
	}
	if err != nil {
		return nil, err
	}
	return &Result{
		Property: p,
		Outcome:  c.outcome,
		Summary:  c.summary,
		Method:   j.method,
		Vacuous:  c.vacuous,
		Doubted:  c.doubted,
		Remarks:  j.remarks,
		Audience: j.x.Audience,
		Findings: c.findings,
		finding:  c.finding,

		isStopped: j.isStopped,
	}, nil
}

func (j *judge) decide() (conclusion, error) {
	if err := budget.Stopped(j.ctx); err != nil {
		return conclusion{}, err
	}
	c, err := j.Kind.decide(j)
	if err != nil {
		return conclusion{}, err
	}
	return j.weighDoubts(c), nil
}
