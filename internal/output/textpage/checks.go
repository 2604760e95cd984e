package textpage

import (
	"github.com/causal-debug/causal/internal/analysis/check"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/output/report"
)

// mostFindings keeps one failed check from scrolling the others off the screen.
const mostFindings = 10

// Suite prints a line for each check, and then the evidence of those that failed.
func (pr Printer) Suite(results []*check.Result) {
	pr.outcomes("", results)
	for _, r := range results {
		if r.Groups != nil {
			pr.checkInGroups(r)
		} else if r.Outcome == check.Fail && r.Findings > 0 {
			pr.heading(checkTitle(r), "")
			pr.Lines("  ", report.Findings(r, mostFindings))
		}
	}
	pr.unsettledInChecks(results)
}

func (pr Printer) outcomes(indent string, results []*check.Result) {
	for _, r := range results {
		pr.Printf("%s%s  %s: %s\n", indent, pr.outcome(r.Outcome), textfmt.OneLine(r.Name()), r.Summary)
	}
}

func (pr Printer) outcome(outcome check.Outcome) string {
	switch outcome {
	case check.Pass:
		return pr.Paint(Green, "pass")
	case check.Fail:
		return pr.Paint(Red, "FAIL") // It stands out without colour too.
	}
	return pr.Paint(Yellow, string(outcome))
}

func checkTitle(r *check.Result) string {
	title := textfmt.OneLine(r.Statement())
	if r.Label != "" {
		title = textfmt.OneLine(r.Label) + " (" + title + ")"
	}
	if r.Pos.File != "" {
		title = r.Pos.String() + ": " + title
	}
	return title
}
