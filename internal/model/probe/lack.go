package probe

// Lack is something that a predicate reads, and that one group has less of than its reader may think.
type Lack struct {
	Kind LackKind
	Name string // as the predicate has it, safe to print
	// Err returns the error to give if all groups have this lack. It is nil where that is no error.
	Err func() error
}

// LackKind says what a group lacks.
type LackKind int

// The kinds.
const (
	// Missing is for a name that is unset in the group.
	Missing LackKind = iota
	// Unchanged is for a variable that keeps its initial value, though events outside the group set it.
	Unchanged
	// Unmatched is for a seen that matches only events outside the group.
	Unmatched
	// Narrowed is for a quantifier that leaves out a process which it takes in the whole run.
	Narrowed
	// PartlySet is for a quantifier that leaves out a process which sets some of what it reads.
	PartlySet
	// Crossing is for transit, in a trace that has a message to or from another.
	Crossing
)

var lackClauses = [...]string{
	Missing:   " is missing, and so unset,",
	Unchanged: " is set by no event, and so keeps its initial value,",
	Unmatched: " matches no event, and so is always 0,",
	Narrowed:  " leaves out a process that never sets what it reads,",
	PartlySet: " leaves out a process that sets only some of what it reads,",
	Crossing:  " leaves out a message to or from another trace,",
}

// String is a clause that "in" and some groups complete.
func (l Lack) String() string { return l.Name + lackClauses[l.Kind] }

// Is reports whether two lacks, of any groups, are the same.
func (l Lack) Is(other Lack) bool { return l.Kind == other.Kind && l.Name == other.Name }

// IsMissing reports whether the lack is a name that is unset.
func (l Lack) IsMissing() bool { return l.Kind == Missing }

// IsOrdinary reports whether the lack is worth a word only if every group has it. That one trace
// has no commit is often just what was asked, but that none has suggests the wrong groups.
func (l Lack) IsOrdinary() bool { return l.Kind == Unchanged || l.Kind == Unmatched }
