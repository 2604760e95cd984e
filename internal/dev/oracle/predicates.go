package oracle

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// Generator makes random predicates about one execution. A few are ill typed,
// because a variable happens never to take a value of the type needed.
type Generator struct {
	x      *Execution
	rng    *rand.Rand
	scopes []*scope
}

type scope struct {
	outright []string // the fields that are read outside temporal operators
	ofTruths bool     // its quantifier is all, any or count
	name     string
	messages bool
	fields   []string // read through it
}

// Generator returns a seeded source of predicates.
func (x *Execution) Generator(seed uint64) *Generator {
	return &Generator{x: x, rng: rand.New(rand.NewPCG(seed, 2))}
}

// Predicate returns one of the shapes that people ask about, or any at all.
func (g *Generator) Predicate() Term {
	locals := func() Term { return g.over("all", false, 1, g.local) }
	channelsEmpty := func() Term { return call("!", g.over("any", true, 1, g.local)) }
	bounded := func() Term { return g.compare(g.linear(), g.constant()) }
	return pick(g.rng,
		locals,
		func() Term { return infix(g.local(), "&&", g.local()) },
		func() Term { return infix(g.local(), "||", g.local()) },
		func() Term { return infix(locals(), "&&", channelsEmpty()) },
		bounded,
		bounded,
		func() Term { return infix(pick(g.rng, g.local, channelsEmpty)(), "&&", bounded()) },
		func() Term { return g.compare(call("abs", infix(g.read("x"), "-", g.read("x"))), g.constant()) },
		func() Term {
			return g.over("any", false, 2, func() Term { return infix(infix(g.local(), "&&", g.local()), "&&", g.relation()) })
		},
		func() Term { return pick(g.rng, g.cycle(), infix(g.cycle(), "&&", g.condition(1))) },
		func() Term { return g.compare(g.Number(2), g.Number(2)) },
		func() Term { return g.condition(3) },
		func() Term { return g.condition(2) },
	)()
}

// AboutMessages returns a predicate whose quantifier over messages reads the processes too.
func (g *Generator) AboutMessages() Term {
	body := func() Term {
		relation := g.compare(g.numericLeaf(), pick(g.rng, g.read("x"), g.read("y"), g.over("max", false, 1, func() Term { return g.read("x") })))
		return infix(relation, pick(g.rng, "&&", "&&", "||"), g.condition(g.rng.IntN(3)))
	}
	some := func() Term {
		return pick(g.rng,
			func() Term { return g.over(pick(g.rng, "any", "any", "all"), true, 1, body) },
			func() Term {
				extreme := g.over(pick(g.rng, "min", "max"), true, 1, func() Term { return g.Number(g.rng.IntN(2)) })
				return g.compare(pick(g.rng, extreme, infix(g.read("x"), "-", extreme), infix(extreme, "+", g.linear())), g.Number(g.rng.IntN(2)))
			},
			func() Term { return call("!", g.over(pick(g.rng, "all", "all", "any"), true, 1, body)) },
			func() Term {
				return g.compare(g.over("count", true, 1, body), number(pick(g.rng, "0", "0", "1", "0.5")))
			},
		)()
	}
	return pick(g.rng,
		some,
		func() Term { return infix(some(), "&&", g.condition(1)) },
		func() Term { return g.over("any", false, 1, func() Term { return infix(g.local(), "&&", some()) }) },
	)()
}

func (g *Generator) constant() Term {
	return number(pick(g.rng, "0", "1", "2", "3", "4", "5", "6", "8", "-1", "0.3", "1.5"))
}

func (g *Generator) compare(a, b Term) Term {
	return infix(a, pick(g.rng, "<", "<=", ">", ">", ">=", "==", "!="), b)
}

func (g *Generator) cycle() Term {
	return Term{"cycle(waits)", func(at *point) any { return g.x.deadlocked(at.cut) }}
}

// process returns a quantified name or a process's own, and a way to find it.
func (g *Generator) process(field string) (string, func(*point) int) {
	scopes := slices.DeleteFunc(slices.Clone(g.scopes), func(s *scope) bool { return s.messages })
	if len(scopes) > 0 && g.rng.IntN(10) > 0 {
		s := pick(g.rng, scopes...)
		if field != "" {
			s.fields = append(s.fields, field)
		}
		return s.name, func(at *point) int { return at.processes[s.name] }
	}
	p := g.rng.IntN(len(g.x.Names))
	if _, has := g.x.Lines[p][0]["init"].(map[string]any)[field]; !has && field != "" {
		p = 0
	}
	return g.x.Names[p], func(*point) int { return p }
}

func (g *Generator) read(field string) Term {
	name, find := g.process(field)
	return Term{name + "." + field, func(at *point) any { return exact(g.x.States[find(at)][at.cut[find(at)]][field]) }}
}

func (g *Generator) label() Term {
	name, find := g.process("")
	return Term{"label(" + name + ")", func(at *point) any {
		for k := at.cut[find(at)]; k > 0; k-- {
			if !g.x.outside[Event{find(at), k}] {
				return g.x.Labels[find(at)][k]
			}
		}
		return nil
	}}
}

func (g *Generator) processName() Term {
	name, find := g.process("")
	return Term{name, func(at *point) any { return g.x.Names[find(at)] }}
}

// message returns the innermost quantified message, mostly, if there is one.
func (g *Generator) message() *scope {
	for _, s := range slices.Backward(g.scopes) {
		if s.messages && g.rng.IntN(6) > 0 {
			return s
		}
	}
	return nil
}

func (g *Generator) field(s *scope, field string) Term {
	s.fields = append(s.fields, field)
	return Term{s.name + "." + field, func(at *point) any { return g.x.fieldOf(at.messages[s.name], field) }}
}

func (x *Execution) fieldOf(c Crossing, field string) any {
	return map[string]any{"id": c.ID, "from": x.Names[c.Send.Process], "to": x.Names[c.Recipient], "n": exact(c.Payload["n"])}[field]
}

func (g *Generator) numericLeaf() Term {
	if s := g.message(); s != nil {
		if g.x.hasNumerals { // its order against other strings depends on all the values
			return infix(g.field(s, "n"), "*", number("1"))
		}
		return g.field(s, "n")
	}
	if g.x.hasNumerals && g.rng.IntN(2) == 0 {
		return call("min", g.read(pick(g.rng, "q", "mix")), g.read("q"))
	}
	if g.rng.IntN(20) == 0 {
		return call("len", g.read("list"))
	}
	return g.read(pick(g.rng, "x", "x", "x", "x", "x", "y", "y", "big", "any"))
}

// local returns a condition on one process or one message.
func (g *Generator) local() Term {
	if s := g.message(); s != nil && g.rng.IntN(2) == 0 {
		return infix(g.field(s, pick(g.rng, "from", "to")), pick(g.rng, "==", "!="), g.processName())
	}
	if g.x.hasNumerals && g.rng.IntN(2) == 0 {
		return g.aboutNumerals()
	}
	switch g.rng.IntN(9) {
	case 0, 1:
		return g.read("b")
	case 2:
		return call("!", g.read(pick(g.rng, "b", "b", "any")))
	case 3:
		return infix(g.read("s"), pick(g.rng, "==", "!="), constant("leader"))
	case 4:
		if g.x.hasCrashes {
			return pick(g.rng, g.up(), call("!", g.up()))
		}
		return infix(g.label(), "=~", constant("un"))
	case 5:
		if events := g.x.Events(); len(events) > 0 {
			e := pick(g.rng, events...)
			return Term{fmt.Sprintf("done(%s:%d)", g.x.Names[e.Process], e.Index), func(at *point) any { return at.cut[e.Process] >= e.Index }}
		}
	}
	return g.compare(g.numericLeaf(), number(pick(g.rng, "0", "1", "2", "0.2")))
}

// relation returns a condition on two values.
func (g *Generator) relation() Term {
	if g.x.hasNumerals {
		return g.aboutNumerals()
	}
	switch g.rng.IntN(8) {
	case 0:
		return g.compare(g.read(pick(g.rng, "s", "any")), g.read(pick(g.rng, "s", "any")))
	case 1:
		return infix(g.read(pick(g.rng, "list", "b", "any")), pick(g.rng, "==", "!="), g.read(pick(g.rng, "list", "b", "any")))
	case 2:
		return infix(g.Number(g.rng.IntN(2)), "in", pick(g.rng, g.read("list"), constant([]any{nil}), Term{"[1, 2]", func(*point) any {
			return []any{number("1").At(nil), number("2").At(nil)}
		}}))
	case 3:
		return infix(g.read("s"), "==", g.processName())
	}
	return g.compare(g.numericLeaf(), g.numericLeaf())
}

func (g *Generator) linear() Term {
	return pick(g.rng,
		func() Term { return g.over("sum", false, 1, g.numericLeaf) },
		func() Term { return g.over("count", false, 1, g.local) },
		func() Term { return infix(g.numericLeaf(), pick(g.rng, "+", "-"), g.numericLeaf()) },
		func() Term {
			return infix(g.over("sum", false, 1, g.numericLeaf), "+", g.over("sum", true, 1, g.numericLeaf))
		},
		func() Term { return g.over(pick(g.rng, "sum", "min", "max"), true, 1, g.numericLeaf) },
		func() Term { return g.over("count", true, 1, g.local) },
		func() Term {
			return infix(g.over("max", false, 1, g.numericLeaf), "-", g.over("min", false, 1, g.numericLeaf))
		},
	)()
}

// Number returns a numeric expression of at most that depth.
func (g *Generator) Number(depth int) Term {
	inner := func() Term { return g.Number(depth - 1) }
	switch choice := g.rng.IntN(10); {
	case depth <= 0 && choice < 2:
		return g.constant()
	case depth <= 0:
		return g.numericLeaf()
	case choice < 4 || len(g.scopes) > 2:
		return infix(inner(), pick(g.rng, "+", "-", "*", "*", "/", "%"), inner())
	case choice == 4:
		return call(pick(g.rng, "abs", "abs", "-"), inner())
	case choice == 5:
		return call(pick(g.rng, "min", "max"), inner(), inner())
	case choice == 6:
		return g.linear()
	case choice == 7:
		return g.over("count", g.rng.IntN(3) == 0, 1+g.rng.IntN(2), func() Term { return g.condition(depth - 1) })
	default:
		return g.over(pick(g.rng, "sum", "min", "max"), g.rng.IntN(3) == 0, 1, inner)
	}
}

func (g *Generator) condition(depth int) Term {
	inner := func() Term { return g.condition(depth - 1) }
	switch choice := g.rng.IntN(12); {
	case depth <= 0:
		return pick(g.rng, g.local, g.local, g.relation)()
	case choice < 4 || len(g.scopes) > 2:
		return infix(inner(), pick(g.rng, "&&", "&&", "||", "->"), inner())
	case choice == 4:
		return call("!", pick(g.rng, inner, inner, inner, g.cycle)())
	case choice == 5:
		return infix(inner(), pick(g.rng, "==", "!="), pick(g.rng, inner(), g.read("any")))
	case choice == 6:
		tested, isNull := pick(g.rng, inner(), g.Number(depth-1)), g.rng.IntN(2) == 0
		op := "!="
		if isNull {
			op = "=="
		}
		text := fmt.Sprintf("(%s %s null)", tested.Text, op)
		return Term{text, func(at *point) any { return (tested.eval(at) == nil) == isNull }}
	case choice < 9:
		return g.compare(g.Number(depth-1), g.Number(depth-1))
	default:
		return g.over(pick(g.rng, "all", "any"), g.rng.IntN(3) == 0, 1+g.rng.IntN(2), inner)
	}
}

// over returns a quantifier with so many names, or one if it is over messages.
func (g *Generator) over(function string, messages bool, arity int, makeBody func() Term) Term {
	outer := len(g.scopes)
	var names []string
	for i := 0; i == 0 || i < arity && !messages; i++ {
		names = append(names, fmt.Sprintf("v%d", outer+i))
		g.scopes = append(g.scopes, &scope{name: names[i], messages: messages})
	}
	body := makeBody()
	scopes := slices.Clone(g.scopes[outer:])
	g.scopes = g.scopes[:outer]
	for _, s := range scopes { // a term that was made and then not used reads nothing
		s.fields = s.fieldsIn(body.Text)
		s.outright = s.fieldsIn(withoutOperators(body.Text))
		s.ofTruths = function == "all" || function == "any" || function == "count"
	}
	if messages {
		names[0] += " in transit"
	}
	return Term{fmt.Sprintf("%s(%s: %s)", function, strings.Join(names, ", "), body.Text), func(at *point) any {
		var values []any
		g.x.bind(at, scopes, nil, func() { values = append(values, body.eval(at)) })
		return applyFunction(function, values)
	}}
}

// fieldsIn returns those of the scope's fields that a text reads.
func (s *scope) fieldsIn(text string) []string {
	return slices.DeleteFunc(slices.Clone(s.fields), func(field string) bool {
		read := s.name + "." + field
		return !strings.Contains(text, read+" ") && !strings.Contains(text+")", read+")") && !strings.Contains(text, read+",")
	})
}

// bind calls visit under each binding of the scopes to distinct members of their ranges.
func (x *Execution) bind(at *point, scopes []*scope, taken []int, visit func()) {
	if len(scopes) == 0 {
		visit()
		return
	}
	s := scopes[0]
	if s.messages {
		for _, c := range x.InTransit(at.cut) {
			at.messages[s.name] = c
			if !slices.ContainsFunc(s.fields, func(f string) bool { return x.fieldOf(c, f) == nil }) {
				visit()
			}
		}
		return
	}
	for p := range x.States {
		at.processes[s.name] = p
		if !slices.Contains(taken, p) && (x.hasAll(p, s.fields) || x.staysInRange(p, s)) {
			x.bind(at, scopes[1:], append(taken, p), visit)
		}
	}
}

// hasAll reports whether each field has a value in some state of p.
func (x *Execution) hasAll(p int, fields []string) bool {
	return !slices.ContainsFunc(fields, func(f string) bool {
		return !slices.ContainsFunc(x.States[p], func(state map[string]any) bool { return state[f] != nil })
	})
}
