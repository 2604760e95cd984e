package main

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"sort"
	"strings"

	"github.com/causal-debug/causal/internal/dev/bench/workload"
)

func shape(processes, events int) workload.Shape {
	return workload.Shape{Processes: processes, Events: events}
}

var (
	million      = shape(16, 62500)
	faultyRun    = workload.Shape{Processes: 16, Events: 62500, Bug: true}
	timedMillion = workload.Shape{Processes: 16, Events: 62500, Timed: true}
)

const gap, sum = "|p1.x-p2.x|", "sum(p: p.x)"

// rows are the questions, each with its target.
// A bound is always the hardest there is: the one just out of reach, or just in it.
var rows = []func(*table){
	(*table).loading,
	(*table).againstSPIN,
	(*table).againstC,
	func(t *table) { t.ask(shape(10, 1000), "lattice", "--count").withinLoads(1) },
	func(t *table) {
		t.ask(shape(10, 10000), "lattice", "--count").within(12, "row 4", t.ask(shape(10, 1000), "lattice", "--count").took, 0)
	},
	func(t *table) { t.againstZ3(shape(10, 10000), gap, (*peers).smtGap, 15) },
	func(t *table) { t.againstZ3(shape(10, 1000), sum, (*peers).smtSum, 8) },
	func(t *table) {
		t.justOutOfReach(shape(10, 10000), sum).withinLoads(2)
		t.justOutOfReach(shape(50, 1000), sum).withinLoads(2)
	},
	func(t *table) { t.justOutOfReach(million, gap).withinLoads(1.5) },
	func(t *table) {
		bound := sort.Search(t.greatest(million, gap), func(k int) bool {
			return strings.Contains(t.once(t.causal, "definitely", above(gap, k), t.folder(million)).output, ": false\n")
		})
		t.ask(million, "definitely", above(gap, bound-1)).expect("true").withinLoads(3)
		t.ask(million, "definitely", above(gap, bound)).expect("false").withinLoads(3)
	},
	func(t *table) { t.onlyWithBug("count(p: p.cs) > 1", 2) },
	func(t *table) { t.onlyWithBug("sum(p: p.balance) + sum(m in transit: m.amount) != 16000", 3) },
	func(t *table) {
		bound := t.greatest(million, "min(p: p.x)")
		t.ask(million, "possibly", fmt.Sprintf("all(p: p.x >= %d)", bound)).expect("true").withinLoads(2)
		t.ask(million, "possibly", fmt.Sprintf("all(p: p.x >= %d)", bound+1)).expect("false").withinLoads(2)
		t.ask(million, "definitely", fmt.Sprintf("all(p: p.x >= %d)", bound)).withinLoads(2)
	},
	func(t *table) {
		t.ask(shape(10, 1000), "definitely", above(sum, t.greatest(shape(10, 1000), sum)*84/100)).withinLoads(2)
	},
	func(t *table) {
		plain := t.ask(timedMillion, "order", "p1:1", "p2:62500")
		t.ask(timedMillion, "order", "p1:1", "p2:62500", "--skew", "5ms").within(3, "no skew", plain.took, 0)
	},
	func(t *table) { t.ask(million, "check", "--fifo", "--causal", "--total", "--delivered").withinLoads(3) },
	(*table).whenOnEtcd,
	(*table).groupsOfSpans,
	(*table).temporalShapes,
	(*table).labelling,
}

func above(expression string, bound int) string { return fmt.Sprint(expression, " > ", bound) }

func (t *table) greatest(s workload.Shape, expression string) int {
	var extent struct{ Max struct{ Value int } }
	output := t.once(t.causal, "range", expression, t.folder(s), "--json").output
	must(0, json.Unmarshal([]byte(output), &extent))
	return extent.Max.Value
}

func (t *table) justOutOfReach(s workload.Shape, expression string) *line {
	bound := t.greatest(s, expression)
	t.ask(s, "possibly", above(expression, bound-1)).expect("true")
	return t.ask(s, "possibly", above(expression, bound)).expect("false")
}

func (t *table) onlyWithBug(predicate string, loads float64) {
	t.ask(million, "possibly", predicate).expect("false").withinLoads(loads)
	t.ask(faultyRun, "possibly", predicate).expect("true").withinLoads(loads)
}

func (t *table) loading() {
	var jq outcome
	if installed("jq") {
		jq = t.time(append([]string{"jq", "empty"}, must(filepath.Glob(t.folder(million)+"/*.jsonl"))...)...)
	}
	l := t.ask(million, "order", "p1:1", "p2:62500").expect("before")
	l.within(0.6, "jq", jq.took, 300)
	l.within(12, "a tenth of the events", t.ask(shape(16, 6250), "order", "p1:1", "p2:6250").took, 0)
	t.ask(shape(2000, 100), "order", "p1:1", "p2:100").within(1, "LOAD", t.load, 500)
}

func (t *table) walk(s workload.Shape) *line {
	predicate := mix(s.Processes, func(p int) string { return fmt.Sprintf("p%d.x", p+1) })
	l := t.ask(s, "lattice", "--count", "--method", "enumerate", "--where", predicate)
	l.question = "lattice --count --method enumerate --where MIX"
	return l
}

func (t *table) againstSPIN() {
	var spin outcome
	small := shape(6, 20)
	l := t.walk(small)
	if installed("spin", "gcc") {
		t.once("spin", "-a", t.write("walk.pml", t.peers(small).promela()))
		t.once("gcc", "-O2", "-w", "-DNOREDUCE", "-DSAFETY", "-o", "pan", "pan.c")
		spin = t.time("./pan", "-n", "-w24")
		// SPIN rounds a count of more than eight digits.
		_, total, _ := strings.Cut(l.answer(), " of ")
		if len(total) <= 8 && !strings.Contains(spin.output, " "+total+" states, stored") {
			must(0, fmt.Errorf("causal counts %s states, but SPIN says:\n%s", total, spin.output))
		}
	}
	l.within(1.0/50, "SPIN", spin.took, 0)
}

func (t *table) againstC() {
	var loop outcome
	wide := shape(10, 10)
	l := t.walk(wide)
	if installed("gcc") {
		t.once("gcc", "-O3", "-march=native", "-o", "walk", t.write("walk.c", t.peers(wide).loops()))
		loop = t.time("./walk")
		_, total, _ := strings.Cut(l.answer(), " of ")
		l.expect(loop.output + " of " + total)
	}
	l.within(2, "the C loop", loop.took, 100)
}

func (t *table) againstZ3(s workload.Shape, expression string, encode func(*peers, int) string, faster float64) {
	var z3 outcome
	l := t.justOutOfReach(s, expression)
	if installed("z3") {
		z3 = t.time("z3", t.write("question.smt2", encode(t.peers(s), t.greatest(s, expression))))
		l.expect(map[string]string{"sat": "true", "unsat": "false"}[z3.output])
	}
	l.within(1/faster, "z3", z3.took, 0)
}
