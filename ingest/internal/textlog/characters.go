package textlog

import (
	"strings"
)

// trimEnd drops white space from the end of a line, and the zero bytes that a crash can leave.
func trimEnd(line string) string {
	for line != "" {
		if c := line[len(line)-1]; c != '\n' && c != ' ' && c != '\t' && c != 0 {
			break
		}
		line = line[:len(line)-1]
	}
	return line
}

const digits = "0123456789"

func isNumber(text string) bool { return text != "" && strings.Trim(text, digits) == "" }

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

// trimSpace drops the spaces and tabs that text starts with.
func trimSpace(text string) string {
	for text != "" && isBlank(text[0]) {
		text = text[1:]
	}
	return text
}

// lowerCaseBit is all that tells a small ASCII letter from its capital.
const lowerCaseBit = 0x20

// isLetter counts the underscore as one.
func isLetter(c byte) bool { return c|lowerCaseBit >= 'a' && c|lowerCaseBit <= 'z' || c == '_' }

func isInKey(c byte) bool {
	return isLetter(c) || c >= '0' && c <= '9' || c == '.' || c == '-' || c == '@'
}

// isIndented is false of a level that is padded to five letters, as log4j and Rust's tracing do.
func isIndented(line string) bool {
	isPaddedLevel := strings.HasPrefix(line, " INFO") || strings.HasPrefix(line, " WARN")
	return line != "" && isBlank(line[0]) && !isPaddedLevel
}
