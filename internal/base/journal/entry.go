package journal

import (
	"time"
	"unicode/utf8"
)

// entry is one line of a log.
type entry struct {
	kind  Kind
	time  time.Time // the zero time is left out
	pc    uintptr
	stamp string
	to    []string
	label string

	variables, payload []member
}

// lineStart begins every line.
const lineStart = `{"process":`

// callerKey is where a line holds the place of the call that made it. A reader takes it for a
// variable, so it is spelled as no program would name one.
const callerKey = "@caller"

// unknownSender is the "from" of a receive whose stamp no send gave. A reader warns of a sender that is
// no logged process, and takes no order from it.
const unknownSender = "(an unknown sender)"

// appendLine spells the entry as a line of a native log. message is the id of what it sends or
// receives, or "" if its stamp is not known. An empty caller is left out.
//
// The variables stand inside "state", where no name has a meaning of its own.
func (e *entry) appendLine(line []byte, process, message, caller string) []byte {
	line = appendString(append(line, lineStart...), process)
	switch {
	case e.kind == Init && len(e.variables) == 0:
		return append(line, `,"init":{}}`+"\n"...)
	case e.kind == Init:
		return append(appendObject(line, "init", e.variables), "}\n"...)
	case e.kind == Send:
		line = e.appendAddressees(appendKey(line, "send", message))
	case e.kind == Receive && message != "":
		line = appendKey(line, "receive", message)
	case e.kind == Receive:
		line = appendKey(appendKey(line, "receive", e.stamp), "from", unknownSender)
	case e.kind == Crash:
		line = appendKey(line, "lifecycle", "crash")
	case e.kind == Start:
		line = appendKey(line, "lifecycle", "start")
	}
	line = appendObject(line, "state", e.variables)
	line = appendKey(line, "label", e.label)
	line = appendObject(line, "payload", e.payload)
	if !e.time.IsZero() {
		line = appendKey(line, "time", e.time.UTC().Format(timeLayout))
	}
	return append(appendKey(line, callerKey, caller), "}\n"...)
}

func (e *entry) appendAddressees(line []byte) []byte {
	switch len(e.to) {
	case 0:
		return line
	case 1:
		return appendKey(line, "to", e.to[0])
	}
	line = append(line, `,"to":[`...)
	for _, name := range e.to {
		line = append(appendString(line, name), ',')
	}
	return append(line[:len(line)-1], ']')
}

// appendKey leaves out a key whose text is empty.
func appendKey(line []byte, key, text string) []byte {
	if text == "" {
		return line
	}
	return appendString(append(line, `,"`+key+`":`...), text)
}

// appendObject leaves out a key that has no members.
func appendObject(line []byte, key string, members []member) []byte {
	if len(members) == 0 {
		return line
	}
	line = append(line, `,"`+key+`":{`...)
	for _, m := range members {
		line = append(appendString(line, m.name), ':')
		line = append(append(line, m.json...), ',')
	}
	return closeWith(line, '}')
}

// appendString spells a JSON string. A byte that is not UTF-8 becomes the text \xff, so that
// strings which differ in one still differ.
func appendString(text []byte, s string) []byte {
	const hex = "0123456789abcdef"
	text = append(text, '"')
	plain := 0 // s[plain:i] needs no escape
	for i := 0; i < len(s); {
		c := s[i]
		if c >= ' ' && c < utf8.RuneSelf && c != '"' && c != '\\' {
			i++
			continue
		}
		if _, size := utf8.DecodeRuneInString(s[i:]); size > 1 {
			i += size
			continue
		}
		text = append(text, s[plain:i]...)
		switch {
		case c < ' ':
			text = append(text, '\\', 'u', '0', '0', hex[c>>4], hex[c&0xf])
		case c >= utf8.RuneSelf:
			text = append(text, '\\', '\\', 'x', hex[c>>4], hex[c&0xf])
		default:
			text = append(text, '\\', c)
		}
		i++
		plain = i
	}
	return append(append(text, s[plain:]...), '"')
}
