package wrapper

import "bytes"

const escape = 0x1b

// WithoutColours drops what a program wrote for a terminal's sake: the control sequences of ECMA-48.
func WithoutColours(text []byte) []byte {
	if bytes.IndexByte(text, escape) < 0 {
		return text
	}
	plain := make([]byte, 0, len(text))
	for {
		at := bytes.IndexByte(text, escape)
		if at < 0 {
			return append(plain, text...)
		}
		length := sequenceLength(text[at:])
		if length == 0 {
			at++ // it starts none, and stays
		}
		plain = append(plain, text[:at]...)
		text = text[at+length:]
	}
}

// sequenceLength returns the length of the sequence that text starts with, or 0. A control
// sequence is ESC [, parameter bytes from 0 to ?, and one final byte from @ to ~.
func sequenceLength(text []byte) int {
	const plainCharacters = "\x1b(B" // tput sgr0 writes it
	if bytes.HasPrefix(text, []byte(plainCharacters)) {
		return len(plainCharacters)
	}
	if len(text) < 2 || text[1] != '[' {
		return 0
	}
	end := 2
	for end < len(text) && text[end] >= '0' && text[end] <= '?' {
		end++
	}
	if end == len(text) || text[end] < '@' || text[end] > '~' {
		return 0
	}
	return end + 1
}
