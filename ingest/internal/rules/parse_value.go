package rules

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/causal-debug/causal/internal/model/value"
)

// parseAssignment reads target=value.
func (p *parser) parseAssignment(target string) error {
	r := p.rule
	names, limited := r.kind.assignable()
	switch {
	case limited && names == nil:
		return fmt.Errorf("a %s rule takes no assignment; give that a set rule of its own", r.kind)
	case limited && !slices.Contains(names, target):
		return fmt.Errorf("a %s rule takes only %s; give a variable a set rule of its own", r.kind, strings.Join(names, ", "))
	case r.assignment(target) != nil:
		return fmt.Errorf("%s is assigned twice; keep one", target)
	}
	p.at += strings.IndexByte(p.rest(), '=') + 1
	p.skipSpace()
	a, err := p.parseValue()
	if err != nil {
		return err
	}
	a.name = target
	r.assignments = append(r.assignments, a)
	return nil
}

var bareValue = regexp.MustCompile(`^[^\s#"'=,;]+`)

// parseValue reads a value, and checks that nothing is joined on to it.
func (p *parser) parseValue() (a assignment, err error) {
	start := p.at
	text := bareValue.FindString(p.rest())
	a.isText = startsQuote(p.rest())
	switch {
	case a.isText:
		text, err = p.parseQuoted()
	case text == "" || strings.HasPrefix(p.rest()[len(text):], "=") && p.line[start-1] != '=': // that is the next name
		err = errors.New(`expected a value: "text", a number, true, false, null or $name`)
	default:
		p.at += len(text)
	}
	if err != nil {
		return a, err
	}
	if rest := p.rest(); rest != "" && !strings.ContainsAny(rest[:1], " \t#") {
		return a, errors.New("expected a space after the value; only spaces part assignments, and text with punctuation goes in quotes")
	}
	pieces, unread := parsePieces(text)
	if unread != "" {
		// Escapes make text shorter than what was written, so the place is found by counting signs.
		signsRead := strings.Count(text, "$") - strings.Count(unread, "$")
		p.at = start + nthIndex(p.line[start:], '$', signsRead)
		return a, errors.New("a $ starts the name of a group or a field, as in $term or ${peer-id}; write $$ for the sign itself")
	}
	if slices.ContainsFunc(pieces, func(p piece) bool { return p.ref != notReference }) {
		a.pieces = pieces
		a.isText = a.isText || len(a.pieces) > 1
		return a, nil
	}
	text = strings.ReplaceAll(text, "$$", "$")
	switch {
	case a.isText:
		a.constant = value.String(text)
	case text != "null":
		a.constant = value.FromText(text)
	}
	return a, nil
}

// nthIndex returns where the occurrence of c is that has n before it.
func nthIndex(text string, c byte, n int) int {
	at := strings.IndexByte(text, c)
	for range n {
		at += 1 + strings.IndexByte(text[at+1:], c)
	}
	return at
}

// closingQuotes includes those that word processors put in.
var closingQuotes = map[rune]string{'"': `"`, '\'': "'", '“': "”", '‘': "’"}

func startsQuote(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return closingQuotes[first] != ""
}

// parseQuoted takes a backslash before a quote or a backslash to mean that character.
func (p *parser) parseQuoted() (string, error) {
	opening, size := utf8.DecodeRuneInString(p.rest())
	closing := closingQuotes[opening]
	rest := p.rest()[size:]
	var text strings.Builder
	for rest != "" {
		if after, closed := strings.CutPrefix(rest, closing); closed {
			p.at = len(p.line) - len(after)
			return text.String(), nil
		}
		if strings.HasPrefix(rest, `\`+closing) || strings.HasPrefix(rest, `\\`) {
			rest = rest[1:]
		}
		text.WriteByte(rest[0])
		rest = rest[1:]
	}
	return "", errors.New("the text has no closing quote")
}

// referenceAt matches $$, ${name} or $name. Its groups are the dot and the name, of each spelling in turn.
var referenceAt = regexp.MustCompile(`^\$(?:\$|\{(\.?)([^{}]+)\}|(\.?)([\pL_][\pL\d_]*))`)

// parsePieces stops at a $ that starts no reference, and returns the text from there.
func parsePieces(text string) (pieces []piece, unread string) {
	for text != "" {
		dollar := strings.IndexByte(text, '$')
		if dollar < 0 {
			dollar = len(text)
		}
		if dollar > 0 {
			pieces = append(pieces, piece{text: text[:dollar]})
			text = text[dollar:]
			continue
		}
		match := referenceAt.FindStringSubmatch(text)
		switch {
		case match == nil:
			return nil, text
		case match[0] == "$$":
			pieces = append(pieces, piece{text: "$"})
		case match[1]+match[3] == ".":
			pieces = append(pieces, piece{match[2] + match[4], variable})
		default:
			pieces = append(pieces, piece{match[2] + match[4], groupOrField})
		}
		text = text[len(match[0]):]
	}
	return pieces, ""
}
