package journal

import (
	"encoding/binary"
	"errors"
	"sync"
	"sync/atomic"
	"time"
)

// Run keeps the events of a test's processes in memory. Each process has a lane with its own lock, and
// the race detector sees neither those locks nor this one; see the package's comment.
type Run struct {
	start  time.Time
	newest atomic.Pointer[lane] // the head of a list, which is read with no lock
	adding sync.Mutex           // held to add a lane, and to keep any from being added
}

// lane is one process's entries. Only functions marked go:norace may touch it.
type lane struct {
	name  string
	older *lane
	start time.Time

	lock    sync.Mutex
	entries tape
	fault   string // the first
}

// NewRun returns a run with no processes.
func NewRun() *Run { return &Run{start: time.Now()} }

// Process returns the process of that name, which it adds if it is new, and gives it any initial values.
// Each call returns a Process of its own, so that callers share no memory that the race detector watches.
func (r *Run) Process(pc uintptr, name string, initial []any) *Process {
	p := &Process{lane: r.lane(name)}
	if name == "" {
		p.fault(pc, errNoName)
	}
	if len(initial) > 0 {
		p.Record(pc, Init, "", initial)
	}
	return p
}

var errNoName = errors.New("the name of a process is empty; give it one")

//go:norace
func (r *Run) lane(name string) *lane {
	hideSync()
	defer showSync()
	if l := r.find(name); l != nil {
		return l
	}
	r.adding.Lock()
	defer r.adding.Unlock()
	l := r.find(name)
	if l == nil {
		l = &lane{name: name, older: r.newest.Load(), start: r.start}
		r.newest.Store(l)
	}
	return l
}

//go:norace
func (r *Run) find(name string) *lane {
	l := r.newest.Load()
	for l != nil && l.name != name {
		l = l.older
	}
	return l
}

// add reads the clock under the lock, so that a process's times never go back. Since reads only the
// monotonic clock, which is half the work of Now.
//
//go:norace
func (l *lane) add(captured []byte) {
	hideSync()
	l.lock.Lock()
	binary.LittleEndian.PutUint64(captured[timeAt:], uint64(time.Since(l.start)))
	l.entries.write(captured)
	l.lock.Unlock()
	showSync()
}

//go:norace
func (l *lane) addFault(text string) {
	hideSync()
	l.lock.Lock()
	if l.fault == "" {
		l.fault = text
	}
	l.lock.Unlock()
	showSync()
}

// extent is what a lane held at some instant.
type extent struct {
	lane        *lane
	name, fault string
	size        int
}

// extents stops every process at once, for as long as it takes to note how far each has got. So the
// extents are a state that the run was really in, and hold no receive without its send.
//
//go:norace
func (r *Run) extents() (all []extent, elapsed time.Duration) {
	hideSync()
	defer showSync()
	r.adding.Lock()
	defer r.adding.Unlock()
	for l := r.newest.Load(); l != nil; l = l.older {
		l.lock.Lock()
		all = append(all, extent{l, cloneUnseen(l.name), cloneUnseen(l.fault), l.entries.size})
	}
	elapsed = time.Since(r.start)
	for l := r.newest.Load(); l != nil; l = l.older {
		l.lock.Unlock()
	}
	return all, elapsed
}

//go:norace
func (e extent) read() []byte { return e.lane.entries.read(e.size) }

// cloneUnseen copies a string that another goroutine made, so that this one may read it in the detector's sight.
func cloneUnseen(s string) string {
	clone := make([]byte, len(s))
	copyUnseen(clone, s)
	return string(clone)
}
