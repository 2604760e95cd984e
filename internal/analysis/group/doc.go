// Package group asks one question of every trace, key or run, and sums up the answers.
//
// Begin with [Of] or [Runs], which return a [Set] of groups, and then [Ask]. [Set.Open] returns one
// group alone. Package check judges properties in groups with [Each], on which Ask is built too.
//
// A group's execution lasts only while it is judged. What is left is a [Result], which is plain data,
// and whatever a [Keeper] made of the evidence. So memory follows the groups in hand, and results that
// were judged apart can be put together: Ask is [Judge] and then [Summarise].
//
//   - set.go, runs.go and folders.go say what the groups are. Package split makes the executions of traces and keys.
//   - each.go shares out the cores, the time and the memory, and alike.go judges traces of one shape once.
//   - question.go judges one group, and summary.go draws the overall answer, with lacks.go.
//   - remarks.go keeps the warnings of many runs short, and suggest.go finds the groups that logs offer.
package group
