package main

import (
	"fmt"
	"time"
)

// temporalShapes asks questions whose temporal operators need no lattice.
func (t *table) temporalShapes() {
	t.ask(million, "possibly", "p1.cs && !EP(p2.cs && p3.x > 10)").withinLoads(3)
	t.ask(million, "possibly", "p1.cs && AG(!p2.cs)").withinLoads(3)
	t.ask(million, "check", "--always", "all(p: p.cs -> AP(!p.cs))").expect("pass").withinLoads(3)
}

// labelling counts the states in which a formula with one-step operators holds, so the whole lattice is labelled.
func (t *table) labelling() {
	const perMillionStates = 2500 * time.Millisecond
	small := shape(6, 20)
	var states int64
	must(fmt.Sscan(t.once(t.causal, "lattice", "--count", t.folder(small)).output, &states))
	l := t.ask(small, "lattice", "--count", "--where", "AU(EX(sum(p: p.x) < 20), AY(sum(p: p.x * p.x) % 7 == 3))")
	l.withinTime(perMillionStates*time.Duration(states)/1e6, fmt.Sprintf("%.2f s for a million states", l.took.Seconds()*1e6/float64(states)))
}
