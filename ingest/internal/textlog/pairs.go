package textlog

import (
	"iter"
	"strconv"
	"strings"
)

// pair is key=value, in a label or in logfmt.
type pair struct {
	key, text string
	quoted    bool
	end       int // the offset after its value
}

// isKey reports whether text can be the key of a pair in prose, as term or raft.peer-id can.
func isKey(text string) bool {
	for i := range len(text) {
		if !isInKey(text[i]) {
			return false
		}
	}
	return text != "" && (isLetter(text[0]) || text[0] == '@')
}

// pairs yields the pairs in text. A key starts a word, or follows an opening bracket or a comma.
// It finds each equals sign and looks back for the key, so that a line with none costs one search.
func pairs(text string) iter.Seq[pair] {
	return func(yield func(pair) bool) {
		for from := 0; ; {
			equals := strings.IndexByte(text[from:], '=')
			if equals < 0 {
				return
			}
			equals += from
			start := equals
			for start > from && isInKey(text[start-1]) {
				start--
			}
			from = equals + 1
			startsWord := start == 0 || strings.IndexByte(" \t([{,;", text[start-1]) >= 0
			isComparison := strings.HasPrefix(text[from:], "=")
			if !isKey(text[start:equals]) || !startsWord || isComparison {
				continue
			}
			p := valueInProse(text, from)
			p.key = text[start:equals]
			if !yield(p) {
				return
			}
			from = p.end
		}
	}
}

// quotedValue reads a value that starts with one of the quotes, if it does and is closed.
func quotedValue(text string, at int, quotes string) (pair, bool) {
	if at == len(text) || strings.IndexByte(quotes, text[at]) < 0 {
		return pair{}, false
	}
	for i := at + 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case text[at]:
			return pair{text: unquote(text[at : i+1]), quoted: true, end: i + 1}, true
		}
	}
	return pair{}, false
}

// unquote undoes Go's escapes between double quotes. Any other text stays as it is, without its quotes.
func unquote(quoted string) string {
	if quoted[0] == '"' {
		if text, err := strconv.Unquote(quoted); err == nil {
			return text
		}
	}
	return quoted[1 : len(quoted)-1]
}

// valueInProse reads a value without the punctuation of the sentence around it. It ends at a
// space, at a bracket that it did not open, or at a comma before the next key.
func valueInProse(text string, at int) pair {
	if p, ok := quotedValue(text, at, `"'`); ok {
		return p
	}
	end := at + listLength(text[at:])
	depth := 0
scan:
	for ; end < len(text); end++ {
		switch text[end] {
		case ' ', '\t':
			break scan
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			depth--
			if depth < 0 {
				break scan
			}
		case ',', ';':
			if startsPair(text[end+1:]) {
				break scan
			}
		}
	}
	return pair{text: trimPunctuation(text[at:end]), end: end}
}

// trimPunctuation drops what ends the clause that a value stands in.
func trimPunctuation(text string) string {
	if strings.HasSuffix(text, "::") { // an IPv6 address
		return text
	}
	for text != "" {
		if c := text[len(text)-1]; c != ',' && c != ';' && c != '.' && c != ':' {
			break
		}
		text = text[:len(text)-1]
	}
	return text
}

// listLength returns the length of the [a b c] or the like that text starts with, or 0.
// One with pairs inside is not taken whole, so that those are found.
func listLength(text string) int {
	const longest = 1000 // so that many brackets that never close do not take quadratic time
	depth := 0
	for i := range min(len(text), longest) {
		switch text[i] {
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			depth--
		case '=':
			return 0
		}
		if depth <= 0 && i == 0 {
			return 0
		} else if depth == 0 {
			return i + 1
		}
	}
	return 0
}

// startsPair reports whether text starts with a key and its equals sign.
func startsPair(text string) bool {
	end := 0
	for end < len(text) && isInKey(text[end]) {
		end++
	}
	return strings.HasPrefix(text[end:], "=") && isKey(text[:end])
}
