package wrapper

import (
	"bytes"
	"strings"
	"time"

	"github.com/causal-debug/causal/ingest/internal/stamp"
)

// openCollected opens a line of docker logs -t or kubectl logs --timestamps. It takes their
// nine digits, or a second date, to tell that time from a program's own. Older versions
// drop the zeros at the end.
func (p Program) openCollected(line []byte) (o opened, ok bool) {
	const nineDigits = len("2006-01-02T15:04:05.000000000")
	if len(line) <= len(time.DateTime) || line[len(time.DateOnly)] != 'T' {
		return o, false
	}
	o.Stamp, o.text = leadingStamp(line)
	written := line[:len(line)-len(o.text)]
	hasNineDigits := len(written) > nineDigits && written[len(time.DateTime)] == '.' && strings.IndexByte("Z+-", written[nineDigits]) >= 0
	if !hasNineDigits && !p.Starts(o.text) {
		o.evidence = doubtful
	}
	return o, o.Stamp.OK
}

// openTimestamp opens a line that a plain logger, or a tool such as ts, has put its time
// before. A time before mere text is the line's own, and stays on it.
func (p Program) openTimestamp(line []byte) (o opened, ok bool) {
	o.Stamp, o.text = leadingStamp(line)
	return o, o.Stamp.OK && p.logs(o.text)
}

// leadingStamp reads the stamp at the start of a line, and the space after it.
func leadingStamp(line []byte) (_ stamp.Stamp, rest []byte) {
	const longest = 48 // of a stamp with nanoseconds and a zone; only so much is copied
	head := string(line[:min(len(line), longest)])
	s, after := stamp.Scan(head)
	if !s.OK || s.Gaps&stamp.NoDate != 0 || after != "" && after[0] != ' ' {
		return stamp.Stamp{}, line
	}
	return s, bytes.TrimPrefix(line[len(head)-len(after):], []byte{' '})
}
