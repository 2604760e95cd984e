package main

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func sample() *line {
	return &line{
		table: &table{&bench{}, "6"}, run: "2x10", question: "possibly |x| > 1",
		outcome: outcome{output: "possibly |x| > 1: true", took: 2 * time.Second, peak: 100e6},
	}
}

func TestALineGivesFiguresOnly(t *testing.T) {
	l := sample()
	assert.Equal(t, "| 6 | 2x10 | `possibly \\|x\\| > 1` | true | 2.00 s | 100 MB | 0.50 × jq (4.00 s) |",
		l.markdown(l.comparison(1, "jq", 4*time.Second)))
	assert.Equal(t, "10 × faster than z3 (20.00 s)", l.comparison(0.1, "z3", 20*time.Second))
	assert.Equal(t, "z3 is not installed", l.comparison(0.1, "z3", 0))
}

func TestMissesAreRecorded(t *testing.T) {
	l := sample()
	l.within(2, "jq", time.Second, 100)
	l.within(2, "jq", 0, 0)
	assert.Empty(t, l.misses)
	l.within(1.5, "jq", time.Second, 99)
	assert.Equal(t, []string{
		"row 6 missed its target: possibly |x| > 1 on 2x10 took 2 × jq, where the target is at most 1.5 ×",
		"row 6 missed its target: possibly |x| > 1 on 2x10 took 100 MB, where the target is at most 99 MB",
	}, l.misses)
}

func TestTheAnswerIsFoundInEachKindOfOutput(t *testing.T) {
	for output, want := range map[string]string{
		"possibly x: false\n  method: conjunctive": "false", "12 of 40": "12 of 40", "pass  fifo: none": "pass",
		"when x: 3 episodes, 2s in all": "3 episodes", "possibly x: true in 2 of 5000 keys\n  method: slice": "2 of 5000 keys",
	} {
		assert.Equal(t, want, (&line{outcome: outcome{output: output}}).answer())
	}
}
