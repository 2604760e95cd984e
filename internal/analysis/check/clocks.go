package check

import (
	"cmp"
	"slices"
	"strings"

	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/trace"
)

var clocksKind = &Kind{
	Name:    "clocks",
	Meaning: "the program's own Lamport and vector timestamps are right",

	isOfWholeRun: true,
	decide:       decideClocks,
}

// decideClocks holds the logged timestamps against Lamport's clock condition: if one
// event happened before another, its timestamp is the lesser.
func decideClocks(j *judge) (conclusion, error) {
	lamport, vectors := j.x.AuditLamport(), j.x.AuditVectors()
	var audited []string
	if lamport.Stamped > 0 {
		audited = append(audited, textfmt.Count(lamport.Stamped, "Lamport timestamp"))
	}
	if vectors.Stamped > 0 {
		audited = append(audited, textfmt.Count(vectors.Stamped, "vector timestamp"))
	}
	faults := slices.Concat(lamport.Faults, vectors.Faults)
	switch {
	case audited == nil:
		return vacuous(`no event has a whole number as "lamport", or a "clock"`), nil
	case len(faults) > 0:
		return j.concludeClockFaults(faults), nil
	case j.x.FromClocks:
		return undecided("the order is taken from the recorded clocks, so they cannot but agree with it; " +
			"log message ids to check them against"), nil
	default:
		return pass("the clock condition holds of %s", strings.Join(audited, " and ")), nil
	}
}

// concludeClockFaults puts the earliest fault first, since the others may only follow from it.
func (j *judge) concludeClockFaults(faults []trace.ClockFault) conclusion {
	slices.SortStableFunc(faults, func(a, b trace.ClockFault) int {
		byTime := cmp.Compare(j.x.Causal.Lamport(a.Event), j.x.Causal.Lamport(b.Event))
		return cmp.Or(byTime, cmp.Compare(a.Event.P, b.Event.P))
	})
	count, first := textfmt.Count(len(faults), "timestamp"), j.x.Describe(faults[0].Event)
	return fail("%s against the clock condition, the first at %s", count, first).showingEach(len(faults), func(i int) Finding {
		fault := faults[i]
		f := Finding{Text: j.x.Describe(fault.Event) + ": " + fault.Text, Events: []trace.Event{fault.Event}}
		if fault.Cause.K > 0 {
			f.Events = append(f.Events, fault.Cause)
		}
		return f
	})
}
