package textlog

import (
	"slices"
	"strings"

	"github.com/go-faster/jx"

	"github.com/causal-debug/causal/internal/model/value"
)

// logfmt and CSV may use all the keys of a native log. So they are written as JSON,
// line for line, and that is read like any other.

// textKeys hold text even where it looks like a number.
var textKeys = []string{"msg", "message", "label"}

// writeMember writes text as what it spells, unless it was quoted.
func writeMember(w *jx.Encoder, key, text string, quoted bool) {
	w.FieldStart(key)
	isStructure := strings.HasPrefix(text, "{") || strings.HasPrefix(text, "[")
	switch {
	case slices.Contains(textKeys, key):
		w.Str(text)
	case isStructure && !strings.Contains(text, "\n") && jx.Valid([]byte(text)):
		w.RawStr(text)
	case !quoted && (text == "null" || value.FromText(text).Kind() != value.KindString):
		w.RawStr(text)
	default:
		w.Str(text)
	}
}

// cutJSON splits off the object that a label ends in, if it does.
func cutJSON(label string) (text, object string) {
	const mostTries = 3 // each validates the rest of the label, so many would take quadratic time
	if !strings.HasSuffix(label, "}") {
		return label, ""
	}
	for start, tries := 0, 0; tries < mostTries; tries++ {
		brace := objectStart(label[start:])
		if brace < 0 {
			break
		}
		start += brace
		// After key=, it is that key's value.
		if !strings.HasSuffix(label[:start], "=") && jx.Valid([]byte(label[start:])) {
			return strings.TrimRight(label[:start], " \t:-|"), label[start:]
		}
		start++
	}
	return label, ""
}

// objectStart returns where the first brace with a quoted key after it is, or -1.
func objectStart(text string) int {
	for at := 0; ; at++ {
		brace := strings.IndexByte(text[at:], '{')
		if brace < 0 {
			return -1
		}
		at += brace
		if strings.HasPrefix(trimSpace(text[at+1:]), `"`) {
			return at
		}
	}
}
