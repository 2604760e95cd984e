package group

import (
	"slices"
	"strings"
	"time"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/predicate"
)

// Report is the answer to a question about all groups.
type Report[T any] struct {
	Question
	By      By
	Results []Result[T] // in order of name

	// Verdict is that of any group with the question's Telling one. Failing that it is undecided if a
	// group is. A range is undecided if any group is, since that one might have gone further.
	Verdict predicate.Verdict
	Counts  Counts
	Method  string // all that were used, joined by "+"

	// Shown are the first groups with the Telling verdict. For Range they are the first with the least
	// value and the first with the greatest, which may be one group twice.
	Shown []*Result[T]

	Episodes int           // for When, in all groups
	Total    time.Duration // of those

	// Caveats belong beside the verdict, since it misleads without them. They are safe to print.
	Caveats []string
	Remarks diag.Remarks
}

// Counts says how many groups have each verdict.
type Counts struct {
	True, False, Undecided int
	Unreadable             int // among the undecided
}

// Add counts one more group.
func (c *Counts) Add(verdict predicate.Verdict, isUnreadable bool) {
	switch verdict {
	case predicate.True:
		c.True++
	case predicate.False:
		c.False++
	default:
		c.Undecided++
	}
	if isUnreadable {
		c.Unreadable++
	}
}

// All returns the number of groups.
func (c Counts) All() int { return c.True + c.False + c.Undecided }

// Summarise draws the overall answer from the results of all groups, in order of name. The error is
// for a name that they all lack.
func Summarise[T any](by By, q Question, results []Result[T]) (*Report[T], error) {
	report := &Report[T]{Question: q, By: by, Results: results}
	var methods Methods
	lacks, remarks := Lacks{By: by}, Remarks{By: by}
	var best records
	var least, greatest *Result[T]
	for i := range results {
		r := &results[i]
		report.Counts.Add(r.Verdict, r.Unreadable)
		report.Episodes += r.Episodes
		report.Total += r.Total
		methods.Add(r.Method)
		lacks.Add(&r.Status, r.Lacks)
		remarks.Add(&r.Status)
		if r.Verdict == q.Telling() && len(report.Shown) < MostShown {
			report.Shown = append(report.Shown, r)
		}
		if r.Min != nil && best.least.beat(i, r.Min, -1) {
			least = r
		}
		if r.Max != nil && best.greatest.beat(i, r.Max, +1) {
			greatest = r
		}
	}
	if err := lacks.Err(); err != nil {
		return nil, err
	}
	if least != nil {
		report.Shown = []*Result[T]{least, greatest}
	}
	report.Verdict = q.overall(report.Counts)
	report.Method, report.Caveats, report.Remarks = methods.String(), lacks.Caveats(), remarks.Gathered()
	return report, nil
}

func (q Question) overall(c Counts) predicate.Verdict {
	switch {
	case q.Kind == Definitely && c.False > 0:
		return predicate.False
	case (q.Kind == Possibly || q.Kind == When) && c.True > 0:
		return predicate.True
	case c.Undecided > 0:
		return predicate.Undecided
	case c.True > 0:
		return predicate.True
	}
	return predicate.False
}

// Methods gathers the names of the methods that answered in the groups.
type Methods struct {
	names []string
	last  string
}

// Add takes in the method of one answer, which may join several by "+".
func (m *Methods) Add(method string) {
	if method == m.last {
		return
	}
	m.last = method
	for name := range strings.SplitSeq(method, "+") {
		if name != "" && !slices.Contains(m.names, name) {
			m.names = append(m.names, name)
		}
	}
}

// String joins the names by "+", in the order in which they were met.
func (m *Methods) String() string { return strings.Join(m.names, "+") }

// Unsettled returns the groups that are undecided or unreadable.
func (r *Report[T]) Unsettled() (all []*Status) {
	for i := range r.Results {
		if r.Results[i].Verdict == predicate.Undecided {
			all = append(all, &r.Results[i].Status)
		}
	}
	return all
}
