package wrapper

import (
	"bytes"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/causal-debug/causal/ingest/internal/jsonval"
	"github.com/causal-debug/causal/ingest/internal/stamp"
)

// openDocker opens a line of Docker's json-file driver. Only the last part of a
// long line has the line's end.
func openDocker(line []byte) (o opened, ok bool) {
	if !bytes.HasPrefix(line, []byte{'{'}) || !bytes.Contains(line, []byte(`"stream"`)) {
		return o, false
	}
	members, ok := jsonval.Members(line)
	text, isNumber, isText := jsonval.Scalar(jsonval.Get(members, "log"))
	o.stream = jsonval.Text(jsonval.Get(members, "stream"))
	if !ok || !isText || isNumber || o.stream != "stdout" && o.stream != "stderr" {
		return o, false
	}
	o.Stamp, _ = stamp.Scan(jsonval.Text(jsonval.Get(members, "time")))
	// Collectors such as Fluent Bit write the same keys, with whole lines and no line ends.
	const splitAt = 16 << 10
	isCollected := !bytes.HasPrefix(line, []byte(`{"log":"`)) && len(text) < splitAt
	o.text, o.partial = text, !bytes.HasSuffix(text, []byte{'\n'}) && !isCollected
	return o, true
}

// leadingStamp reads the stamp at the start of a line, and the space after it.
func leadingStamp(line []byte) (_ stamp.Stamp, rest []byte) {
	const longest = 48
	head := string(line[:min(len(line), longest)])
	s, after := stamp.Scan(head)
	if !s.OK || s.Gaps&stamp.NoDate != 0 || after != "" && after[0] != ' ' {
		return stamp.Stamp{}, line
	}
	return s, bytes.TrimPrefix(line[len(head)-len(after):], []byte{' '})
}

// openCRI opens a line as the kubelet stores it: the time, the stream, and P for
// a part or F for a full line or its last part.
func openCRI(line []byte) (o opened, ok bool) {
	o.Stamp, line = leadingStamp(line)
	stream, line, _ := bytes.Cut(line, []byte{' '})
	tags, text, _ := bytes.Cut(line, []byte{' '})
	tag, _, _ := bytes.Cut(tags, []byte{':'})
	o.stream, o.partial, o.text = string(stream), string(tag) == "P", text
	return o, o.Stamp.OK && (o.stream == "stdout" || o.stream == "stderr") && (o.partial || string(tag) == "F")
}

// openPod opens a line of kubectl logs --prefix.
func openPod(line []byte) (o opened, ok bool) {
	line, ok = bytes.CutPrefix(line, []byte("[pod/"))
	name, text, closed := bytes.Cut(line, []byte{']'})
	if !ok || !closed || bytes.Count(name, []byte{'/'}) != 1 {
		return o, false
	}
	o.container, o.text = string(name), bytes.TrimPrefix(text, []byte{' '})
	return o, true
}

const compose = "Compose"

var levelNames = strings.Fields("TRACE DEBUG INFO NOTICE WARN WARNING ERROR CRITICAL FATAL")

// openCompose opens a line of docker compose logs: a name, spaces, and a bar.
func openCompose(line []byte) (o opened, ok bool) {
	name, rest, _ := bytes.Cut(line, []byte{' '})
	rest, ok = bytes.CutPrefix(bytes.TrimLeft(rest, " "), []byte{'|'})
	if !ok || len(rest) > 0 && rest[0] != ' ' {
		return o, false
	}
	o.container, o.text = string(name), bytes.TrimPrefix(rest, []byte{' '})
	s, _ := stamp.Scan(o.container)
	return o, isName(o.container, ".@-") && strings.ContainsFunc(o.container, unicode.IsLetter) && !s.OK && !isLevel(o.container)
}

// isName reports whether text is letters, digits, underscores and the punctuation given.
func isName(text, punctuation string) bool {
	for i := range len(text) {
		c := text[i]
		if (c|0x20 < 'a' || c|0x20 > 'z') && (c < '0' || c > '9') && c != '_' && strings.IndexByte(punctuation, c) < 0 {
			return false
		}
	}
	return text != ""
}

func isLevel(word string) bool {
	return slices.ContainsFunc(levelNames, func(level string) bool { return strings.EqualFold(level, word) })
}

// openCollected opens a line of docker logs -t or kubectl logs --timestamps. It takes their
// nine digits, or a second date, to tell that time from a program's own. Older versions
// drop the zeros at the end.
func (p Program) openCollected(line []byte) (o opened, ok bool) {
	const nineDigits = len("2006-01-02T15:04:05.000000000")
	if len(line) <= len(time.DateTime) || line[len(time.DateOnly)] != 'T' {
		return o, false
	}
	o.Stamp, o.text = leadingStamp(line)
	hasNineDigits := len(line)-len(o.text) > nineDigits && line[len(time.DateTime)] == '.' && strings.IndexByte("Z+-", line[nineDigits]) >= 0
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
