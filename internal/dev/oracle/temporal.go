package oracle

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Operators are the names of the temporal operators.
var Operators = strings.Fields("EF AF EG AG EX AX EU AU EP AP EH AH EY AY ES AS")

// Steps returns the consistent cuts that are one event after cut or, for the past, one before it.
func (x *Execution) Steps(cut []int, past bool) [][]int {
	key := fmt.Sprint(cut, past)
	if steps, known := x.steps[key]; known {
		return steps
	}
	var steps [][]int
	for p := range cut {
		next := slices.Clone(cut)
		next[p]++
		if past {
			next[p] -= 2
		}
		if next[p] >= 0 && next[p] <= x.Lens[p] && x.Consistent(next) {
			steps = append(steps, next)
		}
	}
	if x.steps == nil {
		x.steps = map[string][][]int{}
	}
	x.steps[key] = steps
	return steps
}

// IsPast reports whether the paths of an operator lead back to the initial state.
func IsPast(operator string) bool { return strings.ContainsAny(operator[1:], "PHYS") }

// Condition is true or not in each consistent cut.
type Condition func(cut []int) bool

// Apply returns a temporal operator of one condition, or of two for an until or a since.
//
// A path is read state by state, until what was asked of it is settled. If it comes to its end
// first, then what had to come has not, and what had to last has. The answer for the paths from
// a state is remembered, since there are far too many paths to list.
func (x *Execution) Apply(operator string, operands ...Condition) Condition {
	every, tense := operator[0] == 'A', operator[1:]
	first, last := operands[0], operands[len(operands)-1]
	onPaths := func(cut []int, rest Condition, atEnd bool) bool {
		steps := x.Steps(cut, IsPast(operator))
		if len(steps) == 0 {
			return atEnd
		}
		if every {
			return !slices.ContainsFunc(steps, func(next []int) bool { return !rest(next) })
		}
		return slices.ContainsFunc(steps, rest)
	}
	var holds Condition
	holds = remember(func(cut []int) bool {
		switch tense {
		case "F", "P":
			return last(cut) || onPaths(cut, holds, false)
		case "G", "H":
			return last(cut) && onPaths(cut, holds, true)
		case "U", "S":
			return last(cut) || first(cut) && onPaths(cut, holds, false)
		}
		return onPaths(cut, last, every)
	})
	return holds
}

func remember(condition Condition) Condition {
	known := map[string]bool{}
	return func(cut []int) bool {
		key := make([]byte, len(cut))
		for p, k := range cut {
			key[p] = byte(k) // No execution that an oracle can judge is longer.
		}
		holds, ok := known[string(key)]
		if !ok {
			holds = condition(cut)
			known[string(key)] = holds
		}
		return holds
	}
}

// Operator returns the term of a temporal operator, which is unknown in an inconsistent cut.
func (g *Generator) Operator(operator string, operands ...Term) Term {
	scopes := slices.Clone(g.scopes)
	byBindings := map[string]Condition{}
	consistent := remember(g.x.Consistent)
	return Term{call(operator, operands...).Text, func(at *point) any {
		if !consistent(at.cut) {
			return nil
		}
		var bindings string
		for _, s := range scopes {
			if s.messages {
				bindings += fmt.Sprint(at.messages[s.name].ID, " to ", at.messages[s.name].Recipient, ";")
			} else {
				bindings += fmt.Sprint(at.processes[s.name], ";")
			}
		}
		if byBindings[bindings] == nil {
			processes, messages := maps.Clone(at.processes), maps.Clone(at.messages)
			var conditions []Condition
			for _, operand := range operands {
				conditions = append(conditions, func(cut []int) bool { return operand.eval(&point{cut, processes, messages}) == true })
			}
			byBindings[bindings] = g.x.Apply(operator, conditions...)
		}
		return byBindings[bindings](at.cut)
	}}
}

// end returns initial or final.
func (g *Generator) end() Term {
	if g.rng.IntN(2) == 0 {
		return Term{"initial", func(at *point) any { return slices.Max(at.cut) == 0 }}
	}
	return Term{"final", func(at *point) any { return slices.Equal(at.cut, g.x.Lens) }}
}

// Temporal returns a formula whose temporal operators nest at most so deep, among each other
// and inside quantifiers.
func (g *Generator) Temporal(depth int) Term {
	if depth <= 0 {
		return g.Operand()
	}
	inner := func() Term { return g.Temporal(depth - 1 - g.rng.IntN(2)) }
	mostly := func() Term { // for an operand that has to last
		if g.rng.IntN(4) == 0 {
			return inner()
		}
		return call("!", inner())
	}
	operator := func() Term {
		name := pick(g.rng, Operators...)
		switch name[1:] {
		case "U", "S":
			return g.Operator(name, mostly(), inner())
		case "G", "H":
			return g.Operator(name, mostly())
		}
		return g.Operator(name, inner())
	}
	guarded := func() Term { return infix(g.Operand(), pick(g.rng, "&&", "&&", "->"), operator()) }
	switch choice := g.rng.IntN(16); {
	case choice < 4 || len(g.scopes) > 1:
		return operator()
	case choice < 7:
		return guarded()
	case choice == 7:
		return infix(g.end(), "&&", operator())
	case choice == 8:
		return call("!", pick(g.rng, operator, guarded)())
	case choice < 11:
		return infix(operator(), pick(g.rng, "&&", "&&", "||", "->", "==", "!="), operator())
	case choice < 13:
		return g.over(pick(g.rng, "all", "any"), false, 1+g.rng.IntN(5)/4, guarded)
	case choice == 13:
		return g.over(pick(g.rng, "all", "any"), true, 1, pick(g.rng, operator, guarded))
	case choice == 14:
		return g.compare(g.over("count", g.rng.IntN(3) == 0, 1, operator), number(pick(g.rng, "0", "1", "2")))
	}
	// The plain evaluator takes this whole, since no normal form has it.
	return infix(g.over("count", false, 1, operator), "in", g.read("list"))
}

// TemporalInTransit returns a quantifier over messages with temporal operators in it, of which
// some read the message and some do not.
func (g *Generator) TemporalInTransit() Term {
	aboutState := g.Temporal(1)
	body := func() Term {
		relation := g.compare(g.numericLeaf(), g.read("x"))
		return infix(relation, pick(g.rng, "&&", "||"), pick(g.rng, aboutState, g.Temporal(1)))
	}
	return g.over(pick(g.rng, "any", "any", "all"), true, 1, body)
}

// TemporalNumber returns a number that counts temporal formulas.
func (g *Generator) TemporalNumber() Term {
	counted := g.over("count", g.rng.IntN(4) == 0, 1, func() Term { return g.Temporal(1) })
	return pick(g.rng, counted, infix(counted, pick(g.rng, "+", "*"), g.read("x")))
}

// Operand returns a condition with no temporal operator, mostly of a shape that has a method of its
// own. Outside quantifiers, it tries for one that holds in mid run and at neither end, since the
// ends settle most others.
func (g *Generator) Operand() Term {
	const tries = 12
	term := g.anyOperand()
	if len(g.scopes) > 0 || g.rng.IntN(4) == 0 {
		return term
	}
	for range tries {
		cut := make([]int, len(g.x.Lens))
		passing := !term.Holds(cut) && !term.Holds(g.x.Lens)
		for passing && !slices.Equal(cut, g.x.Lens) {
			cut = pick(g.rng, g.x.Steps(cut, false)...)
			if term.Holds(cut) {
				return term
			}
		}
		term = g.anyOperand()
	}
	return term
}

func (g *Generator) anyOperand() Term {
	switch choice := g.rng.IntN(20); {
	case choice < 4:
		return g.local()
	case choice < 10:
		return infix(g.local(), "&&", g.local())
	case choice < 12:
		return infix(g.local(), "||", g.local())
	case choice == 12:
		return infix(g.end(), pick(g.rng, "&&", "||"), g.condition(1))
	case choice == 13:
		return pick(g.rng, g.end(), call("!", g.end()))
	case choice == 15 && len(g.scopes) == 0:
		return infix(g.seen(), "<", g.seen())
	case choice == 14:
		return infix(g.local(), "&&", call("!", g.over("any", true, 1, g.local)))
	case choice < 18 || len(g.scopes) > 0:
		return g.compare(infix(g.read("x"), "+", g.read("x")), g.constant())
	}
	return g.Predicate()
}
