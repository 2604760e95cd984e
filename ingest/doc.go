// Package ingest reads logs into an execution.
//
// [Load] takes files and folders, recognises each file's format from its
// content, and makes one [hb.Graph] of them all. docs/log-format.md describes
// the formats. The files may be on disk, in an fs.FS, or named readers; see [Options].
//
// Nothing is repaired silently. What cannot be read is an error with its place,
// cause and remedy; what may make an answer wrong, and what else was assumed,
// is in [hb.Graph.Remarks].
//
// # How a load goes
//
// Begin at load.go. store.go says where paths lead, and files.go and rotation.go find the
// files and order them. read.go opens each, and recognise.go asks every format in the table
// of formats.go how sure it is of the text; the surest reads it. combine.go, guesses.go and
// names.go then settle what only the files together can show, such as a missing year or a
// process's name. Package assemble orders the events, and disorder.go speaks up if nothing has ordered them.
package ingest
