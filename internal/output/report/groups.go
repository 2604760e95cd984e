package report

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/go-faster/jx"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/analysis/check"
	"github.com/causal-debug/causal/internal/analysis/explain"
	"github.com/causal-debug/causal/internal/analysis/group"
	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/predicate"
)

// This file has the answers about groups. Each group's own answer is written out while its execution
// is at hand, and the whole is put together from those bytes.

// Keeper keeps the answer of every group as the command would give it for that group alone.
func Keeper(q group.Question, given diag.Given) group.Keeper[json.RawMessage] {
	return group.Keeper[json.RawMessage]{All: true, Shares: true, Keep: func(d *group.Detail) json.RawMessage {
		var o Object
		switch {
		case d.Answer != nil:
			o = Answer(d.Graph, d.Answer)
		case d.Episodes != nil:
			o = Episodes(d.Graph, d.Predicate, d.Episodes)
		case d.Extent.Reason != "":
			o = Undecided(d.Extent.Reason, RangeSoFar(d.Graph, d.Extent))
		default:
			o = Range(d.Graph, strings.TrimSpace(q.Source), d.Extent)
		}
		return slices.Clone(Append(nil, Revised(o, given)))
	}}
}

// KeepSuite is Keeper for check.
func KeepSuite(given diag.Given) check.Keep[json.RawMessage] {
	return func(g *hb.Graph, results []*check.Result) json.RawMessage {
		return slices.Clone(Append(nil, Revised(Suite(g, results), given)))
	}
}

// Groups is the answer of possibly, definitely, range or when under --each. Beside the groups, it has the
// command's usual evidence: that of the first group which matters, and the episodes of all.
func Groups(r *group.Report[json.RawMessage]) Object {
	subject := "predicate"
	if r.Kind == group.Range {
		subject = "expression"
	}
	o := Object{{subject, r.Source}, {"verdict", r.Verdict.String()}, {"each", string(r.By)}, {"counts", counts(r.Counts, "true", "false")}}
	if unsettled := r.Unsettled(); r.Verdict == predicate.Undecided {
		o = o.With("reason", r.By.Title(unsettled[0].Group)+": "+unsettled[0].Reason)
	}
	o = append(o.With("method", r.Method), overallEvidence(r)...)
	one := func(result group.Result[json.RawMessage]) Object {
		own := members(result.Kept).with("verdict", result.Verdict.String())
		if result.Kept == nil && r.Kind == group.When {
			own = own.With("episodes", []Object{})
		}
		return inGroup(&result.Status, own, result.Lacks)
	}
	o = o.With("warnings", r.Remarks.Warnings.Lines()).With("notes", slices.Concat(r.Caveats, r.Remarks.Notes.Lines()))
	return o.With("groups", Map(r.Results, one))
}

func overallEvidence(r *group.Report[json.RawMessage]) Object {
	from := func(i int, key string) any {
		if i >= len(r.Shown) {
			return nil
		}
		return tagged(r.Shown[i].Group, members(r.Shown[i].Kept).raw(key))
	}
	switch {
	case r.Kind == group.When:
		return Object{{"seconds", seconds(r.Total)}, {"episodes", allEpisodes(r)}}
	case r.Kind == group.Range && r.Verdict == predicate.Undecided:
		return Object{{"least_found", from(0, "min")}, {"greatest_found", from(1, "max")}}
	case r.Kind == group.Range:
		return Object{{"min", from(0, "min")}, {"max", from(1, "max")}}
	case len(r.Shown) == 0:
		return nil
	case r.Kind == group.Possibly:
		return Object{{"witness", from(0, "witness")}}
	}
	return Object{{"counterexample", from(0, "counterexample")}}
}

func allEpisodes(r *group.Report[json.RawMessage]) List {
	return func(yield func(any) bool) {
		for _, result := range r.Results {
			if result.Episodes == 0 {
				continue
			}
			for _, episode := range elements(members(result.Kept).raw("episodes")) {
				if !yield(tagged(result.Group, episode)) {
					return
				}
			}
		}
	}
}

// GroupedSuite is the answer of check under --each. whole is nil for runs.
func GroupedSuite(whole *hb.Graph, grouped *check.Grouped[json.RawMessage]) Object {
	var x For // A finding about a group needs no execution.
	if whole != nil {
		x = On(whole)
	}
	checked := func(r *check.Result) Object { return x.Check(r, AllFindings) }
	var all group.Counts
	for _, g := range grouped.Groups {
		all.Add(g.Outcome.Verdict(), g.Unreadable)
	}
	one := func(g check.GroupResult[json.RawMessage]) Object {
		own := members(g.Kept)
		if g.Kept == nil {
			own = NoSuite()
		}
		var lacks []probe.Lack
		for _, c := range g.Checks {
			lacks = append(lacks, c.Lacks...)
		}
		return inGroup(&g.Status, own, lacks)
	}
	return Object{
		{"result", string(check.Worst(grouped.Results))}, {"each", string(grouped.By)}, {"counts", counts(all, "pass", "fail")},
		{"checks", Map(grouped.Results, checked)}, {"groups", Map(grouped.Groups, one)},
	}
}

func counts(c group.Counts, yes, no string) Object {
	return Object{{"groups", c.All()}, {yes, c.True}, {no, c.False}, {"undecided", c.Undecided}, {"unreadable", c.Unreadable}}
}

// inGroup is one element of "groups": the group's own answer, and what became of the group.
func inGroup(status *group.Status, own Object, lacks []probe.Lack) Object {
	o := append(Object{{"group", status.Group}}, own...)
	if status.Reason != "" {
		o = o.with("reason", status.Reason)
	}
	if status.Unreadable {
		o = o.With("error", status.Reason)
	}
	var names []string
	for _, lack := range lacks {
		if lack.IsMissing() && !slices.Contains(names, lack.Name) {
			names = append(names, lack.Name)
		}
	}
	if names != nil {
		o = o.With("lacks", names)
	}
	return o.withRemarks("warnings", status.Warnings).withRemarks("notes", status.Notes)
}

// withRemarks adds texts to the list under a key, but for those that it has.
func (o Object) withRemarks(key string, texts []string) Object {
	if len(texts) == 0 {
		return o
	}
	var all []string
	_ = json.Unmarshal(o.raw(key), &all) // With no such key there are none yet.
	for _, text := range texts {
		if !slices.Contains(all, text) {
			all = append(all, text)
		}
	}
	return o.with(key, all)
}

// withGroups adds to a check's object how it fared in its groups. It lists them if the property named
// them itself, since the answer as a whole then has no such list.
func withGroups(o Object, r *check.Result) Object {
	if r.Groups == nil {
		return o
	}
	o = o.With("each", string(r.Groups.By)).With("counts", counts(r.Groups.Counts, "pass", "fail"))
	if r.Each != r.Groups.By {
		return o
	}
	one := func(m check.Member) Object {
		return inGroup(m.Status, Object{{"result", string(m.Outcome)}, {"summary", m.Summary}, {"method", orNull(m.Method)}}, m.Lacks)
	}
	return o.With("groups", Map(r.Groups.Members, one))
}

// withGroupOf adds to a finding's object the group that it is about, if any.
func withGroupOf(o Object, f check.Finding) Object {
	if f.In == nil {
		return o
	}
	o = o.With("group", f.In[0].Name)
	if f.State == nil {
		return o
	}
	cut := make(Object, len(f.State))
	for i, at := range f.State {
		cut[i] = Member{at.Process, at.Events}
	}
	return o.With("cut", cut)
}

// wholeRun lists the run of the whole that takes a key's events in the given order.
func (x For) wholeRun(run []hb.Event) List {
	milestones := make([]trace.Event, len(run))
	for i, e := range run {
		milestones[i] = x.Part.InWhole(explain.Event(e))
	}
	var whole []hb.Event
	for _, e := range x.Whole().Order.RunThrough(milestones) {
		whole = append(whole, explain.Public(e))
	}
	return For{x.Whole()}.Run(whole)
}

// tagged returns an object that was written out, with the name of its group in front.
func tagged(name string, written json.RawMessage) Object {
	return append(Object{{"group", name}}, members(written)...)
}

// members takes apart an object that this package wrote, one level deep. It returns none for nil.
func members(written json.RawMessage) (o Object) {
	_ = jx.DecodeBytes(written).Obj(func(d *jx.Decoder, key string) error {
		raw, err := d.Raw()
		o = o.With(key, json.RawMessage(raw))
		return err
	})
	return o
}

// elements is members for an array.
func elements(written json.RawMessage) (all []json.RawMessage) {
	_ = jx.DecodeBytes(written).Arr(func(d *jx.Decoder) error {
		raw, err := d.Raw()
		all = append(all, json.RawMessage(raw))
		return err
	})
	return all
}

// raw returns a member that members made, or nil.
func (o Object) raw(key string) json.RawMessage {
	for _, m := range o {
		if written, isWritten := m.Value.(json.RawMessage); isWritten && m.Key == key {
			return written
		}
	}
	return nil
}

// with is With, but replaces a member of that key.
func (o Object) with(key string, value any) Object {
	i := slices.IndexFunc(o, func(m Member) bool { return m.Key == key })
	if i < 0 {
		return o.With(key, value)
	}
	o[i].Value = value
	return o
}
