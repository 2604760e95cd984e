package rules

import (
	"strings"

	"github.com/causal-debug/causal/internal/model/assemble"
	"github.com/causal-debug/causal/internal/model/value"
)

// matcher tries rules on the events of one log, and gives the values that a match refers to.
type matcher struct {
	log    *assemble.Log
	fields map[string]*assemble.Field
	values map[string]value.Value // that repeat, shared

	k     int // the event at hand
	born  int // the position at which its life began
	found []group
}

// group is a named part of the latest match.
type group struct{ name, text string }

func newMatcher(log *assemble.Log) *matcher {
	return &matcher{log: log, fields: map[string]*assemble.Field{}, values: map[string]value.Value{}}
}

// field returns what the event's own line says under a name.
func (m *matcher) field(name string) value.Value {
	f := m.fields[name]
	if f == nil {
		f = m.log.Field(name)
		m.fields[name] = f
	}
	if v := f.At(m.k); v.Known() {
		return v
	}
	t := m.log.Time(m.k)
	switch {
	case name == "process":
		return value.String(m.log.Name())
	case isLabelKey(name) && m.log.Label(m.k) != "":
		return value.String(m.log.Label(m.k))
	case name == "time" && t.OK:
		return value.String(t.String())
	}
	return m.log.Key(m.k, name)
}

// isLabelKey knows the keys that a reader makes the label of. A rule may name them, since its writer sees them in the log.
func isLabelKey(name string) bool { return name == "label" || name == "msg" || name == "message" }

// subject returns the text that a test is tried on.
func (m *matcher) subject(t *test) (text string, present bool) {
	if t.field == "" {
		label := m.log.Label(m.k)
		return label, label != ""
	}
	if v := m.field(t.field); v.Known() {
		return v.Text(), true
	}
	return "", false
}

// match reports whether all of a rule's tests match the event, and keeps their groups.
func (m *matcher) match(r *rule) bool {
	m.found = m.found[:0]
	for i := range r.tests {
		t := &r.tests[i]
		text, present := m.subject(t)
		if !present || !t.mayMatch(text) {
			return false
		}
		if t.pattern.NumSubexp() == 0 { // matching is quicker where no positions are wanted
			if !t.pattern.MatchString(text) {
				return false
			}
			continue
		}
		at := t.pattern.FindStringSubmatchIndex(text)
		if at == nil {
			return false
		}
		for j, name := range t.pattern.SubexpNames() {
			if name != "" && at[2*j] >= 0 {
				m.found = append(m.found, group{name, text[at[2*j]:at[2*j+1]]})
			}
		}
	}
	return true
}

func (m *matcher) group(name string) (text string, found bool) {
	for _, g := range m.found {
		if g.name == name {
			return g.text, true
		}
	}
	return "", false
}

// typed reads a group's text as a number or a truth value, where it spells one.
func (m *matcher) typed(text string) value.Value {
	const mostShared = 1 << 12 // past that they are mostly ids, and the table starts afresh to stay small
	v, known := m.values[text]
	if !known {
		if len(m.values) == mostShared {
			clear(m.values)
		}
		v = value.Untyped(text)
		m.values[text] = v
	}
	return v
}

// lookUp returns what a reference stands for, or Unknown.
func (m *matcher) lookUp(p piece) value.Value {
	if p.ref == variable {
		v, k := m.log.Latest(p.text)
		if k < m.born {
			return value.Unknown
		}
		return v
	}
	if text, found := m.group(p.text); found {
		return m.typed(text)
	}
	return m.field(p.text)
}

// value returns what an assignment gives. It reports false if the assignment refers to something that the event lacks.
func (m *matcher) value(a *assignment) (_ value.Value, resolved bool) {
	switch {
	case a.pieces == nil:
		return a.constant, true
	case !a.isText:
		v := m.lookUp(a.pieces[0])
		return v, v.Known()
	}
	text, resolved := m.text(a)
	return value.String(text), resolved
}

// text spells an assignment. A group goes in as it was logged, so that the id 1e5 stays that.
func (m *matcher) text(a *assignment) (_ string, resolved bool) {
	if a.pieces == nil {
		return a.constant.Text(), a.constant.Known()
	}
	var text strings.Builder
	for _, p := range a.pieces {
		piece, found := p.text, p.ref == notReference
		if p.ref == groupOrField {
			piece, found = m.group(p.text)
		}
		if !found {
			v := m.lookUp(p)
			if !v.Known() {
				return "", false
			}
			piece = v.Text()
		}
		text.WriteString(piece)
	}
	return text.String(), true
}

// named returns what a rule gives a name such as id: by an assignment, or else by a group.
func (m *matcher) named(r *rule, name string) (text string, resolved bool) {
	if a := r.assignment(name); a != nil {
		return m.text(a)
	}
	text, _ = m.group(name)
	return text, true
}
