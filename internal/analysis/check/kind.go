package check

// Kind is a sort of property.
type Kind struct {
	// Name is the keyword in checks.txt, and the flag of causal check.
	Name string
	// Meaning completes "check that" or, if the kind takes one, "check that this predicate".
	Meaning        string
	TakesPredicate bool

	takesDuration bool // it may be written with "for 5s"
	isOfWholeRun  bool // it means nothing in one trace or key
	// decide looks at the run and returns its one conclusion.
	decide func(*judge) (conclusion, error)
}

// Kinds are in the order in which properties given as flags are checked.
var Kinds = []*Kind{
	neverKind,
	alwaysKind,
	possiblyKind,
	definitelyKind,
	finallyKind,
	stableKind,
	fifoKind,
	causalKind,
	totalKind,
	deliveredKind,
	snapshotsKind,
	clocksKind,
}
