package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/causal-debug/causal/internal/analysis/group"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/predicate"
)

// Groups says how one property fared in each group that has it.
type Groups struct {
	By      group.By
	Counts  group.Counts // True counts those that pass
	Members []Member     // in order of name
}

// Member is one property's result in one group.
type Member struct {
	*group.Status
	*InGroup
}

// Verdict returns whether the property holds.
func (o Outcome) Verdict() predicate.Verdict {
	switch o {
	case Pass:
		return predicate.True
	case Fail:
		return predicate.False
	}
	return predicate.Undecided
}

// Summarise gives each property one result from those of all groups, which are in order of name. Every
// group has the given properties, and a run may have others. A group that could not be judged leaves every
// property undecided that does not fail. The error is for a name that all groups lack, which is none if
// they lie within one group among others.
func Summarise[T any](by group.By, given []*Property, groups []GroupResult[T], isWithinGroup bool) (*Grouped[T], error) {
	tallies := listProperties(by, given, groups)
	remarks := group.Remarks{By: by}
	for i := range groups {
		g := &groups[i]
		remarks.Add(&g.Status)
		for c := range g.Checks {
			t := tallies.of(g.Checks[c].Property)
			t.members = append(t.members, Member{&g.Status, &g.Checks[c]})
		}
		if g.Checks != nil {
			continue
		}
		for _, t := range tallies.all {
			t.members = append(t.members, Member{&g.Status, &InGroup{Property: t.property, Outcome: Undecided, Summary: g.Reason}})
		}
	}
	grouped := &Grouped[T]{By: by, Groups: groups, Remarks: remarks.Gathered()}
	for _, t := range tallies.all {
		result, err := t.result(by, isWithinGroup)
		if err != nil && len(t.members) == len(groups) {
			return nil, t.property.placeError(err)
		}
		if err != nil && result.Outcome == Pass { // A typo in one run's checks.txt must not hide the other runs.
			result.Outcome, result.Summary = Undecided, firstLine(t.property.placeError(err).Error())
		}
		grouped.Results = append(grouped.Results, result)
	}
	if len(tallies.all) == 0 && by == group.ByRun { // A limit stopped every run before its checks.txt was read.
		grouped.Results = Unread(groups[slices.IndexFunc(groups, func(g GroupResult[T]) bool { return !g.Unreadable })].Reason)
	}
	return grouped, nil
}

// tally gathers the results of one property.
type tally struct {
	property *Property
	members  []Member
}

// tallies finds the tally of a property. Traces and keys share their properties, and each run has copies.
type tallies struct {
	all        []*tally
	byPointer  map[*Property]*tally
	byIdentity map[string]*tally
}

func listProperties[T any](by group.By, given []*Property, groups []GroupResult[T]) *tallies {
	t := &tallies{byPointer: map[*Property]*tally{}, byIdentity: map[string]*tally{}}
	for _, p := range given {
		if by != group.ByRun || t.of(p) == nil {
			t.byPointer[p] = t.add(p)
		}
	}
	for _, g := range groups {
		for _, c := range g.Checks {
			if t.of(c.Property) == nil {
				t.add(c.Property)
			}
		}
	}
	return t
}

func (t *tallies) add(p *Property) *tally {
	added := &tally{property: p}
	t.all, t.byIdentity[p.identity()] = append(t.all, added), added
	return added
}

func (t *tallies) of(p *Property) *tally {
	if known := t.byPointer[p]; known != nil {
		return known
	}
	return t.byIdentity[p.identity()]
}

// result returns the property's result, and the error for a name that all its groups lack.
func (t *tally) result(by group.By, isWithinGroup bool) (*Result, error) {
	r := &Result{Property: t.property, Groups: &Groups{By: by, Members: t.members}, Vacuous: true}
	lacks := group.Lacks{By: by, IsWithinGroup: isWithinGroup}
	var methods group.Methods
	var failed []Member
	var firstUndecided, firstDoubted *Member
	for i, m := range t.members {
		r.Groups.Counts.Add(m.Outcome.Verdict(), m.Unreadable)
		r.Vacuous = r.Vacuous && m.Vacuous && by != group.ByRun // Each run warns of that itself.
		r.isStopped = r.isStopped || m.Reason != "" && !m.Unreadable
		lacks.Add(m.Status, m.Lacks)
		methods.Add(m.Method)
		switch {
		case m.Outcome == Fail:
			failed = append(failed, m)
		case m.Outcome == Undecided && (firstUndecided == nil || isOutOfMemory(m) && !isOutOfMemory(*firstUndecided)):
			firstUndecided = &t.members[i]
		case m.Doubted && firstDoubted == nil:
			firstDoubted = &t.members[i]
		}
	}
	if failed != nil {
		r.Property = failed[0].Property // Each run may state it in a file of its own.
	}
	r.Method, r.Findings = methods.String(), len(failed)
	r.finding = func(i int) Finding { return failed[i].finding(by) }
	r.Outcome, r.Summary = summaryOf(r.Groups, firstUndecided)
	switch {
	case r.Vacuous:
		r.Summary = t.members[0].Summary
	case r.Outcome == Pass && firstDoubted != nil:
		r.Doubted = true
		r.Summary += "; in " + by.Title(firstDoubted.Group) + ", " + firstDoubted.Summary
	}
	for _, caveat := range lacks.Caveats() {
		r.Summary += "; " + caveat
	}
	return r, lacks.Err()
}

// isOutOfMemory picks the reason to give first. A run that holds these groups is tried again with more memory if it sees that.
func isOutOfMemory(m Member) bool { return strings.Contains(m.Reason, budget.ErrMemory.Error()) }

func summaryOf(groups *Groups, firstUndecided *Member) (Outcome, string) {
	by, counts := groups.By, groups.Counts
	undecided := ""
	if firstUndecided != nil {
		why := firstLine(firstUndecided.Summary)
		if firstUndecided.Unreadable { // Every property would repeat the error.
			why = "unreadable"
		}
		undecided = fmt.Sprintf("undecided in %s (%s: %s)", by.Share(counts.Undecided, counts.All()), by.Title(firstUndecided.Group), why)
	}
	switch {
	case counts.False > 0 && undecided != "":
		return Fail, "fails in " + by.Share(counts.False, counts.All()) + ", and is " + undecided
	case counts.False > 0:
		return Fail, "fails in " + by.Share(counts.False, counts.All())
	case undecided != "":
		return Undecided, "fails in none, but is " + undecided
	}
	return Pass, "passes in " + by.Share(counts.True, counts.All())
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return textfmt.Safe(line)
}

// finding gives the first evidence of a group that fails.
func (m Member) finding(by group.By) Finding {
	f := *m.First
	f.Text = by.Title(m.Group) + ": " + f.Text
	f.In = append([]group.Selector{{By: by, Name: m.Group}}, f.In...)
	if m.Findings > 1 {
		f.Details = append(slices.Clip(f.Details), "and "+textfmt.Count(m.Findings-1, "more finding")+" there")
	}
	return f
}

// ByRun replaces each result over runs by one for each run, whose name begins with the run's.
func ByRun(results []*Result) (apart []*Result) {
	for _, r := range results {
		if r.Groups == nil || r.Groups.By != group.ByRun {
			apart = append(apart, r)
			continue
		}
		for _, m := range r.Groups.Members {
			named := *m.Property
			named.Label = m.Group + ": " + named.Name()
			one := &Result{Property: &named, Outcome: m.Outcome, Summary: m.Summary, Doubted: m.Doubted, Audience: r.Audience}
			if m.Outcome == Pass && r.Outcome == Undecided && r.Groups.Counts.Undecided == 0 { // It reads a name that no run has.
				one.Outcome, one.Summary = r.Outcome, r.Summary
			}
			if m.Outcome == Fail {
				one.Findings, one.finding = 1, func(int) Finding { return m.finding(group.ByRun) }
			}
			apart = append(apart, one)
		}
	}
	return apart
}
