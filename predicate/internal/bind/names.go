package bind

import (
	"fmt"
	"slices"
	"strings"

	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/syntax"
)

type inputKey struct {
	process int
	name    string
}

// input returns the one Input of that name, making it on first use.
func (b *binder) input(process int, name, variable string, series func() value.Series) *Input {
	key := inputKey{process, name}
	if b.inputs[key] == nil {
		s := series()
		b.inputs[key] = &Input{Name: name, Process: process, Series: &s, variable: variable, id: -1}
	}
	return b.inputs[key]
}

// use records that the program reads input.
func (b *binder) use(input *Input) {
	if input.id < 0 {
		input.id = len(b.Inputs)
		b.Inputs = append(b.Inputs, input)
	}
}

func (b *binder) read(input *Input) *Expr {
	b.use(input)
	return &Expr{Op: Read, Slot: NoSlot, Inputs: []*Input{input}, Kinds: input.Kinds()}
}

// Qualified spells a process's variable as a predicate would.
func Qualified(process, variable string) string {
	if strings.Contains(process, ".") {
		return "`" + strings.ReplaceAll(process, "`", "``") + "`." + syntax.Quote(variable)
	}
	return syntax.Quote(process) + "." + syntax.Quote(variable)
}

// variable returns nil if process p has none of that name.
func (b *binder) variable(p int, name string) *Input {
	process := b.X.Processes[p]
	v := process.Variable(name)
	if v == nil {
		return nil
	}
	if !slices.Contains(b.Variables, name) {
		b.Variables = append(b.Variables, name)
	}
	input := b.input(p, Qualified(process.Name, name), name, func() value.Series { return v.Series })
	input.neverSet = v.OnlyDefault || len(v.Values) == 1 && !v.Values[0].Known()
	return input
}

// variables returns an entry for each process, and the processes that have one.
func (b *binder) variables(name string) (inputs []*Input, owners []string) {
	inputs = make([]*Input, len(b.X.Processes))
	for p, process := range b.X.Processes {
		inputs[p] = b.variable(p, name)
		if inputs[p] != nil {
			owners = append(owners, process.Name)
		}
	}
	return inputs, owners
}

// bindName resolves a name. If no log has x.len, that means len(x).
func (b *binder) bindName(n *syntax.Node) (*Expr, error) {
	e, err := b.resolve(n.Span, n.Path)
	last := len(n.Path) - 1
	if err == nil || last == 0 || n.Path[last] != "len" {
		return e, err
	}
	whole, wholeErr := b.resolve(n.Span, n.Path[:last])
	if wholeErr != nil || whole.Op == ProcessName || whole.Op == syntax.Literal {
		return nil, err
	}
	whole = b.asLogged(whole)
	if whole.Kinds&(value.KindList|value.KindString) == 0 {
		return nil, err
	}
	return apply(Len, value.KindNumber, whole), nil
}

// resolve tries the meanings of a name in turn: a quantified name or its field, a process's
// variable, a variable that one process alone has, and a process. Names of processes and of
// variables may both hold dots, so every split is tried, the longest process first.
func (b *binder) resolve(at syntax.Span, path []string) (*Expr, error) {
	if slot := b.slotOf(path[0]); slot != NoSlot {
		return b.bindQuantified(at, slot, strings.Join(path[1:], "."))
	}
	whole := strings.Join(path, ".")
	process, rest := -1, ""
	for i := len(path) - 1; i > 0; i-- {
		if p, ok := b.X.Process(strings.Join(path[:i], ".")); ok {
			process, rest = p, strings.Join(path[i:], ".")
			if input := b.variableOrDefault(p, rest); input != nil {
				return b.read(input), nil
			}
		}
	}
	_, owners := b.variables(whole)
	p, isProcess := b.X.Process(whole)
	switch {
	case len(owners) == 1:
		p, _ = b.X.Process(owners[0])
		return b.read(b.variable(p, whole)), nil
	case len(owners) > 1:
		return nil, b.errorf(at, "%s each have %q; name the process, as in %s, or range over them, as in any(p: p.%s …)",
			textfmt.Names(owners, listedProcesses), whole, textfmt.Safe(Qualified(owners[0], whole)), textfmt.Safe(syntax.Quote(whole)))
	case isProcess:
		return literal(b.X.PartyValue(int32(p))), nil
	case process >= 0:
		return nil, b.missingVariable(at, process, rest)
	}
	return nil, b.missingf(at, "no log has %q; %s", whole, b.suggest(at, whole, len(path) > 1))
}

// variableOrDefault is variable, but falls back on a default that was given for all processes.
func (b *binder) variableOrDefault(p int, name string) *Input {
	if input := b.variable(p, name); input != nil {
		return input
	}
	for _, d := range b.X.Defaults {
		if d.Name == name {
			process := b.X.Processes[p]
			series := func() value.Series { return untilCrash(process, d.Value) }
			return b.input(p, Qualified(process.Name, name), name, series)
		}
	}
	return nil
}

// untilCrash is a variable that the process never sets: v, for as long as its first life.
func untilCrash(process *trace.Process, v value.Value) value.Series {
	s := value.Constant(v)
	if up := process.Up(); len(up.At) > 1 {
		s.Set(int(up.At[1]), value.Unknown)
	}
	return s
}

// missingVariable returns the error for a variable that process p lacks.
func (b *binder) missingVariable(at syntax.Span, p int, name string) error {
	process := b.X.Processes[p]
	if _, owners := b.variables(name); len(owners) > 0 {
		return b.missingf(at, "%s never sets %q; the nearest name is %s, or give it a value with --init %s=VALUE",
			textfmt.Safe(process.Name), name, textfmt.Safe(Qualified(owners[0], name)), textfmt.Safe(process.Name+"."+name))
	}
	return b.missingf(at, "no log has the variable %q; %s", name, b.suggest(at, process.Name+"."+name, true))
}

// suggest says what the unknown name at a place may have been meant to be.
func (b *binder) suggest(at syntax.Span, name string, qualified bool) string {
	if b.isOutlined() {
		return ""
	}
	var names []string
	spelled := map[string]string{}
	isName := func(v value.Value) bool { return v.Kind() == value.KindString && v.Text() == name }
	for _, process := range b.X.Processes {
		// A name such as node-1 has been read only as far as its hyphen.
		cutShort := len(process.Name) > at.End-at.Start && strings.HasPrefix(b.source[at.Start:], process.Name)
		if cutShort && syntax.Quote(process.Name) != process.Name {
			return fmt.Sprintf("put the process's name in backticks, as in `%s`.x", textfmt.Safe(process.Name))
		}
		for _, v := range process.Variables {
			if !qualified && slices.ContainsFunc(v.Values, isName) {
				return fmt.Sprintf("if you mean the text, put it in quotes: %q", name)
			}
			plain, spelling := v.Name, syntax.Quote(v.Name)
			if qualified {
				plain, spelling = process.Name+"."+v.Name, Qualified(process.Name, v.Name)
			}
			if spelled[plain] == "" {
				names = append(names, plain)
				spelled[plain] = spelling
			}
		}
	}
	if meant := temporalMeaning(name); meant != "" {
		return meant
	}
	lastPart := name[strings.LastIndexByte(name, '.')+1:]
	if slices.Contains([]string{"event", "label", "msg", "message"}, lastPart) {
		return "an event's text is label(p)"
	}
	if len(names) == 0 {
		return b.X.Audience.Sprintf("the logs set no variables, so ask about label(p), done(e) or count(transit), " +
			"or make variables with --extract")
	}
	return "the nearest name is " + textfmt.Safe(spelled[textfmt.Nearest(name, names)])
}
