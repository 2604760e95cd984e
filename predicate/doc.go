// Package predicate asks questions about the global states of an execution.
//
// The logs fix only a partial order of events, so the system may have gone
// through any run that agrees with it. For a predicate φ on global states
// (Cooper and Marzullo, 1991):
//
//   - possibly φ: φ holds in some consistent state, so it may have held;
//   - definitely φ: every run passes through such a state, so it did hold.
//
// Begin with [Compile], and ask the result [Predicate.Possibly] or
// [Predicate.Definitely]. Both are intractable in general, but most real predicates
// have a shape with a polynomial answer, and a planner finds it. Answers are exact.
// When time or memory runs out the verdict is [Undecided], never a guess.
//
// A predicate may have temporal operators, such as AF and EP, which speak of the runs
// that lead on from a state or back from it. docs/temporal.md describes them.
//
// # What is verified
//
// Some answers come with evidence, which is checked before it is returned. The judge
// is a plain evaluator, which reads the predicate as it was written.
//
//   - A true possibly: the witness is consistent, and the predicate holds in it.
//   - A false stable: the same, and the predicate does not hold after the event named.
//   - A false definitely: the run has every event once, after its causes, and the
//     predicate holds in none of its states. Where the plain evaluator would take too
//     long, as with a quantifier over many messages on a long run, it judges only some
//     of the states. The rest are judged by the rewritten form that the search used.
//   - A [Range]: each extreme's cut is consistent, and the expression has that value there.
//
// The plain evaluator takes temporal operators by their definitions if the execution is
// small, and otherwise gives them the values that the search used.
//
// The other answers have no evidence, and are not checked: a false possibly, a true
// definitely, a true stable, that no value lies beyond a range, and the results of
// [Predicate.Count] and [Predicate.Walk]. They rest on the algorithms, which the tests
// hold against brute force. [Options.Enumerate] gives a second opinion by another
// algorithm, though from the same rewritten form.
//
// docs/predicates.md describes the language.
package predicate
