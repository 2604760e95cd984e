package check

import (
	"fmt"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/analysis/explain"
	"github.com/causal-debug/causal/internal/base/textfmt"
)

var snapshotsKind = &Kind{
	Name:    "snapshots",
	Meaning: "every recorded cut is consistent and rightly recorded",

	isOfWholeRun: true,
	decide:       decideSnapshots,
}

func decideSnapshots(j *judge) (conclusion, error) {
	var findings []Finding
	for _, r := range j.g.CheckRecorded() {
		if !r.OK() {
			findings = append(findings, j.cutFinding(r))
		}
	}
	switch cuts := len(j.x.Cuts); {
	case cuts == 0:
		return vacuous("the logs record no cut"), nil
	case len(findings) > 0:
		return fail("%d of %s wrong", len(findings), textfmt.Count(cuts, "recorded cut")).showing(findings...), nil
	default:
		return pass("%s, consistent and rightly recorded", textfmt.Count(cuts, "cut")), nil
	}
}

func (j *judge) cutFinding(r *hb.CutReport) Finding {
	f := Finding{
		Text:    fmt.Sprintf("%s (%s): %s", textfmt.Safe(r.Name), j.x.FormatCut(r.Cut), explain.CutVerdict(r)),
		Details: explain.Faults(j.x, r),
		Cut:     r.Cut,
	}
	for _, m := range r.Orphans {
		f.Events = append(f.Events, explain.Event(m.Receive), explain.Event(m.Send))
	}
	return f
}
