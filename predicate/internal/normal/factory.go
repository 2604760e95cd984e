package normal

import (
	"cmp"
	"context"
	"encoding/binary"
	"slices"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/bind"
)

// Factory makes the nodes of one program, simplifying as it goes. It is not
// safe for concurrent use; the nodes are.
//
// When time or memory runs out the factory remembers it and loops end early, so
// nodes are meaningless unless Err returns nil afterwards.
type Factory struct {
	Program *bind.Program
	// MaxGroups bounds how often a quantifier over messages is written out.
	MaxGroups int

	memory    *budget.Account
	poll      budget.Poll
	err       error
	evaluator *Evaluator
	count     int                // of the nodes made
	nodes     map[string]*Node   // constants and inner nodes, by key
	locals    map[uint64][]*Node // by the hash of their series
	negations map[*Node]*Node
	splitting int // how many calls of split are under way

	// These are for temporal operators, and are set by Solve.
	solver    Solver
	formulas  map[formulaKey]*Formula
	instances map[instance]Instance
}

// defaultMaxGroups allows a group for each channel among 16 processes. Every group adds
// tables of its own, so beyond that it is cheaper to treat the quantifier as a SomeMessage.
const defaultMaxGroups = 256

// These are estimates of the memory that things take, in bytes.
const (
	nodeBytes     = 320 // a Node and its entry in a map
	argumentBytes = 24  // a pointer and a weight
	changeBytes   = 20  // a position and a value of a Series
	instanceBytes = 96  // an instance and its entry in a map
	codeBytes     = 48  // the entries that codeOf makes for a value
)

// hashMultiplier is 2^64 over the golden ratio, which spreads near values far apart.
const hashMultiplier = 0x9e3779b97f4a7c15

// NewFactory returns a factory that charges its tables to memory.
func NewFactory(ctx context.Context, memory *budget.Account, program *bind.Program) *Factory {
	f := &Factory{
		Program: program, MaxGroups: defaultMaxGroups, memory: memory,
		poll:  budget.Poll{Ctx: ctx, Stage: budget.Begin(ctx, "preparing the predicate", "term")},
		nodes: map[string]*Node{}, locals: map[uint64][]*Node{}, negations: map[*Node]*Node{},
	}
	f.evaluator = f.NewEvaluator(ctx)
	return f
}

// Err returns why the factory gave up, or nil.
func (f *Factory) Err() error { return cmp.Or(f.err, f.poll.Flush()) }

// Size returns one more than the greatest ID so far.
func (f *Factory) Size() int { return f.count }

// spend accounts for work and memory, and reports whether to go on.
func (f *Factory) spend(work, bytes int) bool {
	if f.err == nil {
		f.err = cmp.Or(f.poll.Tick(work), f.memory.Take(bytes))
	}
	return f.err == nil
}

// register gives a new node its ID, and charges for it.
func (f *Factory) register(n *Node) *Node {
	f.spend(1, nodeBytes+argumentBytes*len(n.Args)+8*len(n.Processes)+4*len(n.Deliveries))
	n.ID = f.count
	f.count++
	return n
}

// Constant returns the node for a number.
func (f *Factory) Constant(v value.Value) *Node {
	key := "=" + v.String()
	if f.nodes[key] == nil {
		f.nodes[key] = f.register(&Node{Op: Const, Value: v, Range: Point(v), Integral: v.IsInteger()})
	}
	return f.nodes[key]
}

// Truth returns a constant condition.
func (f *Factory) Truth(b bool) *Node { return f.Constant(bit(b)) }

// local returns the node for a series of numbers over process p.
func (f *Factory) local(p int, series value.Series) *Node {
	if len(series.At) == 1 {
		return f.Constant(series.Values[0])
	}
	n := &Node{Op: Local, Series: &series, Processes: []int{p}, Range: Point(series.Values[0]), Integral: true}
	hash := uint64(p)
	for i, v := range series.Values {
		hash = (hash^uint64(series.At[i])<<32^v.Hash())*hashMultiplier + 1
		n.Range = Interval{value.Min(n.Range.Lo, v), value.Max(n.Range.Hi, v)}
		n.Integral = n.Integral && v.IsInteger()
	}
	for _, other := range f.locals[hash] {
		if other.Processes[0] == p && slices.Equal(other.Series.At, series.At) &&
			slices.EqualFunc(other.Series.Values, series.Values, value.Same) {
			return other
		}
	}
	f.spend(len(series.At), changeBytes*len(series.At))
	f.locals[hash] = append(f.locals[hash], n)
	return f.register(n)
}

// inner returns the one node like n. One that reads a single process becomes a table, and one
// that can have a single value a constant.
//
// This is hash-consing. The arguments are unique already, so their IDs identify them, a lookup
// costs only n's own size, and nodes can be compared as pointers.
func (f *Factory) inner(n *Node) *Node {
	key := n.key()
	if known := f.nodes[key]; known != nil {
		return known
	}
	n.Integral = n.Op != Quotient && (n.Op != Sum || n.Value.IsInteger())
	for i, arg := range n.Args {
		n.Processes = append(n.Processes, arg.Processes...)
		n.Integral = n.Integral && arg.Integral && (n.Op != Sum || n.Weights[i].IsInteger())
	}
	slices.Sort(n.Processes)
	n.Processes = slices.Clip(slices.Compact(n.Processes))
	n.Integral = n.Integral || n.Op >= And
	n.Range = n.Bounds(func(arg *Node) Interval { return arg.Range })
	switch {
	case n.Range.IsPoint():
		n = f.Constant(n.Range.Lo)
	case len(n.Processes) == 1:
		n = f.tabulate(n)
	default:
		f.register(n)
	}
	f.nodes[key] = n
	return n
}

// key is the same for two inner nodes exactly if they are alike.
func (n *Node) key() string {
	key := []byte{byte(n.Op), 0}
	if n.Negated {
		key[1] = 1
	}
	key = binary.AppendUvarint(key, uint64(len(n.Args)))
	for _, arg := range n.Args {
		key = binary.AppendUvarint(key, uint64(arg.ID))
	}
	for _, d := range n.Deliveries {
		key = binary.AppendUvarint(key, uint64(d))
	}
	if n.Op == Sum {
		for _, weight := range n.Weights {
			key = append(key, weight.String()...)
			key = append(key, ' ')
		}
		key = append(key, n.Value.String()...)
	}
	return string(key)
}

// tabulate returns the Local for a node that reads one process.
func (f *Factory) tabulate(n *Node) *Node {
	axis := n.Axes()[0]
	var series value.Series
	for _, k := range axis.Kept {
		*f.evaluator.position(axis.Process) = int(k)
		series.Set(int(k), f.evaluator.Eval(n))
	}
	return f.local(axis.Process, series)
}

// opaque returns a condition for the plain evaluator.
func (f *Factory) opaque(plain *Plain, negated bool) *Node {
	n := &Node{Op: Opaque, Plain: plain, Negated: negated, Range: Either, Integral: true}
	for p := range plain.Changes {
		n.Processes = append(n.Processes, p)
	}
	slices.Sort(n.Processes)
	switch len(n.Processes) {
	case 0:
		return f.Constant(f.evaluator.Eval(n))
	case 1:
		return f.tabulate(n)
	}
	return f.register(n)
}

func byID(a, b *Node) int { return cmp.Compare(a.ID, b.ID) }

// byProcess puts Locals first, in the order of their processes.
func byProcess(a, b *Node) int {
	if a.Op == Local && b.Op == Local {
		return cmp.Or(cmp.Compare(a.Processes[0], b.Processes[0]), byID(a, b))
	}
	return cmp.Or(cmp.Compare(min(a.Op, Sum), min(b.Op, Sum)), byID(a, b))
}

// sameProcess reports whether a and b are Locals of one process.
func sameProcess(a, b *Node) bool {
	return a.Op == Local && b.Op == Local && a.Processes[0] == b.Processes[0]
}
