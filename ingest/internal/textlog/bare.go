package textlog

import (
	"strings"
)

// findBareProcesses tells a program that logs plain lines, and leaves their time to its
// wrapper, from one whose plain lines are banners and stack traces. A stack trace's
// unindented lines stand next to indented ones, and count for neither.
func (r *reader) findBareProcesses() {
	if r.Wrappers == nil {
		return
	}
	const sample = 2000 // lines of each process, which outweigh the longest of banners
	type counts struct{ plain, laidOut int }
	byProcess := map[string]counts{}
	ahead := r.lookahead()
	number, previous := 0, ""
	for rest := r.text; rest != ""; {
		var line string
		line, rest, _ = strings.Cut(rest, "\n")
		number++
		envelope, process := r.Envelope(number), r.Process(number)
		line = trimEnd(line)
		if line == "" || !envelope.IsWrapped() || envelope.Manager {
			continue
		}
		n := byProcess[process]
		switch {
		case n.plain+n.laidOut == sample:
		case ahead.parseLaidOut(line, &r.record):
			n.laidOut++
		case !isIndented(line) && !isIndented(previous) && !isIndented(rest):
			n.plain++
		}
		byProcess[process] = n
		previous = line
	}
	r.bare = map[string]bool{}
	for process, n := range byProcess {
		r.bare[process] = n.plain > n.laidOut || n.laidOut == 0
	}
}
