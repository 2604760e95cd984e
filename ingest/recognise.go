package ingest

import (
	"bytes"

	"github.com/causal-debug/causal/ingest/internal/document"
	"github.com/causal-debug/causal/ingest/internal/jsonval"
	"github.com/causal-debug/causal/ingest/internal/native"
	"github.com/causal-debug/causal/ingest/internal/textlog"
	"github.com/causal-debug/causal/ingest/internal/wrapper"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
)

// textFile is a file that has turned out to be text, on its way into a source.
type textFile struct {
	*reader
	*parsed
	poll *budget.Poll
	// mustBeLog says that the user named the file, or that its extension is a log's.
	mustBeLog bool

	// The rest is what recognise has found out. An early format's claim sees only log and survey.
	log      *wrapper.Log
	survey   textlog.Survey
	shape    native.Shape
	table    *textlog.Table
	document *document.Kind
}

// read decides the text's format, unless the user has, and reads the text as that.
func (f *textFile) read(text []byte) error {
	trimmed := bytes.TrimSpace(text)
	if f.mustBeLog && (len(trimmed) == 0 || string(trimmed) == "null") {
		return nil
	}
	f.Lines = bytes.Count(text, []byte{'\n'})
	f.claim = f.recognise(text)
	if f.claim.confidence == noClaim && !f.mustBeLog {
		return errNoLog
	}
	if f.Options.Format != "" {
		f.overrule(f.Options.Format)
	}
	if f.claim.confidence == noClaim {
		return textlog.Unrecognised(f.File, f.log.Text)
	}
	return formatNamed(f.claim.format).read(f)
}

// overrule puts the format that the user chose in the place of the one that was recognised.
func (f *textFile) overrule(chosen string) {
	// Any log can be read as text, so that choice is no mistake.
	if f.claim.confidence == certain && f.claim.format != chosen && chosen != "text" {
		f.Remarks.Warnings.Add(diag.Pos{File: f.File}, "this is read as --format %s says, but it %s", chosen, diag.Phrase(f.claim.reason))
	}
	f.claim = claim{chosen, certain, "is what --format says"}
}

// recognise is the one place that decides a text's format. It leaves in f what it has found out.
func (f *textFile) recognise(text []byte) claim {
	f.log = &wrapper.Log{Text: text}
	f.survey = f.text.Survey(text, f.clock)
	best := f.surest(claim{}, earlyFormats)
	if best.confidence >= likely && f.Options.Format != "text" {
		return best
	}
	f.log = wrapper.Unwrap(text, wrapper.Program{Starts: textlog.Starts, Claims: f.text.Claims})
	if f.log.Wrappers != nil {
		f.log.NameProcesses(f.process, f.isAlone)
		f.survey = f.text.Survey(f.log.Text, f.clock)
		best = f.surest(claim{}, earlyFormats)
		if best.confidence >= likely {
			return best
		}
	}
	f.replaceNonFinite()
	f.shape = native.ShapeOf(f.poll, f.log.Text)
	f.table = textlog.FindTable(f.log.Text)
	return f.surest(best, lateFormats)
}

// surest returns the best of a claim and those that the candidates make. Of equally sure ones, the first wins.
func (f *textFile) surest(best claim, candidates []logFormat) claim {
	for _, format := range candidates {
		if best.confidence == certain {
			break
		}
		if c := format.claim(f); c.confidence > best.confidence {
			best = c
		}
	}
	return best
}

func (f *textFile) replaceNonFinite() {
	var line int
	f.log.Text, line = jsonval.NullNonFinite(f.log.Text)
	if line > 0 {
		f.Remarks.Notes.Add(diag.Pos{File: f.File, Line: line}, "NaN and Infinity are no exact numbers, so they are read as unknown")
	}
}
