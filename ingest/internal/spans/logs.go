package spans

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
)

// logFields is an OTLP log record as either encoding gives it.
type logFields struct {
	time, observed          int64 // 0 if unknown
	severity                int64
	severityText, eventName string
	body                    value.Value
	attributes              []value.Field
}

// severityNames each stand for four of OTLP's numbers, from 1.
var severityNames = []string{"TRACE", "DEBUG", "INFO", "WARN", "ERROR", "FATAL"}

// severityNumbered reads a number, or a name such as SEVERITY_NUMBER_WARN2. It returns 0 for none.
func severityNumbered(text string) int64 {
	for i, name := range severityNames {
		if step, fits := strings.CutPrefix(strings.TrimPrefix(text, "SEVERITY_NUMBER_"), name); fits {
			n, _ := strconv.ParseInt(step, 10, 8)
			return int64(4*i) + max(n, 1)
		}
	}
	n, _ := strconv.ParseInt(text, 10, 8)
	return n
}

// setLog makes s a log record. A body that is a map gives variables, as a structured log's line does.
func (s *Span) setLog(l logFields) {
	time := cmp.Or(l.time, l.observed) // as logs.proto recommends
	s.kind = logRecord
	s.start = trace.OptionalInt{N: time, OK: time > 0}
	if l.severity > 0 && l.severity <= int64(4*len(severityNames)) {
		l.severityText = cmp.Or(l.severityText, severityNames[(l.severity-1)/4])
		s.attributes = append(s.attributes, value.Field{Name: "severity_number", Value: value.Int(l.severity)})
	}
	if l.severityText != "" {
		s.attributes = append(s.attributes, value.Field{Name: "severity", Value: value.String(l.severityText)})
	}
	if l.eventName != "" {
		s.attributes = append(s.attributes, value.Field{Name: "event.name", Value: value.String(l.eventName)})
	}
	s.attributes = append(value.Members(s.attributes, l.body), l.attributes...)
	if l.body.Known() && l.body.Kind() != value.KindObject {
		s.name = l.body.Text()
	}
	s.name = cmp.Or(s.name, s.text("message", "msg", "event.name"))
}

// insertLogs puts a lane's log records among the events of its spans, which are in order.
//
// The records go by their times, since an export groups them by library and by batch.
// Those of one time keep the order of the files, and so does one with no time.
func (f *forest) insertLogs(l *lane) {
	if len(l.logs) == 0 {
		return
	}
	f.sortLogs(l)
	events := make([]*event, 0, len(l.events)+len(l.logs))
	passed := 0
	for _, record := range l.logs {
		before := max(passed, f.eventsBefore(record, l.events))
		events = append(events, l.events[passed:before]...)
		events = append(events, &record.first)
		passed = before
	}
	l.events = append(events, l.events[passed:]...)
	l.logs = nil
	l.number()
}

// sortLogs puts a lane's log records in order of time. One with none takes that of the record before it.
func (f *forest) sortLogs(l *lane) {
	var previous int64
	if i := slices.IndexFunc(l.logs, func(s *Span) bool { return s.start.OK }); i >= 0 {
		previous = l.logs[i].start.N
	}
	for _, record := range l.logs {
		if record.start.OK {
			previous = record.start.N
		} else if previous != 0 || l.hasSpans || record.source != l.logs[0].source {
			f.remarks.Warnings.Add(record.pos(), "this log record of %s has no time, so it is only taken to follow the one "+
				"before it; export it with a timestamp", textfmt.Clip(l.name, 60))
		}
		record.first = event{Span: record, time: previous}
	}
	slices.SortStableFunc(l.logs, func(a, b *Span) int { return cmp.Compare(a.first.time, b.first.time) })
}

// eventsBefore counts the starts and ends that come before a log record. Its time may
// be coarser than theirs, so the span that it was written in has the last word.
func (f *forest) eventsBefore(record *Span, events []*event) int {
	time := record.first.time
	n := sort.Search(len(events), func(i int) bool { return events[i].time > time })
	least, most := 0, math.MaxInt
	for _, s := range f.alike(record.key()) {
		if s.instance != record.instance || !s.start.OK || isAbsent(s.span) {
			continue
		}
		least = int(s.first.position)
		if s.end.OK && time <= s.end.N { // a context may outlive its span
			most = int(s.last.position) - 1
		}
	}
	return max(least, min(n, most))
}
