package syntax

import (
	"slices"
	"strings"

	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/value"
)

// call reads a function call or a quantifier, starting at the opening parenthesis.
func (p *parser) call(name token) *Node {
	n := &Node{Op: Call, Function: strings.Join(name.path, ".")}
	if !slices.Contains(functions, n.Function) && !isTemporal(n.Function) {
		p.refuseNearTemporal(name, n.Function)
		p.fail(name.Span, "there is no function %q; the nearest is %q", n.Function, textfmt.Nearest(n.Function, functions))
		return n
	}
	if n.Function == "done" {
		n.Args = []*Node{p.eventName()}
		return n
	}
	p.advance()
	isQuantifier := slices.Contains(quantifiers, n.Function)
	if isQuantifier && p.quantifier(n) {
		return n
	}
	if isQuantifier && n.Function != "min" && n.Function != "max" { // Those two are plain functions too.
		p.fail(p.token.Span,
			"%s needs something to range over, as in %[1]s(p: p.x) or %[1]s(m in transit: m.x)", n.Function)
		return n
	}
	n.Args = p.arguments(")")
	return n
}

// eventName reads all up to the closing parenthesis, since an id may hold
// anything: node-1:3, 7f3a, e.12.
func (p *parser) eventName() *Node {
	start := p.token.End
	if t, err := lex(p.source, start); err == nil && t.value.Kind() == value.KindString {
		p.token = t
		p.advance()
		p.expect(")")
		return &Node{Op: Literal, Span: t.Span, Value: t.value}
	}
	text, _, closed := strings.Cut(p.source[start:], ")")
	span := Span{start, start + len(text)}
	if !closed {
		p.fail(Span{span.End, span.End}, "the predicate ends too soon; expected )")
	} else {
		p.token.End = span.End + 1
		p.advance()
	}
	id := strings.ReplaceAll(strings.TrimSpace(text), "`", "")
	return &Node{Op: Literal, Span: span, Value: value.String(id)}
}

// quantifier reads "p, q: body)", "m in transit: body)" or "transit)" into n.
// If that is not what follows, it reads nothing.
func (p *parser) quantifier(n *Node) bool {
	saved := *p
	acceptTransit := func() bool { return p.token.bare && p.token.path[0] == "transit" && p.accept(tokenName) }
	var binders []string
	transit := acceptTransit()
	for !transit && p.token.kind == tokenName && p.token.bare {
		binders = append(binders, p.token.path[0])
		p.advance()
		if p.accept("in") {
			transit = acceptTransit()
			if !transit {
				binders = nil
			}
			break
		}
		if !p.accept(",") {
			break
		}
	}
	var body *Node
	switch {
	case transit && len(binders) < 2 && p.token.kind == ")" && (n.Function == "count" || n.Function == "any"):
		// The short form, count(transit), stands for count(m in transit: true).
		binders = []string{""}
		body = &Node{Op: Literal, Span: p.token.Span, Value: value.Bool(true)}
	case len(binders) > 0 && p.accept(":"):
		body = p.implication()
	default:
		*p = saved
		return false
	}
	n.Op = Over
	n.Binders = binders
	n.Transit = transit
	n.Args = []*Node{body}
	p.expect(")")
	return true
}
