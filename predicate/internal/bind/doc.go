// Package bind ties a parsed predicate to one execution: it resolves names, checks types, and
// evaluates the result in a cut.
//
// Begin with Bind, which turns a syntax tree into a Program of Exprs. Names are resolved in
// names.go and quantifier.go, operators are checked in operators.go, and numerals.go decides
// when a quoted number is a number. What is legal but probably not meant becomes a note.
//
// The Evaluator here is the plain one. It follows the language's definition operator by
// operator, and has the last word on what a detector finds. Its logic is Kleene's, with three
// values, as in SQL: an unset variable is unknown, and so is whatever depends on it. A temporal
// operator looks beyond one cut, so its value comes from outside (temporal.go), or on a small
// execution from its definition (definitions.go).
package bind
