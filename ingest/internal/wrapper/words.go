package wrapper

import (
	"slices"
	"strings"
)

// isName reports whether text is letters, digits, underscores and the punctuation given.
func isName(text, punctuation string) bool {
	for i := range len(text) {
		c := text[i]
		isAlphanumeric := c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || c >= '0' && c <= '9'
		if !isAlphanumeric && c != '_' && strings.IndexByte(punctuation, c) < 0 {
			return false
		}
	}
	return text != ""
}

var levelNames = strings.Fields("TRACE DEBUG INFO NOTICE WARN WARNING ERROR CRITICAL FATAL")

func isLevel(word string) bool {
	return slices.ContainsFunc(levelNames, func(level string) bool { return strings.EqualFold(level, word) })
}

func isNumber(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }
