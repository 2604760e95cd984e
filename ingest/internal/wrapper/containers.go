package wrapper

import (
	"bytes"
	"strings"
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
	if !ok || !isText || isNumber || !isStream(o.stream) {
		return o, false
	}
	o.Stamp, _ = stamp.Scan(jsonval.Text(jsonval.Get(members, "time")))
	// Collectors such as Fluent Bit write the same keys, with whole lines and no line ends.
	const splitAt = 16 << 10 // where Docker splits a line
	isCollected := !bytes.HasPrefix(line, []byte(`{"log":"`)) && len(text) < splitAt
	o.text = text
	o.partial = !bytes.HasSuffix(text, []byte{'\n'}) && !isCollected
	return o, true
}

func isStream(name string) bool { return name == "stdout" || name == "stderr" }

// openCRI opens a line as the kubelet stores it: the time, the stream, and P for
// a part or F for a full line or its last part.
func openCRI(line []byte) (o opened, ok bool) {
	o.Stamp, line = leadingStamp(line)
	stream, line, _ := bytes.Cut(line, []byte{' '})
	tags, text, _ := bytes.Cut(line, []byte{' '})
	tag, _, _ := bytes.Cut(tags, []byte{':'})
	o.stream = string(stream)
	o.partial = string(tag) == "P"
	o.text = text
	return o, o.Stamp.OK && isStream(o.stream) && (o.partial || string(tag) == "F")
}

// openPod opens a line of kubectl logs --prefix.
func openPod(line []byte) (o opened, ok bool) {
	line, ok = bytes.CutPrefix(line, []byte("[pod/"))
	name, text, closed := bytes.Cut(line, []byte{']'})
	if !ok || !closed || bytes.Count(name, []byte{'/'}) != 1 {
		return o, false
	}
	o.container = string(name)
	o.text = bytes.TrimPrefix(text, []byte{' '})
	return o, true
}

const compose = "Compose"

// openCompose opens a line of docker compose logs: a name, spaces, and a bar.
func openCompose(line []byte) (o opened, ok bool) {
	name, rest, _ := bytes.Cut(line, []byte{' '})
	rest, ok = bytes.CutPrefix(bytes.TrimLeft(rest, " "), []byte{'|'})
	if !ok || len(rest) > 0 && rest[0] != ' ' {
		return o, false
	}
	o.container = string(name)
	o.text = bytes.TrimPrefix(rest, []byte{' '})
	return o, isContainerName(o.container)
}

// isContainerName is false of the time, the level or the number that a program's own line may have before a bar.
func isContainerName(word string) bool {
	s, _ := stamp.Scan(word)
	return isName(word, ".@-") && strings.ContainsFunc(word, unicode.IsLetter) && !s.OK && !isLevel(word)
}
