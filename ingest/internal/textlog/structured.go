package textlog

import (
	"cmp"
	"errors"
	"regexp"
	"strings"

	"github.com/causal-debug/causal/ingest/internal/jsonval"
	"github.com/causal-debug/causal/ingest/internal/native"
	"github.com/causal-debug/causal/ingest/internal/records"
	"github.com/causal-debug/causal/internal/base/textfile"
	"github.com/causal-debug/causal/internal/model/value"
)

// structured holds the JSON of a text log: whole lines of it, logfmt written as
// JSON, and the objects that labels end in. Package native decides what keys mean
// by a whole file, so they are first gathered into one, each on its own line.
type structured struct {
	json *native.Reader // nil if there is none
	// trailingAreRecords says that the objects which labels end in are a logger's
	// fields, whose keys mean what they do in JSON. Otherwise they are data that
	// the program printed, and plain variables.
	trailingAreRecords bool

	rest []byte // the gathered text, from line number on
	line int
}

// eventKey finds a key that only a log written for causal has.
var eventKey = regexp.MustCompile(`"(?:process|send|receive|recv|init|snapshot|clock|msg_id|lifecycle)"\s*:|"state"\s*:\s*\{`)

// openStructured gathers the JSON, the first time that it is called. The objects that labels end in
// are a logger's fields if half of the labels have one, or if the user or their keys say so.
func (r *reader) openStructured() error {
	if r.structured != nil {
		return nil
	}
	r.structured = &structured{line: 1}
	if !r.mayHaveStructure() {
		return nil
	}
	text, plain, trailing := r.gather(true)
	r.structured.trailingAreRecords = trailing > 0 && (trailing >= plain || r.JSON.HasMappings() || eventKey.Match(text))
	if trailing > 0 && !r.structured.trailingAreRecords {
		text, _, _ = r.gather(false)
	}
	var err error
	r.structured.rest = text
	r.structured.json, err = r.JSON.Open(r.poll,
		native.File{Text: text, Source: r.Source, Fallback: r.Fallback, Clock: r.Clock, FromText: true})
	return err
}

// mayHaveStructure is a quick look, which spares most text logs a second parse.
func (r *reader) mayHaveStructure() bool {
	for line := range strings.Lines(r.text) {
		line = trimEnd(line)
		word, _, _ := strings.Cut(trimSpace(line), " ")
		if strings.HasPrefix(line, "{") || strings.Contains(word, "=") || strings.HasSuffix(line, "}") && strings.Contains(line, `"`) {
			return true
		}
	}
	return false
}

// gather returns the JSON of each line, on a line of the same number. It also counts
// the plain labels, and those that end in an object.
func (r *reader) gather(withTrailing bool) (text []byte, plain, trailing int) {
	ahead := r.lookahead()
	var parsed record
	number := 0
	for line := range strings.Lines(r.text) {
		number++
		line = trimEnd(line)
		switch {
		case line == "" || !ahead.parse(number, line, &parsed):
		case parsed.kind == jsonLine && strings.HasSuffix(line, "}"):
			text = append(text, line...)
		case parsed.kind == logfmtLine:
			text = appendLogfmt(text, parsed.label)
		case parsed.kind == plainText:
			_, object := cutJSON(parsed.label)
			if object == "" {
				plain++
				break
			}
			trailing++
			if withTrailing {
				text = append(text, object...)
			}
		}
		text = append(text, '\n')
	}
	return text, plain, trailing
}

// at returns the JSON of a line. Lines must be asked for in order.
func (s *structured) at(number int) (record []byte) {
	for ; s.line <= number; s.line++ {
		record, s.rest = textfile.Cut(s.rest)
	}
	return record
}

// addStructured adds the record at hand if its keys have meanings. If not, it only adds to its fields.
func (r *reader) addStructured(number int, line, object string) (done bool, err error) {
	if err := r.openStructured(); err != nil {
		return false, err
	}
	if object != "" && !r.structured.trailingAreRecords {
		fields, _, _ := jsonval.Parse([]byte(object)) // one past a limit stays text
		r.event.State = value.Members(r.event.State, fields)
		return false, nil
	}
	around := native.Around{
		Process: cmp.Or(r.record.process, r.Process(number)), Collected: r.Envelope(number).Stamp,
		Stamp: r.record.stamp, Fields: r.event.State,
	}
	if object != "" {
		around.Label = r.event.Label
	}
	err = records.ErrSyntax
	if record := r.structured.at(number); len(record) > 0 {
		err = r.structured.json.ReadRecord(record, around)
	}
	if errors.Is(err, records.ErrSyntax) {
		r.strays.broken.add(number, line)
		return true, nil
	}
	return true, err
}

// soleProcess reports whether the JSON names processes, and which if it names only one.
func (s *structured) soleProcess() (sole string, named bool) {
	if s.json == nil {
		return "", false
	}
	return s.json.SoleProcess()
}

func (s *structured) close() {
	if s.json != nil {
		s.json.Close()
	}
}

// remarkOnPrefixes says so if what stands before the JSON may name processes that nothing else does.
func (r *reader) remarkOnPrefixes(survey Survey) {
	if r.structured == nil || len(survey.namesBeforeJSON) < 2 {
		return
	}
	if _, named := r.structured.soleProcess(); !named && r.Source.Sole() != "" {
		r.Source.Remarks.Notes.Add(r.pos(0), "the text before the JSON varies, but the file is taken as one process; "+
			`if that text names several, say so with a rule such as: line /^(?<process>\S+) (?<label>.*)/`)
	}
}
