// Package journal keeps the events that a running program records, and spells them as a native log.
// The public packages record and causaltest are its two faces.
//
// Begin at [Process.Record]. It captures its arguments as bytes (capture.go), and adds those to a
// file (file.go) or, in a test, to memory (run.go). They become a line through decode.go, scope.go and entry.go:
// at once for a file, and in a test only when a [Snapshot] is taken. A value that is no scalar is first copied
// (values.go, structs.go) and spelled (spell.go). A send is named by a stamp (stamp.go).
//
// # Staying out of the race detector's sight
//
// The detector reports two accesses only if no chain of synchronisation joins them, and it counts every
// lock, atomic, sync.Pool and sync.Map as a link, and even a write to any file followed by a read of any
// other. A recorder that used one of those across processes would hide the program's races. So:
//
//   - Nothing on the recording path calls fmt, encoding/json or the arithmetic of math/big, which keep pools.
//   - The locks of a Run, and the write to a file, stand between hideSync and showSync.
//   - The memory that those hidden locks guard is touched only in functions marked go:norace, since the
//     detector would otherwise take it for unguarded. Maps, append and copy report to the detector even
//     there, so that memory is linked lists of bytes, copied by copyUnseen.
//
// The detector also forgets a goroutine's accesses after some 100,000 later ones. The loops that capture an
// event are marked go:norace too, so that they use up little of that history.
//
// Under go test -race, the tests of package causaltest run racy programs, and require that each race is still reported.
package journal
