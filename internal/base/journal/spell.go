package journal

import (
	"cmp"
	"errors"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// node is a copy of a Go value.
type node struct {
	shape shape
	text  string // a literal's JSON, a string's characters, or the name of a struct's type
	parts []part
}

type shape byte

const (
	literalShape shape = iota
	stringShape
	listShape
	structShape
	mapShape
	setShape // a map whose values are truth values, or empty structs, which count as true
)

// part is an item of a list, a field of a struct or an entry of a map.
type part struct {
	node
	name string
	key  *node // of an entry

	// These are about a field.
	isVariable bool
	isEmbedded bool // its own fields stand in its place
	isTagged   bool
}

var null = literal("null")

func literal(json string) node { return node{text: json} }

func (n *node) isNull() bool { return n.shape == literalShape && n.text == null.text }

// captureValue adds the variables that a value sets. where is inPayload or 0. A value that cannot be
// recorded unsets its variable.
func captureValue(captured []byte, where tag, name string, value any, isLogged bool) ([]byte, error) {
	spelled, err := spellValue(where, name, value, isLogged)
	if err != nil {
		spelled = null.appendVariables(nil, where|tagSpelled, name)
		err = errors.New("the value of " + strconv.Quote(name) + " " + err.Error())
	}
	return append(captured, spelled...), err
}

func spellValue(where tag, name string, value any, isLogged bool) (spelled []byte, err error) {
	defer func() {
		if recover() != nil {
			err = errors.New("has a method that panicked when asked for its text; correct that method")
		}
	}()
	c := copier{isLogged: isLogged}
	n := c.copy(reflect.ValueOf(value), place{})
	if c.err != nil {
		return nil, c.err
	}
	spelled = n.appendVariables(nil, where|tagSpelled, name)
	if len(spelled) > largestValue {
		return nil, errTooLarge
	}
	return spelled, nil
}

// appendVariables captures the whole value under its name, and each field or entry under a dotted one.
func (n *node) appendVariables(captured []byte, t tag, name string) []byte {
	if len(captured) > largestValue {
		return captured
	}
	captured = appendText(captureText(captured, t, name), string(n.appendJSON(nil, false)))
	var members []part
	switch n.shape {
	case structShape:
		members = n.visibleFields()
	case mapShape, setShape:
		members = n.parts
	}
	for _, m := range members {
		captured = m.appendVariables(captured, t&inPayload|tagNested, name+"."+m.name)
	}
	return captured
}

// appendJSON spells a value so that only equal values spell alike. A predicate can hold no object, so:
//
//   - A struct is a string, such as main.Lease{ID:1}. Inside that string, nothing is quoted again.
//   - A set is the list of its members.
//   - Any other map is a list of objects. It has the map's length, and to look for a key in it is an error of type.
func (n *node) appendJSON(text []byte, inStruct bool) []byte {
	switch {
	case n.shape == literalShape:
		return append(text, n.text...)
	case n.shape == stringShape:
		return appendString(text, n.text)
	case n.shape == structShape && !inStruct:
		return appendString(text, string(n.appendJSON(nil, true)))
	case n.shape == structShape:
		text = append(append(text, n.text...), '{')
		for _, field := range n.parts {
			text = append(field.appendJSON(append(append(text, field.name...), ':'), true), ',')
		}
		return closeWith(text, '}')
	}
	text = append(text, '[')
	for _, p := range n.parts {
		switch {
		case n.shape == listShape:
			text = append(p.appendJSON(text, inStruct), ',')
		case n.shape == mapShape:
			text = p.key.appendJSON(append(text, `{"key":`...), inStruct)
			text = append(p.appendJSON(append(text, `,"value":`...), inStruct), "},"...)
		case p.text == "true":
			text = append(p.key.appendJSON(text, inStruct), ',')
		}
	}
	return closeWith(text, ']')
}

// closeWith puts a bracket in place of the comma after the last item, if there is one.
func closeWith(text []byte, bracket byte) []byte {
	if text[len(text)-1] == ',' {
		text = text[:len(text)-1]
	}
	return append(text, bracket)
}

// asName spells a map's key as the last part of a dotted name.
func (n *node) asName() string {
	if n.shape == stringShape {
		return n.text
	}
	return string(n.appendJSON(nil, true))
}

// compareEntries puts numbers in their own order, and other keys in that of their names.
func compareEntries(a, b part) int {
	order := cmp.Compare(a.key.shape, b.key.shape)
	if order == 0 && a.key.shape == literalShape {
		x, _ := strconv.ParseFloat(a.name, 64) // What is no number counts as 0.
		y, _ := strconv.ParseFloat(b.name, 64)
		order = cmp.Compare(x, y)
	}
	order = cmp.Or(order, strings.Compare(a.name, b.name))
	if order != 0 {
		return order
	}
	return strings.Compare(a.asName(), b.asName()) // Two pointers may lead to equal keys.
}

// visibleFields follows encoding/json. Of the fields with one name, the least deeply embedded wins, and
// among those the one with a tag. If that leaves two, neither is a variable.
func (n *node) visibleFields() (visible []part) {
	taken := map[string]bool{}
	for level := n.parts; len(level) > 0; {
		var below []part
		for i, field := range level {
			if field.isEmbedded {
				below = append(below, field.parts...)
			}
			isRival := func(other part) bool {
				return other.isVariable && other.name == field.name && (other.isTagged || !field.isTagged)
			}
			hasRival := slices.ContainsFunc(level[:i], isRival) || slices.ContainsFunc(level[i+1:], isRival)
			if field.isVariable && !taken[field.name] && !hasRival {
				visible = append(visible, field)
			}
		}
		for _, field := range level {
			taken[field.name] = taken[field.name] || field.isVariable
		}
		level = below
	}
	return visible
}
