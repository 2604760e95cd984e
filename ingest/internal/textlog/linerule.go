package textlog

import (
	"regexp"
	"strings"
	"sync/atomic"

	"github.com/causal-debug/causal/ingest/internal/stamp"
)

// LineRule is a layout that the user gave. Its groups time, process and label
// are those, and any others are fields.
type LineRule struct {
	Pattern *regexp.Regexp
	Layouts []*stamp.Layout // of the user's time rules
	Matches *atomic.Int64
}

// Claims reports whether a line rule reads a line, or would with a time rule.
func (f *Format) Claims(line []byte) bool {
	var r record
	for i := range f.Lines {
		rule := &f.Lines[i]
		if rule.split(trimEnd(string(line)), &stamp.Clock{Layouts: rule.Layouts}, &r) || r.unreadTime != "" {
			return true
		}
	}
	return false
}

// resemblesTime is false of the "Caused by:" that a loose group such as (?<time>\S+ \S+) takes from a stack trace.
var resemblesTime = regexp.MustCompile(`^(?:\W*\d|\pL+\.?,? +\d+\D+\d|.*\d:\d\d:\d|.*\d{6})`)

// split reports whether the rule matches, with a time that can be read if it has one.
func (rule *LineRule) split(line string, clock *stamp.Clock, into *record) bool {
	into.reset()
	match := rule.Pattern.FindStringSubmatchIndex(line)
	if match == nil {
		return false
	}
	into.rule = rule
	into.label = line
	for i, name := range rule.Pattern.SubexpNames() {
		if name == "" || match[2*i] < 0 {
			continue
		}
		text := line[match[2*i]:match[2*i+1]]
		switch name {
		case "label":
			into.label = text
		case "process":
			into.process = strings.TrimSpace(text)
		case "time":
			if !into.takeTime(strings.TrimSpace(text), clock) {
				return false
			}
		default:
			into.add(name, strings.TrimSpace(text))
		}
	}
	return true
}

// takeTime reads a line rule's group time, and reports false if that holds something else.
func (r *record) takeTime(text string, clock *stamp.Clock) bool {
	r.stamp = clock.Parse(text)
	if !r.stamp.OK && text != "" { // the group may have taken the brackets too
		r.stamp = clock.Parse(strings.Trim(text, "[]():,|"))
	}
	if !r.stamp.OK && resemblesTime.MatchString(text) {
		r.unreadTime = text
	}
	return r.stamp.OK || text == ""
}
