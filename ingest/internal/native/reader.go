package native

import (
	"github.com/causal-debug/causal/ingest/internal/jsonval"
	"github.com/causal-debug/causal/ingest/internal/records"
	"github.com/causal-debug/causal/ingest/internal/stamp"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/assemble"
	"github.com/causal-debug/causal/internal/model/value"
)

// File is one file of JSON.
type File struct {
	Text     []byte
	Source   *assemble.Source
	Fallback string // the process of the records that name none
	Clock    *stamp.Clock
	// FromText says that Text was made of a text log, whose times may have any spelling.
	FromText bool
	// Around, if set, gives what wrappers said of a line.
	Around func(line int) Around
}

// Around is what is known of a record from outside its JSON.
type Around struct {
	Process   string      // counts if the record names none
	Collected stamp.Stamp // by a wrapper; counts if the file has no times of its own
	// These are from the text before the JSON, on its line.
	Stamp  stamp.Stamp
	Label  string
	Fields []value.Field
}

// Reader reads one file, whole or a record at a time.
type Reader struct {
	*fileReader
	poll *budget.Poll

	sole        string
	soleIsKnown bool
}

// Read adds the records of a file to its source.
func (f *Format) Read(poll *budget.Poll, file File) error {
	r, err := f.Open(poll, file)
	if err != nil {
		return err
	}
	if err := r.Scan(); err != nil {
		return err
	}
	r.Close()
	return nil
}

// Open decides what the file's keys mean.
func (f *Format) Open(poll *budget.Poll, file File) (*Reader, error) {
	r := &fileReader{
		Format: f, text: file.Text, source: file.Source, fallback: file.Fallback,
		clock: file.Clock, fromText: file.FromText, aroundLine: file.Around,
		keys: f.keyTree(), names: &node{}, origins: map[string]*origin{},
	}
	r.Scanner = records.NewScanner(poll, file.Text, file.Source, r.readRecord)
	r.source.Fallback = file.Fallback
	r.values.Untyped = file.FromText
	r.byPeer = f.fifo && !marksMessages.Match(file.Text)
	first := takeSample(poll, file.Text)
	r.top = first.names()
	r.findTimeKey(first)
	r.findBag(first)
	if err := r.findProcessKey(poll, first); err != nil {
		return nil, err
	}
	r.findTextAliases()
	return &Reader{fileReader: r, poll: poll}, nil
}

// ReadRecord reads one object, which is a slice of the file's text. It returns
// records.ErrSyntax, and does nothing, if that is broken.
func (r *Reader) ReadRecord(record []byte, around Around) error {
	r.around = around
	return r.readRecord(record, "")
}

// Close says what reading the file has taken for granted.
func (r *Reader) Close() {
	r.strays.Report(r.source, "JSON with no process, such as a header", diag.Textf("if they are events, give each its process"))
	r.noteAliases()
	r.reviewOrigins()
}

// SoleProcess reports whether the records name their processes, and which if there is only one.
func (r *Reader) SoleProcess() (sole string, named bool) {
	if r.processKey == "" || r.soleIsKnown {
		return r.sole, r.processKey != ""
	}
	r.soleIsKnown = true
	records.Sample(r.poll, r.text, func(_ []byte, members []jsonval.Member, _ string) bool {
		name := jsonval.Text(jsonval.Get(members, r.processKey))
		if name != "" && r.sole != "" && name != r.sole {
			r.sole = ""
			return false
		}
		if name != "" {
			r.sole = name
		}
		return true
	})
	return r.sole, true
}
