package textpage

import (
	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/analysis/explain"
	"github.com/causal-debug/causal/internal/analysis/question"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/predicate"
)

var verdictStyles = map[predicate.Verdict]Style{predicate.True: Green, predicate.False: Red, predicate.Undecided: Yellow}

// Answer prints the verdict of possibly or definitely, with its evidence.
func (pr Printer) Answer(g *hb.Graph, answer *question.Answer) {
	pr.Printf("%s: %s\n", answer.Statement(), pr.Paint(verdictStyles[answer.Verdict], answer.Verdict.String()))
	switch {
	case answer.Verdict == predicate.Undecided:
		pr.Printf("  %s\n", answer.Reason)
	case answer.Witness != nil:
		pr.witness(g, answer)
	case answer.Run != nil:
		pr.Printf("  One possible ordering of the events avoids it:\n")
		pr.Lines("    ", textfmt.Wrap(explain.Run(trace.Of(g), answer.Run), paragraphWidth))
		pr.Printf("  %s\n", answer.Review.Avoidance.Sentence())
	case answer.Modality == question.Possibly:
		pr.Printf("  It holds in no consistent state.\n")
	default:
		pr.Printf("  Every run passes through a state in which it holds.\n")
	}
}

func (pr Printer) witness(g *hb.Graph, answer *question.Answer) {
	pr.Printf("  It holds in the consistent state %s:\n", trace.Of(g).FormatCut(answer.Witness))
	pr.Lines("    ", explain.Witness(g, answer.Predicate, answer.Witness))
	pr.Lines("  ", explain.Reasons(answer.Predicate, answer.Review.Reasons))
	if answer.Review.Unexplained != "" {
		pr.Lines("  ", textfmt.Wrap("But "+answer.Review.Unexplained+".", paragraphWidth))
	}
	if answer.Review.LittleOrder != "" {
		pr.Lines("  ", textfmt.Wrap("But "+answer.Review.LittleOrder+".", paragraphWidth))
	}
	if byClocks := answer.Review.Clocks(); byClocks != "" {
		pr.Printf("  %s\n", byClocks)
	}
}

// Method names the method that gave an answer, if one did, and with withPlan says why it was chosen.
func (pr Printer) Method(method string, plan []string, withPlan bool) {
	if method != "" {
		pr.Printf("  method: %s\n", method)
	}
	if withPlan {
		pr.Lines("    ", plan)
	}
}

// Range prints the least and greatest value of an expression, with a state for each.
func (pr Printer) Range(g *hb.Graph, expression string, extent *predicate.Extent) {
	if extent.Min == nil {
		pr.Printf("%s has a value in no consistent state\n", textfmt.OneLine(expression))
		return
	}
	least, greatest := extremeValue(extent.Min), extremeValue(extent.Max)
	pr.Printf("%s ranges from %s to %s\n", textfmt.OneLine(expression), pr.Paint(Bold, least), pr.Paint(Bold, greatest))
	pr.extreme(trace.Of(g), extent.Min)
	if least != greatest {
		pr.extreme(trace.Of(g), extent.Max)
	}
}

func (pr Printer) extreme(x *trace.Execution, e *predicate.Extreme) {
	pr.Printf("  It is %s in the consistent state %s:\n", extremeValue(e), x.FormatCut(e.Cut))
	pr.Lines("    ", explain.State(x, e.Cut, e.Readings))
}

func extremeValue(e *predicate.Extreme) string { return value.FromRat(e.Value).String() }

// RangeSoFar says what range found before a limit, or returns "" if it found no value.
func RangeSoFar(extent *predicate.Extent) string {
	if extent.Min == nil {
		return ""
	}
	return "the values found so far run from " + extremeValue(extent.Min) + " to " + extremeValue(extent.Max)
}
