package ingest

import (
	"bytes"
	"errors"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/causal-debug/causal/ingest/internal/doubt"
	"github.com/causal-debug/causal/ingest/internal/native"
	"github.com/causal-debug/causal/ingest/internal/rules"
	"github.com/causal-debug/causal/ingest/internal/shiviz"
	"github.com/causal-debug/causal/ingest/internal/spans"
	"github.com/causal-debug/causal/ingest/internal/stamp"
	"github.com/causal-debug/causal/ingest/internal/textlog"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfile"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/assemble"
)

// errNoLog marks a file that is to be passed over.
var errNoLog = errors.New("no log")

// reader turns one file at a time into a source. It is safe for concurrent use.
type reader struct {
	Options
	store   textfile.Store
	json    *native.Format
	text    *textlog.Format
	shiviz  *shiviz.Format
	rules   *rules.Set
	logs    []logFile
	reading doubt.Reading // once all are read
	isAlone bool          // the logs are one file, or one rotated log
	spares  chan []byte   // of files that are done with; fresh memory costs more than parsing

	mostExecutions int // the most that a file holds, once all are read
}

// parsed is a file that has been read, with what combining it with the others needs to know.
type parsed struct {
	*assemble.Source
	executions int    // 0 for a format that cannot hold several
	process    string // of the lines that name none
	spans      []*spans.Span
	clock      *stamp.Clock
	claim      claim // by which its format was chosen
	// isAuthored says that the file was written to be traced, and is not just what a logger wrote.
	isAuthored   bool
	isLineByLine bool // each record of JSON is a line, and no element of an array
	// isTentative says that only its content makes the file a log. Beside authored
	// logs it is more likely notes or results, and is passed over.
	isTentative     bool
	isGuessedBackup bool // as of its logFile
}

func newReader(store textfile.Store, options Options) (r *reader, err error) {
	r = &reader{Options: options, store: store, spares: make(chan []byte, runtime.GOMAXPROCS(0))}
	if r.Format == "auto" {
		r.Format = ""
	}
	if r.Format != "" && !slices.Contains(Formats(), r.Format) {
		return nil, diag.Errorf("--format %s: expected one of %s", textfmt.Safe(r.Format), strings.Join(Formats(), ", "))
	}
	if options.Execution < 0 {
		return nil, diag.Errorf("--execution %d: executions count from 1", options.Execution)
	}
	r.json, err = native.NewFormat(options.Fields, options.Match)
	if err != nil {
		return nil, err
	}
	r.shiviz, err = shiviz.NewFormat(options.Regex, options.Delimiter, max(options.Execution, 1))
	return r, err
}

// prepare reads the rules, and takes note of what each file's reading must know of the others.
func (r *reader) prepare(found *inputs) (err error) {
	r.rules, err = rules.Load(r.store, r.Rules, found.rules, r.Extract)
	if err != nil {
		return err
	}
	lines, _, _ := r.rules.Reading()
	r.text = &textlog.Format{JSON: r.json, Lines: lines}
	r.logs = found.logs
	r.isAlone = !slices.ContainsFunc(found.logs, func(f logFile) bool { return f.rotation != found.logs[0].rotation })
	return nil
}

// begin returns the empty result of a file.
func (r *reader) begin(file logFile) *parsed {
	result := &parsed{
		Source:          assemble.NewSource(file.path),
		process:         defaultProcess(file.rotation),
		isGuessedBackup: file.isGuessedBackup,
	}
	if !file.isCopy {
		result.Rotation = file.rotation
	}
	if pod := podOf(file.path, r.logs); pod != "" {
		result.process, result.Rotation = pod, pod
	}
	result.clock = &stamp.Clock{Source: result.Source, Modified: time.Now()}
	if file.path == stdinPath {
		result.File, result.process = "stdin", "stdin"
	} else {
		result.clock.Modified = r.store.Modified(file.path)
	}
	_, result.clock.Layouts, result.clock.Zone = r.rules.Reading()
	result.Wanted = r.rules.Wants
	return result
}

// read unpacks one file and reads it as protobuf or as text. It returns errNoLog for a file to pass over.
func (r *reader) read(poll *budget.Poll, file logFile) (*parsed, error) {
	if err := poll.Flush(); err != nil {
		return nil, err
	}
	result := r.begin(file)
	name := result.File
	data, err := r.open(file.path, name)
	if err != nil {
		return nil, err
	}
	defer func() { r.spares <- data }()
	mustBeLog := file.named || hasExtension(name, logExtensions)
	frames, err := spans.Unframe(data, name)
	if err != nil {
		return nil, err
	}
	result.isAuthored = true // unless its reader finds otherwise
	if isProtobuf, err := r.readProtobuf(poll, frames, result); isProtobuf || err != nil {
		return result, err
	}
	text := frames[0]
	if len(frames) > 1 {
		text = bytes.Join(frames, []byte{'\n'})
	}
	text, isText := textfile.Text(text, result.File, &result.Remarks)
	if isText {
		f := &textFile{reader: r, parsed: result, poll: poll, mustBeLog: mustBeLog}
		return result, f.read(text)
	}
	if !mustBeLog {
		return nil, errNoLog
	}
	return nil, diag.At(diag.Pos{File: name}, "this is binary data in no known format, or protobuf that is damaged or holds no span; "+
		"give a text log or OTLP, plain, gzip or zstd")
}

// open returns the bytes of a file, in a spare buffer if there is one.
func (r *reader) open(path, name string) ([]byte, error) {
	var spare []byte
	select {
	case spare = <-r.spares:
	default:
	}
	if path == stdinPath {
		if r.Stdin == nil {
			return nil, errors.New(`"-" needs Options.Stdin`)
		}
		return textfile.Read(spare, r.Stdin, 0, name)
	}
	return r.store.ReadFile(spare, path)
}
