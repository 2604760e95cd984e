package bind

import (
	"regexp"
	"strings"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/syntax"
)

// bindSeen binds seen(RE) and seen(p, RE), which count the events in the cut whose label matches.
//
// Each process gets a counter of its own, and seen(RE) is the sum of those that ever rise. No
// detector need know of it, and every method for sums and for local conditions applies.
func (b *binder) bindSeen(n *syntax.Node) (*Expr, error) {
	const forms = `as in seen("commit") or seen(p1, "commit")`
	if len(n.Args) == 0 || len(n.Args) > 2 {
		return nil, b.errorf(n.Span, "seen cannot take %s; give it an expression, %s", textfmt.Count(len(n.Args), "argument"), forms)
	}
	last := n.Args[len(n.Args)-1]
	if last.Op != syntax.Literal || last.Value.Kind() != value.KindString {
		return nil, b.errorf(last.Span, "seen needs a regular expression in quotes, %s", forms)
	}
	pattern, err := b.compilePattern(last.Value.Text(), last.Span)
	if err != nil {
		return nil, err
	}
	matches := labelMatcher(pattern)
	counter := func(p int) *Input {
		name := "seen(" + syntax.Quote(b.X.Processes[p].Name) + ", " + b.source[last.Start:last.End] + ")"
		return b.input(p, name, "", func() value.Series { return b.countMatches(p, matches) })
	}
	if len(n.Args) == 2 {
		e, err := b.bindOfProcess(n.Function, n.Args[0], counter)
		if err == nil && !anyRises(e.Inputs) {
			b.noteNoMatch(n, pattern)
		}
		return e, err
	}
	var terms []*Expr
	for p := range b.X.Processes {
		if input := counter(p); rises(input) {
			terms = append(terms, b.read(input))
		}
	}
	switch len(terms) {
	case 0:
		b.noteNoMatch(n, pattern)
		return apply(syntax.Add, value.KindNumber, literal(value.Int(0))), nil
	case 1:
		return terms[0], nil
	}
	return apply(syntax.Add, value.KindNumber, terms...), nil
}

func rises(counter *Input) bool { return len(counter.At) > 1 }

func anyRises(counters []*Input) bool {
	for _, counter := range counters {
		if rises(counter) {
			return true
		}
	}
	return false
}

// countMatches returns how many of p's labels have matched, at each position.
func (b *binder) countMatches(p int, matches func(label string) bool) value.Series {
	process := b.X.Processes[p]
	count := value.Constant(value.Int(0))
	for k := 1; k <= process.Len; k++ {
		if matches(process.Label(k)) && !process.IsOutside(k) {
			count.Set(k, value.Int(int64(len(count.At))))
		}
	}
	return count
}

// labelMatcher returns pattern's test. Logs repeat few labels many times, so it remembers its answers.
func labelMatcher(pattern *regexp.Regexp) func(label string) bool {
	if text := pattern.String(); regexp.QuoteMeta(text) == text {
		return func(label string) bool { return strings.Contains(label, text) }
	}
	known := map[string]bool{}
	return func(label string) bool {
		matched, isKnown := known[label]
		if !isKnown {
			matched = pattern.MatchString(label)
			if len(known) < maxRememberedMatches {
				known[label] = matched
			}
		}
		return matched
	}
}

// noteNoMatch catches seen("comit"), which would be quietly 0.
func (b *binder) noteNoMatch(call *syntax.Node, pattern *regexp.Regexp) {
	b.lackMatches(call)
	if b.isOutlined() {
		return
	}
	var labels []string
	listed := map[string]bool{"": true}
	for _, process := range b.X.Processes {
		for k := 1; k <= process.Len && len(labels) < maxCandidates; k++ {
			if label := process.Label(k); !listed[label] {
				listed[label] = true
				labels = append(labels, label)
			}
		}
	}
	hint := "no event has a label"
	if labels != nil {
		hint = "the nearest label is " + value.String(textfmt.Clip(textfmt.Nearest(pattern.String(), labels), quotedValue)).String()
	}
	b.notes.Add(diag.Pos{}, "%s matches no event, and so is always 0; %s", b.text(call.Span), hint)
}
