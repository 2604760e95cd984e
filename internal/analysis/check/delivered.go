package check

import (
	"fmt"
	"slices"

	"github.com/causal-debug/causal/internal/analysis/delivery"
	"github.com/causal-debug/causal/internal/analysis/explain"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/trace"
)

var deliveredKind = &Kind{
	Name:    "delivered",
	Meaning: "no message is lost or received twice",
	decide:  needsMessages(decideDelivered),
}

func decideDelivered(j *judge) (conclusion, error) {
	t := delivery.TrafficOf(j.x)
	c := j.concludeTraffic(t)
	if j.x.ByChannel && len(t.Lost) > 0 {
		c.summary += "; without message ids, the last of each channel stand for the lost ones"
	}
	if len(t.Outbound) > 0 {
		c.summary += fmt.Sprintf("; %d went to parties with no log, and cannot be followed", len(t.Outbound))
	}
	return c, nil
}

// concludeTraffic passes only if the logs could have shown a fault, and show none.
func (j *judge) concludeTraffic(t *delivery.Traffic) conclusion {
	faults := len(t.Lost) + len(t.Duplicates)
	switch {
	case faults > 0:
		finding := func(i int) Finding { return j.trafficFinding(t, i) }
		return fail("%d lost and %d duplicated", len(t.Lost), len(t.Duplicates)).showingEach(faults, finding)
	case len(t.Unlogged) > 0:
		return undecided("no line shows %s arrive, but rules see only what was logged", textfmt.Count(len(t.Unlogged), "message"))
	case j.x.ByChannel:
		return undecided("no channel has more sends than receives, but without message ids a duplicate can hide a loss")
	case !hasLoggedMessage(j.x):
		return undecided("the messages are inferred from spans that both exist, which show none that was lost")
	default:
		return pass("nothing was lost or duplicated among %s", textfmt.Count(len(j.x.Messages), "message"))
	}
}

// trafficFinding describes the ith fault. The losses come before the duplicates.
func (j *judge) trafficFinding(t *delivery.Traffic, i int) Finding {
	if i < len(t.Lost) {
		lost := t.Lost[i]
		text := "lost: " + explain.Lost(j.x, lost)
		if lost.To != trace.Nobody && !j.x.IsProcess(lost.To) {
			text += "; no process has the addressee's name"
		}
		return Finding{Text: text, Events: []trace.Event{j.sendOf(lost)}}
	}
	repeat := t.Duplicates[i-len(t.Lost)]
	return Finding{Text: "duplicated: " + explain.Repeat(j.x, repeat), Events: []trace.Event{repeat.Event}}
}

// hasLoggedMessage reports whether some message was logged as one, and not inferred from two spans.
func hasLoggedMessage(x *trace.Execution) bool {
	return slices.ContainsFunc(x.Messages, func(m trace.Message) bool {
		span := x.SpanOf(m.Send)
		return span == nil || span.Logged
	})
}
