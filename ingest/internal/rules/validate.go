package rules

import (
	"errors"
	"slices"
)

// validate checks that a rule has what its kind needs, and nothing that would be ignored.
func (r *rule) validate() error {
	gives := func(name string) bool { return r.assignment(name) != nil || slices.Contains(r.groups(), name) }
	switch r.kind {
	case kindLine:
		if len(r.tests) > 1 || r.tests[0].field != "" {
			return errors.New("a line rule has one expression, which is tried on the whole line")
		}
	case kindSet:
		if r.assignments == nil && r.groups() == nil {
			return errors.New(`this sets nothing; name a group, as in (?<term>\d+), or add an assignment such as role="leader"`)
		}
	case kindSend, kindReceive:
		if !gives("id") {
			return errors.New(`a message needs an id that both of its ends can spell; name a group id, or add one such as id="vote-$term"`)
		}
	case kindAlias:
		if !gives("name") {
			return errors.New(`an alias needs a name; name a group so, as in (?<name>\w+)`)
		}
	}
	return nil
}

// assignable returns what a kind of rule takes assignments for. limited is false if that is anything.
func (k kind) assignable() (names []string, limited bool) {
	switch k {
	case kindSet:
		return nil, false
	case kindSend, kindReceive:
		return []string{"id", "to", "from"}, true
	case kindAlias:
		return []string{"name"}, true
	}
	return nil, true
}
