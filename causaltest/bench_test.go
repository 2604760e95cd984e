package causaltest_test

import (
	"fmt"
	"log/slog"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/causal-debug/causal/causaltest"
)

// Each operation of these benchmarks is one event.

func BenchmarkSet(b *testing.B) {
	p := causaltest.Record(b).Process("a")
	for b.Loop() {
		p.Set("leader", true)
	}
}

func BenchmarkSetTwo(b *testing.B) {
	p := causaltest.Record(b).Process("a")
	for term := 0; b.Loop(); term++ {
		p.Set("role", "leader", "term", term)
	}
}

func BenchmarkSend(b *testing.B) {
	p := causaltest.Record(b).Process("a")
	for b.Loop() {
		p.Send("b")
	}
}

func BenchmarkReceive(b *testing.B) {
	run := causaltest.Record(b)
	p, stamp := run.Process("b"), run.Process("a").Send("b")
	for b.Loop() {
		p.Receive(stamp)
	}
}

func BenchmarkSetInParallel(b *testing.B) {
	run := causaltest.Record(b)
	var processes atomic.Int32
	b.RunParallel(func(pb *testing.PB) {
		p := run.Process(fmt.Sprint("p", processes.Add(1)))
		for pb.Next() {
			p.Set("leader", true)
		}
	})
}

func BenchmarkLogCall(b *testing.B) {
	log := slog.New(causaltest.Record(b).Process("a").LogHandler(nil))
	for b.Loop() {
		log.Info("elected", "leader", true)
	}
}

func TestAnEventAllocatesOnlyItsStamp(t *testing.T) {
	p := causaltest.Record(t).Process("a")
	assert.InDelta(t, 1, testing.AllocsPerRun(1000, func() {
		p.Set("role", "leader", "term", 3)
		p.Receive(p.Send("a", "leader", true))
	}), 0.1)
}
