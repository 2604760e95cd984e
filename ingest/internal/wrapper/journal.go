package wrapper

import (
	"bytes"
	"cmp"
	"strings"

	"github.com/causal-debug/causal/ingest/internal/jsonval"
	"github.com/causal-debug/causal/ingest/internal/stamp"
)

// manager is the name under which systemd logs of the programs that it runs.
const manager = "systemd"

// openJournal opens a line of journalctl -o json. The fields are those of systemd.journal-fields(7).
func openJournal(line []byte) (o opened, ok bool) {
	if !bytes.HasPrefix(line, []byte{'{'}) || !bytes.Contains(line, []byte(`"__REALTIME_TIMESTAMP"`)) {
		return o, false
	}
	members, ok := jsonval.Members(line)
	text := func(key string) string { return jsonval.Text(jsonval.Get(members, key)) }
	microseconds, timed := jsonval.Integer(jsonval.Get(members, "__REALTIME_TIMESTAMP"))
	if !ok || !timed {
		return o, false
	}
	o.Stamp = stamp.At(microseconds * 1000)
	o.host = text("_HOSTNAME")
	o.text = journalMessage(jsonval.Get(members, "MESSAGE"))
	isDockersPart := text("CONTAINER_PARTIAL_MESSAGE") == "true" && text("CONTAINER_PARTIAL_LAST") != "true"
	o.partial = isDockersPart || text("_LINE_BREAK") == "line-max"
	o.stream = text("PRIORITY") // Docker gives standard output and standard error one each

	o.Manager = text("SYSLOG_IDENTIFIER") == manager
	if o.Manager {
		o.program = cmp.Or(strings.TrimSuffix(text("UNIT"), ".service"), manager)
	} else {
		o.program = cmp.Or(text("CONTAINER_NAME"), serviceOf(text("_SYSTEMD_UNIT")), text("SYSLOG_IDENTIFIER"), text("_COMM"))
	}
	return o, true
}

// serviceOf returns the program that a unit runs, or "" for one that holds many, as a login's scope or a user's manager does.
func serviceOf(unit string) string {
	service, isService := strings.CutSuffix(unit, ".service")
	if !isService || strings.HasPrefix(service, "user@") {
		return ""
	}
	return service
}

// journalMessage reads a string or, as journalctl writes one with control characters, an array of bytes.
func journalMessage(raw []byte) []byte {
	if text, _, ok := jsonval.Scalar(raw); ok {
		return text
	}
	var text []byte
	elements, _ := jsonval.Elements(raw)
	for _, element := range elements {
		n, _ := jsonval.Integer(element)
		text = append(text, byte(n))
	}
	return bytes.ToValidUTF8(text, []byte("\uFFFD"))
}
