package journal

import (
	"errors"
	"path"
	"runtime"
	"strconv"
)

// Kind is what an entry of a journal does.
type Kind byte

// The kinds of entry. All but Init are events.
const (
	Local Kind = iota
	Send
	Receive
	Crash
	Start
	Init
)

// Process is where one process's events go. It never changes, so any goroutine may use it.
type Process struct {
	// One of these is set. They are no interface, since a call through one would move each event to the heap.
	lane *lane
	file *file
}

// usualEntry is the room on the stack for an entry. A larger one costs an allocation.
const usualEntry = 192

// longestForeignStamp is enough of a text that is no stamp to recognise it by. Anyone may send one of any length.
const longestForeignStamp = 2 * stampLength

// Record adds an event that is no send, made by the call at pc. Only a Receive has a stamp.
// A nil process records nothing.
func (p *Process) Record(pc uintptr, kind Kind, stamp string, arguments []any) {
	if p == nil {
		return
	}
	if kind == Receive && stamp == "" {
		kind = Local
	}
	p.add(pc, kind, stamp[:min(len(stamp), longestForeignStamp)], nil, arguments)
}

// Send adds a send and returns its stamp. If the send could not be kept it returns "", so that no
// log holds a receive without its send.
func (p *Process) Send(pc uintptr, to []string, arguments []any) (stamp string) {
	if p == nil {
		return ""
	}
	stamp = newStamp()
	if !p.add(pc, Send, stamp, to, arguments) {
		return ""
	}
	return stamp
}

// add spells the arguments before it takes any lock, since a value's String method may itself record.
func (p *Process) add(pc uintptr, kind Kind, stamp string, to []string, arguments []any) (kept bool) {
	var room [usualEntry]byte
	entry := appendHead(room[:0], pc, kind, stamp)
	keysAt := len(entry)
	entry = appendAddressees(entry, to)
	entry, err := appendArguments(entry, kind, arguments)
	if err != nil {
		p.fault(pc, err)
	}
	if p.file != nil {
		return p.file.add(pc, kind, stamp, entry[keysAt:])
	}
	p.lane.add(entry)
	return true
}

// fault keeps a mistake in a call, for the test or for Close to report. Recording itself returns no errors.
func (p *Process) fault(pc uintptr, cause error) {
	text := CallerAt(pc).String() + ": " + cause.Error()
	if p.file != nil {
		p.file.addFault(errors.New(text))
		return
	}
	p.lane.addFault(text)
}

// Close closes the process's file, if it has one, and returns the first thing that went wrong in recording.
func (p *Process) Close() error {
	if p == nil || p.file == nil {
		return nil
	}
	return p.file.close()
}

// Caller is the place of a call in the program's source.
type Caller struct {
	File string // with its folder, and forward slashes
	Line int
}

// CallerAt resolves a return address, such as runtime.Callers gives.
func CallerAt(pc uintptr) Caller {
	frame, _ := runtime.CallersFrames([]uintptr{pc}).Next()
	return Caller{frame.File, frame.Line}
}

// ShortFile is the file's name and that of its folder, which is enough to find it by.
func (c Caller) ShortFile() string {
	if c.File == "" {
		return "(unknown)"
	}
	return path.Join(path.Base(path.Dir(c.File)), path.Base(c.File))
}

func (c Caller) String() string { return c.ShortFile() + ":" + strconv.Itoa(c.Line) }
