package trace

import (
	"slices"
	"sync"
	"time"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/poset"
	"github.com/causal-debug/causal/internal/model/value"
)

// Execution is one run of a distributed program. It is immutable once it is handed out.
//
// A party is anyone that a message may go to. The processes are the first parties, by index, and
// after them come the addressees that left no log.
type Execution struct {
	Processes []*Process // in natural order of name
	// Order is what every question is asked of. Causal is the part of it that
	// messages give, which is all of it unless Skew is set.
	Order, Causal *poset.Order
	Skew          *time.Duration // the most that wall clocks differ by

	Messages   []Message  // by sender, then in the order sent
	Deliveries []Delivery // by message
	Repeats    []Repeat   // retransmissions, then duplicate deliveries
	Unsent     []Unsent   // by event
	// FromClocks says that the messages were inferred from recorded clocks,
	// which cannot show one that never arrived.
	FromClocks bool
	// ByChannel says that the messages have no ids, and are paired in order on each channel.
	ByChannel bool
	doubtful  map[Event]bool // see IsPairingInDoubt

	Cuts     []RecordedCut
	Watch    *Watch          // nil unless a test recorded the run
	Untyped  map[string]bool // the variables and payload fields whose numbers were read from text
	Defaults []value.Field   // initial values for variables of these names that have none
	// OwnDefaults are the like for single processes, each named as process.variable.
	OwnDefaults []value.Field

	// Part is nil unless the execution is one group among others.
	Part *Part
	// TraceFaults spoil the traces of their events. There are none unless the logs were read to be split by trace.
	TraceFaults []Fault
	// Runs is how many executions the logs hold, of which this is one. It is 0 for a format that cannot hold several.
	Runs int

	Files                []string
	CutFiles, CheckFiles []string                          // found beside the logs
	ReadCheckFile        func(path string) ([]byte, error) // of CheckFiles; if it is nil, they are on disk
	RuleFiles            []string
	Rules                []Rule // those that were applied
	RuleChecks           []RuleCheck
	Formats              []string // how the files were read, for people
	Assumptions          []string // what was taken for granted in reading them, a sentence each
	Remarks              diag.Remarks
	Audience             diag.Audience // of all that is said of the execution
	// SoleProcess, if it has a Sign, is the doubt about a predicate that compares processes.
	SoleProcess diag.Doubt
	// These say how times that are bare numbers, and no dates, were read.
	CountsSeconds, UnitIsUnclear bool

	parties    []value.Value // the names of the processes, then of addressees that left no log
	partyIndex map[string]int32

	wallClocks     []WallClock
	makeWallClocks sync.Once
}

// Names returns the processes' names.
func (x *Execution) Names() []string {
	names := make([]string, len(x.Processes))
	for p, process := range x.Processes {
		names[p] = process.Name
	}
	return names
}

// Party names a delivery's recipient, and returns "" for Nobody.
func (x *Execution) Party(i int32) string {
	if i == Nobody {
		return ""
	}
	return x.parties[i].Text()
}

// PartyValue is Party as a predicate sees it.
func (x *Execution) PartyValue(i int32) value.Value {
	if i == Nobody {
		return value.Unknown
	}
	return x.parties[i]
}

// IsProcess reports whether a recipient left a log.
func (x *Execution) IsProcess(i int32) bool { return i >= 0 && int(i) < len(x.Processes) }

// Process returns the index of the process of that name.
func (x *Execution) Process(name string) (int, bool) {
	if x.partyIndex == nil { // A trace has too few processes to be worth a map.
		p := slices.IndexFunc(x.Processes, func(p *Process) bool { return p.Name == name })
		return p, p >= 0
	}
	i, ok := x.partyIndex[name]
	return int(i), ok && x.IsProcess(i)
}

// Fault is an error in the logs that concerns only the trace of one event.
type Fault struct {
	Event Event
	Err   error
}

// Rule is what became of one rule, for people.
type Rule struct {
	Pos     diag.Pos // a preset's name stands for its file
	Text    string
	Matches int
}

// RuleCheck is a line of a checks.txt that came with the rules.
type RuleCheck struct {
	Pos      diag.Pos
	Text     string
	InPreset bool
}
