package causaltest_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/causaltest"
	"github.com/causal-debug/causal/internal/analysis/check"
	"github.com/causal-debug/causal/record"
)

func TestAFailureShowsItsEvidenceAndKeepsItsArtifacts(t *testing.T) {
	setFlag(t, "test.artifacts", "false")
	run, s := spiedRun(t)
	a, b := run.Process("a"), run.Process("b")
	a.Set("leader", true)
	stamp := a.Send("b")
	a.Set("leader", false)
	b.Receive(stamp)
	b.Set("leader", true)
	sent, took := here(-4), here(-1)

	require.False(t, run.Never("count(p: p.leader) > 1"))
	require.Len(t, s.errors, 1)
	said := s.said()
	assert.Contains(t, said, "FAIL  never count(p: p.leader) > 1: a consistent state shows it")
	assert.Regexp(t, `a +a:2 +`+sent+` +leader=true\n +b +b:2 +`+took+` +leader=true`, said)
	assert.Contains(t, said, "Run.Process can give it an initial value")
	assert.Contains(t, said, "go test -artifacts keeps")
	assert.NotContains(t, said, "--")

	assert.Equal(t, check.Fail, check.Worst(s.recheck(1)))
	assert.Contains(t, s.readArtifact("run.jsonl"), `"@caller":"`+took+`"`)
	page := s.readArtifact("debugger.html")
	assert.Contains(t, page, "the state a=2, b=2 shows it")
	assert.Contains(t, page, "causaltest_test.go")
}

// Each assertion is made of a run that satisfies it, and of one that does not.
func TestEachAssertionPassesAndFailsAsTheCommandDoes(t *testing.T) {
	type run = *causaltest.Run
	assertions := map[string]func(run) bool{
		"never":      func(r run) bool { return r.Never("a.busy &&\n b.busy") },
		"always":     func(r run) bool { return r.Always("count(p: p.busy) <= 1") },
		"possibly":   func(r run) bool { return r.Possibly("done(b:1) && !a.busy && b.busy && b.orderly") },
		"definitely": func(r run) bool { return r.Definitely("b.orderly") },
		"fifo":       run.FIFO,
		"causal":     run.Causal,
		"total":      run.Total,
		"delivered":  run.Delivered,
		"check":      func(r run) bool { return r.Check("never for 1h: a.busy\n" + `finally "a \"name\"": b.orderly # why`) },
	}
	play := func(r run, orderly bool) {
		a, b, c := r.Process("a", "busy", true), r.Process("b", "busy", false), r.Process("c")
		first := a.Multicast([]string{"b", "c"})
		second := a.Multicast([]string{"b", "c"}, "busy", !orderly)
		c.Receive(first)
		c.Receive(second)
		if !orderly {
			first, second = second, first
			c.Receive(first)
		}
		b.Receive(first)
		time.Sleep(time.Millisecond)
		b.Receive(second, "busy", true, "orderly", orderly)
	}
	for name, assertion := range assertions {
		t.Run(name, func(t *testing.T) {
			good, s := spiedRun(t)
			play(good, true)
			assert.True(t, assertion(good))
			assert.Empty(t, s.errors)
			assert.Regexp(t, `^pass  `, s.said())
			assert.NoDirExists(t, s.artifact(1, ""))

			bad, s := spiedRun(t)
			play(bad, false)
			assert.False(t, assertion(bad))
			require.Len(t, s.errors, 1)
			said := s.said()
			assert.NotContains(t, said, "--")
			results := s.recheck(1)
			assert.Equal(t, check.Fail, check.Worst(results))
			assert.Contains(t, said, "FAIL  "+strings.Fields(results[len(results)-1].Name())[0])
			assert.Contains(t, said, results[len(results)-1].Summary)
		})
	}
}

func TestAnAssertionJudgesWhatHasBeenRecordedSoFar(t *testing.T) {
	run, s := spiedRun(t)
	stamp := run.Process("a").Send("b")
	b := run.Process("b")
	assert.False(t, run.Delivered())
	assert.Contains(t, s.said(), "lost: a#1")
	b.Receive(stamp)
	assert.True(t, run.Delivered())
	b.Receive(stamp)
	assert.False(t, run.Delivered())
	assert.Contains(t, s.said(), "duplicated: ")
	assert.Equal(t, "1 lost and 0 duplicated", s.recheck(1)[0].Summary)
	assert.Equal(t, "0 lost and 1 duplicated", s.recheck(2)[0].Summary)
}

func TestUndecidedFails(t *testing.T) {
	run, s := spiedRun(t)
	run.Process("a").Set("x", 1)
	run.Timeout = time.Nanosecond
	assert.False(t, run.Never("a.x == 2"))
	require.Len(t, s.errors, 1)
	assert.Regexp(t, `(?s)^undecided  never a.x == 2: time limit reached.*raise Run.Timeout`, s.said())
	assert.Contains(t, s.readArtifact("debugger.html"), "time limit reached")
	run.Timeout = 0
	assert.True(t, run.Never("a.x == 2"))
}

func TestMistakesFailClearly(t *testing.T) {
	run, s := spiedRun(t)
	fails := func(passed bool, want string) {
		t.Helper()
		assert.False(t, passed)
		assert.NotEmpty(t, s.errors)
		said := s.said()
		assert.Contains(t, said, want)
		assert.NotRegexp(t, `--|stdin|Options`, said)
	}
	a := run.Process("a", "term", 0)
	fails(run.FIFO(), "no event has been recorded")
	a.Set("leader", true)
	run.Process("b").Set("term", 1)
	fails(run.Never("a.laeder"), "a.leader")
	fails(run.Never("count(p: p.laeder) > 1"), "leader")
	fails(run.Always("c.leader"), `no log has "c.leader"`)
	fails(run.Never("b.leader"), "give it an initial value in Run.Process")
	fails(run.Possibly("a.term =="), "^")
	fails(run.Definitely(""), "definitely: ")
	fails(run.Check("fifp"), `the nearest is "fifo"`)
	fails(run.Check("finally: a.laeder"), "finally: ")
	fails(run.Check("# nothing"), "there is nothing to check")
	run.Process("a", "term", 1)
	fails(run.Never("a.term == 5"), here(-1)+`: Run.Process gives "term" of "a" the value 1, but causaltest_test.go:`)
}

func TestNoRemedyNamesAFlag(t *testing.T) {
	run, s := spiedRun(t)
	a, b := run.Process("a"), run.Process("b")
	a.Set(record.Label("run it with --init; see stdin:0 and stdin:99"))
	assert.False(t, run.Never("a.x"))
	assert.Contains(t, s.said(), "so ask about label(p), done(e) or count(transit)\n")
	a.Restart("x", true)
	time.Sleep(time.Millisecond)
	b.Set("x", true)
	assert.False(t, run.Never("a.x && b.x"))
	said := s.said()
	assert.Contains(t, said, "so nearly anything is possible\n")
	assert.Contains(t, said, "if it died, record that with Crash\n")
	assert.Contains(t, said, "; record each message with Send and Receive\n")
	assert.Contains(t, said, "; Crash records when it did\n")
	assert.NotContains(t, said, "--")
	assert.False(t, run.Never(`label(a) =~ "run"`))
	assert.Contains(t, s.said(), "run it with --init; see stdin:0 and stdin:99")
}

func TestAMistakeInRecordingFailsEveryAssertionOrElseTheTest(t *testing.T) {
	run, s := spiedRun(t)
	run.Process("a").Set("x", 1, "leader")
	mistake := here(-1) + `: "leader" has no value`
	assert.False(t, run.Never("a.x == 2"))
	assert.Contains(t, s.said(), mistake)
	assert.False(t, run.Never("a.x == 2"))
	assert.NotContains(t, s.said(), mistake)

	run, s = spiedRun(t)
	run.Process("")
	s.cleanups[0]()
	assert.Contains(t, s.said(), here(-2)+": the name of a process is empty")
}

func TestAStampThatNoSendGaveOrdersNothing(t *testing.T) {
	other, _ := spiedRun(t)
	foreign := other.Process("a").Send("b")
	for name, damage := range map[string]func(string) string{
		"empty":       func(string) string { return "" },
		"cut short":   func(s string) string { return s[:len(s)-1] },
		"lengthened":  func(s string) string { return s + strings.Repeat("0", 1000) },
		"changed":     func(s string) string { return string(s[0]^1) + s[1:] },
		"another run": func(string) string { return foreign },
		"a log's id":  func(string) string { return "a#1" },
		"not text":    func(string) string { return "\"\xff\n\x00}" },
	} {
		t.Run(name, func(t *testing.T) {
			run, s := spiedRun(t)
			a, b := run.Process("a", "sent", false), run.Process("b")
			b.Receive(damage(a.Send("b", "sent", true)), "got", true)
			received := here(-1)
			assert.False(t, run.Never("b.got && !a.sent"))
			assert.Equal(t, check.Fail, check.Worst(s.recheck(1)))
			if name == "empty" {
				assert.NotContains(t, s.said(), "warning")
			} else {
				assert.Regexp(t, "warning: "+received+": the stamp .* is from no send of this run", s.said())
				assert.Contains(t, s.readArtifact("debugger.html"), received+": the stamp")
			}
		})
	}
}

func TestVariablesAndPayloadsChangeWithTheirEvent(t *testing.T) {
	run := causaltest.Record(t)
	a, b := run.Process("a", "balance", 100), run.Process("b", "balance", 0)
	stamp := a.Send("b", "balance", 70, record.Payload("amount", 30), record.Label("pay"))
	b.Receive(stamp, "balance", 30)
	a.Receive(b.Send("", record.Payload("amount", 5), "balance", 25), "balance", 75)
	run.Always("sum(p: p.balance) + sum(m in transit: m.amount) == 100")
	run.Definitely(`label(a) == "pay" && any(m in transit: m.to == "b" && m.amount == 30)`)
	run.Delivered()
}

func TestACrashEndsALife(t *testing.T) {
	run, s := spiedRun(t)
	a, b := run.Process("a", "leader", true), run.Process("b", "leader", false)
	a.Crash()
	a.Restart("term", 2)
	b.Receive(a.Send("b"), "leader", true)
	assert.True(t, run.Never("count(p: p.leader) > 1"))
	assert.True(t, run.Definitely("!up(a)"))
	assert.True(t, run.Check("finally: up(a) && a.term == 2 && a.leader == null"))
	assert.Empty(t, s.errors)
}

func TestNoNameOrLabelIsTakenForPartOfTheLog(t *testing.T) {
	run, s := spiedRun(t)
	names := strings.Fields("process state send receive to from payload id label msg time seq clock init snapshot " +
		"marker type kind lifecycle events reseive traceId spanId resourceSpans log stream level source caller")
	a, b := run.Process("node/1 ☃"), run.Process("b", "init", 1)
	var all []string
	for _, name := range names {
		a.Set(name, "crash", record.Label("raft: 8e9e05c52164694d became leader at term 2"))
		all = append(all, "`node/1 ☃`.`"+name+"` == 'crash'")
	}
	b.Receive(a.Send("b"), "init", 2)
	run.Process("idle")
	assert.False(t, run.Never(strings.Join(all, " && ")+" && up(`node/1 ☃`) && up(idle) && b.init == 1"))
	assert.Regexp(t, `^FAIL`, s.errors[0])
	assert.NotContains(t, s.said(), "warning")
	assert.Equal(t, check.Fail, check.Worst(s.recheck(1)))
	assert.False(t, run.Never(`any(p: p.role == "leader")`))
	assert.NotContains(t, s.said(), "FAIL", "a preset has made variables of the labels")
}

func TestAPassSaysWhatIsDoubtful(t *testing.T) {
	run, s := spiedRun(t)
	run.Process("a", "broken", false).Set("x", 1)
	assert.True(t, run.Never("a.broken"))
	assert.Contains(t, s.said(), "warning: no event sets broken, which the predicate reads; record it when it changes")
	assert.True(t, run.FIFO())
	assert.Contains(t, s.said(), "warning: fifo has nothing to check")
}

func TestEvidenceNamesTheCallHoweverItIsMade(t *testing.T) {
	type setter interface{ Set(...any) }
	type node struct{ *record.Process }
	run, s := spiedRun(t)
	a := run.Process("a")
	method, promoted := a.Set, setter(node{a})
	for i := 0; i < 9; i += 3 { // Later calls from one place take a quicker way.
		a.Set("x", i)
		method("x", i+1)
		promoted.Set("x", i+2)
	}
	for i := range 9 {
		run.Never(fmt.Sprint("a.x == ", i))
		assert.Contains(t, s.said(), " "+here(i%3-6)+" ")
	}
}

func TestItWorksInABubble(t *testing.T) {
	for _, pause := range []time.Duration{0, time.Hour} {
		synctest.Test(t, func(t *testing.T) {
			run, s := spiedRun(t)
			for _, name := range []string{"a", "b"} {
				go func() {
					run.Process(name).Set("busy", true)
					time.Sleep(pause)
					run.Process(name).Set("busy", false)
				}()
			}
			time.Sleep(pause)
			synctest.Wait()
			assert.True(t, run.Possibly("a.busy && b.busy"))
			assert.NotContains(t, s.said(), "warning")
			assert.False(t, run.Never("a.busy && b.busy"))
			assert.Equal(t, pause > 0, strings.Contains(s.readArtifact("run.jsonl"), `"2000-01-01T01:00:00.000000000Z"`))
		})
	}
}

// A token goes round a ring, which grows. Any cut with a receive and not its send has two tokens, and a warning.
func TestAssertingWhileProcessesRecord(t *testing.T) {
	const processes, rounds = 8, 100
	run, s := spiedRun(t)
	ring := make([]record.Chan[int], processes)
	for i := range ring {
		ring[i] = make(record.Chan[int], 1)
	}
	run.Process("idle", "token", false)
	ring[0].Send(run.Process("origin", "token", true), 0, "token", false)
	var running sync.WaitGroup
	var isOver atomic.Bool
	for i := range processes {
		running.Go(func() {
			for range rounds {
				m := <-ring[i]
				p := run.Process(fmt.Sprint("p", i))
				p.Receive(m.Stamp, "token", true)
				ring[(i+1)%processes].Send(p, 0, "token", false)
			}
			time.Sleep(time.Millisecond)
			isOver.Store(true)
		})
	}
	for range 2 {
		running.Go(func() {
			for ok := true; ok; ok = !isOver.Load() {
				run.Always("count(p: p.token) + count(transit) == 1")
			}
		})
	}
	running.Wait()
	assert.Empty(t, s.errors)
	assert.NotContains(t, s.said(), "warning")
	assert.True(t, run.Possibly(fmt.Sprintf("done(p7:%d)", 2*rounds)))
}

func TestOneProcessFromManyGoroutines(t *testing.T) {
	run := causaltest.Record(t)
	var running sync.WaitGroup
	for i := range 8 {
		running.Go(func() {
			for k := range 500 {
				run.Process("a").Set("x", 500*i+k, "y", 500*i+k, record.Label("set"))
			}
		})
	}
	running.Wait()
	run.Always("a.x == a.y")
	run.Check(`finally: seen("set") == 4000`)
}

func TestAnArtifactThatCannotBeWrittenDoesNotHideTheFailure(t *testing.T) {
	run, s := spiedRun(t)
	require.NoError(t, os.Remove(s.folder))
	run.Process("a").Set("x", 1)
	setFlag(t, "test.artifacts", "false")
	assert.False(t, run.Never("a.x == 1"))
	assert.Regexp(t, `(?s)^FAIL.*go test -artifacts keeps`, s.said())
	setFlag(t, "test.artifacts", "true")
	assert.False(t, run.Never("a.x == 1"))
	assert.Regexp(t, `(?s)^FAIL.*could not be saved`, s.said())
	require.NoError(t, os.Mkdir(s.folder, 0o777))
	assert.False(t, run.Never("a.x == 1"))
	assert.Contains(t, s.said(), "page are in "+s.artifact(1, ""))
}

func TestWhatThePackagesLink(t *testing.T) {
	linked := func(folder string) string {
		out, err := exec.Command("go", "list", "-deps", filepath.FromSlash(folder)).Output()
		require.NoError(t, err)
		require.Contains(t, string(out), "internal/base/journal\n")
		return string(out)
	}
	assert.NotRegexp(t, `graphviz|wazero`, linked("."))
	for name := range strings.FieldsSeq(linked("../record")) {
		assert.NotRegexp(t, `^(testing|flag)\b`, name)
		if isOutsideStandardLibrary := strings.Contains(strings.Split(name, "/")[0], "."); isOutsideStandardLibrary {
			assert.Regexp(t, `causal/(record|internal/base/journal)$`, name)
		}
	}
}
