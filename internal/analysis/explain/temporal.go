package explain

import (
	"fmt"
	"strings"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/probe"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/predicate"
)

// reasonWidth is the column at which a reason is wrapped, so that it stays within 100 when indented.
const reasonWidth = 92

// Reasons says why the temporal operators of p have their values in a state that has just been shown.
func Reasons(p *predicate.Predicate, reasons []probe.Reason) (lines []string) {
	x := trace.Of(p)
	for _, r := range reasons {
		lines = append(lines, reasonLines(x, r, "there")...)
		place := "there"
		if path := r.Path; path != nil && path.Ending != probe.Exhausted && len(path.Events) > 0 {
			place = "in that state"
			if len(reasons) == 1 { // Several tables would bury the sentences.
				lines = append(lines, Indent("  ", State(x, path.To, p.Readings(path.To)))...)
			}
		}
		for _, inner := range r.Inner {
			lines = append(lines, Indent("  ", reasonLines(x, inner, place))...)
		}
	}
	return lines
}

func reasonLines(x *trace.Execution, r probe.Reason, place string) []string {
	x, r = InWhole(x, r)
	if r.Path == nil || r.Path.IsEmpty() {
		return textfmt.Wrap(Reason(x, r, place)+".", reasonWidth)
	}
	run := textfmt.Wrap(Run(x, PathEvents(r.Path)), reasonWidth)
	if r.Path.IsAbridged {
		run = append(run, ownEventsOnly)
	}
	return append(textfmt.Wrap(Reason(x, r, place)+":", reasonWidth), Indent("  ", run)...)
}

// PathEvents returns the events of a path, in the order in which they happen.
func PathEvents(path *probe.Path) []hb.Event {
	events := make([]hb.Event, len(path.Events))
	for i, e := range path.Events {
		events[i] = Public(e)
	}
	return events
}

// Reason is one sentence, with no full stop, on why an operator has its value. The place
// names its state, as in "there". Where it says "this run", it means the reason's path.
func Reason(x *trace.Execution, r probe.Reason, place string) string {
	var bindings []string
	for _, b := range r.Bindings {
		bindings = append(bindings, textfmt.Safe(b.Name)+" = "+textfmt.Clip(b.Value, itemWidth))
	}
	claim := fmt.Sprintf("%s is %t %s", quoteFormula(r.Formula), r.Holds, place)
	if bindings != nil {
		claim += ", for " + strings.Join(bindings, " and ")
	}
	sentence := claim + ": " + wordingOf(x, r).because()
	if r.FailsAsUnknown {
		sentence += " (it is unknown in that state, which counts as false)"
	}
	return sentence
}

// PlacedReason is Reason with the state spelled out, for a reader who has not just been shown it.
func PlacedReason(x *trace.Execution, r probe.Reason) string {
	return Reason(x, r, "in the state "+x.FormatCut(r.At))
}

func quoteFormula(source string) string { return textfmt.Clip(textfmt.OneLine(source), NameWidth) }

// wording has the parts from which the sentence for a reason is made.
type wording struct {
	probe.Reason
	past, oneStep, until bool
	lasting              bool   // its operand must last, as that of AG must, and need not merely come
	first, last          string // the operands
	state                string // the other end of the path
}

func wordingOf(x *trace.Execution, r probe.Reason) wording {
	tense := r.Operator[1:]
	w := wording{
		Reason: r, past: strings.ContainsAny(tense, "PHYS"), oneStep: strings.ContainsAny(tense, "XY"), until: len(r.Operands) == 2,
		first: quoteFormula(r.Operands[0]), last: quoteFormula(r.Operands[len(r.Operands)-1]),
	}
	w.lasting = strings.ContainsAny(tense, "GH") || w.oneStep && w.isOfEveryPath()
	if r.Path != nil {
		w.state = "the state " + x.FormatCut(r.Path.To)
	}
	return w
}

func (w wording) isOfEveryPath() bool { return w.Operator[0] == 'A' }

// either picks the words for the operator's direction.
func (w wording) either(future, past string) string {
	if w.past {
		return past
	}
	return future
}

func (w wording) because() string {
	switch path := w.Path; {
	case path == nil:
		return w.ofAllPaths()
	case path.IsEmpty():
		return w.onTheSpot()
	case w.oneStep:
		return fmt.Sprintf("%s %s in %s, one event %s", w.last, holdsOrNot(!w.lasting), w.state, w.either("later", "earlier"))
	case path.Ending == probe.Exhausted:
		run := w.either("on this run from there to the end of the logs", "on this run from the start of the logs to there")
		if w.lasting {
			return fmt.Sprintf("%s, %s holds throughout", run, w.last)
		}
		return fmt.Sprintf("%s, %s never holds", run, w.last)
	case path.Ending == probe.Broken:
		return fmt.Sprintf(w.either(
			"on this run from there, %s stops holding in %s, before %s has held",
			"on this run to there, %s does not hold in %s, and %s has not held since"), w.first, w.state, w.last)
	}
	return w.settled()
}

func (w wording) ofAllPaths() string {
	states := w.either("from there on", "up to there")
	if w.oneStep {
		states = w.either("one event later", "one event earlier")
	}
	switch {
	case w.until && w.past:
		return fmt.Sprintf("on no run to there has %s held ever since a state in which %s did", w.first, w.last)
	case w.until:
		return fmt.Sprintf("on no run from there does %s hold until %s does", w.first, w.last)
	case w.lasting:
		return fmt.Sprintf("%s holds in every state %s", w.last, states)
	}
	return fmt.Sprintf("%s holds in no state %s", w.last, states)
}

// onTheSpot is for a path of no events.
func (w wording) onTheSpot() string {
	switch w.Path.Ending {
	case probe.Exhausted:
		return fmt.Sprintf("the logs %s there, and %s %s", w.either("end", "begin"), w.last, holdsOrNot(w.lasting))
	case probe.Broken:
		return fmt.Sprintf("neither %s nor %s holds there", w.first, w.last)
	default:
		return fmt.Sprintf("%s itself %s there", w.last, holdsOrNot(!w.lasting))
	}
}

func (w wording) settled() string {
	var what string
	switch {
	case w.until:
		what = fmt.Sprintf(w.either("%s holds until %s does", "%s has held ever since %s did"), w.first, w.last)
	case w.lasting:
		what = w.last + w.either(" stops holding", " has failed to hold")
	default:
		what = w.last + w.either(" comes to hold", " has held")
	}
	runs := w.either("run from there", "run to there")
	if w.isOfEveryPath() == w.Holds {
		return fmt.Sprintf("on every %s, %s; on this one, in %s", runs, what, w.state)
	}
	return fmt.Sprintf("on this %s, %s, in %s", runs, what, w.state)
}

func holdsOrNot(holds bool) string {
	if holds {
		return "holds"
	}
	return "does not hold"
}
