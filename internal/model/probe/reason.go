package probe

import "github.com/causal-debug/causal/internal/model/poset"

// Reason says why a temporal operator has its value in one state.
type Reason struct {
	Operator string    // such as AF
	Formula  string    // the whole call, as it was written
	Operands []string  // likewise
	Bindings []Binding // of the quantified names that it reads
	Holds    bool
	At       []int // the state in which it has that value

	// Path shows the value, or is an example of it. It is nil if the value is about all paths
	// and none shows more than another, as for an EF that is false.
	Path *Path
	// FailsAsUnknown says that the operand which stops holding at the path's end is unknown there, and not false.
	FailsAsUnknown bool
	// Inner has the reasons for the operators in its operands: in the state to which Path
	// leads if that state settles it, and otherwise in At.
	Inner []Reason
}

// Binding is what a quantified name stands for: a process's name, or a message's id.
type Binding struct{ Name, Value string }

// Path is a part of a run that begins in a reason's state or, for the past, ends there.
type Path struct {
	Past   bool
	Events []poset.Event // in the order in which they happen
	To     []int         // the state at its other end
	Ending Ending
	// IsAbridged says that Events has only those of one key, and that there are others.
	IsAbridged bool
}

// IsEmpty reports whether the path ends where it begins.
func (p *Path) IsEmpty() bool { return len(p.Events) == 0 && !p.IsAbridged }

// Ending says why a path stops where it does.
type Ending int

// The endings.
const (
	// Settled says that the last operand has there the value that settles the operator on this
	// path: true for EF, AF, EU, AU and EX, false for AG, EG and AX, and the same for the past.
	Settled Ending = iota
	// Broken says that the first operand of an until or a since fails there, before the second has held.
	Broken
	// Exhausted says that the path has come to the final or the initial state, with nothing settled.
	Exhausted
)
