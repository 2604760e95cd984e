package textlog

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/go-faster/jx"

	"github.com/causal-debug/causal/ingest/internal/native"
	"github.com/causal-debug/causal/ingest/internal/skipped"
	"github.com/causal-debug/causal/ingest/internal/stamp"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfile"
	"github.com/causal-debug/causal/internal/model/assemble"
)

// Table is a file of CSV or TSV with a header.
type Table struct {
	// NamesKeys says that the header has a key of a log, such as time or process.
	NamesKeys bool

	text      []byte
	skipped   int // lines before the header
	delimiter rune
	columns   []string
	isFromR   bool // the header is quoted, as R's write.csv has it
}

var (
	columnName = regexp.MustCompile(`^[\pL_@#][\pL\d_@.:/()% -]{0,60}$`)
	// decimalComma is a number as it is written where a semicolon parts the fields.
	decimalComma = regexp.MustCompile(`^-?\d+,\d+$`)
)

// FindTable returns nil unless text starts with a header, and the rows after it fit that.
// A title or comments may stand above a header that names two keys of a log.
func FindTable(text []byte) *Table {
	const mostTitleLines = 10
	t, delimiters := &Table{text: text}, ",;\t|"
	var keyless *Table // which a better header may follow
	for titles := 0; titles <= mostTitleLines && len(t.text) > 0; t.skipped++ {
		first, rest := textfile.Cut(t.text)
		if len(first) == len("sep=;") && bytes.HasPrefix(first, []byte("sep=")) { // Excel's hint
			t.text, delimiters = rest, string(first[len("sep="):])
			continue
		}
		if len(bytes.Trim(first, " ,;\t")) == 0 {
			t.text = rest
			continue
		}
		if first[0] == '{' {
			break
		}
		for _, t.delimiter = range delimiters {
			keys, ok := t.readHeader()
			if ok && keys > 0 && (titles == 0 || keys >= 2) {
				t.NamesKeys = true
				return t
			}
			if ok && titles == 0 && keyless == nil {
				keyless = new(*t)
			}
		}
		if Starts(first) {
			break
		}
		t.text = rest
		titles++
	}
	return keyless
}

func (t *Table) reader() *csv.Reader {
	r := csv.NewReader(bytes.NewReader(t.text))
	r.Comma, r.FieldsPerRecord, r.ReuseRecord = t.delimiter, -1, true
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

// readHeader also returns how many columns are keys of a log.
func (t *Table) readHeader() (keys int, ok bool) {
	const sampleRows = 20
	r := t.reader()
	header, err := r.Read()
	if err != nil {
		return 0, false
	}
	t.columns, t.isFromR = nil, t.text[0] == '"'
	named := 0
	for _, name := range header {
		name = strings.TrimSpace(name)
		// R and pandas give row numbers no name, and spreadsheets write empty columns.
		if name != "" && (!columnName.MatchString(name) || slices.Contains(t.columns, name)) {
			return 0, false
		}
		t.columns = append(t.columns, name)
		if name != "" {
			named++
		}
		if native.IsKey(name) {
			keys++
		}
	}
	rows, fitting := 0, 0
	for ; rows < sampleRows && named >= 2 && keys < 2; rows++ {
		row, _, err := t.readRow(r)
		if errors.Is(err, io.EOF) {
			break
		}
		if err == nil && len(row) == len(t.columns) {
			fitting++
		}
	}
	if keys == 0 {
		return 0, rows > 0 && fitting == rows
	}
	return keys, named >= 2 && 2*fitting >= rows
}

// JSON returns each row as an object, on the line where the row starts. An empty
// cell says nothing, so its variable keeps its value.
func (t *Table) JSON(poll *budget.Poll, source *assemble.Source) ([]byte, error) {
	var text []byte
	var w jx.Encoder
	r, written := t.reader(), 1
	_, _ = r.Read() // the header, which FindTable has read
	date, timeOfDay := t.column("date"), t.column("time")
	for {
		row, line, err := t.readRow(r)
		pos := diag.Pos{File: source.File, Line: line}
		if fault, ok := errors.AsType[*csv.ParseError](err); ok {
			return nil, diag.At(pos, "broken CSV: %v; put a field with quotes in quotes, and double its own", fault.Err)
		} else if err != nil {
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
