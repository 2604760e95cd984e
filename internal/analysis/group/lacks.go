package group

import (
	"slices"

	"github.com/causal-debug/causal/internal/model/probe"
)

// Lacks counts the groups that lack each name of one predicate.
type Lacks struct {
	By By
	// IsWithinGroup says that the groups are those of one group among others, which may itself lack a name.
	IsWithinGroup bool

	groups, unreadable int
	tallies            []lackTally
}

type lackTally struct {
	probe.Lack
	first  string // group
	groups int
}

// Add takes in one group.
func (l *Lacks) Add(status *Status, lacks []probe.Lack) {
	l.groups++
	if status.Unreadable {
		l.unreadable++
		return
	}
	for _, lack := range lacks {
		i := slices.IndexFunc(l.tallies, func(t lackTally) bool { return t.Is(lack) })
		if i < 0 {
			i = len(l.tallies)
			l.tallies = append(l.tallies, lackTally{Lack: lack, first: status.Group})
		}
		l.tallies[i].groups++
	}
}

// Err returns the error for a name that every group lacks, of those that can be read. The whole run has
// every name that a trace or a key lacks, so one that cannot be read may be where it is.
func (l *Lacks) Err() error {
	if l.IsWithinGroup || l.By != ByRun && l.unreadable > 0 {
		return nil
	}
	for _, t := range l.tallies {
		if t.groups == l.groups-l.unreadable && t.Err != nil {
			return t.Err()
		}
	}
	return nil
}

// Caveats says what some groups lack, since an answer about those may hold for want of anything to read.
func (l *Lacks) Caveats() (caveats []string) {
	for _, t := range l.tallies {
		if t.IsOrdinary() && t.groups < l.groups {
			continue
		}
		where := l.By.Title(t.first)
		switch {
		case t.groups > 1 && t.IsOrdinary():
			where = "all " + l.By.Count(l.groups)
		case t.groups > 1:
			where = l.By.Share(t.groups, l.groups) + ", such as " + where
		}
		caveats = append(caveats, t.String()+" in "+where)
	}
	return caveats
}
