package sim

import "time"

var garbage = &Protocol{
	Name:           "garbage",
	Summary:        "references to an object are passed by message, and a collector frees it",
	Mistake:        "references in transit are ignored",
	minProcesses:   3,
	usualProcesses: 4,
	checks: text(`
# The object is garbage when no process holds a reference and none is in transit.
never "a live object is freed": collector.freed && (any(p: p.references > 0) || any(m in transit: m.type == "reference"))

# Garbage stays garbage, which is why a collector may act on an old snapshot.
stable "garbage": all(p: p.references == 0) && !any(m in transit: m.type == "reference")

finally "garbage is freed": collector.freed

# Each reference is let go, and once no process will ever hold one, the collector finds out.
always "every reference is dropped": all(p: p.references > 0 -> AF(p.references == 0))
always "garbage is found": AG(all(p: p.references == 0)) -> AF(collector.freed)`),
	prepare: func(_ *Config, w *world) {
		w.names = append([]string{"collector"}, w.names[:len(w.names)-1]...)
		w.reorders = true
	},
	process: func(n *Node) func(Message) {
		if n.Self == 0 {
			return collectGarbage(n)
		}
		return passReferences(n)
	},
}

type (
	reference struct{}
	poll      struct{}
	census    struct{ Held, Sent, Received int }
)

// passReferences uses each reference for a while, and then hands it on or drops it.
func passReferences(n *Node) func(Message) {
	var own census
	use := func() {
		own.Held++
		n.Soon(8*time.Millisecond, func() {
			own.Held--
			n.Set("references", own.Held)
			if n.Busy() {
				own.Sent++
				n.Send(reference{}, n.Anyone(1))
			}
		})
	}
	if n.Self == 1 {
		use()
	}
	n.Init(State{"references": own.Held})
	return func(m Message) {
		n.Receive(m)
		switch m.Body.(type) {
		case reference:
			own.Received++
			use()
			n.Set("references", own.Held)
		case poll:
			n.Send(own, m.From)
		}
	}
}

// collectGarbage polls in waves. If nobody held a reference in one wave, and no more
// have been sent by the next than had been received then, none is left anywhere
// (Mattern's four counters, 1987).
func collectGarbage(n *Node) func(Message) {
	var wave census
	previous := census{Held: 1}
	replies := 0
	n.Init(State{"freed": false})
	ask := func() { n.Send(poll{}, n.Others()...) }
	n.Soon(30*time.Millisecond, ask)
	return func(m Message) {
		n.Receive(m)
		c := m.Body.(census)
		wave = census{wave.Held + c.Held, wave.Sent + c.Sent, wave.Received + c.Received}
		replies++
		if replies < n.N-1 {
			return
		}
		if previous.Held == 0 && previous.Received == wave.Sent || n.Bug && wave.Held == 0 {
			n.Do("frees the object")
			n.Set("freed", true)
			return
		}
		previous, wave = wave, census{}
		replies = 0
		n.Soon(30*time.Millisecond, ask)
	}
}
