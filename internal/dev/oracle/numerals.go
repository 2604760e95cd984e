package oracle

import (
	"encoding/json"
	"math/big"
	"regexp"
	"strings"
)

// WithNumerals adds the variables q, whose values are numbers in quotes, mix, which
// has plain numbers and a word among them, and the list qs. It quotes some payloads.
func (x *Execution) WithNumerals() *Execution {
	x.hasNumerals = true
	numerals := []any{"1.1", "9", "10", "2", "-1", "0"}
	if x.rng.IntN(2) == 0 {
		numerals = append(numerals, "1.10", "1e1", "002", "1.1")
	}
	mixed := append([]any{json.Number("1.1"), json.Number("2"), json.Number("10"), "none", nil}, numerals...)
	for p, lines := range x.Lines {
		state := map[string]any{}
		for k, line := range lines {
			changes := map[string]any{}
			for _, name := range []string{"q", "mix", "qs"} {
				if k == 0 || x.rng.IntN(2) == 0 {
					changes[name] = map[string]any{"q": pick(x.rng, numerals...), "mix": pick(x.rng, mixed...),
						"qs": []any{pick(x.rng, numerals...), pick(x.rng, mixed...)}}[name]
				}
			}
			logged, isEvent := line["state"].(map[string]any)
			if !isEvent {
				logged = line["init"].(map[string]any)
			}
			for name, v := range changes {
				logged[name] = v
			}
			apply(state, changes)
			apply(x.States[p][k], state)
		}
	}
	for _, m := range x.Messages {
		if n, has := m.Payload["n"].(json.Number); has && x.rng.IntN(2) == 0 {
			m.Payload["n"] = string(n)
		}
	}
	return x
}

var numeralPattern = regexp.MustCompile(`^-?\d+(\.\d+)?([eE][+-]?\d+)?$`)

// numeric returns the number that a string spells, and any other value as it is.
func numeric(v any) any {
	if s, ok := v.(string); ok && numeralPattern.MatchString(s) {
		r, _ := new(big.Rat).SetString(s)
		return r
	}
	return v
}

// spelled returns a number as the shortest string that spells it, and any other value as it is.
func spelled(v any) any {
	if r, ok := v.(*big.Rat); ok {
		digits, _ := r.FloatPrec()
		return r.FloatString(digits)
	}
	return v
}

// logs reports whether a variable ever takes a string that accept accepts.
func (x *Execution) logs(name string, accept func(string) bool) bool {
	if x.whole != nil { // Numerals are read alike in every key.
		return x.whole.logs(name, accept)
	}
	for _, states := range x.States {
		for _, state := range states {
			if s, ok := state[name].(string); ok && accept(s) {
				return true
			}
		}
	}
	return false
}

// logsTwins reports whether a variable spells one number in two ways.
func (x *Execution) logsTwins(name string) bool {
	return x.logs(name, func(s string) bool {
		return x.logs(name, func(t string) bool { return s != t && applyOperator(numeric(s), "==", numeric(t)) == true })
	})
}

// aboutNumerals returns a relation in which numerals meet text, numbers or each other.
func (g *Generator) aboutNumerals() Term {
	name := pick(g.rng, "q", "q", "mix")
	left, quoted := g.read(name), constant(pick(g.rng, "1.1", "1.10", "2", "10", "9"))
	asText := Term{left.Text, func(at *point) any {
		if g.x.logs(name, numeralPattern.MatchString) {
			return spelled(left.eval(at))
		}
		if _, isNumber := left.eval(at).(*big.Rat); isNumber { // A name that is never quoted equals no quoted number.
			return "a plain number"
		}
		return left.eval(at)
	}}
	switch g.rng.IntN(9) {
	case 0:
		return infix(asText, pick(g.rng, "==", "!="), quoted)
	case 1:
		return infix(asText, "in", constant([]any{"1.10", "2", "none"}))
	case 2:
		return infix(pick(g.rng, left, g.Number(1)), "in", g.read("qs"))
	case 3:
		return infix(left, "in", pick(g.rng, g.read("list"), constant([]any{json.Number("1.1"), json.Number("10")})))
	case 4:
		return infix(left, "=~", constant("10"))
	case 5:
		return g.order(g.read("q"), quoted, g.x.logsTwins("q"))
	case 6:
		return g.order(g.read("q"), g.read("q"), g.x.logsTwins("q"))
	case 7:
		return g.compare(left, pick(g.rng, g.read("x"), g.constant(), infix(g.read("mix"), "+", g.read("q"))))
	}
	return infix(left, pick(g.rng, "==", "!="), g.read(pick(g.rng, "q", "mix", "any")))
}

// order compares two numerals by their numbers and then, if told to, by their text.
func (g *Generator) order(a, b Term, breakTies bool) Term {
	op := pick(g.rng, "<", "<=", ">", ">=")
	return Term{infix(a, op, b).Text, func(at *point) any {
		s, isSet := a.eval(at).(string)
		t, isSetToo := b.eval(at).(string)
		if !isSet || !isSetToo {
			return nil
		}
		sign := numeric(s).(*big.Rat).Cmp(numeric(t).(*big.Rat))
		if sign == 0 && breakTies {
			sign = strings.Compare(s, t)
		}
		return ordered(sign, op)
	}}
}
