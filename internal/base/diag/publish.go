package diag

import (
	"errors"
	"strings"

	"github.com/causal-debug/causal/internal/base/budget"
)

// fields are those of hb.Error, which this floor cannot name.
type fields = struct {
	File      string
	Line      int
	Predicate string
	Column    int
	Text      string
}

// InPredicate is an error at a place in a predicate.
type InPredicate interface {
	error
	// Fault returns the predicate, the column from 1, and the cause and remedy.
	Fault() (predicate string, column int, text string)
}

// Publish prepares an error to leave a public package, as in Publish[hb.Error](audience, err). The result
// is in the audience's terms, and wraps both err and an *E with its place. A limit that was reached
// is no fault of the input, so that is returned as it is, as is nil.
func Publish[E ~fields, P interface {
	*E
	error
}](a Audience, err error) error {
	if err == nil || budget.Exhausted(err) {
		return err
	}
	message := a.Spell(err)
	f := fields{Text: message}
	if pos := placeOf(err); pos.File != "" {
		f = fields{File: pos.File, Line: pos.Line, Text: strings.TrimPrefix(message, pos.String()+": ")}
	}
	if fault, ok := errors.AsType[InPredicate](err); ok {
		f.Predicate, f.Column, f.Text = fault.Fault()
	}
	return &published{message, []error{P(new(E(f))), err}}
}

// placeOf returns the outermost place that err has, if any.
func placeOf(err error) Pos {
	p, isProblem := errors.AsType[*Problem](err)
	switch {
	case !isProblem:
		return Pos{}
	case p.Pos.File == "":
		return placeOf(p.Unwrap())
	}
	return p.Pos
}

type published struct {
	message string
	wrapped []error
}

func (p *published) Error() string   { return p.message }
func (p *published) Unwrap() []error { return p.wrapped }
