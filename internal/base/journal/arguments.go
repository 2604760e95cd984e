package journal

import (
	"errors"
	"reflect"
	"strconv"
	"unicode/utf8"
)

// Label is an argument that gives an event its text.
type Label string

// Payload is an argument that gives a message its fields, as names and values in turn.
type Payload []any

// callerKey is where a line holds the place of the call that made it. A reader takes it for a
// variable, so it is spelled as no program would name one.
const callerKey = "@caller"

// appendAddressees spells "to". An empty name is no addressee.
func appendAddressees(keys []byte, to []string) []byte {
	if len(to) == 1 && to[0] != "" {
		return appendString(append(keys, `,"to":`...), to[0])
	}
	start := len(keys)
	keys = append(keys, `,"to":[`...)
	for _, name := range to {
		if name != "" {
			keys = append(appendString(keys, name), ',')
		}
	}
	return closeOrDrop(keys, start, ']')
}

// closeOrDrop ends a list or an object whose members each end in a comma. If it has none, it is cut off at start.
func closeOrDrop(keys []byte, start int, bracket byte) []byte {
	last := len(keys) - 1
	if keys[last] != ',' {
		return keys[:start]
	}
	keys[last] = bracket
	return keys
}

// appendArguments spells the keys of a line that a call's arguments give, each after a comma. The
// variables stand inside "state", where no name has a meaning of its own. What it returns is
// well formed even with an error.
//
//go:norace
func appendArguments(keys []byte, kind Kind, arguments []any) (_ []byte, err error) {
	var label Label
	var payload Payload
	start := len(keys)
	if kind == Init {
		keys = append(keys, `,"init":{`...)
	} else {
		keys = append(keys, `,"state":{`...)
	}
	for len(arguments) > 0 && err == nil {
		switch first := arguments[0].(type) {
		case Label:
			label, arguments = first, arguments[1:]
		case Payload:
			payload, arguments = append(payload, first...), arguments[1:]
		default:
			keys, arguments, err = appendPair(keys, arguments)
		}
	}
	keys = closeOrDrop(keys, start, '}')
	if label != "" && kind != Init {
		keys = appendString(append(keys, `,"label":`...), string(label))
	}
	if payload == nil || err != nil {
		return keys, err
	}
	if kind != Send {
		return keys, errors.New("only a send has a payload; give it to Send, or set a variable instead")
	}
	return appendPayload(keys, payload)
}

func appendPayload(keys []byte, fields []any) (_ []byte, err error) {
	start := len(keys)
	keys = append(keys, `,"payload":{`...)
	for len(fields) > 0 && err == nil {
		keys, fields, err = appendPair(keys, fields)
	}
	return closeOrDrop(keys, start, '}'), err
}

// appendPair spells the name and the value that come first, with a comma after them, and returns the other arguments.
//
//go:norace
func appendPair(keys []byte, arguments []any) (_ []byte, rest []any, err error) {
	name, isName := arguments[0].(string)
	switch {
	case !isName:
		found := "nil"
		if arguments[0] != nil {
			found = "a value of type " + reflect.TypeOf(arguments[0]).String()
		}
		return keys, nil, errors.New(found + ` stands where a name should; give names and values in turn, as in "term", 3`)
	case name == "" || name == callerKey:
		return keys, nil, errors.New(strconv.Quote(name) + " cannot name a variable; choose another name")
	case len(arguments) == 1:
		return keys, nil, errors.New(strconv.Quote(name) + ` has no value; give names and values in turn, as in "term", 3`)
	}
	start := len(keys)
	keys = append(appendString(keys, name), ':')
	// The commonest types are spelled here, with no reflection and no allocation.
	switch value := arguments[1].(type) {
	case bool:
		keys = strconv.AppendBool(keys, value)
	case int:
		keys = strconv.AppendInt(keys, int64(value), 10)
	case int64:
		keys = strconv.AppendInt(keys, value, 10)
	case uint64:
		keys = strconv.AppendUint(keys, value, 10)
	case string:
		keys = appendString(keys, value)
	default:
		variables, err := spellVariables(name, value)
		return append(keys[:start], variables...), arguments[2:], err
	}
	return append(keys, ','), arguments[2:], nil
}

// appendString spells a JSON string. A byte that is not UTF-8 becomes the text \xff, so that
// strings which differ in one still differ.
//
//go:norace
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
