package normal

import (
	"github.com/causal-debug/causal/internal/cuts/walk"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/bind"
)

// Op is what a node computes.
type Op uint8

// The operators. Those from And on are conditions.
const (
	Const Op = iota // Value
	Local           // Series, of one process
	Sum             // Value + Σ Weights[i] × Args[i]
	Product
	Quotient  // 0 where the divisor is 0
	Remainder // 0 where the divisor is 0
	Abs
	Min
	Max
	Transit // Args[0], which is a positive weight for each of Deliveries in transit

	And
	Or
	Positive // Args[0] > 0; the next three also compare it with 0
	NonNegative
	Zero
	NonZero
	ChannelsEmpty // none of Args[0].Deliveries is in transit
	Opaque        // only the plain evaluator can tell
)

// Node is an immutable number or condition over the positions of processes.
type Node struct {
	Op   Op
	ID   int // dense, and greater than those of its arguments
	Args []*Node

	Value      value.Value
	Weights    []value.Value
	Series     *value.Series
	Deliveries []int32
	Plain      *Plain
	Negated    bool // of a ChannelsEmpty or an Opaque

	Processes []int    // that it reads, ascending
	Range     Interval // holds every value that it takes
	Integral  bool     // every value that it takes is an integer
}

// Plain is the condition that Expr, under Env, has the truth value Want.
type Plain struct {
	Expr    *bind.Expr
	Env     bind.Env
	Want    bool
	Changes map[int][]int32 // by process: the positions at which its value can change

	Formula *Formula // if set, the condition is that this holds, and Expr only names it
	Needs   []*Node  // the instances of the temporal operators inside Expr
}

var zero, one, minusOne = value.Int(0), value.Int(1), value.Int(-1)

func bit(b bool) value.Value {
	if b {
		return one
	}
	return zero
}

// Is reports whether n is the constant condition b.
func (n *Node) Is(b bool) bool { return n.Op == Const && n.Value == bit(b) }

// Conjuncts returns n's arguments if it is an And, and otherwise n alone.
func (n *Node) Conjuncts() []*Node { return n.parts(And) }

// Disjuncts returns n's arguments if it is an Or, and otherwise n alone.
func (n *Node) Disjuncts() []*Node { return n.parts(Or) }

func (n *Node) parts(op Op) []*Node {
	if n.Op == op {
		return n.Args
	}
	return []*Node{n}
}

// IsLinear reports whether n compares a sum of Locals with zero.
func (n *Node) IsLinear() bool {
	if n.Op < Positive || n.Op > NonZero || n.Args[0].Op != Sum {
		return false
	}
	for _, term := range n.Args[0].Args {
		if term.Op != Local {
			return false
		}
	}
	return true
}

// Accepts reports whether a comparison holds of a number with the given sign.
func (op Op) Accepts(sign int) bool {
	return op == Positive && sign > 0 || op == NonNegative && sign >= 0 ||
		op == Zero && sign == 0 || op == NonZero && sign != 0
}

// Nodes returns n and all under it, each once and after its arguments.
func (n *Node) Nodes() []*Node {
	var nodes []*Node
	seen := map[*Node]bool{}
	var visit func(*Node)
	visit = func(n *Node) {
		if !seen[n] {
			seen[n] = true
			for _, arg := range n.Args {
				visit(arg)
			}
			nodes = append(nodes, n)
		}
	}
	visit(n)
	return nodes
}

// Axes returns the events that can change n.
func (n *Node) Axes() []walk.Axis {
	changes := map[int][]int32{}
	for _, node := range n.Nodes() {
		switch node.Op {
		case Local:
			changes[node.Processes[0]] = value.Union(changes[node.Processes[0]], node.Series.At)
		case Opaque:
			for p, at := range node.Plain.Changes {
				changes[p] = value.Union(changes[p], at)
			}
		}
	}
	axes := make([]walk.Axis, len(n.Processes))
	for a, p := range n.Processes {
		axes[a] = walk.Axis{Process: p, Kept: changes[p]}
	}
	return axes
}
