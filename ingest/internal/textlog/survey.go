package textlog

import (
	"bytes"
	"strings"

	"github.com/causal-debug/causal/ingest/internal/stamp"
	"github.com/causal-debug/causal/ingest/internal/wrapper"
	"github.com/causal-debug/causal/internal/base/textfile"
)

// Survey is what the first lines of a file show. Lines of JSON are not counted.
type Survey struct {
	Lines            int // that are not blank
	Records          int // in a known layout
	Claimed          int // that a line rule matches
	StartsWithRecord bool

	habits
	namesBeforeJSON map[string]bool
}

// Survey looks at the first lines, or further if a long banner has no record.
//
// A line that is no record as it stands may be one under some habit, and is a vote for that.
// A habit is adopted if it makes more records than there are without it.
func (f *Format) Survey(text []byte, clock *stamp.Clock) Survey {
	const (
		usual = 200  // lines, which show a habit well enough
		most  = 5000 // so that a large file of another kind costs little
	)
	s := surveyor{
		format: f, layouts: layouts{clock: &stamp.Clock{Layouts: clock.Layouts}},
		prefixes: map[string]int{}, beforeJSON: map[string]bool{},
	}
	for seen := 0; len(text) > 0 && seen < most && (seen < usual || !s.foundAny()); seen++ {
		var line []byte
		line, text = textfile.Cut(text)
		if len(bytes.TrimSpace(line)) > 0 && line[0] != '{' {
			s.count(wrapper.WithoutColours(line))
		}
	}
	s.adoptHabits()
	return s.found
}

// surveyor counts the votes for each habit.
type surveyor struct {
	format  *Format
	layouts layouts
	record  record
	found   Survey

	dated        int            // records with a date
	indented     int            // lines that would be dated records, but for their indentation
	prefixes     map[string]int // lines that would be, but for the text before their time
	prefixedJSON int            // lines of some text and an object
	beforeJSON   map[string]bool
}

func (s *surveyor) foundAny() bool {
	return s.found.Records+s.found.Claimed+s.indented+s.prefixedJSON > 0
}

func (s *surveyor) count(raw []byte) {
	found, r := &s.found, &s.record
	line := trimEnd(string(raw))
	withPrefixedJSON := layouts{habits: habits{prefixedJSON: true}}
	found.Lines++
	switch {
	case s.format.Claims(raw):
		found.Claimed++
	case s.layouts.split(line, r):
		found.Records++
		if r.hasDate() {
			s.dated++
		}
	case s.layouts.split(trimSpace(line), r) && r.hasDate():
		s.indented++
	case prefixOf(line) != "":
		s.prefixes[prefixOf(line)]++
	case withPrefixedJSON.jsonAfterText(line, r):
		s.prefixedJSON++
		name, _ := cutJSON(r.label)
		s.beforeJSON[name] = true
	}
	if found.Lines == 1 {
		found.StartsWithRecord = found.Records+found.Claimed == 1
	}
}

func (s *surveyor) adoptHabits() {
	found := &s.found
	if s.indented > found.Records {
		found.indented = true
		found.Records += s.indented
		s.dated += s.indented
	}
	// One prefix is the program's name. Several may be processes, which only the user can say.
	for prefix, lines := range s.prefixes {
		if len(s.prefixes) == 1 && lines > found.Records {
			found.prefix = prefix
			found.Records += lines
			s.dated += lines
		}
	}
	if s.prefixedJSON > found.Records+found.Claimed && 2*s.prefixedJSON >= found.Lines {
		found.prefixedJSON = true
		found.namesBeforeJSON = s.beforeJSON
		found.Records += s.prefixedJSON
	}
	found.dated = 2*s.dated > found.Records
}

// prefixOf returns the word, or the few words and a colon or bracket, that stand before a line's time.
func prefixOf(line string) string {
	const mostWords = 3 // more are a sentence that mentions a time
	start, _ := findStamp(line)
	if start <= 0 || isIndented(line) || strings.Contains(line[:start], `"`) {
		return ""
	}
	prefix := strings.TrimRight(line[:start], "[(<")
	words := len(strings.Fields(prefix))
	if words == 1 || words <= mostWords && (strings.HasSuffix(prefix, ": ") || strings.HasSuffix(prefix, "] ")) {
		return prefix
	}
	return ""
}

// HasRecord reports whether a file of JSON has any line of text that is a record.
func (f *Format) HasRecord(log *wrapper.Log) bool {
	var r record
	l := layouts{clock: &stamp.Clock{}, habits: habits{dated: true}}
	number := 0
	for line := range bytes.Lines(log.Text) {
		number++
		line = bytes.TrimRight(line, " \t\n")
		if len(line) == 0 || line[0] == '{' {
			continue
		}
		if l.split(string(wrapper.WithoutColours(line)), &r) || f.Claims(line) || log.Envelope(number).Manager {
			return true
		}
	}
	return false
}

// longestHeader bounds what is looked at to tell a line's layout.
const longestHeader = 4096

// Starts reports whether a line is in a layout that has a date.
func Starts(line []byte) bool {
	var r record
	l := layouts{clock: &stamp.Clock{}, habits: habits{dated: true}}
	if !l.split(string(line[:min(len(line), longestHeader)]), &r) {
		return false
	}
	return r.kind != logfmtLine || logfmtShapeOf(r.label).hasTime
}

// findStamp returns where a stamp with a date starts and ends, near the start of a line, or -1.
func findStamp(line string) (start, end int) {
	const near = 60 // bytes, which hold any prefix
	for i := range min(len(line), near) {
		if endsMidWord(line[:i]) {
			continue
		}
		if s, rest := stamp.Scan(line[i:]); s.OK && !s.Weak {
			return i, len(line) - len(rest)
		}
	}
	return -1, -1
}

// endsMidWord reports whether what follows text would go on with a word, or with a number such as 10:00.
func endsMidWord(text string) bool {
	text, afterColon := strings.CutSuffix(text, ":")
	if text == "" {
		return false
	}
	last := text[len(text)-1]
	return isInKey(last) && (!afterColon || !isLetter(last))
}
