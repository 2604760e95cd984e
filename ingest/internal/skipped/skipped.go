// Package skipped tells the user of the lines that a reader leaves out, in the same words for every format.
// Begin at Lines.
package skipped

import (
	"bytes"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfile"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/assemble"
)

const (
	// sampleWidth is how much of the first line is quoted, so that the warning stays short.
	sampleWidth = 50
	// sampleBytes is more than that can take, and spares copying a huge line.
	sampleBytes = 400
)

// Lines counts the lines of a file that hold no event.
type Lines struct {
	count  int
	first  diag.Pos
	sample string
}

// Add counts the lines of piece that are not blank.
func (s *Lines) Add(lines *textfile.Lines, piece []byte) {
	for len(piece) > 0 {
		var line []byte
		line, piece = textfile.Cut(piece)
		line = bytes.TrimSpace(line)
		if len(line) == 0 {
			continue
		}
		s.count++
		if s.count == 1 {
			s.first = lines.Pos(line)
			s.sample = textfmt.Clip(string(line[:min(len(line), sampleBytes)]), sampleWidth)
		}
	}
}

// Report warns of the skipped lines, if there are any.
func (s *Lines) Report(source *assemble.Source, what string, remedy diag.Text) {
	if s.count > 0 {
		source.Remarks.Warnings.Add(s.first, "skipped %s of %s, the first here: “%s”; %s",
			textfmt.Count(s.count, "line"), what, s.sample, remedy)
	}
	if s.count > source.Events() {
		Doubt(source)
	}
}

// Doubt records that most of a file was skipped. Its reader has warned of that, with the remedy.
func Doubt(source *assemble.Source) {
	d := diag.Doubt{Pos: diag.Pos{File: source.File}, Sign: "most lines of " + textfmt.Safe(source.File) + " were skipped"}
	source.Remarks.Doubts = append(source.Remarks.Doubts, d)
}

// WarnTorn says that a file's last line is left out.
func WarnTorn(source *assemble.Source, pos diag.Pos) {
	source.Remarks.Warnings.Add(pos, "the last line is cut short, as by a crash, and is left out; complete or remove it")
}
