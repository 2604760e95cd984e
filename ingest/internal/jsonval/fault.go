package jsonval

import (
	"bytes"
	"encoding/json"
	"errors"
	"strconv"
	"strings"
)

// Fault is where and why a text is not JSON.
type Fault struct {
	At       []byte // a slice of the text
	Cause    string
	CutShort bool // more text could have made it whole
	TooDeep  bool // it may be JSON, but nests deeper than the parsers follow
}

// Diagnose returns nil if text is one JSON value.
func Diagnose(text []byte) *Fault {
	d := json.NewDecoder(bytes.NewReader(text))
	err := d.Decode(new(json.RawMessage))
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		cause := syntax.Error()
		return &Fault{At: text[max(syntax.Offset-1, 0):], Cause: cause, TooDeep: strings.HasSuffix(cause, "exceeded max depth")}
	}
	if err != nil {
		end := len(bytes.TrimRight(text, " \t\n"))
		return &Fault{At: text[end:], Cause: "it ends in the middle of a value", CutShort: true}
	}
	if rest := bytes.TrimLeft(text[d.InputOffset():], " \t\n"); len(rest) > 0 {
		return &Fault{At: rest, Cause: "unexpected " + strconv.Quote(string(rest[:min(len(rest), 10)])) + " after the value"}
	}
	return nil
}
