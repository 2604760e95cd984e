package sim

import (
	"slices"
	"time"
)

const causalChecks = `
# If one send happened before another, no process takes the second message first.
causal

# Holding a message back only delays it: each is delivered, and once.
delivered

# On every run, a process that holds a message back comes to hold none.
always "nothing is held back for ever": all(p: label(p) =~ "holds back" -> AF(p.held == 0))`

var bss = &Protocol{
	Name:           "bss",
	Summary:        "Birman-Schiper-Stephenson causal broadcast, which holds early messages back",
	Mistake:        "delivery on arrival",
	minProcesses:   2,
	usualProcesses: 3,
	process:        broadcastCausally,
	checks:         text(causalChecks),
	prepare:        reordering,
}

// broadcastCausally is the protocol of Birman, Schiper and Stephenson (1991).
func broadcastCausally(n *Node) func(Message) {
	type broadcast struct{ Vector []int }
	delivered := make([]int, n.N) // how many broadcasts of each process
	n.Repeat(25*time.Millisecond, func() bool {
		delivered[n.Self]++
		n.Send(broadcast{slices.Clone(delivered)}, n.Others()...)
		return n.Busy()
	})
	ready := func(m Message) bool {
		for p, count := range m.Body.(broadcast).Vector {
			if p == m.From && count != delivered[p]+1 || p != m.From && count > delivered[p] {
				return n.Bug
			}
		}
		return true
	}
	return holdBack(n, ready, func(m Message) { delivered[m.From]++ })
}

// holdBack delivers each message as soon as it is ready. Its receive is logged
// only then, so the log shows the order that the program saw.
func holdBack(n *Node, ready func(Message) bool, deliver func(Message)) func(Message) {
	var held []Message
	n.Init(State{"held": 0})
	return func(arrived Message) {
		held = append(held, arrived)
		if !ready(arrived) {
			n.Do("holds back %s", arrived.ID)
			n.Set("held", len(held))
		}
		for i := slices.IndexFunc(held, ready); i >= 0; i = slices.IndexFunc(held, ready) {
			m := held[i]
			held = slices.Delete(held, i, i+1)
			n.Receive(m)
			deliver(m)
			if m.ID != arrived.ID {
				n.Set("held", len(held))
			}
		}
	}
}
