package hb_test

import (
	"fmt"

	"github.com/causal-debug/causal/hb"
)

func ExampleBuilder() {
	var b hb.Builder
	b.Add("alice", hb.Step{ID: "ask", Send: []string{"m1"}})
	b.Add("alice", hb.Step{ID: "wait"})
	b.Add("bob", hb.Step{ID: "hear", Receive: []string{"m1"}})
	g, err := b.Build()
	if err != nil {
		panic(err)
	}
	ask, _ := g.Event("ask")
	wait, _ := g.Event("wait")
	hear, _ := g.Event("bob:1")

	relation, chain := g.Order(ask, hear)
	fmt.Println(relation, "by", chain[0].ID)
	relation, _ = g.Order(wait, hear)
	fmt.Println(relation)
	fmt.Println(g.Lamport(hear), g.Vector(hear))
	// Output:
	// before by m1
	// concurrent
	// 2 [1 1]
}

func ExampleGraph_CheckCut() {
	var b hb.Builder
	b.Add("alice", hb.Step{Send: []string{"m1"}})
	b.Add("bob", hb.Step{Receive: []string{"m1"}})
	g, _ := b.Build()

	cut, _ := g.ParseCut("alice=0,bob=1")
	report, _ := g.CheckCut(cut)
	fmt.Println(report.Consistent(), report.Orphans[0].ID)
	fmt.Println(g.FormatCut(report.Above))
	// Output:
	// false m1
	// alice=1, bob=1
}

func ExampleGraph_Step() {
	var b hb.Builder
	b.Add("alice", hb.Step{Label: "pay", Send: []string{"m1"}, Payload: map[string]any{"amount": 5}})
	b.Add("bob", hb.Step{Label: "credit", Receive: []string{"m1"}, State: map[string]any{"balance": 5}})
	g, _ := b.Build()

	for e, vector := range g.Vectors() {
		step := g.Step(e)
		fmt.Println(g.Describe(e), g.Lamport(e), vector, step.Label, step.State)
	}
	for m := range g.Messages() {
		fmt.Println(m.ID, "from", m.From, "to", m.To, g.Payload(m))
	}
	for p, index := range g.Final() {
		for name, value := range g.Variables(hb.Event{Process: p, Index: index}) {
			fmt.Println(g.Processes()[p], "ends with", name, value)
		}
	}
	// Output:
	// alice:1 1 [1 0] pay map[]
	// bob:1 2 [1 1] credit map[balance:5]
	// m1 from alice to bob map[amount:5]
	// bob ends with balance 5
}
