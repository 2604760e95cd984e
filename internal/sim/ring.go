package sim

import (
	"fmt"
	"slices"
	"time"
)

var ring = &Protocol{
	Name:           "ring",
	Summary:        "the Chang-Roberts election on a ring",
	Mistake:        "two nodes share an id",
	minProcesses:   2,
	usualProcesses: 5,
	elects:         true,
	process:        electOnRing,
	checks: text(`
# Safety: there is no state with two winners.
never "two leaders": count(p: p.elected) > 1

# Liveness: all learn that the greatest id has won.
finally "all know the leader": all(p: p.leader == max(q: q.id))

# Whoever takes part comes to know a leader, and a winner stays one.
always "every election ends": all(p: label(p) =~ "election" -> AF(p.leader >= 0))
always "a leader stays": all(p: p.elected -> AG(p.elected))`),
	prepare: func(c *Config, w *world) {
		c.IDs = slices.Clone(c.IDs)
		if c.IDs == nil {
			c.IDs = w.Perm(4 * c.Processes)[:c.Processes]
		}
		nameByID(c, w)
		if c.Bug { // The process across the ring from the winner takes its id too.
			twin := (slices.Index(c.IDs, slices.Max(c.IDs)) + c.Processes/2) % c.Processes
			if c.Initiator != nil && *c.Initiator == c.IDs[twin] {
				c.Initiator = new(slices.Max(c.IDs))
			}
			c.IDs[twin] = slices.Max(c.IDs)
			w.names[twin] = fmt.Sprintf("p%db", c.IDs[twin])
		}
	},
}

func nameByID(c *Config, w *world) {
	for p, id := range c.IDs {
		w.names[p] = fmt.Sprint("p", id)
	}
}

// electOnRing is Chang and Roberts's algorithm (1979). The greater id is passed
// on, and the process whose own comes back has won.
func electOnRing(n *Node) func(Message) {
	type (
		election struct{ Candidate int }
		elected  struct{ Leader int }
	)
	id := n.IDs[n.Self]
	next := (n.Self + 1) % n.N
	participant := false
	n.Init(State{"id": id, "elected": false, "leader": -1})
	stand := func() {
		if !participant {
			participant = true
			n.Send(election{id}, next)
		}
	}
	learn := func(leader int) {
		n.Set("leader", leader)
		n.Set("elected", leader == id)
	}
	// With no initiator given, the first process starts, and so does one in three of the others.
	if n.Initiator != nil && *n.Initiator == id || n.Initiator == nil && (n.Self == 0 || n.IntN(3) == 0) {
		n.Soon(5*time.Millisecond, stand)
	}
	return func(m Message) {
		n.Receive(m)
		switch body := m.Body.(type) {
		case election:
			switch {
			case body.Candidate > id:
				participant = true
				n.Send(body, next)
			case body.Candidate < id:
				stand()
			default:
				learn(id)
				n.Send(elected{id}, next)
			}
		case elected:
			learn(body.Leader)
			if body.Leader != id {
				n.Send(body, next)
			}
		}
	}
}
