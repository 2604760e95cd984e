package sim

import (
	"fmt"
	"slices"
	"time"
)

// locks are so few that any two transactions want one in common.
const locks = 3

var deadlock = &Protocol{
	Name:           "deadlock",
	Summary:        "locks that are taken in one agreed order, with a wait-for graph",
	Mistake:        "locks are taken in any order",
	minProcesses:   2,
	usualProcesses: 4,
	checks: text(`
# A worker waits for a lock, and a lock for its holder. A cycle is a deadlock.
never "deadlock": cycle(waits_for)

# So every worker gets through its transactions.
finally "all finish": all(p: p.finished)

# A lock that is asked for comes to be released, as both the worker and the lock see it.
always "every request is served": all(p: label(p) =~ "acquire" -> AF(label(p) =~ "gets release"))`),
	prepare: func(_ *Config, w *world) {
		for lock := range locks {
			w.names = append(w.names, fmt.Sprint("lock", lock+1))
		}
	},
	process: func(n *Node) func(Message) {
		if n.Self < n.Processes {
			return transact(n)
		}
		return serveLock(n)
	},
}

// A lock names its holder only from "taken" until "release", and the holder asks
// for nothing between "release" and "released". Otherwise a stale edge could close
// a cycle that is no deadlock.
type (
	acquire  struct{}
	grant    struct{}
	taken    struct{}
	release  struct{}
	released struct{}
)

// serveLock grants a lock in the order of asking.
func serveLock(n *Node) func(Message) {
	var queue []int // the holder first
	n.Init(State{"waits_for": nil})
	return func(m Message) {
		n.Receive(m)
		switch m.Body.(type) {
		case acquire:
			queue = append(queue, m.From)
			if len(queue) == 1 {
				n.Send(grant{}, m.From)
			}
		case taken:
			n.Set("waits_for", n.Names[m.From])
		case release:
			n.Set("waits_for", nil)
			n.Send(released{}, m.From)
			queue = queue[1:]
			if len(queue) > 0 {
				n.Send(grant{}, queue[0])
			}
		}
	}
}

// transact takes two locks at a time, works, and lets both go.
func transact(n *Node) func(Message) {
	var wanted []int
	held := 0
	n.Init(State{"waits_for": nil, "finished": false})
	ask := func() {
		n.Set("waits_for", n.Names[wanted[held]])
		n.Send(acquire{}, wanted[held])
	}
	begin := func() {
		order := n.Perm(locks)
		wanted = []int{n.Processes + order[0], n.Processes + order[1]}
		if !n.Bug {
			slices.Sort(wanted)
		}
		ask()
	}
	n.Soon(10*time.Millisecond, begin)
	return func(m Message) {
		n.Receive(m)
		switch m.Body.(type) {
		case grant:
			n.Set("waits_for", nil)
			n.Send(taken{}, m.From)
			held++
			if held < len(wanted) {
				ask()
			} else {
				n.Soon(10*time.Millisecond, func() { n.Send(release{}, wanted...) })
			}
		case released:
			held--
			if held == 0 && n.Busy() {
				n.Soon(10*time.Millisecond, begin)
			} else if held == 0 {
				n.Set("finished", true)
			}
		}
	}
}
