// Package probe lets causal's own packages look inside a compiled predicate,
// without the public API having to show, and so keep, what is there.
//
// The public type embeds a [Handle]. The compiler calls [Attach], and the analyses call [Of].
package probe

import (
	"context"

	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
)

// Program is a predicate that is bound to an execution.
type Program struct {
	X      *trace.Execution
	Inputs []Input // by process
	// Variables are the names that it reads, even those that no process has a value for.
	Variables []string
	// ReadsOthers says that it reads something else too: labels, crashes or messages.
	ReadsOthers bool
	// ReadsTransit says that messages are among those.
	ReadsTransit bool
	// ComparesProcesses says that it counts, sums or pairs them.
	ComparesProcesses bool
	// ReadsEnds says that it has initial or final, and ReadsSteps that it has an operator which looks one step away.
	ReadsEnds, ReadsSteps bool
	// Events are those that it names.
	Events []trace.Event
	// Lacks has what X lacks, if it is a group.
	Lacks []Lack
	// Changes returns, for each process, the positions at which the predicate's
	// value can change, after a 0. It is nil for a process that is not read.
	Changes func() [][]int32
	// NewEvaluator returns an evaluator whose answers count only while ctx is live.
	// It takes temporal operators to be unknown.
	NewEvaluator func(ctx context.Context) Evaluator
	// Temporal is nil unless the predicate has a temporal operator.
	Temporal *Temporal
}

// Temporal decides a predicate that has temporal operators. It takes only consistent cuts,
// and keeps what it works out, which may be a whole lattice.
type Temporal struct {
	NewEvaluator func(ctx context.Context) TemporalEvaluator
	// Reasons explains the operators on which the predicate's value in a cut rests.
	Reasons func(ctx context.Context, cut []int) ([]Reason, error)
	// Forget lets go of what has been worked out.
	Forget func()
}

// TemporalEvaluator is an Evaluator that can run out of time or memory.
type TemporalEvaluator interface {
	Evaluator
	// Err returns why it gave up, after which its answers mean nothing, or nil.
	Err() error
}

// Input is something that a predicate reads from one process.
type Input struct {
	Name     string // as a predicate spells it
	Variable string // "" for label, up and done
	Process  int
	*value.Series
}

// Evaluator decides a predicate in any cut, consistent or not.
type Evaluator interface {
	// Holds reports whether the predicate is true, and not false or unknown.
	Holds(cut []int) bool
	// HoldsIfDead supposes that process p has crashed.
	HoldsIfDead(cut []int, p int) bool
}

// Handle is embedded, under an unexported name, in the public type.
type Handle struct{ program *Program }

// Holder is a type that embeds a Handle.
type Holder interface{ probe() *Handle }

func (h *Handle) probe() *Handle { return h }

// Attach hides program in a public value.
func Attach(holder Holder, program *Program) { holder.probe().program = program }

// Of returns the program inside a public value.
func Of(holder Holder) *Program { return holder.probe().program }
