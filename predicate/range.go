package predicate

import (
	"context"
	"math/big"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/detect"
)

// Extreme is a value of an expression, and a consistent state in which it has it.
type Extreme struct {
	Value    *big.Rat
	Cut      hb.Cut
	Readings []Reading
}

// Extent is the range of a numeric expression.
type Extent struct {
	inside //nolint:unused // probe.Of reads it

	// Min and Max are nil if the expression is unknown in every state.
	Min, Max *Extreme
	// Reason is empty if the range is exact. Otherwise it says why the search
	// stopped, and Min and Max are the best that it found.
	Reason string

	Method string   // as in Result
	Plan   []string // as in Result
	Notes  []string // as from Predicate.Notes
}

// Range finds the least and greatest value of a numeric expression over all
// consistent states in which it is known.
func Range(ctx context.Context, g *hb.Graph, expression string, options Options) (*Extent, error) {
	program, err := parseAndBind(g, expression, value.KindNumber)
	if err != nil {
		return nil, err
	}
	ctx = budget.Ensure(ctx, options.MaxMemory)
	d := detect.New(ctx, program)
	defer d.Close()
	found, err := d.Range(options.Enumerate)
	extent := &Extent{Method: found.Method, Plan: found.Plan, Notes: program.Notes}
	probe.Attach(extent, insideOf(program))
	if budget.Exhausted(err) {
		extent.Reason = budget.Reason(ctx, err)
	} else if err != nil {
		return nil, publish(program.X, err)
	}
	extreme := func(e detect.Extreme) *Extreme {
		if e.Cut == nil {
			return nil
		}
		return &Extreme{Value: new(big.Rat).Set(e.Value.Rat()), Cut: e.Cut, Readings: readings(program, e.Cut)}
	}
	extent.Min, extent.Max = extreme(found.Min), extreme(found.Max)
	return extent, nil
}
