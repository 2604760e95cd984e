package journal

import (
	"encoding/binary"
	"errors"
	"math/rand/v2"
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

// Public returns p as a *record.Process. Package record sets it, so that it need export no way to make one.
var Public func(p *Process) any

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
	var room [usualEntry]byte
	captured := beginEntry(&room, pc, kind)
	if kind == Receive {
		captured = captureText(captured, tagReceived, stamp[:min(len(stamp), longestForeignStamp)])
	}
	p.finish(captured, pc, kind, arguments)
}

// Send adds a send and returns its stamp. If the send could not be kept it returns "", so that no
// log holds a receive without its send.
func (p *Process) Send(pc uintptr, to []string, arguments []any) (stamp string) {
	if p == nil {
		return ""
	}
	number := rand.Uint64() // Each thread has a generator of its own.
	var room [usualEntry]byte
	captured := append(beginEntry(&room, pc, Send), tagSent)
	captured = binary.LittleEndian.AppendUint64(captured, number)
	for _, name := range to {
		if name != "" {
			captured = captureText(captured, tagTo, name)
		}
	}
	if !p.finish(captured, pc, Send, arguments) {
		return ""
	}
	return stampOf(number)
}

// finish captures the arguments before it takes any lock, since a value's String method may itself record.
func (p *Process) finish(captured []byte, pc uintptr, kind Kind, arguments []any) (kept bool) {
	captured, err := captureArguments(captured, kind, arguments)
	if err != nil {
		p.fault(pc, err)
	}
	if p.file != nil {
		return p.file.add(captured)
	}
	p.lane.add(captured)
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
