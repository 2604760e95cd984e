package rules

import (
	"slices"
	"time"

	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/model/assemble"
	"github.com/causal-debug/causal/internal/model/trace"
)

// applier goes through one process's events, and tries every rule on each.
type applier struct {
	*matcher
	rules []*rule

	// firstRule has the rule that first made each end of a message. Logs often tell of one
	// in several lines, which different rules match; that is no duplicate.
	firstRule map[messageEnd]*rule

	// A program logs several lines as it starts, and which comes first depends on its
	// version and settings. So where rules say what shows it to be ready, only the
	// first start line before that is a start.
	knowsReady bool
	phase      phase
}

// messageEnd is a send or a receive.
type messageEnd struct {
	kind     kind
	id, peer string
}

// phase is where a process is in its life, as far as its log has shown.
type phase uint8

const (
	// atLogStart lasts until the log shows whether it began with the process or in the middle of a life.
	atLogStart phase = iota
	startingUp
	running
	down
)

// longestPreamble is how long a process may log before the first line that a start rule knows.
// A banner takes less. After longer, the log began in an earlier life, and the line is a restart.
const longestPreamble = 10 * time.Second

// apply tries the rules, in order, on each event of a process.
func apply(poll *budget.Poll, log *assemble.Log, rules []*rule) error {
	a := &applier{matcher: newMatcher(log), rules: rules, firstRule: map[messageEnd]*rule{}}
	a.knowsReady = slices.ContainsFunc(rules, func(r *rule) bool { return r.kind == kindReady })
	for _, r := range rules {
		if r.kind == kindSet && !r.keepsFields {
			log.Hide(r.variables()...)
		}
	}
	sieve := newSieve(rules)
	matches := make([]int64, len(rules)) // counted here, so that processes do not contend
	for a.k = 1; a.k <= log.Len(); a.k++ {
		if err := poll.Tick(1); err != nil {
			return err
		}
		candidates := sieve.candidates(log.Label(a.k))
		for i, r := range rules {
			if candidates&only(i) != 0 && a.match(r) {
				matches[i]++
				log.Match(a.k)
				a.act(r)
			}
		}
	}
	for i, r := range rules {
		r.matches.Add(matches[i])
	}
	return nil
}

// act does what a rule says, which has just matched the event at hand.
func (a *applier) act(r *rule) {
	resolved := true
	switch r.kind {
	case kindSet:
		resolved = a.set(r)
	case kindSend:
		resolved = a.exchange(r, "to", a.log.Send)
	case kindReceive:
		resolved = a.exchange(r, "from", a.log.Receive)
	case kindAlias:
		var name string
		name, resolved = a.named(r, "name")
		if name != "" {
			a.log.Alias(a.k, name)
		}
	case kindStart:
		a.start()
	case kindReady:
		if a.phase != down {
			a.phase = running
		}
	case kindCrash:
		if a.phase != down {
			a.log.Mark(a.k, trace.Crash)
		}
		a.phase = down
		a.born = a.k + 1
	}
	if !resolved {
		r.unresolved.Add(1)
	}
}

// set makes variables of the groups and assignments. An assignment wins over a group of its name.
func (a *applier) set(r *rule) (resolved bool) {
	for _, g := range a.found {
		if r.assignment(g.name) == nil {
			a.log.Set(a.k, g.name, a.typed(g.text))
		}
	}
	resolved = true
	for i := range r.assignments {
		if v, ok := a.value(&r.assignments[i]); ok {
			a.log.Set(a.k, r.assignments[i].name, v)
		} else {
			resolved = false
		}
	}
	return resolved
}

// exchange adds one end of a message, unless the line does not say which message.
func (a *applier) exchange(r *rule, peerKey string, add func(k int, id, peer string)) (resolved bool) {
	id, hasID := a.named(r, "id")
	peer, hasPeer := a.named(r, peerKey)
	if !hasID || !hasPeer || id == "" {
		return false
	}
	end := messageEnd{r.kind, id, peer}
	first, isKnown := a.firstRule[end]
	if !isKnown {
		a.firstRule[end] = r
	}
	if !isKnown || first == r {
		add(a.k, id, peer)
	}
	return true
}

// start begins a new life, unless the line belongs to a start that is under way.
func (a *applier) start() {
	isSameStart := a.knowsReady && (a.phase == startingUp || a.phase == atLogStart && a.isInPreamble())
	if !isSameStart {
		a.log.Mark(a.k, trace.Start)
		a.born = a.k
	}
	a.phase = startingUp
}

// isInPreamble reports whether only a banner can have come before the event at hand.
func (a *applier) isInPreamble() bool {
	first, now := a.log.Time(1), a.log.Time(a.k)
	return a.k > 1 && (!first.OK || !now.OK || trace.Elapsed(first.N, now.N) <= longestPreamble)
}
