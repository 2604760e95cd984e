package sim

import (
	"fmt"
	"time"
)

var chandyLamport = &Protocol{
	Name:           "chandy-lamport",
	Summary:        "snapshots of a bank, with several initiators at once and channels recorded",
	Mistake:        "channels reorder",
	minProcesses:   2,
	usualProcesses: 3,
	process:        takeSnapshots,
	checks:         markerChecks,
	prepare:        func(c *Config, w *world) { w.reorders = c.Bug },
}

func markerChecks(c *Config) string {
	return bankChecks(c) + fmt.Sprintf(`

# A process that has joined in comes to get a marker on each of its channels, for both snapshots.
always "the snapshots are finished": all(p: seen(p, "marker") > 0 -> AF(seen(p, "gets marker") == %d))`, 2*(c.Processes-1))
}

// takeSnapshots is Chandy and Lamport's algorithm (1985).
func takeSnapshots(n *Node) func(Message) {
	type (
		transfer struct{ Amount int }
		marker   struct{ Snapshot int }
	)
	b := newBank(n, State{})
	b.trade(func(amount int) any { return transfer{amount} })
	name := func(snapshot int) string { return fmt.Sprint("s", snapshot+1) }

	// closed[s] is nil until the state is recorded for s, and then holds the
	// channels on which the marker has come.
	var closed [2]map[int]bool
	record := func(s int) {
		if closed[s] == nil {
			closed[s] = map[int]bool{}
			n.Record(name(s), State{"balance": b.balance})
			n.SendMarker(name(s), marker{s})
		}
	}
	// The first and the last process both start s1; the second starts s2 meanwhile.
	if n.Self == 0 || n.Self == n.N-1 {
		n.After(b.midRun()*2/3, func() { record(0) })
	}
	if n.Self == 1 {
		n.After(b.midRun()*2/3+10*time.Millisecond, func() { record(1) })
	}
	return func(m Message) {
		switch body := m.Body.(type) {
		case marker:
			n.Receive(m)
			record(body.Snapshot)
			closed[body.Snapshot][m.From] = true
		case transfer:
			b.deposit(m, body.Amount)
			for s := range closed {
				if closed[s] != nil && !closed[s][m.From] {
					n.RecordInTransit(name(s), m)
				}
			}
		}
	}
}
