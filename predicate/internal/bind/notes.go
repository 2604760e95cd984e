package bind

import (
	"iter"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/syntax"
)

// These limits keep an error or a note to a line or two.
const (
	quotedSource    = 40 // characters of the predicate, or of an id
	quotedValue     = 60 // characters of a logged value
	listedProcesses = 4
)

// maxCandidates bounds the strings among which the nearest is sought, since each costs an edit distance.
const maxCandidates = 1000

// valuesOf yields what a literal, a variable, a process's name or a message's field
// can be, and nothing for other expressions.
func (b *binder) valuesOf(e *Expr) iter.Seq[value.Value] {
	return func(yield func(value.Value) bool) {
		if e.Op == syntax.Literal && !yield(e.Value) {
			return
		}
		for i := 0; e.Op == MessageField && i < len(b.X.Deliveries); i++ {
			if !yield(FieldOf(b.X, b.X.Deliveries[i], e.Field)) {
				return
			}
		}
		for p := 0; e.Op == ProcessName && p < len(b.X.Processes); p++ {
			if !yield(b.X.PartyValue(int32(p))) {
				return
			}
		}
		for _, input := range e.Inputs {
			for i := 0; input != nil && i < len(input.Values); i++ {
				if !yield(input.Values[i]) {
					return
				}
			}
		}
	}
}

// noteUnset gives one note for each variable that is read and starts unset in some process.
func (b *binder) noteUnset() {
	if b.isOutlined() {
		return
	}
	var variables []string
	unset := map[string][]string{}
	for _, input := range b.Inputs {
		if input.variable != "" && !input.Values[0].Known() && !b.noted[input.Name] {
			if unset[input.variable] == nil {
				variables = append(variables, input.variable)
			}
			unset[input.variable] = append(unset[input.variable], b.X.Processes[input.Process].Name)
		}
	}
	for _, name := range variables {
		b.notes.Add(diag.Pos{}, "%s starts unset in %s, and is unknown until it is set; --init %[1]s=VALUE gives it a default",
			textfmt.Safe(name), textfmt.Names(unset[name], listedProcesses))
	}
}

// noteAbsentString catches role == "laeder", which would be quietly false.
func (b *binder) noteAbsentString(read, wanted *Expr) {
	if read.Op != Read && read.Op != MessageField || wanted.Value.Kind() != value.KindString || b.isOutlined() {
		return
	}
	var texts []string
	seen := map[value.Value]bool{}
	for v := range b.valuesOf(read) {
		if value.Same(v.AsText(), wanted.Value) {
			return
		}
		if v.Kind() == value.KindString && len(texts) < maxCandidates && !seen[v] {
			seen[v] = true
			texts = append(texts, v.Text())
		}
	}
	if key := "absent " + wanted.Value.Text(); len(texts) > 0 && !b.noted[key] {
		b.noted[key] = true
		nearest := textfmt.Nearest(wanted.Value.Text(), texts)
		b.notes.Add(diag.Pos{}, "%s is never %s in these logs; the nearest value is %q",
			b.text(read.Span), b.text(wanted.Span), textfmt.Clip(nearest, quotedValue))
	}
}

// noteUnloggedProcess notes the first name in cycle's variable that is no process of the logs.
func (b *binder) noteUnloggedProcess(cycle *Expr, variable string) {
	for v := range b.valuesOf(cycle) {
		for _, name := range awaitedNames(v) {
			if _, ok := b.X.Process(name.Text()); !ok && name.Known() && name.Text() != "" {
				b.notes.Add(diag.Pos{}, "%s names %s, which is no logged process and so is part of no cycle",
					textfmt.Safe(variable), textfmt.Clip(name.String(), quotedValue))
				return
			}
		}
	}
}
