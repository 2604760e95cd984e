package native

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/causal-debug/causal/ingest/internal/jsonval"
	"github.com/causal-debug/causal/ingest/internal/stamp"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/internal/model/walltime"
)

// findTimeKey decides which key is the wall clock, where that is not plainly "time".
// A logger dates every line, while a program may log a duration under that name.
func (r *fileReader) findTimeKey(first *sample) {
	var names []string
	dates := map[string]int{}
	for _, k := range first.keys {
		if !isTimeName(k.name) {
			continue
		}
		names = append(names, k.name)
		r.hasOwnTimes = r.hasOwnTimes || usualKey(k.name) == keyTime
		for _, v := range k.values {
			if jsonval.Time(unwrapTime(v.raw)).N >= walltime.FirstDate {
				dates[k.name]++
			}
		}
	}
	if r.isMapped(keyTime) {
		r.hasOwnTimes = true
		return
	}
	datesAll := func(name string) bool { return dates[name] == first.records }
	isUsual := func(name string) bool { return usualKey(name) == keyTime && datesAll(name) }
	best := slices.IndexFunc(names, isUsual)
	isUsualOnSome := func(name string) bool { return usualKey(name) == keyTime && dates[name] > 0 }
	if best < 0 && !slices.ContainsFunc(names, isUsualOnSome) {
		best = slices.IndexFunc(names, datesAll)
	}
	if best < 0 || datesAll(keyNames[keyTime]) {
		return
	}
	r.keys.child([]byte(keyNames[keyTime])).makeVariable()
	r.ownKeys[keyTime] = notInFile
	r.timeIsVariable = true
	r.hasOwnTimes = true
	if n := r.keys.child([]byte(names[best])); !isUsual(n.name) && n.key == keyNone {
		n.key = keyTime
		n.vetted = true
		n.staysVariable = true
		r.aliases = append(r.aliases, n)
		r.ownKeys[keyTime] = inFile // so that no other name takes its place
	}
}

// unwrapTime returns the time in an object as MongoDB, log4j or protobuf writes one, and leaves anything else alone.
func unwrapTime(raw []byte) []byte {
	if len(raw) == 0 || raw[0] != '{' {
		return raw
	}
	members, _ := jsonval.Members(raw)
	if date := jsonval.Get(members, "$date"); date != nil {
		return date
	}
	seconds, hasSeconds := jsonval.Integer(jsonval.Get(members, "epochSecond", "seconds", "secs_since_epoch"))
	nanoseconds, _ := jsonval.Integer(jsonval.Get(members, "nanoOfSecond", "nanos", "nanos_since_epoch"))
	if !hasSeconds || nanoseconds < 0 || nanoseconds >= 1e9 {
		return raw
	}
	return fmt.Appendf(nil, "%d.%09d", seconds, nanoseconds)
}

// takeTime gives the event the best time that its line has.
func (r *fileReader) takeTime() {
	raw := r.peek(keyTime)
	before := r.around.Stamp
	mayHaveSpare := r.timeIsVariable || r.fromText
	if raw == nil && !mayHaveSpare && !before.OK && !r.around.Collected.OK {
		return
	}
	own := r.stampOf(raw)
	if raw == nil && mayHaveSpare {
		own = r.spareDate()
	}
	switch {
	case before.OK && (!before.WholeSeconds || own.Local < walltime.FirstDate):
		own = before // and any "time" in the JSON is about something else
	case own.OK && raw != nil && !r.mayBeCounter(keyTime, own.Local):
		r.take(keyTime)
	case !own.OK && looksLikeTime(raw):
		r.source.Remarks.Warnings.Add(r.pos, "%s is no time that can be read, so %q is a variable here; "+
			"write RFC 3339, or a number since 1970, of a year from 1678 to 2261, or give a time rule",
			textfmt.Clip(string(raw), 40), r.held[keyTime].node.name)
	}
	if r.source.TimeKey == "" && raw != nil && own != before {
		r.source.TimeKey = r.held[keyTime].node.name
	}
	r.clock.Wrapped(own, r.around.Collected)
	if !own.OK && !r.hasOwnTimes {
		own = r.around.Collected
	}
	r.event.Time = r.clock.Time(r.pos.Line, own)
}

func (r *fileReader) stampOf(raw []byte) stamp.Stamp {
	text, isNumber, ok := jsonval.Scalar(unwrapTime(raw))
	if !ok {
		return stamp.Stamp{}
	}
	if isNumber || !r.fromText && !r.clock.Told() {
		if t := walltime.Read(text); t.OK {
			return stamp.Stamp{Local: t.N, OK: true, WholeSeconds: t.WholeSeconds, Unit: t.Unit}
		}
	}
	return r.clock.Parse(string(text))
}

// spareDate returns a variable such as "time" if it is a date, for a line of another logger in the same file.
func (r *fileReader) spareDate() stamp.Stamp {
	i := slices.IndexFunc(r.loose, func(f value.Field) bool { return f.Name == "time" || f.Name == "ts" || f.Name == "timestamp" })
	if i < 0 {
		return stamp.Stamp{}
	}
	if s := r.stampOf(r.loose[i].Value.JSON()); s.Local >= walltime.FirstDate {
		return s
	}
	return stamp.Stamp{}
}

// looksLikeTime reports whether a value that is no time was probably meant as one, and so deserves a warning.
func looksLikeTime(raw []byte) bool {
	return len(raw) > 8 && raw[0] != '{' && raw[0] != '[' && bytes.ContainsAny(raw, "0123456789")
}
