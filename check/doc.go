// Package check judges the properties that a run should have, as the command causal check does,
// and returns the results and their evidence as data.
//
// Begin with [Run]. It takes properties that are written in code, or read by [Parse] from the text
// of a checks.txt, or else those that came with the logs. Only [Pass] is a pass: when time or memory
// runs out, or the logs cannot show a property either way, the outcome is [Undecided].
//
// [When] lists the stretches of time in which a predicate held. [Each] and [EachRun] ask the same
// questions of every trace, key or run.
//
// docs/checks.md says what each kind of property means, and docs/library.md shows the library at work.
package check
