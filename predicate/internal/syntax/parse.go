package syntax

import (
	"slices"
	"strings"

	"github.com/causal-debug/causal/internal/base/textfmt"
)

const (
	// maxLength is far more bytes than anyone types, and leaves room for generated predicates.
	maxLength = 1 << 20
	// maxDepth bounds the recursion of the parser and of every later pass over the tree.
	maxDepth = 200
	// quotedTokenLength keeps a long string from crowding the remedy out of an error.
	quotedTokenLength = 30
)

var (
	quantifiers = []string{"all", "any", "count", "sum", "min", "max"}
	functions   = slices.Concat([]string{"abs", "len", "label", "up", "done", "seen", "cycle"}, quantifiers)
	comparisons = []Op{Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual, Match, In}
)

// parser descends through the levels of precedence. After its first error it
// sees only the end of the source, so that every loop ends by itself.
type parser struct {
	source string
	token  token
	end    int // of the token before
	depth  int
	err    error
}

// Parse reads a predicate or a numeric expression. Its error is an *Error.
func Parse(source string) (*Node, error) {
	if len(source) > maxLength {
		return nil, Errorf(source, Span{maxLength, maxLength},
			"the predicate is longer than %s, which is the limit; shorten it with a quantifier", textfmt.Bytes(maxLength))
	}
	p := &parser{source: source}
	p.advance()
	root := p.implication()
	if p.token.kind != tokenEnd {
		p.unexpected("an operator or the end")
	}
	return root, p.err
}

func (p *parser) fail(at Span, format string, args ...any) {
	p.stop(Errorf(p.source, at, format, args...))
}

// stop keeps err if it is the first error, and skips the rest of the source.
func (p *parser) stop(err error) {
	if p.err == nil {
		p.err = err
	}
	p.token = token{kind: tokenEnd, Span: Span{len(p.source), len(p.source)}}
}

func (p *parser) unexpected(wanted string) {
	p.refuseInfix()
	if p.token.kind == tokenEnd {
		p.fail(p.token.Span, "the predicate ends too soon; expected %s", wanted)
	} else {
		found := textfmt.Clip(p.source[p.token.Start:p.token.End], quotedTokenLength)
		p.fail(p.token.Span, "unexpected %s; expected %s", found, wanted)
	}
}

func (p *parser) advance() {
	p.end = p.token.End
	next, err := lex(p.source, p.end)
	if err != nil {
		p.stop(err)
		return
	}
	p.token = next
}

// accept moves past the token if it is of the given kind, and reports whether it was.
func (p *parser) accept(kind string) bool {
	if p.token.kind != kind {
		return false
	}
	p.advance()
	return true
}

func (p *parser) expect(kind string) {
	if !p.accept(kind) {
		p.unexpected(kind)
	}
}

// node returns a node that reaches from start to the end of the last token read.
func (p *parser) node(op Op, start int, args ...*Node) *Node {
	return &Node{Op: op, Span: Span{start, max(start, p.end)}, Args: args}
}

func (p *parser) deepen() {
	p.depth++
	if p.depth > maxDepth {
		p.fail(p.token.Span,
			"the predicate nests more than %d deep, which is the limit; flatten it, or use a quantifier", maxDepth)
	}
}

// nested calls parse one level deeper.
func (p *parser) nested(parse func() *Node) *Node {
	p.deepen()
	defer func() { p.depth-- }()
	return parse()
}

func (p *parser) implication() *Node {
	start := p.token.Start
	left := p.chain(Or, p.acceptOr, p.conjunction)
	if !p.accept("->") {
		return left
	}
	right := p.nested(p.implication)
	return p.node(Or, start, &Node{Op: Not, Span: left.Span, Args: []*Node{left}}, right)
}

// acceptOr takes two bars as one operator only if they touch: | | closes two absolute values.
func (p *parser) acceptOr() bool {
	if strings.HasPrefix(p.source[p.token.Start:], "||") {
		p.advance()
		return p.accept("|")
	}
	return p.accept("or")
}

func (p *parser) conjunction() *Node {
	return p.chain(And, func() bool { return p.accept("&&") }, p.comparison)
}

// chain reads operands for as long as more accepts an operator between them. They all go into
// one node, so a long chain makes the tree no deeper.
func (p *parser) chain(op Op, more func() bool, operand func() *Node) *Node {
	start := p.token.Start
	args := []*Node{operand()}
	for more() {
		args = append(args, operand())
	}
	if len(args) == 1 {
		return args[0]
	}
	return p.node(op, start, args...)
}

func (p *parser) comparison() *Node {
	start := p.token.Start
	left := p.sum()
	op := Op(p.token.kind)
	if !slices.Contains(comparisons, op) {
		return left
	}
	p.advance()
	right := p.sum()
	if slices.Contains(comparisons, Op(p.token.kind)) {
		p.fail(p.token.Span, "comparisons do not chain; write a < b && b < c")
	}
	return p.node(op, start, left, right)
}

func (p *parser) sum() *Node {
	negate := false
	more := func() bool {
		negate = p.token.kind == "-"
		return p.accept("+") || p.accept("-")
	}
	return p.chain(Add, more, func() *Node {
		term := p.product()
		if negate {
			return &Node{Op: Neg, Span: term.Span, Args: []*Node{term}}
		}
		return term
	})
}

// product groups to the left, so each operator makes the tree one level deeper.
func (p *parser) product() *Node {
	defer func(depth int) { p.depth = depth }(p.depth)
	start := p.token.Start
	left := p.operand()
	for op := Op(p.token.kind); op == Mul || op == Div || op == Mod; op = Op(p.token.kind) {
		p.advance()
		p.deepen()
		right := p.operand()
		left = p.node(op, start, left, right)
	}
	return left
}

func (p *parser) operand() *Node {
	t := p.token
	var n *Node
	switch {
	case p.accept(tokenLiteral):
		n = &Node{Op: Literal, Value: t.value}
	case p.accept(tokenName):
		n = &Node{Op: Name, Path: t.path}
		if p.token.kind == "(" {
			n = p.nested(func() *Node { return p.call(t) })
		} else {
			p.requireBrackets(t)
		}
	case p.accept("-"):
		n = &Node{Op: Neg, Args: []*Node{p.nested(p.operand)}}
	case p.accept("!"): // It binds more loosely than a comparison.
		n = &Node{Op: Not, Args: []*Node{p.nested(p.comparison)}}
	case p.accept("|"):
		n = &Node{Op: Call, Function: "abs", Args: []*Node{p.nested(p.sum)}}
		p.expect("|")
	case p.accept("["):
		n = &Node{Op: List, Args: p.arguments("]")}
	case p.accept("("):
		n = p.nested(p.implication)
		p.expect(")")
		return n
	default:
		p.unexpected("a value, a name or (")
		return &Node{Op: Literal, Span: t.Span}
	}
	n.Span = Span{t.Start, max(t.Start, p.end)}
	return n
}

// arguments reads expressions separated by commas, and the closing bracket.
func (p *parser) arguments(closing string) (args []*Node) {
	if p.accept(closing) {
		return nil
	}
	for more := true; more; more = p.accept(",") {
		args = append(args, p.nested(p.implication))
	}
	p.expect(closing)
	return args
}
