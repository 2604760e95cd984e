package predicate_test

import (
	"context"
	"fmt"
	"log"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/predicate"
)

func Example() {
	ctx := context.Background()
	g, err := ingest.Load(ctx, []string{"../testdata/drift"}, ingest.Options{})
	if err != nil {
		panic(err)
	}
	apart, err := predicate.Compile(g, "|x1 - x2| > 100")
	if err != nil {
		panic(err)
	}
	possibly, _ := apart.Possibly(ctx, predicate.Options{})
	definitely, _ := apart.Definitely(ctx, predicate.Options{})
	fmt.Println("possibly:", possibly.Verdict, "at", possibly.Witness)
	fmt.Println("definitely:", definitely.Verdict)
	// Output:
	// possibly: true at [3 0]
	// definitely: false
}

func ExampleRange() {
	g, _ := ingest.Load(context.Background(), []string{"../testdata/drift"}, ingest.Options{})
	extent, _ := predicate.Range(context.Background(), g, "x1 - x2", predicate.Options{})
	fmt.Println(extent.Min.Value.RatString(), "to", extent.Max.Value.RatString())
	// Output: 0 to 105
}

// A request is answered if every run from it comes to the answer. Here p2 is left waiting.
func ExampleCompile_temporal() {
	ctx := context.Background()
	g, err := ingest.Load(ctx, []string{"../testdata/requests"}, ingest.Options{})
	if err != nil {
		log.Fatal(err)
	}
	starved, err := predicate.Compile(g, "any(p: p.waiting && !AF(p.cs))")
	if err != nil {
		log.Fatal(err)
	}
	result, err := starved.Possibly(ctx, predicate.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Verdict, result.Witness)
	// Output: true [0 0 1]
}
