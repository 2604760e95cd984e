package bind

import (
	"strings"

	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate/internal/syntax"
)

// bindDone binds done(e), which turns true at the event and stays so.
func (b *binder) bindDone(arg *syntax.Node) (*Expr, error) {
	event, err := b.X.FindEvent(arg.Value.Text())
	if err != nil {
		return nil, b.missingf(arg.Span, "%v", err)
	}
	b.Events = append(b.Events, event)
	return b.read(b.input(int(event.P), "done("+b.X.Name(event)+")", "", func() value.Series {
		s := value.Constant(value.Bool(false))
		s.Set(int(event.K), value.Bool(true))
		return s
	})), nil
}

// bindOfProcess binds a function whose argument is a process, named or quantified.
func (b *binder) bindOfProcess(function string, arg *syntax.Node, of func(p int) *Input) (*Expr, error) {
	name := strings.Join(arg.Path, ".")
	if slot := b.slotOf(name); slot != NoSlot && !b.scopes[slot].messages {
		inputs := make([]*Input, len(b.X.Processes))
		for p := range inputs {
			inputs[p] = of(p)
		}
		return b.quantifiedRead(slot, "", inputs), nil
	}
	if arg.Op == syntax.Literal {
		name = arg.Value.Text()
	} else if arg.Op != syntax.Name {
		example := function + "(p1)"
		if function == "seen" {
			example = `seen(p1, "commit")`
		}
		return nil, b.errorf(arg.Span,
			"%s takes a process, as in %s; put a name with other characters in backticks", function, example)
	}
	p, err := b.X.FindProcess(name)
	if err != nil {
		return nil, b.missingf(arg.Span, "%v", err)
	}
	return b.read(of(p)), nil
}

func (b *binder) up(p int) *Input {
	process := b.X.Processes[p]
	input := b.input(p, "up("+syntax.Quote(process.Name)+")", "", process.Up)
	input.isUp = true
	return input
}

// label is unknown before the first event, and "" after one that has no text.
func (b *binder) label(p int) *Input {
	process := b.X.Processes[p]
	return b.input(p, "label("+syntax.Quote(process.Name)+")", "", func() value.Series {
		s := value.Constant(value.Unknown)
		shared := map[string]value.Value{} // One Value for each text lets the memo of =~ find it again.
		for k := 1; k <= process.Len; k++ {
			if process.IsOutside(k) {
				continue
			}
			text := process.Label(k)
			if !shared[text].Known() {
				shared[text] = value.String(text)
			}
			s.Set(k, shared[text])
		}
		return s
	})
}
