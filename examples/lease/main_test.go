package main

import (
	"testing"

	"github.com/causal-debug/causal/causaltest"
)

func TestFixed(t *testing.T) {
	run := causaltest.Record(t)
	lend(true, run.Process("server"), run.Process("a", "writing", false), run.Process("b", "writing", false))
	run.Never("a.writing && b.writing")
	run.Definitely("b.writing")
	run.Delivered()
}
