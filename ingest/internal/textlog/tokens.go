package textlog

import (
	"strings"
)

// nextToken returns the first word of text, or what is in the brackets that it starts with.
func nextToken(text string) (token, rest string, bracketed bool) {
	if !strings.HasPrefix(text, "[") {
		end := 0
		for end < len(text) && !endsToken(text[end]) {
			end++
		}
		return text[:end], text[end:], false
	}
	depth := 0
	for i := range len(text) {
		switch text[i] {
		case '[':
			depth++
		case ']':
			depth--
		}
		if depth == 0 {
			return strings.TrimSpace(text[1:i]), text[i+1:], true
		}
	}
	return "", text, false
}

func endsToken(c byte) bool { return isBlank(c) || c == ':' || c == '|' || c == '[' }

// trimSeparators drops spaces, and the punctuation that parts one field of a header from the next.
func trimSeparators(text string) string {
	if text != "" && strings.IndexByte(":|,;", text[0]) >= 0 {
		return trimSpace(text[1:])
	}
	text = trimSpace(text)
	for _, separator := range [...]string{"- ", "| ", "--- ", ": "} {
		if rest, found := strings.CutPrefix(text, separator); found {
			return trimSpace(rest)
		}
	}
	return text
}
