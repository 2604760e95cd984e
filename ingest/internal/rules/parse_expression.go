package rules

import (
	"errors"
	"fmt"
	"regexp"
	"regexp/syntax"
	"strings"
)

// parseTest reads /expression/, and an i after it.
func (p *parser) parseTest(field string) error {
	length := expressionLength(p.rest())
	if length < 0 {
		return errors.New("the expression has no closing slash")
	}
	expression := p.rest()[1 : length-1]
	flags, _, _ := strings.Cut(strings.ReplaceAll(p.rest()[length:], "\t", " "), " ")
	switch {
	case flags == "" || flags == "i":
	case strings.Trim(flags, "gimsuxU") == "":
		p.at += length
		return errors.New("the only flag is i, which ignores case")
	case flags[0] == '#':
		flags = ""
	default:
		p.at += length - 1
		return errors.New(`this slash ends the expression, so a space must follow; write a slash inside an expression as \/`)
	}
	if _, err := syntax.Parse(expression, syntax.Perl); err != nil {
		return p.explain(expression, err)
	}
	if flags == "i" {
		expression = "(?i)" + expression
	}
	pattern, err := regexp.Compile(expression)
	if err != nil {
		return err
	}
	if field == "label" {
		field = ""
	}
	p.rule.tests = append(p.rule.tests, newTest(field, pattern))
	p.at += length + len(flags)
	return nil
}

// explain moves the caret to the fault in the expression at hand, and adds the remedy.
func (p *parser) explain(expression string, err error) error {
	fault, ok := errors.AsType[*syntax.Error](err)
	if !ok {
		return err
	}
	p.at += 1 + faultIndex(expression, fault)
	return fmt.Errorf("bad regular expression: %s; use RE2 syntax, with a backslash before a literal ( or [, and no look-around", fault.Code)
}

// faultIndex finds a fault, of which package syntax gives only the text. That may occur
// earlier too, where it is right, and for a parenthesis it is the whole expression.
func faultIndex(expression string, fault *syntax.Error) int {
	if fault.Code == syntax.ErrMissingParen || fault.Code == syntax.ErrUnexpectedParen {
		return unpairedParenthesis(expression)
	}
	for at := 0; at+len(fault.Expr) <= len(expression); at++ {
		if !strings.HasPrefix(expression[at:], fault.Expr) {
			continue
		}
		_, err := syntax.Parse(expression[:at+len(fault.Expr)], syntax.Perl)
		if same, ok := errors.AsType[*syntax.Error](err); ok && same.Code == fault.Code {
			return at
		}
	}
	return 0
}

// unpairedParenthesis returns where the first one is that closes nothing, or else the last that stays open.
func unpairedParenthesis(expression string) int {
	var open []int
	for i := 0; i < len(expression); i += elementLength(expression[i:]) {
		switch {
		case expression[i] == '(':
			open = append(open, i)
		case expression[i] == ')' && len(open) == 0:
			return i
		case expression[i] == ')':
			open = open[:len(open)-1]
		}
	}
	if len(open) == 0 {
		return 0
	}
	return open[len(open)-1]
}

// expressionLength returns the length of the /…/ that text starts with, or -1.
func expressionLength(text string) int {
	for i := 1; i < len(text); i += elementLength(text[i:]) {
		if text[i] == '/' {
			return i + 1
		}
	}
	return -1
}

// element is an escape, or a class such as [^]/[:alpha:]]. Inside those, a slash or a parenthesis means nothing.
var element = regexp.MustCompile(`^(?:\\.|\[\^?\]?(?:\[:\^?[a-z]+:\]|\\.|[^\]\\])*\])`)

// elementLength is 1 for a class that is never closed, so that it is reported as that.
func elementLength(text string) int { return max(len(element.FindString(text)), 1) }
