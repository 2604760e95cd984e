// Package rules turns the text of a log into state, messages and crashes.
//
// docs/text-logs.md describes the language. Begin at Load in set.go, which chooses the
// files and presets of a run; parse.go reads each. The rules that say how to read a line go
// to package textlog. The others are applied once the events are in order: apply.go goes
// through one process's events, match.go tries a rule on one, and report.go says what became
// of each rule. sieve.go and literals.go only make that quick.
//
// A preset is a file in package presets and nothing else: no Go here knows any one system.
package rules

import (
	"regexp"
	"strings"
	"sync/atomic"
	"time"

	"github.com/causal-debug/causal/ingest/internal/stamp"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
)

// kind is the word that a rule starts with.
type kind string

const (
	// These say how to read a line.
	kindLine kind = "line"
	kindTime kind = "time"
	kindZone kind = "zone"
	// These say what an event means.
	kindSet     kind = "set"
	kindSend    kind = "send"
	kindReceive kind = "receive"
	kindAlias   kind = "alias"
	kindStart   kind = "start"
	kindReady   kind = "ready"
	kindCrash   kind = "crash"
	// These make a file complete enough to be a preset.
	kindDetect kind = "detect"
	kindCheck  kind = "check"
)

var kinds = []kind{
	kindLine, kindTime, kindZone,
	kindSet, kindSend, kindReceive, kindAlias, kindStart, kindReady, kindCrash,
	kindCheck, kindDetect,
}

// file is the rules of one file or preset.
type file struct {
	name     string
	isPreset bool

	reading  []*rule // line, time and zone
	meanings []*rule // those that are tried on each event
	detect   []*rule
	checks   []trace.RuleCheck
}

// definition is what a rule says. It does not change once it is parsed.
type definition struct {
	pos         diag.Pos
	text        string
	kind        kind
	tests       []test // all must match
	assignments []assignment
	layout      *stamp.Layout  // of a time rule
	zone        *time.Location // of a zone rule
	// keepsFields lets a field of the same name still set what the rule sets, as --extract does.
	keepsFields bool
}

// rule is a definition, and what became of it in one run.
type rule struct {
	definition

	matches atomic.Int64
	// unresolved counts the matches that gave nothing, for want of a $name.
	unresolved atomic.Int64
}

// test is an expression and the field that it is tried on.
type test struct {
	field   string // "" for the label
	pattern *regexp.Regexp
	// literals are texts of which every match has one, or nil if there are none such.
	literals []string
}

func newTest(field string, pattern *regexp.Regexp) test {
	return test{field, pattern, requiredLiterals(pattern.String())}
}

// mayMatch is far quicker than the expression, and rules out most lines.
func (t *test) mayMatch(text string) bool {
	for _, literal := range t.literals {
		if strings.Contains(text, literal) {
			return true
		}
	}
	return t.literals == nil
}

// assignment gives a name a constant, one reference as it is, or text with references in it.
type assignment struct {
	name     string
	constant value.Value
	pieces   []piece // nil for a constant
	isText   bool    // the value is a string, whatever it spells
}

// piece is literal text or a reference.
type piece struct {
	text string
	ref  reference
}

type reference uint8

const (
	notReference reference = iota
	groupOrField           // $name
	variable               // $.name: what a rule last set in this life
)

// groups returns the names of a rule's groups, each once.
func (r *rule) groups() (names []string) {
	seen := map[string]bool{"": true}
	for _, t := range r.tests {
		for _, name := range t.pattern.SubexpNames() {
			if !seen[name] {
				seen[name] = true
				names = append(names, name)
			}
		}
	}
	return names
}

// assignment returns the one that a rule has for a name, or nil.
func (r *rule) assignment(name string) *assignment {
	for i := range r.assignments {
		if r.assignments[i].name == name {
			return &r.assignments[i]
		}
	}
	return nil
}

// variables returns the names that a set rule sets.
func (r *rule) variables() []string {
	names := r.groups()
	for _, a := range r.assignments {
		names = append(names, a.name)
	}
	return names
}
