package textlog

import (
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/go-faster/jx"

	"github.com/causal-debug/causal/ingest/internal/stamp"
)

// logfmtWords yields each pair of a line, or false and a word that is none.
func logfmtWords(line string) iter.Seq2[pair, bool] {
	return func(yield func(pair, bool) bool) {
		for rest := trimSpace(line); rest != ""; {
			end := wordLength(rest)
			key, text, isPair := strings.Cut(rest[:end], "=")
			p := pair{key: key, text: text, end: end}
			isPair = isPair && isLogfmtKey(key)
			if !isPair {
				p.key = rest[:end]
			} else if quoted, ok := quotedValue(rest, len(key)+1, `"`); ok {
				p = quoted
				p.key = key
			}
			if !yield(p, isPair) {
				return
			}
			rest = trimSpace(rest[p.end:])
		}
	}
}

func wordLength(text string) int {
	end := 0
	for end < len(text) && !isBlank(text[end]) {
		end++
	}
	return end
}

// isLogfmtKey allows more than a key in prose may have, such as app.kubernetes.io/name.
func isLogfmtKey(key string) bool {
	for i := range len(key) {
		if c := key[i]; !isInKey(c) && c < utf8.RuneSelf && (i == 0 || strings.IndexByte("/:#[]", c) < 0) {
			return false
		}
	}
	return key != "" && key[0] != '-' && key[0] != '.'
}

// logfmtShape is what a line has, if it starts with a pair.
type logfmtShape struct {
	pairs, words int
	hasTime      bool
	isLogged     bool // it has a key that loggers add
}

func logfmtShapeOf(line string) (shape logfmtShape) {
	if isIndented(line) {
		return shape
	}
	for p, isPair := range logfmtWords(line) {
		switch {
		case !isPair && shape.pairs == 0:
			return shape
		case !isPair:
			shape.words++
			continue
		}
		shape.pairs++
		switch p.key {
		case "time", "ts", "t", "timestamp", "@timestamp":
			s, _ := stamp.Scan(p.text)
			shape.hasTime = shape.hasTime || s.OK
		case "msg", "message", "level", "lvl":
			shape.isLogged = true
		}
	}
	shape.isLogged = shape.isLogged || shape.hasTime
	return shape
}

// appendLogfmt writes a line as JSON. A word with no value is true, unless it
// follows a message that lacks its quotes.
func appendLogfmt(to []byte, line string) []byte {
	w := jx.GetEncoder()
	defer jx.PutEncoder(w)
	w.ObjStart()
	var held pair // is written only once the next word shows that its value has ended
	for p, isPair := range logfmtWords(line) {
		switch {
		case !isPair && !held.quoted && held.text != "" && goesOn(held, p.key):
			held.text += " " + p.key
			continue
		case !isPair && !isLogfmtKey(p.key):
			continue
		case !isPair:
			p.text = "true"
		}
		writePair(w, held, line)
		held = p
	}
	writePair(w, held, line)
	w.ObjEnd()
	return append(to, w.Bytes()...)
}

// goesOn reports whether a word belongs to the value before it: more of a message, or the time of day after a date.
func goesOn(p pair, word string) bool {
	const longest = 1000
	if len(p.text) > longest { // joining on would take quadratic time
		return false
	}
	if slices.Contains(textKeys, p.key) {
		return true
	}
	s, rest := stamp.Scan(p.text + " " + word)
	return s.OK && rest == ""
}

// writePair writes nothing for a pair with no value.
func writePair(w *jx.Encoder, p pair, line string) {
	if p.key == "t" && strings.HasPrefix(line, "t=") { // log15's name for it
		if s, _ := stamp.Scan(p.text); s.OK {
			p.key = "time"
		}
	}
	if p.text != "" {
		writeMember(w, p.key, p.text, p.quoted)
	}
}
