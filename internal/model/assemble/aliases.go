package assemble

import (
	"fmt"
	"slices"

	"github.com/causal-debug/causal/internal/base/diag"
	"github.com/causal-debug/causal/internal/model/trace"
)

// resolveAliases makes every "to" and "from" call a process by its own name.
func (b *builder) resolveAliases(logs []*Log) {
	owners := b.aliasOwners(logs)
	if len(owners) == 0 {
		return
	}
	resolve := func(name string) string {
		if owner, isAlias := owners[name]; isAlias {
			return owner
		}
		return name
	}
	for _, lane := range b.lanes {
		for _, e := range slices.Concat(lane.sends, lane.receives) {
			if e.envelope == &blankEnvelope {
				continue
			}
			e.from = resolve(e.from)
			for i, to := range e.to {
				e.to[i] = resolve(to)
			}
		}
	}
}

// aliasOwners maps each alias to its process. One that two processes claim names
// neither, since a wrong choice would invent order.
func (b *builder) aliasOwners(logs []*Log) map[string]string {
	owners, disputed := map[string]string{}, map[string]bool{}
	for _, log := range logs {
		b.warnOfSharedLog(log)
		for _, a := range log.aliases {
			owner, taken := owners[a.name]
			if _, isProcess := b.Process(a.name); isProcess {
				owner, taken = a.name, true
			}
			if !taken {
				owners[a.name] = log.Name()
			} else if owner != log.Name() && !disputed[a.name] {
				disputed[a.name] = true
				b.Remarks.Warnings.Add(log.Pos(a.k), "both %q and %q go by the name %q; if they are one process, "+
					"give their files one name with a number after it, as in n1.log.1 and n1.log, or leave out the copy",
					owner, log.Name(), a.name)
			}
		}
	}
	for name := range disputed {
		delete(owners, name)
	}
	return owners
}

// maxAliasesPerLife allows a process to be renamed once while it runs.
const maxAliasesPerLife = 2

// warnOfSharedLog warns if a log goes back to a name that it had left, or takes several in
// one life. A process may take a new name, but several that share a file take turns.
func (b *builder) warnOfSharedLog(log *Log) {
	seen := map[string]bool{}
	inThisLife := 0
	for i, a := range log.aliases {
		if i > 0 && log.startsBetween(log.aliases[i-1].k, a.k) {
			inThisLife = 0
		}
		inThisLife++
		if seen[a.name] || inThisLife > maxAliasesPerLife {
			b.Remarks.Doubt(diag.Doubt{
				Pos: log.Pos(a.k),
				Sign: fmt.Sprintf("the lines of %q speak now as %q and now as %q, as if several processes shared the log",
					log.Name(), log.aliases[i-1].name, a.name),
				Remedy:    diag.Textf("give each a file of its own, or name them with a line rule"),
				Undecides: true,
			})
			return
		}
		seen[a.name] = true
	}
}

// startsBetween reports whether an event after the first, up to the last, begins a life.
func (l *Log) startsBetween(first, last int) bool {
	for k := first + 1; k <= last; k++ {
		if l.lane.events.Lifecycles.Get(k) == trace.Start {
			return true
		}
	}
	return false
}
