package group

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/assemble"
	"github.com/causal-debug/causal/internal/model/split"
	"github.com/causal-debug/causal/internal/model/trace"
)

// By says what makes a group: ByTrace, ByRun, or the name of a field. A field that has one of those
// two names is written in backticks, as in a predicate.
type By string

// The groups that are executions of their own.
const (
	ByTrace By = "trace"
	ByRun   By = "run"
)

// IsKey reports whether the groups are the values of a field.
func (by By) IsKey() bool { return by != ByTrace && by != ByRun }

func (by By) field() string { return strings.Trim(string(by), "`") }

// nameWidth is how much of a group's name a sentence shows. It has room for any trace id or UUID.
const nameWidth = 80

// Title names one group, safe to print: "trace 3d7a", "order_id 17".
func (by By) Title(name string) string {
	if name == "" {
		name = `""`
	}
	return textfmt.Safe(by.field()) + " " + textfmt.Clip(name, nameWidth)
}

// Count spells a number of groups: "62,500 traces", "8 keys", "1 value of order_id".
func (by By) Count(n int) string {
	digits := humanize.Comma(int64(n))
	if by.IsKey() && by != "key" {
		return textfmt.Big(digits, "value") + " of " + textfmt.Safe(by.field())
	}
	return textfmt.Big(digits, string(by))
}

// Share spells some groups out of all: "3 of 62,500 traces".
func (by By) Share(some, all int) string { return humanize.Comma(int64(some)) + " of " + by.Count(all) }

// Selector picks one group.
type Selector struct {
	By   By
	Name string
}

// String spells the selector as ParseSelector reads it.
func (s Selector) String() string { return string(s.By) + "=" + s.Name }

// ParseSelector reads "trace=ID", "run=NAME" or "KEY=VALUE".
func ParseSelector(text string) (Selector, error) {
	by, name, found := strings.Cut(text, "=")
	if !found || by == "" {
		return Selector{}, errors.New("expected trace=ID, run=NAME or KEY=VALUE, as in key=cocoa")
	}
	return Selector{By(by), name}, nil
}

// Set is some groups, in order of name. It never changes, so goroutines may share it.
type Set struct {
	By    By
	Names []string
	// Whole is the execution that traces and keys are taken from. It is nil for runs.
	Whole *hb.Graph
	// Remarks are about how the runs were found.
	Remarks diag.Remarks

	split *split.Split
	runs  *runs
}

// Reading returns the context in which to read logs that are only to be divided by by. A causal
// cycle or a lost send then spoils the traces that have it, and is no error of the whole.
func Reading(ctx context.Context, by By) context.Context {
	if by != ByTrace {
		return ctx
	}
	return assemble.Tolerating(ctx, assemble.FaultsInTraces)
}

// ErrNoGroups is wrapped by the error for logs in which no event has a trace, or the field.
var ErrNoGroups = errors.New("there are no groups")

// Of divides g by trace or by a field.
func Of(g *hb.Graph, by By) (*Set, error) {
	x := trace.Of(g)
	set := &Set{By: by, Whole: g}
	switch by {
	case ByRun:
		return nil, errors.New("runs are found among the paths, before any is read; pick the run first, and then its trace or key")
	case ByTrace:
		set.split = split.ByTrace(x)
	default:
		set.split = split.ByKey(x, by.field())
	}
	set.Names = set.split.Names
	if len(set.Names) == 0 {
		return nil, noGroups(x, by)
	}
	return set, nil
}

func noGroups(x *trace.Execution, by By) error {
	if by == ByTrace {
		return fmt.Errorf("%w: these logs have no spans, and no field such as trace_id; "+
			"if another field names the request, group by that", ErrNoGroups)
	}
	var fields []string
	hasSpans := false
	for p, process := range x.Processes {
		hasSpans = hasSpans || x.SpanOf(trace.At(p, 1)) != nil
		for _, v := range process.Variables {
			if v.Assignments > 0 {
				fields = append(fields, strings.TrimPrefix(v.Name, "attr."))
			}
		}
	}
	remedy := "make one of the lines' text with a set rule"
	if fields != nil {
		remedy = fmt.Sprintf("the nearest is %q", textfmt.Nearest(by.field(), append(fields, string(ByTrace), string(ByRun))))
	}
	if instead := insteadOfReserved(by.field()); instead != "" && !hasSpans {
		return fmt.Errorf("%w: %q is reserved, and a log's key of that name makes no field to group by; %s", ErrNoGroups, by.field(), instead)
	}
	if hasSpans {
		return fmt.Errorf("%w: no span has the attribute %q, and those of its resource do not count; %s", ErrNoGroups, by.field(), remedy)
	}
	return fmt.Errorf("%w: no event has the field %q; %s", ErrNoGroups, by.field(), remedy)
}

// insteadOfReserved returns the remedy for grouping by a key that has a meaning in the log format, and "" for any other.
func insteadOfReserved(key string) string {
	switch key {
	case "process":
		return "to ask of each process, use a quantifier, as in any(p: p.x > 0)"
	case "label", "msg", "message":
		return "make a field of the events' text with a set rule"
	case "send", "receive", "recv", "to", "from", "payload", "id", "time", "seq", "clock", "lamport", "init", "snapshot", "lifecycle":
		return "log the value under another name too, and group by that"
	}
	return ""
}

// find returns the number of a group. Of a trace's id, the start will do.
func (s *Set) find(name string) (int, error) {
	if i := slices.Index(s.Names, name); i >= 0 {
		return i, nil
	}
	if i := slices.IndexFunc(s.Names, func(other string) bool { return textfmt.Safe(other) == name }); i >= 0 {
		return i, nil // A printed command shows control characters as escapes.
	}
	var starting []string
	for _, other := range s.Names {
		if s.By == ByTrace && strings.HasPrefix(other, strings.ToLower(name)) {
			starting = append(starting, other)
		}
	}
	const shown, mostCompared = 2, 10_000 // Each comparison costs an edit distance.
	switch len(starting) {
	case 0:
		nearest := textfmt.Nearest(name, s.Names[:min(len(s.Names), mostCompared)])
		return 0, fmt.Errorf("there is no %s among the %s; the nearest is %q", s.By.Title(name), s.By.Count(len(s.Names)), nearest)
	case 1:
		return slices.Index(s.Names, starting[0]), nil
	}
	return 0, fmt.Errorf("%s start with %s, such as %s; give more of the id",
		s.By.Count(len(starting)), textfmt.Safe(name), textfmt.Names(starting, shown))
}

// Use says what a group is opened for. It matters only for a key.
type Use int

// The uses.
const (
	// ToLookAt gives only the key's events, numbered from 1, with arrows for the order that the others give.
	ToLookAt Use = iota
	// ToAsk keeps the other events too, though they set nothing, so that cuts are those of the whole run.
	ToAsk
)

// Open returns one group as an execution.
func (s *Set) Open(ctx context.Context, name string, use Use) (*hb.Graph, error) {
	i, err := s.find(name)
	if err != nil {
		return nil, err
	}
	memory := budget.Open(ctx)
	defer memory.Release()
	groups, err := s.prepare(ctx, memory, split.Needs{Everything: true, AllEvents: use == ToAsk, OwnPositions: use == ToLookAt})
	if err != nil {
		return nil, err
	}
	g, err := groups.open(ctx, i)
	if err != nil {
		return nil, err
	}
	x := trace.Of(g)
	x.Part.IsAlone = true
	if whole := x.Whole(); whole != nil {
		x.Remarks = diag.Remarks{}
		x.Remarks.Merge(&whole.Remarks)
		x.Assumptions = []string{s.describe(i, use)}
	}
	return g, nil
}

// Within opens the trace or key of g that the first selector picks, then that of the next within it, and so on.
func Within(ctx context.Context, g *hb.Graph, selectors []Selector, use Use) (*hb.Graph, error) {
	for _, selector := range selectors {
		set, err := Of(g, selector.By)
		if err != nil {
			return nil, err
		}
		g, err = set.Open(ctx, selector.Name, use)
		if err != nil {
			return nil, err
		}
	}
	return g, nil
}

// describe says what an opened trace or key holds.
func (s *Set) describe(i int, use Use) string {
	about := fmt.Sprintf("This is %s, one of %s, with %s of its own.",
		s.By.Title(s.Names[i]), s.By.Count(len(s.Names)), textfmt.Count(len(s.split.Events(i)), "event"))
	if s.By.IsKey() && use == ToLookAt {
		about += ` They are numbered from 1. Messages named "indirect" stand for the order that the other events give.`
	}
	return about
}

// opener makes the executions of a set's groups.
type opener struct {
	runs  *runs
	parts *split.Parts // if they are no runs
}

func (s *Set) prepare(ctx context.Context, memory *budget.Account, needs split.Needs) (o opener, err error) {
	if s.runs != nil {
		return opener{runs: s.runs}, nil
	}
	o.parts, err = s.split.Prepare(ctx, memory, needs)
	return o, err
}

// open returns the execution of the ith group. An error is about that group alone.
func (o opener) open(ctx context.Context, i int) (*hb.Graph, error) {
	if o.runs != nil {
		return o.runs.open(ctx, i)
	}
	x, err := o.parts.Make(i)
	if err != nil {
		return nil, err
	}
	return trace.Wrap(new(hb.Graph), x), nil
}
