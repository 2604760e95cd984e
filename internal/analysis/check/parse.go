package check

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/causal-debug/causal/internal/analysis/group"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfile"
	"github.com/causal-debug/causal/internal/base/textfmt"
)

// ReadFiles reads files of properties.
func ReadFiles(paths []string) ([]*Property, error) { return readFiles(paths, nil) }

// readFiles reads them with a function, or from the disk if that is nil.
func readFiles(paths []string, read func(path string) ([]byte, error)) (all []*Property, err error) {
	if read == nil {
		read = textfile.ReadText
	}
	for _, path := range paths {
		text, err := read(path)
		if err != nil {
			return nil, err
		}
		properties, err := Parse(path, string(text))
		if err != nil {
			return nil, err
		}
		all = append(all, properties...)
	}
	return all, nil
}

// Parse reads the text of a checks.txt.
func Parse(file, text string) (properties []*Property, err error) {
	for i, line := range strings.Split(text, "\n") {
		p, err := ParseLine(diag.Pos{File: file, Line: i + 1}, line)
		if err != nil {
			return nil, err
		}
		if p != nil {
			properties = append(properties, p)
		}
	}
	return properties, nil
}

// ParseLine reads one line of a checks.txt, and returns nil if it states nothing.
func ParseLine(pos diag.Pos, line string) (*Property, error) {
	line = strings.TrimSpace(withoutComment(line))
	if line == "" {
		return nil, nil
	}
	p, rest, err := parseLine(line)
	if err != nil {
		return nil, diag.Caret(pos, line, len(line)-len(rest), err)
	}
	p.Pos = pos
	return p, nil
}

var (
	// beforeComment matches up to the first # that stands outside quotes of any kind.
	beforeComment = regexp.MustCompile(`^(?:[^#"'` + "`" + `]|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|` + "`[^`]*`)*#")
	leadingWord   = regexp.MustCompile(`^[\pL\d_-]*`)
	leadingFor    = regexp.MustCompile(`^(?i:for)\b\s*([^\s:"'“]*)`)
	leadingEach   = regexp.MustCompile("^(?i:(?:for\\s+)?each)(?:\\s+(`[^`]+`|[^\\s:,\"'“]+)|\\b)")
	leadingLabel  = regexp.MustCompile(`^(?:"(?:[^"\\]|\\.)*"|'[^']*'|“[^”]*”)`)
)

func withoutComment(line string) string {
	if match := beforeComment.FindString(line); match != "" {
		return match[:len(match)-1]
	}
	return line
}

// parseLine reads KIND [for DURATION] [LABEL] [: PREDICATE], with "each GROUP" before or after any of the
// first three. With an error it returns the rest of the line from the fault on, which places the caret.
func parseLine(line string) (p *Property, rest string, err error) {
	var each eachClause
	line = each.cut(line)
	if each.by != "" {
		line = strings.TrimSpace(strings.TrimLeft(line, ":,"))
	}
	word := leadingWord.FindString(line)
	i := slices.IndexFunc(Kinds, func(k *Kind) bool { return strings.EqualFold(k.Name, word) })
	if i < 0 {
		return nil, line, unknownKind(word)
	}
	p = &Property{Kind: Kinds[i]}
	p.For, rest, err = cutDuration(p.Kind, each.cut(strings.TrimSpace(line[len(word):])))
	if err != nil {
		return nil, rest, err
	}
	p.Label, rest = cutLabel(each.cut(rest))
	rest = each.cut(rest)
	p.Each = each.by
	if err := each.check(p.Kind); err != nil {
		return nil, each.at, err
	}
	after, hasColon := strings.CutPrefix(rest, ":")
	p.Predicate = strings.TrimSpace(after)
	switch name := p.Kind.Name; {
	case !p.Kind.TakesPredicate && p.Predicate != "":
		return nil, p.Predicate, fmt.Errorf(`%s takes no predicate; write it alone, or with a name as in %[1]s "in order"`, name)
	case p.Kind.TakesPredicate && (!hasColon || p.Predicate == ""):
		return nil, rest, fmt.Errorf(`expected a colon and a predicate, as in %s "a name": p1.x > 0`, name)
	}
	return p, "", nil
}

// eachClause is the "each trace" of a line.
type eachClause struct {
	by group.By
	at string // the line from the clause on
}

// cut takes the clause off the front of text, if it is there and is the line's first.
func (e *eachClause) cut(text string) (rest string) {
	match := leadingEach.FindStringSubmatch(text)
	if match == nil || e.at != "" {
		return text
	}
	e.by, e.at = group.By(match[1]), text
	return strings.TrimSpace(text[len(match[0]):])
}

func (e *eachClause) check(kind *Kind) error {
	switch {
	case e.at == "":
		return nil
	case e.by == "":
		return errors.New(`expected trace or the name of a field, as in never each trace "a name": seen("abort") > 0`)
	case e.by == group.ByRun:
		return errors.New("the runs are chosen before this file is read; leave this out, and check each run of their folder")
	case kind.isOfWholeRun:
		return fmt.Errorf("%s is about the whole run; leave this out", kind.Name)
	}
	return nil
}

// cutDuration takes "for 5s" off the front of text, if it is there.
func cutDuration(kind *Kind, text string) (_ *time.Duration, rest string, err error) {
	match := leadingFor.FindStringSubmatch(text)
	if match == nil {
		return nil, text, nil
	}
	if !kind.takesDuration {
		return nil, text, errors.New(`only never takes a duration, as in never for 5s "no leader": count(p: p.leader) == 0`)
	}
	d, err := time.ParseDuration(match[1])
	if err != nil || d < 0 {
		rest = strings.TrimSpace(text[len("for"):])
		return nil, rest, errors.New("expected a duration with its unit, as in never for 500ms or never for 5s")
	}
	return &d, strings.TrimSpace(text[len(match[0]):]), nil
}

// cutLabel takes a quoted name off the front of text, if it is there.
func cutLabel(text string) (label, rest string) {
	quoted := leadingLabel.FindString(text)
	if quoted == "" {
		return "", text
	}
	label, err := strconv.Unquote(quoted)
	if err != nil { // The quotes are not Go's, so what is between them stands as it is.
		runes := []rune(quoted)
		label = string(runes[1 : len(runes)-1])
	}
	return label, strings.TrimSpace(text[len(quoted):])
}

// mostTypos is the greatest edit distance at which a word is taken for a misspelt kind.
const mostTypos = 2

func unknownKind(word string) error {
	var names []string
	for _, k := range Kinds {
		names = append(names, k.Name)
	}
	nearest := textfmt.Nearest(word, names)
	if word != "" && textfmt.Distance(word, nearest) <= mostTypos {
		return fmt.Errorf("%q is no kind of property; the nearest is %q", word, nearest)
	}
	return errors.New("a line starts with the kind of property: one of " + strings.Join(names, ", "))
}
