package split_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/causal-debug/causal/ingest"
	"github.com/causal-debug/causal/internal/base/budget"
	"github.com/causal-debug/causal/internal/dev/oracle"
	"github.com/causal-debug/causal/internal/dev/testlog"
	"github.com/causal-debug/causal/internal/model/assemble"
	"github.com/causal-debug/causal/internal/model/split"
	"github.com/causal-debug/causal/internal/model/trace"
)

var everything = split.Needs{Everything: true, OwnPositions: true}

func load(t *testing.T, log string, options ingest.Options) *trace.Execution {
	return trace.Of(testlog.Load(t, log, options))
}

func prepare(t *testing.T, s *split.Split, needs split.Needs) *split.Parts {
	parts, err := s.Prepare(t.Context(), budget.Open(t.Context()), needs)
	require.NoError(t, err)
	return parts
}

func part(t *testing.T, s *split.Split, name string, needs split.Needs) *trace.Execution {
	x, err := prepare(t, s, needs).Make(slices.Index(s.Names, name))
	require.NoError(t, err)
	return x
}

// members spells each group as its name and its events.
func members(x *trace.Execution, s *split.Split) (all []string) {
	for i, name := range s.Names {
		for _, e := range s.Events(i) {
			name += " " + x.Address(e)
		}
		all = append(all, name)
	}
	return all
}

// sketch spells a part: for each process the places of its events in the whole, starred if they are
// outside, and its variables at every position; then its deliveries.
func sketch(x *trace.Execution) string {
	var words []string
	for p, process := range x.Processes {
		var places []string
		for k := 1; k <= process.Len; k++ {
			places = append(places, fmt.Sprint(x.Part.Positions[p][k]))
			if process.IsOutside(k) {
				places[k-1] += "*"
			}
		}
		words = append(words, process.Name+"["+strings.Join(places, " ")+"]")
		for _, v := range process.Variables {
			var values []string
			for k := 0; k <= process.Len; k++ {
				values = append(values, v.Get(k).Text())
			}
			words = append(words, v.Name+"="+strings.Join(values, ","))
		}
	}
	for _, d := range x.Deliveries {
		m := x.Messages[d.Message]
		words = append(words, fmt.Sprintf("%s(%s>%s:%d)", m.ID.Text, x.Address(m.Send), x.Party(d.To), d.Receive))
	}
	return strings.Join(words, " ")
}

func only(variables ...string) split.Needs {
	return split.Needs{Variables: variables, OwnPositions: true}
}

func TestAnEventIsInTheKeyOfItsOwnRecord(t *testing.T) {
	for name, c := range map[string]struct {
		log     string
		options ingest.Options
		want    []string
	}{
		"JSON": {log: `{"process":"a","key":"k10"}
			{"process":"a","x":1}
			{"process":"a","key":"k10"}
			{"process":"a","key":"k2"}
			{"process":"b","key":7}
			{"process":"b","key":"7"}
			{"process":"b","key":null}
			{"process":"b","key":["k2","k10",7,"k2",null]}`, want: []string{"7 b:1 b:2 b:4", "k2 a:4 b:4", "k10 a:1 a:3 b:4"}},
		"pairs": {log: "2026-01-05T10:00:00Z put key=a\n2026-01-05T10:00:01Z idle\n2026-01-05T10:00:02Z put key=a\n",
			want: []string{"a stdin:1 stdin:3"}},
		"CSV": {log: "time,process,key\n2026-01-05T10:00:00Z,p,a\n2026-01-05T10:00:01Z,p,\n2026-01-05T10:00:02Z,p,a\n",
			want: []string{"a p:1 p:3"}},
		"rule": {log: "2026-01-05T10:00:00Z put a\n2026-01-05T10:00:01Z idle\n2026-01-05T10:00:02Z put a\n",
			options: ingest.Options{Extract: []string{`put (?<key>\w+)`}}, want: []string{"a stdin:1 stdin:3"}},
	} {
		x := load(t, c.log, c.options)
		assert.Equal(t, c.want, members(x, split.ByKey(x, "key")), name)
	}
}

func span(trace, id, parent, service, name string, start, end int, tags string) string {
	return fmt.Sprintf(`{"traceId":%q,"id":%q,"parentId":%q,"name":%q,"timestamp":%d,"duration":%d,`+
		`"localEndpoint":{"serviceName":%q},"tags":{%s}}`+"\n", trace, id, parent, name, start, end-start, service, tags)
}

var spans = span("0a", "1", "", "s", "put", 10, 60, `"key":"x"`) +
	span("b", "2", "", "s", "put", 20, 40, `"key":"y","error":"true"`) +
	span("a", "3", "1", "s", "get", 30, 50, `"error":"true"`) +
	span("a", "4", "1", "t", "put", 35, 55, `"key":"x"`)

func TestSpansAreCountedInTheirOwnGroup(t *testing.T) {
	x := load(t, spans, ingest.Options{})
	keys, traces := split.ByKey(x, "key"), split.ByTrace(x)
	assert.Equal(t, []string{"x s:1 s:6 t:1 t:2", "y s:2 s:4"}, members(x, keys))
	assert.Equal(t, members(x, keys), members(x, split.ByKey(x, "attr.key")))
	assert.Equal(t, []string{"0a s:1 s:3 s:5 s:6 t:1 t:2", "b s:2 s:4"}, members(x, traces))
	counters := only("open", "open.get", "open.put", "errors")
	assert.Equal(t, "s[2 4] errors=0,0,1 open=0,1,0 open.get=0,0,0 open.put=0,1,0 t[] errors=0 open=0 open.put=0",
		sketch(part(t, keys, "y", counters)))
	assert.Equal(t, "s[2 4] errors=0,0,1 open=0,1,0 open.put=0,1,0", sketch(part(t, traces, "b", counters)))
	assert.Equal(t, "s[1 3 5 6] errors=0,0,0,1,1 open=0,1,2,1,0 t[1 2] errors=0,0,0 open=0,1,0 call:4(s:1>t:1)",
		sketch(part(t, traces, "0a", only("open", "errors"))))
}

func TestTraceFields(t *testing.T) {
	const id = "0AF7651916CD43DD8448EB211C80319C"
	x := load(t, `{"process":"a","trace_id":"`+id+`"}
		{"process":"a","trace_id":"00000000000000000000000000000000"}
		{"process":"a","trace_id":"007","parent_trace_id":"8"}
		{"process":"a","trace_id":"7","dd":{"trace_id":"9"}}
		{"process":"b","traceparent":"00-`+strings.ToLower(id)+`-b7ad6b7169203331-01","trace":"other"}
		{"process":"c","TraceID":"`+id[1:]+`"}
		{"process":"d","trace":"7"}
		{"process":"e","trace":"at main.go line 3"}
		{"process":"f","trace":true}`, ingest.Options{})
	assert.ElementsMatch(t, []string{strings.ToLower(id) + " a:1 b:1 c:1", "007 a:3", "7 a:4 d:1"}, members(x, split.ByTrace(x)))
}

func TestIDsSortByTheirBytesAndOtherNamesNaturally(t *testing.T) {
	for _, want := range [][]string{{"10aaaaaaaaaaaaaa", "9aaaaaaaaaaaaaaa"}, {"9aaaaaaaaaaaaaaaa", "10aaaaaaaaaaaaaa"}, {"9ab", "10a"}} {
		assert.Negative(t, split.NameOrder(want)(want[0], want[1]), want)
	}
}

func TestATraceKeepsItsOwnMessagesAndCrashes(t *testing.T) {
	x := load(t, `{"process":"a","init":{"x":0}}
		{"process":"a","lifecycle":"crash"}
		{"process":"a","lifecycle":"start"}
		{"process":"a","trace_id":"t","x":1,"send":["own","link","bare"]}
		{"process":"a","lifecycle":"crash"}
		{"process":"a","lifecycle":"start","x":5}
		{"process":"a","trace_id":"t","send":"lost","to":["d","client"]}
		{"process":"a","lifecycle":"crash"}
		{"process":"a","lifecycle":"start"}
		{"process":"b","trace_id":"u","receive":"link"}
		{"process":"b","trace_id":"t","receive":"own"}
		{"process":"b","receive":"own"}
		{"process":"b","trace_id":"t","receive":"ghost"}
		{"process":"c","receive":"bare","x":9}
		{"process":"d"}
		{"process":"e"}`, ingest.Options{Partial: true})
	traces := split.ByTrace(x)
	own := part(t, traces, "t", only("x"))
	assert.Equal(t, "a[3 4* 5* 6 7*] x=0,1,null,null,null,null b[2 3* 4] c[1*] d[] "+
		"own(a:1>b:1) bare(a:1>c:1) lost(a:4>d:0) lost(a:4>client:0)", sketch(own))
	assert.Equal(t, []trace.Repeat{{Message: 0, Event: trace.At(1, 2)}}, own.Repeats)
	assert.Equal(t, []trace.Unsent{{ID: "ghost", Event: trace.At(1, 3)}}, own.Unsent)
	assert.Equal(t, 1, own.Processes[0].Variable("x").Assignments)
	assert.Equal(t, "b[1]", sketch(part(t, traces, "u", only("x"))))
}

func TestATraceIsOrderedByItsOwnClocks(t *testing.T) {
	x := load(t, `{"process":"a","trace_id":"t","time":"2026-01-05T10:00:00Z"}
		{"process":"b","trace_id":"t","time":"2026-01-05T10:00:09Z"}
		{"process":"b","trace_id":"untimed"}
		{"process":"b","time":"2026-01-05T10:00:20Z"}
		{"process":"b","trace_id":"back","time":"2026-01-05T10:00:10Z","receive":"m"}
		{"process":"c","trace_id":"back","time":"2026-01-05T10:00:19Z","send":"m"}`, ingest.Options{Skew: new(time.Second)})
	traces := split.ByTrace(x)
	timed := part(t, traces, "t", everything)
	assert.Equal(t, []bool{false, true}, []bool{timed.Order.Consistent([]int{0, 1}), timed.Causal.Consistent([]int{0, 1})})
	assert.False(t, part(t, traces, "untimed", everything).HasTimes())
	_, err := prepare(t, traces, everything).Make(slices.Index(traces.Names, "back"))
	assert.ErrorContains(t, err, "contradicts this trace")
	_, hasShape := prepare(t, traces, everything).AppendShape(nil, 0, true)
	assert.False(t, hasShape)
}

func TestACycleSpoilsOnlyItsTrace(t *testing.T) {
	const log = `{"process":"a","trace_id":"bad","receive":"n","key":1}
		{"process":"a","trace_id":"bad","send":"m"}
		{"process":"b","trace_id":"bad","receive":"m"}
		{"process":"b","trace_id":"bad","send":"n"}
		{"process":"b","trace_id":"good","key":2}`
	ctx := assemble.Tolerating(t.Context(), assemble.FaultsInTraces)
	g, err := ingest.Load(ctx, []string{"-"}, ingest.Options{Stdin: strings.NewReader(log)})
	require.NoError(t, err)
	traces := prepare(t, split.ByTrace(trace.Of(g)), everything)
	_, err = traces.Make(0)
	assert.ErrorContains(t, err, "causal cycle")
	_, hasShape := traces.AppendShape(nil, 0, true)
	assert.False(t, hasShape)
	_, err = traces.Make(1)
	assert.NoError(t, err)
	_, err = prepare(t, split.ByKey(trace.Of(g), "key"), everything).Make(1)
	assert.ErrorContains(t, err, "causal cycle")
}

func TestAKeyShowsTheOrderThatOtherEventsGive(t *testing.T) {
	x := load(t, `{"process":"a","key":"k"}
		{"process":"a","send":"m"}
		{"process":"b","receive":"m"}
		{"process":"b","key":"k","send":"n"}
		{"process":"c","key":"k","receive":"n"}
		{"process":"c","key":"k","receive":"n"}
		{"process":"c"}`, ingest.Options{})
	keys := split.ByKey(x, "key")
	alone := part(t, keys, "k", split.Needs{Messages: true, OwnPositions: true})
	assert.Equal(t, "a[1] b[2] c[1 2] indirect:1(a:1>b:1) n(b:1>c:1)", sketch(alone))
	assert.Equal(t, []trace.Repeat{{Message: 1, Event: trace.At(2, 2)}}, alone.Repeats)
	assert.Equal(t, "a[1] b[2] c[1 2 3*] n(b:2>c:1)", sketch(part(t, keys, "k", split.Needs{Events: []trace.Event{trace.At(2, 3)}})))
	all := part(t, keys, "k", split.Needs{AllEvents: true, Messages: true})
	assert.Equal(t, "a[1 2*] b[1* 2] c[1 2 3*] indirect:1(a:2>b:1) n(b:2>c:1)", sketch(all))
	assert.Same(t, x.Order, all.Order)
	assert.True(t, all.Part.ListsWholeRuns)
	assert.False(t, alone.Part.ListsWholeRuns)
}

func TestAnOrderThatMessagesAndClocksBothGiveIsShownOnce(t *testing.T) {
	x := load(t, `{"process":"a","key":"k","time":"2026-01-05T10:00:00Z"}
		{"process":"a","send":"m"}
		{"process":"b","receive":"m"}
		{"process":"b","key":"k","time":"2026-01-05T10:00:09Z"}`, ingest.Options{Skew: new(time.Second)})
	alone := part(t, split.ByKey(x, "key"), "k", split.Needs{Messages: true, OwnPositions: true})
	assert.Equal(t, "a[1] b[2] indirect:1(a:1>b:1)", sketch(alone))
}

func TestOnlySpansCount(t *testing.T) {
	x := load(t, `{"process":"a","init":{"open":0}}
		{"process":"a","key":"j","open":5}
		{"process":"a","key":"k","open":7}`, ingest.Options{})
	assert.Equal(t, "a[2] open=0,7", sketch(part(t, split.ByKey(x, "key"), "k", only("open"))))
}

func TestManyKeysListOnlyTheirOwnEvents(t *testing.T) {
	for keys, want := range map[int]bool{1024: true, 1025: false} {
		var log strings.Builder
		for key := range keys {
			fmt.Fprintf(&log, `{"process":"a","key":%d}`+"\n", key)
		}
		assert.Equal(t, want, part(t, split.ByKey(load(t, log.String(), ingest.Options{}), "key"), "0", split.Needs{}).Part.ListsWholeRuns)
	}
}

func TestKeysMatchTheOracle(t *testing.T) {
	for seed := range testlog.Seeds(120) {
		o := oracle.Random(seed, oracle.Shape{Processes: 4, Events: 16})
		if seed%3 == 0 {
			o.WithCrashes()
		}
		unskewed := *o
		var options ingest.Options
		if seed%2 == 1 && len(o.WithSkew().Times) > 0 {
			options.Skew = new(time.Duration(o.Skew) * time.Millisecond)
		}
		keys := split.ByKey(load(t, o.WithKeys().Log(), options), "key")
		require.Equal(t, o.Keys(), keys.Names)
		for _, name := range keys.Names {
			x, masked := part(t, keys, name, split.Needs{Everything: true}), o.Key(name)
			inWhole := func(e trace.Event) oracle.Event {
				return oracle.Event{Process: int(e.P), Index: int(x.ShownEvent(e).K)}
			}
			events := x.Order.Between(x.Order.Bottom(), x.Order.Lens)
			for _, a := range events {
				require.Equal(t, o.Vector(inWhole(a)), x.ShownCut(x.Order.Vector(a)), "seed %d", seed)
				for _, b := range events {
					isBefore := func(vector []int) bool { return a != b && vector[a.P] >= int(a.K) }
					require.Equal(t, o.Before(inWhole(a), inWhole(b)), isBefore(x.Order.Vector(b)), "seed %d", seed)
					require.Equal(t, unskewed.Before(inWhole(a), inWhole(b)), isBefore(x.Causal.Vector(b)), "seed %d", seed)
				}
				for _, variable := range []string{"x", "s", "y"} {
					got := "null"
					if v := x.Processes[a.P].Variable(variable); v != nil {
						got = v.Get(int(a.K)).Text()
					}
					want := strings.Replace(fmt.Sprint(masked.States[a.P][inWhole(a).Index][variable]), "<nil>", "null", 1)
					require.Equal(t, want, got, "seed %d", seed)
				}
			}
		}
	}
}

// Each trace differs from the first in one thing, which its shape must show, but for the last.
func TestShapesTellApartWhatAPredicateCan(t *testing.T) {
	const usual = `{"process":"a","trace_id":"T","label":"put","x":1,"s":"1.5","send":"T"}
		{"process":"b","trace_id":"T","receive":"T"}
		{"process":"b","trace_id":"T","y":0}
		`
	changes := [][]string{
		{}, {`"put"`, `"get"`}, {`"x":1`, `"x":2`}, {`"x":1`, `"x":null`}, {`"x":1`, `"x":true`}, {`"x":1`, `"z":1`}, {`"1.5"`, `1.5`},
		{`"1.5"`, `"2.5"`}, {`"a"`, `"c"`}, {`,"receive":"T"`, ``}, {`,"receive":"T"`, ``, `"y":0`, `"y":0,"receive":"T"`},
		{`"y":0`, `"y":0,"lifecycle":"crash"`}, {`"trace_id":"T","receive"`, `"receive"`}, {`"y":0`, `"y":1`},
	}
	var log string
	for i, change := range changes {
		log += strings.ReplaceAll(strings.NewReplacer(change...).Replace(usual), `"T"`, fmt.Sprintf(`"t%d"`, i))
	}
	x := load(t, log, ingest.Options{})
	parts := prepare(t, split.ByTrace(x), only("x", "z", "s"))
	shapeOf := func(i int, withLabels bool) string {
		shape, hasShape := parts.AppendShape(nil, i, withLabels)
		require.True(t, hasShape)
		return string(shape)
	}
	for i := 1; i < len(changes); i++ {
		assert.Equal(t, i == len(changes)-1, shapeOf(0, true) == shapeOf(i, true), changes[i])
	}
	assert.Equal(t, shapeOf(0, false), shapeOf(1, false))
	_, hasShape := prepare(t, split.ByKey(x, "x"), everything).AppendShape(nil, 0, true)
	assert.False(t, hasShape)
}

func TestACrashIsInTheGroupThatItsRecordNames(t *testing.T) {
	x := load(t, `{"process":"a","order":"o1","trace_id":"t1"}
		{"process":"a","order":"o2","trace_id":"t2","lifecycle":"crash"}
		{"process":"a","order":"o1","trace_id":"t1","lifecycle":"start"}
		{"process":"a","lifecycle":"crash"}
		{"process":"b","order":"o1","trace_id":"t1","lifecycle":"crash"}`, ingest.Options{})
	assert.Equal(t, []string{"o1 a:1 a:3 b:1", "o2 a:2"}, members(x, split.ByKey(x, "order")))
	assert.Equal(t, []string{"t1 a:1 a:3 b:1", "t2 a:2"}, members(x, split.ByTrace(x)))
}

func TestALostSendSpoilsOnlyItsTrace(t *testing.T) {
	ctx := assemble.Tolerating(t.Context(), assemble.FaultsInTraces)
	g, err := ingest.Load(ctx, []string{"-"}, ingest.Options{Stdin: strings.NewReader(`{"process":"b","trace_id":"good"}
		{"process":"b","trace_id":"bad","receive":"lost"}`)})
	require.NoError(t, err)
	traces := prepare(t, split.ByTrace(trace.Of(g)), everything)
	_, err = traces.Make(0)
	assert.ErrorContains(t, err, `message "lost" is received but no log sends it`)
	_, err = traces.Make(1)
	assert.NoError(t, err)

	_, err = ingest.Load(ctx, []string{"-"}, ingest.Options{Match: "fifo", Stdin: strings.NewReader(`{"process":"a"}
		{"process":"b","trace_id":"bad","receive":true,"from":"a"}`)})
	assert.ErrorContains(t, err, "no send left to pair")
}
