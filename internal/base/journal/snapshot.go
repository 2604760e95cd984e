package journal

import (
	"cmp"
	"slices"
	"strconv"
	"time"
)

// Snapshot is what a run had recorded at one instant.
type Snapshot struct {
	// Events counts the entries that are events.
	Events int
	// From is when the run began, and To when the snapshot was taken.
	From, To time.Time

	lines    []line
	messages map[string]string // from each send's stamp to its id in the log
	callers  map[uintptr]Caller
}

type line struct {
	process string
	entry
}

// Faults returns the first mistake in the calls of each process that has made one.
func (r *Run) Faults() (faults []string) {
	extents, _ := r.extents()
	for _, e := range extents {
		if e.fault != "" {
			faults = append(faults, e.fault)
		}
	}
	slices.Sort(faults)
	return slices.Compact(faults)
}

// Snapshot may be called while the processes go on recording.
func (r *Run) Snapshot() *Snapshot {
	s := &Snapshot{messages: map[string]string{}, callers: map[uintptr]Caller{}}
	extents, elapsed := r.extents()
	s.From, s.To = r.start, r.start.Add(elapsed)
	slices.SortFunc(extents, func(a, b extent) int { return cmp.Compare(a.name, b.name) })
	for _, e := range extents {
		var entries []entry
		for d := (decoder{e.read(), r.start}); len(d.rest) > 0; {
			entries = append(entries, d.entry())
		}
		s.addProcess(e.name, entries)
	}
	if elapsed == 0 {
		s.dropTimes()
	}
	return s
}

// addProcess puts the initial values first, and numbers the messages: a#1 is the first that a sent.
// Unlike the stamps, those ids are the same each time that a test runs.
func (s *Snapshot) addProcess(name string, entries []entry) {
	if len(entries) == 0 {
		entries = []entry{{kind: Init}} // A predicate may name a process that has done nothing yet.
	}
	s.lines = slices.Grow(s.lines, len(entries))
	var variables scope
	for _, e := range entries {
		if e.kind == Init {
			e.settle(&variables)
			s.lines = append(s.lines, line{name, e})
		}
	}
	sent := 0
	for _, e := range entries {
		if e.kind == Send {
			sent++
			s.messages[e.stamp] = name + "#" + strconv.Itoa(sent)
		}
		if e.kind != Init {
			s.Events++
			e.settle(&variables)
			s.lines = append(s.lines, line{name, e})
		}
	}
}

// dropTimes is for the clock of testing/synctest, which may never move. A reader would
// take such times for a sign that it had misread the log.
func (s *Snapshot) dropTimes() {
	for i := range s.lines {
		s.lines[i].time = time.Time{}
	}
}

// Log returns the snapshot as one native log. If spell is not nil, it gives each event's caller its text.
func (s *Snapshot) Log(spell func(Caller) string) (log []byte) {
	for i, l := range s.lines {
		caller := ""
		if spell != nil {
			caller = spell(s.Caller(i + 1))
		}
		log = l.appendLine(log, l.process, s.messages[l.stamp], caller)
	}
	return log
}

// Caller returns the call that made a line of the log, counted from 1.
func (s *Snapshot) Caller(number int) Caller {
	pc := s.lines[number-1].pc
	caller, known := s.callers[pc]
	if !known {
		caller = CallerAt(pc)
		s.callers[pc] = caller
	}
	return caller
}

// Lines counts the lines of the log.
func (s *Snapshot) Lines() int { return len(s.lines) }
