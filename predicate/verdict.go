package predicate

import (
	"context"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/predicate/internal/detect"
)

// Verdict is the answer to a question. The zero Verdict is no answer.
type Verdict int

// The verdicts.
const (
	Undecided Verdict = iota
	False
	True
)

// String returns "true", "false" or "undecided".
func (v Verdict) String() string {
	switch v {
	case True:
		return "true"
	case False:
		return "false"
	default:
		return "undecided"
	}
}

// Options say how to decide. The zero value suits most.
type Options struct {
	// Enumerate walks the whole lattice, with no projection and no planner.
	Enumerate bool
	// MaxMemory bounds, in bytes, what is used beyond the graph. 0 means 2 GiB.
	MaxMemory int64
}

// Result is a verdict and its evidence.
type Result struct {
	Verdict Verdict
	Method  string   // docs/performance.md lists them; several are joined by "+"
	Plan    []string // why that method, in words
	Reason  string   // why it is undecided, and how far it got

	Witness hb.Cut     // for a true possibly: a consistent state in which the predicate holds
	Run     []hb.Event // for a false definitely: every event, in an order that avoids it
	EndedBy hb.Event   // for a false stable: the event after Witness that ends it
}

// Possibly decides whether the predicate holds in some consistent global state.
// If ctx ends or memory runs out, the verdict is Undecided and the error nil.
func (p *Predicate) Possibly(ctx context.Context, options Options) (Result, error) {
	return p.decide(ctx, options, (*detect.Detector).Possibly)
}

// Definitely decides whether every run passes through a state in which the
// predicate holds, the initial and final states included. If ctx ends or memory
// runs out, the verdict is Undecided and the error nil.
func (p *Predicate) Definitely(ctx context.Context, options Options) (Result, error) {
	return p.decide(ctx, options, (*detect.Detector).Definitely)
}

// Stable decides whether the predicate, once true, stays true in every run. If
// not, it holds in Witness and not after the event EndedBy.
func (p *Predicate) Stable(ctx context.Context, options Options) (Result, error) {
	result, err := p.decide(ctx, options, (*detect.Detector).Stable)
	if result.Run != nil {
		result.EndedBy = result.Run[0]
		result.Run = nil
	}
	return result, err
}

// question is the method of a detector that decides possibly, definitely or stable.
type question func(d *detect.Detector, enumerate bool) (detect.Answer, error)

func (p *Predicate) decide(ctx context.Context, options Options, ask question) (Result, error) {
	ctx = budget.Ensure(ctx, options.MaxMemory)
	d := detect.New(ctx, p.program)
	answer, err := ask(d, options.Enumerate)
	d.Close()
	if p.judge != nil && answer.Witness != nil && err == nil {
		p.judge.Adopt(d) // The witness is about to be explained.
	}
	result := Result{Method: answer.Method, Plan: answer.Plan}
	if budget.Exhausted(err) {
		result.Reason = budget.Reason(ctx, err)
		return result, nil
	}
	if err != nil {
		return result, publish(p.program.X, err)
	}
	result.Witness = answer.Witness
	result.Verdict = False
	if answer.Holds {
		result.Verdict = True
	}
	if answer.Run != nil {
		result.Run = make([]hb.Event, len(answer.Run))
		for i, e := range answer.Run {
			result.Run[i] = hb.Event{Process: int(e.P), Index: int(e.K)}
		}
	}
	return result, nil
}
