package predicate

import (
	"context"
	"encoding/json"
	"math/big"
	"slices"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/bind"
	"github.com/causal-debug/causal/predicate/internal/detect"
)

// Predicate is a condition on the global states of one execution. It is safe for
// concurrent use.
type Predicate struct {
	execution //nolint:unused // trace.Of reads it
	inside    //nolint:unused // probe.Of reads it
	source    string
	program   *bind.Program
	judge     *detect.Judge // nil unless it has temporal operators
}

type (
	execution = trace.Handle //nolint:unused // as above
	inside    = probe.Handle //nolint:unused // as above
)

// Compile parses source and resolves its names in g. An error shows its place
// with a caret, and wraps an [hb.Error] that has the column.
func Compile(g *hb.Graph, source string) (*Predicate, error) {
	program, err := parseAndBind(g, source, value.KindBool)
	if err != nil {
		return nil, err
	}
	p := trace.Wrap(&Predicate{source: source, program: program}, program.X)
	inside := insideOf(program)
	if program.HasOperators {
		p.judge = detect.NewJudge(program)
		inside.Temporal = temporalInside(p.judge)
	}
	probe.Attach(p, inside)
	return p, nil
}

// insideOf returns what the analyses above this package may see of a program.
func insideOf(program *bind.Program) *probe.Program {
	inside := &probe.Program{
		X:                 program.X,
		Changes:           program.Changes,
		Variables:         program.Variables,
		Events:            program.Events,
		ReadsTransit:      program.ReadsTransit,
		Lacks:             program.Lacks,
		ReadsEnds:         program.HasEnds,
		ReadsSteps:        program.HasSteps,
		ReadsOthers:       program.ReadsTransit || program.HasEnds,
		ComparesProcesses: program.ComparesProcesses,
		NewEvaluator:      func(ctx context.Context) probe.Evaluator { return program.NewEvaluator(ctx) },
	}
	for _, input := range program.Inputs {
		variable := input.Variable()
		if variable == "" {
			inside.ReadsOthers = true
		}
		seen := probe.Input{Name: input.Name, Variable: variable, Process: input.Process, Series: input.Series}
		inside.Inputs = append(inside.Inputs, seen)
	}
	return inside
}

func parseAndBind(g *hb.Graph, source string, want value.Kind) (*bind.Program, error) {
	x := trace.Of(g)
	program, err := bind.Compile(x, source, want)
	return program, publish(x, err)
}

// publish words an error for those who read about x, and gives it an hb.Error.
func publish(x *trace.Execution, err error) error { return diag.Publish[hb.Error](x.Audience, err) }

// String returns the predicate as it was written.
func (p *Predicate) String() string { return p.source }

// Notes returns what to know before trusting a verdict, such as that a variable
// starts unset.
func (p *Predicate) Notes() []string { return slices.Clone(p.program.Notes) }

// Eval evaluates the predicate in one cut, consistent or not. known is false
// where an unset variable or a division by zero leaves it neither true nor false.
//
// A temporal operator is unknown in an inconsistent cut, from which no run leads. In
// a consistent one it may take a search, so Eval can then run out of time or memory.
// The predicate keeps what it has worked out, for the next call.
func (p *Predicate) Eval(ctx context.Context, cut hb.Cut) (holds, known bool, err error) {
	if err := p.program.X.CheckCut(cut); err != nil {
		return false, false, publish(p.program.X, err)
	}
	if p.judge != nil && p.program.X.Order.Consistent(cut) {
		v, err := p.judge.At(budget.Ensure(ctx, 0), cut)
		return err == nil && v.IsTrue(), err == nil && v.Kind() == value.KindBool, publish(p.program.X, err)
	}
	v := p.program.NewEvaluator(ctx).At(cut)
	return v.IsTrue(), v.Kind() == value.KindBool, budget.Stopped(ctx)
}

// Reading is something that a predicate reads, and its value in some cut.
type Reading struct {
	Name    string // as a predicate spells it: p1.x, label(p1)
	Process int
	Value   json.RawMessage // exact, and null if unset
}

// Readings returns what the predicate reads from the processes in a cut, and nil
// for what is no cut of its graph.
func (p *Predicate) Readings(cut hb.Cut) []Reading {
	if p.program.X.CheckCut(cut) != nil {
		return nil
	}
	return readings(p.program, cut)
}

func readings(program *bind.Program, cut []int) []Reading {
	var all []Reading
	for _, input := range program.Inputs {
		v := input.Get(cut[input.Process])
		all = append(all, Reading{Name: input.Name, Process: input.Process, Value: v.JSON()})
	}
	return all
}

// ReadsTransit reports whether the predicate reads messages in transit.
func (p *Predicate) ReadsTransit() bool { return p.program.ReadsTransit }

// Tally is a count of consistent states.
type Tally struct {
	Matching, Total *big.Int
	Method          string
}

// Count returns in how many consistent states the predicate holds, and how many
// there are. Most predicates need a walk of them all, on every core. With an
// error, there are at least so many.
func (p *Predicate) Count(ctx context.Context, options Options) (t Tally, err error) {
	d := detect.New(budget.Ensure(ctx, options.MaxMemory), p.program)
	defer d.Close()
	t.Matching, t.Total, t.Method, err = d.Count(options.Enumerate)
	return t, err
}

// Walk calls visit with each consistent state in which the predicate holds, in
// lexical order, until it returns false. The cut is reused between calls.
func (p *Predicate) Walk(ctx context.Context, visit func(hb.Cut) bool) error {
	d := detect.New(budget.Ensure(ctx, 0), p.program)
	defer d.Close()
	return d.Walk(func(cut []int) bool { return visit(cut) })
}
