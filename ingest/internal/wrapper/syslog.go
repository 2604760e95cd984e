package wrapper

import (
	"bytes"
	"strings"
	"time"

	"github.com/causal-debug/causal/ingest/internal/stamp"
)

// Syslog is what stands before the message in a line of syslog, or of journalctl's short output.
type Syslog struct {
	Stamp              stamp.Stamp
	Host, Program, PID string
	// HasPriority says that the line starts as in <30>, which only syslog's do.
	HasPriority bool
}

// CutSyslog reads the header of RFC 3164, with a time of any spelling, or that of RFC 5424.
// Two words and a colon start many a message too, so the caller must weigh what it finds.
func CutSyslog(line string) (h Syslog, message string, ok bool) {
	if inside, found := strings.CutPrefix(line, "<"); found {
		priority, rest, _ := strings.Cut(inside, ">")
		if len(priority) > len("191") || !isNumber(priority) { // the greatest there is
			return h, "", false
		}
		line = rest
		h.HasPriority = true
	}
	line, isRFC5424 := strings.CutPrefix(line, "1 ")
	if isRFC5424 && !h.HasPriority {
		return h, "", false
	}
	h.Stamp, line = stamp.Scan(line)
	if isRFC5424 && !h.Stamp.OK {
		line = strings.TrimPrefix(line, "-")
	} else if !h.Stamp.OK || h.Stamp.Gaps&stamp.NoDate != 0 {
		return h, "", false
	}
	line, ok = strings.CutPrefix(line, " ")
	if !ok {
		return h, "", false
	}
	if isRFC5424 {
		message, ok = h.cutRFC5424(line)
	} else {
		message, ok = h.cutRFC3164(line)
	}
	return h, message, ok
}

// cutRFC3164 reads "host program[pid]: ". Either the host or the pid may be missing.
func (h *Syslog) cutRFC3164(text string) (message string, ok bool) {
	tag, message, _ := strings.Cut(text, " ")
	if !strings.HasSuffix(tag, ":") {
		h.Host = tag
		tag, message, _ = strings.Cut(message, " ")
	}
	tag, ok = strings.CutSuffix(tag, ":")
	program, pid, hasPID := strings.Cut(tag, "[")
	pid, closed := strings.CutSuffix(pid, "]")
	h.Program, h.PID = program, pid
	if !ok || hasPID && (!closed || !isNumber(pid)) || !isName(program, "./@()-") || isLevel(program) {
		return "", false
	}
	if h.Host == "" {
		return message, hasPID || h.HasPriority
	}
	return message, isName(h.Host, ".:-") && !isLevel(h.Host)
}

// cutRFC5424 reads the host, program, pid, message id and structured data of RFC 5424, in which a dash is none.
func (h *Syslog) cutRFC5424(text string) (message string, ok bool) {
	var messageID string
	for _, field := range [...]*string{&h.Host, &h.Program, &h.PID, &messageID} {
		*field, text, ok = strings.Cut(text, " ")
		if !ok {
			return "", false
		}
		if *field == "-" {
			*field = ""
		}
	}
	message = strings.TrimPrefix(text, "-")
	for strings.HasPrefix(message, "[") {
		end := elementLength(message)
		if end < 0 {
			return "", false
		}
		message = message[end:]
	}
	ok = len(message) < len(text) && (message == "" || message[0] == ' ')
	return strings.TrimPrefix(strings.TrimPrefix(message, " "), "\uFEFF"), ok
}

// elementLength returns the length of the [id name="value"] that text starts with, or -1.
func elementLength(text string) int {
	quoted := false
	for i := 1; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case c == ']' && !quoted:
			return i + 1
		}
	}
	return -1
}

// openSyslog opens a line of syslog, or of journalctl's short output.
func (p Program) openSyslog(line []byte) (o opened, ok bool) {
	h, message, ok := CutSyslog(string(line))
	if !ok {
		return o, false
	}
	o.Stamp = h.Stamp
	o.host = strings.Clone(h.Host) // so that it does not keep the whole line alive
	o.text = unescape(line[len(line)-len(message):])
	o.Manager = h.Program == manager
	// With no host, the word is as likely a thread or a module, and must not split the process.
	if h.Host != "" || h.HasPriority || o.Manager {
		o.program = strings.Clone(h.Program)
	}
	switch {
	case h.HasPriority, h.Host != "" && h.PID != "", p.logs(o.text):
		o.evidence = sure
	case hasSyslogsTime(line, h.Stamp):
		o.evidence = likely
	default:
		o.evidence = doubtful
	}
	return o, true
}

// hasSyslogsTime reports whether the stamp that starts a line is spelled as few programs spell their own:
// as "Jan  5 10:00:00", or in one word with an offset, which rsyslog and journalctl write even in UTC.
func hasSyslogsTime(line []byte, s stamp.Stamp) bool {
	startsWithName := line[0] > '9'
	if s.Gaps&stamp.NoYear != 0 {
		return startsWithName
	}
	first, _, _ := bytes.Cut(line, []byte{' '})
	return s.Gaps == 0 && !s.Weak && len(first) > len(time.DateOnly) && first[len(first)-1] != 'Z'
}

// unescape restores the control characters that rsyslog writes as # and three octal digits.
// "Order #012" is text, so it does so only where they are plainly that.
func unescape(message []byte) []byte {
	const tab = "#011"
	if !bytes.Contains(message, []byte("#0")) {
		return message
	}
	message = bytes.TrimSuffix(message, []byte("#015"))
	if bytes.HasPrefix(message, []byte(tab)) || bytes.Count(message, []byte(tab)) > 1 {
		message = bytes.ReplaceAll(message, []byte(tab), []byte{'\t'})
	}
	return WithoutColours(bytes.ReplaceAll(message, []byte("#033["), []byte("\x1b[")))
}
