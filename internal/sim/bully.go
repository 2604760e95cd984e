package sim

import (
	"fmt"
	"slices"
	"time"
)

var bully = &Protocol{
	Name:           "bully",
	Summary:        "the bully election, after the coordinator has crashed",
	Mistake:        "the time-out is shorter than a round trip",
	minProcesses:   3,
	usualProcesses: 5,
	elects:         true,
	process:        electBully,
	checks: text(`
# Safety: there is no state with two winners.
never "two leaders": count(p: p.elected) > 1

# Liveness: the survivors learn that the greatest of them has won.
finally "all know the leader": all(p: !up(p) || any(q: q.elected && q.id == p.leader))
finally "the greatest survivor wins": all(p, q: up(p) && up(q) && p.elected -> p.id > q.id)

# Whoever misses the coordinator, or is challenged, comes to follow a winner and stays with it.
always "every election ends": all(p: label(p) =~ "misses|election" -> AF(AG(any(q: q.elected && q.id == p.leader))))`),
	prepare: func(c *Config, w *world) {
		if c.IDs == nil {
			c.IDs = span(0, c.Processes)
		}
		nameByID(c, w)
		if c.Initiator == nil {
			lowerHalf := slices.Sorted(slices.Values(c.IDs))[:c.Processes/2]
			c.Initiator = &lowerHalf[w.IntN(len(lowerHalf))]
		}
	},
	validate: func(c *Config) error {
		if *c.Initiator == slices.Max(c.IDs) {
			return fmt.Errorf("--initiator %d: the greatest id is the one that crashes; give another", *c.Initiator)
		}
		return nil
	},
}

// electBully is Garcia-Molina's algorithm (1982). A process challenges all with
// greater ids, and wins if none answers in time.
func electBully(n *Node) func(Message) {
	type (
		election    struct{}
		answer      struct{}
		coordinator struct{ Leader int }
	)
	id := n.IDs[n.Self]
	standing, answered := false, false
	n.Init(State{"id": id, "elected": false, "leader": slices.Max(n.IDs)})
	timeout := 2*maxDelay + time.Millisecond // longer than any round trip
	if n.Bug {
		timeout = maxDelay / 4
	}
	whose := func(fits func(other int) bool) []int {
		return slices.DeleteFunc(n.Others(), func(p int) bool { return !fits(n.IDs[p]) })
	}
	stand := func() {
		if standing {
			return
		}
		standing = true
		n.Send(election{}, whose(func(other int) bool { return other > id })...)
		n.After(timeout, func() {
			if !answered {
				n.Do("hears no answer, and wins")
				n.Set("elected", true)
				n.Set("leader", id)
				n.Send(coordinator{id}, whose(func(other int) bool { return other < id })...)
			}
		})
	}
	switch id {
	case slices.Max(n.IDs):
		n.Crash()
	case *n.Initiator:
		n.After(10*time.Millisecond, func() {
			n.Do("misses the coordinator")
			stand()
		})
	}
	return func(m Message) {
		n.Receive(m)
		switch body := m.Body.(type) {
		case election:
			n.Send(answer{}, m.From)
			stand()
		case answer:
			answered = true
		case coordinator:
			n.Set("leader", body.Leader)
			n.Set("elected", false)
		}
	}
}
