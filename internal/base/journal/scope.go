package journal

import (
	"maps"
	"slices"
)

// member is a variable that an event sets, or a field of its payload.
type member struct {
	name, json string
	isNested   bool // it is a part of the value of the last member that is not
}

// scope makes a new value replace the whole of the old one. In a native log, to set "v" leaves "v.x" as it was,
// so the line must unset that by name. A scope knows which dotted names a process has set. It is consulted
// only when a line is spelled, so recording a scalar pays nothing for it.
type scope struct {
	beneath map[string]map[string]bool // from a name to all that begin with it and a dot
	initial []member                   // what unsets the initial values, until the first event
}

// settle returns the members of the process's next line, with the old parts unset, and each name once.
func (s *scope) settle(members []member) []member {
	settled := make([]member, 0, len(members))
	for _, m := range members {
		if old := s.beneath[m.name]; old != nil && !m.isNested {
			for _, name := range slices.Sorted(maps.Keys(old)) {
				settled = append(settled, member{name: name, json: null.text})
				s.forget(name)
			}
		}
		settled = append(settled, m)
		s.remember(m.name)
	}
	return lastOfEachName(settled)
}

func (s *scope) remember(name string) {
	for dot, c := range name {
		if c != '.' {
			continue
		}
		if s.beneath == nil {
			s.beneath = map[string]map[string]bool{}
		}
		if s.beneath[name[:dot]] == nil {
			s.beneath[name[:dot]] = map[string]bool{}
		}
		s.beneath[name[:dot]][name] = true
	}
}

func (s *scope) forget(name string) {
	for dot, c := range name {
		if c != '.' {
			continue
		}
		delete(s.beneath[name[:dot]], name)
		if len(s.beneath[name[:dot]]) == 0 {
			delete(s.beneath, name[:dot])
		}
	}
}

func lastOfEachName(members []member) []member {
	if len(members) < 2 {
		return members
	}
	last := make(map[string]int, len(members))
	for i, m := range members {
		last[m.name] = i
	}
	kept := members[:0]
	for i, m := range members {
		if last[m.name] == i {
			kept = append(kept, m)
		}
	}
	return kept
}

// settle prepares the next entry of the scope's process to be spelled.
func (e *entry) settle(variables *scope) {
	switch e.kind {
	case Init:
		for _, m := range e.variables {
			variables.initial = append(variables.initial, member{name: m.name, json: null.text})
		}
	case Start: // A reader takes a start that is the first event for that of the first life, and would keep them.
		e.variables = slices.Concat(variables.initial, e.variables)
		fallthrough
	default:
		variables.initial = nil
	}
	e.variables = variables.settle(e.variables)
	e.payload = new(scope).settle(e.payload)
}
