package syntax

import (
	"strings"
)

// Tense is what a temporal operator asks of one path.
type Tense int

// The tenses. Each reads forwards or backwards, and all but OneStep include the state at hand.
const (
	Sometime   Tense = iota // the operand holds in some state of the path
	Throughout              // it holds in every state
	OneStep                 // it holds one step away
	Until                   // the second operand comes to hold, and the first holds in every state before
)

// Modality is the meaning of a temporal operator.
type Modality struct {
	Tense Tense
	Every bool // it speaks of every path, and not of some path
	Past  bool // the paths lead back to the initial state, and not on to the final one
}

// The second letter of an operator gives its tense, in the order of the constants.
const futureLetters, pastLetters = "FGXU", "PHYS"

// ModalityOf returns the meaning of a name such as AF, if it is a temporal operator.
func ModalityOf(name string) (Modality, bool) {
	if len(name) != 2 || name[0] != 'E' && name[0] != 'A' {
		return Modality{}, false
	}
	i := strings.IndexByte(futureLetters+pastLetters, name[1])
	tenses := len(futureLetters)
	return Modality{Tense: Tense(i % tenses), Every: name[0] == 'A', Past: i >= tenses}, i >= 0
}

// Operands returns how many conditions the operator takes.
func (m Modality) Operands() int {
	if m.Tense == Until {
		return 2
	}
	return 1
}

// IsEnd reports whether a name is that of the first or the last state.
func IsEnd(name string) bool { return name == "initial" || name == "final" }

func isTemporal(name string) bool {
	_, isOperator := ModalityOf(name)
	return isOperator || IsEnd(name)
}

// inWords has what to write for the words that other logics have as operators.
var inWords = map[string]string{
	"eventually":   "AF(a) for every run, or EF(a) for some run",
	"finally":      "AF(a) for every run, or EF(a) for some run",
	"always":       "AG(a) for every run, or EG(a) for some run",
	"globally":     "AG(a) for every run, or EG(a) for some run",
	"never":        "!EF(a)",
	"possibly":     "EF(a)",
	"definitely":   "AF(a)",
	"next":         "AX(a) for every step, or EX(a) for some step",
	"until":        "AU(a, b) for every run, or EU(a, b) for some run",
	"once":         "AP(a) for every run, or EP(a) for some run",
	"historically": "AH(a) for every run, or EH(a) for some run",
	"since":        "AS(a, b) for every run, or ES(a, b) for some run",
}

// refuseNearTemporal fails on a function that is a temporal operator misspelled.
func (p *parser) refuseNearTemporal(name token, function string) {
	upper := strings.ToUpper(function)
	_, isOperator := ModalityOf(upper)
	_, lacksPaths := ModalityOf("A" + function)
	switch meant := inWords[strings.ToLower(function)]; {
	case meant != "":
		p.fail(name.Span, "there is no function %q; write %s", function, meant)
	case isOperator:
		p.fail(name.Span, "there is no function %q; temporal operators are in capitals, so write %s", function, upper)
	case lacksPaths:
		p.fail(name.Span, "%s does not say of which runs it speaks; write A%[1]s for every run, or E%[1]s for some run", function)
	case len(function) > 2 && isTemporal(function[:2]) && isTemporal(function[2:]):
		p.fail(name.Span, "%s is two operators; give each its brackets, as in %s(%s(a))", function, function[:2], function[2:])
	case function == "A" || function == "E":
		p.fail(name.Span, "%s is half an operator; write %[1]sF(a), %[1]sG(a), or %[1]sU(a, b) for a until b", function)
	}
}

// requireBrackets fails on an operator that its operand follows directly, as in "AG p1.ok". A
// name such as AG is otherwise free to be that of a variable or a process.
func (p *parser) requireBrackets(name token) {
	modality, isOperator := ModalityOf(name.path[0])
	next := p.token.kind
	if name.bare && next == "[" && (name.path[0] == "A" || name.path[0] == "E") {
		p.refuseNearTemporal(name, name.path[0])
	}
	if name.bare && isOperator && (next == tokenName || next == tokenLiteral || next == "!" || next == "[") {
		p.fail(name.Span, "%s needs round brackets; write %s", name.path[0], modality.Example(name.path[0]))
	}
}

// refuseInfix fails on an until or a since that is written between its operands.
func (p *parser) refuseInfix() {
	if word := p.source[p.token.Start:p.token.End]; word == "U" || word == "S" {
		p.fail(p.token.Span, "%s is not written between its operands; write A%[1]s(a, b) for every run, or E%[1]s(a, b) for some run", word)
	}
}

// Example shows how the operator of that name is written.
func (m Modality) Example(name string) string {
	if m.Tense == Until {
		return name + "(p1.waiting, p1.served)"
	}
	return name + "(p1.x > 0)"
}
