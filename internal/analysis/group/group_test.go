package group_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/hb"
	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/analysis/group"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/dev/testlog"
	"github.com/causal-debug/causal/predicate"
)

var keepNames = group.Keeper[string]{Keep: func(d *group.Detail) string { return d.Group }}

func divide(t *testing.T, log string, by group.By, options ingest.Options) *group.Set {
	set, err := group.Of(testlog.Load(t, log, options), by)
	require.NoError(t, err)
	return set
}

func ask(t *testing.T, set *group.Set, kind group.Kind, source string) *group.Report[string] {
	report, err := group.Ask(t.Context(), set, group.Question{Kind: kind, Source: source}, keepNames)
	require.NoError(t, err, source)
	return report
}

// verdicts spells the overall verdict, and then the first letter of each group's.
func verdicts[T any](report *group.Report[T]) string {
	text := report.Verdict.String() + " "
	for _, r := range report.Results {
		text += r.Verdict.String()[:1]
	}
	return text
}

func shown(report *group.Report[string]) (names []string) {
	for _, r := range report.Shown {
		names = append(names, r.Kept)
	}
	return names
}

func TestTheShopsFaultsAreFound(t *testing.T) {
	g := testlog.Example(t, "shop")
	for by, c := range map[group.By]struct{ source, want string }{
		"key":   {"orders.open.rmw > 1", "cocoa"},
		"trace": {`seen("start commit") > 0 && seen("end prepare") == 0`, "3d7a846608a34b3b49dc087960a56029"},
	} {
		set, err := group.Of(g, by)
		require.NoError(t, err)
		report := ask(t, set, group.Possibly, c.source)
		assert.Equal(t, []string{c.want}, shown(report))
		assert.Equal(t, group.Counts{True: 1, False: len(set.Names) - 1}, report.Counts)
		assert.Equal(t, "value-bounds+conjunctive", report.Method)
	}
	assert.Equal(t, []group.Offer{{By: "trace", Groups: 40}, {By: "key", Groups: 8, Process: "orders", Operation: "rmw"}}, group.Offers(g))
}

func TestATraceIsJudgedAsIfItWereReadAlone(t *testing.T) {
	set, err := group.Of(testlog.Example(t, "shop"), group.ByTrace)
	require.NoError(t, err)
	const source = `sum(p: p.open) * 10 + count(transit) - seen("end")`
	report := ask(t, set, group.Range, source)
	for _, r := range report.Results[:10] {
		alone, err := ingest.Load(t.Context(), []string{filepath.Join(testlog.Root(), "testdata", "shop")}, ingest.Options{Trace: r.Group})
		require.NoError(t, err)
		want, err := predicate.Range(t.Context(), alone, source, predicate.Options{Enumerate: true})
		require.NoError(t, err)
		assert.Equal(t, fmt.Sprint(want.Min.Value, want.Max.Value), fmt.Sprint(r.Min, r.Max))
	}
}

func numbers(values ...int) (log string) {
	for i, x := range values {
		log += fmt.Sprintf(`{"process":"a","trace_id":"t%d","x":%d,"time":%d}`+"\n", i, x, 1767607200+2*i)
		log += fmt.Sprintf(`{"process":"a","trace_id":"t%d","x":5,"time":%d}`+"\n", i, 1767607201+2*i)
	}
	return log
}

func TestTheOverallAnswerAndTheGroupsThatItShows(t *testing.T) {
	set := divide(t, numbers(7, 1, 9, 7, 1, 9, 7), group.ByTrace, ingest.Options{})
	for _, c := range []struct {
		kind         group.Kind
		source, want string
		shown        []string
	}{
		{group.Possibly, "x > 6", "true tfttftt", []string{"t0", "t2", "t3"}},
		{group.Possibly, "x > 9", "false fffffff", nil},
		{group.Definitely, "x > 6", "false tfttftt", []string{"t1", "t4"}},
		{group.Definitely, "x == 5", "true ttttttt", nil},
		{group.Range, "x", "true ttttttt", []string{"t1", "t2"}},
		{group.Range, "x / 0", "false fffffff", nil},
		{group.When, "x == 9", "true fftfftf", []string{"t2", "t5"}},
		{group.When, "x == 0", "false fffffff", nil},
	} {
		report := ask(t, set, c.kind, c.source)
		assert.Equal(t, c.want, verdicts(report), c)
		assert.Equal(t, c.shown, shown(report), c)
	}
	episodes := ask(t, set, group.When, "x == 9")
	assert.Equal(t, 2, episodes.Episodes)
	assert.Equal(t, 2*time.Second, episodes.Total)
}

func TestAnUndecidedGroupSettlesNothing(t *testing.T) {
	for _, c := range []struct {
		kind        group.Kind
		other, want predicate.Verdict
	}{
		{group.Possibly, predicate.True, predicate.True}, {group.Possibly, predicate.False, predicate.Undecided},
		{group.When, predicate.True, predicate.True}, {group.Range, predicate.True, predicate.Undecided},
		{group.Definitely, predicate.True, predicate.Undecided}, {group.Definitely, predicate.False, predicate.False},
	} {
		results := []group.Result[int]{{Status: group.Status{Group: "a", Unreadable: true}}, {Verdict: c.other}}
		report, err := group.Summarise(group.ByRun, group.Question{Kind: c.kind}, results)
		require.NoError(t, err)
		assert.Equal(t, c.want, report.Verdict, c)
		assert.Equal(t, []int{1, 1, 2}, []int{report.Counts.Undecided, report.Counts.Unreadable, report.Counts.All()})
		assert.Equal(t, []*group.Status{&results[0].Status}, report.Unsettled())
	}
}

func TestOnlyAlikeTracesShareAnAnswer(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	set := divide(t, `{"process":"a","trace_id":"t1","id":"e1","label":"x","send":"m1","payload":{"n":1}}
		{"process":"a","trace_id":"t2","id":"e2","label":"y","send":"m2","payload":{"n":2}}
		{"process":"a","trace_id":"t3","id":"e3","label":"x","send":"m3","payload":{"n":1}}`, group.ByTrace, ingest.Options{})
	for _, source := range []string{`seen("y") > 0`, `label(a) == "y"`, "any(m in transit: m.n == 2)", "done(e2)"} {
		assert.Equal(t, "true ftf", verdicts(ask(t, set, group.Possibly, source)), source)
	}
	for want, shares := range map[string]bool{"t3": false, "t1": true} {
		keeper := group.Keeper[string]{Keep: keepNames.Keep, All: true, Shares: shares}
		report, err := group.Ask(t.Context(), set, group.Question{Kind: group.Possibly, Source: `seen("y") > 0`}, keeper)
		require.NoError(t, err)
		assert.Equal(t, []string{"t3", want}, []string{report.Results[2].Group, report.Results[2].Kept})
	}
}

const uneven = `{"process":"a","g":1,"trace_id":"t1","x":1,"v":"7","list":[1],"waits":"b","label":"go","send":"m","payload":{"n":1}}
	{"process":"b","g":1,"trace_id":"t1","x":1,"y":2,"waits":"a","receive":"m"}
	{"process":"a","g":2,"trace_id":"t2","x":"text","v":7}
	{"process":"c","outside":true}`

func TestANameThatAGroupLacksIsUnsetThere(t *testing.T) {
	for _, by := range []group.By{"g", group.ByTrace} {
		set := divide(t, uneven, by, ingest.Options{})
		for source, want := range map[string]string{
			"b.y == 2": "tf", "y == 2": "tf", "y == null": "tt", "a.x != y": "tf", "!(a.x == y)": "tf", "any(p: p.y == 2)": "tf",
			"all(p: p.y == 3)": "ft", "list.len == 1": "tf", "a.x > 0": "tf", `a.v == "7"`: "tt", "a.v + 1 == 8": "tt",
			"cycle(waits)": "tf", "!cycle(waits)": "tt", "any(m in transit: m.n == 1)": "tf", `seen(b, "") == 0`: "tt",
			`label(b) == ""`: "tf", "a.waits == b": "tf", "final && a.v == 7": "tt",
		} {
			assert.Equal(t, "true "+want, verdicts(ask(t, set, group.Possibly, source)), "%s by %s", source, by)
		}
		where := by.Title(set.Names[1])
		assert.Equal(t, []string{"b.y is missing, and so unset, in " + where}, ask(t, set, group.Definitely, "b.y > b.y").Caveats)
		for source, want := range map[string]string{
			"a.z > 0": "the nearest name is", "outside": "only events that are in no group have outside", "x > 0": "a, b each have",
		} {
			_, err := group.Ask(t.Context(), set, group.Question{Kind: group.Possibly, Source: source}, keepNames)
			assert.ErrorContains(t, err, want, source)
			assert.ErrorContains(t, err, "^", source)
		}
		for _, init := range []string{"y=2", "b.y=2"} {
			report := ask(t, divide(t, uneven, by, ingest.Options{Init: []string{init}}), group.Definitely, "b.y == 2")
			assert.Equal(t, "true tt", verdicts(report), init)
			assert.Empty(t, report.Caveats)
		}
	}
	narrowed := ask(t, divide(t, uneven, "g", ingest.Options{}), group.Definitely, "all(p: p.x != null)")
	assert.Equal(t, []string{"all(p: p.x != null) leaves out a process that never sets what it reads, in g 2"}, narrowed.Caveats)
}

func TestRemarksOnTheWholeAreGivenOnce(t *testing.T) {
	set := divide(t, `{"process":"a","init":{"c":1}}
		{"process":"a","key":1,"x":1,"time":1767607200}
		{"process":"b","key":1,"x":1,"time":1767607209}`, "key", ingest.Options{})
	report := ask(t, set, group.Possibly, "a.x == b.x")
	assert.Len(t, report.Remarks.Notes.Lines(), 1)
	require.Len(t, report.Caveats, 1)
	assert.Contains(t, report.Caveats[0], "no messages to order")
	assert.Contains(t, ask(t, set, group.Possibly, "a.c == 1").Remarks.Warnings.Lines()[0], "no event sets c")
	_, err := group.Ask(t.Context(), divide(t, uneven, "g", ingest.Options{}), group.Question{Kind: group.When, Source: "true"}, keepNames)
	assert.ErrorContains(t, err, `no event has a "time"`)
}

func TestManyRemarksBecomeAFewLines(t *testing.T) {
	remarks := group.Remarks{By: group.ByRun}
	for i := range 500 {
		torn := fmt.Sprintf(`r%d/p.jsonl:%d: the last line of "p%d" is torn`, i, i, i)
		remarks.Add(&group.Status{Group: fmt.Sprint("r", i), Warnings: []string{torn, torn + " (and 2 more like it)"}})
	}
	remarks.Add(&group.Status{Group: "last", Notes: strings.Fields("a b c d e f g")})
	remarks.Add(&group.Status{Group: "later", Notes: []string{"a"}})
	all := remarks.Gathered()
	assert.Equal(t, []string{`in 500 runs, such as r0: r0/p.jsonl:0: the last line of "p0" is torn`}, all.Warnings.Lines())
	notes := all.Notes.Lines()
	require.Len(t, notes, 6)
	assert.Equal(t, "in 2 runs, such as last: a", notes[0])
	assert.Equal(t, []string{"in run last: e", "the groups have 2 more kinds of note, which --json lists"}, notes[4:])
}

func TestOpeningOneGroup(t *testing.T) {
	g := testlog.Text(t, `{"process":"a","trace_id":"abc1","key":"k\n"}
		{"process":"a","trace_id":"abd2","key":"j"}
		{"process":"a","trace_id":"abd2","key":"k\n","run":1}`)
	open := func(use group.Use, texts ...string) (*hb.Graph, error) {
		var selectors []group.Selector
		for _, text := range texts {
			s, err := group.ParseSelector(text)
			if err != nil {
				return nil, err
			}
			assert.Equal(t, text, s.String())
			selectors = append(selectors, s)
		}
		return group.Within(t.Context(), g, selectors, use)
	}
	for texts, want := range map[string]int{"trace=ABD": 2, `key=k\n`: 2, `trace=abc1 key=k\n`: 1, "key=j trace=abd2": 1, "`run`=1": 1} {
		opened, err := open(group.ToLookAt, strings.Fields(texts)...)
		require.NoError(t, err)
		assert.Equal(t, hb.Cut{want}, opened.Final(), texts)
	}
	for use, want := range map[group.Use]string{group.ToAsk: "with 1 event of its own.", group.ToLookAt: "other events give."} {
		opened, err := open(use, "key=j")
		require.NoError(t, err)
		assert.True(t, strings.HasSuffix(opened.Notes()[0], want), opened.Notes())
		assert.Equal(t, use == group.ToAsk, opened.Final()[0] == 3)
	}
	for text, want := range map[string]string{
		"trace=ab": "2 traces start with ab", "key=jj": `there is no key jj among the 2 keys; the nearest is "j"`, "key=k": "there is no key k",
		"kye=j": `no event has the field "kye"; the nearest is "key"`, "j": "expected trace=ID", "=j": "expected", "run=1": "pick the run first",
		"process=a": `"process" is reserved`, "msg=x": "with a set rule", "to=b": "under another name",
	} {
		_, err := open(group.ToAsk, text)
		assert.ErrorContains(t, err, want)
	}
	_, err := group.Of(testlog.Text(t, `{"process":"a"}`), group.ByTrace)
	assert.ErrorContains(t, err, "no spans")
	_, err = group.Of(testlog.Example(t, "shop"), "service.name")
	assert.ErrorContains(t, err, "those of its resource do not count")
	assert.Equal(t, "3 of 62,500 traces; 1 value of id", group.ByTrace.Share(3, 62500)+"; "+group.By("id").Count(1))
}

func TestOffers(t *testing.T) {
	for fields, want := range map[string][]group.Offer{
		`"order_id":N,"key":N`: {{By: "key", Groups: 2}}, `"cartId":N,"user":N`: {{By: "user", Groups: 2}},
		`"cartId":N,"key":I`: {{By: "cartId", Groups: 2}}, `"node_id":N,"term":N,"trace_id":"t"`: nil,
	} {
		var log string
		for i := range 3 {
			log += `{"process":"a",` + strings.NewReplacer(":N", fmt.Sprint(":", i%2), ":I", fmt.Sprint(":", i)).Replace(fields) + "}\n"
		}
		assert.Equal(t, want, group.Offers(testlog.Text(t, log)), fields)
	}
}

func each[R any](ctx context.Context, t *testing.T, groups int, do func(context.Context, int) (R, string, error)) []group.Done[R] {
	set := divide(t, numbers(make([]int, groups)...), group.ByTrace, ingest.Options{})
	work := group.Work[R]{Do: func(ctx context.Context, i int, _ *hb.Graph) (R, string, error) { return do(ctx, i) }}
	done, err := group.Each(ctx, set, work)
	require.NoError(t, err)
	return done
}

func TestHardGroupsDoNotStarveTheOthers(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := budget.Within(t.Context(), 100*time.Second)
		defer cancel()
		done := each(ctx, t, 100, func(ctx context.Context, i int) (bool, string, error) {
			needs := map[int]time.Duration{0: time.Hour, 1: 20 * time.Second, 2: time.Hour}[i] + 100*time.Millisecond
			select {
			case <-time.After(needs):
				return true, "", nil
			case <-ctx.Done():
				return false, budget.Stopped(ctx).Error(), nil
			}
		})
		for i, d := range done {
			assert.Equal(t, i != 0 && i != 2, d.Result, i)
		}
		assert.Equal(t, []string{"its share of the time limit ran out", "time limit reached (1m40s)"}, []string{done[0].Reason, done[2].Reason})
	})
}

func TestAGroupWithACoreToItselfHasAllTheTime(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	ctx, cancel := budget.Within(t.Context(), time.Hour)
	defer cancel()
	want, _ := ctx.Deadline()
	for _, d := range each(ctx, t, 2, func(ctx context.Context, _ int) (time.Time, string, error) {
		deadline, _ := ctx.Deadline()
		return deadline, "", nil
	}) {
		assert.Equal(t, want, d.Result)
	}
}

func TestASecondTryWithLessTimeLosesNothing(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := budget.Within(t.Context(), 64*time.Second)
		defer cancel()
		done := each(ctx, t, 3, func(ctx context.Context, _ int) (time.Duration, string, error) {
			start := time.Now()
			<-ctx.Done()
			return time.Since(start), "stopped", nil
		})
		assert.Equal(t, []time.Duration{32 * time.Second, 16 * time.Second, 8 * time.Second},
			[]time.Duration{done[0].Result, done[1].Result, done[2].Result})
	})
}

func TestAGroupThatNeedsAllTheMemoryHasItAlone(t *testing.T) {
	var large atomic.Int32
	done := each(budget.With(t.Context(), budget.NewMeter(1600)), t, 6, func(ctx context.Context, i int) (int64, string, error) {
		memory := budget.Open(ctx)
		defer memory.Release()
		free := memory.Free()
		if err := memory.Take([]int{100, 101, 1600, 1601, 101, 101}[i]); err != nil {
			return 0, "", err
		}
		if free > 100 {
			assert.Equal(t, int32(1), large.Add(1))
			runtime.Gosched()
			large.Add(-1)
		}
		return free, "", nil
	})
	var free []int64
	for _, d := range done {
		free = append(free, d.Result)
	}
	assert.Equal(t, []int64{100, 1600, 1600, 0, 1600, 1600}, free)
	assert.Equal(t, group.Status{Group: "t3", Reason: "memory limit reached (1.6 KiB)"}, done[3].Status)
}

func TestAFaultSpoilsOnlyItsGroup(t *testing.T) {
	done := each(t.Context(), t, 3, func(_ context.Context, i int) (int, string, error) {
		if i == 0 {
			return 0, "", errors.New("bad")
		}
		return 1 / (i - 1), "", nil
	})
	assert.Equal(t, []bool{true, true, false}, []bool{done[0].Unreadable, done[1].Unreadable, done[2].Unreadable})
	assert.Contains(t, done[1].Reason, "internal fault")
	assert.True(t, done[2].HasResult)
}

// folder makes files of the given contents, and goes there.
func folder(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for name, text := range files {
		require.NoError(t, os.MkdirAll(filepath.Dir(name), 0o777))
		require.NoError(t, os.WriteFile(name, []byte(text), 0o666))
	}
}

func runs(t *testing.T, options ingest.Options, paths ...string) (*group.Set, error) {
	load := func(ctx context.Context, paths []string, execution int) (*hb.Graph, error) {
		own := options
		own.Execution = max(own.Execution, execution)
		return ingest.Load(ctx, paths, own)
	}
	return group.Runs(t.Context(), paths, load, options.Execution > 0)
}

func TestWhatTheRunsAre(t *testing.T) {
	const line = `{"x":1}` + "\n"
	folder(t, map[string]string{
		"n/r2/a.jsonl": line, "n/r10/a.jsonl": line, "n/.git/x": "", "n/checks.txt": "", "n/cuts.json": "{}", "n/report.xml": "", "n/x.log": line,
		"m/r1/a.jsonl": line, "m/r1/checks.txt": "", "m/r2/checks.txt": "", "nodes/a/a.jsonl": line, "store/node-logs/n1.log": line,
	})
	require.NoError(t, os.Symlink("r2", "n/latest"))
	for args, want := range map[string]string{
		"n": "r2: n/r2 n/checks.txt; r10: n/r10 n/checks.txt; 2 warnings",
		"n/r2/ n/x.log n/report.xml n/checks.txt": "n/r2: n/r2/ n/checks.txt; n/x.log: n/x.log n/checks.txt; 0 warnings",
		"m nodes n/cuts.json":                     "m/r1: m/r1; m/r2: m/r2; nodes: nodes; 1 warnings",
		"n/r2":                                    "n/r2: n/r2; 0 warnings",
		"store":                                   "store: store; 0 warnings",
	} {
		set, err := runs(t, ingest.Options{}, strings.Fields(args)...)
		require.NoError(t, err)
		var got string
		for _, run := range set.Runs() {
			got += run.Name + ": " + strings.Join(run.Paths, " ") + "; "
		}
		assert.Equal(t, want, fmt.Sprint(got, len(set.Remarks.Warnings.Lines()), " warnings"))
	}
	for args, want := range map[string]string{"-": "standard input", "n gone": "no such file", "n/checks.txt": "no runs here"} {
		_, err := runs(t, ingest.Options{}, strings.Fields(args)...)
		assert.ErrorContains(t, err, want)
	}
	set, _ := runs(t, ingest.Options{}, "n")
	for path, want := range map[string]bool{"n/latest/a.jsonl": true, "n/checks.txt": true, "n/r2/new.txt": false, "n/x.log": false} {
		assert.Equal(t, want, set.Holds(path), path)
	}
	assert.Equal(t, []bool{true, false}, []bool{group.HoldsRuns("m"), group.HoldsRuns("n")})
	many := []string{"n/a", "n/b/", "n/checks.txt", "n/c"}
	assert.Equal(t, []string{"n/b/", "n/checks.txt"}, group.PathsOfRun(many, group.Selector{By: group.ByRun, Name: "n/b"}))
	assert.Nil(t, group.PathsOfRun(many[:3], group.Selector{By: group.ByRun, Name: "n/b"}))
	assert.Nil(t, group.PathsOfRun(many, group.Selector{By: "key", Name: "n/b"}))
	g, err := ingest.Load(t.Context(), []string{"m"}, ingest.Options{})
	require.NoError(t, err)
	assert.Equal(t, []group.Offer{{By: group.ByRun, Groups: 2}}, group.Offers(g))
}

func TestRunsThatDifferOrCannotBeRead(t *testing.T) {
	folder(t, map[string]string{
		"n/1/a.jsonl": `{"x":1,"y":1}` + "\n{", "n/2/b.jsonl": `{"x":2}`, "n/3/a.jsonl": `{"receive":"m"}`, "n/4/a.jsonl": `{"x":"text"}`,
	})
	set, err := runs(t, ingest.Options{}, "n")
	require.NoError(t, err)
	for source, want := range map[string]string{"a.y == 1": "true tfuf", "x > 1": "true ftuu", "up(b) && any(p: p.y > 5)": "undecided ffuf"} {
		assert.Equal(t, want, verdicts(ask(t, set, group.Possibly, source)), source)
	}
	report := ask(t, set, group.Range, "a.y")
	assert.Equal(t, []string{"a.y is missing, and so unset, in 2 of 4 runs, such as run 2"}, report.Caveats)
	assert.Contains(t, report.Remarks.Warnings.Lines()[0], "in run 1: n/1/a.jsonl:2")
	assert.Contains(t, report.Remarks.Notes.Lines()[1], "in run 1: y starts unset")
	for source, want := range map[string]string{"a.z == 1": "the nearest name is a.x", "a.x +": "ends too soon"} {
		_, err = group.Ask(t.Context(), set, group.Question{Kind: group.Possibly, Source: source}, keepNames)
		assert.ErrorContains(t, err, want)
	}
	set, _ = runs(t, ingest.Options{Init: []string{"y=1"}}, "n")
	assert.Equal(t, "undecided ttut", verdicts(ask(t, set, group.Definitely, "a.y == 1")))
	_, err = runs(t, ingest.Options{}, "n/3")
	assert.ErrorContains(t, err, "no log sends it")
	set, _ = runs(t, ingest.Options{Down: []string{"z"}}, "n")
	_, err = group.Ask(t.Context(), set, group.Question{Kind: group.Possibly, Source: "true"}, keepNames)
	assert.ErrorContains(t, err, `"z"`)
}

func TestShiVizExecutionsAreRuns(t *testing.T) {
	const cyclic = "a {\"a\":1,\"b\":1}\nx\nb {\"a\":1,\"b\":1}\nx\n"
	const sound = "=== 2\na {\"a\":1}\nstart\n=== 3\na {\"a\":1}\nstop\n"
	folder(t, map[string]string{"n/both/run.log": sound, "run.log": cyclic + sound})
	options := ingest.Options{Delimiter: `^=== (?<trace>.*)$`}
	set, err := runs(t, options, "run.log")
	require.NoError(t, err)
	assert.Equal(t, "true uft", verdicts(ask(t, set, group.Possibly, `seen("stop") > 0`)))
	set, _ = runs(t, options, "n")
	_, err = set.Open(t.Context(), "both", group.ToAsk)
	assert.ErrorContains(t, err, "holds 2 executions")
	options.Execution = 2
	set, _ = runs(t, options, "run.log")
	assert.Contains(t, set.Remarks.Notes.Lines()[0], "--execution picks one execution of run.log")
	set, _ = runs(t, options, "n")
	assert.Equal(t, "true t", verdicts(ask(t, set, group.Possibly, `seen("stop") > 0`)))
}
