package trace

import (
	"slices"

	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/value"
)

// Process is one chain of events. Its columns are indexed by position.
type Process struct {
	Name      string
	Len       int
	Variables []*Variable // in natural order of name

	events  Columns
	outside Column[bool] // see IsOutside
}

// Variable is one process's variable over time.
type Variable struct {
	Name string
	value.Series
	Assignments int // how many times events set it, whether or not that changed it
	// OnlyDefault says that the log never gives it a value, so that any it has is the default for all processes.
	OnlyDefault bool
	// AtCrashes has, by position, the values that the records of crashes give it. The series has none
	// of them, since a crash unsets it, but they say which group a crash is in.
	AtCrashes map[int]value.Value

	restated restatements
}

// Variable returns the variable of that name, or nil.
func (p *Process) Variable(name string) *Variable {
	i, found := slices.BinarySearchFunc(p.Variables, name, func(v *Variable, name string) int {
		return textfmt.Natural(v.Name, name)
	})
	if !found {
		return nil
	}
	return p.Variables[i]
}

// Label returns the text of p's kth event.
func (p *Process) Label(k int) string { return p.events.Labels.Get(k) }

// Matched reports whether some rule matched p's kth event.
func (p *Process) Matched(k int) bool { return p.events.Matched.Get(k) }
