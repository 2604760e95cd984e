package textlog

import (
	"bytes"
	"encoding/csv"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/go-faster/jx"

	"github.com/causal-debug/causal/ingest/internal/skipped"
	"github.com/causal-debug/causal/ingest/internal/stamp"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/assemble"
)

// JSON returns each row as an object, on the line where the row starts. An empty
// cell says nothing, so its variable keeps its value.
func (t *Table) JSON(poll *budget.Poll, source *assemble.Source) ([]byte, error) {
	var text []byte
	var w jx.Encoder
	written := 1 // the line that text has come to
	r := t.reader()
	_, _ = r.Read() // the header, which FindTable has read
	date, timeOfDay := t.column("date"), t.column("time")
	for {
		row, line, err := t.readRow(r)
		pos := diag.Pos{File: source.File, Line: line}
		if fault, ok := errors.AsType[*csv.ParseError](err); ok {
			return nil, diag.At(pos, "broken CSV: %v; put a field with quotes in quotes, and double its own", fault.Err)
		}
		if err != nil { // the end of the text
			return text, poll.Flush()
		}
		isLast := len(bytes.TrimSpace(t.text[r.InputOffset():])) == 0
		switch {
		case strings.TrimSpace(strings.Join(row, "")) == "" || slices.Equal(row, t.columns): // files joined by cat repeat the header
			continue
		case len(row) < len(t.columns) && isLast && !bytes.HasSuffix(t.text, []byte{'\n'}):
			skipped.WarnTorn(source, pos)
			continue
		case len(row) != len(t.columns):
			return nil, diag.At(pos, "this row has %d fields, but the header has %d; "+
				"put a field that holds %q in quotes, and leave none out", len(row), len(t.columns), t.delimiter)
		}
		if date >= 0 && timeOfDay >= 0 {
			joinDate(&row[date], &row[timeOfDay])
		}
		for ; written < pos.Line; written++ {
			text = append(text, '\n')
		}
		w.Reset()
		t.writeRow(&w, row)
		text = append(text, w.Bytes()...)
	}
}

func (t *Table) reader() *csv.Reader {
	r := csv.NewReader(bytes.NewReader(t.text))
	r.Comma = t.delimiter
	r.FieldsPerRecord = -1 // rows are checked here, for a better message
	r.ReuseRecord = true
	r.TrimLeadingSpace = t.delimiter != '\t'
	return r
}

// readRow also returns the line on which the row starts. Programs that only join their cells
// quote nothing, so a line whose quotes are not CSV's is split at every delimiter, if that fits.
func (t *Table) readRow(r *csv.Reader) (row []string, line int, err error) {
	start := r.InputOffset()
	row, err = r.Read()
	if fault, ok := errors.AsType[*csv.ParseError](err); ok {
		raw := strings.Trim(string(t.text[start:r.InputOffset()]), "\n")
		row = strings.Split(raw, string(t.delimiter))
		if len(row) == len(t.columns) && !strings.Contains(raw, "\n") && strings.Count(raw, `"`)%2 == 0 {
			err = nil
		}
		return row, fault.StartLine + t.skipped, err
	}
	if err == nil {
		line, _ = r.FieldPos(0)
	}
	return row, line + t.skipped, err
}

func (t *Table) column(name string) int {
	return slices.IndexFunc(t.columns, func(column string) bool { return strings.EqualFold(column, name) })
}

// joinDate moves a date into the cell of the time, if they make one time together.
func joinDate(date, timeOfDay *string) {
	joined := strings.TrimSpace(*date) + " " + strings.TrimSpace(*timeOfDay)
	if s, rest := stamp.Scan(joined); s.OK && !s.Weak && rest == "" {
		*date, *timeOfDay = "", joined
	}
}

// decimalComma is a number as it is written where a semicolon parts the fields.
var decimalComma = regexp.MustCompile(`^-?\d+,\d+$`)

// writeRow writes a row as an object, with each tool's spelling of a value turned into JSON's.
func (t *Table) writeRow(w *jx.Encoder, row []string) {
	w.ObjStart()
	for i, cell := range row {
		cell = strings.TrimSpace(cell)
		switch {
		case slices.Contains(textKeys, t.columns[i]):
		case t.delimiter == ';' && decimalComma.MatchString(cell):
			cell = strings.Replace(cell, ",", ".", 1)
		case cell == "TRUE" || cell == "FALSE" || cell == "True" || cell == "False": // as spreadsheets, R and pandas write them
			cell = strings.ToLower(cell)
		case cell == "NaN" || cell == "nan":
			cell = "null"
		case cell == "NA" && t.isFromR: // R's empty cell
			cell = ""
		}
		if cell != "" && t.columns[i] != "" {
			writeMember(w, t.columns[i], cell, false)
		}
	}
	w.ObjEnd()
}
