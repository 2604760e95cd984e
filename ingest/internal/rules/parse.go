package rules

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/causal-debug/causal/ingest/internal/stamp"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/trace"
)

// parse reads the text of a rules file.
func parse(name, text string, isPreset bool) (*file, error) {
	f := &file{name: name, isPreset: isPreset}
	for i, line := range strings.Split(text, "\n") {
		line = strings.TrimSpace(line)
		if line == "" || line[0] == '#' {
			continue
		}
		p := &parser{line: line, rule: &rule{definition: definition{pos: diag.Pos{File: name, Line: i + 1}}}}
		if err := p.parseRule(); err != nil {
			return nil, diag.Caret(p.rule.pos, line, p.at, err)
		}
		if p.rule.kind == kindZone && slices.ContainsFunc(f.reading, func(r *rule) bool { return r.kind == kindZone }) {
			return nil, diag.Caret(p.rule.pos, line, 0, errors.New("a zone is given twice, and one holds for all files; keep one"))
		}
		f.add(p.rule)
	}
	return f, nil
}

func (f *file) add(r *rule) {
	switch r.kind {
	case kindLine, kindTime, kindZone:
		f.reading = append(f.reading, r)
	case kindDetect:
		f.detect = append(f.detect, r)
	case kindCheck:
		f.checks = append(f.checks, trace.RuleCheck{Pos: r.pos, Text: r.text, InPreset: f.isPreset})
	default:
		f.meanings = append(f.meanings, r)
	}
}

// parser reads one line. After an error, at is where the fault is.
type parser struct {
	line string
	at   int
	rule *rule
}

// namePattern is the spelling of a kind of rule, a field or a variable.
var namePattern = regexp.MustCompile(`^[\pL_@][\pL\d_@.-]*`)

func (p *parser) rest() string { return p.line[p.at:] }

func (p *parser) skipSpace() { p.at = len(p.line) - len(strings.TrimLeft(p.rest(), " \t")) }

// atEnd passes over white space, and reports whether only a comment is left.
func (p *parser) atEnd() bool {
	p.skipSpace()
	return p.rest() == "" || p.rest()[0] == '#'
}

func (p *parser) parseRule() error {
	r := p.rule
	word := namePattern.FindString(p.line)
	r.kind = kind(strings.ToLower(word))
	if !slices.Contains(kinds, r.kind) {
		return unknownKind(word)
	}
	p.at = len(word)
	p.skipSpace()
	body := p.at
	var err error
	switch r.kind {
	case kindCheck:
		r.text = p.rest()
		if p.atEnd() {
			return errors.New(`expected a property, as in check never: count(p: p.role == "leader") > 1`)
		}
		return nil
	case kindTime:
		err = p.parseSetting(`time "%d/%m/%Y %H:%M:%S.%f"`, func(text string) (err error) {
			r.layout, err = stamp.NewLayout(text)
			return err
		})
	case kindZone:
		err = p.parseSetting(`zone "Europe/Berlin"`, func(text string) (err error) {
			r.zone, err = stamp.ParseZone(text)
			return err
		})
	default:
		err = p.parseBody()
	}
	if err != nil {
		return err
	}
	r.text = string(r.kind) + " " + strings.TrimSpace(p.line[body:p.at])
	if !p.atEnd() {
		return errors.New("expected the end of the rule; start a comment with #")
	}
	return nil
}

// unknownKind offers the nearest kind, if a slip of two letters explains the word.
func unknownKind(word string) error {
	var names []string
	for _, k := range kinds {
		names = append(names, string(k))
	}
	if nearest := textfmt.Nearest(word, names); word != "" && textfmt.Distance(word, nearest) <= 2 {
		return fmt.Errorf("%q is no kind of rule; the nearest is %q", word, nearest)
	}
	return errors.New("a line starts with the kind of rule: one of " + strings.Join(names, ", "))
}

// parseSetting reads the quoted text of a time or a zone rule, and hands it to use.
func (p *parser) parseSetting(example string, use func(text string) error) error {
	start := p.at
	if !startsQuote(p.rest()) {
		return fmt.Errorf("expected text in quotes, as in %s", example)
	}
	text, err := p.parseQuoted()
	if err == nil {
		err = use(text)
	}
	if err != nil {
		p.at = start
	}
	return err
}

// parseBody reads one test or more, and then any assignments.
func (p *parser) parseBody() error {
	r, start := p.rule, p.at
	for !p.atEnd() {
		word := namePattern.FindString(p.rest())
		after := strings.TrimLeft(p.rest()[len(word):], " \t")
		var err error
		switch {
		case strings.HasPrefix(after, "/") && r.assignments == nil:
			p.at = len(p.line) - len(after)
			err = p.parseTest(word)
		case r.tests == nil:
			err = missingExpression(r.kind)
		case word != "" && strings.HasPrefix(after, "="):
			err = p.parseAssignment(word)
		case strings.HasPrefix(after, "/"):
			err = errors.New("a rule's expressions come before its assignments; move this one, or put a value with a space in quotes")
		default:
			err = errors.New(`expected an assignment such as role="leader"; write a slash inside an expression as \/`)
		}
		if err != nil {
			return err
		}
	}
	if r.tests == nil {
		return missingExpression(r.kind)
	}
	if err := r.validate(); err != nil {
		p.at = start
		return err
	}
	return nil
}

func missingExpression(k kind) error {
	return fmt.Errorf("expected an expression between slashes, as in %s /some text/", k)
}
