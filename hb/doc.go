// Package hb is a distributed execution and its happened-before relation.
//
// Event a happened before event b if a comes first in one process, if a sends a
// message that b receives, or if a chain of such steps leads from a to b
// (Lamport, 1978). Events that are unordered are concurrent: the logs cannot
// tell which came first, and neither could the system.
//
// A [Cut] takes some first events of each process. It is consistent if it holds
// the send of every receive that it holds. The consistent cuts are the global
// states that the system may have passed through.
//
// A [Graph] comes from logs, by package ingest, or from a [Builder]. It never
// changes, and is safe for concurrent use. To look through one, begin with
// [Graph.Events] and [Graph.Step]; [Graph.Remarks] says what to know before trusting it.
package hb
