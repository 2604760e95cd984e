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
		i := slices.IndexFunc(l.tallies, func(t lackTally) bool { return t.Name == lack.Name })
		if i < 0 {
			i = len(l.tallies)
			l.tallies = append(l.tallies, lackTally{Lack: lack, first: status.Group})
		}
		l.tallies[i].groups++
	}
}

// Err returns the error for a name that every group lacks, of those that can be read.
func (l *Lacks) Err() error {
	for _, t := range l.tallies {
		if t.groups == l.groups-l.unreadable && !t.IsRange && !l.IsWithinGroup {
			return t.Err()
		}
	}
	return nil
}

// Caveats says which names some groups lack, since an answer about those may hold for want of anything to read.
func (l *Lacks) Caveats() (caveats []string) {
	for _, t := range l.tallies {
		where := l.By.Title(t.first)
		if t.groups > 1 {
			where = l.By.Share(t.groups, l.groups) + ", such as " + where
		}
		caveats = append(caveats, t.String()+" in "+where)
	}
	return caveats
}
