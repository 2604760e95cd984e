// Package normal is the normal form on which the planner and the detectors work. The planner
// picks a method by the form's shape, so two spellings of one question should reach one shape.
//
// Lowering removes what makes them look different. Quantifiers are written out. Negations are
// pushed to the leaves. Whatever reads one process becomes a table, a Local. Messages in
// transit become sent minus received, which is again a sum of Locals. Unknown values become
// explicit conditions, so that logic here has two values, 0 and 1. Equal nodes are one node. A
// formula is right in consistent cuts only, since only there has every received message been
// sent.
//
// Begin with Node, and then Factory.Condition. Lowering is in lower.go, with relations.go,
// tables.go, transit.go and respell.go for its cases. It makes every node through the Factory,
// whose constructors simplify as they go: see arithmetic.go, compare.go and logic.go. What no
// rule covers becomes an Opaque node, which the plain evaluator of package bind computes. A
// missing rule therefore costs time, and never changes an answer.
//
// A temporal operator takes a search to decide, so temporal.go hands it to a Solver.
package normal
