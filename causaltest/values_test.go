package causaltest_test

import (
	"fmt"
	"log/slog"
	"math/big"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"github.com/causal-debug/causal/causaltest"
	"github.com/causal-debug/causal/record"
)

type (
	lease    struct{ ID int }
	grant    struct{ ID int }
	entry    struct{ term int }
	resigned struct{}
	holding  struct{ inside any }
	guarded  struct {
		sync.Mutex
		count atomic.Int64
		total big.Int
		since time.Time
		peers map[string]*entry
	}
	logged struct{ key string }
)

func (l logged) LogValue() slog.Value { return slog.GroupValue(slog.Bool(l.key, true)) }

func TestAValueReplacesAllOfTheOldOne(t *testing.T) {
	values := []struct {
		value any
		sets  string // the one dotted name of those below
	}{
		{nil, ""}, {"text", ""}, {7, ""}, {[]int{1}, ""}, {entry{1}, ""}, {resigned{}, ""}, {new(atomic.Int64), ""},
		{lease{1}, "ID"}, {&struct{ In lease }{}, "In.ID"}, {map[string]int{"k": 1}, "k"}, {logged{"g"}, "g"},
	}
	for name, set := range map[string]func(*record.Process, ...any){
		"Set":        (*record.Process).Set,
		"a log call": func(p *record.Process, pairs ...any) { slog.New(p.LogHandler(nil)).Info("", pairs...) },
	} {
		run, s := spiedRun(t)
		for _, before := range values {
			for _, after := range values {
				set(run.Process("a"), "v", before.value, "sets", before.sets, "isNil", before.value == nil)
				set(run.Process("a"), "v", after.value, "sets", after.sets, "isNil", after.value == nil)
			}
		}
		run.Always("(a.v == null) == a.isNil")
		for _, field := range []string{"ID", "In.ID", "k", "g"} {
			run.Always(fmt.Sprintf("(a.v.%s != null) == (a.sets == %[1]q)", field))
		}
		assert.Empty(t, s.errors, name)
	}

	run := causaltest.Record(t)
	run.Process("a", "initial", lease{1}).Set("initial", 0, "twice", lease{1}, "twice", 0, "twiceOver.x", 1)
	run.Check("finally: a.initial.ID == null && a.twice.ID == null && a.twice == 0 && a.twiceOver.x == 1")
}

func TestARestartForgetsTheInitialValuesEvenAsTheFirstEvent(t *testing.T) {
	run := causaltest.Record(t)
	run.Process("a", "lease", lease{1}, "term", 1).Restart("term", 2)
	run.Check("finally: a.lease == null && a.lease.ID == null && a.term == 2")
}

func TestOnlyEqualValuesAreEqual(t *testing.T) {
	with := func(change func(*guarded)) *guarded {
		g := new(guarded)
		change(g)
		return g
	}
	distinct := func() []any {
		return []any{
			lease{1}, &lease{2}, grant{1}, entry{1}, entry{2}, resigned{}, []entry{{1}}, []entry{{2}},
			holding{}, holding{1}, holding{"1"}, holding{entry{1}}, holding{&entry{2}}, holding{map[entry]entry{{1}: {2}}},
			map[string]int{"x": 1}, map[string]int{"x": 2}, map[string]int{"y": 1}, map[string]bool{"x": true}, map[int]bool{},
			map[string]lease{"x": {1}}, map[string]lease{"x": {2}}, *big.NewInt(1), *big.NewInt(2), new(guarded),
			with(func(g *guarded) { g.count.Add(1) }), with(func(g *guarded) { g.total.SetInt64(1) }),
			with(func(g *guarded) { g.since = time.Unix(1, 0) }),
			with(func(g *guarded) { g.peers = map[string]*entry{"b": {1}} }),
			with(func(g *guarded) { g.peers = map[string]*entry{"b": {2}} }),
		}
	}
	run := causaltest.Record(t)
	for _, name := range []string{"a", "b"} {
		for i, value := range distinct() {
			run.Process(name).Set("i", i, "v", value)
		}
	}
	run.Always("(a.v == b.v) == (a.i == b.i)")
	run.Never("a.i != null && a.v == null")
}

func TestLenAndInMeanWhatTheyDoInGo(t *testing.T) {
	run, s := spiedRun(t)
	run.Process("a").Set("votes", map[string]bool{"c": true, "b": true, "no": false}, "ids", map[int]struct{}{10: {}, 9: {}},
		"kv", map[string]int{"x": 1, "y": 1}, "log", []entry{{1}, {2}}, "last", entry{2})
	assert.True(t, run.Check(`finally: a.votes == ["b", "c"] && !("no" in a.votes) && a.votes.no == false
		finally: a.ids == [9, 10] && 9 in a.ids
		finally: len(a.kv) == 2 && a.kv.x == 1 && a.last in a.log`), s.said())
	assert.False(t, run.Never(`"x" in a.kv`))
	assert.Contains(t, s.said(), "can never be among them")
}

func TestAPayloadShowsEachNameOnce(t *testing.T) {
	run, s := spiedRun(t)
	run.Process("a").Send("a", record.Payload("v", 0, "v", map[string]bool{"k": true}))
	assert.False(t, run.Never(`any(m in transit: "k" in m.v)`))
	assert.Contains(t, s.said(), `{v=["k"], v.k=true}`)
}
