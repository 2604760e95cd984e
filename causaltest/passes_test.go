package causaltest_test

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
)

// These are the ways in which an assertion could pass for want of what the test knows.

func TestStrictFailsOnAWarning(t *testing.T) {
	run, s := spiedRun(t)
	run.Process("a", "leader", false).Set("Leader", true)
	assert.True(t, run.Never("a.leader"))
	assert.Empty(t, s.errors)
	run.Strict = true
	assert.False(t, run.Never("a.leader"))
	assert.Len(t, s.errors, 1)
	assert.Regexp(t, `(?s)warning: no event sets leader.*events set "Leader".*Run.Strict`, s.said())
	assert.FileExists(t, s.artifact(1, "run.jsonl"))
	assert.False(t, run.Delivered())
	assert.True(t, run.Possibly("a.Leader"), "a note is no warning")
}

func TestAPassSaysWhomAQuantifierLeavesOut(t *testing.T) {
	run, s := spiedRun(t)
	run.Process("a").Set("role", "leader", "term", 1)
	run.Process("b").Set("role", "leader", "Term", 1)
	assert.True(t, run.Never(`any(p, q: p.role == q.role && p.term == q.term)`))
	assert.Contains(t, s.said(), "it leaves out b")
}

func TestAVariableThatIsOnlyUnsetIsNotItsOwnLookalike(t *testing.T) {
	run, s := spiedRun(t)
	run.Process("a").Set("lease", nil)
	run.Never("a.lease != null")
	assert.Contains(t, s.said(), "no event sets lease, which the predicate reads; record it when it changes")
}

func TestNeverForCoversTheTimeFromRecordToTheAssertion(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		run, s := spiedRun(t)
		run.Strict = true
		a := run.Process("a", "early", true, "late", false)
		time.Sleep(time.Minute)
		a.Set("early", false, "late", true)
		assert.True(t, run.Check("never for 1s: a.late"), s.said())
		time.Sleep(time.Hour)
		assert.True(t, run.Check("never for 61s: a.early\nnever for 61m: a.late"), s.said())
		for _, property := range []string{"never for 1m: a.early", "never for 1h: a.late", "never for 1h: AG(a.late)"} {
			assert.False(t, run.Check(property))
			assert.Regexp(t, `^FAIL .* holds for as long as`, s.said())
		}
		assert.Contains(t, s.readArtifact("checks.txt"), "# The test also counted the time")
	})
}

func TestAMessageToNoProcessIsLost(t *testing.T) {
	run, s := spiedRun(t)
	a, b := run.Process("a"), run.Process("b")
	stamp := a.Send("")
	b.Receive(stamp)
	run.Process("c").Receive(stamp)
	assert.True(t, run.Delivered(), "a stamp that two receive is a multicast")
	a.Send("B")
	b.Receive(a.Multicast([]string{"b", "C"}))
	assert.False(t, run.Delivered())
	assert.Regexp(t, `(?s)2 lost.*lost: a#2.* B.*no process has the addressee's name.*lost: a#3`, s.said())
	run.Process("idle")
	a.Send("idle")
	assert.False(t, run.Delivered())
	assert.NotRegexp(t, `a#4.*no process has`, s.said())
}
