package assemble

import (
	"slices"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/base/textfmt"
	"github.com/causal-debug/causal/internal/model/trace"
	"github.com/causal-debug/causal/internal/model/value"
	"github.com/causal-debug/causal/internal/model/walltime"
)

// unloggedCrash is a crash on its way into its process.
type unloggedCrash struct {
	after   int // the position of the event before it
	time    walltime.Time
	label   string
	isTimed bool // the user gave its time
}

// addCrashes inserts the crashes that no line records: those that the user gives, and those
// that a start implies.
func (b *builder) addCrashes() error {
	given, err := b.placeDowns()
	if err != nil {
		return err
	}
	var restarted []string
	for p := range b.lanes {
		implied := b.impliedCrashes(p, given[p])
		if len(implied) > 0 {
			restarted = append(restarted, b.Processes[p].Name)
		}
		if crashes := slices.Concat(given[p], implied); len(crashes) > 0 {
			b.setLane(p, b.lanes[p].withCrashes(crashes))
		}
	}
	if restarted != nil {
		const namesShown = 4
		b.Remarks.Notes.Once("%s started again with no crash logged, so each earlier life is taken to end at its last line; "+
			"--down %s@TIME says when it did", textfmt.Names(restarted, namesShown), diag.Shell(restarted[0]))
	}
	return nil
}

// impliedCrashes returns a crash before each start of a process that is still up. It has the
// latest time that the life logged, since nothing shows that the process lived longer.
func (b *builder) impliedCrashes(p int, given []unloggedCrash) (implied []unloggedCrash) {
	events := &b.lanes[p].events
	up := true
	var latest walltime.Time
	for k := 1; k < len(events.Lifecycles); k++ {
		if slices.ContainsFunc(given, func(c unloggedCrash) bool { return c.after == k-1 }) {
			up = false
		}
		lifecycle := events.Lifecycles[k]
		if lifecycle == trace.Start && up && k > 1 {
			implied = append(implied, unloggedCrash{after: k - 1, time: latest, label: "crash (a start follows)"})
		}
		if lifecycle != trace.Ordinary {
			up = lifecycle == trace.Start
		}
		latest = laterOf(latest, events.Times.Get(k))
	}
	return implied
}

func laterOf(a, b walltime.Time) walltime.Time {
	if !a.OK || b.OK && b.N > a.N {
		return b
	}
	return a
}

// withCrashes returns the lane with the crashes among its events. Each is placed
// at the line of the event before it.
func (l *Lane) withCrashes(crashes []unloggedCrash) *Lane {
	slices.SortStableFunc(crashes, func(a, b unloggedCrash) int { return a.after - b.after })
	added := detachedLane(l.name)
	slots := make([]slot, 0, l.len()+len(crashes))
	for k := 0; k <= l.len(); k++ {
		if k > 0 {
			slots = append(slots, slot{part: 0, k: int32(k)})
		}
		for ; len(crashes) > 0 && crashes[0].after == k; crashes = crashes[1:] {
			added.Add(&Record{Label: crashes[0].label, Time: crashes[0].time, Lifecycle: trace.UnloggedCrash})
			added.events.Places[added.len()] = l.events.Places[k]
			slots = append(slots, slot{part: 1, k: int32(added.len())})
		}
	}
	whole := join([]*Lane{l, added}, slots)
	whole.inits = l.inits // join would forget which came late
	return whole
}

// unsetAtCrashes ends every variable with its process's life. What a dead process
// still logs does not outlive the next start either.
func (l *Lane) unsetAtCrashes() {
	var crashes, restarts []int32
	for k, lifecycle := range l.events.Lifecycles {
		if lifecycle.Ends() {
			crashes = append(crashes, int32(k))
		} else if lifecycle == trace.Start && crashes != nil {
			restarts = append(restarts, int32(k))
		}
	}
	if crashes == nil {
		return
	}
	// Of two assignments at one position the later counts. So a start's own stand, and a crash's do not.
	for _, v := range l.variables {
		v.keepValuesAtCrashes(l.events.Lifecycles)
		v.At = slices.Concat(v.At[:1], restarts, v.At[1:], crashes)
		v.Values = slices.Concat(v.Values[:1], unknowns(len(restarts)), v.Values[1:], unknowns(len(crashes)))
	}
}

func (v *assignments) keepValuesAtCrashes(lifecycles trace.Column[trace.Lifecycle]) {
	for i, k := range v.At {
		if !lifecycles.Get(int(k)).Ends() {
			continue
		}
		if v.AtCrashes == nil {
			v.AtCrashes = map[int]value.Value{}
		}
		v.AtCrashes[int(k)] = v.Values[i]
	}
}
