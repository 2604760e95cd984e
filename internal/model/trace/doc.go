// Package trace holds a finished execution, and answers questions about it that need no
// search. It knows nothing of file formats. Package assemble builds the execution, and
// package hb is its public face.
//
// Begin with Execution. It has a Process for each chain of events, the messages between
// them, and the happened-before order that they give, as a poset.Order. An Event is a
// process's index and a position from 1. A cut is a []int that says how many events each
// process has done. There is no struct for each event: attributes are stored in Columns,
// and a Variable as the positions at which it changes.
//
// The queries are grouped by subject:
//
//   - events.go, process.go, lifecycle.go and spans.go say what one event or process is.
//   - messages.go says who sent what to whom, and effects.go finds that by event.
//   - cuts.go has the recorded cuts, and find.go reads the names that users type.
//   - wallclock.go bounds when each event happened, and skew.go orders events by that.
//   - part.go relates one group to the execution that it is taken from, and assigned.go says
//     which events set a variable.
//   - audit.go checks the timestamps that the program recorded against its messages.
//
// An Execution never changes once it is handed out, so goroutines may share it. Until then
// it is a Draft, and draft.go has all that assemble needs beyond the exported fields.
package trace
