package textlog

import (
	"cmp"
	"regexp"

	"github.com/causal-debug/causal/ingest/internal/skipped"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/assemble"
)

// strays are the lines that become no event. Most are stack traces and banners.
// Those that may be events get a warning, since a rule might have matched them.
type strays struct {
	all        tally
	unindented tally // most lines of a stack trace are indented
	timed      tally // have a time, but no known layout
	broken     tally // start as JSON
	wanted     tally // would match a rule
	nameless   tally // are records, of no clear process

	unreadTimes tally // what line rules took for times, and could not be read
}

// looksDated finds a line that starts with a date and a time, though no such may exist.
var looksDated = regexp.MustCompile(`^\[?\d+[-/.]\d+[-/.]\d+[ T_]\d+:\d`)

// tally counts some lines, and keeps the first to show.
type tally struct {
	count  int
	first  int
	sample string
}

func (t *tally) add(number int, line string) {
	const longestSample = 70 // enough to know the line by
	t.count++
	if t.count == 1 {
		t.first = number
		t.sample = textfmt.Clip(line, longestSample)
	}
}

// addStray takes a line that starts no record.
func (r *reader) addStray(number int, line string) {
	// A time further on is more likely part of a message.
	const headerLength = 30
	// Rules are slow to try one line at a time, and the first lines show a mistake well enough.
	const mostTried = 1000
	s := &r.strays
	s.all.add(number, line)
	if isIndented(line) {
		return
	}
	s.unindented.add(number, line)
	start, end := findStamp(line)
	isBanner := r.records == 0 && end == len(line) // as in glog's "Log file created at: …"
	hasTimeInHeader := start >= 0 && start < headerLength && !isBanner
	if r.record.unreadTime != "" || hasTimeInHeader || looksDated.MatchString(line) {
		s.timed.add(number, line)
	} else if s.all.count <= mostTried && r.Source.Wanted != nil && r.Source.Wanted(line) {
		s.wanted.add(number, line)
	}
}

// report remarks on the strays. It fails if line rules read the whole file, and most of their
// times could not be read. A few such may be chance matches in a stack trace.
func (s *strays) report(source *assemble.Source, records, byRules int) error {
	if t := s.unreadTimes; t.count > byRules && records == byRules {
		return diag.At(diag.Pos{File: source.File, Line: t.first}, "“%s” is no time that can be read; "+
			"give its layout in a rule such as: time %q", t.sample, cmp.Or(guessLayout(t.sample), "%d/%m/%Y %H:%M:%S.%f"))
	}
	warn := func(t tally, format string) {
		if t.count > 0 {
			source.Remarks.Warnings.Add(diag.Pos{File: source.File, Line: t.first}, format, textfmt.Count(t.count, "line"), t.sample)
		}
	}
	warn(s.timed, "skipped %s with a time but no known layout, the first here: “%s”; if they are events, describe them with a line rule")
	warn(s.broken, "skipped %s of JSON that is broken or cut short, the first here: “%s”; repair or remove them")
	warn(s.nameless, "skipped %s with no process, in a log whose other lines name one, the first here: “%s”; "+
		"if they are events, give each its process")
	if t := s.wanted; t.count > 0 {
		source.Remarks.Notes.Add(diag.Pos{File: source.File, Line: t.first}, "a rule would match “%s”, but rules do not see "+
			"a line that starts no record; if it is an event, describe it with a line rule", t.sample)
	}
	if s.outweigh(records) {
		skipped.Doubt(source)
		warn(s.all, "most of the file, %s, starts no record, the first here: “%s”; if they are events, describe them with a line rule")
	} else if s.all.count > 0 {
		source.Assume("A line that starts no record, as in a stack trace, belongs to the one before; rules do not see it.")
	}
	return nil
}

// outweigh reports whether there are more strays than the stack traces and banners of so many records would explain.
func (s *strays) outweigh(records int) bool {
	// A Java log can be nine tenths stack traces.
	const mostPerRecord = 20
	// A stack trace has at most as many unindented lines as indented ones, and a heading.
	const mostHeadings = 5
	indented := s.all.count - s.unindented.count
	return s.all.count > mostPerRecord*records || s.unindented.count-indented > max(records, mostHeadings)
}
