package report

import (
	"math"

	"github.com/causal-debug/causal/internal/analysis/check"
	"github.com/causal-debug/causal/internal/analysis/explain"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/trace"
)

// AllFindings is the limit on evidence that leaves nothing out.
const AllFindings = math.MaxInt

// Check is the result of one property, with its first findings.
func (x For) Check(r *check.Result, limit int) Object {
	evidence := func(yield func(any) bool) {
		for f := range r.Evidence(limit) {
			if !yield(x.finding(f)) {
				return
			}
		}
	}
	o := Object{
		{"name", r.Name()}, {"kind", r.Kind.Name}, {"predicate", orNull(r.Predicate)}, {"result", string(r.Outcome)},
		{"summary", r.Summary}, {"method", orNull(r.Method)}, {"findings", r.Findings}, {"evidence", List(evidence)},
		{"notes", r.Remarks.Notes.Lines()},
	}
	return withGroups(o, r)
}

func (x For) finding(f check.Finding) Object {
	event := func(e trace.Event) Object { return x.Event(explain.Public(e)) }
	o := Object{{"text", f.Text}, {"details", f.Details}, {"events", Map(f.Events, event)}}
	o = withGroupOf(o, f)
	if f.Cut != nil {
		o = x.WithOpenSpans(o.With("cut", x.Cut(f.Cut)), f.Cut)
	}
	if f.Run != nil {
		o = x.withSpansOf(o.With("run", x.Run(f.Run)), f.Run)
	}
	if f.Episode != nil {
		o = o.With("episode", Stretch(*f.Episode))
	}
	return x.withReasons(o, f.Reasons)
}

// Findings returns the lines of a result's first findings.
func Findings(r *check.Result, limit int) (lines []string) {
	for f := range r.Evidence(limit) {
		details := explain.Abridge(f.Details, 2*explain.MostRows)
		lines = append(lines, f.Text)
		lines = append(lines, explain.Indent("  ", details)...)
	}
	if r.Findings > limit {
		lines = append(lines, r.Audience.Sprintf("and %s, which check --json lists", textfmt.Count(r.Findings-limit, "more finding")))
	}
	return lines
}
