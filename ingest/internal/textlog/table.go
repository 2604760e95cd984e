package textlog

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/causal-debug/causal/ingest/internal/native"
	"github.com/causal-debug/causal/internal/base/textfile"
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

// columnName allows units and paths, as in "Latency (ms)", and no sentence.
var columnName = regexp.MustCompile(`^[\pL_@#][\pL\d_@.:/()% -]*$`)

// isColumnName bounds the length apart, since a counted repeat of all letters takes milliseconds to compile at every start.
func isColumnName(name string) bool {
	const longest = 61
	return utf8.RuneCountInString(name) <= longest && columnName.MatchString(name)
}

// FindTable returns nil unless text starts with a header, and the rows after it fit that.
// A title or comments may stand above a header that names two keys of a log.
func FindTable(text []byte) *Table {
	const mostTitleLines = 10 // further down, a line that reads as a header is more likely chance
	t := &Table{text: text}
	delimiters := ",;\t|"
	var keyless *Table // which a better header may follow
	for titles := 0; titles <= mostTitleLines && len(t.text) > 0; t.skipped++ {
		first, rest := textfile.Cut(t.text)
		if len(first) == len("sep=;") && bytes.HasPrefix(first, []byte("sep=")) { // Excel's hint
			delimiters = string(first[len("sep="):])
			t.text = rest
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

// readHeader reports whether the text starts with a header, and how many of its columns are keys of a log.
//
// Any line with a comma could be one, so the fewer keys it has, the more the rows must bear it
// out. With two keys they need not, with one half of them must fit, and with none all must.
func (t *Table) readHeader() (keys int, ok bool) {
	r := t.reader()
	header, err := r.Read()
	if err != nil {
		return 0, false
	}
	t.isFromR = t.text[0] == '"'
	named, keys := t.takeColumns(header)
	if named < 2 {
		return 0, false
	}
	if keys >= 2 {
		return keys, true
	}
	rows, fitting := t.sampleRows(r)
	if keys == 1 {
		return keys, 2*fitting >= rows
	}
	return keys, rows > 0 && fitting == rows
}

// takeColumns counts the columns that have a name, and those that are keys of a log.
// It counts none if a name is repeated, or is not fit to be one.
func (t *Table) takeColumns(header []string) (named, keys int) {
	t.columns = nil
	for _, name := range header {
		name = strings.TrimSpace(name)
		// R and pandas give row numbers no name, and spreadsheets write empty columns.
		if name != "" && (!isColumnName(name) || slices.Contains(t.columns, name)) {
			return 0, 0
		}
		t.columns = append(t.columns, name)
		if name != "" {
			named++
		}
		if native.IsKey(name) {
			keys++
		}
	}
	return named, keys
}

// sampleRows counts the first rows, and those that have a cell for each column.
func (t *Table) sampleRows(r *csv.Reader) (rows, fitting int) {
	const sample = 20 // prose does not keep one number of commas for so long
	for ; rows < sample; rows++ {
		row, _, err := t.readRow(r)
		if errors.Is(err, io.EOF) {
			break
		}
		if err == nil && len(row) == len(t.columns) {
			fitting++
		}
	}
	return rows, fitting
}
