package spans

import (
	"time"

	"github.com/causal-debug/causal/internal/base/textfmt"
)

const (
	// grain allows for tracers that start spans on whole milliseconds, as JavaScript's does.
	grain = float64(time.Millisecond)
	// drift is the fastest that NTP slews a clock: 500 parts in a million.
	drift = 500e-6
)

// route is the way from one instance to another.
type route struct{ from, to *instance }

func (m *message) route() route { return route{m.from.instance, m.to.instance} }

// back is the route whose messages can speak against m.
func (m *message) back() route { return route{m.to.instance, m.from.instance} }

// delay is how long m took by the two clocks: its true delay, plus how far the receiver's is ahead.
func (m *message) delay() float64 { return float64(m.to.time) - float64(m.from.time) }

// isSure reports whether m is a request, whose span cannot start before it has come.
func (m *message) isSure() bool {
	return m.certainty == call && m.to.kind != consumer && !m.to.handlesMessage()
}

// isEvidence reports whether m may speak against others. One that is inferred does so
// only if it fits the clocks as they stand, so that it never costs another that fits them.
func (m *message) isEvidence() bool { return m.isSure() || m.delay() >= 0 }

// holdAgainstClocks finds the inferred messages that would have arrived before they were sent.
//
// No message takes less than no time. So one from A to B shows that B's clock is ahead of
// A's by at most its delay, and no message back can then have a delay below minus that
// (Cristian, "Probabilistic clock synchronization", 1989). The offset itself cancels out.
// Instances on one host have an offset of 0, unless a request between them says otherwise.
func (f *forest) holdAgainstClocks() {
	least, skewed := map[route]float64{}, map[route]bool{}
	for _, m := range f.messages {
		before, seen := least[m.route()]
		if m.isEvidence() && (!seen || m.delay() < before) {
			least[m.route()] = m.delay()
		}
		if m.isSure() && m.delay() < -grain {
			skewed[m.route()], skewed[m.back()] = true, true
		}
	}
	hasOneClock := func(r route) bool { return !skewed[r] && r.from.sharesHost(r.to) }
	// Few messages are suspect, and only their routes need bounds that follow the drift.
	var suspects []*message
	bounds := map[route]*offsetBound{}
	for _, m := range f.messages {
		ahead, seen := least[m.back()]
		if !m.isSure() && (seen && m.delay()+ahead < -grain || m.delay() < -grain && hasOneClock(m.back())) {
			suspects = append(suspects, m)
			bounds[m.back()] = &offsetBound{}
		}
	}
	if suspects == nil {
		return
	}
	for _, m := range f.messages {
		if bound := bounds[m.route()]; bound != nil && m.isEvidence() {
			*bound = append(*bound, sample{m.from.time, m.delay()})
		}
	}
	for _, bound := range bounds {
		bound.tighten()
	}
	for _, m := range suspects {
		ahead := bounds[m.back()].at(m.to.time)
		if hasOneClock(m.back()) {
			ahead = min(ahead, 0)
		}
		if m.delay()+ahead < -grain {
			f.takeBack(m, ahead >= 0)
		}
	}
}

// takeBack drops a reply, and moves any other message to the end of the span that gets it.
// Where the clocks are apart, one may have stepped, so breakCycles has its say first.
func (f *forest) takeBack(m *message, clocksAgree bool) {
	switch {
	case m.certainty == reply && clocksAgree:
		f.dropAsLate(m)
	case m.certainty == reply:
		m.doubted = true
	case m.to.isEnd: // it is as late as it can be, and a span knows its references by then
	default:
		f.noteLateLink(m.to.Span)
		if end := m.to.endIfAny(); end != nil {
			m.to = end
		} else {
			m.dropped = true
		}
	}
}

func (f *forest) dropAsLate(m *message) {
	m.dropped = true
	f.unanswered++
	f.remarks.Notes.Add(m.from.pos(), "no reply is assumed from “%s” in %s: it ended after its parent in %s, "+
		"by clocks that their other calls or their one host show to agree closely enough",
		textfmt.Clip(m.from.operation(), 50), textfmt.Safe(m.from.lane.name), textfmt.Safe(m.to.lane.name))
}
