// Package shiviz reads text logs with vector clocks, as GoVector writes them and
// ShiViz reads them.
//
// Begin at Format.Read. expressions.go settles which expressions describe a file, with the
// layouts of known.go, and executions.go cuts it into runs. usual.go reads the two
// commonest layouts with no expression.
package shiviz

import (
	"bytes"
	"errors"
	"regexp"

	"github.com/causal-debug/causal/ingest/internal/jsonval"
	"github.com/causal-debug/causal/ingest/internal/skipped"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfile"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/assemble"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/internal/model/walltime"
)

// ErrNoMatch is wrapped by the error for a file in which no event is found.
var ErrNoMatch = errors.New("the expression matches nothing")

// Format holds what the user said about the logs. It is safe for concurrent use.
type Format struct {
	parser, delimiter *regexp.Regexp // nil if not given
	execution         int
}

// NewFormat compiles the expressions, either of which may be empty. execution
// counts from 1.
func NewFormat(parser, delimiter string, execution int) (f *Format, err error) {
	f = &Format{execution: execution}
	if parser != "" {
		f.parser, err = compileParser(parser)
		if err != nil {
			return nil, diag.Errorf("--regex: %w", err)
		}
	}
	if delimiter != "" {
		f.delimiter, err = Compile(delimiter)
		if err != nil {
			return nil, diag.Errorf("--delimiter: %w", err)
		}
	}
	return f, nil
}

// Recognise reports whether text starts with its expression, or has a usual
// clock line near its start.
func Recognise(text []byte) bool {
	line, _ := textfile.Cut(text)
	if isExpression(line) {
		return true
	}
	// A stray line in a JSON log can look like a clock's, and a label can be JSON.
	const sample = 20
	clocks, records := 0, 0
	for line := range bytes.Lines(text) {
		if hasOwnClock(line) {
			clocks++
		} else if line[0] == '{' {
			records++
		}
		if clocks+records > sample {
			break
		}
	}
	return clocks > 0 && records <= clocks+clocks/2
}

// reader adds one file's events to its source.
type reader struct {
	source  *assemble.Source
	lines   *textfile.Lines
	poll    *budget.Poll
	skipped skipped.Lines
	values  jsonval.Decoder
	event   assemble.Record
}

// Read adds the chosen execution in text to source, and returns how many
// executions text holds.
func (f *Format) Read(poll *budget.Poll, text []byte, source *assemble.Source) (executions int, err error) {
	r := &reader{source: source, lines: textfile.NewLines(source.File, text), poll: poll}
	parser, delimiter, body, err := f.expressions(text, r.lines)
	if err != nil {
		return 0, err
	}
	hasEvents := hasClockLine
	if parser != nil {
		hasEvents = parser.Match
	}
	all := sections(body, delimiter)
	hosts, counts := make([]string, len(all)), map[string]int{}
	if bytes.Contains(body, []byte("=== Execution #")) {
		hosts = soleHosts(all)
	}
	for i, section := range all {
		if !hasEvents(section) {
			r.skipped.Add(r.lines, section)
			continue
		}
		counts[hosts[i]]++
		executions = max(executions, counts[hosts[i]])
		if counts[hosts[i]] != f.execution {
			continue
		}
		if err := r.readSection(section, parser); err != nil {
			return 0, err
		}
	}
	if executions == 0 {
		return 0, diag.At(r.lines.Pos(body), "%w; check --regex against the first lines of the log", ErrNoMatch)
	}
	r.skipped.Report(source, "unmatched text", diag.Textf("if they are events, give --regex an expression that matches them"))
	return executions, nil
}

func (r *reader) readSection(text []byte, parser *regexp.Regexp) error {
	if parser == nil {
		return r.readUsual(text)
	}
	r.source.Format = "ShiViz"
	return r.readMatches(text, parser)
}

// readMatches makes an event of each match. Groups other than host, clock and event become variables.
func (r *reader) readMatches(text []byte, parser *regexp.Regexp) error {
	end := 0
	for _, match := range parser.FindAllSubmatchIndex(text, -1) {
		r.skipped.Add(r.lines, text[end:match[0]])
		end = match[1]
		r.event.Reset()
		whole := text[match[0]:match[1]]
		host, clock, label := whole[:0], whole[:0], whole[:0]
		for i, name := range parser.SubexpNames() {
			if name == "" || match[2*i] < 0 {
				continue
			}
			switch group := text[match[2*i]:match[2*i+1]]; name {
			case "host":
				host = group
			case "clock":
				clock = group
			case "event":
				label = group
			default:
				r.addGroup(name, group)
			}
		}
		if err := r.add(whole, host, clock, label); err != nil {
			return err
		}
	}
	r.skipped.Add(r.lines, text[end:])
	return nil
}

func (r *reader) addGroup(name string, text []byte) {
	v := r.values.String(text)
	if typed := value.Untyped(v.Text()); typed.Kind() != value.KindString || typed.IsUntyped() {
		v = typed
	}
	r.event.State = append(r.event.State, value.Field{Name: name, Value: v})
	if name == "time" || name == "timestamp" || name == "date" {
		r.event.Time = walltime.Read(text)
	}
}

// add completes the event at hand, whose text starts at start.
func (r *reader) add(start, host, clock, label []byte) (err error) {
	pos := r.lines.Pos(start)
	if len(host) == 0 {
		return diag.At(pos, "the group host is empty here; correct the line or --regex")
	}
	if bytes.HasPrefix(bytes.TrimLeft(clock, "{ "), []byte(`\"`)) { // a clock inside a quoted string, as TLC prints it
		clock = bytes.ReplaceAll(clock, []byte(`\"`), []byte(`"`))
	}
	e := &r.event
	e.Clock, err = jsonval.Clock(e.Clock, clock, r.source)
	if err != nil {
		if loose := looseClock(clock); loose != nil {
			e.Clock, err = jsonval.Clock(e.Clock[:0], loose, r.source)
		}
	}
	if err != nil {
		return diag.At(pos, `the clock “%s” cannot be read: %v; a clock reads {"a":1, "b":2}, so correct the line or --regex`,
			textfmt.Clip(string(clock), 60), err)
	}
	e.Line = pos.Line
	e.HasClock = true
	e.Label = r.values.String(bytes.TrimSpace(label)).Text()
	r.source.Lane(r.values.String(host).Text()).Add(e)
	return r.poll.Tick(1)
}
