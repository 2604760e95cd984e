// Package records finds the JSON objects in a file, however they are laid out: one
// to a line, pretty-printed, in arrays, behind a prefix, or among other text.
//
// Begin at Scanner.Scan. It hands each line to the visitor as it is, since nearly all logs have
// one object to a line, and looks for other layouts only when the visitor refuses. Text
// between records is skipped with a warning, unless it may be what is left of an event:
// to lose one could turn a verdict, so that is an error. lines.go tells the kinds of line apart.
package records

import (
	"bytes"
	"errors"
	"strings"

	"github.com/go-faster/jx"

	"github.com/causal-debug/causal/ingest/internal/jsonval"
	"github.com/causal-debug/causal/ingest/internal/skipped"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfile"
	"github.com/causal-debug/causal/internal/model/assemble"
)

// Visitor takes one object and the process that the line's prefix names, if any.
// It returns ErrSyntax, and does nothing, if record is not one whole object.
type Visitor func(record []byte, prefix string) error

// ErrSyntax is a Visitor's answer to what is not one object.
var ErrSyntax = errors.New("not one JSON object")

// Scanner goes through one file.
type Scanner struct {
	Lines *textfile.Lines

	source  *assemble.Source
	text    []byte
	poll    *budget.Poll
	visit   Visitor
	skipped skipped.Lines
	torn    *diag.Pos
	pods    map[string]string // by pod, its one container, or "" if it has several
}

// NewScanner returns a scanner whose remarks go to source.
func NewScanner(poll *budget.Poll, text []byte, source *assemble.Source, visit Visitor) *Scanner {
	return &Scanner{Lines: textfile.NewLines(source.File, text), source: source, text: text, poll: poll, visit: visit}
}

// Members returns a record's members, or ErrSyntax.
func Members(record []byte) ([]jsonval.Member, error) {
	if members, ok := jsonval.Members(record); ok {
		return members, nil
	}
	return nil, ErrSyntax
}

// Scan visits every record, and then warns of what it passed over.
func (s *Scanner) Scan() error {
	for rest := s.text; len(rest) > 0; {
		if err := s.poll.Tick(1); err != nil {
			return err
		}
		var line []byte
		line, rest = textfile.Cut(rest)
		line, prefix := StripPrefix(bytes.TrimSpace(line))
		if !startsRecord(line) || isNodeDump(line, rest) {
			if err := s.skip(line); err != nil {
				return err
			}
			continue
		}
		if prefix != "" {
			prefix = s.shorten(prefix)
		}
		err := s.visit(line, prefix)
		if errors.Is(err, ErrSyntax) {
			rest, err = s.scanValues(line, prefix)
		}
		if err != nil {
			return err
		}
	}
	s.skipped.Report(s.source, "text that is not JSON", diag.Textf("if they are events, log them as JSON"))
	if s.torn != nil {
		skipped.WarnTorn(s.source, *s.torn)
	}
	return nil
}

// skip passes over text between records, unless it may be what is left of one.
func (s *Scanner) skip(line []byte) error {
	// Source code in a stack trace has its braces in pairs, and is seldom JSON.
	opened := bytes.Count(line, []byte{'{'}) - bytes.Count(line, []byte{'}'})
	brace := bytes.IndexByte(line, '{')
	isCode := brace >= 0 && opened == 0 && jx.DecodeBytes(line[brace:]).Skip() != nil
	if eventKey.Match(line) && !isCode || opened < 0 && jsonTail.Match(line) {
		return diag.At(s.Lines.Pos(line), "broken JSON: the line does not start with { but looks like part of an event; repair or remove it")
	}
	if string(line) != "null" {
		s.skipped.Add(s.Lines, line)
	}
	return nil
}

// scanValues reads from the start of line whatever is not one object to a line:
// an array, an object over several lines, or several on one.
func (s *Scanner) scanValues(line []byte, prefix string) (rest []byte, err error) {
	rest = s.text[textfile.Offset(s.text, line):]
	for len(rest) > 0 && rest[0] != '\n' {
		raw, err := jx.DecodeBytes(rest).Raw()
		if err != nil || raw[0] != '{' && raw[0] != '[' {
			return nil, s.broken(rest)
		}
		records := []jx.Raw{raw}
		if raw[0] == '[' {
			records = elementsOf(raw)
		}
		if err := s.VisitAll(records, prefix); err != nil {
			return nil, err
		}
		rest = bytes.TrimLeft(rest[len(raw):], " \t,")
	}
	return rest, nil
}

// elementsOf takes an array of arrays as one, as Zipkin's list of traces is.
func elementsOf(array jx.Raw) (all []jx.Raw) {
	elements, _ := jsonval.Elements(array)
	for _, element := range elements {
		if element[0] == '[' {
			inner, _ := jsonval.Elements(element)
			all = append(all, inner...)
		} else {
			all = append(all, element)
		}
	}
	return all
}

// VisitAll visits the elements of an array in the text.
func (s *Scanner) VisitAll(records []jx.Raw, prefix string) error {
	for _, record := range records {
		err := s.poll.Tick(1)
		if err == nil {
			err = s.visit(record, prefix)
		}
		if errors.Is(err, ErrSyntax) {
			return diag.At(s.Lines.Pos(record), "this element of the array is not an object; make each event one, as in {\"process\":\"p1\"}")
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// broken explains why rest does not start with a record. It returns nil for a
// last line that was cut short, as by a crash.
func (s *Scanner) broken(rest []byte) error {
	const remedy = "repair or remove it"
	line, after := textfile.Cut(rest)
	pos := s.Lines.Pos(rest)
	isLast := len(bytes.Trim(after, " \t\n\x00")) == 0
	fault := jsonval.Diagnose(bytes.TrimRight(line, " \t\x00"))
	next, _ := StripPrefix(bytes.TrimLeft(after, "\n"))
	switch {
	case fault == nil:
		return diag.At(pos, "broken JSON: a value that is not an object follows the record; %s", remedy)
	case fault.TooDeep:
		return jsonval.ErrTooDeep.At(pos)
	case fault.CutShort && isLast && line[0] == '{' && !eventList.Match(line):
		s.torn = &pos
		return nil
	case fault.CutShort && (line[0] == '[' || !bytes.HasPrefix(next, []byte("{"))):
		if later := jsonval.Diagnose(rest); later != nil {
			return diag.At(s.Lines.Pos(later.At), "broken JSON in the value that starts on line %d: %s; %s", pos.Line, later.Cause, remedy)
		}
	}
	return diag.At(pos, "broken JSON: %s; the line may be an event, so %s", fault.Cause, remedy)
}

// shorten names a process by its pod alone, unless that has several containers.
func (s *Scanner) shorten(prefix string) string {
	pod, _, isPod := strings.Cut(prefix, "/")
	if isPod && s.pods == nil {
		s.pods = map[string]string{}
		for line := range bytes.Lines(s.text) {
			line, prefix := StripPrefix(bytes.TrimSpace(line))
			pod, container, _ := strings.Cut(prefix, "/")
			if other, seen := s.pods[pod]; startsRecord(line) && seen && other != container {
				s.pods[pod] = ""
			} else if startsRecord(line) {
				s.pods[pod] = container
			}
		}
	}
	if isPod && s.pods[pod] == "" {
		return prefix
	}
	return pod
}
